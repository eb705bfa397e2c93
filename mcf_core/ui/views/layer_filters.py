"""What the layer graph shows."""

import streamlit as st

from mcf_core.captions.names import commodity_phrase, is_small
from mcf_core.figures.layers.choice import main_commodities
from mcf_core.figures.timing import MOST_STEPS
from mcf_core.figures.views import LayerFilters
from mcf_core.solution import Solution
from mcf_core.ui import selection, state


def filters(solution: Solution, arc: int) -> LayerFilters:
    network, horizon = solution.network, solution.horizon or 0
    everyone, main = range(len(network.commodities)), main_commodities(solution, arc)
    lit = selection.lit_copy()
    if lit and lit.commodity not in main:
        main = sorted([*main[1:], lit.commodity])
    # Keyed by revision: a choice outlives the sidebar's controls, but not its network.
    tag = state.revision()

    def label(commodity: int) -> str:
        return commodity_phrase(network, commodity)

    view = st.segmented_control(
        "View",
        ["3D", "Flat"],
        default="3D",
        required=True,
        label_visibility="collapsed",
        key="layer-view",
        persist_state="session",
    )
    if view == "Flat":
        key = f"layer-{tag}"
        st.session_state.setdefault(key, main[0])
        one = st.selectbox(
            "Layer",
            everyone,
            format_func=label,
            key=key,
            persist_state="session",
            label_visibility="collapsed",
            width=160,
        )
        main = [one]
    with st.popover("Filters"):
        if view != "Flat":
            chosen = st.multiselect(
                "Commodities",
                everyone,
                format_func=label,
                max_selections=8,
                placeholder="The arc's main users",
                key=f"layers-{tag}",
                persist_state="session",
            )
            main = sorted(chosen) or main
        window = None
        if horizon:
            opening = 0, min(horizon, MOST_STEPS)
            window = st.slider(
                "Steps", 0, horizon, opening, key=f"window-{tag}-{horizon}", persist_state="session"
            )
        idle = st.toggle(
            "Arcs without flow", is_small(network), key=f"idle-{tag}", persist_state="session"
        )
    return LayerFilters(main, window, idle, view == "Flat")
