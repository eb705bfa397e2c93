"""Finding the tables in rows of cells, among titles, notes, units and totals."""

from __future__ import annotations

import re
from collections import Counter
from itertools import zip_longest
from typing import Any

from mcf_core.formats import native
from mcf_core.formats.options import Question, ReadOptions
from mcf_core.formats.rows import EXAMPLE
from mcf_core.formats.tables.cells import TOTAL, is_blank, is_number, text_in
from mcf_core.formats.tables.find_matrix import labels_agree, matrix_table
from mcf_core.formats.tables.find_sections import MAX_TITLE_ROWS, has_values, sections_of
from mcf_core.formats.tables.headers import candidates, header_score, names_unit, plain
from mcf_core.formats.tables.table import (
    MAX_COLUMNS,
    Contents,
    Grid,
    Lines,
    Table,
    quoted,
    require_at_most,
)
from mcf_core.formats.tables.unit_names import length_unit_in, speed_unit_in
from mcf_core.formats.tables.units import GMNS_UNITS
from mcf_core.support.phrases import counted


def add_tables(contents: Contents, grid: Grid, title: str, options: ReadOptions) -> None:
    """Add a grid's tables. Several may stand one below another, each under its header."""
    cell_counts = {number: len(row) for number, row in grid.rows}  # with the empty cells
    for count, section in enumerate(sections_of(contents, grid)):
        origin = f"{grid.name}, table {count + 1}" if count else grid.name
        if _add_gmns_config(contents, section):
            continue
        table = _table(origin, grid, section, options, contents.notices)
        if table is None:
            continue
        if [header.lower() for header in table.headers] == ["setting", "value"]:
            pairs = zip(*map(table.cells, table.headers), strict=True)
            fields = {str(key).strip().lower(): value for key, value in pairs}
            contents.ours = True
            contents.settings |= native.settings_in(grid.name, fields, checked=True)
        else:
            table.sheet, table.separator = grid.sheet, grid.separator
            if table.rows and grid.sheet is None:
                table.is_cut_short = cell_counts[table.numbers[-1]] < len(table.headers)
            table.title = f"{table.title} {'' if count else title}"
            contents.tables.append(table)


def _add_gmns_config(contents: Contents, rows: Lines) -> bool:
    """Take the units from a GMNS config table, if that is what the rows are."""
    headers = [plain(str(cell)) for cell in rows[0][1][:50]]
    if len(rows) != 2 or not {"datasetname", "longlength"}.intersection(headers):
        return False
    config = {header: str(cell) for header, cell in zip(headers, rows[1][1], strict=False)}
    contents.arc_conventions |= GMNS_UNITS
    for field, header, unit_in in (
        ("length_unit", "longlength", length_unit_in),
        ("speed_unit", "speed", speed_unit_in),
    ):
        written = config.get(header, "")
        if unit := unit_in(written):
            contents.arc_conventions[field] = unit
        elif written.strip():
            contents.notices.append(f"{contents.origin}: the unit {quoted(written)} is unknown.")
    return True


def _filled_count(row: list[Any]) -> int:
    return sum(not is_blank(cell) for cell in row)


def _table(
    origin: str, grid: Grid, rows: Lines, options: ReadOptions, notices: list[str]
) -> Table | None:
    """The table in one section's rows, without its title and totals; None if there is none."""
    start, headed = _start(rows)
    if not headed or options.matrix or labels_agree(rows[start:]):
        # A bare matrix may follow its size, and a labelled one has its labels above the body.
        for top in range(start if headed else max(0, start - 1), start + 1):
            is_matrix = options.matrix if top == start else options.matrix and None
            if table := matrix_table(origin, rows[top:], is_matrix, notices):
                table.title = _title(origin, rows[:top], notices)
                return table
    if not headed and start and _could_be_header(rows[start - 1][1], rows[start][1]):
        start, headed = start - 1, True
    if all(_filled_count(row) < 2 for _, row in rows) and not headed and grid.sheet is not None:
        notices.append(f"{origin}: not used, as it holds no table.")
        return None
    title = _title(origin, rows[:start], notices)
    body = _without_totals(origin, rows[start + headed :], notices)
    width = max(len(row) for _, row in rows[start:])
    require_at_most(origin, width, MAX_COLUMNS, "columns")
    names = [text_in(cell) or "" for cell in rows[start][1]] if headed else []
    if headed and body and grid.sheet is not None:
        body = _without_merged_header(rows[start][1], body)
    if headed and body and _is_row_of_units(body):
        units = [*body.pop(0)[1], *[""] * len(names)]
        names = [f"{a} ({b})" if b.strip(" -") else a for a, b in zip(names, units, strict=False)]
        notices.append(f"{origin}: the row under the header is read as units.")
    if grid.sheet is None and headed:
        _require_aligned(origin, body, names)
    table = Table(origin, _headers(names, width), [row for _, row in body], [at for at, _ in body])
    table.layout, table.title = "headed" if headed else "headerless", title
    table.above = rows[start - 1][1] if start else ()
    return table


