"""What GraphML, GML and node-link JSON share: nodes and edges with attributes."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Mapping
from typing import Any

from mcf_core.errors import InputError
from mcf_core.formats import native
from mcf_core.formats.tables import cells
from mcf_core.formats.tables.headers import named_roles, plain
from mcf_core.formats.tables.table import (
    Contents,
    Table,
    quoted,
    records_table,
    require_at_most,
    with_filename,
)
from mcf_core.network import Commodity
from mcf_core.support import limits
from mcf_core.support.phrases import listed

Record = dict[str, Any]

_COMMODITY_KEYS = r"commodities|demands?|trips|requests|od(pairs|matrix)?|traffic(matrix)?"


def graph_contents(
    contents: Contents,
    graph: Record,
    nodes: Any,
    edges: Any,
    *,
    directed: bool,
    defaults: Mapping[str, Record] | None = None,
) -> Contents:
    """Fill `contents` from nodes with an `id` and edges with a `source` and `target`, in place."""
    origin, defaults = contents.origin, defaults or {}
    node_table = records_table(origin, "nodes", "node", nodes)
    edge_table = records_table(origin, "arcs", "edge", edges)
    require_at_most(origin, len(nodes), limits.MAX_NODES, "nodes")
    require_at_most(origin, len(edges), limits.MAX_ARCS, "arcs")
    names = contents.aliases = _names(node_table, contents.notices)
    for node, name in zip(nodes, names.values(), strict=True):
        node |= _position(node) | {"node": name}
    _name_ends(edge_table, names)
    edge_table = records_table(origin, "arcs", "edge", edges, defaults=defaults.get("edge", {}))
    edge_table.two_way, edge_table.used_by_reader = not directed, ("key",)
    node_table = records_table(origin, "nodes", "node", nodes, defaults=defaults.get("node", {}))
    node_table.used_by_reader = ("id", "label", "Label", "name", "pos")
    contents.tables = [edge_table, node_table]
    contents.ours = graph.get("format") == native.FORMAT
    if records := commodities_in(origin, graph):
        table = records_table(origin, "commodities", "commodity", records, exact=contents.ours)
        if not contents.ours:
            _name_terminals(table, names)
        contents.tables.append(table)
    named = {"name": graph.get("name") or graph.get("label")}
    contents.settings = native.settings_in(origin, graph | named, checked=contents.ours)
    return contents


def commodities_in(origin: str, graph: Mapping[str, Any]) -> list[Any]:
    """The commodities among a graph's attributes: records, tuples or {source: {sink: demand}}."""
    keys = (key for key in graph if re.fullmatch(_COMMODITY_KEYS, plain(str(key))))
    found: Any = next(
        (graph[key] for key in keys if isinstance(graph[key], (list, tuple, dict))), []
    )
    if not isinstance(found, dict):
        return [_commodity_record(origin, each) for each in found]
    records = []
    for key, value in found.items():
        if not isinstance(value, dict):
            records.append(
                _commodity_record(origin, (*key, value) if isinstance(key, tuple) else value)
            )
        elif {"source", "sink"} <= named_roles([*map(str, value)], "commodities").keys():
            records.append({"name": key} | value)
        else:
            records += [
                _commodity_record(origin, (key, *each)) for each in value.items() if each[1] != 0
            ]
    return records


def _commodity_record(origin: str, record: Any) -> Record:
    if isinstance(record, Commodity):
        return native.commodity_record(record)
    if isinstance(record, dict):
        return dict(record)
    if not isinstance(record, (tuple, list)) or len(record) not in (2, 3):
        fault = f"a commodity is {quoted(record)}. Give (source, sink) or (source, sink, demand)."
        raise InputError(with_filename(origin, fault))
    return dict(zip(("source", "sink", "demand"), record, strict=False))


