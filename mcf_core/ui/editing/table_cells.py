"""A network as three tables of text cells, and back.

Numbers are text too: Streamlit's number columns turn 2,5 into 25 and .7 into 7 without a word.
"""

from collections.abc import Callable, Collection, Mapping
from functools import partial
from typing import Any

import pandas as pd

from mcf_core.errors import InputError
from mcf_core.formats import Reading, native, text_fields
from mcf_core.formats.tables import extension_cells
from mcf_core.formats.tables.cells import is_blank
from mcf_core.formats.text_fields import Record, read_amount, read_number, read_steps
from mcf_core.network import Arc, Commodity, Network, Node, real_arcs, real_nodes
from mcf_core.support.phrases import exact_number
from mcf_core.ui.editing import documents

Frames = dict[str, pd.DataFrame]

COLUMNS = {
    "arcs": ("id", "tail", "head", "capacity", "transit", "schedule", "reversible"),
    "commodities": ("name", "source", "sink", "demand", "priority"),
    "nodes": ("id", "x", "y", "storage", "through"),
}
_SWITCHES = ("reversible", "storage", "through")
_ROW_NUMBER = "row number"


def frames_of(network: Network) -> Frames:
    rows = {
        "arcs": list(map(_arc_row, real_arcs(network))),
        "commodities": list(map(_commodity_row, network.commodities)),
        "nodes": list(map(_node_row, real_nodes(network))),
    }
    return {
        table: pd.DataFrame(rows[table], columns=columns).astype(
            {column: bool if column in _SWITCHES else "str" for column in columns}
        )
        for table, columns in COLUMNS.items()
    }


def _arc_row(arc: Arc) -> tuple[Any, ...]:
    capacity, schedule = exact_number(arc.capacity), extension_cells.schedule_text(arc.schedule)
    return arc.id, arc.tail, arc.head, capacity, str(arc.transit), schedule, arc.reversible


def _commodity_row(commodity: Commodity) -> tuple[Any, ...]:
    source = extension_cells.terminals_text(commodity.supplies) or commodity.source
    sink = extension_cells.terminals_text(commodity.needs) or commodity.sink
    return commodity.name, source, sink, _cell(commodity.demand), _cell(commodity.priority)


def _node_row(node: Node) -> tuple[Any, ...]:
    return node.id, _cell(node.x), _cell(node.y), node.storage, node.through


def _cell(value: float | None) -> str:
    return "" if value is None else exact_number(value)


def read_frames(
    frames: Frames, before: Network, renamed: Mapping[str, str], removed: Collection[str]
) -> Reading:
    """The network in the tables, with the name, note and units of the network `before`.

    The nodes that were `renamed` or `removed` in their table change in the other two as well.
    """
    known = {node.id for node in before.nodes}
    document = {table: _records(table, frame, known) for table, frame in frames.items()}
    documents.remove_nodes(document, removed)
    documents.rename_nodes(document, renamed)
    numbers = {table: [row.pop(_ROW_NUMBER) for row in rows] for table, rows in document.items()}
    contents = native.read("", native.settings_of(before) | document)
    for table in contents.tables:
        if table.kind in numbers:
            table.origin, table.row_word = _title(table.kind), "row"
            table.numbers = numbers[table.kind]
    return documents.read_contents(contents)


def _title(table: str) -> str:
    return f"{table.capitalize()} table"


def _records(table: str, frame: pd.DataFrame, known_nodes: Collection[str]) -> list[Record]:
    readers = _cell_readers(known_nodes)
    required = {"arcs": ("tail", "head", "capacity"), "commodities": ("source", "sink")}
    records = []
    rows = frame.astype(object).where(frame.notna(), None).to_dict("records")
    for row_number, row in enumerate(rows, 1):
        filled = {str(column): cell for column, cell in row.items() if not is_blank(cell)}
        # A new row has its check boxes set before anything is typed.
        if all(column in _SWITCHES for column in filled):
            continue
        try:
            for column in required.get(table, ("id",)):
                if column not in filled:
                    raise InputError(f"the {column} is empty. Fill it in, or delete the row.")
            record = {column: readers[column](cell) for column, cell in filled.items()}
        except InputError as error:
            raise InputError(f"{_title(table)}, row {row_number}: {error}") from None
        records.append(record | {_ROW_NUMBER: row_number})
    return records


def _cell_readers(known_nodes: Collection[str]) -> dict[str, Callable[[Any], Any]]:
    def node(cell: str) -> str:
        """Spaces around a new name are a slip, but an existing name may have them."""
        return cell if cell in known_nodes else cell.strip()

    def terminals(cell: str, role: str) -> text_fields.Terminals:
        """A node, or several as a file's cell or the text view has them."""
        if cell in known_nodes:
            return cell
        if any(sign in cell for sign in ";:"):
            return extension_cells.parse_terminals(cell)
        if any(sign in cell for sign in ",("):
            return text_fields.read_terminals(text_fields.with_quotes_escaped(cell), role)
        return node(cell)

    readers: dict[str, Callable[[Any], Any]] = {
        **dict.fromkeys(("id", "tail", "head"), node),
        **{role: partial(terminals, role=role) for role in ("source", "sink")},
        **dict.fromkeys(_SWITCHES, bool),
        "name": str,
        "schedule": extension_cells.parse_schedule,
        "transit": partial(read_steps, what="the transit time"),
    }
    for column in ("capacity", "demand", "priority"):
        readers[column] = partial(read_amount, what=f"the {column}")
    for column in ("x", "y"):
        readers[column] = partial(read_number, what=column)
    return readers
