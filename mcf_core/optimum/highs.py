"""A linear program in HiGHS, fed whole arrays, whose runs can be stopped."""

import time
from collections.abc import Callable
from typing import Any, NamedTuple

import highspy
import numpy as np
from numpy.typing import ArrayLike

from mcf_core.network import Floats, Ints

# HiGHS has absolute tolerances, so the amounts that matter are kept near this many units.
UNITS = 1024
_SECONDS_BETWEEN_ASKING = 0.05
_NO_INDICES, _NO_ENTRIES = np.zeros(0, dtype=np.int64), np.zeros(0)


class Found(NamedTuple):
    """The columns' values and the rows' duals after a run, optimal or not."""

    columns: Floats
    duals: Floats
    pivots: int
    stopped: bool


class LinearProgram:
    """Minimises. `must_stop` is asked now and then during a run."""

    def __init__(self, must_stop: Callable[[], bool], **settings: object) -> None:
        self._highs, self._must_stop = highspy.Highs(), must_stop
        self._set(output_flag=False, **settings)

    def _set(self, **settings: object) -> None:
        for name, value in settings.items():
            if self._highs.setOptionValue(name, value) != highspy.HighsStatus.kOk:
                raise ValueError(f"HiGHS does not take {name} = {value}.")

    def add_rows(
        self,
        lower: Floats,
        upper: ArrayLike,
        lengths: ArrayLike = 0,
        columns: Ints = _NO_INDICES,
        entries: Floats = _NO_ENTRIES,
    ) -> None:
        """Each row takes the next `lengths` of `columns` and `entries`."""
        starts, upper = _starts(np.full(len(lower), lengths)), np.full(len(lower), upper)
        self._highs.addRows(
            len(lower), lower, upper, len(columns), starts, columns.astype(np.int32), entries
        )

    def add_columns(
        self,
        cost: Floats,
        lengths: ArrayLike = 0,
        rows: Ints = _NO_INDICES,
        entries: Floats = _NO_ENTRIES,
        upper: ArrayLike = np.inf,
    ) -> None:
        """Each column takes the next `lengths` of `rows` and `entries`."""
        bounds = np.zeros(len(cost)), np.full(len(cost), upper)
        starts = _starts(np.full(len(cost), lengths))
        self._highs.addCols(
            len(cost), cost, *bounds, len(rows), starts, rows.astype(np.int32), entries
        )

    def change_costs(self, costs: Floats) -> None:
        self._highs.changeColsCost(len(costs), np.arange(len(costs), dtype=np.int32), costs)

    def delete_rows(self, rows: Ints) -> None:
        self._highs.deleteRows(len(rows), rows.astype(np.int32))

    def row_values(self) -> Floats:
        """Those of the last run."""
        return _array(self._highs.getSolution().row_value)

    def duals_at(self, costs: Floats) -> Floats:
        """The rows' duals that the last run's basis would have at these costs."""
        basic = self._highs.getBasicVariables()[1]
        return self._highs.getBasisTransposeSolve(np.where(basic < 0, 0, costs.take(basic, mode="clip")))[1]

    def run(self, **settings: object) -> Found | None:
        """None if it left no values."""
        self._set(**settings)
        asked_at, stopped = time.monotonic(), False
        raised: list[BaseException] = []

        def ask(event: Any) -> None:
            nonlocal asked_at, stopped
            try:
                if not stopped and time.monotonic() - asked_at > _SECONDS_BETWEEN_ASKING:
                    asked_at, stopped = time.monotonic(), self._must_stop()
            except BaseException as error:  # such as Ctrl+C, which must not unwind through HiGHS
                raised.append(error)
                stopped = True
            if stopped:
                event.interrupt()

        highs = self._highs
        events = highs.cbSimplexInterrupt, highs.cbIpmInterrupt, highs.cbPdlpInterrupt
        for event in events:
            event.subscribe(ask)
        highs.run()
        for event in events:
            event.unsubscribe(ask)
        if raised:
            raise raised[0]
        found, pivots = highs.getSolution(), highs.getInfo().simplex_iteration_count
        if not (found.value_valid and found.dual_valid):
            return None
        return Found(_array(found.col_value), _array(found.row_dual), pivots, stopped)


def unit_for(amounts: Floats) -> Floats:
    """Powers of two, which divide without error."""
    return 2.0 ** np.frexp(amounts)[1] / UNITS


def _array(values: list[float]) -> Floats:
    return np.fromiter(values, float, len(values))


def _starts(lengths: Ints) -> np.ndarray:
    return (np.cumsum(lengths) - lengths).astype(np.int32)
