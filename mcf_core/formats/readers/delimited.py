"""Text tables: CSV, TSV, columns set apart by spaces, and typed edge lists."""

from __future__ import annotations

import csv
import io
import re
from collections.abc import Iterator

from mcf_core.errors import InputError
from mcf_core.formats.options import ReadOptions
from mcf_core.formats.readers import edge_list
from mcf_core.formats.tables import cells, find_tables
from mcf_core.formats.tables.headers import candidates, header_score
from mcf_core.formats.tables.table import MAX_CELLS, Contents, require_at_most

_SEPARATORS = {"\t": "tabs", ";": "semicolons", "|": "bars", ",": "commas", " ": "spaces"}
_SEP_LINE = re.compile(r'(?i)\s{0,9}"?sep=([^\w"\n])"?[,;\t ]*\n')
_WORD = re.compile(r'"([^"]*)"|(\S+(?: [(\[][^\s()\[\]]{1,20}[)\]])?)')


def starts_with_header(start: str) -> bool:
    return _header_separator(start[:2000].partition("\n")[0]) is not None


def _header_separator(line: str) -> str | None:
    scores = {each: header_score(_split(line, each)) for each in _SEPARATORS if each != " "}
    best = max(scores, key=scores.__getitem__)
    return best if scores[best] else None


def read(origin: str, text: str, options: ReadOptions) -> Contents:
    declared = _SEP_LINE.match(text)
    if declared:
        text = "\n" * declared[0].count("\n") + text[declared.end() :]
    sample = [line[:5000] for line in text[:500_000].split("\n") if line.strip()][:200]
    if not declared and edge_list.fits(sample):
        return edge_list.read(origin, text)
    separator = declared[1] if declared else _separator(sample)
    require_at_most(origin, text.count(separator) if separator != " " else 0, MAX_CELLS, "cells")
    rows = _spaced_rows(text) if separator == " " else _separated_rows(origin, text, separator)
    numbered = list(rows)
    if "'" in text:
        numbered = [(at, [cells.from_csv_cell(cell) for cell in row]) for at, row in numbered]
    if separator == "|":  # Markdown's rule under the header
        numbered = [(at, row) for at, row in numbered if "".join(row).strip("-: ") or not row]
    contents = Contents(origin, f"text with {_SEPARATORS.get(separator, separator)}")
    find_tables.add_tables(
        contents, find_tables.Place(origin, origin, None, separator), numbered, options
    )
    return contents


def _split(line: str, separator: str) -> list[str]:
    if separator == " ":
        plain = '"' not in line and "(" not in line and "[" not in line
        return line.split() if plain else [inside or word for inside, word in _WORD.findall(line)]
    return next(csv.reader([line], delimiter=separator, skipinitialspace=True), [])


def _separator(lines: list[str]) -> str:
    """The first separator that makes a table of the lines, or one that reveals a header."""
    if lines and (evident := _header_separator(lines[0])):
        return evident
    if lines and re.fullmatch(r"\w+[,;]?\s*", lines[0]) and _lists_names(lines):
        return ";" if ";" in lines[0] else ","  # a list of names, which may hold spaces
    split = {each: [_split(line, each) for line in lines] for each in _SEPARATORS}
    split[" "] = [
        row for row in split[" "] if not any(word.endswith((",", ";")) for word in row[:-1])
    ]
    filled = {
        each: [[cell for cell in row if cell.strip()] for row in rows]
        for each, rows in split.items()
    }
    counts = {
        each: sum(len(row) > 2 and any(map(cells.is_number, row)) for row in rows)
        for each, rows in filled.items()
    }
    if counts[" "] >= counts[","] and not re.search(r"\D,|,\D", "\n".join(lines)):
        counts[","] = 0  # decimal commas
    if not any(counts.values()):
        counts = {each: sum(len(row) > 1 for row in rows) for each, rows in filled.items()}
    fitting = [each for each in _SEPARATORS if 2 * counts[each] >= max(counts.values())]
    best = max(fitting, key=lambda each: max(map(header_score, split[each][:50]), default=0))
    # Typed columns are often lined up with tabs and spaces both.
    ragged = len({len(row) for row in split["\t"]}) > 1 == len({len(row) for row in split[" "]})
    return " " if best == "\t" and ragged else best


def _lists_names(lines: list[str]) -> bool:
    """Whether one header, such as `node`, stands above names, and no table of arcs follows."""
    has_table = any(header_score(_split(line, each)) for line in lines for each in _SEPARATORS)
    return bool(candidates(lines[:1], "node")) and not has_table


def _spaced_rows(text: str) -> Iterator[tuple[int, list[str]]]:
    for number, line in enumerate(text.split("\n"), 1):
        yield number, _split(line.partition(" # ")[0].rstrip().removesuffix(";"), " ")


def _separated_rows(origin: str, text: str, separator: str) -> Iterator[tuple[int, list[str]]]:
    stream = io.StringIO(text)
    reader = csv.reader(stream, delimiter=separator, skipinitialspace=True)
    number, start = 1, 0
    try:
        for row in reader:
            # A cell may span lines, but a stray quote would swallow the rows below it.
            if reader.line_num > number:
                next(csv.reader([text[start : stream.tell()]], reader.dialect, strict=True))
            yield number, row
            number, start = reader.line_num + 1, stream.tell()
    except csv.Error:
        raise InputError(
            f'{origin}, row {number}: a quote (") is not closed, or a cell has over '
            f"{csv.field_size_limit():,} letters. Close the quote, or shorten the cell."
        ) from None
