"""Flows in the layer graph, held as trips."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, partial
from itertools import chain, pairwise

import numpy as np
from numpy.typing import NDArray

from mcf_core.flows.decompose import joined_departures
from mcf_core.network import Bools, Floats, Ints
from mcf_core.optimum.problem import Problem, each_step
from mcf_core.results import PathFlow, Routing, Runs

# What adding floats may overshoot by, and the part of a trip's room that is no flow at all.
_ROUNDING, _NOISE = 1 + 1e-14, 1e-12


@dataclass(frozen=True, eq=False)
class Trips:
    """Ways from a source to a sink. `copies` holds the arc copies of all, one after the other."""

    commodity: Ints
    lengths: Ints
    copies: Ints

    @staticmethod
    def joined(parts: Sequence[Trips]) -> Trips:
        parts = [part for part in parts if len(part)] or [Trips(*np.zeros((3, 0), dtype=np.int64))]
        if len(parts) == 1:
            return parts[0]
        return Trips(
            np.concatenate([part.commodity for part in parts]),
            np.concatenate([part.lengths for part in parts]),
            np.concatenate([part.copies for part in parts]),
        )

    @staticmethod
    def of(commodities: Sequence[int], ways: Sequence[Sequence[int]]) -> Trips:
        columns = commodities, map(len, ways), chain.from_iterable(ways)
        return Trips(*(np.fromiter(column, np.int64) for column in columns))

    def __len__(self) -> int:
        return len(self.commodity)

    @cached_property
    def starts(self) -> Ints:
        return self.lengths.cumsum() - self.lengths

    def where(self, keep: Bools) -> Trips:
        if np.count_nonzero(keep) == len(keep):
            return self
        copies = self.copies.compress(keep.repeat(self.lengths))
        return Trips(self.commodity[keep], self.lengths[keep], copies)

    def shifted(self, problem: Problem, steps: int) -> tuple[Ints, Trips]:
        """Each trip up to so many `steps` earlier and later, and which trip each one comes from."""
        arcs = len(problem.net.tail)
        last_step, last_arc = np.divmod(self.copies[self.starts + self.lengths - 1], arcs)
        earlier = np.minimum(self.copies[self.starts] // arcs, steps)
        later = np.minimum(problem.horizon - last_step - problem.net.transit[last_arc], steps)
        origin, shift = each_step(np.arange(len(self)), -earlier, later)
        starts, lengths = self.starts[origin], self.lengths[origin]
        moves, places = each_step(shift * arcs, starts, starts + lengths - 1)
        return origin, Trips(self.commodity[origin], lengths, self.copies[places] + moves)

    def hashes(self) -> NDArray[np.uint64]:
        """64 bits for each trip."""
        owners = (self.commodity + 1).repeat(self.lengths)
        mixed = ((self.copies << 16) + owners).view(np.uint64)
        for _ in range(2):
            mixed *= np.uint64(0x9E3779B97F4A7C15)
            mixed ^= mixed >> np.uint64(32)
        return np.add.reduceat(mixed, self.starts)

    def packed(self, repeats: Ints, room: Floats) -> Ints:
        """Send all that fits along the first trips in turn. Per trip, the copy it fills, or -1.

        They come in groups of so many `repeats` of one route, which share no copy. `room` is per
        copy, and is used up.
        """
        filled, first = np.full(len(self), -1), 0
        for count in repeats.tolist():
            start, length = self.starts.item(first), self.lengths.item(first)
            copies = self.copies[start : start + count * length].reshape(count, length)
            left, each = room[copies], np.arange(count)
            narrowest = left.argmin(axis=1)
            rates = left[each, narrowest]
            room[copies] = left - rates[:, None]
            filled[first : first + count] = np.where(rates > 0, copies[each, narrowest], -1)
            first += count
        return filled

    def least(self, per_copy: Floats) -> Floats:
        """Per trip, the least of `per_copy` along it."""
        return np.minimum.reduceat(per_copy[self.copies], self.starts)

    def sums(self, per_copy: Floats | Ints) -> Floats:
        """Per trip, the sum of `per_copy` along it."""
        return np.add.reduceat(per_copy[self.copies], self.starts, dtype=float)


@dataclass(frozen=True, eq=False)
class TripFlow:
    """Trips, and what is sent along each."""

    trips: Trips
    rates: Floats

    @staticmethod
    def joined(parts: Sequence[TripFlow]) -> TripFlow:
        rates = np.concatenate([np.zeros(0), *(part.rates for part in parts)])
        return TripFlow(Trips.joined([part.trips for part in parts]), rates)

    def where(self, keep: Bools) -> TripFlow:
        return TripFlow(self.trips.where(keep), self.rates[keep])

    def greatest_first(self) -> TripFlow:
        order = (-self.rates).argsort(kind="stable")
        starts, lengths = self.trips.starts[order], self.trips.lengths[order]
        places = each_step(order, starts, starts + lengths - 1)[1]
        trips = Trips(self.trips.commodity[order], lengths, self.trips.copies[places])
        return TripFlow(trips, self.rates[order])

    def values(self, commodities: int) -> Floats:
        """What each of so many commodities delivers."""
        return np.bincount(self.trips.commodity, self.rates, commodities).astype(float)

    def loads(self, copies: int) -> Floats:
        """The flow on each of so many arc copies."""
        amounts = self.rates.repeat(self.trips.lengths)
        return np.bincount(self.trips.copies, amounts, copies).astype(float, copy=False)

    def within(self, capacity: Floats, limits: Floats, needs: Floats, loads: Floats) -> TripFlow:
        """Take back what a solver's tolerance let through, and drop what is only its noise.

        `loads` are this flow's own, which every caller needs too.
        """
        trips, rates, values = self.trips, self.rates, self.values(len(limits))
        over = (loads > capacity * _ROUNDING).nonzero()[0]
        if len(over) or np.count_nonzero(values > limits):
            fits = np.ones(len(capacity))
            fits[over] = capacity[over] / loads[over]
            allowed = np.divide(limits, values, out=np.ones(len(values)), where=values > limits)
            rates = rates * np.minimum(trips.least(fits), allowed[trips.commodity])
        if not np.count_nonzero(rates <= _NOISE * capacity.max(initial=0)):
            return TripFlow(trips, rates)
        size = np.minimum(limits, np.where(needs > 0, needs, np.inf))[trips.commodity]
        return TripFlow(trips, rates).where(
            rates > _NOISE * np.minimum(size, trips.least(capacity))
        )

    def routings(self, problem: Problem) -> list[Routing]:
        """The flow as the rest of the package holds it, per commodity."""
        trips, size = self.trips, max(len(problem.capacity), 1)
        owned = np.repeat(trips.commodity * size, trips.lengths) + trips.copies
        owned, place = np.unique(owned, return_inverse=True)
        owner, copies = np.divmod(owned, size)
        step, arc = np.divmod(copies, max(len(problem.arcs), 1))
        amounts = np.bincount(place, np.repeat(self.rates, trips.lengths)).astype(float)
        flows, no_cut = Runs(owner, problem.arcs[arc], step, step, amounts), Runs.joined([])
        starts = np.searchsorted(owner, np.arange(problem.commodities + 1)).tolist()
        return [
            Routing(
                value,
                flows.where(slice(*starts[commodity : commodity + 2])),
                no_cut,
                partial(_paths, commodity, self, problem.arcs, problem.net.transit),
            )
            for commodity, value in enumerate(self.values(problem.commodities).tolist())
        ]


def _paths(commodity: int, flow: TripFlow, in_whole: Ints, transit: Ints) -> list[PathFlow]:
    flow = flow.where(flow.trips.commodity == commodity)
    trips = flow.trips
    step, arc = np.divmod(trips.copies, max(len(transit), 1))
    entry = step - np.repeat(step[trips.starts], trips.lengths)
    arcs, entries, exits = in_whole[arc].tolist(), entry.tolist(), (entry + transit[arc]).tolist()
    spans = pairwise([*trips.starts.tolist(), len(arcs)])
    departures = [
        PathFlow(commodity, tuple(arcs[i:j]), tuple(entries[i:j]), exits[j - 1], rate, start, start)
        for (i, j), rate, start in zip(
            spans, flow.rates.tolist(), step[trips.starts].tolist(), strict=True
        )
    ]
    return joined_departures(departures)
