"""The controls that choose what the layer graph shows."""

import numpy as np
import streamlit as st

from mcf_core.captions.names import commodity_label, is_small
from mcf_core.figures.layers.choice import main_commodities
from mcf_core.figures.layers.copies import Copy
from mcf_core.figures.timing import MOST_STEPS
from mcf_core.figures.views import LayerFilters
from mcf_core.quantities import flows_on
from mcf_core.solution import Solution
from mcf_core.ui import selection, state
from mcf_core.ui.device import is_phone

_STEPS_ON_A_PHONE = 3


def filters(solution: Solution, arc: int) -> LayerFilters:
    network, horizon = solution.network, solution.horizon or 0
    everyone, main = range(len(network.commodities)), main_commodities(solution, arc)
    lit = selection.lit_copy()
    if lit and lit.commodity not in main:
        main = sorted([*main[1:], lit.commodity])
    # The keys hold the revision, so that a choice survives a new mode but not a new network.
    tag = state.revision()

    def label(commodity: int) -> str:
        return commodity_label(network, commodity)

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
            "Arcs without flow" if is_small(network) else "Every arc copy",
            is_small(network),
            key=f"idle-{tag}",
            persist_state="session",
        )
        _highlight_list(solution, arc, main, window or (0, 0))
    return LayerFilters(
        main, window, idle, view == "Flat", _STEPS_ON_A_PHONE if is_phone() else None
    )


def _highlight_list(
    solution: Solution, arc: int, commodities: list[int], window: tuple[int, int]
) -> None:
    """Show a list of the selected arc's copies, to highlight one's paths by keyboard."""
    steps = np.arange(window[0], min(window[1], window[0] + MOST_STEPS) + 1)
    flows = flows_on(solution, np.array([arc]), steps)[:, 0]
    lit = selection.lit_copy()
    copies = [
        Copy(commodity, arc, step)
        for commodity in commodities
        for step in steps[flows[commodity] > 0].tolist()
    ]
    choices = list(dict.fromkeys([None, *copies, lit]))

    def label(copy: Copy | None) -> str:
        if copy is None:
            return "None"
        when = "" if solution.horizon is None else f" at step {copy.step:,}"
        return commodity_label(solution.network, copy.commodity) + when

    st.session_state["highlighted-copy"] = lit
    st.selectbox(
        "Highlight the paths of",
        choices,
        format_func=label,
        key="highlighted-copy",
        placeholder="None",
        on_change=lambda: selection.highlight(st.session_state["highlighted-copy"]),
    )
