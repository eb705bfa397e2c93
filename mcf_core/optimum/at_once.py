"""The whole program at once, for congested networks, where column generation stalls.

A first-order method (PDLP) soon gives a flow and a bound that are close. An interior-point method
then closes the gap. Neither is trusted: its flow only lends capacities to a maximum flow, which is
exactly feasible, and its prices are swept like any others.
"""

from functools import partial

import numpy as np

from mcf_core.flows.max_flow import max_flow
from mcf_core.network import Floats
from mcf_core.optimum.goals import Fraction
from mcf_core.optimum.highs import LinearProgram
from mcf_core.optimum.merged import NO_COPY, SINK, Layer, merged_graph, trips_of
from mcf_core.optimum.search import Search

_FIRST_ORDER_ITERATIONS = 800


def solve_at_once(search: Search, layers: list[Layer]) -> None:
    """Offer the search an approximate answer, and then the exact one."""
    program = _ArcProgram(search, layers)
    # An approximate flow never meets floors that leave no slack.
    if isinstance(search.goal, Fraction) or not search.goal.floors.any():
        program.offer(
            exact=False,
            solver="hipdlp",
            presolve="off",
            pdlp_iteration_limit=_FIRST_ORDER_ITERATIONS,
        )
    if not (search.is_within(1e-10) or search.must_stop()):
        program.offer(exact=True, solver="ipx", presolve="on", run_crossover="off")


class _ArcProgram:
    """A column per arc of the merged graph, then λ; a row per arc copy, inner node, and wish."""

    def __init__(self, search: Search, layers: list[Layer]) -> None:
        self._search, self._merged = search, merged_graph(search.problem, layers)
        self._moving = self._merged.copy != NO_COPY
        self._copies, self._copy_row = np.unique(
            self._merged.copy[self._moving], return_inverse=True
        )
        self._unit = 2.0 ** np.frexp(np.median(search.problem.capacity[self._copies]))[1] / 8

    def offer(self, exact: bool, **settings: object) -> None:
        """Solve with these settings of HiGHS, and offer the search what comes of it."""
        found = self._built(**settings).run()
        if found is None or not all(np.isfinite(part).all() for part in found):
            return
        columns, duals = found
        self._offer_flow(np.maximum(columns[: len(self._moving)], 0) * self._unit, exact)
        self._offer_prices(np.where(duals < -1e-11, -duals, 0)[: len(self._copies)], exact)

    def _built(self, **settings: object) -> LinearProgram:
        problem, goal, graph = self._search.problem, self._search.goal, self._merged.graph
        count, copies = problem.commodities, len(self._copies)
        program = LinearProgram(self._search.must_stop, **settings)
        program.add_rows(np.full(copies, -np.inf), problem.capacity[self._copies] / self._unit)
        inner = np.zeros(graph.nodes - SINK - 1)
        program.add_rows(inner, inner)
        # Per column its rows, or -1: its arc copy or its wish, its tail and its head.
        rows = np.full((len(self._moving), 3), -1)
        rows[self._moving, 0] = self._copy_row
        for place, node in ((1, graph.tail), (2, graph.head)):
            rows[:, place] = np.where(node > SINK, copies + node - SINK - 1, -1)
        cost, lower, upper = np.zeros(len(rows)), np.zeros(len(rows)), np.full(len(rows), np.inf)
        upper[:count] = problem.limits / self._unit
        if isinstance(goal, Fraction):
            rows[:count, 0] = program.rows + np.arange(count)
            program.add_rows(np.zeros(count), np.zeros(count))
        else:
            cost[:count], lower[:count] = -1, goal.floors / self._unit
        present = rows >= 0
        signs = np.broadcast_to([1.0, -1.0, 1.0], rows.shape)[present]
        program.add_columns(cost, present.sum(axis=1), rows[present], signs, lower, upper)
        if isinstance(goal, Fraction):
            # This column is λ × the sum of the wishes, so that a unit is worth 1 on average.
            parts = goal.wishes / goal.wishes.sum()
            program.add_columns(-np.ones(1), np.array([count]), rows[:count, 0], -parts)
        return program

    def _offer_flow(self, amounts: Floats, exact: bool) -> None:
        """Each layer gets its part of each copy: if approximate, of the whole of its capacity."""
        problem, count = self._search.problem, self._search.problem.commodities
        loads = np.bincount(self._copy_row, amounts[self._moving])
        capacity = problem.capacity[self._copies]
        divided = np.minimum(loads, capacity) if exact else capacity
        room = np.full(len(amounts), np.inf)
        parts = amounts[self._moving] / np.maximum(loads, 1e-300)[self._copy_row]
        room[self._moving] = parts * divided[self._copy_row]
        room[:count] = problem.limits
        if self._search.goal.needs.any():
            room[:count] = np.minimum(problem.limits, amounts[:count])
        merged = self._merged.with_capacity(room)
        flow = max_flow(merged.graph, limit=float(divided.sum()))
        values = flow.scale.to_amounts(flow.units[:count])
        self._search.offer_flow(values, partial(trips_of, problem, merged, flow))

    def _offer_prices(self, of_copies: Floats, exact: bool) -> None:
        """Approximate prices leave some trips too cheap, and may prove more if all are raised."""
        problem = self._search.problem
        prices = np.zeros(len(problem.capacity))
        prices[self._copies] = of_copies
        prices = prices.reshape(problem.steps, -1)
        cheapest = self._search.pricer.sweep(prices)
        for factor in [1] if exact else [1, 1.005, 1.01, 1.02, 1.04, 1.08]:
            self._search.offer_prices(factor * prices, factor * cheapest)
