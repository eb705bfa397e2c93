"""Read only the lines that the user has marked, with the roles that they gave the columns."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from mcf_core.formats.options import Question, ReadOptions
from mcf_core.formats.rows import Rows, line_ranges, parse_ranges
from mcf_core.formats.tables import find_tables
from mcf_core.formats.tables.cells import is_blank, is_number
from mcf_core.formats.tables.headers import candidates
from mcf_core.formats.tables.table import Contents, Grid, Line, Table, quoted
from mcf_core.support.phrases import listed, shortened

# A marked item's line number and record.
_Item = tuple[int, dict[str, Any]]


def read(origin: str, grids: list[Grid], marks: Sequence[Rows], options: ReadOptions) -> Contents:
    contents = Contents(origin, "marked rows")
    targets = [_grid_of(origin, mark, grids) for mark in marks]
    for grid in grids:
        own = [mark for mark, target in zip(marks, targets, strict=True) if target is grid]
        if own:
            _read_grid(contents, grid, own, options)
        else:
            contents.notices.append(f"{grid.name}: not used, as none of its rows is marked.")
    for table in contents.tables:
        table.is_marked = True
    return contents


def _grid_of(origin: str, mark: Rows, grids: list[Grid]) -> Grid:
    """The sheet, or the one text grid, that the marked rows refer to."""
    named = [grid for grid in grids if mark.file and mark.file in (grid.name, grid.sheet)]
    if named or (len(grids) == 1 and (mark.file is None or mark.file.endswith(origin))):
        return (named or grids)[0]
    names = [grid.sheet or grid.name for grid in grids]
    raise Question(
        f"{origin}: it is unclear where the marked {mark.kind} are. Name one of "
        f'{listed([*map(quoted, names)], 8)} (--rows "NAME:{mark.kind}={mark.lines}").',
        "rows",
    )


def _read_grid(contents: Contents, grid: Grid, marks: list[Rows], options: ReadOptions) -> None:
    items: dict[str, list[_Item]] = {}
    headers: dict[str, str] = {}
    marked: set[int] = set()
    for mark in marks:
        lines, is_tagged = _lines(grid, mark)
        marked.update(number for number, _ in lines)
        # A tag is no value, so the roles may start with the cell after it.
        if is_tagged and (not mark.roles or mark.roles[0]):
            lines = [(number, row[1:]) for number, row in lines]
        if grid.sheet is None:  # AMPL writes a dot for a missing value
            lines = [(at, ["" if cell == "." else cell for cell in row]) for at, row in lines]
        if mark.roles:
            headers = _headers(grid, mark, lines[0][0]) | headers
            items.setdefault(mark.kind, []).extend(_items(mark, lines, headers))
            contents.notices += _unread_columns(grid, mark, lines)
        else:
            known = len(contents.tables)
            copies = [(number, list(row)) for number, row in lines]
            own = replace(options, matrix=False) if mark.kind == "nodes" else options
            find_tables.add_tables(contents, grid._replace(rows=copies), grid.name, own)
            for table in contents.tables[known:]:
                table.kind = mark.kind
                table.title = " ".join(map(str, line_above(grid, lines[0][0])))[:200]
    if "commodities" in items:
        items["commodities"] = _with_ends_joined(items["commodities"])
    for kind, found in items.items():
        records, numbers = [item for _, item in found], [number for number, _ in found]
        used = [*dict.fromkeys(header for record in records for header in record)]
        table = Table(grid.name, used, records, numbers, kind, grid.row_word)
        table.sheet, table.separator = grid.sheet, grid.separator
        contents.tables.append(table)
    if others := [at for at, row in grid.rows if at not in marked and any(map(is_number, row))]:
        lines_are = f"{grid.row_word} {{}} is" if len(others) == 1 else f"{grid.row_word}s {{}} are"
        unread = lines_are.format(shortened(line_ranges(others), 60))
        contents.notices.append(f"{grid.name}: {unread} not marked, and so not read.")


def lines_named(grid: Grid, text: str) -> list[Line]:
    """The lines in ranges such as "5-7,9" or, for any other text, those that start with it."""
    if (ranges := parse_ranges(text)) is not None:
        return [line for line in grid.rows if any(a <= line[0] <= b for a, b in ranges)]
    tag = text.strip().casefold()
    return [line for line in grid.rows if tag and str(line[1][0]).strip().casefold() == tag]


def _lines(grid: Grid, mark: Rows) -> tuple[list[Line], bool]:
    """The marked lines, and whether a tag selected them."""
    text, word = str(mark.lines), grid.row_word
    is_tag = parse_ranges(text) is None
    if lines := lines_named(grid, text):
        return lines, is_tag
    fault = f"there is nothing in {word}s {shortened(text, 60)}."
    if is_tag:
        fault = f"no {word} starts with the tag {quoted(text)}."
    last = grid.rows[-1][0] if grid.rows else 0
    raise Question(f"{grid.name}: {fault} Mark {word}s from 1 to {last:,} (--rows).", "rows")


def line_above(grid: Grid, line: int) -> list[Any]:
    return next((row for number, row in grid.rows if number == line - 1), [])


def _headers(grid: Grid, mark: Rows, first_line: int) -> dict[str, str]:
    """A header for each role. It keeps the unit that the file has above the role's column."""
    headers = {role: role for role in mark.roles if role}
    for role, cell in zip(mark.roles, line_above(grid, first_line), strict=False):
        if role in ("capacity", "transit") and candidates([str(cell)], role):
            headers[role] = str(cell)
        elif role and (unit := re.search(r"[(\[].*[)\]]", str(cell)[:100])):
            headers[role] = f"{role} {unit[0]}"
    return headers


def _items(mark: Rows, lines: list[Line], headers: dict[str, str]) -> list[_Item]:
    """The items on the lines, without those whose cells are all blank."""
    groups: list[dict[str, int]] = [{}]
    for column, role in enumerate(mark.roles):
        if role:
            if headers[role] in groups[-1]:
                groups.append({})
            groups[-1][headers[role]] = column
    # In `tail,head,capacity,head,capacity`, the second arc has the tail of the first.
    shared = {role: groups[0][role] for role in ("tail", "source") if role in groups[0]}

    def cells(row: list[Any], columns: dict[str, int]) -> dict[str, Any]:
        return {header: row[at] if at < len(row) else None for header, at in columns.items()}

    return [
        (number, cells(row, shared | group))
        for number, row in lines
        for group in groups
        if not all(map(is_blank, cells(row, group).values()))
    ]


def _with_ends_joined(items: list[_Item]) -> list[_Item]:
    """One commodity from two lines that each name one node, as AMPL's `param s := 1;` does.

    The first line has the role that it was given, and the second line the other.
    """
    if len(items) != 2 or not all(each.keys() in ({"source"}, {"sink"}) for _, each in items):
        return items
    (number, first), (_, second) = items
    (node,) = second.values()
    return [(number, first | {"sink" if "source" in first else "source": node})]


def _unread_columns(grid: Grid, mark: Rows, lines: list[Line]) -> list[str]:
    """A notice if numbers follow the last role, as they may be further items in AMPL data."""
    width = max(column for column, role in enumerate(mark.roles, 1) if role)
    longer = [number for number, row in lines if any(map(is_number, row[len(mark.roles) :]))]
    if not longer or grid.sheet is not None or width < len(mark.roles):
        return []
    return [
        f"{grid.name}: numbers after the last role are not read, first in line {longer[0]}. If a "
        f"line holds several {mark.kind}, repeat the roles (--rows)."
    ]
