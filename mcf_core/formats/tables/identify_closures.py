"""Refuse closures and capacities by period that a file gives in a form which is not read.

Leaving them out would overstate the result. The user can still ask for that, by picking no column
as the schedule.
"""

from __future__ import annotations

import re
from collections.abc import Sequence

from mcf_core.formats.options import ReadOptions
from mcf_core.formats.tables import cells
from mcf_core.formats.tables.header_words import CLOSED, OPEN
from mcf_core.formats.tables.headers import candidates, is_backward, is_lower_bound, spaced
from mcf_core.formats.tables.identify_columns import is_named
from mcf_core.formats.tables.parse_columns import Fields
from mcf_core.formats.tables.table import Table, quoted

_CAPACITY = re.compile(r"\b(cap|[ck]apa[cz]i[td][a-z]*)(?![a-z])")
_PERIOD = re.compile(
    r"\d|\b(am|pm|peak|offpeak|night|morning|evening|period|step|before|during|after|reduced)\b"
)
_STEP_NUMBER = re.compile(r"(t|p|period|step) ?\d+")
_HINT = (
    "Give the table of arcs a column 'schedule', with cells such as 'closed from 3 to 5, capacity "
    "2 from 8', and remove the links that are always closed. Or read the network without these "
    "closures and capacities (--column schedule=none)."
)


def _is_waived(options: ReadOptions) -> bool:
    return options.columns.get("schedule", "") is None


def refuse_tables(tables: Sequence[Table], options: ReadOptions) -> None:
    """Ask about a table of closures. Once they are waived, it is given the kind "skip"."""
    for table in tables:
        is_settled = table.is_marked or any(is_named(table, name) for name in options.tables)
        if table.kind in ("commodities", "skip") and not is_settled and _lists_closures(table):
            if not _is_waived(options):
                fault = (
                    f"it seems to list closures, which are read only in the table of arcs. {_HINT}"
                )
                raise table.question(fault, "schedule")
            table.kind = "skip"


def _lists_closures(table: Table) -> bool:
    if any(candidates(table.headers, role) for role in ("demand", "commodity")) or table.exact:
        return False
    is_named_so = any(CLOSED.search(spaced(text)) for text in (table.title, *table.headers))
    has_steps = table.kind == "commodities" and candidates(table.headers, "period")
    return table.layout != "matrix" and bool(is_named_so or has_steps)


def refuse_columns(fields: Fields) -> None:
    """Ask about an unused column of the arcs that closes links, or gives another capacity."""
    if _is_waived(fields.options) or fields.table.exact or fields.table.layout != "headed":
        return
    for header in fields.unused():
        filled = [cell for cell in fields.table.cells(header) if not cells.is_blank_or_dash(cell)]
        if _closes_links(header, filled):
            fault = f"{quoted(header)} seems to close links, but is not read."
        elif cells.holds_numbers(filled[:200]) and _is_capacity_of_a_period(fields, header):
            fault = (
                f"{quoted(header)} seems to be the capacity of another period than "
                f"{quoted(fields.roles['capacity'])}, but only one column of capacities is read."
            )
        else:
            continue
        raise fields.table.question(f"{fault} {_HINT}", "schedule")


def _closes_links(header: str, filled: list[object]) -> bool:
    if CLOSED.search(spaced(header)):
        return any(cells.switch_in(cell) is not False for cell in filled)
    if OPEN.search(spaced(header)):
        switches = set(map(cells.switch_in, filled))
        if False in switches and None not in switches:
            return True
    states = {cell for cell in filled if isinstance(cell, str)}
    return len(states) < 9 and any(CLOSED.fullmatch(spaced(state)) for state in states)


def _is_capacity_of_a_period(fields: Fields, header: str) -> bool:
    # GMNS files repeat the capacity for the delay function, in columns such as VDF_cap1.
    if "capacity" not in fields.roles or "capacity" in fields.options.columns or "VDF" in header:
        return False
    if fields.table.cells(header) == fields.cells("capacity"):
        return False
    words = spaced(header)
    if _STEP_NUMBER.fullmatch(words):
        return sum(bool(_STEP_NUMBER.fullmatch(spaced(h))) for h in fields.table.headers) > 1
    is_other = is_lower_bound(header) or is_backward(header)
    return bool(_CAPACITY.search(words) and _PERIOD.search(words) and not is_other)
