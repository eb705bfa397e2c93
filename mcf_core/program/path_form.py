"""The optimum with a variable per trip, for problems small enough to read on a page."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from mcf_core.network import Indexed, Network, indexed
from mcf_core.options import Options
from mcf_core.program.arc_form import timed
from mcf_core.sharing.reach import open_arcs, shortest_times
from mcf_core.solution import Solution

MOST_TRIPS = 40
MOST_ARCS = 200
# A search for simple paths can meet exponentially many dead ends.
_MOST_MOVES = 20_000


@dataclass(frozen=True, order=True)
class Trip:
    """A commodity's way to its sink, as the (step, arc) pairs that it enters."""

    commodity: int
    copies: tuple[tuple[int, int], ...]


@dataclass(frozen=True)
class Constraint:
    """The trips at these positions carry at most `limit` together; `price` is its dual value.

    It belongs to `arc` at `step`, or else to the demand of `commodity`.
    """

    trips: tuple[int, ...]
    limit: float
    price: float
    arc: int | None = None
    step: int = 0
    commodity: int | None = None


@dataclass(frozen=True)
class PathForm:
    """The program with a solution of it and of its dual. `implied` constraints are left out."""

    trips: list[Trip]
    flows: list[float]
    constraints: list[Constraint]
    implied: int

    def constraints_of(self, trip: int) -> list[int]:
        return [place for place, each in enumerate(self.constraints) if trip in each.trips]


def few_trips(network: Network, options: Options) -> list[Trip] | None:
    """Every trip that could be needed, for settled `options`; None if they are too many."""
    if len(network.arcs) > MOST_ARCS or len(network.commodities) > MOST_TRIPS:
        return None
    trips = []
    for moves, trip in enumerate(_search(timed(network, options), options)):
        if trip:
            trips.append(trip)
        if len(trips) > MOST_TRIPS or moves > _MOST_MOVES:
            return None
    return trips


def _search(net: Indexed, options: Options) -> Iterator[Trip | None]:
    """Depth first. Each move yields the trip that it completes, or None."""
    horizon, storage = options.horizon or 0, net.storage | options.storage
    for commodity, to_sink in enumerate(shortest_times(net, to_sink=True)):
        source, is_open = int(net.source[commodity]), open_arcs(net, commodity)
        stack: list[tuple[int, int, tuple[tuple[int, int], ...]]] = [(source, 0, ())]
        while stack:
            node, step, copies = stack.pop()
            if step + to_sink[node] > horizon:
                continue
            if node == net.sink[commodity]:
                yield Trip(commodity, copies)
                continue
            yield None
            if storage[node] or node == source:
                stack.append((node, step + 1, copies))
            for arc in np.flatnonzero(is_open & (net.tail == node)).tolist():
                head, arrival = int(net.head[arc]), step + int(net.transit[arc])
                # Coming back to a node helps only if it is later, and waiting there is forbidden.
                visits = [when + net.transit[way] for when, way in copies if net.head[way] == head]
                if not (visits and (storage[head] or arrival in visits)):
                    stack.append((head, arrival, (*copies, (step, arc))))


def path_form(optimum: Solution, trips: list[Trip]) -> PathForm:
    """The program on `trips`, with the flows and prices of a proven `optimum`."""
    net, flows = indexed(optimum.network), _flows(optimum)
    trips = sorted({*trips, *flows})
    assert optimum.raw.certificate is not None
    prices = optimum.raw.certificate.prices
    users = defaultdict(list)
    for place, trip in enumerate(trips):
        for step, arc in trip.copies:
            users[arc, step].append(place)
    constraints = [
        Constraint(tuple(places), float(net.capacity[arc]), float(prices[step, arc]), arc, step)
        for (arc, step), places in sorted(users.items())
    ]
    for commodity, demand in enumerate(net.demand.tolist()):
        own = tuple(place for place, trip in enumerate(trips) if trip.commodity == commodity)
        if own and optimum.options.limit_to_demand and demand < np.inf:
            # The demand pays what its cheapest trip lacks.
            lacking = 1 - min(sum(prices[copy] for copy in trips[place].copies) for place in own)
            price = float(lacking) if lacking > 1e-7 else 0.0
            constraints.append(Constraint(own, demand, price, commodity=commodity))
    needed = _without_implied(constraints)
    carried = [flows.get(trip, 0.0) for trip in trips]
    return PathForm(trips, carried, needed, len(constraints) - len(needed))


def _flows(optimum: Solution) -> dict[Trip, float]:
    flows: dict[Trip, float] = defaultdict(float)
    for path in optimum.raw.paths:
        for departure in range(path.first, path.last + 1):
            steps = [departure + entry for entry in path.entries]
            flows[Trip(path.commodity, tuple(zip(steps, path.arcs, strict=True)))] += path.rate
    return flows


def _without_implied(constraints: list[Constraint]) -> list[Constraint]:
    """A constraint without a price goes if another holds its trips to a limit no higher."""
    kept = list(constraints)
    for each in reversed(constraints):
        others = [other for other in kept if other is not each]
        if not each.price and any(
            other.limit <= each.limit and set(each.trips) <= set(other.trips) for other in others
        ):
            kept = others
    return kept
