"""Edge lists: `a -> b 4 2`, and NetworkX's `a b {'capacity': 4}`.

Unlike the text format, an edge list is read as a table, so it may have real units, lack its
capacities, or list demands.
"""

from __future__ import annotations

import re
from typing import Any

from mcf_core.errors import InputError
from mcf_core.formats import text_arcs
from mcf_core.formats.tables.cells import is_number
from mcf_core.formats.tables.table import Contents, quoted, records_table, require_at_most
from mcf_core.support import limits

_BULLET = re.compile(r"^([-*•]|\d{1,3}[.)]) +(?=[\w\"])")
_LABELLED_NUMBER = re.compile(r"(?i)= ?\d| capacity:? \d")
_WITH_DICT = re.compile(r"(\S+)\s+(\S+)\s+\{(.*)\}")
_ATTRIBUTE = re.compile(r"(?<!\w)(\w{1,40})['\"]?\s{0,9}[:=]\s{0,9}['\"]?([^\s,'\"\]})]+)")
_MAX_LINE = 2000


def fits(lines: list[str]) -> bool:
    """Whether more than half of the lines are arcs of an edge list."""
    arcs = [line.strip() for line in lines if not line.lstrip().startswith("#")]
    return 2 * sum(_arc(line) is not None for line in arcs) > len(arcs)


def read(origin: str, text: str) -> Contents:
    contents = Contents(origin, "edge list")
    records, numbers = [], []
    for number, line in enumerate(map(str.strip, text.split("\n")), 1):
        if not line or line.startswith("#"):
            continue
        if arc := _arc(line):
            records.append(arc)
            numbers.append(number)
            require_at_most(origin, len(records), limits.MAX_ARCS, "arcs")
        elif records or number > 5 or text_arcs.ARROW.search(line):
            raise InputError(
                f"{origin}, line {number}: {quoted(line)} is no arc. Write the capacity and the "
                "transit time after the nodes, as in a -> b 4 2, or mark the arcs' lines (--rows)."
            )
        else:
            contents.notices.append(f"{origin}: line {number}, {quoted(line)}, is read as a title.")
    table = records_table(origin, None, "line", records, title=origin, separator=" ")
    table.numbers = numbers
    contents.tables.append(table)
    return contents


def _arc(line: str) -> dict[str, Any] | None:
    """The fields of the arc that a line describes, or None if it describes none."""
    if len(line) > _MAX_LINE:
        return None
    if match := _WITH_DICT.fullmatch(line):
        return dict(_ATTRIBUTE.findall(match[3])) | {"tail": match[1], "head": match[2]}
    line = _BULLET.sub("", line)
    arrows = list(text_arcs.ARROW.finditer(line))
    if len(arrows) != 1:
        return None
    arrow = arrows[0]
    tail, rest = line[: arrow.start()].strip(), line[arrow.end() :].strip()
    # In `a->b,a,b,4` the arrow is part of an id.
    if not tail or re.search(r"[,;\t|]|:\s|(?i:^(demand|commodity|trip)s? )", tail):
        return None
    two_way = {"two_way": True} if arrow["both"] or arrow["link"] else {}
    if _LABELLED_NUMBER.search(rest):
        try:
            return text_arcs.read_arcs(line)[0] | two_way
        except InputError:
            return None
    words = re.sub(r"[:;()]|,(?!\d)|(?<!\d),", " ", rest).split()
    amounts: list[str] = []
    while len(words) > 1 and is_number(words[-1]):
        amounts.insert(0, words.pop())
    if not words or len(amounts) > 2 or (len(words) > 1 and re.search(r"[,;\t]\s*[^\W\d]", rest)):
        return None
    ends = [tail.strip('"'), " ".join(words).strip('"')]
    values = [*(ends[::-1] if arrow["back"] else ends), *amounts]
    return dict(zip(("tail", "head", "capacity", "transit"), values, strict=False)) | two_way
