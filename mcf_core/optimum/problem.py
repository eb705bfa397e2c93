"""The layer graph that an optimum is sought in, and flows in it as trips.

An arc copy is numbered step × arcs + arc. A static problem is the horizon 0 on a network without
transit times.
"""

from __future__ import annotations

from collections.abc import Sequence
from copy import copy
from dataclasses import dataclass, replace
from functools import cached_property, partial
from itertools import pairwise

import numpy as np

from mcf_core.flows.decompose import joined_departures
from mcf_core.network import Bools, Floats, Indexed, Ints
from mcf_core.options import Options
from mcf_core.results import Certificate, PathFlow, Routing, Runs
from mcf_core.sharing.reach import open_arcs, times_over


class Problem:
    """`net` is the part of the network that some trip can use, and `arcs` are its arcs' numbers in
    the `whole`. `capacity` is per arc copy, and `limits` per commodity: a demand that is a cap.
    """

    def __init__(self, net: Indexed, options: Options) -> None:
        transit = np.zeros_like(net.transit) if options.static else net.transit
        self.whole = net = replace(net, transit=transit, storage=net.storage | options.storage)
        self.horizon = options.horizon or 0
        self.steps, self.commodities = self.horizon + 1, len(net.source)
        self.limits = np.where(options.limit_to_demand, net.demand, np.inf)
        usable = np.array([open_arcs(net, each) for each in range(self.commodities)])
        usable &= (net.tail != net.head) | (transit > 0)
        earliest = times_over(net, usable, to_sink=False)
        self.quickest = earliest[np.arange(self.commodities), net.sink]
        arrival = earliest.take(net.tail, axis=1) + transit
        usable &= (arrival <= self.horizon) & (self.quickest <= self.horizon)[:, None]
        latest = self.horizon - times_over(net, usable, to_sink=True)
        usable &= arrival <= latest.take(net.head, axis=1)
        self.arcs = np.flatnonzero(usable.any(axis=0))
        self.net, nodes = _part(net, self.arcs)
        self.capacity = np.tile(self.net.capacity, self.steps)
        # [commodity, node]: the first and the last step at which a trip can be there.
        self.earliest, self.latest = earliest[:, nodes], latest[:, nodes]
        # [commodity, arc]
        self.usable: Bools = usable[:, self.arcs]

    def in_whole(self, proof: Certificate) -> Certificate:
        """With a price for every arc of the whole network."""
        prices = np.zeros((self.steps, len(self.whole.tail)))
        prices[:, self.arcs] = proof.prices
        return replace(proof, prices=prices)

    @property
    def is_static(self) -> bool:
        return self.horizon == 0 and not self.whole.transit.any()

    def without_time(self) -> Problem:
        """The static problem on the arcs that are usable over time."""
        static, net = copy(self), self.net
        static.net = replace(net, transit=0 * net.transit, storage=np.zeros_like(net.storage))
        static.horizon, static.steps, static.capacity = 0, 1, net.capacity
        static.earliest = static.latest = np.zeros_like(self.earliest)
        return static

    def shifted(self, trips: Trips, steps: int) -> tuple[Ints, Trips]:
        """Each trip up to so many `steps` earlier and later, and which trip each one comes from."""
        arcs = len(self.net.tail)
        last_step, last_arc = np.divmod(trips.copies[trips.starts + trips.lengths - 1], arcs)
        earlier = np.minimum(trips.copies[trips.starts] // arcs, steps)
        later = np.minimum(self.horizon - last_step - self.net.transit[last_arc], steps)
        origin, shift = each_step(np.arange(len(trips)), -earlier, later)
        starts, lengths = trips.starts[origin], trips.lengths[origin]
        moves, places = each_step(shift * arcs, starts, starts + lengths - 1)
        return origin, Trips(trips.commodity[origin], lengths, trips.copies[places] + moves)

    def entry_steps(self, commodity: Ints, arc: Ints) -> tuple[Ints, Ints]:
        """The first and the last step at which each commodity can enter its usable arc."""
        first = self.earliest[commodity, self.net.tail[arc]]
        last = self.latest[commodity, self.net.head[arc]] - self.net.transit[arc]
        return first.astype(np.int64), last.astype(np.int64)


def _part(net: Indexed, arcs: Ints) -> tuple[Indexed, Ints]:
    """These arcs with their ends and all terminals, and which nodes those are."""
    is_kept = np.zeros(len(net.through), dtype=bool)
    is_kept[np.concatenate([net.tail[arcs], net.head[arcs], net.source, net.sink])] = True
    number = np.cumsum(is_kept) - 1
    part = replace(
        net,
        tail=number[net.tail[arcs]],
        head=number[net.head[arcs]],
        capacity=net.capacity[arcs],
        transit=net.transit[arcs],
        through=net.through[is_kept],
        storage=net.storage[is_kept],
        source=number[net.source],
        sink=number[net.sink],
    )
    return part, np.flatnonzero(is_kept)


@dataclass(frozen=True, eq=False)
class Trips:
    """Ways from a source to a sink. `copies` holds the arc copies of all, one after the other."""

    commodity: Ints
    lengths: Ints
    copies: Ints

    @staticmethod
    def joined(parts: Sequence[Trips]) -> Trips:
        none = np.zeros(0, dtype=np.int64)
        return Trips(
            np.concatenate([none, *(part.commodity for part in parts)]),
            np.concatenate([none, *(part.lengths for part in parts)]),
            np.concatenate([none, *(part.copies for part in parts)]),
        )

    def __len__(self) -> int:
        return len(self.commodity)

    @cached_property
    def starts(self) -> Ints:
        return np.cumsum(self.lengths) - self.lengths

    def where(self, keep: Bools) -> Trips:
        copies = self.copies[np.repeat(keep, self.lengths)]
        return Trips(self.commodity[keep], self.lengths[keep], copies)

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

    def values(self, commodities: int) -> Floats:
        """What each of so many commodities delivers."""
        return np.bincount(self.trips.commodity, self.rates, commodities).astype(float)

    def loads(self, copies: int) -> Floats:
        """The flow on each of so many arc copies."""
        amounts = np.repeat(self.rates, self.trips.lengths)
        return np.bincount(self.trips.copies, amounts, copies).astype(float)

    def within(self, capacity: Floats, limits: Floats, needs: Floats) -> TripFlow:
        """Take back what a solver's tolerance let through, and drop what is only its noise."""
        trips, values = self.trips, self.values(len(limits))
        own = capacity[trips.copies]
        loads = np.maximum(self.loads(len(capacity))[trips.copies], own)
        fits = np.divide(own, loads, out=np.ones(len(own)), where=loads > 0)
        allowed = np.divide(limits, values, out=np.ones(len(values)), where=values > limits)
        kept = np.minimum(np.minimum.reduceat(fits, trips.starts), allowed[trips.commodity])
        rates = self.rates * kept
        size = np.minimum(limits, np.where(needs > 0, needs, np.inf))[trips.commodity]
        return TripFlow(trips, rates).where(rates > 1e-12 * np.minimum(trips.least(capacity), size))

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


def each_step(items: Ints, first: Ints | Floats, last: Ints | Floats) -> tuple[Ints, Ints]:
    """Each item once for each of its steps first … last, and those steps."""
    counts = (last - first + 1).astype(np.int64)
    offsets = first.astype(np.int64) - (np.cumsum(counts) - counts)
    return np.repeat(items, counts), np.repeat(offsets, counts) + np.arange(counts.sum())


def marked(runs: Runs, steps: int, arcs: int) -> Floats:
    """[step, arc]: 1 on the arc copies of these runs, and 0 elsewhere."""
    marks = np.zeros((steps, arcs))
    arc, step = each_step(runs.arc, runs.first, runs.last)
    marks[step, arc] = 1
    return marks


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
