"""A linear program in HiGHS, fed whole arrays, whose runs can be stopped."""

import struct
import time
from collections.abc import Callable
from functools import cached_property
from typing import Any

import highspy
import numpy as np

from mcf_core.network import Bools, Floats, Ints

# HiGHS has absolute tolerances, so the amounts that matter are kept near this many units.
UNITS = 1024
_SECONDS_BETWEEN_ASKING = 0.05
_NO_INDICES, _NO_ENTRIES = np.zeros(0, dtype=np.int64), np.zeros(0)
_STATUS = np.array([highspy.HighsBasisStatus.kLower, highspy.HighsBasisStatus.kBasic], dtype=object)


def unit_for(amounts: Floats) -> Floats:
    """Powers of two, which divide without error."""
    return 2.0 ** np.frexp(amounts)[1] / UNITS


class Found:
    """The values after a run, optimal or not. Each takes time to fetch, so it waits until read."""

    def __init__(
        self, solution: highspy.HighsSolution, info: highspy.HighsInfo, stopped: bool
    ) -> None:
        self._solution, self.stopped = solution, stopped
        self.pivots, self.objective = info.simplex_iteration_count, info.objective_function_value

    @cached_property
    def columns(self) -> Floats:
        return _array(self._solution.col_value)

    @cached_property
    def rows(self) -> Floats:
        return _array(self._solution.row_value)

    @cached_property
    def duals(self) -> Floats:
        """Those of the rows."""
        return _array(self._solution.row_dual)


class _Interrupter:
    """HiGHS calls `ask` all the time, and it passes the question on now and then."""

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


class LinearProgram:
    """Minimises over columns from 0 up. `must_stop` is asked now and then during a run."""

    def __init__(self, must_stop: Callable[[], bool], **settings: object) -> None:
        self._highs, self._interrupter = highspy.Highs(), _Interrupter(must_stop)
        self._set(output_flag=False, **settings)
        highs = self._highs
        for event in (highs.cbSimplexInterrupt, highs.cbIpmInterrupt, highs.cbPdlpInterrupt):
            event.subscribe(self._interrupter.ask)

    def _set(self, **settings: object) -> None:
        for name, value in settings.items():
            if self._highs.setOptionValue(name, value) != highspy.HighsStatus.kOk:
                raise ValueError(f"HiGHS does not take {name} = {value}.")

    def add_rows(
        self,
        lower: Floats,
        upper: Floats,
        lengths: Ints | None = None,
        columns: Ints = _NO_INDICES,
        entries: Floats = _NO_ENTRIES,
    ) -> None:
        """Each row takes the next `lengths` of `columns` and `entries`."""
        self._highs.addRows(len(lower), lower, upper, *_sparse(lower, lengths, columns, entries))

    def add_columns(
        self,
        costs: Floats,
        lengths: Ints | None = None,
        rows: Ints = _NO_INDICES,
        entries: Floats = _NO_ENTRIES,
        upper: float = np.inf,
    ) -> None:
        """Each column takes the next `lengths` of `rows` and `entries`."""
        lower = np.zeros(len(costs))
        matrix = _sparse(costs, lengths, rows, entries)
        self._highs.addCols(len(costs), costs, lower, lower + upper, *matrix)

    def change_costs(self, costs: Floats) -> None:
        self._highs.changeColsCost(len(costs), np.arange(len(costs), dtype=np.int32), costs)

    def delete_rows(self, rows: Ints) -> None:
        self._highs.deleteRows(len(rows), rows.astype(np.int32))

    def set_basis(self, is_basic_column: Bools, is_slack_row: Bools) -> None:
        """Where the next run starts. The other columns and rows are at their lower bounds."""
        basis = highspy.HighsBasis()
        basis.col_status = _STATUS.take(is_basic_column).tolist()
        basis.row_status = _STATUS.take(is_slack_row).tolist()
        # Otherwise HiGHS would factorise it once more, only to check it.
        basis.alien = False
        self._highs.setBasis(basis)

    def duals_at(self, costs: Floats) -> Floats:
        """The rows' duals that the last run's basis would have at these costs."""
        # Negative numbers stand for the rows' own variables, which cost nothing.
        basic = self._highs.getBasicVariables()[1]
        of_basic = np.where(basic < 0, 0, costs.take(basic, mode="clip"))
        return np.asarray(self._highs.getBasisTransposeSolve(of_basic)[1])

    def run(self, **settings: object) -> Found | None:
        """None if it left no values."""
        self._set(**settings)
        self._interrupter.reset()
        self._highs.run()
        if self._interrupter.raised:
            raise self._interrupter.raised
        solution = self._highs.getSolution()
        if not (solution.value_valid and solution.dual_valid):
            return None
        return Found(solution, self._highs.getInfo(), self._interrupter.stopped)


def _array(values: list[float]) -> Floats:
    """Twice as quick as NumPy's own conversion."""
    return np.frombuffer(struct.pack(f"{len(values)}d", *values))


def _sparse(
    lines: Floats, lengths: Ints | None, places: Ints, entries: Floats
) -> tuple[int, np.ndarray, np.ndarray, Floats]:
    """New rows or columns as HiGHS takes them."""
    starts = np.zeros(len(lines)) if lengths is None else lengths.cumsum() - lengths
    return len(places), starts.astype(np.int32), places.astype(np.int32), entries
