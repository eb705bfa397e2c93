"""What each table holds: arcs, commodities or nodes."""

from __future__ import annotations

import dataclasses
import re
from collections.abc import Sequence

from mcf_core.formats.options import ROLES, ReadOptions
from mcf_core.formats.tables import cells
from mcf_core.formats.tables.headers import (
    header_score,
    named_roles,
    words_of,
)
from mcf_core.formats.tables.identify_columns import goes_by, header_for
from mcf_core.formats.tables.table import Table

_HINTS = {
    "commodities": r"commodit\w*|demands?|trips?|od|services?|requests?",
    "nodes": r"nodes?|vertices|coord\w*|positions?",
    "arcs": r"capacit\w*|arcs?|edges?|links?|net|roads?",
}


def with_kinds(tables: Sequence[Table], options: ReadOptions) -> list[Table]:
    """Copies of the tables, each with its kind. One that nothing identifies keeps None."""
    kinds = [
        _told_kind(table, options) or table.kind or _evident_kind(table, options)
        for table in tables
    ]
    undecided = [at for at, kind in enumerate(kinds) if kind is None]
    likely = [at for at in undecided if _is_data(tables[at])] or undecided
    if len(likely) > 1 and "arcs" not in kinds:
        likely = [at for at in likely if len(tables[at].headers) > 2]
    if len(likely) == 1 and "arcs" not in kinds:
        kinds[likely[0]] = "arcs"
    # A name is weaker evidence than content, but a lone demand matrix has no other.
    hinted = {at: _hinted_kind(tables[at]) for at in undecided}
    settled = {kind for at, kind in enumerate(kinds) if at not in hinted}
    for at, hint in hinted.items():
        alone = kinds[at] == "arcs" and len(tables) == 1 and tables[at].layout != "matrix"
        if hint and not alone and not (hint == "arcs" and hint in settled):
            kinds[at] = hint
    left = [at for at in undecided if kinds[at] is None and _is_data(tables[at])]
    if len(left) == 1 and "arcs" not in kinds:
        kinds[left[0]] = "arcs"
    for at in undecided if "arcs" in kinds else ():
        if kinds[at] is None:
            kinds[at] = "commodities" if tables[at].sheet is None else "skip"
    return [dataclasses.replace(each, kind=kind) for each, kind in zip(tables, kinds, strict=True)]


def _told_kind(table: Table, options: ReadOptions) -> str | None:
    told = next((kind for name, kind in options.tables.items() if goes_by(table, name)), None)
    return told if table.kind is None or told == "skip" else None


def _evident_kind(table: Table, options: ReadOptions) -> str | None:
    if table.layout != "headed":
        return None
    named = {kind: set(named_roles(table.headers, kind)) for kind in ROLES}
    picked = {role for role, pick in options.columns.items() if header_for(table, pick, False)}
    arcs, commodities = named["arcs"] | picked, named["commodities"] | picked
    has_end = bool({"tail", "head", "source", "sink"} & arcs)
    if "capacity" in arcs and (has_end or len(named["nodes"]) < 2):
        return "arcs"
    if "demand" in commodities and has_end:
        return "commodities"
    if "transit" in arcs and has_end:
        return "arcs"
    plain = {"".join(words_of(header[:100])) for header in table.headers}
    if not has_end and (len(named["nodes"]) > 1 or plain & {"node", "nodeid", "nodes"}):
        return "nodes"
    if "commodity" in plain or plain == {"name", "source", "sink"}:
        return "commodities"
    return None


def _hinted_kind(table: Table) -> str | None:
    words = words_of(table.title[:200])
    for kind, pattern in _HINTS.items():
        if any(re.fullmatch(pattern, word) for word in words):
            return kind if kind != "nodes" or table.layout != "matrix" else None
    return None


def _is_data(table: Table) -> bool:
    """Whether a table might be arcs, as a sheet of notes might not."""
    if table.layout == "matrix" or header_score(table.headers):
        return True
    return len(table.headers) > 2 and any(map(cells.is_number, table.rows[0] if table.rows else ()))
