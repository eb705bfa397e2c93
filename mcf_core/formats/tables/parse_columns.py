"""A table's columns as names, numbers and switches, with errors that name the row."""

from __future__ import annotations

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

from mcf_core.errors import InputError
from mcf_core.formats.options import Question, ReadOptions
from mcf_core.formats.tables import cells
from mcf_core.formats.tables.table import Table, quoted, with_filename

_WITH_UNIT = re.compile(r"([\d.,]+)(?: ?([^\W\d][\w/³]{1,15})| ([^\W\d])|([sh]))")


@dataclass
class Fields:
    """A table with the header of each role, and methods that parse a role's column."""

    table: Table
    roles: dict[str, str]
    options: ReadOptions
    notices: list[str]
    units: dict[str, str] = field(default_factory=dict)  # beside a role's every number
    marks: dict[str, str] = field(default_factory=dict)  # each role's decimal mark, once known
    whole_ids: bool = False  # the name 7.0 is read as 7

    def note(self, message: str) -> None:
        """Add a notice about this table, unless it is there already."""
        notice = with_filename(self.table.origin, message)
        if notice not in self.notices:
            self.notices.append(notice)

    def label(self, role: str) -> str:
        """A role for a message, with the file's header in brackets if that differs."""
        header = self.roles.get(role, role)
        return role if header.lower() == role else f"{role} ({quoted(header)})"

    def cells(self, role: str) -> list[Any]:
        if role not in self.roles:
            return [None] * len(self.table.rows)
        column = self.table.cells(self.roles[role])
        if self.table.sheet is not None:
            for position, cell in enumerate(column):
                if isinstance(cell, cells.BrokenCell):
                    raise self.table.error(position, f"{self.label(role)} {cell.fault}")
        return column

    def unused(self) -> list[str]:
        used = {*self.roles.values(), *self.table.used_by_reader}
        return [header for header in self.table.headers if header not in used]

    def drop_roles(self, *roles: str) -> None:
        """Remove roles that turn out to play no part, so that they are reported as unused."""
        self.roles = {role: header for role, header in self.roles.items() if role not in roles}

    def caption(self, role: str) -> str:
        """A role's header, with the unit that stands beside its numbers, if there is one."""
        return self.roles.get(role, "") + (f" ({self.units[role]})" if role in self.units else "")

    def fault(self, position: int, role: str, cell: object, hint: str) -> InputError:
        """The error for a bad cell, which names its row, its column and its value."""
        value = "empty" if cells.is_blank(cell) else quoted(cell)
        if self.table.layout == "headerless" and self.table.separator is not None:
            hint += " If the lines are laid out otherwise, mark their columns' roles (--rows)."
        elif role in ("tail", "head") and self.table.separator is not None:
            numbers = self.table.numbers
            is_below = position and not self.table.is_marked and not self.table.has_records
            lines = f" arcs={numbers[0] - 1}-{numbers[position - 1]}" if is_below else ""
            hint += f" If this is not an arc, mark the rows that are (--rows{lines})."
        return self.table.error(position, f"{self.label(role)} is {value}. {hint}")

    def names(self, role: str, *, required: bool = True) -> list[str]:
        """The role's cells as text; '' where an optional one is blank."""
        if role not in self.roles and not required:
            return [""] * len(self.table.rows)
        column = enumerate(self.cells(role))
        return [self.name(position, role, cell, required=required) for position, cell in column]

    def name(self, position: int, role: str, cell: Any, *, required: bool = True) -> str:
        name = "" if cells.is_blank(cell) else cells.text_in(cell)
        if not (self.table.exact or self.table.verbatim):
            if cells.is_error(name):
                raise self.fault(position, role, cell, "Correct the formula that gave it.")
            name = str(cell).upper() if isinstance(cell, bool) else name and cells.tidied(name)
        if name is None or (required and not name):
            hint = "Give a node's name." if required else "Give a name, as text."
            raise self.fault(position, role, cell, hint)
        return cells.without_zero_decimals(name) if self.whole_ids else name

    def switches(self, role: str) -> list[bool | None]:
        if role not in self.roles:
            return self.cells(role)
        switches = []
        for position, cell in enumerate(self.cells(role)):
            switch = cells.switch_in(cell)
            if switch is None and not cells.is_blank(cell):
                raise self.fault(position, role, cell, "Give true or false.")
            switches.append(switch)
        return switches

    def numbers(self, role: str, hint: str, least: float = 0, most: float = 1e100) -> list[Any]:
        """The role's cells as floats, None where blank."""
        if role not in self.roles:
            return self.cells(role)
        column = self._without_unit(role, self.cells(role))
        if role in ("supply", "need"):
            column = [None if cells.is_blank_or_dash(cell) else cell for cell in column]
        mark = self.marks[role] = self.marks.get(role) or self._decimal_mark(role, column)
        other = "." if mark == "," else ","
        lenient = self.table.separator is not None and self.options.decimal is None
        may_be_unlimited = ["capacity", "reverse_capacity", "demand", "supply", "need"]
        if self.table.layout == "fixed":
            may_be_unlimited.append("transit")  # which closes the link
        numbers: list[float | None] = []
        for position, cell in enumerate(column):
            value = cells.number_in(cell, mark)
            if value is None and lenient:
                value = cells.number_in(cell, other)
            unlimited = value == math.inf and role in may_be_unlimited
            is_valid = (
                cells.is_blank(cell) if value is None else least <= value <= most or unlimited
            )
            if not is_valid:
                too_large = value is not None and most < value < math.inf
                raise self.fault(
                    position, role, cell, f"The most is {most:g}." if too_large else hint
                )
            numbers.append(value)
        return numbers

    def _without_unit(self, role: str, column: list[Any]) -> list[Any]:
        """The column without a unit that all its numbers have, as in '5 min' and '7 min'."""
        if self.table.exact:
            return column
        bare, unit = [], None
        for cell in column:
            match = _WITH_UNIT.fullmatch(cell.strip()) if isinstance(cell, str) else None
            if match and not cells.is_number(cell) and unit in (None, match[match.lastindex or 0]):
                unit, cell = match[match.lastindex or 0], match[1]
            elif not cells.is_blank(cell) and cells.number_in(cell) != math.inf:
                return column
            bare.append(cell)
        if unit is not None:
            self.units[role] = unit
            self.note(f"each {role} has the unit '{unit}' beside it; the number is read.")
        return bare

    def _decimal_mark(self, role: str, column: list[Any]) -> str:
        """The mark by which to read cells such as 1,250, which either mark would fit."""
        separator = self.table.separator
        if separator is None or self.options.decimal:
            return "." if separator is None else self.options.decimal or "."
        proven, doubtful = _proven_marks(column)
        if proven == {","} or (proven == {".", ","} and doubtful is None):
            self.note("numbers are read with a decimal comma, as in 1,5 (--decimal).")
        if doubtful is None:
            return "," if proven == {","} else "."
        cell = column[doubtful]
        if not proven:
            for other in ("capacity", "transit", "demand", "x", "y"):
                proven |= _proven_marks(self.cells(other))[0]
        if not proven and (separator == "," or ("." in cell) == (separator != ";")):
            proven = {"," if separator == ";" else "."}
        if len(proven) != 1:
            point, comma = (f"{cells.number_in(cell, mark):g}" for mark in ".,")
            raise Question(
                f"{self.table.place(doubtful)}: {self.label(role)} is {quoted(cell)}, which is "
                f"{point} with a decimal point and {comma} with a decimal comma. Choose the "
                "decimal mark (--decimal point or --decimal comma).",
                "decimal",
            )
        mark = proven.pop()
        if mark == "," or "," in cell:
            self.note(f"{quoted(cell)} is read as {cells.number_in(cell, mark):g} (--decimal).")
        return mark


