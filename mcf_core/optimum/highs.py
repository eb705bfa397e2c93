"""Linear programs in HiGHS, which are passed as whole arrays and can be interrupted."""

import time
from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

import highspy
import numpy as np

from mcf_core.network import Bools, Floats, Ints

_SECONDS_BETWEEN_ASKING = 0.05
_STEEPEST_EDGE = 2


class Entries(NamedTuple):
    """The entries of a sparse matrix, in any order."""

    row: Ints
    column: Ints
    value: Floats


class Optimised(NamedTuple):
    """The variables and the constraints' dual values after a run, which may have ended early."""

    values: Floats
    dual_values: Floats
    pivots: int


class GrowingProgram:
    """Maximise c·x subject to A x ≤ b and x ≥ 0. Each solve is warm-started from the last basis.

    HiGHS is given the dual program, minimise b·y subject to Aᵀ y ≥ c and y ≥ 0, since its dual
    simplex method needs about half as many pivots on that as its primal one on the program itself.
    """

    def __init__(self, must_stop: Callable[[], bool]) -> None:
        self._highs = _Highs(
            must_stop,
            {
                "presolve": "off",
                "simplex_scale_strategy": 0,
                "simplex_dual_edge_weight_strategy": _STEEPEST_EDGE,
                "dual_simplex_cost_perturbation_multiplier": 0.0,
                "primal_feasibility_tolerance": 1e-9,
                "dual_feasibility_tolerance": 1e-9,
                "small_matrix_value": 1e-12,
            },
        )

    def add_rows(self, limits: Floats, entries: Entries) -> None:
        """Add constraints with these right-hand sides. `entries` numbers the new rows from 0."""
        matrix = _compressed(len(limits), entries.row, entries.column, entries.value)
        zeros = np.zeros(len(limits))
        self._highs.model.addCols(len(limits), limits, zeros, zeros + np.inf, *matrix)

    def add_columns(self, profits: Floats, entries: Entries) -> None:
        """Add variables with these objective coefficients. `entries` numbers them from 0."""
        matrix = _compressed(len(profits), entries.column, entries.row, entries.value)
        self._highs.model.addRows(len(profits), profits, profits + np.inf, *matrix)

    def delete_columns(self, is_deleted: Bools) -> None:
        columns = np.flatnonzero(is_deleted).astype(np.int32)
        self._highs.model.deleteRows(len(columns), columns)

    def change_limits(self, limits: Floats) -> None:
        rows = np.arange(len(limits), dtype=np.int32)
        self._highs.model.changeColsCost(len(rows), rows, limits)

    def solve(self, most_pivots: float) -> Optimised | None:
        """Solve from the last basis; None if the run was stopped or failed.

        If it ends at `most_pivots`, x is feasible but need not be optimal.
        """
        self._highs.configure({"simplex_iteration_limit": int(min(most_pivots, 2**31 - 1))})
        dual = self._highs.run()
        if dual is None or self._highs.stopped:
            return None
        return Optimised(dual.dual_values, dual.values, dual.pivots)


def maximise(
    profits: Floats,
    entries: Entries,
    row_bounds: tuple[Floats, Floats],
    must_stop: Callable[[], bool],
    settings: Mapping[str, object],
) -> Optimised | None:
    """Maximise c·x over x ≥ 0 with A x between the bounds. None if HiGHS left no values."""
    highs, (lower, upper) = _Highs(must_stop, settings), row_bounds
    none, zeros = np.zeros(0, dtype=np.int64), np.zeros(len(profits))
    highs.model.addRows(len(lower), lower, upper, *_compressed(len(lower), none, none, zeros[:0]))
    matrix = _compressed(len(profits), entries.column, entries.row, entries.value)
    highs.model.addCols(len(profits), -profits, zeros, zeros + np.inf, *matrix)
    found = highs.run()
    return found and found._replace(dual_values=-found.dual_values)


class _Highs:
    """A HiGHS model, which minimises. `must_stop` is asked now and then during a run."""

    def __init__(self, must_stop: Callable[[], bool], settings: Mapping[str, object]) -> None:
        self.model = model = highspy.Highs()
        self._interrupter = _Interrupter(must_stop)
        self.configure({"output_flag": False, **settings})
        for event in (model.cbSimplexInterrupt, model.cbIpmInterrupt, model.cbPdlpInterrupt):
            event.subscribe(self._interrupter.ask)

    @property
    def stopped(self) -> bool:
        return self._interrupter.stopped

    def configure(self, settings: Mapping[str, object]) -> None:
        for name, value in settings.items():
            if self.model.setOptionValue(name, value) != highspy.HighsStatus.kOk:
                raise ValueError(f"HiGHS does not take {name} = {value}.")

    def run(self) -> Optimised | None:
        self._interrupter.reset()
        self.model.run()
        if self._interrupter.raised:
            raise self._interrupter.raised
        solution, pivots = self.model.getSolution(), self.model.getInfo().simplex_iteration_count
        if not (solution.value_valid and solution.dual_valid):
            return None
        return Optimised(np.array(solution.col_value), np.array(solution.row_dual), pivots)


class _Interrupter:
    """HiGHS calls `ask` at every iteration, and it passes the question on at intervals."""

    def __init__(self, must_stop: Callable[[], bool]) -> None:
        self._must_stop = must_stop
        self.reset()

    def reset(self) -> None:
        self._asked_at, self.stopped = time.monotonic(), False
        self.raised: BaseException | None = None

    def ask(self, event: Any) -> None:
        try:
            if not self.stopped and time.monotonic() - self._asked_at > _SECONDS_BETWEEN_ASKING:
                self._asked_at, self.stopped = time.monotonic(), self._must_stop()
        except BaseException as error:  # such as Ctrl+C, which must not unwind through HiGHS
            self.raised, self.stopped = error, True
        if self.stopped:
            event.interrupt()


def _compressed(
    count: int, line: Ints, place: Ints, value: Floats
) -> tuple[int, np.ndarray, np.ndarray, Floats]:
    """`count` rows or columns in the compressed sparse form that HiGHS takes."""
    order = line.argsort(kind="stable")
    starts = line[order].searchsorted(np.arange(count))
    return len(order), starts.astype(np.int32), place[order].astype(np.int32), value[order]
