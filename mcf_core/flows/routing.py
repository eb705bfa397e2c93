"""Routing each commodity within its shares, by Algorithm 1, 2 or 3."""

import math
from collections.abc import Callable

import numpy as np

from mcf_core.flows.layer import layer_flow
from mcf_core.flows.repeated import repeated_flow, repeated_flow_as_printed
from mcf_core.flows.static import static_flow
from mcf_core.network import Floats, Indexed, Network, indexed
from mcf_core.options import Options, repeats_static_flow
from mcf_core.results import Division, Routing
from mcf_core.sharing.reach import shortest_times

# Up to this many shares, choosing the most direct of the maximum flows costs nothing noticeable,
# and gives the paths that one would draw by hand. The choice changes no commodity's value.
_FEW_SHARES = 5_000


def route_each(
    network: Network, division: Division, options: Options, progress: Callable[[float], None]
) -> list[Routing]:
    net, horizon, limited = indexed(network), options.horizon, options.limit_to_demand
    storage, repeats = net.storage | options.storage, repeats_static_flow(options, network)
    repeat = repeated_flow_as_printed if options.as_printed else repeated_flow
    steps = 1 if horizon is None or repeats else horizon + 1
    is_small = len(net.source) * steps * len(net.tail) <= _FEW_SHARES
    # What reclaim adds does depend on the choice, so there it must not change with the size.
    prefer_short = options.reclaim or is_small
    # These are generators: they search only if a commodity below takes its next row.
    from_source, to_sink = shortest_times(net, to_sink=False), shortest_times(net, to_sink=True)
    routings = []
    for commodity, shares in enumerate(division.shares):
        progress(commodity / len(net.source))
        limit = float(net.demand[commodity]) if limited else math.inf
        if horizon is None:
            routing = static_flow(net, commodity, shares[0], limit, prefer_short, limited)
        elif repeats:
            routing = repeat(net, commodity, shares[0], limit, horizon)
        else:
            if options.mode.has_fixed_shares:
                every_step = division.shares_of(commodity, horizon)
                shares = _usable_in_time(net, every_step, next(from_source), next(to_sink))
            routing = layer_flow(net, commodity, shares, limit, storage, prefer_short, limited)
        routings.append(routing)
    return routings


def _usable_in_time(net: Indexed, shares: Floats, from_source: Floats, to_sink: Floats) -> Floats:
    """[step, arc]: the shares at the steps at which the commodity can be there and still arrive."""
    step, horizon = np.arange(len(shares))[:, None], len(shares) - 1
    last = horizon - net.transit - to_sink[net.head]
    return np.where((from_source[net.tail] <= step) & (step <= last), shares, 0)