def _start(rows: Lines) -> tuple[int, bool]:
    """The position of the table's first row, and whether that row is a recognised header."""
    top = [row for _, row in rows[:MAX_TITLE_ROWS]]
    usual = Counter(_filled_count(row) for _, row in rows[-MAX_TITLE_ROWS:]).most_common()
    least = min(3, max(count for count, times in usual if 2 * times >= usual[0][1]))
    scores = [header_score(row) for row in top]
    values = (at for at, row in enumerate(top) if _filled_count(row) >= least and has_values(row))
    data = next((at for at in values if not scores[at]), None)
    best = max(scores[:data], default=0)
    if best:
        return scores.index(best), True
    if len(top[0]) == 1 and candidates([str(top[0][0])], "node") and least == 1:
        return 0, True
    if plain(str(top[0][0])) in ("node", "nodeid", "id") and len(top[0]) >= least and data != 0:
        return 0, True
    # A title with numbers in it, split at spaces, looks like data.
    if max(scores) > 2 and not has_values(top[scores.index(max(scores))]):
        return scores.index(max(scores)), True
    wide = (at for at, row in enumerate(top) if _filled_count(row) >= least)
    return next(wide, 0) if data is None else data, False


def _could_be_header(row: list[Any], below: list[Any]) -> bool:
    return _filled_count(row) > 1 and len(row) >= len(below) and not has_values(row)


def _title(origin: str, rows: Lines, notices: list[str]) -> str:
    """The text of the rows above a table. A notice says that they are left out."""
    title = " ".join(str(cell) for _, row in rows for cell in row[:20] if not is_blank(cell))
    if rows:
        count = counted(len(rows), "row")
        notices.append(f"{origin}: left out {count} above the table: {quoted(title)}.")
    return title[:100]


def _without_totals(origin: str, rows: Lines, notices: list[str]) -> Lines:
    """The rows without a last row of totals, or one-cell remarks below an empty row."""
    while len(rows) > 1:
        (above_number, above), (number, last) = rows[-2:]
        label = next(str(cell).strip() for cell in last if not is_blank(cell))
        names = [sum(not is_number(cell) for cell in row if cell != "") for row in (above, last)]
        unlike = _filled_count(last) < _filled_count(above) or names[0] != names[1]
        is_total = TOTAL.fullmatch(label) and names[1] == 1 and (unlike or len(last) == 2)
        if not (
            is_total
            or (_filled_count(last) == 1 < _filled_count(above) and number > above_number + 1)
        ):
            break
        notices.append(f"{origin}: left out row {number}, {quoted(label)}, below the table.")
        rows.pop()
    return rows


def _without_merged_header(header: list[Any], body: Lines) -> Lines:
    """The body without the repeats of header cells that were merged over two rows."""
    (number, second), *rest = body
    if second == header:
        return rest
    pairs = zip_longest(second, header[: len(second)])
    units = number, ["" if cell == name else cell for cell, name in pairs]
    return [units, *rest] if _is_row_of_units([units, *rest[:1]]) else body


def _is_row_of_units(body: Lines) -> bool:
    """Whether the first row under the header gives the columns' units."""
    first = body[0][1]
    if len(body) < 2 or has_values(first) or not has_values(body[1][1]):
        return False
    if not all(isinstance(cell, str) and len(cell) < 20 for cell in first):
        return False
    # An arc with a mistyped capacity has two names; units have none above the names below.
    pairs = [(cell.strip(), is_number(low)) for cell, low in zip(first, body[1][1], strict=False)]
    over_names = [cell for cell, numeric in pairs if not numeric]
    over_numbers = [cell for cell, numeric in pairs if numeric and cell]
    nameless = all(re.fullmatch(r"(?i)-?|units?|[\[(][a-z -]+[)\]]", cell) for cell in over_names)
    return nameless and bool(over_numbers) and bool(over_names or any(map(names_unit, first)))


def _require_aligned(origin: str, body: Lines, names: list[str]) -> None:
    """Refuse a row with too many cells, as an unquoted 4,5 causes in a comma-separated file."""
    width = len(names)
    for number, row in body:
        if len(row) > width and not str(row[width]).startswith("#"):
            raise Question(
                f"{origin}, row {number}: it has {len(row):,} cells, but the header has {width:,}. "
                "If a name or number holds the separator, put it in quotes. If the file is not one "
                f"table, mark the lines that hold the arcs (for example, {EXAMPLE}).",
                "rows",
            )


def _headers(names: list[str], width: int) -> list[str]:
    """A distinct header for each of `width` columns. A blank one becomes 'column 3'."""
    headers: dict[str, None] = {}
    for at in range(width):
        header = " ".join(names[at][:200].split()) if at < len(names) else ""
        header = header or f"column {at + 1}"
        while header in headers:
            header += f" ({at + 1})"
        headers[header] = None
    return list(headers)