def _name_terminals(table: Table, names: dict[str, str]) -> None:
    """Replace node ids with labels in the commodities' sources and sinks."""

    def name(end: Any) -> Any:
        if isinstance(end, dict):
            return {names.get(node, node): amount for node, amount in end.items()}
        if isinstance(end, list) and _id_text(end) not in names:
            return [names.get(_id_text(each) or "", each) for each in end]
        return names.get(_id_text(end) or "", end)

    roles = named_roles(table.headers, "commodities")
    headers = [roles[role] for role in ("source", "sink") if role in roles]
    ends = [end for header in headers for end in table.cells(header)]
    if all(isinstance(end, (list, dict)) or _id_text(end) in names for end in ends):
        for record in table.rows:
            record |= {header: name(record.get(header)) for header in headers}


def _id_text(node_id: Any) -> str | None:
    """A node's id as text, or None. NetworkX's JSON has lists for ids that were tuples."""
    if isinstance(node_id, list):
        parts = [cells.text_in(part) for part in node_id]
        return None if None in parts else f"({', '.join(map(str, parts))})"
    return cells.text_in(node_id)


def _names(table: Table, notices: list[str]) -> dict[str, str]:
    """For each node's id, its name: its label if it has one, made unique."""
    labels: dict[str, str] = {}
    for position, node in enumerate(table.rows):
        key = _id_text(node.get("id"))
        if key is None or not key.strip():
            raise table.error(position, f"its id is {quoted(node.get('id'))}. Give it one.")
        if key in labels:
            raise table.error(position, f"Two nodes have the id {quoted(key)}. Change one.")
        numbered = re.fullmatch(r"n?\d+", key)
        label = _id_text(node.get("label") or node.get("Label") or (numbered and node.get("name")))
        labels[key] = (label or "").strip() or key
    names: dict[str, str] = {}
    taken: set[str] = set()
    for key, label in labels.items():
        while label in taken:
            label += f" ({key})"
        names[key] = label
        taken.add(label)
    if any(key != label for key, label in labels.items()):
        notices.append(f"{table.origin}: nodes go by their labels.")
    if repeated := [label for label, count in Counter(labels.values()).items() if count > 1]:
        notices.append(
            f"{table.origin}: several nodes have the label {listed([*map(quoted, repeated)])}. "
            "They stay apart: all but the first get their id in brackets."
        )
    return names


def _position(node: Record) -> Record:
    position = node.get("pos")
    if isinstance(position, str):
        position = re.findall(r"[+-]?[\d.]+(?:e[+-]?\d+)?", position[:200])
    if isinstance(position, list) and len(position) > 1 and "x" not in node:
        return {"x": position[0], "y": position[1]}
    return {}


def _name_ends(table: Table, names: dict[str, str]) -> None:
    """Replace the ids at the edges' ends with names, and drop edge ids that are not unique."""
    for position, edge in enumerate(table.rows):
        # An undirected street map keeps a link's true order in `from` and `to`.
        if (
            "oneway" in edge
            and "to" in edge
            and _id_text(edge["to"]) == _id_text(edge.get("source"))
        ):
            edge["source"], edge["target"] = edge.get("target"), edge.get("source")
        for end in ("source", "target"):
            key = _id_text(edge.get(end))
            if key is None or (names and key not in names):
                hint = "Give the id of a listed node."
                raise table.error(position, f"its {end} is {quoted(edge.get(end))}. {hint}")
            edge[end] = names.get(key, key)
        for synonym in ("tail", "head", "from", "to"):
            edge.pop(synonym, None)
    # Parallel edges often carry only their number among themselves.
    ids = {cells.text_in(edge.get("id")) for edge in table.rows}
    if len(ids) < len(table.rows) or None in ids:
        for edge in table.rows:
            edge.pop("id", None)


def first_graph(contents: Contents, graphs: list[Any], opening: str) -> Any:
    """The first of a file's graphs. `opening` is how the format starts one."""
    origin = contents.origin
    if not graphs:
        raise InputError(f"{origin}: it holds no graph ({opening}). Export the network again.")
    if len(graphs) > 1:
        contents.notices.append(f"{origin}: only the first of {len(graphs):,} graphs is read.")
    return graphs[0]
