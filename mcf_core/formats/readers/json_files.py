"""JSON files: our own, NetworkX's node-link data, or a plain list of rows."""

from __future__ import annotations

import json
import re
from typing import Any

from mcf_core.errors import InputError
from mcf_core.formats import native
from mcf_core.formats.readers.graphs import commodities_in, graph_contents
from mcf_core.formats.tables.table import (
    MAX_ROWS,
    Contents,
    quoted,
    records_table,
    require_at_most,
    too_deep,
)


def fits(start: str) -> bool:
    """Also below a comment, so that the message is about JSON and not about columns."""
    start = re.sub(r"\A(?:(?://|/\*|#).*\s*+){1,20}+", "", start)
    return bool(re.match(r"\{|\[\s*(?:[\[\]{\"]|\Z)|\[[\d\s,.]*\]\s*\Z", start))


def parse_json(origin: str, text: str) -> Any:
    require_at_most(origin, text.count("{") + text.count("["), MAX_ROWS, "objects and lists")
    try:
        return json.loads(text)
    except RecursionError:
        raise too_deep(origin) from None
    except json.JSONDecodeError as error:
        raise InputError(
            f"{origin}, line {error.lineno}, column {error.colno}: the JSON is broken "
            f"({error.msg.removesuffix(' at')}). Check commas and brackets; remove comments."
        ) from None
    except ValueError:
        raise InputError(f"{origin}: a number has thousands of digits. Shorten it.") from None


def read(origin: str, text: str) -> Contents:
    data = parse_json(origin, text)
    if isinstance(data, list) and data and isinstance(data[0], dict):
        return Contents(origin, "JSON", [records_table(origin, None, "entry", data, title=origin)])
    is_foreign = isinstance(data, dict) and not data.keys() & {"arcs", "format"}
    if is_foreign and data.keys() & {"edges", "links"}:
        return _read_node_link(origin, data)
    return native.read(origin, data)


def _read_node_link(origin: str, data: dict[str, Any]) -> Contents:
    contents = Contents(origin, "node-link JSON")
    nodes, edges = data.get("nodes", []), data.get("edges", data.get("links"))
    if isinstance(nodes, list):
        # D3's links point at nodes by their position.
        nodes = [
            {"id": position} | node if isinstance(node, dict) else {"id": node}
            for position, node in enumerate(nodes)
        ]
    for edge in edges if isinstance(edges, list) else ():
        if isinstance(edge, dict):
            edge.setdefault("source", edge.get("from", edge.get("tail")))
            edge.setdefault("target", edge.get("to", edge.get("head")))
            if isinstance(edge.get("key"), str):
                edge.setdefault("id", edge["key"])
    if "directed" not in data:
        contents.notices.append(f'{origin}: it has no field "directed"; links are read as one-way.')
    graph = data | (data["graph"] if isinstance(data.get("graph"), dict) else {})
    for key, value in data.items():
        is_known = key in ("nodes", "edges", "links", "graph") or commodities_in(
            origin, {key: value}
        )
        if isinstance(value, (list, dict)) and value and not is_known:
            contents.notices.append(f"{origin}: the field {quoted(key)} is not used.")
    return graph_contents(contents, graph, nodes, edges, directed=bool(data.get("directed", True)))
