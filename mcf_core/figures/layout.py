"""Where the nodes go."""

import networkx as nx
import numpy as np

from mcf_core.network import Floats, Network, indexed

_PIVOTS = 30
_MOST_FOR_STRESS = 450
_GOLDEN_ANGLE = np.pi * (3 - np.sqrt(5))


def positions(network: Network) -> Floats:
    """[node, (x, y)] with y upwards: the saved positions, completed where some are missing."""
    xy = np.array([(node.x, node.y) for node in network.nodes], dtype=float).reshape(-1, 2)
    placed = ~np.isnan(xy[:, 0])
    if not placed.any() or (placed.sum() > 1 and not np.ptp(xy[placed], axis=0).any()):
        return tidy_positions(network)
    graph, centre = _undirected(network), xy[placed].mean(axis=0)
    gap = (np.ptp(xy[placed], axis=0).max() or 1) / np.sqrt(len(xy))
    for turn, node in enumerate(np.flatnonzero(~placed).tolist()):
        near = [other for other in graph[node] if not np.isnan(xy[other, 0])]
        direction = np.array([np.cos(turn * _GOLDEN_ANGLE), np.sin(turn * _GOLDEN_ANGLE)])
        xy[node] = (xy[near].mean(axis=0) if near else centre) + gap * direction
    return xy


def tidy_positions(network: Network) -> Floats:
    """A layout from the arcs alone, with neighbours about 1 apart and sources on the left."""
    net, count = indexed(network), len(network.nodes)
    if count < 3:
        return np.column_stack([np.arange(count, dtype=float), np.zeros(count)])
    if count <= 40:
        directed = nx.DiGraph(zip(net.tail.tolist(), net.head.tolist(), strict=True))
        directed.remove_edges_from(list(nx.selfloop_edges(directed)))
        directed.add_nodes_from(range(count))
        if directed.edges and nx.is_directed_acyclic_graph(directed):
            return _in_columns(directed)
    xy = _by_distance(_undirected(network))
    if len(net.source) and xy[net.source, 0].mean() > xy[net.sink, 0].mean():
        xy[:, 0] *= -1
    return xy


def _undirected(network: Network) -> nx.Graph:
    net, graph = indexed(network), nx.empty_graph(len(network.nodes))
    graph.add_edges_from(zip(net.tail.tolist(), net.head.tolist(), strict=True))
    return graph


def _in_columns(graph: nx.DiGraph) -> Floats:
    """Left to right, each column ordered by its predecessors to keep crossings few."""
    xy = np.zeros((len(graph), 2))
    for column, nodes in enumerate(nx.topological_generations(graph)):
        nodes.sort(key=lambda node: (-np.mean(xy[list(graph.pred[node]) or [node], 1]), node))
        xy[nodes, 0] = 1.2 * column
        xy[nodes, 1] = (len(nodes) - 1) / 2 - np.arange(len(nodes))
    return xy


def _by_distance(graph: nx.Graph) -> Floats:
    """Scaling from a few pivots, refined by stress majorisation where that is cheap.

    NetworkX's layouts of this kind need SciPy, and a matrix of all pairs at any size.
    """
    count = len(graph)
    every_pair = count <= _MOST_FOR_STRESS
    hops = np.full((count if every_pair else _PIVOTS, count), np.inf)
    for row in range(len(hops)):
        pivot = row if every_pair else int(hops.min(axis=0).argmax())
        lengths = nx.single_source_shortest_path_length(graph, pivot)
        hops[row, list(lengths)] = list(lengths.values())
    apart = np.isinf(hops)
    hops[apart] = hops[~apart].max() + 1
    squares = hops**2
    centred = squares - squares.mean(axis=0) - squares.mean(axis=1)[:, None] + squares.mean()
    _, spread, directions = np.linalg.svd(centred, full_matrices=False)
    xy = directions[:2].T * np.sqrt(spread[:2])
    xy *= hops.max() / (np.ptp(xy, axis=0).max() or 1)
    # Nodes with the same neighbours would coincide.
    xy += np.random.default_rng(0).normal(scale=0.12, size=xy.shape)
    return _less_stress(xy, hops) if every_pair else xy


def _less_stress(xy: Floats, hops: Floats) -> Floats:
    weight = np.divide(1, hops**2, out=np.zeros_like(hops), where=hops > 0)
    inverse = np.linalg.pinv(np.diag(weight.sum(axis=1)) - weight, hermitian=True)
    for _ in range(60):
        distance = np.hypot(xy[:, None, 0] - xy[:, 0], xy[:, None, 1] - xy[:, 1])
        pull = weight * hops / np.maximum(distance, 1e-9)
        xy = inverse @ (pull.sum(axis=1)[:, None] * xy - pull @ xy)
    return np.asarray(xy @ np.linalg.svd(xy, full_matrices=False)[2].T)
