"""Reclaim: after a rule, commodities take up idle capacity. Ours, past the paper."""

from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from mcf_core.flows.layer import layer_flow
from mcf_core.flows.static import static_flow
from mcf_core.network import Bools, Floats, Indexed
from mcf_core.options import Options
from mcf_core.results import Routing, Runs
from mcf_core.sharing.reach import open_arcs

# Below this, leaving out the useless arc copies takes longer than it saves.
_MANY_COPIES = 10_000


def reclaimed(
    net: Indexed, routings: Sequence[Routing], options: Options, progress: Callable[[float], None]
) -> list[Routing]:
    """In listed order, route each again within its own flow plus what nobody uses."""
    steps = np.arange((options.horizon or 0) + 1)
    in_time = steps[:, None] + net.transit * (not options.static) <= steps[-1]

    def load(routing: Routing) -> Floats:
        rows, dense = routing.flows.by_step(), np.zeros(in_time.shape)
        dense[rows.first, rows.arc] = rows.value
        return dense

    taken, result = sum(map(load, routings), np.zeros(in_time.shape)), []
    for commodity, routing in enumerate(routings):
        progress(commodity / len(routings))
        own, idle = load(routing), net.capacity - taken
        idle[idle < 1e-12 * net.capacity] = 0
        room = (own + idle) * (in_time & open_arcs(net, commodity))
        limit = float(net.demand[commodity]) if options.limit_to_demand else np.inf
        if options.static:
            again = static_flow(net, commodity, room[0], limit, prefer_short=True)
        else:
            storage = net.storage | options.storage
            if room.size > _MANY_COPIES:
                room *= _on_some_trip(net, commodity, room > 0, storage)
            again = layer_flow(net, commodity, room, limit, storage, prefer_short=True)
        taken += load(again) - own
        # Its cut held at its turn only: later commodities may free capacity again.
        result.append(replace(again, cut=Runs.joined([])))
    return result


def _on_some_trip(net: Indexed, commodity: int, free: Bools, storage: Bools) -> Bools:
    """[step, arc]: the free copies, all of which end by T, that lead from source to sink.

    The cheapest flow pays dearly for each useless copy that it is given.
    """
    steps, free = len(free), free.copy()
    reached = np.zeros((steps + 1, len(storage)), dtype=bool)
    leads_on = reached.copy()
    reached[:, net.source[commodity]] = leads_on[:, net.sink[commodity]] = True
    for step in range(steps):
        arcs = np.flatnonzero(free[step])
        tail, head, arrival = net.tail[arcs], net.head[arcs], step + net.transit[arcs]
        while (new := reached[step, tail] & ~reached[arrival, head]).any():
            reached[arrival[new], head[new]] = True
        reached[step + 1] |= reached[step] & storage
        free[step, arcs] = reached[step, tail]
    for step in reversed(range(steps)):
        leads_on[step] |= leads_on[step + 1] & storage
        arcs = np.flatnonzero(free[step])
        tail, head, arrival = net.tail[arcs], net.head[arcs], step + net.transit[arcs]
        while (new := leads_on[arrival, head] & ~leads_on[step, tail]).any():
            leads_on[step, tail[new]] = True
        free[step, arcs] = leads_on[arrival, head]
    return free
