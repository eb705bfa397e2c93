"""Which of a table's columns plays which role."""

from __future__ import annotations

import re
from collections.abc import Sequence
from pathlib import PurePath
from typing import Any

from mcf_core.formats.options import ROLES, Question, ReadOptions
from mcf_core.formats.rows import EXAMPLE
from mcf_core.formats.tables import cells
from mcf_core.formats.tables.extension_cells import steps_in
from mcf_core.formats.tables.headers import (
    candidates,
    is_lower_bound,
    is_period,
    loose_match,
    named_roles,
    plain,
    role_in_words,
    spaced,
    words_of,
)
from mcf_core.formats.tables.identify_order import require_usual_order, roles_by_position
from mcf_core.formats.tables.table import Table, quoted, with_filename
from mcf_core.formats.tables.unit_names import capacity_unit_in, speed_unit_in
from mcf_core.support.phrases import listed

_REQUIRED = {"arcs": ("tail", "head"), "commodities": ("source", "sink"), "nodes": ("node",)}
_GUESSED = {
    "arcs": ("capacity", "transit", "reverse_capacity", "reverse_transit", "direction"),
    "commodities": ("demand",),
    "nodes": ("node",),
}
_NO_AMOUNT = re.compile(
    r"\b(id|index|no$|nr$|unnamed|column \d+|cost|price|toll|fare|length|distance|dist|km"
    r"|miles|time|duration|latency|delay|deadline|hops?|priority|type|class|mode|commodity|x|y|z)\b"
)

Picks = dict[str, str | None]


def is_named(table: Table, name: str) -> bool:
    """Whether `name` refers to the table's file or sheet. A workbook's name fits every sheet."""
    file = table.origin.partition(", sheet ")[0] if table.sheet else table.origin
    return name in (table.origin, table.sheet) or PurePath(name).name == file


def header_for(table: Table, pick: str | int | None, by_number: bool = True) -> str | None:
    """The header that the user picked by its text or its number from 1; None if none fits."""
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
    """The header of each role that has one: as picked, else as named, else as guessed."""
    kind = table.kind or "arcs"
    picks = {role: pick for role, pick in options.columns.items() if role in ROLES[kind]}
    picked = {role: header_for(table, pick) for role, pick in picks.items()}
    picked = {role: header for role, header in picked.items() if header or picks[role] is None}
    by_position = table.layout in ("headerless", "matrix")
    found = roles_by_position(table, kind) if by_position else _by_name(table, kind)
    roles = {
        role: header
        for role, header in found.items()
        if role not in picked and header not in picked.values()
    }
    guessed = bool(roles)
    roles |= {role: header for role, header in picked.items() if header}
    notes = []
    if not by_position:
        notes += _add_guesses(table, roles, picked)
        notes += _drop_repeated_names(table, roles, picked)
        _drop_unneeded_roles(table, roles, picked)
    roles = {role: roles[role] for role in ROLES[kind] if role in roles}
    if table.layout == "headerless" and guessed:
        order = listed([f"{header} as {role}" for role, header in roles.items()], 6)
        flag = "--column" if table.is_marked else "--rows, --column"
        notes.append(f"there is no header, so it is read as {kind}, with {order} ({flag}).")
    notices += [with_filename(table.origin, note) for note in notes]
    return roles


def _by_name(table: Table, kind: str) -> dict[str, str]:
    """The roles that the headers name, except where a column's cells do not fit the role."""
    found = named_roles(table.headers, kind)
    if "period" in found and _lists_periods(table, found):
        others = [header for header in table.headers if header != found["period"]]
        found = named_roles(others, kind) | {"period": found["period"]}  # `time step` is no transit
    else:
        found.pop("period", None)
    for role in ("supply", "need"):
        if role in found and _is_one_of_a_series(found[role], role, table.headers):
            del found[role]
    return {role: header for role, header in found.items() if _cells_fit_role(table, role, header)}


