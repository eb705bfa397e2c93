"""Split a grid's rows into sections, each of which holds one table with its title and notes."""

from __future__ import annotations

import re
from typing import Any

from mcf_core.formats.tables.cells import clock_seconds, is_blank, is_error, is_number
from mcf_core.formats.tables.headers import candidates, header_score
from mcf_core.formats.tables.table import Contents, Grid, Lines, require_at_most
from mcf_core.support.phrases import counted

MAX_TITLE_ROWS = 50
_MAX_TABLES = 50
_DEMAND_CAPTION = re.compile(
    r"(?i)\W{0,20}(demands?|commodities|trips|requests|od[ _-]?pairs)\W{0,20}"
)


def sections_of(contents: Contents, grid: Grid) -> list[Lines]:
    """The filled rows of each section, without comments and without empty columns on the left."""
    for _, row in grid.rows:
        while row and is_blank(row[-1]):
            row.pop()
    rows = _without_comments(contents, grid, grid.rows)
    return [_without_margin(section) for section in _split(grid, rows)]


def _without_comments(contents: Contents, grid: Grid, rows: Lines) -> Lines:
    """Drop the rows that start with # or %, except a header or the caption of the demands.

    A cell such as `#1` is a name.
    """
    kept: Lines = []
    dropped, started = [], False
    for number, row in rows:
        first = row[0] if row and isinstance(row[0], str) else ""
        if first.startswith(("#", "%")) and re.match(r"#(?!\d)|%( |%|$)", first):
            bare = first.lstrip("#% ")
            plain_row = row[1:] if not bare and grid.separator == " " else [bare or "#", *row[1:]]
            is_header = _is_commented_header(grid, row, bare)
            if started:
                is_kept = _is_demand_caption(row) or (is_header and _is_demand_header(plain_row))
            else:
                is_kept = is_header and number <= MAX_TITLE_ROWS
            if is_kept:
                row = plain_row
            elif not is_error(first):
                dropped += [number] if len(row) > 2 and is_number(row[-1]) else []
                continue
        started = started or any(map(is_number, row))
        kept.append((number, row))
    if dropped:
        contents.notices.append(
            f"{grid.name}: left out {counted(len(dropped), 'row')} behind a comment sign, the "
            f"first being row {dropped[0]}."
        )
    return kept


def _is_commented_header(grid: Grid, row: list[Any], bare: str) -> bool:
    words = [bare, *row[1:]] if bare else row[1:]
    # Split at spaces, a remark such as `# flows from A to B` has two known words as well.
    return header_score(words) >= (max(2, len(words) - 1) if grid.separator == " " else 2)


def _split(grid: Grid, rows: Lines) -> list[Lines]:
    """The filled rows, split before each further header, and before a caption such as `Demands`."""
    sections: list[Lines] = [[]]
    since_gap, has_table = 0, False
    for number, row in rows:
        if not row:
            since_gap = 0
            continue
        current = sections[-1]
        captioned = since_gap == 1 and len(current[-1][1]) == 1
        near_gap = since_gap == 0 or captioned
        if has_table and _is_demand_caption(row):
            sections.append([])
            has_table = False
        elif has_table and not any(map(is_number, row)) and _is_next_header(row, near_gap):
            if any(row == earlier for _, earlier in current[:3]):
                continue  # the header again, as on a new page
            sections.append([current.pop()] if captioned else [])
        require_at_most(grid.name, len(sections), _MAX_TABLES, "tables")
        sections[-1].append((number, row))
        has_table = has_table or (len(sections[-1]) < MAX_TITLE_ROWS and _opens_table(row))
        since_gap += 1
    return [section for section in sections if section]


def _is_next_header(row: list[Any], near_gap: bool) -> bool:
    """Without an empty row above it, only the whole header of a table of demands counts."""
    return header_score(row) > 0 if near_gap else _is_demand_header(row)


def _is_demand_header(row: list[Any]) -> bool:
    return header_score(row) > 2 and bool(candidates([*map(str, row[:200])], "demand"))


def _is_demand_caption(row: list[Any]) -> bool:
    if len(row) > 3 or not all(isinstance(cell, str) for cell in row):
        return False
    return bool(_DEMAND_CAPTION.fullmatch(" ".join(row)))


def _opens_table(row: list[Any]) -> bool:
    return (len(row) > 2 and has_values(row)) or header_score(row) > len(row) / 2


def has_values(row: list[Any]) -> bool:
    return any(is_number(cell) or is_error(cell) or clock_seconds(cell) is not None for cell in row)


def _without_margin(rows: Lines) -> Lines:
    if not all(is_blank(row[0]) for _, row in rows if len(row) > 1):
        return rows
    starts = (
        next(at for at, cell in enumerate(row) if not is_blank(cell))
        for _, row in rows
        if len(row) > 1
    )
    margin = min(starts, default=0)
    return [(number, row[margin:] or row) for number, row in rows]
