"""JSON files: our own, NetworkX's node-link data, GeoJSON, or a plain list of rows."""

from __future__ import annotations

import json
import re
from typing import Any

from mcf_core.errors import InputError
from mcf_core.formats import native
from mcf_core.formats.options import ReadOptions
from mcf_core.formats.readers.graphs import commodities_in, graph_contents
from mcf_core.formats.tables.find_tables import add_tables
from mcf_core.formats.tables.headers import named_roles
from mcf_core.formats.tables.table import (
    MAX_ROWS,
    Contents,
    Grid,
    quoted,
    records_table,
    require_at_most,
    too_deep,
)
from mcf_core.support.phrases import counted


def fits(start: str) -> bool:
    """Whether the text starts like JSON, perhaps below a comment.

    A comment is not valid JSON, but the error should then be about JSON and not about columns.
    """
    start = re.sub(r"\A(?:(?://|/\*|#).*\s*+){1,20}+", "", start)
    return bool(re.match(r"\{(?![\w ]+,)|\[\s*(?:[\[\]{\"]|\Z)|\[[\d\s,.]*\]\s*\Z", start))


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


def read(origin: str, text: str, options: ReadOptions) -> Contents:
    data = _with_lower_case_keys(parse_json(origin, text))
    if isinstance(data, list) and data and all(map(_is_row, data)):
        contents = Contents(origin, "JSON")
        add_tables(contents, Grid(origin, [*enumerate(data, 1)], ","), origin, options)
        return contents
    if isinstance(data, dict) and isinstance(data.get("features"), list):
        return _read_geojson(origin, data["features"])
    if isinstance(data, list) and data and isinstance(data[0], dict):
        return Contents(origin, "JSON", [records_table(origin, None, "entry", data, title=origin)])
    is_foreign = isinstance(data, dict) and not data.keys() & {"arcs", "format"}
    if is_foreign and data.keys() & {"edges", "links"}:
        return _read_node_link(origin, data)
    return native.read(origin, data)


def _is_row(entry: object) -> bool:
    return isinstance(entry, list) and all(isinstance(cell, (str, int, float)) for cell in entry)


def _with_lower_case_keys(data: Any, depth: int = 0) -> Any:
    """The data with its field names in lower case. Deeper keys name nodes, and are kept."""
    if isinstance(data, list):
        spellings: dict[str, str] = {}

        def spelling(key: str) -> str:
            # Capitals inside a key separate its words, as in travelTime.
            lower = key.lower()
            return spellings.setdefault(lower, lower if key.istitle() or key.isupper() else key)

        return [
            {spelling(key): each[key] for key in each} if isinstance(each, dict) else each
            for each in data
        ]
    if not isinstance(data, dict) or depth > 1:
        return data
    lowered = {key.lower(): value for key, value in data.items()}
    return {
        key: _with_lower_case_keys(value, depth + 1)
        if key == "graph" or isinstance(value, list)
        else value
        for key, value in lowered.items()
    }


def _read_geojson(origin: str, features: list[Any]) -> Contents:
    """Features whose properties name their ends are arcs. Their geometry is not used."""
    found = (each.get("properties") for each in features if isinstance(each, dict))
    records = _with_lower_case_keys([each for each in found if isinstance(each, dict)])
    roles = named_roles([*dict.fromkeys(key for each in records for key in each)][:999], "arcs")
    arcs = [each for each in records if roles.get("tail") in each or roles.get("head") in each]
    if not arcs:
        raise InputError(
            f"{origin}: this is GeoJSON whose features do not name the nodes that they join. Give "
            "each line the properties from, to and capacity, or export the links as CSV."
        )
    notice = (
        f"{origin}: the properties of {counted(len(arcs), 'GeoJSON feature')} of "
        f"{len(features):,} are read as arcs. The geometry is not used."
    )
    table = records_table(origin, "arcs", "line feature", arcs)
    return Contents(origin, "GeoJSON", [table], notices=[notice])


def _read_node_link(origin: str, data: dict[str, Any]) -> Contents:
    contents = Contents(origin, "node-link JSON")
    nodes, edges = data.get("nodes", []), data.get("edges", data.get("links"))
    if isinstance(nodes, list):
        # D3's links point at nodes by their position.
        nodes = [
            {"id": position} | node if isinstance(node, dict) else {"id": node}
            for position, node in enumerate(nodes)
        ]
    records = [edge for edge in edges if isinstance(edge, dict)] if isinstance(edges, list) else []
    roles = named_roles([*dict.fromkeys(key for edge in records for key in edge)][:999], "arcs")
    for edge in records:
        for end, role in (("source", "tail"), ("target", "head")):
            if end not in edge:
                edge[end] = edge.pop(roles.get(role), None)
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