def _is_one_of_a_series(header: str, role: str, headers: list[str]) -> bool:
    """Whether the header is one of several that differ only in a short suffix.

    Beside `supply_k`, the l of `supply_l` names a commodity and does not mean litres.
    """
    stem = words_of(header)[:-1]
    series = [each for each in headers if stem and words_of(each)[:-1] == stem]
    is_numbered = sum(len(words_of(each)[-1]) < 3 for each in series) > 1
    return is_numbered and bool(candidates([" ".join(stem)], role))


def _lists_periods(table: Table, found: dict[str, str]) -> bool:
    """Whether the period column holds steps, and has a last step or links that are repeated."""
    if not {"tail", "head"} <= found.keys():
        return False
    firsts = [(steps_in(cell) or [cell])[0] for cell in table.cells(found["period"])]
    if not _holds_amounts(firsts):
        return False
    tails, heads = (map(str, table.cells(found[end])) for end in ("tail", "head"))
    repeats = len(set(zip(tails, heads, strict=True))) < len(table.rows)
    # Years and hours of the day do not start at 0 or 1, and leave no row blank.
    earliest = min(cells.number_in(cell) or 0 for cell in firsts)
    return "last" in found or (repeats and earliest <= 1)


def _cells_fit_role(table: Table, role: str, header: str) -> bool:
    if table.unordered and (role == "direction" or role.startswith("reverse_")):
        return False
    if role == "direction" and not is_one_way_switch(header):
        return _holds_directions(table.cells(header), codes=True)  # and not compass points
    if role in ("supply", "need", "length") or (role == "priority" and not table.exact):
        return _holds_amounts(table.cells(header))
    if role == "speed":
        return capacity_unit_in(header) != "s" or speed_unit_in(header) is not None  # not Mbps
    return True


def is_one_way_switch(header: str) -> bool:
    """Whether the header, such as `oneway` or `directed`, calls for true or false."""
    return bool(
        re.search("directed|oneway|unidirectional|einbahn|uni[cq]|eenrichting", plain(header))
    )


def _holds_directions(column: list[Any], *, codes: bool) -> bool:
    filled = (cell for cell in column if not cells.is_blank(cell) and not cells.is_error(cell))
    directions = (cells.direction_in(cell, codes=codes) for cell in filled)
    return bool(next(directions, None)) and all(directions)


def _holds_amounts(column: list[Any]) -> bool:
    """Whether the cells are numbers, perhaps with a unit behind them."""
    sample = [cell for cell in column if not cells.is_blank_or_dash(cell)][:200]
    bare = (
        re.sub(r" [^\W\d][\w/]*$", "", cell) if isinstance(cell, str) else cell for cell in sample
    )
    return cells.holds_numbers(bare)


def _add_guesses(table: Table, roles: dict[str, str], picked: Picks) -> list[str]:
    """Assign the roles that no header names to likely columns, and return a notice for each."""
    notes = []
    for role in _GUESSED[table.kind or "arcs"]:
        taken = {*roles.values(), *table.used_by_reader}
        free = [header for header in table.headers if header not in taken]
        if role in picked:
            continue
        # `capacity_min` is the capacity per minute only if no other column could be the capacity.
        is_open = role not in roles or is_lower_bound(roles[role])
        if is_open and not table.exact and (header := _guess(table, role, free, roles)):
            roles[role] = header
            notes.append(
                f"{quoted(header)} is read as the {role_in_words(role)} (--column {role}=…)."
            )
        elif role in roles and role in ("capacity", "transit", "demand"):
            notes += [
                f"{quoted(roles[role])} is read as the {role}, and {quoted(rival)} is not "
                f"(--column {role}=…)."
                for rival in candidates(free, role)[:1]
                if not is_lower_bound(rival)
            ]
    return notes


def _guess(table: Table, role: str, free: list[str], roles: dict[str, str]) -> str | None:
    """The likeliest of the `free` headers for a role that no header names, or None."""
    if role == "node":
        is_first = len(table.headers) == 2 or table.is_marked
        return table.headers[0] if is_first and table.headers[0] in free else None
    if role == "direction":
        fits = (each for each in free if _holds_directions(table.cells(each), codes=False))
        return None if table.unordered or "two_way" in roles else next(fits, None)
    if role.startswith("reverse_") and (
        table.unordered or role.removeprefix("reverse_") not in roles
    ):
        return None
    if role.endswith("transit"):
        free = [header for header in free if _holds_durations(table.cells(header))]
    header = loose_match(free, role)
    if header is None and role == "demand":
        amounts = [each for each in free if could_be_amount(table, each)]
        return amounts[0] if len(amounts) == 1 else None
    return header


