"""Which commodities have a path over given arcs, in one pass for all of them."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Sequence

from mcf_core.errors import InputError
from mcf_core.formats.tables.table import quoted, with_filename
from mcf_core.network import Arc, Network
from mcf_core.support.phrases import listed


def has_path(network: Network, links: Iterable[tuple[str, str]]) -> list[bool]:
    """For each commodity, whether `links` lead from a source to a sink through no zone."""
    import networkx as nx  # slow to import, and most files never get here

    zones = {node.id for node in network.nodes if not node.through}
    # A zone's outgoing links start at a copy of it that no link enters, so no path passes through.
    start = {zone: (zone,) for zone in zones}
    graph = nx.DiGraph((start.get(tail, tail), head) for tail, head in links)
    sources = [[start.get(node, node) for node in each.sources] for each in network.commodities]
    sinks = [each.sinks for each in network.commodities]
    graph.add_nodes_from(node for nodes in (*sources, *sinks) for node in nodes)
    parts = nx.condensation(graph)
    part_of = parts.graph.get("mapping", {})
    arrived: dict[int, int] = defaultdict(int)  # a bit for each commodity
    for bit, nodes in enumerate(sources):
        for node in nodes:
            arrived[part_of[node]] |= 1 << bit
    for part in nx.topological_sort(parts):
        for following in parts[part]:
            arrived[following] |= arrived[part]
    return [any(arrived[part_of[t]] >> bit & 1 for t in nodes) for bit, nodes in enumerate(sinks)]


def connects_any(links: Iterable[tuple[str, str]], pairs: Iterable[tuple[str, str]]) -> bool:
    """Whether `links` lead from the first to the second node of some pair. It suits a few pairs."""
    import networkx as nx

    graph = nx.DiGraph(list(links))
    return any(a in graph and b in graph and nx.has_path(graph, a, b) for a, b in pairs)


def refuse_unlimited_paths(origin: str, network: Network, unlimited: Sequence[Arc]) -> None:
    """Raise an InputError if some commodity has a path of unlimited arcs only.

    `unlimited` are the arcs as they were read. One whose capacity was edited since is finite.
    """
    if not unlimited or not network.commodities:
        return
    present = {(arc.id, arc.tail, arc.head, arc.capacity) for arc in network.arcs}
    links = [(a.tail, a.head) for a in unlimited if (a.id, a.tail, a.head, a.capacity) in present]
    has_unlimited_path = has_path(network, links)
    if any(has_unlimited_path):
        commodity = network.commodities[has_unlimited_path.index(True)]
        sources, sinks = (listed([*map(quoted, e)]) for e in (commodity.sources, commodity.sinks))
        fault = (
            f"a path from {sources} to {sinks} is unlimited (inf) from end to end, so the flow of "
            f"{quoted(commodity.name)} has no maximum. Give one of its arcs a finite capacity."
        )
        raise InputError(with_filename(origin, fault))
