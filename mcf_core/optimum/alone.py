"""Each commodity's best temporally repeated flow with the network to itself, and its cut.

Good enough to start from: all are rounded at one scale, so a very small one may lose its routes.
The cuts hold in any case.
"""

import math
from collections.abc import Callable
from itertools import pairwise

import numpy as np

from mcf_core.flows.decompose import paths_of, without_cycles
from mcf_core.flows.max_flow import Graph, cheapest_flow
from mcf_core.flows.repeated import steps_in_cut
from mcf_core.flows.scaling import Scale
from mcf_core.network import Ints
from mcf_core.optimum.problem import Problem
from mcf_core.optimum.trips import TripFlow, Trips
from mcf_core.results import Runs

_SOURCE, _SINK = 0, 1


def each_alone(problem: Problem, progress: Callable[[float, str], None]) -> tuple[TripFlow, Runs]:
    """The static flows to repeat, and the cuts over time.

    The commodities' networks lie side by side in one graph, between one source and one sink, since
    NumPy's calls would cost more than their work. Only OR-Tools is quicker with one at a time.
    """
    net, each = problem.net, np.arange(problem.commodities)
    owner, arc = (problem.usable & (net.tail != net.head)).nonzero()
    node = np.isfinite(problem.earliest).cumsum(axis=1) + _SINK
    offset = (node[:, -1].cumsum() - node[:, -1])[:, None]
    side_by_side = node + offset
    for numbers in (node, side_by_side):
        numbers[each, net.source], numbers[each, net.sink] = _SOURCE, _SINK
    tail, head = (owner * node.shape[1] + ends[arc] for ends in (net.tail, net.head))
    ends, transit = (side_by_side.take(tail), side_by_side.take(head)), net.transit[arc]
    graph = Graph(side_by_side.max() + 1, *ends, net.capacity[arc], _SOURCE, _SINK)
    scale = Scale.for_bound(graph.flow_bound(), len(net.tail) + 2)
    capacity, units = scale.to_units(graph.capacity), np.zeros(len(arc), dtype=np.int64)
    # An arc's cost is the delay that it causes, so that the quickest paths are free.
    delay = transit + problem.earliest.take(tail) - problem.earliest.take(head)
    arcs = np.array([node.take(tail), node.take(head), capacity, delay.astype(np.int64)])
    back = np.array([[_SINK], [_SOURCE], [scale.to_units(math.inf)], [0]])
    stops = [0, *owner.searchsorted(each, "right").tolist()]
    for commodity, (start, stop) in enumerate(pairwise(stops)):
        if start < stop:
            progress(commodity / problem.commodities, "Routing each commodity alone")
            back[-1] = problem.quickest[commodity] - problem.steps
            own = np.concatenate([arcs[:, start:stop], back], axis=1)
            units[start:stop] = cheapest_flow(own[0], own[1], own[2], own[3], {})[:-1]
    first, last = steps_in_cut(graph, transit, units, capacity, problem.horizon)
    cuts = Runs(owner, arc, first, last, graph.capacity).where((first <= last).nonzero()[0])
    ways, carried = _paths(graph, units, transit)
    routes = Trips(owner[ways.copies[ways.starts]], ways.lengths, arc[ways.copies])
    flow = TripFlow(routes, scale.to_amounts(carried))
    return flow.where(routes.sums(net.transit) <= problem.horizon), cuts


def _paths(graph: Graph, units: Ints, transit: Ints) -> tuple[Trips, list[int]]:
    """Along the graph's arcs, each with its units."""
    used = units.nonzero()[0]
    graph = Graph(
        graph.nodes, graph.tail[used], graph.head[used], graph.capacity[used], _SOURCE, _SINK
    )
    paths = list(paths_of(graph, without_cycles(graph, units[used], among=transit[used] == 0)))
    ways = Trips.of([0] * len(paths), [path for path, _ in paths])
    return Trips(ways.commodity, ways.lengths, used[ways.copies]), [each for _, each in paths]