def _proven_marks(column: list[Any]) -> tuple[set[str], int | None]:
    """The decimal marks that unambiguous cells use, and the first ambiguous cell's position."""
    proven, doubtful = set(), None
    for position, cell in enumerate(column):
        if isinstance(cell, str) and ("," in cell or "." in cell):
            point, comma = cells.number_in(cell), cells.number_in(cell, ",")
            if (point is None) != (comma is None):
                proven.add("." if comma is None else ",")
            elif point != comma and doubtful is None:
                doubtful = position
    return proven, doubtful


def match_whole_ids(tables: Sequence[Fields]) -> None:
    """Read 7.0 as 7 if one column has the one spelling and another column the other."""
    foreign = [each for each in tables if not (each.table.is_ours or each.table.verbatim)]
    columns = [
        (fields, _distinct_names(fields.table.cells(header)))
        for fields in foreign
        for role, header in fields.roles.items()
        if role in ("tail", "head", "source", "sink", "node")
    ]
    names = {name for _, column in columns for name in column}
    whole_of = {
        name: whole for name in names if (whole := cells.without_zero_decimals(name)) != name
    }
    whole_of = {name: whole for name, whole in whole_of.items() if whole in names}
    # A column with both spellings shows that they are meant as two nodes.
    if whole_of and not any(
        whole_of.get(name) in column for _, column in columns for name in column
    ):
        for fields in foreign:
            fields.whole_ids = True
        name = min(whole_of)
        with_floats = next(fields for fields, column in columns if name in column)
        with_floats.note(f"ids such as {quoted(name)} are read as {quoted(whole_of[name])}.")


def _distinct_names(column: list[Any]) -> set[str]:
    distinct = {cell for cell in column if isinstance(cell, (str, int, float))}
    return {(cells.text_in(cell) or "").strip() for cell in distinct}


def with_default_names(names: list[str], prefix: str) -> list[str]:
    """Blank names filled with e1, e2, … by position, or with the next that is free."""
    taken, free = set(names), 0
    filled = []
    for position, name in enumerate(names, 1):
        if not name:
            free = max(free + 1, position)
            while f"{prefix}{free}" in taken:
                free += 1
            name = f"{prefix}{free}"
        filled.append(name)
    return filled
