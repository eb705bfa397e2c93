"""The optimum's linear program over the trips found so far, kept warm in HiGHS."""

from dataclasses import dataclass
from itertools import compress

import highspy
import numpy as np

from mcf_core.network import Floats, Ints

# A commodity and the arc copies of its trip, each as step × arcs + arc.
Trip = tuple[int, Ints]

_PRIMAL_SIMPLEX = 4
_HOPELESS_LOSS = 0.1


@dataclass(frozen=True)
class Answer:
    """The trips in use with their rates, and the prices of arc copies and of demands."""

    trips: list[Trip]
    rates: Floats
    prices: Floats
    demand_prices: Floats
    toll: float = 0
    pivots: int = 0

    def loads(self) -> Floats:
        """The flow on each arc copy."""
        routes = [copies for _, copies in self.trips]
        amounts = np.repeat(self.rates, [len(copies) for copies in routes])
        used = np.concatenate([np.zeros(0, dtype=np.int64), *routes])
        return np.bincount(used, amounts, len(self.prices)).astype(float)


class Master:
    """A column per trip; a row per commodity, and per arc copy once a trip uses it."""

    def __init__(self, capacity: Floats, demand: Floats) -> None:
        """`capacity` is per arc copy, and `demand` is inf where there is no limit."""
        self._capacity, self._demands = capacity, len(demand)
        self._columns: dict[tuple[int, bytes], Trip] = {}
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

    def add(self, trips: list[Trip]) -> int:
        """Add the trips that are new, and say how many they were."""
        offered = {(trip[0], trip[1].tobytes()): trip for trip in trips}
        new = {key: trip for key, trip in offered.items() if key not in self._columns}
        if not new:
            return 0
        self._columns |= new
        commodities, routes = map(list, zip(*new.values(), strict=True))
        copies, lengths = np.concatenate(routes), np.array([len(route) for route in routes])
        unseen = np.unique(copies[self._row[copies] < 0])
        self._row[unseen] = self._highs.getNumRow() + np.arange(len(unseen))
        self._add_rows(self._capacity[unseen])
        starts, ones = np.cumsum(lengths) - lengths, np.ones(len(new))
        rows = np.insert(self._row[copies], starts, commodities)
        starts += np.arange(len(new))
        self._rescale(np.minimum.reduceat(self._upper[rows], starts).max())
        entries = len(rows), starts.astype(np.int32), rows.astype(np.int32), np.ones(len(rows))
        self._highs.addCols(len(new), -ones, 0 * ones, np.inf * ones, *entries)
        return len(new)

    def drop_hopeless(self) -> None:
        """Forget the trips that lose much at the last prices, since each one slows every pivot."""
        hopeless = np.array(self._highs.getSolution().col_dual) > _HOPELESS_LOSS
        self._highs.deleteCols(hopeless.sum(), np.flatnonzero(hopeless).astype(np.int32))
        self._columns = dict(compress(self._columns.items(), ~hopeless))

    def solve(self, toll: float, seconds: float) -> Answer | None:
        """A unit of flow is worth 1, less `toll` for each arc. None if time ran out."""
        trips = list(self._columns.values())
        costs = toll * np.array([len(copies) for _, copies in trips]) - 1.0
        self._highs.changeColsCost(len(costs), np.arange(len(costs), dtype=np.int32), costs)
        self._highs.setOptionValue("time_limit", self._highs.getRunTime() + seconds)
        self._highs.run()
        stopped = self._highs.getModelStatus() == highspy.HighsModelStatus.kTimeLimit
        found = self._highs.getSolution()
        if stopped or not (found.value_valid and found.dual_valid):
            return None
        duals, rates = -np.array(found.row_dual), np.array(found.col_value) * self._unit
        duals[duals < 1e-11] = 0
        prices, used = np.where(self._row >= 0, duals[self._row], 0), rates > 0
        in_use, pivots = list(compress(trips, used)), self._highs.getInfo().simplex_iteration_count
        return Answer(in_use, rates[used], prices, duals[: self._demands], toll, pivots)
