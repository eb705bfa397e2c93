"""Changes to a network in its JSON form, which holds every extension and no helper arc.

All editors change such a document and then have it read as a file is, by `read_contents`.
"""

import math
from collections.abc import Collection, Mapping
from dataclasses import replace
from typing import Any

from mcf_core.formats import Reading, ReadOptions
from mcf_core.formats.tables.assemble import assemble
from mcf_core.formats.tables.table import Contents
from mcf_core.formats.text_fields import Record, amounts_by_node
from mcf_core.network import Network, real_arcs
from mcf_core.support import limits

Document = dict[str, Any]

_ROLES = ("source", "sink")


def read_contents(contents: Contents) -> Reading:
    reading = assemble([contents], ReadOptions())
    return replace(reading, network=_with_sufficient_stand_in(reading.network))


def _with_sufficient_stand_in(network: Network) -> Network:
    """Raise the stand-in for inf after capacities have grown, or helper arcs would limit flow."""
    if network.unlimited is None:
        return network
    finite = math.fsum(arc.peak for arc in real_arcs(network) if arc.peak != network.unlimited)
    if finite <= network.unlimited * (1 + 1e-9):
        return network
    return network.replace(unlimited=min(finite, limits.MAX_CAPACITY))


def rename_nodes(document: Document, new_names: Mapping[str, str]) -> None:
    """Rename nodes where arcs and commodities refer to them."""

    def renamed(node: str) -> str:
        return new_names.get(node, node)

    for arc in document["arcs"]:
        arc["tail"], arc["head"] = renamed(arc["tail"]), renamed(arc["head"])
    for commodity in document["commodities"]:
        for role in _ROLES:
            terminals = commodity[role]
            if isinstance(terminals, str):
                commodity[role] = renamed(terminals)
            else:
                commodity[role] = {renamed(node): amount for node, amount in terminals.items()}


def remove_nodes(document: Document, nodes: Collection[str]) -> None:
    """Remove nodes with their arcs, and each commodity that is left without a source or a sink."""
    document["nodes"] = [node for node in document["nodes"] if node["id"] not in nodes]
    document["arcs"] = [
        arc for arc in document["arcs"] if arc["tail"] not in nodes and arc["head"] not in nodes
    ]
    document["commodities"] = [
        commodity for commodity in document["commodities"] if remove_terminals(commodity, nodes)
    ]


def remove_terminals(commodity: Record, nodes: Collection[str]) -> bool:
    """Remove these nodes from a commodity, and return whether it still has a source and a sink."""
    for role in _ROLES:
        terminals = amounts_by_node(commodity[role])
        left = {node: amount for node, amount in terminals.items() if node not in nodes}
        if not left:
            return False
        if left != terminals:
            commodity[role] = next(iter(left)) if list(left.values()) == [None] else left
    return True
