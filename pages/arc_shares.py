import streamlit as st

from mcf_core.figures.share_rows import shows_rows
from mcf_core.figures.views import arc_map_stage, heat_stage, shares_stage
from mcf_core.ui import parts, selection, solving, state
from mcf_core.ui.chart import stage

options = state.options()
controls = parts.heading("Arc shares")
parts.require_arcs()
solutions = solving.under_the_rules()
current = solutions[options.sharing]
with controls:
    start = selection.first_step(current.horizon)
    arc = selection.picker(current)
key = "**solid** is flow, and **pale** is a share left idle."
if shows_rows(current.network):
    st.markdown(f"Each row is one commodity's part of the arc: {key}")
else:
    st.markdown(
        f"Each bar is the arc's capacity at one step: {key} "
        "The lower bars are the weights that decide the shares."
    )
stage("shares", shares_stage, list(solutions.values()), arc, start, reserve=56)
with parts.extras("other-arcs"):
    on_map = st.expander("Pick an arc on the map", key="arc-map", on_change="rerun")
    if on_map.open:
        with on_map:
            stage("arc-map", arc_map_stage, current, arc, start, on_click=selection.choose)
    by_fullness = st.expander("How full the busiest arcs are", key="heat-map", on_change="rerun")
    if by_fullness.open:
        with by_fullness:
            stage("heat-map", heat_stage, current, start, on_click=selection.choose)
