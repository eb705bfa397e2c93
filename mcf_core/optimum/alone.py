"""Each commodity's best temporally repeated flow with the network to itself, and its cut.

Good enough to start from: all are rounded at one scale, so a very small one may lose its routes.
The cuts hold in any case.
"""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from mcf_core.flows.decompose import paths_of, without_cycles
from mcf_core.flows.max_flow import Graph, cheapest_flow
from mcf_core.flows.repeated import reach_times
from mcf_core.flows.scaling import Scale
from mcf_core.optimum.problem import Problem
from mcf_core.optimum.trips import TripFlow, Trips
from mcf_core.results import Runs

_SOURCE, _SINK = 0, 1


class Alone(NamedTuple):
    """The static flows, along arcs of the problem's `net`, and the cuts over time."""

    flow: TripFlow
    cuts: Runs


def each_alone(problem: Problem, progress: Callable[[float, str], None]) -> Alone:
    """In one graph, with a copy of the network for each, since NumPy's calls cost more than their
    work. OR-Tools alone is quicker with one copy at a time.
    """
    net, nodes = problem.net, len(problem.net.through)
    owner, arc = np.nonzero(problem.usable & (net.tail != net.head))
    tail, head, transit = net.tail[arc], net.head[arc], net.transit[arc]
    tail = np.where(tail == net.source[owner], _SOURCE, tail + 2)
    head = np.where(head == net.sink[owner], _SINK, head + 2)
    graph = Graph(
        2 + problem.commodities * nodes,
        tail + (tail != _SOURCE) * owner * nodes,
        head + (head != _SINK) * owner * nodes,
        net.capacity[arc],
        _SOURCE,
        _SINK,
    )
    scale = Scale.for_bound(graph.flow_bound(), len(net.tail) + 2)
    capacity, units = scale.to_units(graph.capacity), np.zeros(len(arc), dtype=np.int64)
    back = _SINK, _SOURCE, scale.to_units(math.inf), -problem.steps
    arcs = np.array([tail, head, capacity, transit])
    stops = np.searchsorted(owner, np.arange(problem.commodities + 1)).tolist()
    for commodity in range(problem.commodities):
        own = slice(*stops[commodity : commodity + 2])
        if own.start < own.stop:
            progress(commodity / problem.commodities, "Routing each commodity alone")
            units[own] = cheapest_flow(*np.column_stack([arcs[:, own], back]), {})[:-1]
    reached = reach_times(graph, transit, units, capacity, problem.horizon)
    first, last = reached[graph.tail], reached[graph.head] - transit - 1
    cuts = Runs(owner, arc, first, last, graph.capacity).where((first <= last).nonzero()[0])
    paths = list(paths_of(graph, without_cycles(graph, units, among=transit == 0)))
    ways = Trips.of([owner[path[0]] for path, _ in paths], [path for path, _ in paths])
    routes = Trips(ways.commodity, ways.lengths, arc[ways.copies])
    flow = TripFlow(routes, scale.to_amounts([carried for _, carried in paths]))
    return Alone(flow.where(routes.sums(net.transit) <= problem.horizon), cuts)
