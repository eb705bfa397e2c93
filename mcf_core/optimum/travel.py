"""How soon each commodity can be at each node, and how long it then needs to its sink.

The rules search the whole network, for one commodity at a time (`sharing.reach`). An optimum needs
only the nodes of trips that arrive in time, and finds them for all commodities at once.
"""

from typing import NamedTuple

import numpy as np

from mcf_core.network import Bools, Floats, Indexed, Ints


class Travel(NamedTuple):
    """The times are [commodity, node], and inf where no trip that arrives in time need pass."""

    from_source: Floats
    to_sink: Floats
    has_no_path: Bools


def trip_times(net: Indexed, horizon: int) -> Travel:
    """Search from both ends, half the horizon far or until the two meet.

    A node on a trip is that near to one end, so the rest of the search need not leave such nodes.
    """
    search = _BothWays(net)
    times, is_apart = search.times, np.ones(len(net.source), dtype=bool)
    changed = (times == 0).nonzero()[0]
    while len(changed):
        changed = search.onward(changed)
        goes_on = times[changed] <= horizon / 2
        if np.count_nonzero(is_apart):
            commodity = changed // search.cells_each
            is_apart[commodity[search.through_times(changed) < np.inf]] = False
            goes_on |= is_apart[commodity]
        changed = changed[goes_on]
    changed = ((times > horizon / 2) & (times <= horizon)).nonzero()[0]
    while len(changed := changed[search.through_times(changed) <= horizon]):
        changed = search.onward(changed)
    table = times.reshape(len(net.source), 2, -1)
    in_time = (table[:, 0] + table[:, 1] <= horizon) & (table[:, 0] >= 0)
    table = np.where(in_time[:, None], table, np.inf)
    return Travel(table[:, 0], table[:, 1], is_apart)


def _worth_passing(net: Indexed) -> Bools:
    """Not a zone, and not a dead end that takes no time and has no storage, as a road network's
    centroids are: a trip would only come back as it went.
    """
    neighbour, leads_on = np.zeros(len(net.through), dtype=np.int64), net.storage.copy()
    neighbour[net.tail] = net.head
    for near, far in ((net.tail, net.head), (net.head, net.tail)):
        leads_on[near.compress((neighbour[near] != far) | (net.transit > 0))] = True
    return net.through & leads_on


class _BothWays:
    """Bellman and Ford's search. A cell of `times` is a commodity, a direction and a node."""

    def __init__(self, net: Indexed) -> None:
        nodes, each, through = len(net.through), np.arange(len(net.source)), _worth_passing(net)
        is_needed = through.copy()
        is_needed[net.source] = is_needed[net.sink] = True
        arcs = ((net.capacity > 0) & is_needed[net.tail] & is_needed[net.head]).nonzero()[0]
        tail, head, transit = net.tail[arcs], net.head[arcs], net.transit[arcs]
        near = np.concatenate([tail, head + nodes])
        # NumPy sorts short integers by their digits, which is quicker.
        order = near.astype(np.min_scalar_type(2 * nodes)).argsort(kind="stable")
        degree = np.bincount(near, minlength=2 * nodes)
        self._jump = np.concatenate([head - tail, tail - head])[order]
        self._transit = np.concatenate([transit, transit], dtype=float)[order]
        self.cells_each, self._stops = 2 * nodes, np.tile(degree.cumsum(), len(each))
        leads_on = np.tile(through, (len(each), 2, 1))
        leads_on[each, 0, net.source] = leads_on[each, 1, net.sink] = True
        leads_on[each, 0, net.sink] = leads_on[each, 1, net.source] = False
        self._degree = (leads_on * degree.reshape(2, nodes)).reshape(-1)
        times = np.full(leads_on.shape, np.inf)
        times[each, 0, net.source] = times[each, 1, net.sink] = 0
        # Nothing is nearer than this, so no search gets to another's zone.
        np.copyto(times, -np.inf, where=~(leads_on | leads_on[:, ::-1]))
        self.times = times.reshape(-1)
        self._opposite = np.arange(times.size).reshape(times.shape)[:, ::-1].reshape(-1)

    def onward(self, cells: Ints) -> Ints:
        """Follow the arcs at these cells, and return the cells that came nearer."""
        times, counts = self.times, self._degree[cells]
        moves = (self._stops[cells] - counts.cumsum()).repeat(counts)
        moves += np.arange(len(moves))
        cells, known = cells.repeat(counts), times.copy()
        np.minimum.at(times, cells + self._jump[moves], times[cells] + self._transit[moves])
        return (times < known).nonzero()[0]

    def through_times(self, cells: Ints) -> Floats:
        """From source to sink by way of each cell's node, as far as is known."""
        return self.times[cells] + self.times[self._opposite[cells]]
