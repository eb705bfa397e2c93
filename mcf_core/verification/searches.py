"""Graph searches for the checks, by other methods than the algorithms use."""

from collections import defaultdict

import networkx as nx
import numpy as np

from mcf_core.network import Bools, Floats, Indexed, Ints

_BLOCK = 8192


def unavoidable_nodes(tail: list[int], head: list[int], root: int, low: int) -> dict[int, int]:
    """Per node reached from `root`, the nodes on every path to it, as bits from node `low` on.

    A node's set is itself plus what all its predecessors' sets have in common.
    """
    after, before = defaultdict(list), defaultdict(list)
    for start, end in zip(tail, head, strict=True):
        after[start].append(end)
        before[end].append(start)

    def bit(node: int) -> int:
        return 1 << (node - low) if low <= node < low + _BLOCK else 0

    sets, pending = {root: bit(root)}, dict.fromkeys(after[root])
    while pending:
        current, pending = pending, {}
        for node in current:
            common = -1
            for predecessor in before[node]:
                common &= sets.get(predecessor, -1)
            if node != root and sets.get(node) != common | bit(node):
                sets[node] = common | bit(node)
                pending.update(dict.fromkeys(after[node]))
    return sets


def rightful_claims(net: Indexed, commodity: int, is_open: Bools) -> Bools:
    tail, head = net.tail[is_open].tolist(), net.head[is_open].tolist()
    claims = is_open.copy()
    for low in range(0, len(net.through), _BLOCK):
        there = unavoidable_nodes(tail, head, int(net.source[commodity]), low)
        onward = unavoidable_nodes(head, tail, int(net.sink[commodity]), low)
        claims[is_open] &= np.array(
            [
                v in there and w in onward and there[v] & onward[w] == 0
                for v, w in zip(tail, head, strict=True)
            ],
            dtype=bool,
        )
    return claims


def bottlenecks(net: Indexed, commodity: int, usable: Bools) -> Floats:
    """Per node, the widest bottleneck from the source, by relaxing all arcs until none helps."""
    width = np.zeros(len(net.through))
    width[net.source[commodity]] = np.inf
    tail, head, capacity = net.tail[usable], net.head[usable], net.capacity[usable]
    while (wider := (offered := np.minimum(width[tail], capacity)) > width[head]).any():
        np.maximum.at(width, head[wider], offered[wider])
    return width


def times_to_sink(net: Indexed, commodity: int, usable: Bools) -> Floats:
    time = np.full(len(net.through), np.inf)
    time[net.sink[commodity]] = 0
    tail, head, transit = net.tail[usable], net.head[usable], net.transit[usable]
    while (sooner := (offered := time[head] + transit) < time[tail]).any():
        np.minimum.at(time, tail[sooner], offered[sooner])
    return time


def nodes_on_cycles(tail: Ints, head: Ints) -> list[int]:
    graph = nx.DiGraph(zip(tail.tolist(), head.tolist(), strict=True))
    parts = nx.strongly_connected_components(graph)
    return [node for part in parts if len(part) > 1 for node in part]
