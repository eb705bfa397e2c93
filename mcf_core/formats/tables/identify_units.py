"""Find the columns that hold the unit of another column of the arcs."""

from __future__ import annotations

import re
from itertools import pairwise

from mcf_core.errors import InputError
from mcf_core.formats.tables import cells
from mcf_core.formats.tables.header_words import TIME_UNITS
from mcf_core.formats.tables.headers import candidates, plain
from mcf_core.formats.tables.parse_columns import Fields
from mcf_core.formats.tables.table import quoted, with_filename
from mcf_core.formats.tables.unit_names import capacity_unit_in

_UNIT_HEADER = re.compile(r"(.*?)(units?|uom|einheit|unite|unidade?|unita|eenheid|jednostka)\d*")
_MEASURED = ("capacity", "transit", "reverse_capacity", "reverse_transit", "length", "speed")


def use_unit_columns(fields: Fields) -> None:
    """Take a role's unit from a column such as `capacity_unit`, or from `unit` on its right."""
    table = fields.table
    measured = {fields.roles[role]: role for role in _MEASURED if role in fields.roles}
    for left, header in pairwise(["", *table.headers]):
        match = _UNIT_HEADER.fullmatch(plain(header))
        if not match or header not in fields.unused():
            continue
        column = ["" if cell is None else str(cell).strip()[:30] for cell in table.cells(header)]
        unit = next(filter(None, column), "")
        if not unit or cells.is_number(unit):
            continue
        others = (at for at, each in enumerate(column) if each.lower() not in ("", unit.lower()))
        differing = next(others, None)
        if match[1]:
            role = next((each for each in measured.values() if candidates([match[1]], each)), None)
        else:
            role, is_time = measured.get(left), unit.lower() in TIME_UNITS
            if role == "capacity" and is_time and "transit" in fields.roles:
                role = None
            matters = fields.options.step_seconds or table.step_seconds or differing
            if role is None and matters and (is_time or capacity_unit_in(f"({unit})")):
                fault = (
                    f"it is unclear which column has its unit in {quoted(header)}. Rename it to "
                    "capacity_unit or time_unit, or remove it."
                )
                raise InputError(with_filename(table.origin, fault))
        if role and differing:
            raise table.error(
                differing,
                f"{quoted(header)} is {quoted(column[differing])}, but {quoted(unit)} in an "
                f"earlier row. Convert {quoted(fields.roles[role])} to one unit for all rows.",
            )
        if role:
            fields.units[role] = unit
            table.used_by_reader = (*table.used_by_reader, header)
