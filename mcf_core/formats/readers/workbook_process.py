"""A script that reads a workbook from standard input and prints its sheets as JSON.

The spreadsheet library lays each sheet out in full, and ends its process when memory runs out.
So it runs apart from the app, and imports nothing of ours. That library gives a cell with an
error, or a formula without a value, as a blank, so those are looked for separately.
"""

from __future__ import annotations

import contextlib
import datetime
import io
import json
import posixpath
import re
import sys
import zipfile
from collections.abc import Iterator
from functools import reduce
from itertools import islice, product
from typing import Any
from xml.etree.ElementTree import Element

from defusedxml.ElementTree import fromstring, iterparse

TOO_LARGE, DAMAGED, LOCKED = 3, 4, 5

# A cell's row and column from 1, and its error; or None for a formula without a value.
BrokenCell = tuple[int, int, str | None]


# The row and column, from 0, of a merged range's first and last cell.
Merged = tuple[tuple[int, int], tuple[int, int]]


def _cap_memory(limit: int) -> None:
    if sys.platform != "win32":
        import resource

        with contextlib.suppress(ValueError, OSError):  # a lower cap may already be set
            resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
            resource.setrlimit(resource.RLIMIT_AS, (limit, limit))


def _as_text(cell: Any) -> str:
    """A date, time of day or duration as text. A duration is written h:mm:ss."""
    if isinstance(cell, datetime.timedelta):
        minutes, seconds = divmod(round(cell.total_seconds(), 3), 60)
        return f"{minutes // 60:.0f}:{minutes % 60:02.0f}:{seconds:06.3f}".removesuffix(".000")
    return str(cell)


def _tag(element: Element) -> str:
    return element.tag.rpartition("}")[2]


def _attributes(element: Element) -> dict[str, str]:
    return {key.rpartition("}")[2]: value for key, value in element.attrib.items()}


def _broken_cells(data: bytes) -> dict[str, list[BrokenCell]] | None:
    """Each sheet's broken cells, or None for a kind of workbook that cannot be searched."""
    if not data.startswith(b"PK"):
        return _broken_in_xls(data)
    archive = zipfile.ZipFile(io.BytesIO(data))
    parts = {name.replace("\\", "/").lower(): name for name in archive.namelist()}

    def part(name: str) -> bytes:
        return archive.read(parts[name.lower()])

    if "content.xml" in parts:
        return _broken_in_ods(part("content.xml"))
    if "xl/workbook.xml" not in parts:
        return None
    links = fromstring(part("xl/_rels/workbook.xml.rels"))
    targets = {link.get("Id"): link.get("Target", "") for link in links}
    book = fromstring(part("xl/workbook.xml"))
    is_stale = any(each.get("fullCalcOnLoad") in ("1", "true") for each in book)
    found = {}
    for sheet in map(_attributes, book.iterfind(".//{*}sheet")):
        path = posixpath.normpath(posixpath.join("/xl", targets.get(sheet.get("id"), "")))[1:]
        if path.lower() in parts:
            found[sheet["name"]] = _broken_in_xlsx(part(path), is_stale)
    return found


def _broken_in_xlsx(xml: bytes, is_stale: bool) -> list[BrokenCell]:
    """The cells of one sheet that hold an error, or a formula without a value.

    A program that cannot compute may store 0 for every formula, and mark the workbook as stale. If
    `is_stale` and all formulas give 0, they count as having no value.
    """
    if not re.search(rb"""t=["']e["']|[<:]f[\s>/]""", xml):
        return []
    broken: list[BrokenCell] = []
    zeros: list[BrokenCell] = []
    row = 0
    for _, element in iterparse(io.BytesIO(xml)):
        if _tag(element) != "row":
            continue
        row, column = int(element.get("r", row + 1)), 0
        for cell in element.iterfind("{*}c"):
            letters = cell.get("r", "").rstrip("0123456789").upper()
            column = (
                reduce(lambda sum, letter: 26 * sum + ord(letter) - 64, letters, 0) or column + 1
            )
            value, kind = cell.findtext("{*}v"), cell.get("t")
            if kind == "e":
                broken.append((row, column, value or "#N/A"))
            elif cell.find("{*}f") is None or kind == "inlineStr":
                continue
            elif value is None or (not value and kind != "str"):
                broken.append((row, column, None))
            elif value == "0":
                zeros.append((row, column, None))
            else:
                is_stale = False
        element.clear()
    return broken + zeros if is_stale else broken


