"""Column generation (Ford and Fulkerson, 1958; Dantzig–Wolfe decomposition). Each round

1. solves the restricted master problem, which gives a flow and dual values;
2. prices: finds the shortest paths under those dual values, which also gives an upper bound;
3. adds the paths of positive reduced cost as columns. If there are none, the flow is optimal.
"""

import numpy as np

from mcf_core.optimum.constraints import Constraints
from mcf_core.optimum.dual_values import DualValues
from mcf_core.optimum.lanes import limits_under_plan
from mcf_core.optimum.master import MasterSolution, RestrictedMaster
from mcf_core.optimum.objectives import REDUCED_COST_TOLERANCE
from mcf_core.optimum.paths import Flow, Paths
from mcf_core.optimum.pricing import TIE_BREAK, ShortestPaths
from mcf_core.optimum.search import Search

# A good path is also tried this many steps earlier and later.
_NEARBY_STEPS = 10
# A column is purged if its reduced cost is below this. A unit of flow earns about 1.
_PURGE_BELOW = -0.01
# The simplex method stalls if a round takes many pivots, both in all and per row. That does not
# count once the gap is narrow, since no other method would then do better.
_MANY_PIVOTS, _PIVOTS_PER_ROW, _NARROW_GAP = 1000, 0.2, 0.1


class ColumnGeneration:
    """Column generation from the columns `first`, beside a fixed `reserved` flow.

    `stalls` says that the last round was cut short, which happens at most once.
    `work` counts pivots × rows.
    """

    def __init__(self, search: Search, first: Paths, reserved: Flow) -> None:
        problem, objective = search.problem, search.objective
        self._search, self._reserved = search, reserved
        constraints = Constraints(problem, objective)
        constraints.reserve(reserved.usage(problem))
        self._master = RestrictedMaster(problem, constraints, search.must_stop)
        earnings = np.maximum(constraints.flow_profit, np.sign(objective.targets))
        self._solution = MasterSolution(Flow.joined([]), DualValues.zero(problem), earnings)
        self._has_improved, self._has_stalled, self.stalls, self.work = False, False, False, 0
        if self._master.add_columns(first):
            # Nearly all of the first paths carry flow, which takes about a pivot each.
            self._solve_master(usual_pivots=3 * len(first) // 2)

    def next_round(self) -> bool:
        """Run one round, and return whether another is needed and allowed."""
        search, master = self._search, self._master
        if self.stalls:
            return self._solve_master()
        if search.is_optimal:
            return False
        shortest = self._price()
        search.submit_duals(self._solution.duals, shortest)
        if search.must_stop() or search.is_optimal:
            return False
        # Purging without progress could cycle.
        if self._has_improved:
            master.purge_columns(self._solution.reduced_costs(master.paths) < _PURGE_BELOW)
        if master.add_columns(self._entering_columns(shortest)):
            return self._solve_master()
        # No column is missing, so a gap means that a small amount was lost in the tolerance.
        return not search.is_within(1e-9) and master.refine() and self._solve_master()

    def finish(self) -> None:
        while self.next_round():
            pass

    def _price(self) -> ShortestPaths:
        """The shortest paths under the dual values, with ties going to arcs that are not full."""
        problem, solution = self._search.problem, self._solution
        is_full = solution.flow.loads(problem) > 0.9 * problem.capacity
        return self._search.pricing.sweep(solution.duals.lengths + 30 * TIE_BREAK * is_full)

    def _entering_columns(self, shortest: ShortestPaths) -> Paths:
        """The paths of positive reduced cost, and their copies at nearby departures."""
        search, solution = self._search, self._solution
        enough = solution.earnings[shortest.commodity] * (1 - REDUCED_COST_TOLERANCE)
        best = search.pricing.paths(*np.nonzero(shortest.lengths < enough))
        paths = best.shifted(search.problem, _NEARBY_STEPS)[1]
        # Keep columns of zero reduced cost, since they often enter the basis later.
        tolerance = REDUCED_COST_TOLERANCE * solution.earnings[paths.commodity]
        return paths.where(solution.reduced_costs(paths) > -tolerance)

    def _solve_master(self, usual_pivots: int = 0) -> bool:
        """Solve the master and submit its flow. Returns False if the run was stopped or failed."""
        search, rows = self._search, len(self._master.rows)
        may_stall = not (self._has_stalled or search.is_within(_NARROW_GAP))
        many = max(int(_PIVOTS_PER_ROW * rows), usual_pivots, _MANY_PIVOTS)
        most_pivots = many if may_stall else np.inf
        solution = self._master.solve(most_pivots)
        self.stalls = solution is not None and solution.pivots >= most_pivots
        if solution is None:
            return False
        duals = solution.duals.balanced(search.problem, search.objective.lane_cost)
        self._solution, before = solution._replace(duals=duals), search.value
        self._has_stalled |= self.stalls
        self.work += solution.pivots * rows
        search.submit_flow(feasible(search, solution.flow, self._reserved))
        self._has_improved = search.value > before * (1 + 1e-9)
        return True


def feasible(search: Search, flow: Flow, reserved: Flow) -> Flow:
    """A feasible flow made of all of `reserved`, and as much of `flow` as fits beside it."""
    problem, taken = search.problem, reserved.usage(search.problem)
    fixed = problem.split(taken)[0]
    limits = limits_under_plan(problem, flow.loads(problem) + fixed, fixed)
    flow = flow.scaled_into(problem, np.maximum(limits - taken, 0), search.objective.targets)
    return Flow.joined([flow, reserved])
