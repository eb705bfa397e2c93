"""The linear program over the trips found so far, kept warm in HiGHS."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from mcf_core.network import Floats, Ints
from mcf_core.optimum.crowding import Crowding
from mcf_core.optimum.goals import Fraction, Goal
from mcf_core.optimum.highs import UNITS, LinearProgram, unit_for
from mcf_core.optimum.trips import TripFlow, Trips

_STEEPEST_EDGE = 2
_HOPELESS_LOSS = 0.1
_DISCOUNT = 1e-7


@dataclass(frozen=True)
class Answer:
    """The flow, the price of each arc copy, and what one more unit of each commodity is worth."""

    flow: TripFlow
    prices: Floats
    worth: Floats
    pivots: int = 0


class Master:
    """HiGHS gets the dual: the cheapest prices at which no trip costs less than it is worth.

    Its dual simplex method, with steepest edges, then needs half the pivots that its primal one
    would on the flows. There is a row per trip, whose dual value is the trip's rate. The columns
    are the prices: of the commodities' limits, of their floors, and of each arc copy that could be
    in the way. New trips bring all the prices that they need, so the last flow stays feasible.

    For the total, all is measured in one unit, which follows the widest trip. The fraction is the
    first row; the smallest commodity can decide it, so there each has a unit of its own.
    """

    def __init__(
        self,
        goal: Goal,
        capacity: Floats,
        limits: Floats,
        must_stop: Callable[[], bool],
        likely_prices: Floats | None = None,
    ) -> None:
        self._program = LinearProgram(
            must_stop,
            presolve="off",
            simplex_scale_strategy=0,
            simplex_dual_edge_weight_strategy=_STEEPEST_EDGE,
            dual_simplex_cost_perturbation_multiplier=0.0,
            primal_feasibility_tolerance=1e-9,
            dual_feasibility_tolerance=1e-9,
            small_matrix_value=1e-12,
        )
        self._capacity, self._limits = capacity, limits
        self._trips, self._keys = Trips.joined([]), np.zeros(0, dtype=np.uint64)
        self._column, self._crowding = np.full(len(capacity), -1), Crowding(capacity)
        self._trip_unit, self._priced = np.zeros(0), np.zeros(0, dtype=np.int64)
        self._widest, self._unit, self._likely = -1.0, 1.0, likely_prices
        if isinstance(goal, Fraction):
            self._begin_fraction(goal)
        else:
            self._gain, self._currency, self._first_trip = 1, 1.0, 0
            self._own_unit, self._copy_unit = np.ones(len(limits)), np.ones(len(capacity))
            self._limited, self._floored = np.isfinite(limits), goal.floors > 0
            self._costs = np.append(limits[self._limited], -goal.floors[self._floored])
            self._program.add_columns(self._costs)
        self._first_copy = len(self._costs)

    def _begin_fraction(self, goal: Fraction) -> None:
        """value − λ × wish ≥ 0. In this currency a unit is worth 1 on average, as in the total."""
        self._gain, self._currency, self._first_trip = 0, goal.needs.sum() / UNITS, 1
        self._limited, self._floored = np.zeros(len(goal.wishes), dtype=bool), goal.wishes > 0
        self._own_unit = unit_for(goal.needs)
        units = self._own_unit[self._floored]
        self._copy_unit = np.clip(unit_for(self._capacity), units.min(), units.max())
        # The last of these columns is the price of λ's upper bound.
        self._costs = np.append(np.zeros(len(units)), UNITS)
        self._program.add_columns(self._costs)
        entries = np.append(goal.needs[self._floored] / units / UNITS, 1)
        self._program.add_rows(np.ones(1), np.inf, len(entries), np.arange(len(entries)), entries)

    @property
    def size(self) -> int:
        """How many prices there are."""
        return len(self._costs)

    def add(self, trips: Trips) -> bool:
        """Add the trips that are new, and say whether there were any."""
        keys = _keys(trips)
        is_first = np.zeros(len(self._keys) + len(keys), dtype=bool)
        is_first[np.unique(np.append(self._keys, keys), return_index=True)[1]] = True
        is_new = is_first[len(self._keys) :]
        if not is_new.any():
            return False
        trips = trips.where(is_new)
        if self._gain:
            self._rescale(trips)
        self._add_prices(self._crowding.newly_crowded(trips))
        unit = np.minimum(self._own_unit[trips.commodity], 2**20 * trips.least(self._copy_unit))
        self._add_rows(trips, unit)
        self._trips = Trips.joined([self._trips, trips])
        self._trip_unit = np.append(self._trip_unit, unit)
        self._keys = np.append(self._keys, keys[is_new])
        return True

    def forget_hopeless_trips(self) -> None:
        """Those that lose much at the last prices, since each one slows every pivot."""
        keep = self._program.row_values()[self._first_trip :] <= self._gain + _HOPELESS_LOSS
        self._program.delete_rows(self._first_trip + np.flatnonzero(~keep))
        self._trips, self._keys = self._trips.where(keep), self._keys[keep]
        self._trip_unit = self._trip_unit[keep]

    def forget_likely_prices(self) -> bool:
        """Say whether there were any."""
        had_any, self._likely = self._likely is not None, None
        if had_any:
            self._program.change_costs(self._given_costs())
        return had_any

    def solve(self, most_pivots: float = np.inf) -> Answer | None:
        """None if the run was stopped, or failed."""
        found = self._program.run(simplex_iteration_limit=int(min(most_pivots, 2**31 - 1)))
        if found is None or found.stopped:
            return None
        duals = found.duals
        if self._likely is not None:
            duals = self._program.duals_at(self._costs / self._unit)
        rates = duals[self._first_trip :] * self._trip_unit * self._unit
        flow = TripFlow(self._trips, rates).where(rates > 0)
        return Answer(flow, *self._prices_and_worth(found.columns), found.pivots)

    def _prices_and_worth(self, columns: Floats) -> tuple[Floats, Floats]:
        columns = np.where(columns < 1e-11, 0, columns * self._currency)
        prices, own = np.zeros(len(self._capacity)), np.zeros(len(self._limits))
        prices[self._priced] = columns[self._first_copy :] / self._copy_unit[self._priced]
        for is_bound, column, sign in self._bounds():
            own[is_bound] -= sign * columns[column[is_bound]]
        return prices, self._gain + own / self._own_unit

    def _bounds(self) -> list[tuple[np.ndarray, Ints, int]]:
        limits = self._limited.cumsum() - 1
        floors = self._floored.cumsum() + limits[-1]
        both = (self._limited, limits, 1), (self._floored, floors, -1)
        return [each for each in both if each[0].any()]

    def _add_rows(self, trips: Trips, unit: Floats) -> None:
        column = self._column[trips.copies]
        is_priced = column >= 0
        lengths = np.add.reduceat(is_priced, trips.starts, dtype=np.int64)
        columns = column.compress(is_priced)
        entries = unit.repeat(lengths) / self._copy_unit[trips.copies.compress(is_priced)]
        for is_bound, own_column, sign in self._bounds():
            has_own = is_bound[trips.commodity]
            places, owners = (lengths.cumsum() - lengths)[has_own], trips.commodity[has_own]
            columns = np.insert(columns, places, own_column[owners])
            entries = np.insert(entries, places, sign * unit[has_own] / self._own_unit[owners])
            lengths += has_own
        self._program.add_rows(np.full(len(trips), self._gain), np.inf, lengths, columns, entries)

    def _add_prices(self, copies: Ints) -> None:
        """With the entries of the trips that are already there."""
        first, trips = self.size, self._trips
        self._column[copies] = first + np.arange(len(copies))
        self._priced = np.append(self._priced, copies)
        column = self._column[trips.copies] - first
        used = np.flatnonzero(column >= 0)
        used = used[np.argsort(column[used], kind="stable")]
        trip = np.searchsorted(trips.starts, used, side="right") - 1
        costs = self._capacity[copies] / self._copy_unit[copies]
        self._costs = np.append(self._costs, costs)
        self._program.add_columns(
            self._given_costs()[first:],
            lengths=np.bincount(column[used], minlength=len(copies)),
            rows=self._first_trip + trip,
            entries=self._trip_unit[trip] / self._copy_unit[trips.copies[used]],
        )

    def _rescale(self, trips: Trips) -> None:
        widest = np.minimum(trips.least(self._capacity), self._limits[trips.commodity]).max()
        if widest > self._widest:
            self._widest, self._unit = widest, float(unit_for(widest))
            self._program.change_costs(self._given_costs())

    def _given_costs(self) -> Floats:
        costs = self._costs / self._unit
        if self._likely is not None:
            costs[self._first_copy :] *= 1 - _DISCOUNT * self._likely[self._priced]
        return costs


def _keys(trips: Trips) -> np.ndarray:
    """A 64-bit hash of each trip."""
    owners = np.repeat(trips.commodity, trips.lengths)
    mixed = ((trips.copies << 16) + owners + 1).astype(np.uint64)
    for _ in range(2):
        mixed *= np.uint64(0x9E3779B97F4A7C15)
        mixed ^= mixed >> np.uint64(32)
    return np.add.reduceat(mixed, trips.starts)
