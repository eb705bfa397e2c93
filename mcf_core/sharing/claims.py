"""Who claims an arc. The rule is our reading; the paper does not say."""

from collections import defaultdict

import networkx as nx
import numpy as np

from mcf_core.network import Bools, Indexed
from mcf_core.sharing.reach import open_arcs

# Sets of nodes are bit masks, taken this many nodes at a time so that memory stays linear.
_MASK_BITS = 4096


def claimed_arcs(net: Indexed, commodity: int) -> Bools:
    """The open arcs (v, w) on a trip that forces the commodity through no node twice.

    The nodes on every path source → v are v's dominators, and those on every path w → sink are
    w's dominators in the reversed graph. The arc is claimed if the two sets are disjoint.
    """
    source, sink = int(net.source[commodity]), int(net.sink[commodity])
    arcs = np.flatnonzero(open_arcs(net, commodity))
    ends = list(zip(net.tail[arcs].tolist(), net.head[arcs].tolist(), strict=True))
    graph = nx.DiGraph(ends)
    graph.add_nodes_from((source, sink))
    before = _dominator_tree(graph, source)
    after = _dominator_tree(graph.reverse(copy=False), sink)
    claimed = [tail in before and head in after for tail, head in ends]
    for low in range(0, len(net.through), _MASK_BITS):
        forced_before, forced_after = _ancestors(before, low), _ancestors(after, low)
        claimed = [
            so_far and not forced_before[tail] & forced_after[head]
            for so_far, (tail, head) in zip(claimed, ends, strict=True)
        ]
    claims = np.zeros(len(net.tail), dtype=bool)
    claims[arcs] = claimed
    return claims


def _dominator_tree(graph: nx.DiGraph, root: int) -> dict[int, int]:
    """Each reachable node's parent (-1 for the root), parents listed before their children."""
    children = defaultdict(list)
    for node, parent in nx.immediate_dominators(graph, root).items():
        children[parent].append(node)
    tree, pending = {root: -1}, [root]
    while pending:
        parent = pending.pop()
        tree.update(dict.fromkeys(children[parent], parent))
        pending += children[parent]
    return tree


def _ancestors(tree: dict[int, int], low: int) -> dict[int, int]:
    """Per node, itself and its ancestors among the nodes numbered from `low`, as a mask."""
    masks = {-1: 0}
    for node, parent in tree.items():
        own = 1 << (node - low) if low <= node < low + _MASK_BITS else 0
        masks[node] = masks[parent] | own
    return masks
