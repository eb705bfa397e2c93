"""Excel (.xlsx, .xls, .xlsb) and OpenDocument (.ods) workbooks."""

from __future__ import annotations

import io
import json
import subprocess
import sys
import zipfile
from typing import Any

from mcf_core.errors import InputError, LimitError
from mcf_core.formats.options import ReadOptions
from mcf_core.formats.readers import workbook_process
from mcf_core.formats.tables import find_tables
from mcf_core.formats.tables.cells import BrokenCell
from mcf_core.formats.tables.table import (
    MAX_CELLS,
    MAX_ROWS,
    Contents,
    Grid,
    Line,
    quoted,
    require_at_most,
)
from mcf_core.support.phrases import listed

_MB = 2**20
_MAX_UNPACKED_BYTES = 400 * _MB
_MAX_PACKING_RATIO = 300
_MAX_SHEETS = 200
_ZIP, _OLD_EXCEL = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_SAVE_AGAIN = "Copy the tables into a new workbook, or save them as CSV."


def fits(data: bytes) -> bool:
    return data.startswith((_ZIP, _OLD_EXCEL))


def read(origin: str, data: bytes, options: ReadOptions) -> Contents:
    contents = Contents(origin, "workbook")
    visible = grids(origin, data, contents.notices, from_column_a=False)
    for grid in visible:
        title = f"{grid.sheet} {origin if len(visible) == 1 else ''}"
        find_tables.add_tables(contents, grid, title, options)
    for table in contents.tables:
        table.is_only_sheet = len(visible) == 1
    return contents


def grids(origin: str, data: bytes, notices: list[str], *, from_column_a: bool) -> list[Grid]:
    """The cells of each visible sheet that has any."""
    size = _unpacked_size(origin, data) if data.startswith(_ZIP) else len(data)
    sheets, broken = _sheets(origin, data, size)
    require_at_most(origin, len(sheets), _MAX_SHEETS, "sheets")
    if broken is None:
        notices.append(
            f"{origin}: in this kind of workbook a merged cell, or an error such as #N/A, reads as "
            "empty, and an empty demand is unlimited. Save it as .xlsx to have its cells checked."
        )
    found = []
    for name, hidden, start, rows, merged in sheets:
        faults, place = (broken or {}).get(name, []), f"{origin}, sheet {name}"
        if hidden:
            notices.append(f"{origin}: the hidden sheet {quoted(name)} is not used.")
        elif rows or faults:
            notices += _fill_merged_cells(place, rows, start, merged)
            left = 1 if from_column_a else min([start[1], *(column for _, column, _ in faults)])
            require_at_most(origin, (start[1] - left) * len(rows), MAX_CELLS, "cells")
            found.append(
                Grid(place, _with_broken_cells(origin, rows, start, left, faults), "", name)
            )
    return found


def _fill_merged_cells(
    place: str, rows: list[list[Any]], start: list[int], merged: list[workbook_process.Merged]
) -> list[str]:
    """Repeat a merged cell's value in each row that it covers, and a number in each column too."""
    from xlsxwriter.utility import xl_range

    filled, budget = [], MAX_CELLS
    for corner, end in merged:
        top, left = (corner[axis] + 1 - start[axis] for axis in (0, 1))
        bottom, right = (end[axis] + 1 - start[axis] for axis in (0, 1))
        if not (0 <= top < len(rows) and 0 <= left < len(rows[top])) or rows[top][left] == "":
            continue
        value = rows[top][left]
        right = left if isinstance(value, str) else min(right, len(rows[top]) - 1)
        # A row that holds nothing else is part of a tall title or a gap.
        covered = [row for row in rows[top : bottom + 1] if any(cell != "" for cell in row)]
        budget -= (min(bottom, len(rows)) - top + 1) * len(rows[top])
        require_at_most(place, MAX_CELLS - budget, MAX_CELLS, "merged cells")
        for row in covered:
            row[left : right + 1] = [value] * (right + 1 - left)
        if len(covered) > 1 or right > left:
            filled.append(xl_range(*corner, *end))
    return [f"{place}: a merged cell counts in each cell it covers: {listed(filled)}."] * bool(
        filled
    )


