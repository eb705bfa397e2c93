"""Node positions: those of the file, or a layout computed from the arcs.

Super nodes have no position, and helper arcs and reversed lanes do not affect the layout.
"""

from dataclasses import dataclass
from functools import lru_cache

import networkx as nx
import numpy as np

from mcf_core.figures.counterparts import original_count
from mcf_core.network import Floats, Network, indexed, real_nodes

_PIVOTS = 30
_MOST_NODES_WITH_DUMMIES, _MOST_NODES_IN_COLUMNS, _MOST_NODES_FOR_STRESS = 16, 40, 450
_GOLDEN_ANGLE = np.pi * (3 - np.sqrt(5))


@dataclass(frozen=True)
class _Topology:
    """All that a layout depends on, so that a change of capacities finds it in the cache."""

    nodes: int
    arcs: tuple[tuple[int, int], ...]
    sources: tuple[int, ...]
    sinks: tuple[int, ...]

    @staticmethod
    def of(network: Network) -> "_Topology":
        net, count = indexed(network), original_count(network)
        place = {node.id: position for position, node in enumerate(network.nodes)}
        return _Topology(
            len(real_nodes(network)),
            tuple(zip(net.tail[:count].tolist(), net.head[:count].tolist(), strict=True)),
            tuple(place[node] for each in network.commodities for node in each.sources),
            tuple(place[node] for each in network.commodities for node in each.sinks),
        )

    def undirected(self) -> nx.Graph:
        graph = nx.empty_graph(self.nodes)
        graph.add_edges_from(self.arcs)
        return graph


def positions(network: Network) -> Floats:
    """[node, (x, y)] with y upwards. A node without a position is put near its neighbours."""
    xy = _given_positions(network)
    placed = ~np.isnan(xy[:, 0])
    if not placed.any():
        return tidy_positions(network)
    if placed.all():
        return xy
    graph, centre = _Topology.of(network).undirected(), xy[placed].mean(axis=0)
    gap = (np.ptp(xy[placed], axis=0).max() or 1) / np.sqrt(len(xy))
    for turn, node in enumerate(np.flatnonzero(~placed).tolist()):
        near = [other for other in graph[node] if not np.isnan(xy[other, 0])]
        direction = np.array([np.cos(turn * _GOLDEN_ANGLE), np.sin(turn * _GOLDEN_ANGLE)])
        xy[node] = (xy[near].mean(axis=0) if near else centre) + gap * direction
    return xy


def made_up_positions(network: Network) -> int:
    """The number of nodes whose position is computed, since the network gives none."""
    return int(np.isnan(_given_positions(network)[:, 0]).sum())


def x_scale(network: Network) -> float:
    """The length of a unit of x in units of y: cos(latitude) for longitudes, and otherwise 1.

    Positions are taken for degrees if they lie within their range, most have more than two
    decimals, and they are further from the equator than they are tall.
    """
    xy = _given_positions(network)
    xy = xy[~np.isnan(xy[:, 0])]
    if not len(xy) or (np.abs(xy) > (180, 85)).any():
        return 1.0
    latitude, is_precise = abs(xy[:, 1].mean()), np.mean(xy.round(2) != xy) > 0.5
    return float(np.cos(np.radians(latitude))) if is_precise and np.ptp(xy[:, 1]) < latitude else 1


def _given_positions(network: Network) -> Floats:
    """NaN where none is given. Several nodes that all lie on one point count as having none."""
    xy = np.array([(node.x, node.y) for node in real_nodes(network)], dtype=float).reshape(-1, 2)
    given = xy[~np.isnan(xy[:, 0])]
    return xy * np.nan if len(given) > 1 and not np.ptp(given, axis=0).any() else xy


def tidy_positions(network: Network) -> Floats:
    """A layout from the arcs alone, with neighbours about 1 apart and sources on the left."""
    return _layout(_Topology.of(network)).copy()


