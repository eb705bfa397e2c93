"""Our own JSON. Version 2 adds the extensions, and is written only for a network that uses one."""

from __future__ import annotations

import dataclasses
from typing import Any

from mcf_core.errors import InputError
from mcf_core.formats.options import ReadOptions
from mcf_core.formats.tables import cells
from mcf_core.formats.tables.assemble import assemble, warn_of_notices
from mcf_core.formats.tables.table import Contents, quoted, records_table, with_filename
from mcf_core.network import Arc, Commodity, Network, Node, real_arcs, real_nodes, uses_extensions
from mcf_core.support.phrases import listed

FORMAT, LATEST_VERSION = "mcf-network", 2
_TEXTS, _NUMBERS = ("name", "note"), ("horizon", "step_seconds", "static_factor", "unlimited")
SETTINGS = (*_TEXTS, *_NUMBERS)
# In another program's graph, attributes with these names mean something else.
ONLY_OUR_SETTINGS = ("note", "unlimited")
COLUMNS = {
    "arcs": ("id", "tail", "head", "capacity", "transit"),
    "commodities": ("name", "source", "sink", "demand"),
    "nodes": ("id", "x", "y", "storage", "through"),
}
EXTENSION_COLUMNS = ("schedule", "reversible", "priority")
_DEFAULTS = {"storage": False, "through": True, "reversible": True, "priority": 1.0}
_ENTRIES = {"arcs": "arc", "commodities": "commodity", "nodes": "node"}


def to_dict(network: Network) -> dict[str, Any]:
    """The network as plain data for `json.dump`. Fields at their default are left out."""
    data: dict[str, Any] = {"format": FORMAT, "version": version_of(network)} | settings_of(network)
    data["nodes"] = [_node(node) for node in real_nodes(network)]
    data["arcs"] = [arc_record(arc) for arc in real_arcs(network)]
    data["commodities"] = [commodity_record(each) for each in network.commodities]
    return data


def columns_of(network: Network) -> dict[str, dict[str, list[Any]]]:
    """The three tables, column by column. An extension's column is there only if it is used."""
    data, tables = to_dict(network), {}
    for kind, always in COLUMNS.items():
        used = [key for key in EXTENSION_COLUMNS if any(key in record for record in data[kind])]
        tables[kind] = {
            key: [record.get(key, _DEFAULTS.get(key)) for record in data[kind]]
            for key in (*always, *used)
        }
    return tables


def version_of(network: Network) -> int:
    return LATEST_VERSION if uses_extensions(network) else 1


def settings_of(network: Network) -> dict[str, Any]:
    """The network's fields other than its arcs, commodities and nodes."""
    settings = {
        "name": network.name,
        "horizon": network.horizon,
        "step_seconds": network.step_seconds,
        "static_factor": None if network.static_factor == 1 else network.static_factor,
        "unlimited": network.unlimited,
        "note": network.note or None,
    }
    return {key: value for key, value in settings.items() if value is not None}


def arc_record(arc: Arc) -> dict[str, Any]:
    record = {key: getattr(arc, key) for key in COLUMNS["arcs"]}
    if arc.schedule:
        record["schedule"] = [
            {key: value for key, value in dataclasses.asdict(period).items() if value is not None}
            for period in arc.schedule
        ]
    if not arc.reversible:
        record["reversible"] = False
    return record


def commodity_record(commodity: Commodity) -> dict[str, Any]:
    record: dict[str, Any] = {
        "name": commodity.name,
        "source": dict(commodity.supplies) or commodity.source,
        "sink": dict(commodity.needs) or commodity.sink,
    }
    if commodity.demand is not None:
        record["demand"] = commodity.demand
    if commodity.priority != 1:
        record["priority"] = commodity.priority
    return record


def _node(node: Node) -> dict[str, Any]:
    entry: dict[str, Any] = {"id": node.id}
    if node.x is not None:
        entry |= {"x": node.x, "y": node.y}
    if node.storage:
        entry["storage"] = True
    if not node.through:
        entry["through"] = False
    return entry


def from_dict(data: Any) -> Network:
    """The network that `to_dict` wrote, or that a person typed in the same form."""
    return warn_of_notices(assemble([read("", data)], ReadOptions()))


def read(origin: str, data: Any) -> Contents:
    if not isinstance(data, dict):
        raise InputError(
            with_filename(origin, f'a network is an object with "arcs", not {quoted(data)}.')
        )
    require_version(origin, data)
    if "arcs" not in data and ("format" in data or not data.keys() & {"commodities", "nodes"}):
        example = '"arcs": [{"tail": "s", "head": "t", "capacity": 4}]'
        raise InputError(
            with_filename(origin, f'the field "arcs" is missing. Add it, as in {example}.')
        )
    contents = Contents(origin, "JSON", ours=True)
    contents.settings = {key: data[key] for key in SETTINGS if data.get(key) is not None}
    unknown = [key for key in data if key not in ("format", "version", *SETTINGS, *_ENTRIES)]
    for kind, word in _ENTRIES.items():
        if data.get(kind) is not None or (kind == "arcs" and kind in data):
            table = records_table(origin, kind, word, data[kind], exact=True)
            contents.tables.append(table)
    if unknown and origin:
        fields = listed([quoted(key) for key in unknown[:99]])
        contents.notices.append(f"{origin}: unknown fields, check their spelling: {fields}.")
    return contents


def require_version(origin: str, data: dict[str, Any]) -> None:
    """Refuse what another program, or a later release, wrote."""
    form, version = data.get("format", FORMAT), data.get("version", 1)
    if form != FORMAT:
        raise InputError(
            with_filename(origin, f'"format" is {quoted(form)}. A network has "{FORMAT}".')
        )
    if isinstance(version, bool) or version not in (1, LATEST_VERSION):
        later = isinstance(version, (int, float)) and version > LATEST_VERSION
        hint = "Update the program to open it." if later else "Give one of these numbers."
        fault = f'"version" is {quoted(version)}, and this release reads versions 1 and 2.'
        raise InputError(with_filename(origin, f"{fault} {hint}"))


def settings_in(origin: str, fields: dict[str, Any], *, checked: bool) -> dict[str, Any]:
    """The network's settings among `fields`, whose values may be text.

    With `checked`, the fields are from our own format: their version is checked, and
    `ONLY_OUR_SETTINGS` are read too.
    """
    numbers = {key: cells.number_in(fields.get(key)) for key in ("version", *_NUMBERS)}
    fields = fields | {key: value for key, value in numbers.items() if value is not None}
    if checked:
        require_version(origin, fields)
    for key in _TEXTS:
        if text := cells.text_in(fields.pop(key, None)):
            fields[key] = cells.tidied(text)
    keys = [key for key in SETTINGS if checked or key not in ONLY_OUR_SETTINGS]
    return {key: fields[key] for key in keys if not cells.is_blank(fields.get(key))}
