"""The Overview's choices: what plays beside the chosen mode, and what colours a map."""

import streamlit as st

from mcf_core.captions.names import MODE_TITLES, commodity_phrase, is_small
from mcf_core.figures.views import fits_in_half_a_page
from mcf_core.options import SHARING_MODES, Sharing
from mcf_core.solution import Solution
from mcf_core.ui import state


def rival() -> Sharing | None:
    """By default the other rule, if the network is small and has time."""
    options = state.options()
    others = [
        mode
        for mode in SHARING_MODES
        if mode != options.sharing and not (options.static and mode == "flow-dependent")
    ]
    beside = fits_in_half_a_page(state.network()) and not options.static
    choice = st.selectbox(
        "Compare with",
        [*others, ""] if beside else ["", *others],
        format_func=lambda mode: f"Beside {MODE_TITLES[mode].lower()}" if mode else "No comparison",
        key=f"rival-{state.generation()}-{options.sharing}-{options.static}",
        persist_state="session",
        label_visibility="collapsed",
        width=270,
    )
    return next((mode for mode in others if mode == choice), None)


def coloured_commodity(solution: Solution) -> int | None:
    """None for fullness. A small network shows all its commodities at once."""
    network = solution.network
    if is_small(network):
        return None

    def label(commodity: int) -> str:
        if commodity < 0:
            return "Colour: how full arcs are"
        return f"Colour: {commodity_phrase(network, commodity)}"

    choice = st.selectbox(
        "Colour arcs by",
        range(-1, len(network.commodities)),
        format_func=label,
        key=f"coloured-{state.revision()}",
        persist_state="session",
        label_visibility="collapsed",
        width=230,
    )
    return None if choice < 0 else choice
