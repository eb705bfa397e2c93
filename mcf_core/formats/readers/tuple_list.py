"""Lists of tuples, as in a textbook or a program: `(s, a, 5)`, `c(s, a) = 5` or `(s, a): 5`."""

from __future__ import annotations

import re

from mcf_core.formats.tables.table import Grid

_INSIDE = r"[^()\[\]{}]"
_TUPLE = rf"[(\[{{]({_INSIDE}*+)[)\]}}]"
_NAME = re.compile(r"\s*+([^\W\d]\w*+)\s*+=")
_START = re.compile(
    rf"\s*+(?:\w++\s*+=\s*+)?(?:[\[{{]\s*+(?=[(\[{{])|[a-z](?=\())?[(\[{{](?={_INSIDE}*[,;])"
    rf"{_INSIDE}*+[)\]}}]"
)
# A tuple, and the values that follow it in brackets of their own or up to the next tuple.
# An atomic group, since a possessive repeat of a lookahead misbehaves in early Python 3.11.
_ITEM = re.compile(rf"{_TUPLE}(?:\s*+[:=]\s*+{_TUPLE}|((?>(?:(?!\b[a-z]\(){_INSIDE})*)))")


def fits(lines: list[str]) -> bool:
    filled = [line for line in lines if re.search(r"\w", _NAME.sub("", line, count=1))]
    return 2 * sum(bool(_START.match(line)) for line in filled) > len(filled)


def grid(origin: str, text: str) -> Grid:
    """A row for each tuple. The name of a list, as in `demands = [`, becomes a caption above it."""
    rows = []
    for number, line in enumerate(text.split("\n"), 1):
        if name := _NAME.match(line):
            rows.append((number, [name[1]]))
            line = line[name.end() :]
        items = [] if line.lstrip().startswith("#") else _ITEM.findall(line.partition(" #")[0])
        for item in items or [(line,)]:
            rows.append((number, [cell for part in item for cell in _cells(part)]))
    return Grid(origin, rows, ",")


def _cells(text: str) -> list[str]:
    separator = ";" if ";" in text.rstrip("; ") else "[,;]"  # as in (s; a; 2,5)
    cells = (part.strip(" \t:=()[]{}").strip("'\"") for part in re.split(separator, text))
    return [cell for cell in cells if cell]
