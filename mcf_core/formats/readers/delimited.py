"""Text tables: CSV, TSV, columns set apart by spaces, and typed edge lists."""

from __future__ import annotations

import contextlib
import csv
import io
import re
from collections.abc import Iterator

from mcf_core.errors import InputError
from mcf_core.formats.options import ReadOptions
from mcf_core.formats.readers import edge_list, tuple_list
from mcf_core.formats.tables import cells, find_tables
from mcf_core.formats.tables.headers import candidates, header_score
from mcf_core.formats.tables.table import MAX_CELLS, Contents, Grid, require_at_most
from mcf_core.support.escaping import from_spreadsheet

_SEPARATORS = {"\t": "tabs", ";": "semicolons", "|": "bars", ",": "commas", " ": "spaces"}
_SEP_LINE = re.compile(r'(?i)\s{0,9}"?sep=([^\w"\n])"?[,;\t ]*\n')
_COMMENT = re.compile(r"(?:^|\s)#(?!\d).*")
_MERMAID_LABEL = re.compile(r"(?<=\w)[(\[{]{1,2}[^()\[\]{}=]{0,99}[)\]}]{1,2}")
_ARROW = re.compile(r"<?[-=]{1,9}>|--|[→↔]")
# Text in quotes; a number with a decimal comma, or a time; any other word.
_TOKEN = re.compile(
    r""""([^"]{0,999})"|'([^']{0,999})'|(?<!\S)(\d+[,:]\d+(?::\d+)?)(?![^\s;])"""
    r"""|([^\s,;:=()\[\]{}|<>"&]+)"""
)
# Text in quotes, or a word with the unit in brackets that may follow it.
_UNIT = r"[(\[](?:[^\s()\[\]]{1,20}|(?=[^()\[\]]{0,30}[a-z])[^()\[\]]{1,30})[)\]]"
_WORD = re.compile(rf'"([^"]*)"|(\S+(?: {_UNIT})?)')
# AMPL writes a matrix's labels as `param NAME: a b c :=`.
_MATRIX_LABELS = re.compile(r"\s*param\s+\w+(?:\s+default\s+\S+)?\s*:(?!=)(.*):=\s*")


def starts_with_header(start: str) -> bool:
    return _header_separator(start[:2000].partition("\n")[0]) is not None


def _header_separator(line: str) -> str | None:
    """The separator that splits the line into the most known headers, if any does."""
    scores = {each: header_score(_split(line, each)) for each in _SEPARATORS if each != " "}
    best = max(scores, key=scores.__getitem__)
    return best if scores[best] else None


def read(origin: str, text: str, options: ReadOptions) -> Contents:
    sample = _sample(text)
    if tuple_list.fits(sample):
        contents, rows = Contents(origin, "list of tuples"), tuple_list.grid(origin, text)
    elif not _SEP_LINE.match(text) and edge_list.fits(sample):
        return edge_list.read(origin, text)
    else:
        rows = _table_rows(origin, text)
        contents = Contents(origin, f"text with {_SEPARATORS.get(rows.separator, rows.separator)}")
    find_tables.add_tables(contents, rows, origin, options)
    return contents


def grid(origin: str, text: str) -> Grid:
    """Any text as cells: split at its separator if it is a table, and else into words."""
    sample = _sample(text)
    separator = _separator(sample)
    rows = [_split(line, separator) for line in sample]
    tabular = sum(len(row) > 2 and any(map(cells.is_number, row)) for row in rows)
    bracketed = sum(bool(re.match(r"[\s|]*[(\[{<]", line)) for line in sample)
    is_code = ":=" in text or "->" in "".join(sample[-3:]) or 2 * bracketed > tabular
    if separator != " " and 3 * tabular >= len(rows) and not is_code:
        with contextlib.suppress(InputError):
            return _table_rows(origin, text)
    if ":=" in text:  # AMPL has no decimal comma, so `1,6` is two nodes
        text = text.replace(",", " ")
    lines = enumerate(text.split("\n"), 1)
    return Grid(origin, [(number, words_in(line)) for number, line in lines], " ")


def words_in(line: str) -> list[str]:
    """The words and numbers of a line, without its comment, brackets, arrows and punctuation."""
    line = _COMMENT.sub("", line)
    if "--" in line:
        line = _MERMAID_LABEL.sub("", line)
    if labels := _MATRIX_LABELS.fullmatch(line[:20_000]):
        return ["", *words_in(labels[1])]
    words = map("".join, _TOKEN.findall(_ARROW.sub(" ", line)))
    return [word for word in words if word != "*"]  # as in AMPL's slice [a, *]


def _sample(text: str) -> list[str]:
    """The first lines that are not blank, from which the layout is detected."""
    return [line[:5000] for line in text[:500_000].split("\n") if line.strip()][:200]


def _table_rows(origin: str, text: str) -> Grid:
    declared = _SEP_LINE.match(text)
    if declared:
        text = "\n" * declared[0].count("\n") + text[declared.end() :]
    separator = declared[1] if declared else _separator(_sample(text))
    require_at_most(origin, text.count(separator) if separator != " " else 0, MAX_CELLS, "cells")
    rows = _spaced_rows(text) if separator == " " else _separated_rows(origin, text, separator)
    numbered = list(rows)
    if "'" in text:
        numbered = [(at, [from_spreadsheet(cell) for cell in row]) for at, row in numbered]
    if separator == "|":  # Markdown's rule under the header
        numbered = [(at, row) for at, row in numbered if "".join(row).strip("-: ") or not row]
    return Grid(origin, numbered, separator)


def _split(line: str, separator: str) -> list[str]:
    if separator == " ":
        plain = '"' not in line and "(" not in line and "[" not in line
        return line.split() if plain else [inside or word for inside, word in _WORD.findall(line)]
    return next(csv.reader([line], delimiter=separator, skipinitialspace=True), [])


def _separator(lines: list[str]) -> str:
    """The likeliest separator: the one that reveals a header, or gives most rows of values."""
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
            f"{csv.field_size_limit():,} letters. Close the quote or, if the file is not a table, "
            "mark the lines that hold the arcs (--rows)."
        ) from None
