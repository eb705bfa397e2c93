"""Algorithm 1, step 2: a maximum static flow within one commodity's shares."""

from dataclasses import replace
from functools import partial

import numpy as np

from mcf_core.flows.decompose import paths_of, without_cycles
from mcf_core.flows.max_flow import Flow, Graph, max_flow
from mcf_core.network import Floats, Indexed, Ints
from mcf_core.results import PathFlow, Routing, Runs


def graph_within(net: Indexed, commodity: int, shares: Floats) -> tuple[Graph, Ints]:
    """The commodity's sub-problem, and the network's arc behind each of its arcs."""
    arcs = np.flatnonzero(shares > 0)
    ends = int(net.source[commodity]), int(net.sink[commodity])
    return Graph(len(net.through), net.tail[arcs], net.head[arcs], shares[arcs], *ends), arcs


def static_flow(
    net: Indexed,
    commodity: int,
    shares: Floats,
    limit: float,
    prefer_short: bool,
    limit_terminals: bool = False,
) -> Routing:
    """A maximum flow within `shares`, which is per arc, and of a value up to `limit`.

    With `prefer_short`, it is the maximum flow over the fewest arcs. With `limit_terminals`, it
    keeps to the supplies and needs.
    """
    graph, arcs = graph_within(net, commodity, shares)
    at_limit = (net.total_limit[arcs] <= graph.capacity) & limit_terminals
    graph = replace(graph, capacity=np.where(at_limit, net.total_limit[arcs], graph.capacity))
    flow = max_flow(graph, limit, np.ones_like(arcs) if prefer_short else None)
    units = without_cycles(graph, flow.units)
    amounts = flow.scale.to_amounts(units)
    return Routing(
        value=flow.value,
        flows=Runs.of(commodity, arcs, 0, 0, amounts).where(amounts > flow.noise),
        cut=Runs.of(commodity, arcs, 0, 0, graph.capacity).where(flow.cut & ~at_limit),
        cut_terminals=arcs[flow.cut & at_limit].tolist(),
        trace_paths=partial(_paths, commodity, graph, arcs, flow, units),
    )


def _paths(commodity: int, graph: Graph, arcs: Ints, flow: Flow, units: Ints) -> list[PathFlow]:
    return [
        PathFlow(commodity, tuple(arcs[path].tolist()), (0,) * len(path), 0, rate, 0, 0)
        for path, carried in paths_of(graph, units)
        if (rate := carried / flow.scale.factor) > flow.noise
    ]
