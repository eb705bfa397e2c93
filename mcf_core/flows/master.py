"""The optimum's linear program over the trips found so far, kept warm in HiGHS."""

import highspy
import numpy as np

from mcf_core.network import Floats, Ints

_PRIMAL_SIMPLEX = 4


class Master:
    """A column per trip; a row per commodity, and per arc copy once a trip uses it."""

    def __init__(self, capacity: Floats, demand: Floats) -> None:
        """`capacity` is per arc copy, and `demand` is inf where there is no limit."""
        self.trips: list[Ints] = []
        self.commodities: list[int] = []
        self._capacity, self._demands = capacity, len(demand)
        self._known: set[tuple[int, bytes]] = set()
        self._row = np.full(len(capacity), -1)
        self._upper, self._widest, self._unit = np.zeros(0), 0.0, 1.0
        self._highs = highspy.Highs()
        for option, value in {
            "output_flag": False,
            "presolve": "off",
            "simplex_strategy": _PRIMAL_SIMPLEX,
            "primal_feasibility_tolerance": 1e-9,
            "dual_feasibility_tolerance": 1e-9,
        }.items():
            self._highs.setOptionValue(option, value)
        self._add_rows(demand)

    def _add_rows(self, upper: Floats) -> None:
        count, none = len(upper), np.zeros(0, dtype=np.int32)
        starts, self._upper = np.zeros(count, dtype=np.int32), np.append(self._upper, upper)
        self._highs.addRows(
            count, np.full(count, -np.inf), upper / self._unit, 0, starts, none, none
        )

    def _rescale(self, widest: float) -> None:
        """HiGHS has absolute tolerances, so the widest trip is kept near a thousand units."""
        if widest > self._widest:
            self._widest, self._unit = widest, 2.0 ** (np.frexp(widest)[1] - 10)
            rows = np.arange(len(self._upper), dtype=np.int32)
            self._highs.changeRowsBounds(len(rows), rows, rows - np.inf, self._upper / self._unit)

    def add(self, commodities: Ints, trips: list[Ints]) -> int:
        """Add the trips that are new, and say how many they were."""
        new = [
            (commodity, trip)
            for commodity, trip in zip(commodities.tolist(), trips, strict=True)
            if (commodity, trip.tobytes()) not in self._known
        ]
        if not new:
            return 0
        self._known.update((commodity, trip.tobytes()) for commodity, trip in new)
        self.commodities += [commodity for commodity, _ in new]
        self.trips += [trip for _, trip in new]
        copies = np.concatenate([trip for _, trip in new])
        unseen = np.unique(copies[self._row[copies] < 0])
        self._row[unseen] = self._highs.getNumRow() + np.arange(len(unseen))
        self._add_rows(self._capacity[unseen])
        self._rescale(max(min(self._capacity[trip].min(), self._upper[each]) for each, trip in new))
        lengths = np.array([len(trip) for _, trip in new])
        starts, ones = np.cumsum(lengths) - lengths, np.ones(len(new))
        rows = np.insert(self._row[copies], starts, [commodity for commodity, _ in new])
        starts += np.arange(len(new))
        entries = len(rows), starts.astype(np.int32), rows.astype(np.int32), np.ones(len(rows))
        self._highs.addCols(len(new), -ones, 0 * ones, np.inf * ones, *entries)
        return len(new)

    def solve(self, seconds: float) -> tuple[Floats, Floats, Floats] | None:
        """The trips' rates and the prices of copies and of demands; None if it did not finish."""
        self._highs.setOptionValue("time_limit", self._highs.getRunTime() + seconds)
        self._highs.run()
        stopped = self._highs.getModelStatus() == highspy.HighsModelStatus.kTimeLimit
        answer = self._highs.getSolution()
        if stopped or not (answer.value_valid and answer.dual_valid):
            return None
        duals = -np.array(answer.row_dual)
        duals[duals < 1e-11] = 0
        rates = np.maximum(answer.col_value, 0) * self._unit
        return rates, np.where(self._row >= 0, duals[self._row], 0), duals[: self._demands]
