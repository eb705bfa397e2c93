"""The linear program over the trips found so far, kept warm in HiGHS."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from mcf_core.network import Floats, Ints
from mcf_core.optimum.crowding import Crowding
from mcf_core.optimum.goals import Fraction, Goal
from mcf_core.optimum.highs import LinearProgram
from mcf_core.optimum.trips import TripFlow, Trips

_PRIMAL_SIMPLEX = 4
# HiGHS has absolute tolerances, so the amounts that matter are kept near this many units.
_UNITS = 1024
_HOPELESS_LOSS = 0.1


@dataclass(frozen=True)
class Answer:
    """The flow, the price of each arc copy, and what one more unit of each commodity is worth."""

    flow: TripFlow
    prices: Floats
    worth: Floats
    pivots: int = 0


class Master:
    """A column per trip, and a row per commodity and per arc copy that could be in the way.

    New trips bring all the rows that they need, so the last flow stays feasible and the primal
    simplex method goes on from it. A unit of the total is worth less by the `tolls` on its copies.

    For the total, all is measured in one unit, which follows the widest trip. The fraction is the
    first column; the smallest commodity can decide it, so there each has a unit of its own.
    """

    def __init__(
        self,
        goal: Goal,
        capacity: Floats,
        limits: Floats,
        must_stop: Callable[[], bool],
        tolls: Floats | None = None,
    ) -> None:
        self._program = LinearProgram(
            must_stop,
            presolve="off",
            simplex_strategy=_PRIMAL_SIMPLEX,
            simplex_scale_strategy=0,
            primal_simplex_bound_perturbation_multiplier=0.0,
            primal_feasibility_tolerance=1e-9,
            dual_feasibility_tolerance=1e-9,
            small_matrix_value=1e-12,
        )
        self._capacity, self._limits = capacity, limits
        self._trips, self._keys = Trips.joined([]), np.zeros(0, dtype=np.uint64)
        self._row, self._crowding = np.full(len(capacity), -1), Crowding(capacity)
        self._widest, self._unit, self._tolls = -1.0, 1.0, tolls
        if isinstance(goal, Fraction):
            self._begin_fraction(goal)
        else:
            self._gain, self._currency, self._first_trip = 1, 1.0, 0
            self._own_unit, self._copy_unit = np.ones(len(limits)), np.ones(len(capacity))
            self._lower, self._upper = np.where(goal.floors > 0, goal.floors, -np.inf), limits
            self._program.add_rows(np.full(len(limits), -np.inf), np.full(len(limits), np.inf))
        self._trip_unit, self._copy_of_row = np.zeros(0), np.zeros(0, dtype=np.int64)
        # A commodity's row is dense, which slows every pivot, so one without bounds stays empty.
        is_bound = np.isfinite(self._lower) | np.isfinite(self._upper)
        self._own_row = np.where(is_bound, np.arange(len(limits)), -1)

    def _begin_fraction(self, goal: Fraction) -> None:
        """value − λ × wish ≥ 0. In this currency a unit is worth 1 on average, as in the total."""
        self._gain, self._currency, self._first_trip = 0, goal.needs.sum() / _UNITS, 1
        self._own_unit, counting = _unit_for(goal.needs), np.flatnonzero(goal.wishes)
        units = self._own_unit[counting]
        self._copy_unit = np.clip(_unit_for(self._capacity), units.min(), units.max())
        self._lower, self._upper = np.zeros(len(goal.wishes)), np.full(len(goal.wishes), np.inf)
        self._program.add_rows(self._lower, self._upper)
        entries, length = -goal.needs[counting] / units / _UNITS, np.array([len(counting)])
        self._program.add_columns(-np.ones(1), length, counting, entries, upper=_UNITS)

    @property
    def rows(self) -> int:
        return len(self._upper)

    def add(self, trips: Trips) -> bool:
        """Add the trips that are new, and say whether there were any."""
        keys = _keys(trips)
        is_first = np.zeros(len(self._keys) + len(keys), dtype=bool)
        is_first[np.unique(np.append(self._keys, keys), return_index=True)[1]] = True
        is_new = is_first[len(self._keys) :]
        if not is_new.any():
            return False
        trips = trips.where(is_new)
        self._add_rows(self._crowding.newly_crowded(trips))
        if self._gain:
            self._rescale(trips)
        unit = np.minimum(self._own_unit[trips.commodity], 2**20 * trips.least(self._copy_unit))
        self._add_columns(trips, unit)
        self._trips = Trips.joined([self._trips, trips])
        self._trip_unit = np.append(self._trip_unit, unit)
        self._keys = np.append(self._keys, keys[is_new])
        return True

    def forget_hopeless_trips(self) -> None:
        """Those that lose much at the last prices, since each one slows every pivot."""
        keep = self._program.reduced_costs()[self._first_trip :] <= _HOPELESS_LOSS
        self._program.delete_columns(self._first_trip + np.flatnonzero(~keep))
        self._trips, self._keys = self._trips.where(keep), self._keys[keep]
        self._trip_unit = self._trip_unit[keep]

    def solve(self, most_pivots: float = np.inf) -> Answer | None:
        """None if the run was stopped, or failed."""
        found = self._program.run(simplex_iteration_limit=int(min(most_pivots, 2**31 - 1)))
        if found is None or found.stopped:
            return None
        rates = found.columns[self._first_trip :] * self._trip_unit * self._unit
        flow = TripFlow(self._trips, rates).where(rates > 0)
        return Answer(flow, *self._prices_and_worth(found.duals), found.pivots)

    def _prices_and_worth(self, duals: Floats) -> tuple[Floats, Floats]:
        duals = np.where(np.abs(duals) < 1e-11, 0, duals * self._currency)
        prices = np.zeros(len(self._capacity))
        copies = self._copy_of_row
        prices[copies] = np.maximum(-duals[len(self._limits) :], 0) / self._copy_unit[copies]
        return prices, self._gain + duals[: len(self._limits)] / self._own_unit

    def _costs(self, trips: Trips) -> Floats:
        tolls = np.zeros(len(trips)) if self._tolls is None else trips.sums(self._tolls)
        return tolls - self._gain

    def _add_columns(self, trips: Trips, unit: Floats) -> None:
        own_row, row = self._own_row[trips.commodity], self._row[trips.copies]
        has_own, has_row = own_row >= 0, row >= 0
        lengths = np.add.reduceat(has_row, trips.starts, dtype=np.int64)
        rows = row.compress(has_row)
        entries = unit.repeat(lengths) / self._copy_unit[trips.copies.compress(has_row)]
        if has_own.any():
            places = (lengths.cumsum() - lengths)[has_own]
            rows = np.insert(rows, places, own_row[has_own])
            entries = np.insert(entries, places, (unit / self._own_unit[trips.commodity])[has_own])
        self._program.add_columns(self._costs(trips), lengths + has_own, rows, entries)

    def _add_rows(self, copies: Ints) -> None:
        """With the entries of the trips that are already there."""
        first, trips = self.rows, self._trips
        self._row[copies] = first + np.arange(len(copies))
        self._copy_of_row = np.append(self._copy_of_row, copies)
        row = self._row[trips.copies] - first
        used = np.flatnonzero(row >= 0)
        used = used[np.argsort(row[used], kind="stable")]
        trip = np.searchsorted(trips.starts, used, side="right") - 1
        lower, upper = (
            np.full(len(copies), -np.inf),
            self._capacity[copies] / self._copy_unit[copies],
        )
        self._lower, self._upper = np.append(self._lower, lower), np.append(self._upper, upper)
        self._program.add_rows(
            lower,
            upper / self._unit,
            lengths=np.bincount(row[used], minlength=len(copies)),
            columns=self._first_trip + trip,
            entries=self._trip_unit[trip] / self._copy_unit[trips.copies[used]],
        )

    def _rescale(self, trips: Trips) -> None:
        widest = np.minimum(trips.least(self._capacity), self._limits[trips.commodity]).max()
        if widest > self._widest:
            self._widest, self._unit = widest, float(_unit_for(widest))
            self._program.bound_rows(self._lower / self._unit, self._upper / self._unit)


def _unit_for(amounts: Floats) -> Floats:
    """Powers of two, which divide without error."""
    return 2.0 ** np.frexp(amounts)[1] / _UNITS


def _keys(trips: Trips) -> np.ndarray:
    """A 64-bit hash of each trip."""
    owners = np.repeat(trips.commodity, trips.lengths)
    mixed = ((trips.copies << 16) + owners + 1).astype(np.uint64)
    for _ in range(2):
        mixed *= np.uint64(0x9E3779B97F4A7C15)
        mixed ^= mixed >> np.uint64(32)
    return np.add.reduceat(mixed, trips.starts)
