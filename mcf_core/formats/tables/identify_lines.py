"""Find the lines in a table of arcs that may be something else: counts, demands or tags."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Sequence
from typing import Any

from mcf_core.formats.options import Question
from mcf_core.formats.rows import line_ranges
from mcf_core.formats.tables.cells import is_error, is_number, number_in
from mcf_core.formats.tables.table import Table
from mcf_core.support.phrases import counted, shortened

_DEMAND_TAG = re.compile(r"(?i)[dk]|od|dem(and)?|commodity|trip|request")


def require_only_arcs(table: Table, notices: list[str]) -> None:
    """Leave out a first line that counts the others, and ask about any other doubtful line."""
    if table.separator is None or table.is_marked or not table.rows:
        return
    if isinstance(table.rows[0], dict):  # in an edge list, each line names itself as an arc
        return
    widths = [_width(row) for row in table.rows]
    if table.layout == "headerless":
        if _drop_counts(table, widths, notices):
            del widths[0]
        _refuse_tags(table)
        _refuse_other_shapes(table, widths)
    if table.layout != "matrix":
        _check_last_block(table, widths, notices)


def _row_word(table: Table) -> str:
    return "line" if table.sheet is None else "row"


def _drop_counts(table: Table, widths: list[int], notices: list[str]) -> bool:
    """Remove a first row that counts the nodes and arcs, and return whether there was one.

    If it is unclear whether the row is an arc, or the counts cover only some rows, ask the user.
    """
    word, first, numbers = _row_word(table), _whole_numbers(table.rows[0]), table.numbers
    has_own_shape = widths[0] not in widths[1:] and len(set(widths)) == 2
    # Read as an arc, the line `4 4 1` above four others would be a loop, which carries nothing.
    is_loop = len(widths) > 2 and first[:2] == [len(widths) - 1] * 2
    if is_loop or (has_own_shape and len(widths) - 1 in first):
        notices.append(f"{table.origin}: {word} {numbers[0]} is read as counts (--rows).")
        table.rows, table.numbers = table.rows[1:], numbers[1:]
        table.headers = table.headers[: max(map(len, table.rows))]
        return True
    count = _declared_arcs(first, table.rows[1:], is_in_doubt=True)
    if not count and len(widths) > 3:  # the arcs may be counted before the nodes
        count = _declared_arcs(first[1::-1], table.rows[1:], is_in_doubt=True)
    if count:
        fault = f"{word} {numbers[0]} may be an arc, or may count the nodes and the arcs."
        raise _question(table, fault, numbers[1 : count + 1], numbers[count + 1 :])
    above = _whole_numbers(table.above)
    count = _declared_arcs(above, table.rows)
    if len(above) == 1 and 1 < above[0] < len(_ends(table.rows[: above[0]])):
        count = above[0]  # too few for the nodes, so it counts the arcs
    if 0 < count < len(widths):
        fault = f"the counts above the table give {counted(count, 'arc')}, but more {word}s follow."
        raise _question(table, fault, numbers[:count], numbers[count:])
    return False


def _refuse_tags(table: Table) -> None:
    """Ask the user to mark the lines if they seem to start with tags, and not with nodes.

    Tags are a few words that recur at the lines' starts, and are followed by numbers.
    """
    # As in DIMACS, a line tagged c may be a comment, and one tagged p may name the problem.
    rows = [row for row in table.rows if row[0] not in ("c", "p") or is_number([*row, ""][1])]
    tags, word = Counter(str(row[0]) for row in rows), _row_word(table)
    if len(tags) == len(rows) or len(tags) > 5 or any(map(is_number, tags)):
        return
    if all(len(row) > 1 and is_number(row[1]) for row in rows) and max(map(len, rows)) > 3:
        demands = [tag for tag in tags if _DEMAND_TAG.fullmatch(tag)][:1]
        arcs = [shortened(tag, 30) for tag, _ in tags.most_common() if tag not in demands][:1]
        flags = [f"--rows arcs={tag}" for tag in arcs] + [
            f"--rows commodities={t}" for t in demands
        ]
        raise Question(
            f"{table.origin}: each {word} seems to start with a tag, and not with a node. Mark "
            f"the {word}s by their tags ({' '.join(flags)}) or, if these are nodes, by their "
            f"numbers (--rows arcs={table.numbers[0]}-).",
            "rows",
        )


def _refuse_other_shapes(table: Table, widths: list[int]) -> None:
    """Ask the user to mark the lines if they do not all have the same number of values."""
    usual = Counter(widths).most_common(1)[0][0]
    odd = next((at for at, width in enumerate(widths) if width != usual), None)
    if odd is None:
        return
    fault = (
        f"{_row_word(table)} {table.numbers[odd]} has {counted(widths[odd], 'value')} where others "
        f"have {usual:,}, so it is not taken as an arc. If it is one, give it as many values."
    )
    # Arcs come first in these files, so the first run of lines of one shape is suggested.
    start = 1 if odd == 0 and widths[1] != widths[0] else 0
    end = next((at for at in range(start, len(widths)) if widths[at] != widths[start]), len(widths))
    below = [table.numbers[at] for at in range(end, len(widths)) if 1 < widths[at] != widths[start]]
    has_caption = end < len(widths) and widths[end] == 1
    is_split = has_caption or len(below) == len(widths) - end
    if not is_split:
        raise _question(table, fault, [], [])
    raise _question(table, fault, table.numbers[start:end], table.numbers[end + has_caption :])


def _check_last_block(table: Table, widths: list[int], notices: list[str]) -> None:
    """Check the lines below the last empty one, which may be demands.

    They are refused if they are shorter than the others, and otherwise may get a notice.
    """
    numbers, word = table.numbers, _row_word(table)
    gaps = [at for at in range(1, len(numbers)) if numbers[at] > numbers[at - 1] + 1]
    if not gaps or len(gaps) == len(numbers) - 1 > 1:
        return
    start = gaps[-1]
    width = max(widths[start:])
    if len(gaps) == 1 and width < min(widths[:start]) and is_number(table.rows[0][width]):
        fault = f"the {word}s from {numbers[start]} on are set apart, and have fewer values."
        raise _question(
            table,
            fault,
            range(max(1, numbers[0] - (table.layout == "headed")), numbers[start - 1] + 1),
            numbers[start:],
        )
    joins_known_nodes = _ends(table.rows[start:]).keys() <= _ends(table.rows[:start]).keys()
    if table.layout == "headerless" or (len(gaps) == 1 and joins_known_nodes):
        notices.append(
            f"{table.origin}: the {word}s from {numbers[start]} on are set apart, but are read as "
            "arcs too. If they are commodities, mark them so (--rows)."
        )


def _width(row: Sequence[Any]) -> int:
    """The number of cells before a comment, which can start only after the two nodes."""
    comments = (
        at for at in range(2, len(row)) if str(row[at])[:1] == "#" and not is_error(row[at])
    )
    return next(comments, len(row))


def _whole_numbers(row: Sequence[Any]) -> list[int]:
    """The row's cells if they could all be counts, or else nothing."""
    values = [number_in(cell) for cell in row]
    counts = [int(value) for value in values if value is not None and value.is_integer()]
    return counts if len(counts) == len(values) else []


