"""Find the lines in a table of arcs that may be something else: counts, demands or tags."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Sequence
from typing import Any

from mcf_core.formats.options import Question
from mcf_core.formats.reach import connects_any
from mcf_core.formats.rows import line_ranges
from mcf_core.formats.tables.cells import is_error, is_number, number_in, text_in
from mcf_core.formats.tables.headers import named_roles, plain
from mcf_core.formats.tables.table import Table, quoted
from mcf_core.support.phrases import counted, shortened

_DEMAND_TAG = re.compile(r"(?i)[dk]|od|dem(and)?|commodity|trip|request")
# A table has at most this many values in a row that could be a source, a sink and a demand.
_DEMAND_WIDTH = 3
_PAIRS_TO_TRY = 20


def require_only_arcs(table: Table, notices: list[str], *, has_demands: bool) -> None:
    """Leave out a first line that counts the others, and ask about any other doubtful line.

    With `has_demands`, another table lists the commodities, so these lines need not.
    """
    if table.separator is None or table.is_marked or not table.rows:
        return
    widths = [_width(row) for row in table.rows]
    if table.layout == "headerless":
        if _drop_counts(table, widths, notices):
            del widths[0]
        _refuse_tags(table)
        _refuse_other_shapes(table, widths)
    elif table.layout == "headed" and not table.has_records:
        _refuse_typed_rows(table)
        _refuse_missing_values(table, widths)
    if table.layout != "matrix":
        _check_last_block(table, widths, notices, has_demands)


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

    Tags are a few words that recur at the lines' starts, and are followed by two nodes.
    """
    # As in DIMACS, a line tagged c may be a comment, and one tagged p may name the problem.
    rows = [row for row in table.rows if row[0] not in ("c", "p") or is_number([*row, ""][1])]
    tags, word = Counter(str(row[0]) for row in rows), _row_word(table)
    if len(tags) == len(rows) or len(tags) > 5 or any(map(is_number, tags)):
        return
    has_no_third_number = all(len(row) < 3 or not is_number(row[2]) for row in rows)
    is_numbered = all(len(row) > 1 and is_number(row[1]) for row in rows)
    if (is_numbered or has_no_third_number) and max(map(len, rows)) > 3:
        demands = [tag for tag in tags if _DEMAND_TAG.fullmatch(tag)][:1]
        arcs = [shortened(tag, 30) for tag, _ in tags.most_common() if tag not in demands][:1]
        flags = [f"--rows arcs={tag}" for tag in arcs] + [
            f"--rows commodities={t}" for t in demands
        ]
        raise table.question(
            f"each {word} seems to start with a tag, and not with a node. Mark "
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


def _refuse_typed_rows(table: Table) -> None:
    """Ask the user to mark the rows if a column such as `type` calls some of them demands."""
    for header in table.headers:
        if plain(header) in ("type", "kind", "record", "tag"):
            for at, cell in enumerate(table.cells(header)):
                if len(str(cell)) > 1 and _DEMAND_TAG.fullmatch(str(cell)):
                    fault = f"the {header} of {table.row_name(at)} is {quoted(cell)}."
                    raise _question(table, fault, [], [])


def _refuse_missing_values(table: Table, widths: list[int]) -> None:
    """Refuse a short line of columns set apart by spaces, which cannot show its empty cell."""
    full = table.rows[widths.index(max(widths))]
    if table.separator == " " and is_number(full[max(widths) - 1]):
        for at, width in enumerate(widths):
            if _DEMAND_WIDTH < width < max(widths):
                fault = f"it has {width} values where others have {max(widths)}. Fill in the rest."
                raise table.error(at, fault)


def _check_last_block(
    table: Table, widths: list[int], notices: list[str], has_demands: bool
) -> None:
    """Ask about last lines that are shorter than the others or set apart, as demands would be."""
    numbers, word = table.numbers, _row_word(table)
    gaps = [at for at in range(1, len(numbers)) if numbers[at] > numbers[at - 1] + 1]
    is_spaced_out = len(gaps) == len(numbers) - 1 > 1
    gap = gaps[-1] if gaps and not is_spaced_out else 0
    if short := _first_short_row(table, widths):
        is_apart = short == gap
        if is_apart or table.is_cut_short or (not has_demands and _could_be_demands(table, short)):
            apart = "are set apart and " if is_apart else ""
            fault = f"the {word}s from {numbers[short]} on {apart}have fewer values than the rest."
            raise _question_of_demands(table, short, fault, "fill in what they lack")
    may_hold_demands = table.layout == "headerless" or max(widths[gap:]) <= _DEMAND_WIDTH
    if not gap or has_demands or not may_hold_demands:
        return
    fault = f"the {word}s from {numbers[gap]} on are set apart"
    # A header or an arrow says that a line is an arc, so such a line only gets the notice.
    if table.layout == "headerless" and not table.has_records and _could_be_demands(table, gap):
        raise _question_of_demands(table, gap, f"{fault}, as demands often are.", "close the gap")
    if _names_no_new_node(_pairs(table), gap):
        notices.append(
            f"{table.origin}: {fault}, but are read as arcs too. If they are commodities, mark "
            "them so (--rows)."
        )


def _first_short_row(table: Table, widths: list[int]) -> int:
    """The position from which all rows lack a number that all earlier rows have, or 0."""
    start = next((at for at, width in enumerate(widths) if width != widths[0]), 0)
    width = max(widths[start:])
    if not start or width >= widths[0]:
        return 0
    lacking, roles = table.headers[width], named_roles(table.headers, "arcs")
    # A row without a period, for example, is complete. A default may stand in for a capacity.
    is_needed = lacking == roles.get("transit") or (
        lacking not in roles.values() and width <= _DEMAND_WIDTH and not table.has_records
    )
    is_set_apart = table.numbers[start] > table.numbers[start - 1] + 1
    return start if (is_needed or is_set_apart) and is_number(table.cells(lacking)[0]) else 0


def _could_be_demands(table: Table, start: int) -> bool:
    """Whether the rows from `start` on join only earlier nodes, and a path serves one of them."""
    pairs = _pairs(table)
    later = pairs[start : start + _PAIRS_TO_TRY]
    return _names_no_new_node(pairs, start) and connects_any(pairs[:start], later)


def _names_no_new_node(pairs: list[tuple[str, str]], start: int) -> bool:
    known = {end for pair in pairs[:start] for end in pair}
    return all(end in known for pair in pairs[start:] for end in pair)


def _pairs(table: Table) -> list[tuple[str, str]]:
    """Each row's two nodes: from the columns that are headed so, or else the first two."""
    roles = named_roles(table.headers, "arcs", basic=True)
    headers = roles.get("tail", table.headers[0]), roles.get("head", table.headers[:2][-1])
    tails, heads = ([text_in(cell) or "" for cell in table.cells(each)] for each in headers)
    return list(zip(tails, heads, strict=True))


def _question_of_demands(table: Table, start: int, fault: str, hint: str) -> Question:
    numbers = table.numbers
    has_header = table.layout == "headed" and not table.has_records
    first = max(1, numbers[0] - has_header)
    marks = _marks(range(first, numbers[start - 1] + 1), numbers[start:])
    return table.question(
        f"{fault} If they are commodities, mark them so ({marks}). If they are "
        f"arcs, {hint}, or mark all as arcs (--rows arcs={first}-{numbers[-1]}).",
        "rows",
    )


def _width(row: Sequence[Any]) -> int:
    """The number of cells before a comment, which can start only after the two nodes."""
    if isinstance(row, dict):
        return len(row.keys() - {"two_way"})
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


def _marks(arcs: Sequence[int], commodities: Sequence[int]) -> str:
    flags = [
        f"--rows {kind}={shortened(line_ranges(lines), 60)}"
        for kind, lines in (("arcs", arcs), ("commodities", commodities))
        if lines
    ]
    return " ".join(flags) or "--rows"


def _question(table: Table, fault: str, arcs: Sequence[int], others: Sequence[int]) -> Question:
    hint = "Mark which are the arcs and which the commodities"
    return table.question(f"{fault} {hint} ({_marks(arcs, others)}).", "rows")
