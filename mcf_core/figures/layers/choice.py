"""The part of the layer graph that a figure shows, chosen so that it stays legible."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

import networkx as nx
import numpy as np

from mcf_core.captions.digits import rounded
from mcf_core.captions.names import is_small
from mcf_core.network import Floats, Ints, indexed, real_arcs, real_nodes
from mcf_core.quantities import arc_use, claimed, delivered, paths_of, sent
from mcf_core.results import PathFlow
from mcf_core.solution import Solution

_MOST_ROWS, _LEAST_ROWS_IN_A_LAYER = 16, 4
_MOST_PATHS = 2
# A page has fewer steps if the numbers in its boxes are long.
_STEPS_ON_A_PAGE, _FEWER_STEPS = 10, 8


@dataclass(frozen=True)
class Layer:
    commodity: int
    # From top to bottom. The selected arc's head comes right after its tail.
    nodes: Sequence[int]
    arcs: Sequence[int]
    # All arcs of the paths of which the layer shows a part.
    path_arcs: Sequence[int]
    # On a large network, for each node: its distance in arcs from the selected arc's tail, which is
    # negative before it, and the rank of its path.
    stops: Mapping[int, tuple[int, int]] = field(default_factory=dict)


@dataclass(frozen=True)
class Page:
    """The columns `start` … `stop`, which are shown while the clock is at `first` … `last`."""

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
    rows = np.cumsum([len(_whole_layer(solution, each, arc).nodes) for each in ranked])
    return sorted(ranked[: max(2, int((rows <= _MOST_ROWS + 2).sum()))])


def chosen_layers(solution: Solution, commodities: Sequence[int], arc: int) -> list[Layer]:
    if is_small(solution.network):
        return [_whole_layer(solution, each, arc) for each in commodities]
    rows = max(_LEAST_ROWS_IN_A_LAYER, _MOST_ROWS // len(commodities) - 2)
    if solution.horizon is None:
        rows = 6
    return [_along_main_paths(solution, each, arc, rows) for each in commodities]


def _whole_layer(solution: Solution, commodity: int, arc: int) -> Layer:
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
    order = [node for node in order if node < len(real_nodes(solution.network))]
    order += [node for node in _terminals(solution, commodity) if node not in order]
    arcs = [each for each in arcs if not net.is_helper[each]]
    if usable[arc]:
        order = _side_by_side(order, int(net.tail[arc]), int(net.head[arc]), sink)
    return Layer(commodity, order, arcs, arcs)


def _terminals(solution: Solution, commodity: int) -> list[int]:
    """The commodity's first source and its first sink."""
    ids, each = (
        [node.id for node in solution.network.nodes],
        solution.network.commodities[commodity],
    )
    return [ids.index(each.sources[0]), ids.index(each.sinks[0])]


def _side_by_side(order: list[int], tail: int, head: int, last: int) -> list[int]:
    """The same order of nodes, but with `head` right after `tail`. `last` does not move."""
    if tail == head:
        return order
    kept = head if head == last else tail
    pair = {kept: [tail, head], tail + head - kept: []}
    return [each for node in order for each in pair.get(node, [node])]


