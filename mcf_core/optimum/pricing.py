"""Cheapest trips under prices on the arc copies: one backward sweep serves every departure."""

from dataclasses import dataclass

import numpy as np

from mcf_core.network import Bools, Floats, Indexed, Ints
from mcf_core.optimum.master import Trip
from mcf_core.sharing.reach import last_useful_steps, open_arcs, shortest_times

_WAIT = -1
# Added to every move, so that of equally priced trips a short one wins and none runs in circles.
NUDGE = 1e-12


@dataclass(frozen=True)
class _Moves:
    """Pairs of a commodity and an open arc, which a trip can enter at the steps first … last.

    Cells number the entries of a [step, commodity, node] array, counted from the step of entry.
    """

    arc: Ints
    tail_cell: Ints
    head_cell: Ints
    first: Floats
    last: Floats

    def at(self, step: int) -> tuple[Ints, Ints, Ints]:
        possible = np.flatnonzero((self.first <= step) & (step <= self.last))
        return self.arc[possible], self.tail_cell[possible], self.head_cell[possible]


class Pricer:
    """A static problem is the horizon 0 on a network without transit times."""

    def __init__(self, net: Indexed, horizon: int, storage: Bools) -> None:
        self._net, self._horizon = net, horizon
        self._holders = np.flatnonzero(storage)
        shape = horizon + 2, len(net.source), len(storage)
        self._distance = np.empty(shape)
        self._choice = np.empty(shape, dtype=np.int32)
        first = np.array([times[net.tail] for times in shortest_times(net, to_sink=False)])
        is_open = np.array([open_arcs(net, each) for each in range(len(net.source))])
        last = last_useful_steps(net, is_open, horizon)
        usable = first <= last

        def moves(kind: Bools) -> _Moves:
            commodity, arc = pairs = np.nonzero(usable & kind)
            tail_cell = commodity * shape[2] + net.tail[arc]
            head_cell = (net.transit[arc] * shape[1] + commodity) * shape[2] + net.head[arc]
            return _Moves(arc, tail_cell, head_cell, first[pairs], last[pairs])

        self._timed, self._instant = moves(net.transit > 0), moves(net.transit == 0)

    def sweep(self, prices: Floats) -> Floats:
        """[departure, commodity]: the price of the cheapest trip. `prices` is [step, arc], > 0."""
        net, distance = self._net, self._distance
        commodities = np.arange(len(net.source))
        distance[:] = np.inf
        self._choice[:] = _WAIT
        for step in range(self._horizon, -1, -1):
            distance[step][:, self._holders] = distance[step + 1][:, self._holders] + NUDGE
            distance[step, commodities, net.source] = np.inf
            distance[step, commodities, net.sink] = 0
            self._relax(step, prices[step], *self._timed.at(step))
            instant = self._instant.at(step)
            while self._relax(step, prices[step], *instant):
                pass
        return distance[:-1, commodities, net.source]

    def _relax(self, step: int, prices: Floats, arc: Ints, tail: Ints, head: Ints) -> bool:
        if not len(arc):
            return False
        distance = self._distance[step:].reshape(-1)
        offered, known = distance[head] + prices[arc], distance[tail]
        np.minimum.at(distance, tail, offered)
        best = np.flatnonzero((offered < known) & (offered == distance[tail]))
        self._choice[step].reshape(-1)[tail[best]] = arc[best]
        return bool(len(best))

    def trips(self, departure: Ints, commodity: Ints) -> list[Trip]:
        """The last sweep's cheapest trips."""
        if not len(commodity):
            return []
        net, walker = self._net, np.arange(len(commodity))
        node, step, walkers, copies = net.source[commodity], departure, [], []
        while len(walker):
            arc = self._choice[step, commodity[walker], node]
            moves = arc != _WAIT
            walkers.append(walker[moves])
            copies.append((step * len(net.tail) + arc)[moves])
            node = np.where(moves, net.head[arc], node)
            step = step + np.where(moves, net.transit[arc], 1)
            going = node != net.sink[commodity[walker]]
            walker, node, step = walker[going], node[going], step[going]
        owners = np.concatenate(walkers)
        in_order = np.concatenate(copies)[np.argsort(owners, kind="stable")]
        routes = np.split(in_order, np.cumsum(np.bincount(owners))[:-1])
        return list(zip(commodity.tolist(), routes, strict=True))