def _ods_cells(xml: bytes) -> Iterator[tuple[str, int, int, int, int, Element]]:
    """Each cell with its sheet, its row and column from 1, and how often each of them repeats."""
    sheet, row = "", 1
    for event, element in iterparse(io.BytesIO(xml), ("start", "end")):
        if event == "start" and _tag(element) == "table":
            sheet, row = _attributes(element).get("name", ""), 1
        elif event == "end" and _tag(element) == "table-row":
            rows, column = int(_attributes(element).get("number-rows-repeated", 1)), 1
            for cell in element:
                columns = int(_attributes(cell).get("number-columns-repeated", 1))
                yield sheet, row, rows, column, columns, cell
                column += columns
            row += rows
            element.clear()


def _broken_in_ods(xml: bytes) -> dict[str, list[BrokenCell]]:
    if b"formula=" not in xml and b'"error"' not in xml:
        return {}
    found: dict[str, list[BrokenCell]] = {}
    for sheet, row, rows, column, columns, cell in _ods_cells(xml):
        about, text = _attributes(cell), "".join(cell.itertext()).strip()
        is_formula = "formula" in about
        is_error = "error" in cell.attrib.values() or (is_formula and text.startswith("#"))
        if is_error or (is_formula and "value-type" not in about and len(cell) == 0):
            places = islice(product(range(row, row + rows), range(column, column + columns)), 1000)
            found.setdefault(sheet, []).extend((*place, text or None) for place in places)
    return found


def _merged_in_ods(data: bytes) -> dict[str, list[Merged]]:
    """Each ODS sheet's merged ranges, which the spreadsheet library reports for Excel only."""
    archive = zipfile.ZipFile(io.BytesIO(data)) if data.startswith(b"PK") else None
    xml = archive.read("content.xml") if archive and "content.xml" in archive.namelist() else b""
    found: dict[str, list[Merged]] = {}
    for sheet, row, _, column, _, cell in _ods_cells(xml) if b"-spanned" in xml else ():
        about = _attributes(cell)
        height, width = (int(about.get(f"number-{s}-spanned", 1)) for s in ("rows", "columns"))
        if height * width > 1:
            corners = (row - 1, column - 1), (row + height - 2, column + width - 2)
            found.setdefault(sheet, []).append(corners)
    return found


def _broken_in_xls(data: bytes) -> dict[str, list[BrokenCell]] | None:
    try:
        import xlrd

        book = xlrd.open_workbook(file_contents=data, logfile=io.StringIO(), ragged_rows=True)
    except Exception:  # it is stricter than the library that has just read the values
        return None
    return {
        sheet.name: [
            (row + 1, column + 1, xlrd.error_text_from_code.get(cell.value, "#N/A"))
            for row in range(sheet.nrows)
            for column, cell in enumerate(sheet.row(row))
            if cell.ctype == xlrd.XL_CELL_ERROR
        ]
        for sheet in book.sheets()
    }


def main(memory: int, max_cells: int, max_rows: int) -> int:
    import python_calamine as calamine

    data = sys.stdin.buffer.read()
    _cap_memory(memory)
    sheets = []
    try:
        book = calamine.CalamineWorkbook.from_filelike(io.BytesIO(data))
        merged_in_ods = _merged_in_ods(data)
        for about in book.sheets_metadata:
            if about.typ != calamine.SheetTypeEnum.WorkSheet:
                continue
            sheet = book.get_sheet_by_name(about.name)
            max_cells, max_rows = max_cells - sheet.height * sheet.width, max_rows - sheet.height
            if max_cells < 0 or max_rows < 0:
                return TOO_LARGE
            hidden = about.visible != calamine.SheetVisibleEnum.Visible
            start = [at + 1 for at in sheet.start or (0, 0)]
            merged = sheet.merged_cell_ranges or merged_in_ods.get(about.name, [])
            sheets.append([about.name, hidden, start, sheet.to_python(), merged])
        written = json.dumps([sheets, _broken_cells(data)], default=_as_text).encode()
    except MemoryError:
        return TOO_LARGE
    except calamine.PasswordError:
        return LOCKED
    except BaseException:  # a panic in the library is no Exception
        return DAMAGED
    sys.stdout.buffer.write(written)
    return 0


if __name__ == "__main__":
    sys.exit(main(*map(int, sys.argv[1:])))
