"""Our own JSON, version 1."""

from __future__ import annotations

from typing import Any

from mcf_core.errors import InputError
from mcf_core.formats.options import ReadOptions
from mcf_core.formats.tables import cells
from mcf_core.formats.tables.assemble import assemble, warn_of_notices
from mcf_core.formats.tables.table import Contents, quoted, records_table, with_filename
from mcf_core.network import Network, Node
from mcf_core.support.phrases import listed

FORMAT, VERSION = "mcf-network", 1
SETTINGS = ("name", "horizon", "step_seconds", "static_factor")
_ENTRIES = {"arcs": "arc", "commodities": "commodity", "nodes": "node"}


def to_dict(network: Network) -> dict[str, Any]:
    """The network as plain data for `json.dump`. Fields at their default are left out."""
    data: dict[str, Any] = {"format": FORMAT, "version": VERSION, **settings_of(network)}
    data["nodes"] = [_node(node) for node in network.nodes]
    data["arcs"] = [
        {"id": a.id, "tail": a.tail, "head": a.head, "capacity": a.capacity, "transit": a.transit}
        for a in network.arcs
    ]
    data["commodities"] = [
        {"name": each.name, "source": each.source, "sink": each.sink}
        | ({} if each.demand is None else {"demand": each.demand})
        for each in network.commodities
    ]
    return data


def settings_of(network: Network) -> dict[str, Any]:
    """What a network holds beside its three tables."""
    settings = {
        "name": network.name,
        "horizon": network.horizon,
        "step_seconds": network.step_seconds,
        "static_factor": None if network.static_factor == 1 else network.static_factor,
    }
    return {key: value for key, value in settings.items() if value is not None}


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
    form, version = data.get("format", FORMAT), data.get("version", VERSION)
    if form != FORMAT:
        raise InputError(
            with_filename(origin, f'"format" is {quoted(form)}. A network has "{FORMAT}".')
        )
    if isinstance(version, bool) or version != VERSION:
        later = isinstance(version, (int, float)) and version > VERSION
        hint = "Update the program to open it." if later else f"Give the number {VERSION}."
        fault = f'"version" is {quoted(version)}, and this release reads version {VERSION}.'
        raise InputError(with_filename(origin, f"{fault} {hint}"))


def settings_in(origin: str, fields: dict[str, Any], *, checked: bool) -> dict[str, Any]:
    """The settings among `fields`, whose values may be text. `checked` also checks the version."""
    numbers = {key: cells.number_in(fields.get(key)) for key in ("version", *SETTINGS[1:])}
    fields = fields | {key: value for key, value in numbers.items() if value is not None}
    if checked:
        require_version(origin, fields)
    if name := cells.text_in(fields.pop("name", None)):
        fields["name"] = cells.tidied(name)
    return {key: fields[key] for key in SETTINGS if not cells.is_blank(fields.get(key))}
