"""The arc formulation, for congested networks, on which column generation stalls.

There is a variable x ≥ 0 for each arc of each layer of the time-expanded graph. To the rows of
`constraints` it adds flow conservation: inflow − outflow = 0 at every inner node of a layer.

A first-order method (PDLP) soon comes close to the optimum, and an interior-point method then
closes the gap. Both are inexact, so neither result is used as it is. The variables only divide the
capacities, within which a maximum flow is exactly feasible, and the dual values go through pricing.
"""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from mcf_core.flows.max_flow import max_flow
from mcf_core.network import Floats
from mcf_core.optimum.constraints import Constraints
from mcf_core.optimum.dual_values import DualValues
from mcf_core.optimum.highs import Entries, maximise
from mcf_core.optimum.lanes import limits_under_plan
from mcf_core.optimum.merged import NO_COPY, NO_OWNER, Layer, decomposed, merged_graph
from mcf_core.optimum.objectives import Fraction
from mcf_core.optimum.search import Search

_FIRST_ORDER = {"solver": "hipdlp", "presolve": "off", "kkt_tolerance": 1e-10}
# Crossover to a vertex would take longer than the method itself.
_INTERIOR_POINT = {"solver": "ipx", "run_crossover": "off"}
# A contraflow plan needs it, since an interior point reverses a little of almost every arc.
_TO_A_VERTEX = {"solver": "ipx", "run_crossover": "on"}


def approximate_arc_formulation(search: Search, layers: list[Layer], iterations: int) -> None:
    """Submit a flow and a bound that are typically within a few per cent of the optimum."""
    # An approximate flow is of no use where the fraction or the total must be kept exactly.
    objective = search.objective
    if isinstance(objective, Fraction) or not (objective.targets.any() or objective.lane_cost):
        _ArcFormulation(search, layers).solve({**_FIRST_ORDER, "pdlp_iteration_limit": iterations})


def solve_arc_formulation(search: Search, layers: list[Layer]) -> None:
    """Submit an approximate solution, which is often optimal, and if need be an optimal one."""
    approximate_arc_formulation(search, layers, iterations=2000)
    if not (search.is_within(search.objective.tolerance / 10) or search.must_stop()):
        settings = _TO_A_VERTEX if search.objective.lane_cost else _INTERIOR_POINT
        _ArcFormulation(search, layers).solve(settings)


class _ArcFormulation:
    """The columns are the merged graph's arcs and then the side variables. The rows are the
    constraints that any column uses, and then the inner nodes.
    """

    def __init__(self, search: Search, layers: list[Layer]) -> None:
        self._search, self._merged = search, merged_graph(search.problem, layers)
        self._constraints = Constraints(search.problem, search.objective)
        self._moves = np.flatnonzero(self._merged.copy != NO_COPY)
        self._deliveries = np.flatnonzero(self._merged.owner != NO_OWNER)
        self._copies = self._merged.copy[self._moves]
        self._owners = self._merged.owner[self._deliveries]

    def solve(self, settings: Mapping[str, object]) -> None:
        """Solve with these settings of HiGHS, and submit the result, even if it is stopped."""
        constraints, merged, arcs = self._constraints, self._merged, len(self._merged.tail)
        flows = constraints.flow_entries(self._moves, self._copies, self._deliveries, self._owners)
        rows = np.union1d(flows.row, constraints.first_rows)
        sides = constraints.side_entries(rows)
        blocks = [
            flows._replace(row=rows.searchsorted(flows.row)),
            sides._replace(column=arcs + sides.column),
        ]
        for node, sign in ((merged.tail, -1.0), (merged.head, 1.0)):
            inner = np.flatnonzero(node < merged.inner_nodes)
            blocks.append(Entries(len(rows) + node[inner], inner, np.full(len(inner), sign)))
        entries = Entries(*map(np.concatenate, zip(*blocks, strict=True)))
        profits = np.append(np.zeros(arcs), constraints.side_profits)
        profits[self._deliveries] = constraints.flow_profit
        typical = np.median(self._search.problem.capacity[np.unique(self._copies)])
        unit, balance = 2.0 ** np.frexp(typical)[1] / 8, np.zeros(merged.inner_nodes)
        lower = np.append(np.full(len(rows), -np.inf), balance)
        upper = np.append(constraints.limit[rows] / unit, balance)
        found = maximise(profits, entries, (lower, upper), self._search.must_stop, settings)
        if found is not None:
            self._submit_flow(np.maximum(np.nan_to_num(found.values), 0) * unit)
            duals = found.dual_values[: len(rows)]
            self._submit_duals(constraints.dual_values(rows, np.where(duals > 1e-11, duals, 0))[0])

    def _submit_flow(self, columns: Floats) -> None:
        """Divide the capacities as the columns do, and find a maximum flow within those shares."""
        problem, objective, merged = self._search.problem, self._search.objective, self._merged
        amounts, copies, arc = columns[self._moves], self._copies, self._copies % problem.arcs
        loads = np.bincount(copies, amounts, len(problem.capacity)).astype(float)
        capacity, terminals, most = problem.split(limits_under_plan(problem, loads))
        totals = np.bincount(arc, amounts, problem.arcs)
        shares = np.full(len(merged.tail), np.inf)
        shares[self._moves] = amounts / np.maximum(loads[copies], 1e-300) * capacity[copies]
        limited = np.isfinite(terminals[arc])
        parts = amounts[limited] / np.maximum(totals[arc[limited]], 1e-300)
        np.minimum.at(shares, self._moves[limited], parts * terminals[arc[limited]])
        # Where each commodity's value matters, none may take what the program gave to another.
        if isinstance(objective, Fraction):
            most = np.minimum(most, columns[-1] * objective.wishes / objective.wishes.sum())
        elif objective.targets.any():
            most = np.minimum(most, np.bincount(self._owners, columns[self._deliveries], len(most)))
        graph = merged.graph(shares, most)
        flow = max_flow(graph, limit=float(capacity[np.unique(copies)].sum()))
        self._search.submit_flow(decomposed(problem, merged, graph, flow))

    def _submit_duals(self, duals: DualValues) -> None:
        """Inexact dual values leave some paths too short, and may prove more if all are raised."""
        shortest = self._search.pricing.sweep(duals.lengths)
        for factor in (1.08, 1.04, 1.02, 1.01, 1.005, 1):
            lengths, least = factor * shortest.lengths, factor * shortest.per_commodity
            self._search.submit_duals(
                DualValues(factor * duals.copies, factor * duals.terminals),
                replace(shortest, lengths=lengths, per_commodity=least),
            )
