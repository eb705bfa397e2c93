"""Which commodities have a route over given arcs, in one pass for all of them."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable

from mcf_core.network import Network


def has_route(network: Network, links: Iterable[tuple[str, str]]) -> list[bool]:
    """For each commodity, whether `links` lead from its source to its sink through no zone."""
    import networkx as nx  # slow to import, and most files never get here

    zones = {node.id for node in network.nodes if not node.through}
    # A zone's way out starts at a copy of it that nothing enters.
    start = {zone: (zone,) for zone in zones}
    graph = nx.DiGraph((start.get(tail, tail), head) for tail, head in links)
    pairs = [(start.get(each.source, each.source), each.sink) for each in network.commodities]
    graph.add_nodes_from(end for pair in pairs for end in pair)
    parts = nx.condensation(graph)
    part_of = parts.graph.get("mapping", {})
    arrived: dict[int, int] = defaultdict(int)  # a bit for each commodity
    for bit, (source, _) in enumerate(pairs):
        arrived[part_of[source]] |= 1 << bit
    for part in nx.topological_sort(parts):
        for following in parts[part]:
            arrived[following] |= arrived[part]
    return [bool(arrived[part_of[sink]] >> bit & 1) for bit, (_, sink) in enumerate(pairs)]
