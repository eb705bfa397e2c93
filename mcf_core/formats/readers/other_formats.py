"""Formats that have no reader. They are named, since they would be misread as tables."""

from __future__ import annotations

import re

from mcf_core.formats.options import Question
from mcf_core.formats.rows import EXAMPLE

_MARK = f"Mark the lines that hold the arcs, and each column's role ({EXAMPLE})"
_EXPORT = "export the network as GraphML, or as CSV with the columns from, to and capacity"
_PATTERNS = {
    "Graphviz DOT": r'(?i)^[ \t]*(strict\s+)?(di)?graph(\s+("[^"]*"|\w+))?\s*\{',
    "Mermaid": r"^[ \t]*(graph|flowchart)[ \t]+(LR|RL|TB|TD|BT)\b",
    "Pajek": r"(?i)^\*vertices\s+\d",
    "Matrix Market": r"\A%%MatrixMarket",
    "LEMON's LGF": r"^@(nodes|arcs|edges)\s*$",
    "AMPL data": r"^[ \t]*(param|set)\b[^\n]{0,500}:=|^[ \t]*param[ \t]*:|^data;",
    "a Canad instance": r"\AMULTIGEN\.DAT",
    "a DIMACS solution": r"^s[ \t]+[\d.]+[ \t]*\n(c\b.*\n|[ \t]*\n){0,50}f([ \t]+[\d.]+){3}",
}
_HINTS = {
    "a Canad instance": "Mark the lines that hold the arcs, whose capacity is the fourth column, "
    "and below them the commodities (--rows arcs=3-22:tail,head,-,capacity --rows commodities=23-)",
    "a DIMACS solution": "It lists flows and not capacities, so give the problem's file, which has "
    "a line `p max NODES ARCS`",
}
_XML_ROOTS = {
    **dict.fromkeys(("net", "edges", "nodes", "routes", "connections"), "a SUMO file"),
    "network": "a MATSim network",
    "osm": "raw OpenStreetMap data",
    "gexf": "GEXF",
}


def refuse_text(origin: str, start: str) -> None:
    for name, pattern in _PATTERNS.items():
        if re.search(pattern, start[:20_000], re.MULTILINE):
            raise refusal(origin, name)


def xml_refusal(origin: str, root_tag: str) -> Question:
    return refusal(origin, _XML_ROOTS.get(root_tag, "XML that is neither GraphML nor SNDlib"))


def refusal(origin: str, name: str) -> Question:
    hint = _HINTS.get(name, f"{_MARK}, or {_EXPORT}")
    return Question(f"{origin}: this is {name}, which is not read as it stands. {hint}.", "rows")
