"""DIMACS flow problems: `p max` with its terminals, and `p min` with its supplies."""

from __future__ import annotations

import re

from mcf_core.errors import InputError
from mcf_core.formats.tables.table import (
    Contents,
    Lines,
    Table,
    quoted,
    require_at_most,
    require_declared,
)
from mcf_core.support import limits

# For each problem, how its lines are written and the pattern that they must fit.
_LINES = {
    "max": {
        "p": ("p max NODES ARCS", r"p max \d{1,18} \d{1,18}"),
        "n": ("n NODE s, or n NODE t", r"n \d{1,18} [st]"),
        "a": ("a TAIL HEAD CAPACITY", r"a \d{1,18} \d{1,18} \S+"),
    },
    "min": {
        "p": ("p min NODES ARCS", r"p min \d{1,18} \d{1,18}"),
        "n": ("n NODE SUPPLY", r"n \d{1,18} \S+"),
        "a": ("a TAIL HEAD LOWER CAPACITY COST", r"a \d{1,18} \d{1,18} \S+ \S+ \S+"),
    },
}
_HEADERS = {
    "max": ["tail", "head", "capacity"],
    "min": ["tail", "head", "lower", "capacity", "cost"],
}


def fits(start: str) -> bool:
    problem = r"p[ \t]+(?:max|min|sp|edge|asn)[ \t]+\d+[ \t]+\d+"
    first = re.search(r"(?m)^[ \t]{0,80}([^c#\s].*)", start)
    if first and re.match(problem, first[1]):
        return True
    return bool(re.search(r"(?m)^n[ \t]+\d+[ \t]+[st][ \t]*$", start))


def read(origin: str, text: str) -> Contents:
    problem = "min" if re.search(r"(?m)^[ \t]{0,80}p[ \t]+min\b", text) else "max"
    lines = _lines(origin, text, problem)
    if len(lines["p"]) != 1:
        raise InputError(f"{origin}: it needs exactly one line `p {problem} NODES ARCS`.")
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
    arcs = Table(origin, _HEADERS[problem], rows, numbers, "arcs", "line", "fixed")
    contents.tables.append(arcs)
    if lines["n"] and problem == "min":
        numbers, rows = [number for number, _ in lines["n"]], [words for _, words in lines["n"]]
        supplies = Table(origin, ["node", "supply"], rows, numbers, "nodes", "line", "fixed")
        contents.tables.append(supplies)
    elif lines["n"]:
        contents.tables.append(_terminals(origin, lines["n"], arcs))
    return contents


def _terminals(origin: str, lines: Lines, arcs: Table) -> Table:
    sources, sinks = ([node for _, (node, role) in lines if role == end] for end in "st")
    number = lines[-1][0]
    if not sources or not sinks:
        raise InputError(
            f"{origin}, line {number}: it needs at least one source and one sink "
            "(`n NODE s` and `n NODE t`)."
        )
    arcs.node_ids = sources + sinks
    row = [sources, sinks]
    return Table(origin, ["source", "sink"], [row], [number], "commodities", "line", "fixed")


def _lines(origin: str, text: str, problem: str) -> dict[str, Lines]:
    """Each line's number and its words after the first, by that first word."""
    patterns = {kind: re.compile(pattern) for kind, (_, pattern) in _LINES[problem].items()}
    lines: dict[str, Lines] = {kind: [] for kind in patterns}
    for number, line in enumerate(text.split("\n"), 1):
        words = line.split(maxsplit=7)
        if not words or words[0][0] in "c#":
            continue
        kind = words[0]
        if kind not in patterns or not patterns[kind].fullmatch(" ".join(words)):
            form = _LINES[problem][kind][0] if kind in patterns else "c, p, n or a first"
            raise InputError(
                f"{origin}, line {number}: {quoted(line)} is no line of a DIMACS flow problem. "
                f"Write: {form}."
            )
        lines[kind].append((number, words[1:]))
    return lines
