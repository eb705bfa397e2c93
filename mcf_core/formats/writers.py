"""Write networks as JSON, CSV, Excel or GraphML files that read back as the same network."""

from __future__ import annotations

import csv
import io
import json
import re
from collections.abc import Callable, Iterable
from os import PathLike
from pathlib import Path
from typing import Any
from xml.sax.saxutils import escape, quoteattr

from mcf_core.errors import InputError
from mcf_core.formats import native
from mcf_core.formats.tables import cells
from mcf_core.formats.tables.extension_cells import schedule_text, terminals_text
from mcf_core.network import Network, Terminals, real_arcs, real_nodes
from mcf_core.support.escaping import for_spreadsheet

_TEMPLATES: dict[str, list[list[Any]]] = {
    "arcs": [
        ["e1", "north", "bridge", 4, 2],
        ["e2", "south", "bridge", 6, 0],
        ["e3", "bridge", "town", 5, 1],
    ],
    "commodities": [["buses", "north", "town", 20], ["cars", "south", "town", None]],
    "nodes": [
        ["north", 0, 1, False, True],
        ["south", 0, -1, False, True],
        ["bridge", 1, 0, True, True],
        ["town", 2, 0, False, True],
    ],
}
_GRAPHML_KEYS = {
    "graph": {"format": "string", "version": "int", "name": "string", "horizon": "long"}
    | {"step_seconds": "double", "static_factor": "double", "commodities": "string"}
    | {"unlimited": "double", "note": "string"},
    "node": {"x": "double", "y": "double", "storage": "boolean", "through": "boolean"},
    "edge": {
        "capacity": "double",
        "transit": "long",
        "schedule": "string",
        "reversible": "boolean",
    },
}
_MAX_EXCEL_TEXT = 32_767


def export(network: Network, kind: str) -> tuple[str, bytes]:
    """Write a network into memory, as a file that reads back as the same network.

    Parameters
    ----------
    network : Network
    kind : "json", "csv", "xlsx" or "graphml"

    Returns
    -------
    (str, bytes)
        A file name made from the network's name, and the file's content.

    Raises
    ------
    InputError
        If `kind` is unknown, or a name is too long for Excel.

    Notes
    -----
    Time and memory grow in proportion to the number of nodes, arcs and commodities.

    Examples
    --------
    >>> from mcf_core import Arc
    >>> name, data = export(Network([Arc("e1", "s", "t", 4, 2)], name="my roads"), "csv")
    >>> name, data.splitlines()[1]
    ('my-roads.csv', b'e1,s,t,4,2')
    """
    if kind not in _WRITERS:
        raise InputError(f"A network cannot be saved as '{kind}'. Use {', '.join(_WRITERS)}.")
    return file_name(network, kind), _WRITERS[kind](network)


def file_name(network: Network, ending: str) -> str:
    stem = re.sub(r"[^\w-]+", "-", network.name)[:60].strip("-") or "network"
    return f"{stem}.{ending}"


def write_network(network: Network, path: str | PathLike[str]) -> None:
    """Save a network as a file that `read_network` gives back whole.

    Parameters
    ----------
    network : Network
    path : str or path
        Its ending sets the format: .json, .csv, .xlsx or .graphml. A file there is replaced.

    Raises
    ------
    InputError
        If the ending is another, or the file cannot be written.

    Notes
    -----
    Time and memory grow in proportion to the number of nodes, arcs and commodities.

    Examples
    --------
    >>> import tempfile
    >>> from mcf_core import Arc, read_network
    >>> network = Network([Arc("e1", "s", "t", 4, 2)], horizon=6)
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     write_network(network, Path(folder, "roads.json"))
    ...     read_network(Path(folder, "roads.json")) == network
    True
    """
    target = Path(path)
    _, data = export(network, target.suffix.lower().removeprefix("."))
    try:
        target.write_bytes(data)
    except OSError as error:
        raise InputError(f"{target} cannot be written: {error.strerror}.") from None


def templates() -> dict[str, bytes]:
    """Three CSV files to fill in, by name. Together they are a small network."""
    return {f"{kind}.csv": _csv([native.COLUMNS[kind], *rows]) for kind, rows in _TEMPLATES.items()}


def _tables(network: Network) -> dict[str, list[Any]]:
    """Each table's rows, the headers first, with schedules and several terminals as text."""
    columns, nodes = native.columns_of(network), {node.id for node in real_nodes(network)}

    def end(node: str, terminals: Terminals) -> str:
        text = terminals_text(terminals)
        while text in nodes:  # it would read back as that node
            text += ";"
        return text or node

    if "schedule" in columns["arcs"]:
        columns["arcs"]["schedule"] = [
            schedule_text(a.schedule) or None for a in real_arcs(network)
        ]
    columns["commodities"]["source"] = [end(k.source, k.supplies) for k in network.commodities]
    columns["commodities"]["sink"] = [end(k.sink, k.needs) for k in network.commodities]
    tables = {kind: [[*each], *zip(*each.values(), strict=True)] for kind, each in columns.items()}
    marks = [
        ("setting", "value"),
        ("format", native.FORMAT),
        ("version", native.version_of(network)),
    ]
    return tables | {"settings": [*marks, *native.settings_of(network).items()]}


