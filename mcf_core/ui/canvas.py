"""The drawing canvas. It sends the whole network on each change, so none can be missed."""

from dataclasses import replace

import streamlit as st

from mcf_core.errors import InputError
from mcf_core.figures import style
from mcf_core.figures.layout import positions, tidy_positions
from mcf_core.formats import native
from mcf_core.network import Floats, Network
from mcf_core.text import for_markdown
from mcf_core.ui import state
from mcf_core.ui.chart import asset_text, component


def wanted(network: Network) -> bool:
    """A network that opens crowded reads better as a figure, so there drawing is a choice."""
    if len(network.arcs) > 300 or len(network.nodes) > 120:
        st.caption("This network is too large to draw on by hand. Edit it in the tables.")
        return False
    opened_small = st.session_state.setdefault(
        f"opened-small-{state.generation()}", len(network.nodes) <= 16
    )
    return opened_small or st.toggle("Draw on it", key=f"draw-{state.generation()}")


def _placed(network: Network, xy: Floats) -> Network:
    places = zip(network.nodes, xy.round(8).tolist(), strict=True)
    return network.replace(nodes=[replace(node, x=x, y=y) for node, (x, y) in places])


def _drawn() -> None:
    if (drawing := st.session_state["canvas"].get("drawn")) is None:
        return
    try:
        state.set_network(native.from_dict(drawing))
        # The canvas has this change already, and perhaps later ones: it must not go back to it.
        st.session_state["drawn_revision"] = state.revision()
    except InputError as error:
        st.toast(for_markdown(str(error)))


def _tidy() -> None:
    if st.session_state["canvas"].get("tidy"):
        state.set_network(_placed(state.network(), tidy_positions(state.network())))


def show() -> None:
    network = state.network()
    commodities = range(len(network.commodities) + 8)
    component("canvas")(
        key="canvas",
        data={
            "network": native.to_dict(_placed(network, positions(network))),
            "revision": state.revision(),
            "generation": state.generation(),
            "echo": st.session_state.get("drawn_revision") == state.revision(),
            "marks": [[style.colour(each), style.glyph(each)] for each in commodities],
            "css": asset_text("components/canvas.css"),
        },
        on_drawn_change=_drawn,
        on_tidy_change=_tidy,
    )
