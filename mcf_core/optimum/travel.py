"""How soon each commodity can be at each node, and how long it then needs to its sink.

One search goes out from all sources and back from all sinks at once. Unlike the rules' searches in
`sharing.reach` it ends at the horizon, which on a road network is several times quicker.
"""

import numpy as np

from mcf_core.network import Bools, Floats, Indexed


def travel_times(net: Indexed, horizon: int) -> tuple[Floats, Floats, Bools]:
    """[commodity, node]: the times from the source and to the sink, inf if past the horizon or at
    a zone that the commodity may not cross. And per commodity, whether it has no path at all.
    """
    commodities, nodes, arcs = len(net.source), len(net.through), (net.capacity > 0).nonzero()[0]
    tail, head, transit = net.tail[arcs], net.head[arcs], net.transit[arcs]
    # A cell is a commodity, a direction and a node. A move is an arc in one direction.
    near = np.concatenate([tail, head + nodes])
    order = near.argsort(kind="stable")
    jump, takes = np.concatenate([head - tail, tail - head])[order], np.tile(transit, 2)[order]
    each, degree = np.arange(commodities), np.bincount(near, minlength=2 * nodes)
    stops = np.tile(degree.cumsum(), commodities)
    leads_on = np.tile(net.through, (commodities, 2, 1))
    leads_on[each, 0, net.source] = leads_on[each, 1, net.sink] = True
    leads_on[each, 0, net.sink] = leads_on[each, 1, net.source] = False
    degree = (leads_on * degree.reshape(2, nodes)).reshape(-1)
    table = np.full(leads_on.shape, np.inf)
    table[each, 0, net.source] = table[each, 1, net.sink] = 0
    times, takes = table.reshape(-1), takes.astype(float)

    def search(changed: np.ndarray) -> np.ndarray:
        counts = degree[changed]
        moves = (stops[changed] - counts.cumsum()).repeat(counts)
        moves += np.arange(len(moves))
        cells, known = changed.repeat(counts), times.copy()
        np.minimum.at(times, cells + jump[moves], times[cells] + takes[moves])
        return (times < known).nonzero()[0]

    changed = (times == 0).nonzero()[0]
    while len(changed):
        changed = search(changed)
        changed = changed[times[changed] <= horizon]
    may_stand = leads_on.any(axis=1)

    def are_apart() -> Bools:
        return ~(np.isfinite(table[:, 0] + table[:, 1]) & may_stand).any(axis=1)

    near_enough = np.where((table <= horizon) & may_stand[:, None], table, np.inf)
    apart = are_apart()
    if apart.any():
        changed = ((table > horizon) & np.isfinite(table) & apart[:, None, None]).reshape(-1).nonzero()[0]
        while len(changed) and apart.any():
            changed, apart = search(changed), are_apart()
            changed = changed[apart[changed // (2 * nodes)]]
    return near_enough[:, 0], near_enough[:, 1], apart
