"""The linear program over the trips found so far, kept warm in HiGHS."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from mcf_core.network import Floats, Ints
from mcf_core.optimum.crowding import Crowding
from mcf_core.optimum.goals import Fraction, Goal
from mcf_core.optimum.highs import UNITS, Found, LinearProgram, unit_for
from mcf_core.optimum.trips import TripFlow, Trips

_STEEPEST_EDGE = 2
_HOPELESS_LOSS = 0.1
# Enough for HiGHS to notice, and too little to change more than ties.
_DISCOUNT = 1e-7
_SHARPER = 2**12


@dataclass(frozen=True)
class Answer:
    """The flow, the price of each arc copy, and what one more unit of each commodity is worth."""

    flow: TripFlow
    prices: Floats
    worth: Floats
    pivots: int = 0


class _OwnPrices(NamedTuple):
    """Per commodity, the column of its limit's price (sign 1) or its floor's (-1); -1 if none."""

    column: Ints
    sign: int


class Master:
    """HiGHS gets the dual: the cheapest prices at which no trip costs less than it is worth.

    Where trips are tangled, its dual simplex method then needs half the pivots that its primal one
    would on the flows. There is a row per trip, whose dual value is the trip's rate. The columns
    are the prices: of the commodities' limits and floors, and of each arc copy that could be in the
    way. New trips bring all the prices that they need, so the last flow stays feasible.

    Many sets of prices are equally cheap, and a poor one makes useless detours look good. A tiny
    discount settles such ties in favour of the `likely_prices`. The rates are taken without it.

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
        self._capacity, self._limits, self._likely_prices = capacity, limits, likely_prices
        self._trips, self._trip_unit = Trips.joined([]), np.zeros(0)
        self._keys, self._crowding = np.zeros(0, dtype=np.uint64), Crowding(capacity)
        self._column, self._priced = np.full(len(capacity), -1), np.zeros(0, dtype=np.int64)
        self._own_prices: list[_OwnPrices] = []
        self._costs, self._widest, self._unit = np.zeros(0), -1.0, 1.0
        self._found: Found | None = None
        self._is_sharp = False
        if isinstance(goal, Fraction):
            self._begin_fraction(goal)
        else:
            self._gain, self._currency, self._first_trip = 1, 1.0, 0
            self._own_unit, self._copy_unit = np.ones(len(limits)), np.ones(len(capacity))
            self._add_own_prices(np.isfinite(limits).nonzero()[0], limits, sign=1)
            self._add_own_prices(goal.floors.nonzero()[0], goal.floors, sign=-1)
        self._first_copy = self.size

    def _begin_fraction(self, goal: Fraction) -> None:
        """value − λ × wish ≥ 0. In this currency a unit is worth 1 on average, as in the total."""
        self._gain, self._currency, self._first_trip = 0, goal.needs.sum() / UNITS, 1
        self._own_unit, counting = unit_for(goal.needs), goal.wishes.nonzero()[0]
        units = self._own_unit[counting]
        self._copy_unit = np.clip(unit_for(self._capacity), units.min(), units.max())
        self._add_own_prices(counting, np.zeros(len(goal.wishes)), sign=-1)
        # The price of λ's upper bound.
        self._costs = np.append(self._costs, UNITS)
        self._program.add_columns(self._costs[-1:])
        entries = np.append(goal.needs[counting] / units / UNITS, 1)
        row = np.array([self.size]), np.arange(self.size), entries
        self._program.add_rows(np.ones(1), np.full(1, np.inf), *row)

    def _add_own_prices(self, commodities: Ints, amounts: Floats, sign: int) -> None:
        if len(commodities):
            column, costs = np.full(len(amounts), -1), sign * amounts[commodities]
            column[commodities] = self.size + np.arange(len(commodities))
            self._own_prices.append(_OwnPrices(column, sign))
            self._costs = np.append(self._costs, costs)
            self._program.add_columns(costs)

    @property
    def size(self) -> int:
        """How many prices there are."""
        return len(self._costs)

    def add(self, trips: Trips) -> bool:
        """Add the trips that are new, and say whether there were any."""
        keys, known = np.concatenate([self._keys, trips.hashes()]), len(self._keys)
        is_first = _are_first(keys)
        if not np.count_nonzero(is_first[known:]):
            return False
        trips, self._keys = trips.where(is_first[known:]), keys[is_first]
        widths = trips.least(self._capacity)
        if self._gain:
            self._rescale(np.minimum(widths, self._limits[trips.commodity]).max())
            unit = np.ones(len(trips))
        else:
            unit = np.minimum(self._own_unit[trips.commodity], 2**20 * trips.least(self._copy_unit))
        self._add_prices(self._crowding.newly_crowded(trips, widths))
        self._add_rows(trips, unit)
        self._trips = Trips.joined([self._trips, trips])
        self._trip_unit = np.concatenate([self._trip_unit, unit])
        return True

    def pack(self, repeats: Ints) -> int:
        """Start from `Trips.packed`, which saves a pivot for each trip that it fills a copy with.

        Returns how many those are. Limits and floors would make that flow infeasible.
        """
        if self._own_prices:
            return 0
        room = np.full(len(self._capacity), np.inf)
        room[self._priced] = self._discounted_costs()
        filled, is_basic = self._trips.packed(repeats, room), np.zeros(self.size, dtype=bool)
        is_basic[self._column[filled[filled >= 0]]] = True
        self._program.set_basis(is_basic, filled < 0)
        return int(np.count_nonzero(is_basic))

    def forget_hopeless_trips(self) -> None:
        """Those that lose much in the run just made, since each one slows every pivot."""
        assert self._found is not None
        keep = self._found.rows[self._first_trip :] <= self._gain + _HOPELESS_LOSS
        self._program.delete_rows(self._first_trip + (~keep).nonzero()[0])
        self._trips, self._keys = self._trips.where(keep), self._keys[keep]
        self._trip_unit = self._trip_unit[keep]

    def sharpen(self) -> bool:
        """For when no trip is missing, and yet the flow falls short. False the second time.

        The discount has then changed more than ties, or a narrow arc or a small floor has drowned
        in the tolerance. So the discount goes, and the total's unit gets as fine as floats allow.
        """
        if self._is_sharp or not self._gain:
            return False
        self._is_sharp, self._likely_prices, self._widest = True, None, np.inf
        self._unit /= _SHARPER
        self._program.change_costs(self._discounted_costs())
        return True

    def solve(self, most_pivots: float = np.inf) -> Answer | None:
        """None if the run was stopped, or failed."""
        found = self._program.run(simplex_iteration_limit=int(min(most_pivots, 2**31 - 1)))
        if found is None or found.stopped:
            return None
        self._found, is_plain = found, self._likely_prices is None
        duals = found.duals if is_plain else self._program.duals_at(self._costs / self._unit)
        rates = duals[self._first_trip :] * self._trip_unit * self._unit
        flow = TripFlow(self._trips, rates).where(rates > 0)
        return Answer(flow, *self._prices_and_worth(found.columns), found.pivots)

    def _prices_and_worth(self, columns: Floats) -> tuple[Floats, Floats]:
        prices, worth = np.zeros(len(self._capacity)), np.zeros(len(self._limits)) + self._gain
        units = self._copy_unit[self._priced]
        prices[self._priced] = self._per_unit(columns[self._first_copy :], units)
        for column, sign in self._own_prices:
            worth -= sign * self._per_unit(columns[column] * (column >= 0), self._own_unit)
        return prices, worth

    def _per_unit(self, columns: Floats, units: Floats) -> Floats:
        """The two scales can be far apart, and noise is only what is tiny in both."""
        prices = columns * self._currency / units
        return np.where(np.maximum(prices, columns) < 1e-11, 0, prices)

    def _add_rows(self, trips: Trips, unit: Floats) -> None:
        column = self._column[trips.copies]
        is_priced = column >= 0
        lengths = np.add.reduceat(is_priced, trips.starts, dtype=np.int64)
        columns = column.compress(is_priced)
        entries = unit.repeat(lengths) / self._copy_unit[trips.copies.compress(is_priced)]
        for own_column, sign in self._own_prices:
            has_own = own_column[trips.commodity] >= 0
            places, owners = (lengths.cumsum() - lengths)[has_own], trips.commodity[has_own]
            columns = np.insert(columns, places, own_column[owners])
            entries = np.insert(entries, places, sign * unit[has_own] / self._own_unit[owners])
            lengths += has_own
        least = np.zeros(len(trips)) + self._gain
        self._program.add_rows(least, least + np.inf, lengths, columns, entries)

    def _add_prices(self, copies: Ints) -> None:
        """With the entries of the trips that are already there."""
        first, trips = self.size, self._trips
        self._column[copies] = np.arange(first, first + len(copies))
        self._priced = np.concatenate([self._priced, copies])
        costs = self._capacity[copies] / self._copy_unit[copies]
        self._costs = np.concatenate([self._costs, costs])
        used = (self._column >= first)[trips.copies].nonzero()[0]
        used = used[self._column[trips.copies[used]].argsort()]
        trip, crossed = trips.starts.searchsorted(used, "right") - 1, trips.copies[used]
        lengths = np.bincount(self._column[crossed] - first, minlength=len(copies))
        entries = self._first_trip + trip, self._trip_unit[trip] / self._copy_unit[crossed]
        self._program.add_columns(self._discounted_costs()[first:], lengths, *entries)

    def _rescale(self, widest: Floats) -> None:
        if widest > self._widest:
            self._widest, self._unit = float(widest), float(unit_for(widest))
            self._program.change_costs(self._discounted_costs())

    def _discounted_costs(self) -> Floats:
        costs = self._costs / self._unit
        if self._likely_prices is not None:
            costs[self._first_copy :] *= 1 - _DISCOUNT * self._likely_prices[self._priced]
        return costs


def _are_first(keys: np.ndarray) -> np.ndarray:
    """Whether each key comes for the first time. `np.unique` would need a slow, stable sort."""
    order, is_first = keys.argsort(), np.zeros(len(keys), dtype=bool)
    ordered = keys[order]
    differs = np.ones(len(keys), dtype=bool)
    differs[1:] = ordered[1:] != ordered[:-1]
    is_first[np.minimum.reduceat(order, differs.nonzero()[0])] = True
    return is_first
