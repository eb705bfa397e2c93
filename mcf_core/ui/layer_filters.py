"""What the layer graph shows."""

from dataclasses import dataclass

import streamlit as st

from mcf_core.figures import style
from mcf_core.solution import Solution
from mcf_core.ui import parts, state


@dataclass(frozen=True)
class Filters:
    commodities: list[int]
    window: tuple[int, int]
    idle: bool
    flat: bool


def filters(solution: Solution) -> Filters:
    network, horizon = solution.network, solution.horizon or 0
    names = [each.name for each in network.commodities]
    first = [names[each] for each in style.leading(solution.raw.values, 3)]
    # Keyed by revision: a choice outlives the sidebar's controls, but not its network.
    tag = state.revision()
    view, who, when, rest = parts.extras("layer-filters").columns(
        [0.17, 0.37, 0.31, 0.15], vertical_alignment="center"
    )
    flat = view.segmented_control("View", ["3D", "Flat"], default="3D", required=True) == "Flat"
    if flat:
        chosen = [who.selectbox("Layer", names, names.index(first[0]), key=f"layer-{tag}")]
    else:
        if f"layers-{tag}" not in st.session_state:
            st.session_state[f"layers-{tag}"] = first
        chosen = who.multiselect("Commodities", names, max_selections=8, key=f"layers-{tag}")
    window = 0, 0
    if horizon:
        key = f"window-{tag}-{horizon}"
        window = when.slider("Arcs entered at steps", 0, horizon, (0, min(horizon, 20)), key=key)
    idle = rest.toggle("Idle arcs", len(network.arcs) <= 30, key=f"idle-{tag}")
    return Filters(sorted(map(names.index, chosen)), window, idle, flat)
