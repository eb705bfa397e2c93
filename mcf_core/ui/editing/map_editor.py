"""The map of a network that is too large for the canvas. Two clicks on it add a commodity."""

from itertools import count

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from mcf_core.captions.names import commodity_phrase
from mcf_core.figures.network import network_figure
from mcf_core.network import Commodity, real_nodes
from mcf_core.support.escaping import for_markdown
from mcf_core.support.phrases import shortened
from mcf_core.ui import state
from mcf_core.ui.chart import chart

_SOURCE = "picked-source"


def show(bar: DeltaGenerator) -> None:
    """Show the map, with its prompt and buttons in `bar`, the row above it."""
    network, source, history = state.network(), _picked_source(), state.history()
    with bar:
        if source is None:
            st.markdown(_prompt(), width="stretch")
            st.button("Undo", on_click=state.undo, disabled=not history.past)
            st.button("Redo", on_click=state.redo, disabled=not history.future)
        else:
            name = for_markdown(shortened(network.nodes[source].id))
            st.markdown(f"From **{name}**: now click its **sink**.", width="stretch")
            st.button("Cancel", on_click=st.session_state.pop, args=(_SOURCE,), key="no-source")
    chart("network", network_figure, network, on_node_click=_picked, height=470)


def _prompt() -> str:
    network = state.network()
    if st.session_state.get("picked-revision") != state.revision():
        return "To add a commodity, click its **source** on the map. The tables are below."
    added = for_markdown(commodity_phrase(network, len(network.commodities) - 1))
    return f"Added **{added}**. For another, click its **source**."


def _picked_source() -> int | None:
    revision, node = st.session_state.get(_SOURCE, (None, None))
    return node if revision == state.revision() else None


def _picked(node: int) -> None:
    network, source = state.network(), _picked_source()
    if not 0 <= node < len(real_nodes(network)) or node == source:
        return
    if source is None:
        st.session_state.update({_SOURCE: (state.revision(), node), "picked-revision": None})
        return
    taken = {each.name for each in network.commodities}
    name = next(f"k{number}" for number in count(len(taken) + 1) if f"k{number}" not in taken)
    commodity = Commodity(name, network.nodes[source].id, network.nodes[node].id)
    state.set_network(network.replace(commodities=[*network.commodities, commodity]))
    st.session_state["picked-revision"] = state.revision()
