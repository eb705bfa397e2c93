"""From the tables of one or more files to a network."""

from __future__ import annotations

import math
import re
import warnings
from collections.abc import Collection, Sequence
from pathlib import PurePath
from typing import Any

from mcf_core.errors import InputError
from mcf_core.formats.options import ROLES, Question, Reading, ReadOptions, ReadWarning, TableRead
from mcf_core.formats.reach import refuse_unlimited_paths
from mcf_core.formats.tables import (
    identify_closures,
    identify_columns,
    identify_lines,
    identify_tables,
    identify_units,
    read_commodities,
    read_terminals,
    reduce_trips,
)
from mcf_core.formats.tables.parse_columns import Fields, match_whole_ids
from mcf_core.formats.tables.read_arcs import ArcsRead, read_arcs
from mcf_core.formats.tables.read_commodities import CommodityRow
from mcf_core.formats.tables.read_nodes import read_nodes
from mcf_core.formats.tables.report_likely_mistakes import (
    missing_directions,
    reversed_signs,
    similar_names,
)
from mcf_core.formats.tables.report_unused import report_unused
from mcf_core.formats.tables.table import Contents, Table, quoted, with_filename
from mcf_core.network import Network, Node
from mcf_core.support.phrases import listed

# Saved files are recognised by this sentence, so its wording must stay.
_SHARED_NOTE = "Both directions of a link share its capacity, which needs contraflow."


def assemble(files: Sequence[Contents], options: ReadOptions) -> Reading:
    """The network that the files describe together. The files are left as they were."""
    notices = [notice for contents in files for notice in contents.notices]
    owners = [contents for contents in files for _ in contents.tables]
    tables = identify_tables.identified(files, options)
    main_at = _position_of_arcs(files, tables, options)
    main = owners[main_at]
    identify_closures.refuse_tables(tables, options)
    has_demands = any(table.kind == "commodities" for table in tables)
    identify_lines.require_only_arcs(tables[main_at], notices, has_demands=has_demands)
    fields = [_fields(table, options, notices) for table in tables]
    identify_units.use_unit_columns(fields[main_at])
    identify_closures.refuse_columns(fields[main_at])
    match_whole_ids(fields)
    if not tables[main_at].rows and main.origin and not main.ours:
        fault = "it lists no arcs. Add a row for each, under the header."
        raise InputError(with_filename(main.origin, fault))
    settings = _settings(main, files)
    arcs = read_arcs(fields[main_at], settings.step_seconds)
    linked = dict.fromkeys(end for arc in arcs.arcs for end in (arc.tail, arc.head))
    nodes = read_nodes(fields[main_at], _of_kind(fields, "nodes"))
    names = dict.fromkeys([*nodes, *linked])
    asked = read_commodities.commodities_from_options(options, names, main.aliases)
    rows = _commodity_rows(fields, asked, names, linked)
    rows, note = reduce_trips.largest(rows, options.top, notices)
    read_commodities.require_known_terminals(rows, names)
    if options.by_origin:
        rows = reduce_trips.by_origin(rows, notices)
    is_shared = arcs.has_shared_links or _SHARED_NOTE in settings.note
    # A saved note may be about the file's commodities, which the options have replaced.
    saved_note = "" if asked else settings.note
    shared_note = _SHARED_NOTE if is_shared and _SHARED_NOTE not in saved_note else ""
    note = " ".join(filter(None, [saved_note, note, shared_note]))
    if is_shared and not arcs.has_shared_links and main.origin:
        notices.append(f"{main.origin}: {_SHARED_NOTE[0].lower()}{_SHARED_NOTE[1:]}")
    network = _network(settings.replace(note=note), tables[main_at], arcs, rows, [*nodes.values()])
    refuse_unlimited_paths(tables[main_at].origin, network, arcs.unlimited)
    is_our_format = tables[main_at].exact or main.ours
    if not is_our_format and not is_shared:
        notices += reversed_signs(network, rows, fields) or missing_directions(network, options)
    if main.origin or not is_our_format:
        notices += similar_names(names)
    for each in fields:
        if each.roles:
            report_unused(each)
    report = [_report(each, owner) for each, owner in zip(fields, owners, strict=True)]
    unlimited = tuple(arcs.unlimited)
    return Reading(network, tuple(notices), tuple(report), unlimited, is_shared)


def _of_kind(fields: list[Fields], kind: str) -> list[Fields]:
    return [each for each in fields if each.table.kind == kind]


def _commodity_rows(
    fields: list[Fields], asked: list[CommodityRow], names: Collection[str], linked: Collection[str]
) -> list[CommodityRow]:
    """The commodities of the options, else those of the tables, else those that supplies give."""
    node_tables, rows, zoned = _of_kind(fields, "nodes"), list(asked), False
    zones = read_terminals.zones_in(node_tables)
    for each in [] if asked else _of_kind(fields, "commodities"):
        written = read_commodities.commodities_from_table(each, names)
        in_zones = read_terminals.between_zones(each, written, zones, names)
        zoned = zoned or in_zones is not None
        rows += written if in_zones is None else in_zones
    for each in node_tables:
        if not zoned:
            each.drop_roles("zone")
        if rows:
            each.drop_roles("supply", "need", "commodity")
    return rows or read_terminals.commodities_from_supplies(node_tables, linked)