@lru_cache(maxsize=32)
def _layout(topology: _Topology) -> Floats:
    count = topology.nodes
    if count < 3:
        return np.column_stack([np.arange(count, dtype=float), np.zeros(count)])
    if count <= _MOST_NODES_IN_COLUMNS:
        directed = nx.DiGraph((tail, head) for tail, head in topology.arcs if tail != head)
        directed.add_nodes_from(range(count))
        if directed.edges and nx.is_directed_acyclic_graph(directed):
            is_small = count <= _MOST_NODES_WITH_DUMMIES
            return _in_columns(_with_dummy_nodes(directed) if is_small else directed)[:count]
    xy = _multidimensional_scaling(topology.undirected())
    sources, sinks = list(topology.sources), list(topology.sinks)
    if sources and xy[sources, 0].mean() > xy[sinks, 0].mean():
        xy[:, 0] *= -1
    return xy


def _with_dummy_nodes(graph: nx.DiGraph) -> nx.DiGraph:
    """The graph with a dummy node in each column that an arc skips, to make room for the arc.

    This is the step from Sugiyama's method. The arcs of one tail share their dummy nodes.
    """
    generations = enumerate(nx.topological_generations(graph))
    column = {node: place for place, nodes in generations for node in nodes}
    split, dummies = nx.empty_graph(len(graph), nx.DiGraph), dict[tuple[int, int], int]()
    for tail, head in graph.edges:
        skipped = range(column[tail] + 1, column[head])
        chain = [dummies.setdefault((tail, each), len(graph) + len(dummies)) for each in skipped]
        nx.add_path(split, [tail, *chain, head])
    return split


def _in_columns(graph: nx.DiGraph) -> Floats:
    """A layered drawing from left to right, with the barycentre heuristic against crossings."""
    xy = np.zeros((len(graph), 2))
    for column, nodes in enumerate(nx.topological_generations(graph)):
        nodes.sort(key=lambda node: (-np.mean(xy[list(graph.pred[node]) or [node], 1]), node))
        xy[nodes, 0] = 1.2 * column
        xy[nodes, 1] = (len(nodes) - 1) / 2 - np.arange(len(nodes))
    return xy


def _multidimensional_scaling(graph: nx.Graph) -> Floats:
    """Pivot MDS on the hop distances, refined by stress majorisation if the graph is small.

    NetworkX's layouts of this kind need SciPy, and a matrix of all pairs at any size.
    """
    count = len(graph)
    every_pair = count <= _MOST_NODES_FOR_STRESS
    hops = np.full((count if every_pair else _PIVOTS, count), np.inf)
    for row in range(len(hops)):
        pivot = row if every_pair else int(hops.min(axis=0).argmax())
        lengths = nx.single_source_shortest_path_length(graph, pivot)
        hops[row, list(lengths)] = list(lengths.values())
    unreachable = np.isinf(hops)
    hops[unreachable] = hops[~unreachable].max() + 1
    squares = hops**2
    centred = squares - squares.mean(axis=0) - squares.mean(axis=1)[:, None] + squares.mean()
    _, spread, directions = np.linalg.svd(centred, full_matrices=False)
    xy = directions[:2].T * np.sqrt(spread[:2])
    xy *= hops.max() / (np.ptp(xy, axis=0).max() or 1)
    # Without this jitter, nodes with the same neighbours would coincide.
    xy += np.random.default_rng(0).normal(scale=0.12, size=xy.shape)
    return _stress_majorisation(xy, hops) if every_pair else xy


def _stress_majorisation(xy: Floats, hops: Floats) -> Floats:
    """The positions refined to fit the `hops`, and rotated to be wider than they are tall."""
    weight = np.divide(1, hops**2, out=np.zeros_like(hops), where=hops > 0)
    inverse = np.linalg.pinv(np.diag(weight.sum(axis=1)) - weight, hermitian=True)
    for _ in range(60):
        distance = np.hypot(xy[:, None, 0] - xy[:, 0], xy[:, None, 1] - xy[:, 1])
        pull = weight * hops / np.maximum(distance, 1e-9)
        xy = inverse @ (pull.sum(axis=1)[:, None] * xy - pull @ xy)
    return np.asarray(xy @ np.linalg.svd(xy, full_matrices=False)[2].T)
