"""The part of the layer graph that a figure shows, chosen so that it stays legible."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

import networkx as nx
import numpy as np

from mcf_core.captions.names import amount, is_small
from mcf_core.network import Floats, Ints, indexed
from mcf_core.quantities import (
    arc_use,
    claimed,
    delivered,
    paths_of,
    sent,
)
from mcf_core.results import PathFlow
from mcf_core.solution import Solution

_MOST_ROWS, _LEAST_ROWS_IN_A_LAYER = 16, 5
_MOST_ROUTES = 2
# With short numbers, and with long ones.
_STEPS_ON_A_PAGE, _FEWER_STEPS = 10, 8


@dataclass(frozen=True)
class Layer:
    commodity: int
    # From top to bottom. The selected arc's head comes right after its tail.
    nodes: Sequence[int]
    arcs: Sequence[int]
    # All arcs of the routes that the layer shows a stretch of.
    route_arcs: Sequence[int]
    # Along main routes, by node: its place, counted from the selected arc's tail, and its route.
    stops: Mapping[int, tuple[int, int]] = field(default_factory=dict)


@dataclass(frozen=True)
class Page:
    """The columns `start` … `stop`, on show while the clock is at `first` … `last`."""

    start: int
    stop: int
    first: int
    last: int


def main_commodities(solution: Solution, arc: int) -> list[int]:
    """The layers to open with: the arc's largest users, as many as there is room for."""
    on_arc, values = sent(solution)[:, arc], delivered(solution)
    ranked = np.lexsort((-values, ~claimed(solution)[:, arc], -on_arc))[:4].tolist()
    if not is_small(solution.network):
        return sorted([each for each in ranked[:3] if on_arc[each] > 0] or ranked[:1])
    rows = np.cumsum([len(_whole(solution, each, arc).nodes) for each in ranked])
    return sorted(ranked[: max(2, int((rows <= _MOST_ROWS + 2).sum()))])