def _csv(rows: Iterable[Iterable[Any]]) -> bytes:
    text = io.StringIO()
    csv.writer(text).writerows([_csv_cell(value) for value in row] for row in rows)
    return text.getvalue().encode("utf-8-sig")  # Excel needs the byte-order mark to detect UTF-8


def _csv_cell(value: Any) -> str:
    if isinstance(value, str):
        return for_spreadsheet(cells.escaped(value))
    return "" if value is None else str(value).lower().removesuffix(".0")


def _write_csv(network: Network) -> bytes:
    """One CSV file with the tables one below the other, and an empty row between them."""
    return _csv([row for rows in _tables(network).values() for row in (*rows, ())][:-1])


def _write_json(network: Network) -> bytes:
    """JSON with one line for each node, arc and commodity, which is easy to edit and compare."""

    def field(key: str, value: Any) -> str:
        if isinstance(value, list) and value:
            entries = ",\n  ".join(json.dumps(entry, ensure_ascii=False) for entry in value)
            return f' "{key}": [\n  {entries}\n ]'
        return f' "{key}": {json.dumps(value, ensure_ascii=False)}'

    fields = ",\n".join(field(*item) for item in native.to_dict(network).items())
    return f"{{\n{fields}\n}}\n".encode()


def _write_xlsx(network: Network) -> bytes:
    import xlsxwriter

    file = io.BytesIO()
    with xlsxwriter.Workbook(file, {"in_memory": True}) as book:
        bold = book.add_format({"bold": True})
        for name, (headers, *rows) in _tables(network).items():
            sheet = book.add_worksheet(name)
            sheet.write_row(0, 0, headers, bold)
            sheet.freeze_panes(1, 0)
            sheet.set_column(0, len(headers) - 1, 16)
            for row, values in enumerate(rows, 1):
                for column, value in enumerate(values):
                    _write_cell(sheet, row, column, value)
    return file.getvalue()


class _Exact(float):
    """A float that formats with all its digits. XlsxWriter prints 16, and one may need 17."""

    def __format__(self, _: str) -> str:
        return repr(self).upper().removesuffix(".0")


def _write_cell(sheet: Any, row: int, column: int, value: Any) -> None:
    if isinstance(value, str):
        # XlsxWriter would pass <r>…</r> through as markup.
        text = re.sub(r"\A<(?=r>)", r"\\u{3c}", cells.escaped(value))
        if len(text) > _MAX_EXCEL_TEXT:
            raise InputError(f"The name '{value[:30]}…' is too long for Excel. Shorten it.")
        sheet.write_string(row, column, text)
    elif isinstance(value, bool):
        sheet.write_boolean(row, column, value)
    elif value is not None:
        sheet.write_number(row, column, _Exact(value))


def _write_graphml(network: Network) -> bytes:
    """GraphML, with the commodities as JSON in an attribute of the graph."""
    data = native.to_dict(network)
    lines = ['<?xml version="1.0" encoding="UTF-8"?>']
    lines.append('<graphml xmlns="http://graphml.graphdrawing.org/xmlns">')
    lines += [
        f'<key id="{name}" for="{owner}" attr.name="{name}" attr.type="{kind}"/>'
        for owner, keys in _GRAPHML_KEYS.items()
        for name, kind in keys.items()
    ]
    settings = data | {"name": cells.escaped(network.name)}
    if network.note:
        settings["note"] = cells.escaped(network.note)
    for record, arc in zip(data["arcs"], real_arcs(network), strict=True):
        if arc.schedule:
            record["schedule"] = schedule_text(arc.schedule)
    settings["commodities"] = json.dumps(data["commodities"])
    lines.append(f'<graph edgedefault="directed">{_values("graph", settings)}')
    lines += [_element("node", node, id=node["id"]) for node in data["nodes"]]
    lines += [
        _element("edge", arc, id=arc["id"], source=arc["tail"], target=arc["head"])
        for arc in data["arcs"]
    ]
    return "\n".join([*lines, "</graph>", "</graphml>", ""]).encode()


def _element(tag: str, record: dict[str, Any], **attributes: str) -> str:
    written = " ".join(
        f"{key}={quoteattr(cells.escaped(value))}" for key, value in attributes.items()
    )
    return f"<{tag} {written}>{_values(tag, record)}</{tag}>"


def _values(owner: str, record: dict[str, Any]) -> str:
    def text(value: Any) -> str:
        return escape(value) if isinstance(value, str) else json.dumps(value)

    present = (key for key in _GRAPHML_KEYS[owner] if key in record)
    return "".join(f'<data key="{key}">{text(record[key])}</data>' for key in present)


_WRITERS: dict[str, Callable[[Network], bytes]] = {
    "json": _write_json,
    "csv": _write_csv,
    "xlsx": _write_xlsx,
    "graphml": _write_graphml,
}
