"""Recognise and refuse formats that have no reader, and that would be misread as tables."""

from __future__ import annotations

import re

from mcf_core.formats.options import Question
from mcf_core.formats.rows import EXAMPLE, line_ranges
from mcf_core.support.phrases import shortened

_EXPORT = "export the network as GraphML, or as CSV with the columns from, to and capacity"
_PATTERNS = {
    "Graphviz DOT": r'(?i)^[ \t]*(strict\s+)?(di)?graph(\s+("[^"]*"|\w+))?\s*\{',
    "Mermaid": r"^[ \t]*(graph|flowchart)[ \t]+(LR|RL|TB|TD|BT)\b|-->\|",
    "Pajek": r"(?i)^\*vertices\s+\d",
    "Matrix Market": r"\A%%MatrixMarket",
    "LEMON's LGF": r"^@(nodes|arcs|edges)\s*$",
    "AMPL data": r"^[ \t]*(param|set)\b[^\n]{0,500}:=|^[ \t]*param[ \t]*:|^data;",
}
_DIMACS_SOLUTION = r"^s[ \t]+[\d.]+[ \t]*\n(c\b.*\n|[ \t]*\n){0,50}f([ \t]+[\d.]+){3}"
# The numbers of nodes, arcs and commodities, and then an arc of seven numbers.
_CANAD = re.compile(
    r"\s*+(MULTIGEN\.DAT:?\s*+)?\d+[ \t]+(\d{1,9})[ \t]+\d+[ \t]*\n"
    r"(?(1)|(?=[ \t]*(?:[\d.]+[ \t]+){6}\d+[ \t]*\n))"
)
_XML_ROOTS = {
    **dict.fromkeys(("net", "edges", "nodes", "routes", "connections"), "a SUMO file"),
    "network": "a MATSim network",
    "osm": "raw OpenStreetMap data",
    "gexf": "GEXF",
}


def refuse_text(origin: str, text: str) -> None:
    """Raise an error that names the text's format, if it is one of these."""
    start = text[:20_000]
    if re.search(_DIMACS_SOLUTION, start, re.MULTILINE):
        hint = "It lists flows, not capacities. Give the problem's file, with its line `p max`"
        raise _refusal(origin, "a DIMACS solution", hint)
    if counts := _CANAD.match(start):
        first = counts[0].count("\n") + 1
        end = first + int(counts[2])
        if counts[1] or len(text.rstrip().rpartition("\n")[2].split()) == 3:
            flags = f"--rows arcs={first}-{end - 1}:tail,head,-,capacity --rows commodities={end}-"
            hint = f"Mark its arcs, whose capacity is in column 4, and its commodities ({flags})"
            raise _refusal(origin, "a Canad instance", hint)
    for name, pattern in _PATTERNS.items():
        if re.search(pattern, start.lstrip(), re.MULTILINE):
            raise _refusal(origin, name, _marking_hint(name, text))


def xml_refusal(origin: str, root_tag: str) -> Question:
    name = _XML_ROOTS.get(root_tag, "XML that is neither GraphML nor SNDlib")
    return _refusal(origin, name, _marking_hint(name, ""))


def _marking_hint(name: str, text: str) -> str:
    flag = f"for example, {EXAMPLE}"
    arcs = [at for at, line in enumerate(text.split("\n"), 1) if "--" in line]
    if name == "Mermaid" and arcs:
        flag = f"--rows arcs={shortened(line_ranges(arcs), 60)}:tail,capacity,head"
    return f"Mark the lines that hold the arcs, and each column's role ({flag}), or {_EXPORT}"


def _refusal(origin: str, name: str, hint: str) -> Question:
    return Question(f"{origin}: this is {name}, which is not read as it stands. {hint}.", "rows")
