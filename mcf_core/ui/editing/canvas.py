"""The drawing canvas. Its browser side is assets/components/canvas.js."""

from typing import Any

import streamlit as st

from mcf_core.errors import InputError
from mcf_core.figures import style
from mcf_core.figures.layout import positions, x_scale
from mcf_core.formats import native
from mcf_core.formats.tables.extension_cells import schedule_text
from mcf_core.formats.text_fields import amounts_by_node
from mcf_core.network import Network, real_arcs, real_nodes
from mcf_core.support.phrases import counted, number
from mcf_core.ui import state
from mcf_core.ui.chart import asset_text, component
from mcf_core.ui.editing import canvas_edits, outbox

_KEY = "canvas"
_MAX_ARCS, _MAX_NODES, _MAX_NODES_WITHOUT_ASKING = 300, 120, 16
# Commodities that the canvas may add before it hears their colours from the server.
_SPARE_MARKS = 8


def can_draw(network: Network) -> bool:
    return len(real_arcs(network)) <= _MAX_ARCS and len(real_nodes(network)) <= _MAX_NODES


def ask_whether_to_draw(network: Network) -> bool:
    """Whether to show the canvas: for a small network, or if the user switches it on."""
    if not can_draw(network):
        return False
    was_small = f"was-small-{state.generation()}"
    if len(real_nodes(network)) <= _MAX_NODES_WITHOUT_ASKING:
        st.session_state[was_small] = True
    return was_small in st.session_state or st.toggle(
        "Draw on it", key=f"draw-{state.generation()}"
    )


def show() -> None:
    network = state.network()
    commodities = range(len(network.commodities) + _SPARE_MARKS)
    revision, edited_here, message = st.session_state.get("canvas-outcome", (None, False, None))
    is_current = revision == state.revision()
    component("canvas")(
        key=_KEY,
        data=outbox.receipt(_KEY)
        | {
            "tables": drawing_of(network),
            "aspect": x_scale(network),
            "revision": state.revision(),
            "editedHere": is_current and edited_here,
            "hasPositions": any(node.x is not None for node in network.nodes),
            "message": message if is_current else None,
            "canUndo": bool(state.history().past),
            "canRedo": bool(state.history().future),
            "marks": [[style.colour(each), style.glyph(each)] for each in commodities],
            "css": asset_text("components/canvas.css"),
        },
        on_edits_change=_apply_new_edits,
    )


def drawing_of(network: Network) -> dict[str, Any]:
    """What the canvas shows, as `Tables` in canvas-drawing.js describes it."""
    document = native.to_dict(network)
    canvas_edits.set_positions(document, positions(network))
    nodes = {
        node["id"]: {"storage": False} | node | {"terminals": []} for node in document["nodes"]
    }
    for position, commodity in enumerate(document["commodities"]):
        for role in ("source", "sink"):
            for node, amount in amounts_by_node(commodity[role]).items():
                limit = {} if amount is None else {"amount": number(amount, 4)}
                nodes[node]["terminals"].append({"commodity": position, "role": role} | limit)
    for record, arc in zip(document["arcs"], real_arcs(network), strict=True):
        if count := len(arc.schedule):
            is_short = count == 1
            record["schedule"] = (
                schedule_text(arc.schedule) if is_short else counted(count, "period")
            )
    names = [commodity.name for commodity in network.commodities]
    return {"nodes": list(nodes.values()), "arcs": document["arcs"], "commodities": names}


def _apply_new_edits() -> None:
    message = None
    commands = {"undo": state.undo, "redo": state.redo, "clear": state.start_drawing}
    for edit in outbox.new_edits(_KEY):
        if command := commands.get(edit["action"]):
            command()
        else:
            message = _apply(edit) or message
        edited_here = edit["action"] not in ("undo", "redo")
        st.session_state["canvas-outcome"] = state.revision(), edited_here, message


def _apply(edit: outbox.Edit) -> dict[str, Any] | None:
    """Apply the edit, and return what the user should be told about it."""
    try:
        reading = canvas_edits.edited(state.network(), edit)
    except InputError as error:
        return {"text": f"{error} The last value stays in use.", "field": edit.get("field")}
    if reading.network != state.network():
        state.set_network(reading.network)
    return {"text": " ".join(reading.notices)} if reading.notices else None
