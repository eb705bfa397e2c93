"""A linear program in HiGHS, fed whole arrays, whose runs can be stopped."""

import time
from collections.abc import Callable
from typing import Any

import highspy
import numpy as np
from numpy.typing import ArrayLike

from mcf_core.network import Floats, Ints

_SECONDS_BETWEEN_ASKING = 0.05


class LinearProgram:
    """Minimises. `must_stop` is asked now and then during a run."""

    def __init__(self, must_stop: Callable[[], bool], **settings: object) -> None:
        self._highs, self._must_stop = highspy.Highs(), must_stop
        self.last_pivots = 0
        for name, value in {"output_flag": False, **settings}.items():
            if self._highs.setOptionValue(name, value) != highspy.HighsStatus.kOk:
                raise ValueError(f"HiGHS does not take {name} = {value}.")

    @property
    def rows(self) -> int:
        return int(self._highs.getNumRow())

    def add_rows(self, lower: Floats, upper: Floats) -> None:
        none = np.zeros(0, dtype=np.int32)
        self._highs.addRows(len(lower), lower, upper, 0, np.zeros(len(lower), np.int32), none, none)

    def bound_rows(self, lower: Floats, upper: Floats) -> None:
        self._highs.changeRowsBounds(
            len(lower), np.arange(len(lower), dtype=np.int32), lower, upper
        )

    def add_columns(
        self,
        cost: Floats,
        lengths: Ints,
        rows: Ints,
        entries: Floats,
        lower: ArrayLike = 0.0,
        upper: ArrayLike = np.inf,
    ) -> None:
        """Each column takes the next `lengths` of `rows` and `entries`."""
        bounds = np.full(len(cost), lower), np.full(len(cost), upper)
        starts = (np.cumsum(lengths) - lengths).astype(np.int32)
        self._highs.addCols(
            len(cost), cost, *bounds, len(rows), starts, rows.astype(np.int32), entries
        )

    def run(self) -> tuple[Floats, Floats] | None:
        """The columns' values and the rows' duals, optimal or not. None if stopped or failed."""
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
        found, self.last_pivots = highs.getSolution(), highs.getInfo().simplex_iteration_count
        if stopped or not (found.value_valid and found.dual_valid):
            return None
        return np.array(found.col_value), np.array(found.row_dual)
