"""Which of a table's columns plays which role."""

from __future__ import annotations

import re
from collections.abc import Sequence
from pathlib import PurePath

from mcf_core.formats.options import ROLES, Question, ReadOptions
from mcf_core.formats.tables import cells
from mcf_core.formats.tables.headers import (
    candidates,
    loose_match,
    named_roles,
)
from mcf_core.formats.tables.table import Table, said, shown
from mcf_core.text import listed

_REQUIRED = {"arcs": ("tail", "head"), "commodities": ("source", "sink"), "nodes": ("node",)}


def goes_by(table: Table, name: str) -> bool:
    return name in (table.origin, table.sheet) or PurePath(name).name == table.origin


def header_for(table: Table, pick: str | int | None, by_number: bool = True) -> str | None:
    if pick is None:
        return None
    wanted = str(pick).strip()
    for same in (str, str.casefold):
        if fits := [header for header in table.headers if same(header) == same(wanted)]:
            return fits[0]
    if by_number and re.fullmatch(r"\d{1,4}", wanted) and 1 <= int(wanted) <= len(table.headers):
        return table.headers[int(wanted) - 1]
    return None


def roles_of(table: Table, options: ReadOptions, notices: list[str]) -> dict[str, str]:
    """The header of each role that has one: as picked, else as named, else by position."""
    kind = table.kind or "arcs"
    picks = {role: pick for role, pick in options.columns.items() if role in ROLES[kind]}
    picked = {role: header_for(table, pick) for role, pick in picks.items()}
    picked = {role: header for role, header in picked.items() if header or picks[role] is None}
    by_position = table.layout in ("bare", "matrix")
    found = _by_position(table, kind) if by_position else named_roles(table.headers, kind)
    roles = {
        role: header
        for role, header in found.items()
        if role not in picked and header not in picked.values()
    }
    notes = [] if by_position else _settle_doubts(table, roles, picked)
    guessed = bool(roles)
    roles |= {role: header for role, header in picked.items() if header}
    roles = {role: roles[role] for role in ROLES[kind] if role in roles}
    if table.layout == "bare" and guessed:
        order = listed([f"{header} as {role}" for role, header in roles.items()], 6)
        notes.append(f"there is no header, so it is read as {kind}, with {order} (--column).")
    notices += [said(table.origin, note) for note in notes]
    return roles


def _settle_doubts(table: Table, roles: dict[str, str], picked: dict[str, str | None]) -> list[str]:
    """Add loose matches to `roles` and drop names that repeat; say so, and where two would fit."""
    notes = []
    for role in ("capacity", "transit") if table.kind == "arcs" else ("demand",):
        if role in picked or role not in ROLES[table.kind or "arcs"]:
            continue
        taken = {*roles.values(), *picked.values()}
        free = [header for header in table.headers if header not in taken]
        if role not in roles and (header := loose_match(free, role)):
            roles[role] = header
            notes.append(f"{shown(header)} is read as the {role} (--column {role}=…).")
        elif role in roles and (rivals := candidates(free, role)):
            notes.append(
                f"{shown(roles[role])} is read as the {role}, and {shown(rivals[0])} is not "
                f"(--column {role}=…)."
            )
    for role in ("id", "name"):
        # In a column called just `id` or `name`, a repeat is a slip that the user should see.
        if role in roles and roles[role].lower() != role and not table.exact:
            names = [str(cell) for cell in table.cells(roles[role]) if not cells.is_blank(cell)]
            if len(set(names)) < len(names):
                notes.append(f"{shown(roles.pop(role))} repeats, so the {table.kind} are numbered.")
    return notes


def _by_position(table: Table, kind: str) -> dict[str, str]:
    order = [role for role in ROLES[kind] if role != "two_way"]
    if kind != "nodes" and (table.layout == "matrix" or not _starts_with_id(table, len(order))):
        del order[0]
    return dict(zip(order, table.headers, strict=False))


def _starts_with_id(table: Table, full_width: int) -> bool:
    if len(table.headers) < 3:
        return False
    first, second, third = (table.cells(header) for header in table.headers[:3])
    if len(set(first)) < len(first):
        return False
    named = [not cells.is_number(cell) and not cells.is_blank(cell) for cell in third]
    width = len(table.headers)
    if any(named):
        return width >= full_width or (all(named) and width == full_width - 1)
    lettered = not any(map(cells.is_number, first)) and all(map(cells.is_number, second))
    counted = [cells.number_in(cell) for cell in first] == list(range(1, len(first) + 1))
    return (lettered and width > 3) or (counted and width >= full_width)


def require_roles(table: Table, roles: dict[str, str]) -> None:
    missing = [role for role in _REQUIRED[table.kind or "arcs"] if role not in roles]
    if missing and table.rows:
        flags = " ".join(f"--column {role}=…" for role in missing)
        raise Question(
            said(
                table.origin,
                f"no column is recognised as the {' or the '.join(missing)} of the {table.kind}. "
                f"{columns_of(table)} Pick from them ({flags}), or rename the headers.",
            ),
            "columns",
        )


def require_picks(tables: Sequence[Table], options: ReadOptions) -> None:
    """Refuse an answer that fits no table, as a slip in it would pass unseen."""
    for name in options.tables:
        if not any(goes_by(table, name) for table in tables):
            known = listed(list(dict.fromkeys(table.origin for table in tables)), 8)
            raise Question(f"No file or sheet is called '{name}'. There are: {known}.", "tables")
    for role, pick in options.columns.items():
        fitting = [table for table in tables if role in ROLES.get(table.kind or "", ())]
        if pick is not None and not any(header_for(table, pick) for table in fitting):
            table = (fitting or tables)[0]
            fault = f"there is no column '{pick}' to read as the {role}. {columns_of(table)}"
            if not fitting:
                fault = f"no table is of the kind that has a {role}. Say what it holds (--table)."
            raise Question(said(table.origin, fault), "columns")


def columns_of(table: Table) -> str:
    return f"Its columns are {listed([shown(header) for header in table.headers[:99]], 15)}."
