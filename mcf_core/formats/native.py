"""Our own JSON, version 1."""

from __future__ import annotations

from typing import Any

from mcf_core.network import Arc, Commodity, Network, Node

FORMAT, VERSION = "mcf-network", 1


def to_dict(network: Network) -> dict[str, Any]:
    """The network as plain data for `json.dump`. Fields at their default are left out."""
    data: dict[str, Any] = {"format": FORMAT, "version": VERSION, **settings_of(network)}
    data["nodes"] = [_node(node) for node in network.nodes]
    data["arcs"] = [
        {"id": a.id, "tail": a.tail, "head": a.head, "capacity": a.capacity, "transit": a.transit}
        for a in network.arcs
    ]
    data["commodities"] = [
        {"name": each.name, "source": each.source, "sink": each.sink}
        | ({} if each.demand is None else {"demand": each.demand})
        for each in network.commodities
    ]
    return data


def settings_of(network: Network) -> dict[str, Any]:
    """What a network holds beside its three tables."""
    settings = {
        "name": network.name,
        "horizon": network.horizon,
        "step_seconds": network.step_seconds,
        "static_factor": None if network.static_factor == 1 else network.static_factor,
    }
    return {key: value for key, value in settings.items() if value is not None}


def _node(node: Node) -> dict[str, Any]:
    entry: dict[str, Any] = {"id": node.id}
    if node.x is not None:
        entry |= {"x": node.x, "y": node.y}
    if node.storage:
        entry["storage"] = True
    if not node.through:
        entry["through"] = False
    return entry


def from_dict(data: Any) -> Network:
    """The network that `to_dict` wrote, or that a person typed in the same form."""
    arcs = [Arc(**{"id": f"e{n}", **arc}) for n, arc in enumerate(data["arcs"], 1)]
    commodities = [Commodity(**each) for each in data.get("commodities", [])]
    nodes = [Node(**node) for node in data.get("nodes", [])]
    keys = ("name", "horizon", "step_seconds", "static_factor")
    return Network(arcs, commodities, nodes, **{key: data[key] for key in keys if key in data})