def _along_main_paths(solution: Solution, commodity: int, arc: int, rows: int) -> Layer:
    """The nodes nearest to the arc on the commodity's largest paths through it."""
    net, path_flows = indexed(solution.network), paths_of(solution, commodity)
    amounts: dict[tuple[int, ...], float] = {}
    count = len(real_arcs(solution.network))
    for flow in [flow for flow in path_flows if arc in flow.arcs] or path_flows:
        arcs = tuple(each for each in flow.arcs if each < count)
        amounts[arcs] = amounts.get(arcs, 0) + flow.amount
    paths = sorted(amounts, key=lambda path: -amounts[path])[:_MOST_PATHS]
    paths = [path for path in paths if amounts[path] >= amounts[paths[0]] / 3]
    if not paths:
        if not claimed(solution)[commodity, arc]:
            source, sink = _terminals(solution, commodity)
            return Layer(commodity, [source, sink], [], [], {source: (0, 0), sink: (1, 0)})
        paths = [(arc,)]
    on_paths = sorted({each for path in paths for each in path})
    if solution.horizon is not None and rows < 10:
        # In so few rows, the arrows of a second path would cross those of the first.
        paths = paths[:1]
        on_paths = sorted(set(paths[0]))
    stops: dict[int, tuple[int, int]] = {}
    for rank, path in enumerate(paths):
        middle = path.index(arc) if arc in path else 0
        for place, node in enumerate([net.tail[path[0]], *net.head[list(path)]], -middle):
            stops.setdefault(int(node), (place, rank))
    nearest = sorted(stops, key=lambda node: abs(stops[node][0] - 0.5) + 1.2 * stops[node][1])
    nodes = sorted(nearest[:rows], key=lambda node: stops[node])
    if arc in paths[0]:
        nodes = _side_by_side(nodes, int(net.tail[arc]), int(net.head[arc]), nodes[-1])
    followed = sorted({each for path in paths for each in path})
    drawn = [each for each in followed if {net.tail[each], net.head[each]} <= set(nodes)]
    return Layer(commodity, nodes, drawn, on_paths, {node: stops[node] for node in nodes})


def pages(
    solution: Solution,
    commodities: Sequence[int],
    arc: int,
    steps: Ints,
    columns: int | None = None,
) -> tuple[list[Page], int]:
    """The pages into which the steps are divided, and the step at which the view opens.

    The view opens at a step at which the arc is in use, on the page where its users change most.
    """
    first, last = int(steps[0]), int(steps[-1])
    use = arc_use(solution, arc, steps)
    flows, shares = use.flows[list(commodities)], use.shares[list(commodities)]
    longest = max(len(rounded(each, use.capacity)) for each in np.unique([flows, shares]))
    width = (
        _STEPS_ON_A_PAGE if longest <= (3 if is_small(solution.network) else 4) else _FEWER_STEPS
    )
    width = min(width, columns or width)
    in_use = steps[flows.any(axis=0)]
    # A few steps more are better than a second page, unless the frame is narrow.
    if last - first <= width + (2 if width > 4 else 0):
        opening = int(in_use[-1]) if len(in_use) else last
        if len(in_use) and not is_small(solution.network):
            opening = _most_shared_step(flows[:, in_use - first], in_use)
        return [Page(first, last, first, last)], opening
    best = first + int(np.convolve(_step_scores(flows), np.ones(width), "valid")[:-1].argmax())
    starts = range(best - width * -((first - best) // width), last, width)
    found = []
    for start in starts:
        left = max(first, min(start, last - width))
        until = last if start == starts[-1] else start + width - 1
        found.append(Page(left, left + width, max(start, first), until))
    on_page = in_use[(in_use >= best) & (in_use < best + width)]
    if is_small(solution.network) or not len(on_page):
        return found, int(on_page.max(initial=best))
    return found, _most_shared_step(flows[:, on_page - first], on_page)


def _most_shared_step(flows: Floats, steps: Ints) -> int:
    """Of the steps with the most users, the middle one, so that their paths fit on the page."""
    users = np.count_nonzero(flows, axis=0)
    candidates = steps[users == users.max()]
    return int(candidates[np.abs(candidates - (steps[0] + steps[-1] - 1) / 2).argmin()])


def _step_scores(flows: Floats) -> Floats:
    """A score for each step: high where a commodity joins, and a little for each that is there."""
    using = flows > 0
    joining = (np.diff(using.astype(int), axis=1, prepend=using[:, :1]) > 0).sum(axis=0)
    changes = (np.diff(flows, axis=1, prepend=flows[:, :1]) != 0).sum(axis=0)
    return np.asarray(6.0 * joining + 0.5 * changes + using.sum(axis=0))


def paths_through(
    solution: Solution, commodity: int, arc: int, step: int
) -> list[tuple[PathFlow, int]]:
    """The path flows that enter the arc at that step, each with its step of departure."""
    found = []
    for path in paths_of(solution, commodity):
        for each, entry in zip(path.arcs, path.entries, strict=True):
            if each == arc and path.first <= step - entry <= path.last:
                found.append((path, step - entry))
    return found
