"""Who claims an arc. The rule is our reading; the paper does not say."""

from collections import defaultdict
from collections.abc import Iterator

import networkx as nx
import numpy as np

from mcf_core.network import Bools, Indexed
from mcf_core.sharing.reach import open_arcs

# Sets of nodes are bit masks, taken this many nodes at a time so that memory stays linear.
_MASK_BITS = 4096


def claimed_arcs(net: Indexed) -> Iterator[Bools]:
    """Per commodity, the open arcs (v, w) on a trip that forces it through no node twice.

    The nodes on every path source → v are v's dominators, and those on every path w → sink are
    w's dominators in the reversed graph. The arc is claimed if the two sets are disjoint.
    """
    tails, heads = net.tail.tolist(), net.head.tolist()
    forward, backward = (nx.empty_graph(len(net.through), nx.DiGraph) for _ in range(2))
    was_open = np.zeros(len(tails), dtype=bool)
    for commodity, (source, sink) in enumerate(np.column_stack([net.source, net.sink]).tolist()):
        # Building a graph costs more than searching it, and few arcs differ between commodities.
        is_open = open_arcs(net, commodity)
        closing, opening = (
            np.flatnonzero(changed).tolist()
            for changed in (was_open & ~is_open, is_open & ~was_open)
        )
        for graph, start, end in ((forward, tails, heads), (backward, heads, tails)):
            graph.remove_edges_from((start[arc], end[arc]) for arc in closing)
            graph.add_edges_from((start[arc], end[arc]) for arc in opening)
        was_open = is_open
        before, after = _dominator_tree(forward, source), _dominator_tree(backward, sink)
        claims = is_open.copy()
        for low in range(0, len(net.through), _MASK_BITS):
            forced_before, forced_after = _ancestors(before, low), _ancestors(after, low)
            claims &= np.array(
                [
                    tail in before
                    and head in after
                    and not forced_before[tail] & forced_after[head]
                    for tail, head in zip(tails, heads, strict=True)
                ],
                dtype=bool,
            )
        yield claims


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
