"""Edge lists that are no plain table: `a -> b 4 2`, and NetworkX's `a b {'capacity': 4}`."""

from __future__ import annotations

import re
from typing import Any

from mcf_core.errors import InputError
from mcf_core.formats.tables.cells import is_number
from mcf_core.formats.tables.table import Contents, quoted, records_table, require_at_most
from mcf_core.support import limits

_ARROW = re.compile(r"(<-{1,2}>|↔|-{1,2}>|→|=>|--)")
_WITH_DICT = re.compile(r"(\S+)\s+(\S+)\s+\{(.*)\}")
_ATTRIBUTE = re.compile(r"(?<!\w)(\w{1,40})['\"]?\s{0,9}[:=]\s{0,9}['\"]?([^\s,'\"\]})]+)")
_MAX_LINE = 2000


def fits(lines: list[str]) -> bool:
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
        elif records or number > 5 or _ARROW.search(line):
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
    if len(line) > _MAX_LINE:
        return None
    if match := _WITH_DICT.fullmatch(line):
        return dict(_ATTRIBUTE.findall(match[3])) | {"tail": match[1], "head": match[2]}
    parts = _ARROW.split(line)
    # In `a->b,a,b,4` the arrow is part of an id.
    if len(parts) != 3 or re.search(r"[,;\t|]|:\s", parts[0].strip()):
        return None
    tail, arrow, rest = parts
    if re.match(r"(?i)(demand|commodity|trip)s? +\S", tail):
        return None
    words = re.sub(r"[:;()]|,(?!\d)|(?<!\d),", " ", rest).split()
    amounts: list[str] = []
    while len(words) > 1 and is_number(words[-1]):
        amounts.insert(0, words.pop())
    separated = re.search(r"[,;\t]\s*[^\W\d]", rest.strip()) and len(words) > 1
    if not tail.strip() or not words or len(amounts) > 2 or separated:
        return None
    arc: dict[str, Any] = {"tail": tail.strip().strip('"'), "head": " ".join(words).strip('"')}
    if arrow[0] == "<" or arrow in ("↔", "--"):
        arc["two_way"] = True
    return arc | dict(zip(("capacity", "transit"), amounts, strict=False))
