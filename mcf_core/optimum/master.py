"""The linear program over the trips found so far, kept warm in HiGHS."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from mcf_core.network import Floats
from mcf_core.optimum.goals import Fraction
from mcf_core.optimum.highs import LinearProgram
from mcf_core.optimum.problem import TripFlow, Trips

_PRIMAL_SIMPLEX = 4
# HiGHS has absolute tolerances, so the amounts that matter are kept near this many units.
_UNITS = 1024


@dataclass(frozen=True)
class Answer:
    """The flow, the price of each arc copy, and what one more unit of each commodity is worth."""

    flow: TripFlow
    prices: Floats
    worth: Floats


class Master:
    """A column per trip; a row per commodity, and per arc copy once a trip uses it."""

    def __init__(self, capacity: Floats, must_stop: Callable[[], bool]) -> None:
        self.program = LinearProgram(
            must_stop,
            presolve="off",
            simplex_strategy=_PRIMAL_SIMPLEX,
            primal_feasibility_tolerance=1e-9,
            dual_feasibility_tolerance=1e-9,
            small_matrix_value=1e-12,
        )
        self._capacity, self._trips = capacity, Trips.joined([])
        self._row = np.full(len(capacity), -1)
        self._known: set[int] = set()

    def add(self, trips: Trips) -> int:
        """Add the trips that are new, and say how many they were."""
        is_new = np.zeros(len(trips), dtype=bool)
        for place, key in enumerate(_keys(trips)):
            is_new[place] = key not in self._known
            self._known.add(key)
        if not is_new.any():
            return 0
        trips = trips.where(is_new)
        self._trips = Trips.joined([self._trips, trips])
        unseen = np.unique(trips.copies[self._row[trips.copies] < 0])
        self._row[unseen] = self.program.rows + np.arange(len(unseen))
        cost, own_entry, entries = self._make_room(trips, self._capacity[unseen])
        rows = np.insert(self._row[trips.copies], trips.starts, trips.commodity)
        entries = np.insert(entries, trips.starts, own_entry)
        self.program.add_columns(cost, trips.lengths + 1, rows, entries)
        return len(trips)

    def solve(self) -> Answer | None:
        """None if the run was stopped, or failed."""
        found = self.program.run()
        if found is None:
            return None
        columns, duals = found
        duals[np.abs(duals) < 1e-11] = 0
        prices = np.where(self._row >= 0, np.maximum(-duals, 0)[self._row], 0)
        rates, prices, worth = self._unscaled(columns, prices, duals)
        return Answer(TripFlow(self._trips, rates).where(rates > 0), prices, worth)

    def _make_room(self, trips: Trips, capacity: Floats) -> tuple[Floats, Floats, Floats]:
        """Add rows with these capacities. Return the trips' costs, and their entries in the rows of
        their commodities and in those of their arc copies."""
        raise NotImplementedError

    def _unscaled(
        self, columns: Floats, prices: Floats, duals: Floats
    ) -> tuple[Floats, Floats, Floats]:
        """The trips' rates, the arc copies' prices and the commodities' worth."""
        raise NotImplementedError


class TotalMaster(Master):
    """Maximise the total, with floor ≤ value ≤ limit. The unit follows the widest trip."""

    def __init__(
        self, capacity: Floats, floors: Floats, limits: Floats, must_stop: Callable[[], bool]
    ) -> None:
        super().__init__(capacity, must_stop)
        self._limits, self._widest, self._unit = limits, 0.0, 1.0
        self._lower, self._upper = np.where(floors > 0, floors, -np.inf), limits
        self.program.add_rows(np.full(len(limits), -np.inf), np.full(len(limits), np.inf))

    def _make_room(self, trips: Trips, capacity: Floats) -> tuple[Floats, Floats, Floats]:
        unbounded = np.full(len(capacity), -np.inf)
        self._lower = np.append(self._lower, unbounded)
        self._upper = np.append(self._upper, capacity)
        self.program.add_rows(unbounded, capacity / self._unit)
        widest = np.minimum(trips.least(self._capacity), self._limits[trips.commodity]).max()
        if widest > self._widest or not self._widest:
            self._widest, self._unit = widest, 2.0 ** np.frexp(widest)[1] / _UNITS
            self.program.bound_rows(self._lower / self._unit, self._upper / self._unit)
        return -np.ones(len(trips)), np.ones(len(trips)), np.ones(len(trips.copies))

    def _unscaled(
        self, columns: Floats, prices: Floats, duals: Floats
    ) -> tuple[Floats, Floats, Floats]:
        return columns * self._unit, prices, 1 + duals[: len(self._limits)]


class FractionMaster(Master):
    """Maximise λ, the first column, with value ≥ λ × wish.

    The smallest commodity can decide λ, so each is measured in a unit of its own.
    """

    def __init__(self, capacity: Floats, goal: Fraction, must_stop: Callable[[], bool]) -> None:
        super().__init__(capacity, must_stop)
        self._needs, counting = goal.needs, np.flatnonzero(goal.wishes)
        self._own_unit = 2.0 ** np.frexp(goal.needs)[1] / _UNITS
        units = self._own_unit[counting]
        self._row_unit = np.clip(2.0 ** np.frexp(capacity)[1] / _UNITS, units.min(), units.max())
        self._column_unit = np.zeros(0)
        self.program.add_rows(np.zeros(len(goal.wishes)), np.full(len(goal.wishes), np.inf))
        entries = -goal.needs[counting] / units / _UNITS
        self.program.add_columns(
            -np.ones(1), np.array([len(counting)]), counting, entries, upper=_UNITS
        )

    def _make_room(self, trips: Trips, capacity: Floats) -> tuple[Floats, Floats, Floats]:
        units = self._row_unit[self._row >= self.program.rows]
        self.program.add_rows(np.full(len(capacity), -np.inf), capacity / units)
        own = self._own_unit[trips.commodity]
        unit = np.minimum(own, 2**20 * trips.least(self._row_unit))
        self._column_unit = np.append(self._column_unit, unit)
        entries = np.repeat(unit, trips.lengths) / self._row_unit[trips.copies]
        return np.zeros(len(trips)), unit / own, entries

    def _unscaled(
        self, columns: Floats, prices: Floats, duals: Floats
    ) -> tuple[Floats, Floats, Floats]:
        # In this currency a unit is worth 1 on average, as it is in the total.
        currency = self._needs.sum() / _UNITS
        worth = duals[: len(self._needs)] / self._own_unit * currency
        return columns[1:] * self._column_unit, prices / self._row_unit * currency, worth


def _keys(trips: Trips) -> list[int]:
    """A 64-bit hash of each trip."""
    owners = np.repeat(trips.commodity, trips.lengths)
    mixed = ((trips.copies << 16) + owners + 1).astype(np.uint64)
    for _ in range(2):
        mixed *= np.uint64(0x9E3779B97F4A7C15)
        mixed ^= mixed >> np.uint64(32)
    return list(np.add.reduceat(mixed, trips.starts).tolist())
