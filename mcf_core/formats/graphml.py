"""GraphML, in and out. NetworkX's reader refuses too many published files."""

from __future__ import annotations

import json
from typing import Any
from xml.etree.ElementTree import Element
from xml.sax.saxutils import escape, quoteattr

from mcf_core.formats import native
from mcf_core.formats.cells import protected
from mcf_core.formats.graphs import Record, graph_contents, missing_graph
from mcf_core.formats.json_files import parse_json
from mcf_core.formats.table import Contents
from mcf_core.network import Network

_KEYS = {
    "graph": {"format": "string", "version": "int", "name": "string", "horizon": "long"}
    | {"step_seconds": "double", "static_factor": "double", "commodities": "string"},
    "node": {"x": "double", "y": "double", "storage": "boolean", "through": "boolean"},
    "edge": {"capacity": "double", "transit": "long"},
}


def read(origin: str, root: Element) -> Contents:
    graphs = root.findall("graph")
    if not graphs:
        raise missing_graph(origin, "<graph>")
    graph, contents = graphs[0], Contents(origin, "GraphML")
    if len(graphs) > 1:
        contents.notices.append(f"{origin}: only the first of {len(graphs):,} graphs is read.")
    if graph.find(".//hyperedge") is not None:
        contents.notices.append(f"{origin}: hyperedges are left out.")
    names: dict[str | None, str] = {}
    defaults: dict[str, Record] = {"node": {}, "edge": {}}
    for key in root.findall("key"):
        name = names[key.get("id")] = str(key.get("attr.name") or key.get("id"))
        for owner, values in defaults.items():
            if key.get("for", "all") in (owner, "all") and (default := key.findtext("default")):
                values[name] = default
    nodes = [_data(node, names) | {"id": node.get("id")} for node in graph.iter("node")]
    edges = [_edge(edge, names) for edge in graph.iter("edge")]
    settings = _data(graph, names)
    if str(settings.get("commodities")).startswith("["):
        settings["commodities"] = parse_json(f"{origin}, commodities", settings["commodities"])
    directed = graph.get("edgedefault") != "undirected"
    return graph_contents(contents, settings, nodes, edges, directed=directed, defaults=defaults)


def _data(element: Element, names: dict[str | None, str]) -> Record:
    record: Record = {}
    for data in element.findall("data"):
        if len(data) == 0:
            record[names.get(data.get("key"), data.get("key", ""))] = data.text
            continue
        # yEd keeps labels and positions in its drawing.
        if label := data.findtext("*/NodeLabel") or data.findtext("*/EdgeLabel"):
            record.setdefault("label", label)
        if (geometry := data.find("*/Geometry")) is not None:
            record |= {axis: geometry.get(axis) for axis in "xy"}
    return record


def _edge(edge: Element, names: dict[str | None, str]) -> Record:
    record = _data(edge, names)
    record |= {key: edge.get(key) for key in ("id", "source", "target") if key in edge.attrib}
    if "directed" in edge.attrib:
        record["two_way"] = edge.get("directed") in ("false", "0")
    return record


def write(network: Network) -> bytes:
    """GraphML has no commodities, so they travel as JSON in an attribute of the graph."""
    data = native.to_dict(network)
    lines = ['<?xml version="1.0" encoding="UTF-8"?>']
    lines.append('<graphml xmlns="http://graphml.graphdrawing.org/xmlns">')
    lines += [
        f'<key id="{name}" for="{owner}" attr.name="{name}" attr.type="{kind}"/>'
        for owner, keys in _KEYS.items()
        for name, kind in keys.items()
    ]
    settings = data | {"name": protected(network.name)}
    settings["commodities"] = json.dumps(data["commodities"])
    lines.append(f'<graph edgedefault="directed">{_values("graph", settings)}')
    lines += [_element("node", node, id=node["id"]) for node in data["nodes"]]
    lines += [
        _element("edge", arc, id=arc["id"], source=arc["tail"], target=arc["head"])
        for arc in data["arcs"]
    ]
    return "\n".join([*lines, "</graph>", "</graphml>", ""]).encode()


def _element(tag: str, record: Record, **attributes: str) -> str:
    quoted = " ".join(f"{key}={quoteattr(protected(value))}" for key, value in attributes.items())
    return f"<{tag} {quoted}>{_values(tag, record)}</{tag}>"


def _values(owner: str, record: Record) -> str:
    def text(value: Any) -> str:
        return escape(value) if isinstance(value, str) else json.dumps(value)

    present = (key for key in _KEYS[owner] if key in record)
    return "".join(f'<data key="{key}">{text(record[key])}</data>' for key in present)
