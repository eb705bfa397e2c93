"""What each edit on the canvas does to the network.

After a lost connection an edit can arrive a second time, in a new session. So an edit that adds
what exists, or changes what is gone, does nothing.
"""

from collections.abc import Callable

from mcf_core.figures.layout import positions, tidy_positions
from mcf_core.formats import Reading, native
from mcf_core.formats.text_fields import Record, read_amount, read_steps
from mcf_core.network import Floats, Network
from mcf_core.ui.editing import documents
from mcf_core.ui.editing.documents import Document
from mcf_core.ui.editing.outbox import Edit


def edited(network: Network, edit: Edit) -> Reading:
    """The network after the edit. Raises InputError if a typed value is refused."""
    document, action = native.to_dict(network), edit["action"]
    if action == "tidy":
        set_positions(document, tidy_positions(network))
    else:
        if action not in ("set_field", "rename"):
            # The other edits would change an automatic layout, so the one on screen is saved.
            set_positions(document, positions(network))
        _ACTIONS[action](document, edit)
    return documents.read_contents(native.read("", document))


def set_positions(document: Document, xy: Floats) -> None:
    # Super nodes come last in `xy`, and are not in the document.
    for node, (x, y) in zip(document["nodes"], xy.round(8).tolist(), strict=False):
        node.update(x=x, y=y)


def _find(document: Document, table: str, name: str) -> Record | None:
    key = "name" if table == "commodities" else "id"
    return next((record for record in document[table] if record[key] == name), None)


def _add_node(document: Document, edit: Edit) -> None:
    if not _find(document, "nodes", edit["id"]):
        document["nodes"].append({field: edit[field] for field in ("id", "x", "y")})


def _move_node(document: Document, edit: Edit) -> None:
    if node := _find(document, "nodes", edit["id"]):
        node.update(x=edit["x"], y=edit["y"])


def _add_arc(document: Document, edit: Edit) -> None:
    if not _find(document, "arcs", edit["id"]):
        fields = ("id", "tail", "head", "capacity", "transit")
        document["arcs"].append({field: edit[field] for field in fields})


def _add_commodity(document: Document, edit: Edit) -> None:
    if not _find(document, "commodities", edit["name"]):
        document["commodities"].append({field: edit[field] for field in ("name", "source", "sink")})


def _set_field(document: Document, edit: Edit) -> None:
    field, value = edit["field"], edit["value"]
    if field == "capacity":
        value = read_amount(value, "The capacity")
    elif field == "transit":
        value = read_steps(value, "The transit time")
    if record := _find(document, edit["table"], edit["id"]):
        record[field] = value


def _rename(document: Document, edit: Edit) -> None:
    if record := _find(document, edit["table"], edit["id"]):
        record["id"] = edit["name"]
        if edit["table"] == "nodes":
            documents.rename_nodes(document, {edit["id"]: edit["name"]})


def _remove(document: Document, edit: Edit) -> None:
    if edit["table"] == "nodes":
        documents.remove_nodes(document, {edit["id"]})
    elif arc := _find(document, "arcs", edit["id"]):
        document["arcs"].remove(arc)


def _remove_terminal(document: Document, edit: Edit) -> None:
    commodity = _find(document, "commodities", edit["name"])
    if commodity and not documents.remove_terminals(commodity, {edit["id"]}):
        document["commodities"].remove(commodity)


_ACTIONS: dict[str, Callable[[Document, Edit], None]] = {
    "add_node": _add_node,
    "move_node": _move_node,
    "add_arc": _add_arc,
    "add_commodity": _add_commodity,
    "set_field": _set_field,
    "rename": _rename,
    "remove": _remove,
    "remove_terminal": _remove_terminal,
}
