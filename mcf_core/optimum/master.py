"""The restricted master problem: the path formulation over the columns generated so far.

    maximise    Σ_P c_P f_P + the profit of the side variables
    subject to  Σ_P a_rP f_P + the side variable of row r  ≤  b_r     for each row r
                f_P ≥ 0

The rows are those of `constraints`, and each is added when the first path uses it. With dual values
y_r, a path's reduced cost is c_P − Σ_r a_rP y_r, and only a path where that is positive can improve
the solution.
"""

from collections.abc import Callable
from itertools import compress
from typing import NamedTuple

import numpy as np

from mcf_core.network import Bools, Floats, Ints
from mcf_core.optimum.constraints import Constraints
from mcf_core.optimum.dual_values import DualValues
from mcf_core.optimum.highs import GrowingProgram
from mcf_core.optimum.paths import Flow, Paths
from mcf_core.optimum.problem import Problem
from mcf_core.optimum.scaling import Scaling

_NOT_ADDED = -1


class MasterSolution(NamedTuple):
    """A flow that is feasible up to HiGHS's tolerance, with the dual values."""

    flow: Flow
    duals: DualValues
    # Per commodity, what one more unit would earn: c_P, corrected for its demand and its target.
    earnings: Floats
    pivots: int = 0

    def reduced_costs(self, paths: Paths) -> Floats:
        return np.asarray(self.earnings[paths.commodity] - paths.sums(self.duals.lengths))


class RestrictedMaster:
    """The restricted master in HiGHS. Its columns are the side variables, then the `paths`."""

    def __init__(
        self, problem: Problem, constraints: Constraints, must_stop: Callable[[], bool]
    ) -> None:
        self._constraints, self._program = constraints, GrowingProgram(must_stop)
        self._scaling = Scaling(problem, constraints)
        self.paths = Paths.joined([])
        self._known: dict[tuple[int, bytes], None] = {}
        # The constraints in the order of the program's rows, and each constraint's row.
        self.rows: Ints = np.zeros(0, dtype=np.int64)
        self._position = np.full(len(constraints.limit), _NOT_ADDED)
        self._sides, no_entries = len(constraints.side_profits), constraints.side_entries(self.rows)
        self._units = self._scaling.of_rows[constraints.bound_rows]
        profits = self._scaling.profits(constraints.side_profits, self._units)
        self._program.add_columns(profits, no_entries)
        self._add_rows(constraints.first_rows)

    def add_columns(self, paths: Paths, costs: Floats | None = None) -> bool:
        """Add the paths that are new, and say whether there were any.

        `costs` are per arc copy, and are taken off the profit of each path that uses the copy.
        """
        paths = paths.where(self._register(paths))
        if not len(paths):
            return False
        column = np.arange(len(paths))
        entries = self._constraints.flow_entries(
            column.repeat(paths.lengths), paths.copies, column, paths.commodity
        )
        if self._scaling.adapt_to(paths):
            self._program.change_limits(self._scaling.limits(self.rows))
        self._add_rows(np.unique(entries.row[self._position[entries.row] == _NOT_ADDED]))
        units = self._scaling.of_paths(entries)
        profits = self._constraints.flow_profit - (0 if costs is None else paths.sums(costs))
        entries = entries._replace(
            row=self._position[entries.row],
            value=entries.value * units[entries.column] / self._scaling.of_rows[entries.row],
        )
        self._program.add_columns(self._scaling.profits(profits, units), entries)
        self.paths, self._units = Paths.joined([self.paths, paths]), np.append(self._units, units)
        return True

    def purge_columns(self, is_purged: Bools) -> None:
        """Drop these of the `paths`, since every column slows every pivot."""
        columns = np.append(np.zeros(self._sides, dtype=bool), is_purged)
        self._program.delete_columns(columns)
        self.paths, self._units = self.paths.where(~is_purged), self._units[~columns]
        self._known = dict.fromkeys(compress(self._known, (~is_purged).tolist()))

    def solve(self, most_pivots: float = np.inf) -> MasterSolution | None:
        """Solve from the last basis; None if the run was stopped or failed."""
        found = self._program.solve(most_pivots)
        if found is None:
            return None
        rates = self._scaling.amounts(found.values, self._units)[self._sides :]
        duals = self._scaling.dual_values(found.dual_values, self.rows)
        flow = Flow(self.paths, rates).where(rates > 0)
        return MasterSolution(flow, *self._constraints.dual_values(self.rows, duals), found.pivots)

    def refine(self) -> bool:
        """Measure in finer units from now on. False if that is not possible."""
        if is_finer := self._scaling.refine():
            self._program.change_limits(self._scaling.limits(self.rows))
        return is_finer

    def _register(self, paths: Paths) -> Bools:
        """Note these paths as known, and return which of them were not."""
        is_new = np.zeros(len(paths), dtype=bool)
        for place, key in enumerate(paths.keys()):
            if key not in self._known:
                self._known[key], is_new[place] = None, True
        return is_new

    def _add_rows(self, rows: Ints) -> None:
        """Add these constraints. No existing path uses them, so they hold only side variables."""
        self._position[rows] = len(self.rows) + np.arange(len(rows))
        self.rows = np.append(self.rows, rows)
        row, column, value = entries = self._constraints.side_entries(rows)
        scaled = value * self._units[column] / self._scaling.of_rows[rows[row]]
        self._program.add_rows(self._scaling.limits(rows), entries._replace(value=scaled))
