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
from mcf_core.formats.tables.table import MAX_CELLS, MAX_ROWS, Contents, quoted, require_at_most

_MB = 2**20
_MAX_UNPACKED_BYTES = 400 * _MB
_MAX_PACKING_RATIO = 300
_MAX_SHEETS = 200
_ZIP, _OLD_EXCEL = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_SAVE_AGAIN = "Copy the tables into a new workbook, or save them as CSV."


def fits(data: bytes) -> bool:
    return data.startswith((_ZIP, _OLD_EXCEL))


def read(origin: str, data: bytes, options: ReadOptions) -> Contents:
    size = _unpacked_size(origin, data) if data.startswith(_ZIP) else len(data)
    sheets, broken = _sheets(origin, data, size)
    require_at_most(origin, len(sheets), _MAX_SHEETS, "sheets")
    contents = Contents(origin, "workbook")
    if broken is None:
        contents.notices.append(
            f"{origin}: in this kind of workbook an error such as #N/A reads as an empty cell, and "
            "an empty demand is unlimited. Save it as .xlsx to have its cells checked."
        )
    for name, hidden, start, rows in sheets:
        if hidden:
            contents.notices.append(f"{origin}: the hidden sheet {quoted(name)} is not used.")
        else:
            title = name if len(sheets) > 1 else f"{name} {origin}"
            place = find_tables.Place(f"{origin}, sheet {name}", title, name, "")
            numbered = _with_broken_cells(origin, rows, start, (broken or {}).get(name, []))
            find_tables.add_tables(contents, place, numbered, options)
    return contents


def _with_broken_cells(
    origin: str, rows: list[list[Any]], start: list[int], broken: list[workbook_process.BrokenCell]
) -> find_tables.Rows:
    """The numbered rows with their broken cells put back, to be refused if they are read."""
    from xlsxwriter.utility import xl_rowcol_to_cell

    first_row, first_column = start
    left = min([first_column, *(column for _, column, _ in broken)])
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
    """Each sheet's name, whether it is hidden, its first cell and its rows; and broken cells."""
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