def warn_of_notices(reading: Reading) -> Network:
    """Issue each notice as a warning at the user's line of code, and return the network."""
    for notice in reading.notices:
        warnings.warn(notice, ReadWarning, stacklevel=3)
    return reading.network


def _position_of_arcs(files: Sequence[Contents], tables: list[Table], options: ReadOptions) -> int:
    """The position of the one table of arcs. If there is not exactly one, ask the user."""
    if not tables:
        names = listed([contents.origin for contents in files])
        raise InputError(
            with_filename(names, "there is no table of arcs. Give a file that lists them.")
        )
    found = [at for at, table in enumerate(tables) if table.kind == "arcs"]
    unclear = [table.origin for table in tables if table.kind is None]
    if unclear:
        raise Question(
            f"{listed(unclear)}: it is unclear which holds the arcs. Add headers such as "
            f'tail, head, capacity, or say what each holds (--table "{unclear[0]}=arcs").',
            "tables",
        )
    if not found:
        held = listed(sorted({table.kind for table in tables if table.kind in ROLES}))
        loose = next((table.origin for table in tables if table.separator is not None), None)
        other = f' If it does list arcs, say so (--table "{loose}=arcs") or mark them (--rows).'
        raise Question(
            f"{listed([contents.origin for contents in files])}: there are "
            f"{held + ', but ' if held else ''}no arcs. Add the file that lists the arcs and their "
            f"capacities (in TNTP, the _net file).{other if loose else ''}",
            "tables" if loose else "",
        )
    if len(found) > 1:
        raise Question(
            f"{listed([tables[at].origin for at in found])}: each holds arcs, and a network has "
            "one table of them, which also takes the rows of a schedule. Join them, or "
            "leave all but one out "
            f'(--table "{tables[found[1]].origin}=skip").',
            "tables",
        )
    identify_columns.require_picks(tables, options)
    return found[0]


def _fields(table: Table, options: ReadOptions, notices: list[str]) -> Fields:
    """The table with the roles of its columns identified."""
    fields = Fields(table, {}, options, notices)
    if table.kind == "skip":
        fields.note("not used. If it is part of the network, say what it holds (--table).")
    elif table.kind != "commodities" or not options.commodities:
        fields.roles = identify_columns.roles_of(table, options, notices)
        if not table.exact:  # in our JSON, a later error names the row that lacks the field
            identify_columns.require_roles(table, fields.roles, options)
        if table.layout == "matrix":
            what = "capacities" if table.kind == "arcs" else "demands"
            fields.note(
                f"read as a matrix of {what}, from each row's node to each column's; 0 or a blank "
                "means none (--table, --no-matrix)."
            )
    return fields


def _settings(main: Contents, files: Sequence[Contents]) -> Network:
    """An empty network that holds the files' name, horizon and units, and so validates them."""
    stem = re.sub(r"_net$", "", PurePath(main.origin).stem).strip()
    settings: dict[str, Any] = {"name": stem or "network"}
    for contents in (*(each for each in files if each.ours), main):
        settings |= contents.settings
    try:
        for key, value in settings.items():
            if isinstance(value, (list, dict)):
                raise InputError(f"{key} is {quoted(value)}. Give a single value.")
        return Network(**settings)
    except InputError as error:
        raise InputError(with_filename(main.origin, str(error))) from None


def _network(
    settings: Network, table: Table, arcs: ArcsRead, rows: list[CommodityRow], nodes: list[Node]
) -> Network:
    """Build the network. An error about an arc or commodity is given its row in the file."""
    scale, commodities = arcs.scale, read_commodities.as_commodities(rows)
    ratio = scale.step_ratio(settings.step_seconds)
    unlimited = settings.unlimited and settings.unlimited / scale.steps_per_capacity_unit
    # The stand-in counts a two-way link once, so `Network` cannot derive it from the arcs.
    is_doubled = len(set(arcs.positions)) < len(arcs.positions)
    if arcs.unlimited or (is_doubled and any(k.supplies or k.needs for k in commodities)):
        unlimited = arcs.stand_in
    try:
        return settings.replace(
            arcs=arcs.arcs,
            commodities=commodities,
            nodes=nodes,
            horizon=settings.horizon and math.floor(settings.horizon * ratio + 1e-9),
            step_seconds=scale.step_seconds,
            static_factor=settings.static_factor * scale.steps_per_capacity_unit,
            unlimited=unlimited,
        )
    except InputError as error:
        kind, position = error.item or ("", 0)
        if kind == "arcs" and position < len(arcs.positions):
            raise table.error(arcs.positions[position], error) from None
        if kind == "commodities":
            raise rows[position].error(error) from None
        raise type(error)(with_filename(table.origin, str(error))) from None


def _report(fields: Fields, owner: Contents) -> TableRead:
    table, unused = fields.table, tuple(fields.unused())
    kind = table.kind if fields.roles or not table.rows else None
    return TableRead(
        table.origin, owner.format, kind or "skip", len(table.rows), fields.roles, unused
    )
