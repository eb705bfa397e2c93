"""Read GraphML. NetworkX's reader is not used, as it refuses too many published files."""

from __future__ import annotations

from collections.abc import Iterator
from xml.etree.ElementTree import Element

from mcf_core.formats.readers.graphs import Record, first_graph, graph_contents
from mcf_core.formats.readers.json_files import parse_json
from mcf_core.formats.tables.table import Contents


def read(origin: str, root: Element) -> Contents:
    contents = Contents(origin, "GraphML")
    graph = first_graph(contents, root.findall("graph"), "<graph>")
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
    directed = graph.get("edgedefault") != "undirected"
    edges = list(_edges(graph, names, directed, directed))
    settings = _data(graph, names)
    if str(settings.get("commodities")).startswith("["):
        settings["commodities"] = parse_json(f"{origin}, commodities", settings["commodities"])
    return graph_contents(contents, settings, nodes, edges, directed=directed, defaults=defaults)


def _data(element: Element, names: dict[str | None, str]) -> Record:
    """An element's attributes from its <data> children. `names` maps key ids to names."""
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


def _edges(
    parent: Element, names: dict[str | None, str], directed: bool, outermost: bool
) -> Iterator[Record]:
    """The edges in their written order. Those of a nested graph follow its own default."""
    for child in parent:
        if child.tag == "edge":
            yield ({} if directed == outermost else {"two_way": not directed}) | _edge(child, names)
        own = child.get("edgedefault") if child.tag == "graph" else None
        if child.tag != "data":
            yield from _edges(child, names, own != "undirected" if own else directed, outermost)


def _edge(edge: Element, names: dict[str | None, str]) -> Record:
    record = _data(edge, names)
    record |= {key: edge.get(key) for key in ("id", "source", "target") if key in edge.attrib}
    if "directed" in edge.attrib:
        record["two_way"] = edge.get("directed") in ("false", "0")
    return record