def _with_broken_cells(
    origin: str,
    rows: list[list[Any]],
    start: list[int],
    left: int,
    broken: list[workbook_process.BrokenCell],
) -> list[Line]:
    """The numbered rows with their broken cells put back, to be refused if they are read."""
    from xlsxwriter.utility import xl_rowcol_to_cell

    first_row, first_column = start
    margin = [""] * (first_column - left)
    numbered = {number: margin + row for number, row in enumerate(rows, first_row)}
    require_at_most(origin, sum(column - left for _, column, _ in broken), MAX_CELLS, "cells")
    for number, column, error in broken:
        cell, address = BrokenCell(error or "#FORMULA!"), xl_rowcol_to_cell(number - 1, column - 1)
        cell.fault = (
            f"is {quoted(error)} in cell {address}. Correct its formula, or type the value."
        )
        if error is None:
            cell.fault = (
                f"is a formula without a stored value, in cell {address}. Open the workbook in a "
                "spreadsheet program, have it calculated, and save it again."
            )
        row = numbered.setdefault(number, [])
        row += [""] * (column - left + 1 - len(row))
        row[column - left] = cell
    return sorted(numbered.items())


def _unpacked_size(origin: str, data: bytes) -> int:
    """The size of a zipped workbook's contents. An oversized or foreign archive is refused."""
    try:
        members = zipfile.ZipFile(io.BytesIO(data)).infolist()
    except (zipfile.BadZipFile, ValueError, NotImplementedError, OverflowError):
        raise _damaged(origin) from None
    size = sum(member.file_size for member in members)
    if size > min(_MAX_UNPACKED_BYTES, 20 * _MB + _MAX_PACKING_RATIO * len(data)):
        raise LimitError(
            f"{origin}: it unpacks to {size // _MB:,} MB; the limit is {_MAX_PACKING_RATIO} times "
            f"its size, and {_MAX_UNPACKED_BYTES // _MB} MB. {_SAVE_AGAIN}"
        )
    if not any(each.filename.startswith(("xl/", "xl\\", "content.xml")) for each in members):
        raise InputError(
            f"{origin}: this is an archive or a document, not a workbook. Unpack it and give the "
            "files in it, or save the tables as CSV."
        )
    return size


def _sheets(origin: str, data: bytes, size: int) -> list[Any]:
    """Read the workbook in a child process, and return its sheets and its broken cells.

    A sheet is a list of its name, hidden flag, first cell, rows and merged cells.
    """
    memory = min(2000 * _MB, 300 * _MB + 20 * size)
    cells = min(MAX_CELLS, 2_000_000 + size)
    script = [sys.executable, "-P", workbook_process.__file__, *map(str, (memory, cells, MAX_ROWS))]
    try:
        done = subprocess.run(script, input=data, capture_output=True, timeout=15 + size / _MB)
    except subprocess.TimeoutExpired:
        raise _too_large(origin) from None
    if done.returncode == workbook_process.LOCKED:
        raise InputError(f"{origin}: it is locked by a password. Save a copy without one.")
    if done.returncode == workbook_process.DAMAGED:
        raise _damaged(origin)
    if done.returncode or len(done.stdout) > 20 * _MB + 6 * size:
        raise _too_large(origin)
    return json.loads(done.stdout)


def _damaged(origin: str) -> InputError:
    return InputError(f"{origin}: this workbook is damaged, or is none. {_SAVE_AGAIN}")


def _too_large(origin: str) -> LimitError:
    return LimitError(
        f"{origin}: its sheets unpack to far more than the file holds, which is over the limit. "
        f"Delete stray cells far from the tables. {_SAVE_AGAIN}"
    )