def chosen_layers(solution: Solution, commodities: Sequence[int], arc: int) -> list[Layer]:
    if is_small(solution.network):
        return [_whole(solution, each, arc) for each in commodities]
    rows = max(_LEAST_ROWS_IN_A_LAYER, _MOST_ROWS // len(commodities) - 2)
    if solution.horizon is None:
        rows = 6
    return [_along_main_routes(solution, each, arc, rows) for each in commodities]


def _whole(solution: Solution, commodity: int, arc: int) -> Layer:
    """Every arc that the commodity can use, with the nodes in the order of travel."""
    net = indexed(solution.network)
    usable = claimed(solution)[commodity] | (sent(solution)[commodity] > 0)
    arcs = np.flatnonzero(usable).tolist()
    source, sink = int(net.source[commodity]), int(net.sink[commodity])
    graph = nx.DiGraph(zip(net.tail[arcs].tolist(), net.head[arcs].tolist(), strict=True))
    graph.add_nodes_from([source, sink])
    if nx.is_directed_acyclic_graph(graph):
        order = list(nx.topological_sort(graph))
    else:
        there = nx.shortest_path_length(graph, source)
        back = nx.shortest_path_length(graph, target=sink)
        order = sorted(graph, key=lambda node: there.get(node, 0) - back.get(node, 0))
    order.sort(key=lambda node: (node == sink) - (node == source))
    if usable[arc]:
        order = _side_by_side(order, int(net.tail[arc]), int(net.head[arc]))
    return Layer(commodity, order, arcs, arcs)


def _side_by_side(order: list[int], tail: int, head: int) -> list[int]:
    if tail == head:
        return order
    kept = head if head == order[-1] else tail
    pair = {kept: [tail, head], tail + head - kept: []}
    return [each for node in order for each in pair.get(node, [node])]


def _along_main_routes(solution: Solution, commodity: int, arc: int, rows: int) -> Layer:
    """The nodes nearest to the arc on the commodity's largest routes through it."""
    net, paths = indexed(solution.network), paths_of(solution, commodity)
    amounts: dict[tuple[int, ...], float] = {}
    for path in [path for path in paths if arc in path.arcs] or paths:
        amounts[path.arcs] = amounts.get(path.arcs, 0) + path.amount
    routes = sorted(amounts, key=lambda route: -amounts[route])[:_MOST_ROUTES]
    routes = [route for route in routes if amounts[route] >= amounts[routes[0]] / 3]
    if not routes:
        if not claimed(solution)[commodity, arc]:
            source, sink = int(net.source[commodity]), int(net.sink[commodity])
            return Layer(commodity, [source, sink], [], [], {source: (0, 0), sink: (1, 0)})
        routes = [(arc,)]
    on_routes = sorted({each for route in routes for each in route})
    if solution.horizon is not None and rows < 10 and net.transit[on_routes].mean() > 2.5:
        # The copies of slow arcs lie close together. They need taller rows, and must not cross.
        routes, rows = routes[:1], rows - 1
    stops: dict[int, tuple[int, int]] = {}
    for rank, route in enumerate(routes):
        middle = route.index(arc) if arc in route else 0
        for place, node in enumerate([net.tail[route[0]], *net.head[list(route)]], -middle):
            stops.setdefault(int(node), (place, rank))
    nearest = sorted(stops, key=lambda node: abs(stops[node][0] - 0.5) + 1.2 * stops[node][1])
    nodes = sorted(nearest[:rows], key=lambda node: stops[node])
    if arc in routes[0]:
        nodes = _side_by_side(nodes, int(net.tail[arc]), int(net.head[arc]))
    followed = sorted({each for route in routes for each in route})
    drawn = [each for each in followed if {net.tail[each], net.head[each]} <= set(nodes)]
    return Layer(commodity, nodes, drawn, on_routes, {node: stops[node] for node in nodes})


def pages(
    solution: Solution,
    commodities: Sequence[int],
    arc: int,
    steps: Ints,
    columns: int | None = None,
) -> tuple[list[Page], int]:
    """The clock turns the pages. Also the step to open at: the last at which the arc is in use, on
    the page where most happens.
    """
    first, last = int(steps[0]), int(steps[-1])
    use = arc_use(solution, arc, steps)
    flows, shares = use.flows[list(commodities)], use.shares[list(commodities)]
    longest = max(len(amount(solution.network, each)) for each in np.unique([flows, shares]))
    width = _STEPS_ON_A_PAGE if longest <= 3 and is_small(solution.network) else _FEWER_STEPS
    width = min(width, columns or width)
    in_use = steps[flows.any(axis=0)]
    if last - first <= width + 2:
        return [Page(first, last, first, last)], int(in_use[-1]) if len(in_use) else last
    telling = first + int(np.convolve(_interest(flows), np.ones(width), "valid")[:-1].argmax())
    starts = range(telling - width * -((first - telling) // width), last, width)
    found = []
    for start in starts:
        left = max(first, min(start, last - width))
        until = last if start == starts[-1] else start + width - 1
        found.append(Page(left, left + width, max(start, first), until))
    return found, int(in_use[in_use < telling + width].max(initial=telling))


def _interest(flows: Floats) -> Floats:
    """Per step: most for a user that joins, and something for each user that is there."""
    using = flows > 0
    comings = (np.diff(using.astype(int), axis=1, prepend=using[:, :1]) > 0).sum(axis=0)
    changes = (np.diff(flows, axis=1, prepend=flows[:, :1]) != 0).sum(axis=0)
    return np.asarray(6.0 * comings + 0.5 * changes + using.sum(axis=0))


def trips_through(
    solution: Solution, commodity: int, arc: int, step: int
) -> list[tuple[PathFlow, int]]:
    """The path flows that enter the arc at that step, each with its step of departure."""
    trips = []
    for path in paths_of(solution, commodity):
        for each, entry in zip(path.arcs, path.entries, strict=True):
            if each == arc and path.first <= step - entry <= path.last:
                trips.append((path, step - entry))
    return trips
