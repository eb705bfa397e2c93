"""Read GML. NetworkX's reader is not used: it refuses parallel edges and repeated labels."""

from __future__ import annotations

import html
import re
from typing import Any

from mcf_core.errors import InputError
from mcf_core.formats.readers.graphs import Record, first_graph, graph_contents
from mcf_core.formats.tables.table import (
    MAX_DEPTH,
    MAX_ROWS,
    Contents,
    quoted,
    require_at_most,
    too_deep,
)

_TOKEN = re.compile(r'"[^"]*"|#.*|[^\s"\[\]]+|\S')
_LISTS = ("graph", "node", "edge")


def fits(start: str) -> bool:
    return bool(re.search(r'(?m)(?:^|")[ \t]{0,80}graph\s{0,80}\[', start))


def read(origin: str, text: str) -> Contents:
    require_at_most(origin, text.count("["), MAX_ROWS, "lists")
    contents = Contents(origin, "GML")
    graph = first_graph(contents, _parse(origin, text).get("graph", []), "graph [ … ]")
    nodes, edges = graph.get("node", []), graph.get("edge", [])
    for node in nodes:
        if isinstance(drawing := node.pop("graphics", None), dict):
            node |= {axis: drawing[axis] for axis in "xy" if axis in drawing and axis not in node}
    return graph_contents(contents, graph, nodes, edges, directed=graph.get("directed") == "1")


def _parse(origin: str, text: str) -> Record:
    """The file as nested dicts. Graphs, nodes and edges form lists; other repeats overwrite."""

    def broken(at: int, fault: str) -> InputError:
        line = text.count("\n", 0, at) + 1
        return InputError(f"{origin}, line {line}: {fault}. Correct it, or export the file again.")

    stack: list[dict[str, Any]] = [{}]
    key = None
    for match in _TOKEN.finditer(text):
        token = match[0]
        if token[0] == "#":
            continue
        if key is None:
            if token == "]" and len(stack) > 1:
                stack.pop()
            elif token[0].isalpha() or token[0] == "_":
                key = token
            else:
                raise broken(match.start(), f"{quoted(token)} stands where a key should")
            continue
        if token == "[":
            stack.append(_opened(stack[-1], key))
            if len(stack) > MAX_DEPTH:
                raise too_deep(origin)
        elif token in ("]", '"'):
            raise broken(match.start(), f"{quoted(key)} has no complete value")
        elif key not in _LISTS:
            stack[-1][key] = _unquoted(token) if token[0] == '"' else token
        elif len(stack) < 3:
            raise broken(match.start(), f"{quoted(key)} is not followed by [")
        key = None
    if key is not None or len(stack) > 1:
        raise broken(len(text), "the file ends before its last ]")
    return stack[0]


def _opened(parent: Record, key: str) -> Record:
    """A new, empty record, which is added to `parent` under `key`."""
    child: Record = {}
    if key in _LISTS:
        parent.setdefault(key, []).append(child)
    else:
        parent[key] = child
    return child


def _unquoted(token: str) -> str:
    return re.sub(r"&#?\w{1,10};", lambda entity: html.unescape(entity[0]), token[1:-1])
