"""The raw tables that every format is parsed into, and helpers for messages about them."""

from __future__ import annotations

import reprlib
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from mcf_core.errors import InputError, LimitError
from mcf_core.formats.options import Question
from mcf_core.support.phrases import shortened

MAX_ROWS = 2_000_000
MAX_CELLS = 16_000_000
MAX_COLUMNS = 1_000
MAX_DEPTH = 100


# A line's number in its file, and its cells.
Line = tuple[int, list[Any]]
Lines = list[Line]


class Grid(NamedTuple):
    """The lines of a text file, or the rows of a sheet, split into cells."""

    name: str  # the file, and the sheet if any
    rows: list[Line]
    separator: str = ""
    sheet: str | None = None

    @property
    def row_word(self) -> str:
        return "line" if self.sheet is None else "row"


@dataclass
class Table:
    """Raw cells under their headers. A row is a list in the headers' order, or a dict."""

    origin: str  # the file, and the sheet if any
    headers: list[str]
    rows: Sequence[Any]
    numbers: Sequence[int]  # each row's number, as the user's editor shows it
    kind: str | None = None  # arcs, commodities or nodes, where the format settles it
    row_word: str = "row"
    layout: str = "headed"  # or "headerless", "matrix", or "fixed" (by the format)
    title: str = ""  # a name or caption, which may hint at the kind
    sheet: str | None = None
    is_only_sheet: bool = False
    above: Sequence[Any] = ()  # the cells of the line above a table without a header
    is_cut_short: bool = False  # its last line has fewer separators than its header
    is_marked: bool = False  # the user chose its lines
    exact: bool = False  # in our JSON's form, so no role is guessed and no name is tidied
    verbatim: bool = False  # the names come from Python objects, and are not tidied
    used_by_reader: Collection[str] = ()  # headers not to report as unused
    separator: str | None = None  # of text typed by people, whose decimal mark may be a comma
    defaults: Mapping[str, Any] = field(default_factory=dict)
    node_ids: Sequence[str] = ()  # nodes that exist even without an arc
    two_way: bool = False
    unordered: bool = False  # a link's ends come in any order, so no column can direct it
    time_unit: str | None = None
    capacity_unit: str | None = None
    capacity_caveat: str = ""  # why `capacity_unit` may be wrong
    length_unit: str | None = None
    speed_unit: str | None = None
    is_gmns: bool = False
    is_street_map: bool = False  # its columns are OpenStreetMap's
    is_ours: bool = False  # from a file that this program saved
    step_seconds: float | None = None  # the format's usual step

    @property
    def has_records(self) -> bool:
        """Whether the rows are dicts."""
        return bool(self.rows) and isinstance(self.rows[0], dict)

    def cells(self, header: str) -> list[Any]:
        if self.has_records:
            default = self.defaults.get(header)
            return [row.get(header, default) for row in self.rows]
        at = self.headers.index(header)
        return [row[at] if at < len(row) else None for row in self.rows]

    def row_name(self, position: int) -> str:
        return f"{self.row_word} {self.numbers[position]}"

    def place(self, position: int) -> str:
        """A row's file and number, to start a message."""
        row = self.row_name(position)
        return f"{self.origin}, {row}" if self.origin else row.capitalize()

    def item(self, position: int) -> tuple[str, int]:
        """A row's kind and position, as `InputError.item` holds them."""
        return self.kind or "", self.numbers[position] - 1

    def question(self, message: str, option: str = "") -> Question:
        """An error about the whole table, which the field `option` of ReadOptions can settle."""
        return Question(with_filename(self.origin, message), option)

    def error(self, position: int, message: object) -> InputError:
        return InputError(f"{self.place(position)}: {message}", self.item(position))


@dataclass
class Contents:
    """What one file holds."""

    origin: str
    format: str
    tables: list[Table] = field(default_factory=list)
    settings: dict[str, Any] = field(default_factory=dict)  # name, horizon and the like
    notices: list[str] = field(default_factory=list)
    aliases: dict[str, str] = field(default_factory=dict)  # a node's id in the file → its name
    # Fields of the arcs' Table, which may be in another file.
    arc_conventions: dict[str, Any] = field(default_factory=dict)
    ours: bool = False  # written in our own form, so it may have no arcs yet


def records_table(origin: str, kind: str | None, word: str, records: Any, **more: Any) -> Table:
    """A table of dicts, as JSON and the graph formats have them. `word` is what one is called."""
    if not isinstance(records, (list, tuple)):
        raise InputError(
            with_filename(origin, f"the {kind} are {quoted(records)}. Give a list, in [ ].")
        )
    table = Table(origin, [], records, range(1, len(records) + 1), kind, word, **more)
    keys = dict.fromkeys(table.defaults)
    for position, record in enumerate(records):
        if not isinstance(record, dict):
            raise table.error(position, f"this is {quoted(record)}. Give its fields, in {{ }}.")
        keys.update(record)
    table.headers = [key for key in keys if isinstance(key, str)]
    require_at_most(origin, len(keys), MAX_COLUMNS, "different fields")
    return table


def with_filename(origin: str, message: str) -> str:
    """The message with the file's name in front. Data from Python has no file name."""
    return f"{origin}: {message}" if origin else message[:1].upper() + message[1:]


def quoted(cell: object) -> str:
    """Any value as short text on one line, for use in a message."""
    if isinstance(cell, str):
        printable = "".join(letter if letter.isprintable() else " " for letter in cell[:80])
        return f"'{shortened(printable, 50)}'"
    if isinstance(cell, int) and abs(cell) > 10**50:
        return "a number of over 50 digits"
    return "empty" if cell is None else reprlib.repr(cell)


def require_at_most(origin: str, count: float, limit: int, what: str) -> None:
    if count > limit:
        fault = f"it has more than {limit:,} {what}, which is the limit."
        raise LimitError(with_filename(origin, f"{fault} Keep only the part you need."))


def too_deep(origin: str) -> LimitError:
    return LimitError(
        f"{origin}: it is nested too deeply; a network needs fewer than {MAX_DEPTH} levels. "
        "Export it again with only its nodes and links."
    )


def require_declared(origin: str, where: str, declared: int, found: int) -> list[str]:
    """Refuse a file with fewer arcs than it declares, and return a notice if it has more."""
    fault = f"{origin}: {where} declares {declared:,} arcs, but {found:,} are listed."
    if found < declared:
        raise InputError(f"{fault} Get the whole file or, if arcs were removed, correct the count.")
    return [f"{fault} All are read."] if found > declared else []
