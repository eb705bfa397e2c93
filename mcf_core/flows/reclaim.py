"""Reclaim: after a rule, commodities take up idle capacity. This is not in the paper."""

from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from mcf_core.flows.layer import layer_flow
from mcf_core.flows.static import static_flow
from mcf_core.network import Bools, Floats, Indexed, Ints
from mcf_core.options import Options
from mcf_core.results import Routing, Runs
from mcf_core.sharing.reach import open_arcs


def reclaimed(
    net: Indexed, routings: Sequence[Routing], options: Options, progress: Callable[[float], None]
) -> list[Routing]:
    """In listed order, route each commodity again within its own flow plus the unused capacity."""
    steps, transit = np.arange((options.horizon or 0) + 1), net.transit * (not options.static)
    in_time, capacity = steps[:, None] + transit <= steps[-1], net.capacity_at(steps)
    storage, limited = net.storage | options.storage, options.limit_to_demand

    def load(routing: Routing) -> Floats:
        rows, dense = routing.flows.by_step(), np.zeros(in_time.shape)
        dense[rows.first, rows.arc] = rows.value
        return dense

    taken, result = sum(map(load, routings), np.zeros(in_time.shape)), []
    for commodity, routing in enumerate(routings):
        progress(commodity / len(routings))
        own, idle = load(routing), capacity - taken
        idle[idle < 1e-12 * capacity] = 0
        residual = (own + idle) * (in_time & open_arcs(net, commodity))
        residual *= _on_some_path(net, transit, commodity, residual > 0, storage)
        limit = float(net.demand[commodity]) if limited else np.inf
        if options.static:
            again = static_flow(
                net, commodity, residual[0], limit, prefer_short=True, limit_terminals=limited
            )
        else:
            again = layer_flow(
                net, commodity, residual, limit, storage, prefer_short=True, limit_terminals=limited
            )
        taken += load(again) - own
        # The cut is minimal only at this turn, since later commodities may free capacity again.
        result.append(replace(again, cut=Runs.joined([]), cut_terminals=()))
    return result


def _on_some_path(
    net: Indexed, transit: Ints, commodity: int, free: Bools, storage: Bools
) -> Bools:
    """[step, arc]: the `free` arc copies that lie on a path from the source to the sink.

    Leaving out the others speeds up the minimum-cost flow, and keeps them from changing its choice
    among equally good flows. All free copies must end by T.
    """
    steps, free = len(free), free.copy()
    reached = np.zeros((steps + 1, len(storage)), dtype=bool)
    leads_on = reached.copy()
    reached[:, net.source[commodity]] = leads_on[:, net.sink[commodity]] = True
    for step in range(steps):
        arcs = np.flatnonzero(free[step])
        tail, head, arrival = net.tail[arcs], net.head[arcs], step + transit[arcs]
        while (new := reached[step, tail] & ~reached[arrival, head]).any():
            reached[arrival[new], head[new]] = True
        reached[step + 1] |= reached[step] & storage
        free[step, arcs] = reached[step, tail]
    for step in reversed(range(steps)):
        leads_on[step] |= leads_on[step + 1] & storage
        arcs = np.flatnonzero(free[step])
        tail, head, arrival = net.tail[arcs], net.head[arcs], step + transit[arcs]
        while (new := leads_on[arrival, head] & ~leads_on[step, tail]).any():
            leads_on[step, tail[new]] = True
        free[step, arcs] = leads_on[arrival, head]
    return free
