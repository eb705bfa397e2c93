"""Cheapest trips under prices on the arc copies: one backward sweep serves every departure."""

from dataclasses import dataclass

import numpy as np

from mcf_core.network import Bools, Floats, Indexed, Ints
from mcf_core.sharing.reach import open_arcs

_WAIT = -1
# Added to every move, so that of equally priced trips a short one wins and none runs in circles.
NUDGE = 1e-12


@dataclass(frozen=True)
class _Bunch:
    """Arcs sorted by tail, so that the best arc out of each node is one reduction."""

    arcs: Ints
    starts: Ints
    tails: Ints
    owner: Ints  # per arc, the position of its tail in `tails`
    barred: Floats  # [arc, commodity]: inf where the arc is not open


class Pricer:
    """A static problem is the horizon 0 with no transit times."""

    def __init__(self, net: Indexed, horizon: int, transit: Ints, storage: Bools) -> None:
        self._net, self._horizon, self._transit = net, horizon, transit
        self._holders = np.flatnonzero(storage)
        is_open = np.array([open_arcs(net, each) for each in range(len(net.source))]).T
        self._timed, self._instant = (
            self._bunch(kind & is_open.any(axis=1), is_open) for kind in (transit > 0, transit == 0)
        )
        shape = horizon + 2, len(storage), len(net.source)
        self._distance = np.empty(shape)
        self._choice = np.empty(shape, dtype=np.int32)

    def _bunch(self, members: Bools, is_open: Bools) -> _Bunch:
        arcs = np.flatnonzero(members)
        arcs = arcs[np.argsort(self._net.tail[arcs], kind="stable")]
        tails, starts, owner = np.unique(self._net.tail[arcs], True, True)
        return _Bunch(arcs, starts, tails, owner, np.where(is_open[arcs], 0, np.inf))

    def sweep(self, prices: Floats) -> Floats:
        """[departure, commodity]: the price of the cheapest trip. `prices` is [step, arc], > 0."""
        net, distance = self._net, self._distance
        commodities = np.arange(len(net.source))
        distance[:] = np.inf
        for step in range(self._horizon, -1, -1):
            distance[step, self._holders] = distance[step + 1, self._holders] + NUDGE
            self._choice[step] = _WAIT
            distance[step, net.source, commodities] = np.inf
            distance[step, net.sink, commodities] = 0
            self._relax(self._timed, step, prices[step])
            while self._relax(self._instant, step, prices[step]):
                pass
        return distance[:-1, net.source, commodities]

    def _relax(self, bunch: _Bunch, step: int, prices: Floats) -> bool:
        if not len(bunch.arcs):
            return False
        arrival = np.minimum(step + self._transit[bunch.arcs], self._horizon + 1)
        offered = self._distance[arrival, self._net.head[bunch.arcs]]
        offered += bunch.barred
        offered += prices[bunch.arcs, None]
        best, known = np.minimum.reduceat(offered, bunch.starts), self._distance[step, bunch.tails]
        better = best < known
        row, commodity = np.nonzero((offered == best[bunch.owner]) & better[bunch.owner])
        self._choice[step, bunch.tails[bunch.owner[row]], commodity] = bunch.arcs[row]
        self._distance[step, bunch.tails] = np.minimum(best, known)
        return bool(len(row))

    def trips(self, departure: Ints, commodity: Ints) -> list[Ints]:
        """The last sweep's cheapest trips, each as its arc copies: step × arcs + arc."""
        net, walker = self._net, np.arange(len(commodity))
        node, step, walkers, copies = net.source[commodity], departure, [], []
        while len(walker):
            arc = self._choice[step, node, commodity[walker]]
            moves = arc != _WAIT
            walkers.append(walker[moves])
            copies.append((step * len(net.tail) + arc)[moves])
            node = np.where(moves, net.head[arc], node)
            step = step + np.where(moves, self._transit[arc], 1)
            going = node != net.sink[commodity[walker]]
            walker, node, step = walker[going], node[going], step[going]
        owners = np.concatenate(walkers)
        in_order = np.concatenate(copies)[np.argsort(owners, kind="stable")]
        return np.split(in_order, np.cumsum(np.bincount(owners))[:-1])
