"""The layer graph that an optimum is sought in, and flows in it as trips.

An arc copy is numbered step × arcs + arc. A static problem is the horizon 0 on a network without
transit times.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property, partial
from itertools import pairwise

import numpy as np

from mcf_core.flows.decompose import joined_departures
from mcf_core.network import Bools, Floats, Indexed, Ints
from mcf_core.options import Options
from mcf_core.results import PathFlow, Routing, Runs
from mcf_core.sharing.reach import open_arcs, shortest_times


class Problem:
    """`capacity` is per arc copy, and `limits` per commodity: its demand where that is a cap."""

    def __init__(self, net: Indexed, options: Options) -> None:
        transit = np.zeros_like(net.transit) if options.static else net.transit
        self.net = net = replace(net, transit=transit, storage=net.storage | options.storage)
        self.horizon = options.horizon or 0
        self.steps, self.commodities = self.horizon + 1, len(net.source)
        self.capacity = np.tile(net.capacity, self.steps)
        self.limits = np.where(options.limit_to_demand, net.demand, np.inf)
        # [commodity, node]: the first and the last step at which a trip can be there.
        self.earliest = np.array(list(shortest_times(net, to_sink=False)))
        self.latest = self.horizon - np.array(list(shortest_times(net, to_sink=True)))
        is_open = np.array([open_arcs(net, each) for each in range(self.commodities)])
        leads_on = (net.tail != net.head) | (transit > 0)
        in_time = self.earliest[:, net.tail] + transit <= self.latest[:, net.head]
        # [commodity, arc]
        self.usable: Bools = is_open & leads_on & in_time

    def entry_steps(self, commodity: Ints, arc: Ints) -> tuple[Ints, Ints]:
        """The first and the last step at which each commodity can enter its usable arc."""
        first = self.earliest[commodity, self.net.tail[arc]]
        last = self.latest[commodity, self.net.head[arc]] - self.net.transit[arc]
        return first.astype(np.int64), last.astype(np.int64)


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

    def routings(self, problem: Problem) -> list[Routing]:
        """The flow as the rest of the package holds it, per commodity."""
        transit, routings = problem.net.transit, []
        for commodity in range(problem.commodities):
            own = self.where(self.trips.commodity == commodity)
            copies, place = np.unique(own.trips.copies, return_inverse=True)
            amounts = np.bincount(place, np.repeat(own.rates, own.trips.lengths))
            step, arc = np.divmod(copies, len(transit))
            flows = Runs.of(commodity, arc, step, step, amounts)
            paths = partial(_paths, commodity, own, transit)
            routings.append(Routing(float(own.rates.sum()), flows, Runs.joined([]), paths))
        return routings


def _paths(commodity: int, flow: TripFlow, transit: Ints) -> list[PathFlow]:
    trips = flow.trips
    step, arc = np.divmod(trips.copies, len(transit))
    entry = step - np.repeat(step[trips.starts], trips.lengths)
    arcs, entries, exits = arc.tolist(), entry.tolist(), (entry + transit[arc]).tolist()
    spans = pairwise([*trips.starts.tolist(), len(arcs)])
    departures = [
        PathFlow(commodity, tuple(arcs[i:j]), tuple(entries[i:j]), exits[j - 1], rate, start, start)
        for (i, j), rate, start in zip(
            spans, flow.rates.tolist(), step[trips.starts].tolist(), strict=True
        )
    ]
    return joined_departures(departures)
