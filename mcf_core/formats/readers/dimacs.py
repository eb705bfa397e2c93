"""DIMACS maximum flow: `p max NODES ARCS`, `n ID s`, `n ID t` and `a TAIL HEAD CAPACITY`."""

from __future__ import annotations

import re

from mcf_core import limits
from mcf_core.errors import InputError
from mcf_core.formats.tables.table import Contents, Table, require_at_most, require_declared, shown

_FORMS = {"p": "p max NODES ARCS", "n": "n NODE s, or n NODE t", "a": "a TAIL HEAD CAPACITY"}
_LINES = {
    "p": re.compile(r"p max \d{1,18} \d{1,18}"),
    "n": re.compile(r"n \d{1,18} [st]"),
    "a": re.compile(r"a \d{1,18} \d{1,18} \S+"),
}


def fits(start: str) -> bool:
    problem = r"p[ \t]+(?:max|min|sp|edge|asn)[ \t]+\d+[ \t]+\d+"
    first = re.search(r"(?m)^[ \t]{0,80}([^c#\s].*)", start)
    if first and re.match(problem, first[1]):
        return True
    return bool(re.search(r"(?m)^n[ \t]+\d+[ \t]+[st][ \t]*$", start))


def read(origin: str, text: str) -> Contents:
    lines = _lines(origin, text)
    if len(lines["p"]) != 1:
        raise InputError(f"{origin}: it needs exactly one line `{_FORMS['p']}`.")
    node_count, arc_count = map(int, lines["p"][0][1][1:])
    require_at_most(origin, node_count, limits.MAX_NODES, "nodes")
    require_at_most(origin, max(arc_count, len(lines["a"])), limits.MAX_ARCS, "arcs")
    for kind, count in (("n", 1), ("a", 2)):
        for number, words in lines[kind]:
            words[:count] = [str(int(word)) for word in words[:count]]
            if max(map(int, words[:count])) > node_count:
                raise InputError(
                    f"{origin}, line {number}: a node's number is above the {node_count:,} that "
                    "the p line declares. Correct one of them."
                )
    contents = Contents(origin, "DIMACS")
    contents.notices = require_declared(origin, "its p line", arc_count, len(lines["a"]))
    numbers, rows = [number for number, _ in lines["a"]], [words for _, words in lines["a"]]
    arcs = Table(origin, ["tail", "head", "capacity"], rows, numbers, "arcs", "line", "fixed")
    contents.tables.append(arcs)
    if lines["n"]:
        if sorted(role for _, (_, role) in lines["n"]) != ["s", "t"]:
            raise InputError(
                f"{origin}, line {lines['n'][-1][0]}: it needs one source and one sink "
                "(`n NODE s` and `n NODE t`)."
            )
        ends = {role: node for _, (node, role) in lines["n"]}
        arcs.node_ids = pair = [ends["s"], ends["t"]]
        number = lines["n"][-1][0]
        contents.tables.append(
            Table(origin, ["source", "sink"], [pair], [number], "commodities", "line", "fixed")
        )
    return contents


def _lines(origin: str, text: str) -> dict[str, list[tuple[int, list[str]]]]:
    """Each line's number and its words after the first, by that first word."""
    lines: dict[str, list[tuple[int, list[str]]]] = {kind: [] for kind in _LINES}
    for number, line in enumerate(text.split("\n"), 1):
        words = line.split(maxsplit=5)
        if not words or words[0][0] in "c#":
            continue
        kind = words[0]
        if kind not in _LINES or not _LINES[kind].fullmatch(" ".join(words)):
            form = _FORMS.get(kind, "c, p, n or a first")
            raise InputError(
                f"{origin}, line {number}: {shown(line)} is no line of a DIMACS maximum flow "
                f"problem. Write: {form}."
            )
        lines[kind].append((number, words[1:]))
    return lines
