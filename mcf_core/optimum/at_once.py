"""The whole program at once, for congested networks, where column generation stalls.

A first-order method (PDLP) soon gives a flow and a bound that are close, and an interior-point
method then closes the gap. Neither is trusted: its flow only lends capacities to a maximum flow,
which is exactly feasible, and its prices are swept like any others.
"""

from collections.abc import Mapping
from functools import partial

import numpy as np

from mcf_core.flows.max_flow import max_flow
from mcf_core.network import Floats
from mcf_core.optimum.goals import Fraction
from mcf_core.optimum.highs import LinearProgram
from mcf_core.optimum.merged import NO_COPY, Layer, merged_graph, trips_of
from mcf_core.optimum.search import Search

_FIRST_ORDER = {"solver": "hipdlp", "presolve": "off", "kkt_tolerance": 1e-10}
# Crossover to a vertex would take longer than the method itself.
_INTERIOR_POINT = {"solver": "ipx", "run_crossover": "off"}


def approximate(search: Search, layers: list[Layer], iterations: int) -> None:
    """Offer the search a flow and a bound that are typically within a few per cent."""
    # An approximate flow never meets floors, since they leave no slack.
    if isinstance(search.goal, Fraction) or not search.goal.floors.any():
        _ArcProgram(search, layers).offer({**_FIRST_ORDER, "pdlp_iteration_limit": iterations})


def solve_at_once(search: Search, layers: list[Layer]) -> None:
    """Offer the search an approximate answer, which is often exact, and then the exact one."""
    approximate(search, layers, iterations=2000)
    if not (search.is_within(1e-7) or search.must_stop()):
        _ArcProgram(search, layers).offer(_INTERIOR_POINT)


class _ArcProgram:
    """A column per arc of the merged graph, then λ. A row per arc copy, node and commodity."""

    def __init__(self, search: Search, layers: list[Layer]) -> None:
        self._search, self._merged = search, merged_graph(search.problem, layers)
        self._moves = self._merged.copy != NO_COPY
        copies = self._merged.copy[self._moves]
        self._copies, self._copy_row = np.unique(copies, return_inverse=True)
        self._capacity = search.problem.capacity[self._copies]
        self._unit = 2.0 ** np.frexp(np.median(self._capacity))[1] / 8

    def offer(self, settings: Mapping[str, object]) -> None:
        """Solve with these settings of HiGHS, and offer what comes of it, even if it is stopped."""
        found = self._built(settings).run()
        if found is not None:
            self._offer_flow(np.maximum(np.nan_to_num(found.columns), 0) * self._unit)
            self._offer_prices(np.where(found.duals < -1e-11, -found.duals, 0))

    def _built(self, settings: Mapping[str, object]) -> LinearProgram:
        problem, goal, merged = self._search.problem, self._search.goal, self._merged
        if isinstance(goal, Fraction):
            floors, limits = np.zeros(problem.commodities), np.full(problem.commodities, np.inf)
            is_bound = goal.wishes > 0
        else:
            floors, limits = goal.floors, problem.limits
            is_bound = (floors > 0) | np.isfinite(limits)
        program = LinearProgram(self._search.must_stop, **settings)
        program.add_rows(np.full(len(self._copies), -np.inf), self._capacity / self._unit)
        program.add_rows(np.zeros(merged.inner_nodes), np.zeros(merged.inner_nodes))
        program.add_rows(floors[is_bound] / self._unit, limits[is_bound] / self._unit)
        value_rows = len(self._copies) + merged.inner_nodes + np.cumsum(is_bound) - 1
        # Per column its rows, or -1: that of its arc copy or its commodity, its tail and its head.
        rows, delivers = np.full((len(self._moves), 3), -1), merged.owner >= 0
        rows[self._moves, 0] = self._copy_row
        rows[delivers, 0] = np.where(is_bound, value_rows, -1)[merged.owner[delivers]]
        for place, node in ((1, merged.tail), (2, merged.head)):
            rows[:, place] = np.where(node < merged.inner_nodes, len(self._copies) + node, -1)
        signs = np.broadcast_to([1.0, -1.0, 1.0], rows.shape)[rows >= 0]
        cost = np.zeros(len(rows)) if isinstance(goal, Fraction) else np.where(delivers, -1.0, 0.0)
        program.add_columns(cost, (rows >= 0).sum(axis=1), rows[rows >= 0], signs)
        if isinstance(goal, Fraction):
            # This column is λ × the sum of the wishes, so that a unit is worth 1 on average.
            parts, length = goal.wishes[is_bound] / goal.wishes.sum(), np.array([is_bound.sum()])
            most = goal.reached(problem.limits) * goal.wishes.sum() / self._unit
            program.add_columns(-np.ones(1), length, value_rows[is_bound], -parts, upper=most)
        return program

    def _offer_flow(self, columns: Floats) -> None:
        """Divide each arc copy as the columns do, and find a maximum flow within those shares."""
        problem, goal, merged = self._search.problem, self._search.goal, self._merged
        amounts = columns[: len(self._moves)]
        loads = np.bincount(self._copy_row, amounts[self._moves])
        shares = np.full(len(amounts), np.inf)
        parts = amounts[self._moves] / np.maximum(loads, 1e-300)[self._copy_row]
        shares[self._moves] = parts * self._capacity[self._copy_row]
        # Where the values matter one by one, nobody may take what the program gave to another.
        values = np.full(problem.commodities, np.inf)
        if isinstance(goal, Fraction):
            values = columns[-1] * goal.wishes / goal.wishes.sum()
        elif goal.floors.any():
            delivers = merged.owner >= 0
            values = np.bincount(merged.owner[delivers], amounts[delivers], len(values))
        graph = merged.graph(shares, np.minimum(values, problem.limits))
        flow = max_flow(graph, limit=float(self._capacity.sum()))
        values = flow.scale.to_amounts(flow.units[len(amounts) :])
        self._search.offer_flow(values, partial(trips_of, problem, merged, graph, flow))

    def _offer_prices(self, per_row: Floats) -> None:
        """Approximate prices leave some trips too cheap, and may prove more if all are raised."""
        problem = self._search.problem
        per_copy = np.zeros(len(problem.capacity))
        per_copy[self._copies] = per_row[: len(self._copies)]
        prices = per_copy.reshape(problem.steps, -1)
        cheapest = self._search.pricer.sweep(prices)
        for factor in (1.08, 1.04, 1.02, 1.01, 1.005, 1):
            self._search.offer_prices(factor * prices, factor * cheapest)
