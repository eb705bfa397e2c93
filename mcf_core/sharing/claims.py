"""Who claims an arc. The rule is our reading; the paper does not say."""

from collections.abc import Iterator

import numpy as np
import rustworkx as rx
from numpy.typing import NDArray

from mcf_core.network import Bools, Indexed, Ints
from mcf_core.sharing.reach import OpenGraphs, open_arcs

# Sets of nodes are bit masks, taken this many nodes at a time so that memory stays linear.
_MASK_BITS = 1024


def claimed_arcs(net: Indexed) -> Iterator[Bools]:
    """Per commodity, the open arcs (v, w) that it can use without having to visit a node twice.

    The nodes on every path source → v are v's dominators, and those on every path w → sink are
    w's dominators in the reversed graph. The arc is claimed if the two sets are disjoint.
    """
    forward, backward = OpenGraphs(net, reverse=False), OpenGraphs(net, reverse=True)
    for commodity, (source, sink) in enumerate(np.column_stack([net.source, net.sink]).tolist()):
        before = _dominator_tree(forward.of(commodity), source)
        after = _dominator_tree(backward.of(commodity), sink)
        claims = open_arcs(net, commodity) & (before[net.tail] >= 0) & (after[net.head] >= 0)
        claims &= net.tail != net.head
        # A node that is met twice is a parent in one of the trees, or the arc is a loop.
        is_parent = np.zeros(len(before), dtype=bool)
        is_parent[before] = is_parent[after] = True
        candidates = np.flatnonzero(is_parent & (before >= 0) & (after >= 0))
        for low in range(0, len(candidates), _MASK_BITS):
            among, arcs = candidates[low : low + _MASK_BITS], np.flatnonzero(claims)
            twice = _ancestors(before, among, net.tail[arcs])
            twice &= _ancestors(after, among, net.head[arcs])
            claims[arcs] = ~twice.any(axis=0)
        yield claims


def _dominator_tree(graph: rx.PyDiGraph, root: int) -> Ints:
    """Each node's parent. The root is its own, and -1, a spare last node, marks the unreached."""
    parents = rx.immediate_dominators(graph, root)
    tree = np.full(graph.num_nodes() + 1, -1)
    tree[np.fromiter(parents, np.int64)] = np.fromiter(parents.values(), np.int64)
    return tree


def _ancestors(tree: Ints, among: Ints, nodes: Ints) -> NDArray[np.uint64]:
    """[word, node]: bit masks of the nodes of `among` that dominate a node, by pointer doubling."""
    word, bit = np.divmod(np.arange(len(among)), 64)
    masks = np.zeros((word[-1] + 1, len(tree)), dtype=np.uint64)
    masks[word, among] = np.uint64(1) << bit.astype(np.uint64)
    while True:
        masks |= masks.take(tree, axis=1)
        if ((higher := tree[tree]) == tree).all():
            return masks.take(nodes, axis=1)
        tree = higher
