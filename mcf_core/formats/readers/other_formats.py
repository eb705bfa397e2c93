"""Recognise and refuse formats that have no reader, and that would be misread as tables."""

from __future__ import annotations

import re

from mcf_core.formats.options import Question
from mcf_core.formats.readers.delimited import words_in
from mcf_core.formats.rows import EXAMPLE, line_ranges
from mcf_core.formats.tables.headers import candidates, loose_match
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
# The lines that hold a format's arcs, and their columns' roles.
_ARC_LINES = {
    "Mermaid": (r"--|==>", "tail,capacity,head"),
    "Graphviz DOT": (r"->[^\[]*\[\s*(label|capacity|cap|weight)\s*=", "tail,head,-,capacity"),
}
# AMPL's `param cap :=` or `param: ARCS: cost cap :=`, with its data on the following lines.
_AMPL_TABLE = re.compile(
    r"(?m)^[ \t]*param\b(?:[ \t]*:(?:[ \t]*\w+[ \t]*:(?!=))?)?([\w \t,]{1,200}):=[ \t]*\n([^;\[]*);"
)
_AMPL_END = r"(?im)^[ \t]*param[ \t]+({})[ \t]*:=[ \t]*\S+[ \t]*;"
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
    flags = _ampl_marks(text) if name == "AMPL data" else ""
    if name in _ARC_LINES:
        pattern, roles = _ARC_LINES[name]
        lines = enumerate(text.split("\n"), 1)
        if arcs := [at for at, line in lines if re.search(pattern, line[:1000])]:
            flags = f"--rows arcs={shortened(line_ranges(arcs), 60)}:{roles}"
    flags = flags or f"for example, {EXAMPLE}"
    return f"Mark the lines that hold the arcs, and each column's role ({flags}), or {_EXPORT}"


def _ampl_marks(text: str) -> str:
    """Marks for the table whose parameter is named like a capacity, and for a source and a sink."""

    def line_at(position: int) -> int:
        return text.count("\n", 0, position) + 1

    for table in _AMPL_TABLE.finditer(text[:1_000_000]):
        names = table[1].partition(" default ")[0].replace(",", " ").split()
        likely = [name for name in names if name != "c"]  # which is the cost
        capacity = next(iter(candidates(likely, "capacity")), loose_match(likely, "capacity"))
        roles = ["tail", "head", *("capacity" if name == capacity else "-" for name in names)]
        widths = {len(words_in(line)) for line in table[2].replace(",", " ").split("\n")} - {0}
        if capacity and widths and all(width % len(roles) == 0 for width in widths):
            first, last = line_at(table.start(2)), line_at(table.start(2) + len(table[2].rstrip()))
            flags = f"--rows arcs={first}-{last}:{','.join(roles * (max(widths) // len(roles)))}"
            break
    else:
        return ""
    source = re.search(_AMPL_END.format("s|source|entr|orig|origin|start"), text)
    sink = re.search(_AMPL_END.format("t|sink|exit|dest|destination|target|end"), text)
    if source and sink:
        lines = line_ranges(line_at(match.start()) for match in (source, sink))
        role = "source" if source.start() < sink.start() else "sink"
        flags += f" --rows commodities={lines}:-,-,{role}"
    return flags


def _refusal(origin: str, name: str, hint: str) -> Question:
    return Question(f"{origin}: this is {name}, which is not read as it stands. {hint}.", "rows")
