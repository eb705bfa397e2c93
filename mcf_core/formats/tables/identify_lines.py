"""In a table of arcs without headers, find the lines that are not arcs."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from itertools import pairwise, takewhile
from typing import Any

from mcf_core.formats.options import Question
from mcf_core.formats.rows import line_ranges
from mcf_core.formats.tables.cells import is_number, number_in
from mcf_core.formats.tables.table import Table
from mcf_core.support.phrases import counted, shortened


def require_only_arcs(table: Table, notices: list[str]) -> None:
    """Leave out a first line that counts the others, and ask about any other doubtful line."""
    if table.layout != "bare" or table.separator is None or table.is_marked or not table.rows:
        return
    word = "line" if table.sheet is None else "row"
    widths = [len([*takewhile(_is_no_comment, row)]) for row in table.rows]
    first = _whole_numbers(table.rows[0])
    if len(widths) - 1 in first and widths[0] not in widths[1:] and len(set(widths)) == 2:
        notices.append(f"{table.origin}: {word} {table.numbers[0]} is read as counts (--rows).")
        table.rows, table.numbers, widths = table.rows[1:], table.numbers[1:], widths[1:]
        table.headers = table.headers[: max(map(len, table.rows))]
    elif count := _declared_arcs(first, table.rows[1:], is_in_doubt=True):
        fault = f"{word} {table.numbers[0]} may be an arc, or may count the nodes and the arcs."
        raise _question(table, fault, table.numbers[1 : count + 1], table.numbers[count + 1 :])
    elif 0 < (count := _declared_arcs(_whole_numbers(table.above), table.rows)) < len(widths):
        fault = f"the counts above the table give {counted(count, 'arc')}, but more {word}s follow."
        raise _question(table, fault, table.numbers[:count], table.numbers[count:])
    if _is_tagged(table.rows):
        raise Question(
            f"{table.origin}: each {word} seems to start with a tag, and not with a node. Mark "
            f"the arcs by their tag (--rows arcs={table.rows[-1][0]}:tail,head,capacity) or, if "
            f"these are nodes, by their {word}s (--rows arcs={table.numbers[0]}-).",
            "rows",
        )
    usual = Counter(widths).most_common(1)[0][0]
    if odd := [at for at, width in enumerate(widths) if width != usual]:
        fault = (
            f"{word} {table.numbers[odd[0]]} has {counted(widths[odd[0]], 'value')} where others "
            f"have {usual:,}, so it is not taken as an arc. If it is one, give it as many values."
        )
        arcs = [at for at, width in zip(table.numbers, widths, strict=True) if width == usual]
        raise _question(table, fault, arcs, [at for at in table.numbers if at > arcs[-1]])
    gaps = [later for earlier, later in pairwise(table.numbers) if later > earlier + 1]
    if 0 < len(gaps) < len(widths) - 1:
        notices.append(
            f"{table.origin}: the {word}s from {gaps[-1]} on are set apart, but are read as arcs "
            "too. If they are commodities, mark them so (--rows)."
        )


def _is_no_comment(cell: object) -> bool:
    return not (isinstance(cell, str) and cell.startswith("#") and not cell[1:2].isdigit())


def _whole_numbers(row: Sequence[Any]) -> list[int]:
    """The row's cells if they could all be counts, or else nothing."""
    values = [number_in(cell) for cell in row]
    counts = [int(value) for value in values if value is not None and value.is_integer()]
    return counts if len(counts) == len(values) else []


def _declared_arcs(counts: list[int], rows: Sequence[Any], *, is_in_doubt: bool = False) -> int:
    """The m of a line `n m` or `n m k` that fits the rows below it, or 0.

    A line that could be an arc must account for every row.
    """
    if len(counts) < 2 or not 0 < counts[1] <= len(rows):
        return 0
    nodes, arcs = counts[:2]
    ends = {str(cell): number_in(cell) or 0 for row in rows[:arcs] for cell in row[:2]}
    is_complete = len(rows) in (arcs, sum(counts[1:3]))
    fits = nodes >= max(len(ends), *ends.values()) and (is_complete or not is_in_doubt)
    return arcs if fits else 0


def _is_tagged(rows: Sequence[Any]) -> bool:
    """Whether a few words, none of which is a head, stand before three numbers or more."""
    tags = {str(row[0]) for row in rows}
    if len(tags) == len(rows) or len(tags) > 5 or any(map(is_number, tags)):
        return False
    is_numeric = all(len(row) > 1 and is_number(row[1]) for row in rows)
    return is_numeric and max(map(len, rows)) > 3


def _question(table: Table, fault: str, arcs: Sequence[int], others: Sequence[int]) -> Question:
    flags = [
        f"--rows {kind}={shortened(line_ranges(lines), 60)}"
        for kind, lines in (("arcs", arcs), ("commodities", others))
        if lines
    ]
    hint = "Mark which are the arcs and which the commodities"
    return Question(f"{table.origin}: {fault} {hint} ({' '.join(flags)}).", "rows")
