"""What each table holds: arcs, commodities or nodes."""

from __future__ import annotations

import dataclasses
import re
from collections.abc import Sequence
from typing import Any

from mcf_core.formats.options import ROLES, ReadOptions
from mcf_core.formats.tables import cells
from mcf_core.formats.tables.headers import candidates, header_score, named_roles, plain, words_of
from mcf_core.formats.tables.identify_columns import header_for, is_named
from mcf_core.formats.tables.table import Contents, Table
from mcf_core.formats.tables.units import GMNS_UNITS

# The first headers of the GMNS tables that are skipped.
_OTHER_GMNS_KEYS = ("zoneid", "geometryid", "laneid", "mvmtid", "segmentid", "locid", "linktodid")
_TITLE_WORDS = {
    "commodities": r"commodit\w*|demands?|trips?|od|services?|requests?",
    "nodes": r"nodes?|vertices|coord\w*|positions?",
    "arcs": r"capacit\w*|arcs?|edges?|links?|net|roads?",
}


def identified(files: Sequence[Contents], options: ReadOptions) -> list[Table]:
    """Copies of the files' tables with their kinds. The arcs get the files' stated units too."""
    found = [dataclasses.replace(each, is_ours=file.ours) for file in files for each in file.tables]
    tables = _with_kinds(found, options)
    stated = {key: value for contents in files for key, value in contents.arc_conventions.items()}
    return [
        dataclasses.replace(table, **_road_conventions(table) | stated)
        if table.kind == "arcs"
        else table
        for table in tables
    ]


def _road_conventions(table: Table) -> dict[str, Any]:
    """The fields of `Table`, such as units, that the headers of GMNS or OSMnx imply."""
    headers = {plain(header) for header in table.headers}
    if "osmid" in headers or {"highway", "maxspeed"} <= headers:
        return {"is_street_map": True, "time_unit": "s", "length_unit": "m", "speed_unit": "km/h"}
    if not {"fromnodeid", "tonodeid"} <= headers:
        is_tagged = any(header == "highway" or header.startswith("osm") for header in headers)
        return {"is_street_map": is_tagged and "oneway" in headers}
    if headers & {"freespeed", "vdffftt", "vdffftt1"}:
        return {"is_gmns": True, **GMNS_UNITS}
    return {"is_gmns": True}


def _with_kinds(tables: Sequence[Table], options: ReadOptions) -> list[Table]:
    """The tables with their kinds, from the options, the headers, elimination or the titles.

    A table that nothing identifies keeps the kind None.
    """
    kinds = [
        _chosen_kind(table, options)
        or table.kind
        or _kind_by_headers(table, options, len(tables) == 1)
        for table in tables
    ]
    undecided = [at for at, kind in enumerate(kinds) if kind is None]
    likely = [at for at in undecided if _might_be_arcs(tables[at])] or undecided
    if len(likely) > 1 and "arcs" not in kinds:
        likely = [at for at in likely if len(tables[at].headers) > 2]
    if len(likely) == 1 and "arcs" not in kinds:
        kinds[likely[0]] = "arcs"
    # A name is weaker evidence than content, but a lone demand matrix has no other.
    hinted = {at: _kind_by_title(tables[at]) for at in undecided}
    settled = {kind for at, kind in enumerate(kinds) if at not in hinted}
    for at, hint in hinted.items():
        alone = kinds[at] == "arcs" and len(tables) == 1 and tables[at].layout != "matrix"
        if hint and not alone and not (hint == "arcs" and hint in settled):
            kinds[at] = hint
    left = [at for at in undecided if kinds[at] is None and _might_be_arcs(tables[at])]
    if len(left) == 1 and "arcs" not in kinds:
        kinds[left[0]] = "arcs"
    for at in undecided if "arcs" in kinds else ():
        if kinds[at] is None:
            has_ends = {"source", "sink"} <= named_roles(tables[at].headers, "commodities").keys()
            is_a_file = tables[at].sheet is None or tables[at].is_only_sheet
            kinds[at] = "commodities" if has_ends or is_a_file else "skip"
    return [dataclasses.replace(each, kind=kind) for each, kind in zip(tables, kinds, strict=True)]


def _chosen_kind(table: Table, options: ReadOptions) -> str | None:
    names = [name for name in options.tables if is_named(table, name)]
    own = [name for name in names if name in (table.origin, table.sheet)]
    chosen = options.tables[(own or names)[0]] if names else None
    return chosen if table.kind is None or chosen == "skip" else None


def _kind_by_headers(table: Table, options: ReadOptions, alone: bool) -> str | None:
    if table.layout != "headed":
        return None
    named = {kind: set(named_roles(table.headers, kind, basic=True)) for kind in ROLES}
    picked = {role for role, pick in options.columns.items() if header_for(table, pick, False)}
    arcs, commodities = named["arcs"] | picked, named["commodities"] | picked
    has_end = bool({"tail", "head", "source", "sink"} & arcs)
    headers = [plain(header) for header in table.headers]
    names_nodes = bool({"node", "nodeid", "nodes", "nodename", "vertex"}.intersection(headers))
    if not alone and not has_end and headers[0] in _OTHER_GMNS_KEYS and headers[1:2] != ["nodeid"]:
        return "skip"
    has_labels = headers[:2] == ["id", "label"] or (
        headers[:2] == ["id", "name"] and len(headers) < 4
    )
    if not alone and (lists_node_amounts(table) or (has_labels and not has_end)):
        return "nodes"
    if "capacity" in arcs and (has_end or len(named["nodes"]) < 2):
        return "arcs"
    if "demand" in commodities and has_end:
        return "commodities"
    if "transit" in arcs and has_end:
        return "arcs"
    if not has_end and (len(named["nodes"]) >= min(2, len(headers)) or names_nodes):
        return "nodes"
    if not alone and "commodity" in headers and "cost" in headers and _repeats(table, "commodity"):
        return "skip"  # the cost of each arc to each commodity
    if "commodity" in headers or set(headers) == {"name", "source", "sink"}:
        return "commodities"
    return None


def lists_node_amounts(table: Table) -> bool:
    """Whether each row gives a node its supply, need or capacity."""
    ends = named_roles(table.headers, "arcs").keys() & {"tail", "head"}
    nodes = named_roles(table.headers, "nodes")
    has_amount = nodes.keys() & {"supply", "need", "commodity"} or candidates(
        table.headers, "capacity"
    )
    if len(ends) == 2 or not has_amount:
        return False
    is_plain_node = plain(nodes.get("node", "id")) not in ("id", "name", "label")
    return len(table.headers) == 2 or (is_plain_node and not ends)


def _repeats(table: Table, role: str) -> bool:
    names = [str(cell) for cell in table.cells(candidates(table.headers, role)[0])]
    return len(set(names)) < len(names)


def _kind_by_title(table: Table) -> str | None:
    words = words_of(table.title[:200])
    for kind, pattern in _TITLE_WORDS.items():
        if any(re.fullmatch(pattern, word) for word in words):
            return kind if kind != "nodes" or table.layout != "matrix" else None
    return None


def _might_be_arcs(table: Table) -> bool:
    """Whether a table has known headers or starts with numbers, unlike a sheet of notes."""
    if table.layout == "matrix" or header_score(table.headers):
        return True
    return len(table.headers) > 2 and any(map(cells.is_number, table.rows[0] if table.rows else ()))
