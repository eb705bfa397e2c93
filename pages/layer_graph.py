import streamlit as st

from mcf_core.figures.layers import layer_figure
from mcf_core.ui import jobs, parts, state
from mcf_core.ui.chart import chart
from mcf_core.ui.layer_filters import filters

parts.heading("Layer graph", state.options())
parts.require_commodities()
solution = jobs.solved().solution
shown = filters(solution)
if not shown.commodities:
    st.info("Choose a commodity to see its layer.")
    st.stop()
chart(
    "flat-layer" if shown.flat else "layer-graph",
    layer_figure,
    solution,
    shown.commodities,
    shown.window,
    idle=shown.idle,
    flat=shown.flat,
)
layer = "a copy of the network" if solution.horizon is None else "the network, copied at every step"
st.markdown(
    f"A commodity's layer is {layer}; the wider a line, the more flow. "
    "Point at an arc's middle for its numbers."
)