def _ends(rows: Sequence[Any]) -> dict[str, float]:
    """The nodes that the rows join, each with its number, or 0 if it has a name."""
    return {str(cell): number_in(cell) or 0 for row in rows for cell in row[:2]}


def _declared_arcs(counts: list[int], rows: Sequence[Any], *, is_in_doubt: bool = False) -> int:
    """The number of arcs m in a line of counts `n m` or `n m k` that fits the rows, or 0.

    With `is_in_doubt`, the line could also be an arc, so its counts must account for every row.
    """
    if len(counts) < 2 or not 0 < counts[1] <= len(rows):
        return 0
    nodes, arcs = counts[:2]
    ends = _ends(rows[:arcs])
    is_complete = len(rows) in (arcs, sum(counts[1:3]))
    fits = nodes >= max(len(ends), *ends.values()) and (is_complete or not is_in_doubt)
    return arcs if fits else 0


def _question(table: Table, fault: str, arcs: Sequence[int], others: Sequence[int]) -> Question:
    flags = [
        f"--rows {kind}={shortened(line_ranges(lines), 60)}"
        for kind, lines in (("arcs", arcs), ("commodities", others))
        if lines
    ]
    hint = "Mark which are the arcs and which the commodities"
    return Question(f"{table.origin}: {fault} {hint} ({' '.join(flags) or '--rows'}).", "rows")