def _holds_durations(column: list[Any]) -> bool:
    return _holds_amounts(column) or any(cells.clock_seconds(cell) for cell in column[:200])


def could_be_amount(table: Table, header: str) -> bool:
    """Whether a column holds numbers, under a header that names nothing else."""
    is_other = not header.strip() or is_period(header) or _NO_AMOUNT.search(spaced(header))
    return not is_other and _holds_amounts(table.cells(header))


def _drop_repeated_names(table: Table, roles: dict[str, str], picked: Picks) -> list[str]:
    """Drop the role of id or name if its column has repeats, and return a notice for each."""
    notes = []
    for role in ("id", "name"):
        # In a column called just `id` or `name`, a repeated value is reported as an error.
        is_kept = role in picked or table.exact or "period" in roles
        if role in roles and roles[role].lower() != role and not is_kept:
            names = [str(cell) for cell in table.cells(roles[role]) if not cells.is_blank(cell)]
            if len(set(names)) < len(names):
                notes.append(
                    f"{quoted(roles.pop(role))} repeats, so the {table.kind} are numbered."
                )
    return notes


def _drop_unneeded_roles(table: Table, roles: dict[str, str], picked: Picks) -> None:
    """Keep either the roles of transit times, or those of lengths and speeds, but not both."""
    unneeded = []
    if picked.get("speed") and "transit" not in picked:
        has_times = False
    elif "transit" in roles:
        has_times = not all(map(cells.is_blank, table.cells(roles["transit"])))
    else:
        has_times = "transit" in picked
    if has_times or not {"length", "speed"} <= roles.keys():
        unneeded += ["length", "speed", "reverse_speed"]
    else:
        unneeded += ["transit", "reverse_transit"]
    for role in unneeded:
        roles.pop(role, None)


def require_roles(table: Table, roles: dict[str, str], options: ReadOptions) -> None:
    """Ask the user if a required column is missing, or the capacity's column is ambiguous."""
    missing = [role for role in _REQUIRED[table.kind or "arcs"] if role not in roles]
    if missing and table.rows:
        flags = " ".join(f"--column {role}=…" for role in missing)
        raise Question(
            with_filename(
                table.origin,
                f"no column is recognised as the {' or the '.join(missing)} of the {table.kind}. "
                f"{columns_of(table)} Pick from them ({flags}), or mark the lines and what they "
                f"hold (for example, {EXAMPLE}).",
            ),
            "columns",
        )
    is_picked = options.columns.keys() & {"capacity" if table.kind == "arcs" else "demand"}
    if table.layout == "headerless" and table.kind != "nodes" and not is_picked:
        require_usual_order(table, roles)


def require_picks(tables: Sequence[Table], options: ReadOptions) -> None:
    """Refuse a --table or --column that matches nothing, since it is probably mistyped."""
    for name in options.tables:
        if not any(is_named(table, name) for table in tables):
            known = listed(list(dict.fromkeys(table.origin for table in tables)), 8)
            raise Question(f"No file or sheet is called '{name}'. There are: {known}.", "tables")
    for role, pick in options.columns.items():
        fitting = [table for table in tables if role in ROLES.get(table.kind or "", ())]
        if pick is not None and not any(header_for(table, pick) for table in fitting):
            table = (fitting or tables)[0]
            fault = f"there is no column '{pick}' to read as the {role}. {columns_of(table)}"
            if not fitting:
                fault = f"no table is of the kind that has a {role}. Say what it holds (--table)."
            raise table.question(fault, "columns")


def columns_of(table: Table) -> str:
    """A sentence that lists the table's headers."""
    return f"Its columns are {listed([quoted(header) for header in table.headers[:99]], 15)}."
