"""The drawing canvas. assets/components/canvas.js is the other end."""

from dataclasses import replace
from typing import Any

import streamlit as st

from mcf_core.errors import InputError
from mcf_core.figures import style
from mcf_core.figures.layout import positions, tidy_positions
from mcf_core.formats import native
from mcf_core.network import Floats, Network
from mcf_core.support.escaping import for_markdown
from mcf_core.ui import state
from mcf_core.ui.chart import asset_text, component


def wanted(network: Network) -> bool:
    """A network that opens crowded reads better as a map, so there drawing is a choice."""
    if len(network.arcs) > 300 or len(network.nodes) > 120:
        return False
    was_small = f"was-small-{state.generation()}"
    if len(network.nodes) <= 16:
        st.session_state[was_small] = True
    return was_small in st.session_state or st.toggle(
        "Draw on it", key=f"draw-{state.generation()}"
    )


def _placed(network: Network, xy: Floats) -> Network:
    places = zip(network.nodes, xy.round(8).tolist(), strict=True)
    return network.replace(nodes=[replace(node, x=x, y=y) for node, (x, y) in places])


def _edited() -> None:
    """Apply, in order, the edits that are new. The canvas repeats each until it is heard."""
    session = st.session_state
    if not state.shelf().has_reported:
        return  # a new session does not know yet which of the user's networks it shows
    sent = session["canvas"].get("edits")
    for edit in sent["edits"] if sent and sent["generation"] == state.generation() else ():
        if edit["number"] <= session.get("canvas-heard", 0):
            continue
        session["canvas-echo"] = None
        try:
            _apply(edit)
        except InputError as error:
            st.toast(for_markdown(str(error)))
        session["canvas-heard"] = edit["number"]


def _apply(edit: dict[str, Any]) -> None:
    network, action = state.network(), edit["action"]
    if action == "draw":
        state.set_network(native.from_dict(native.settings_of(network) | edit["tables"]))
    elif action == "clear":
        state.start_drawing()
    elif action == "tidy":
        state.set_network(_placed(network, tidy_positions(network)))
    else:
        state.travel(back=action == "undo")
    if action in ("draw", "clear"):
        # The canvas shows this already, and keeps what is chosen on it.
        st.session_state["canvas-echo"] = state.revision()


def show() -> None:
    network = state.network()
    drawn = native.to_dict(_placed(network, positions(network)))
    commodities = range(len(network.commodities) + 8)
    component("canvas")(
        key="canvas",
        data={
            "tables": {table: drawn[table] for table in ("nodes", "arcs", "commodities")},
            "session": state.shelf().session,
            "generation": state.generation(),
            "revision": state.revision(),
            "heard": st.session_state.get("canvas-heard", 0),
            "echo": st.session_state.get("canvas-echo") == state.revision(),
            "canUndo": bool(state.history().past),
            "canRedo": bool(state.history().future),
            "marks": [[style.colour(each), style.glyph(each)] for each in commodities],
            "css": asset_text("components/canvas.css"),
        },
        on_edits_change=_edited,
    )
