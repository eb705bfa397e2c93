import streamlit as st

from mcf_core.figures import style
from mcf_core.figures.network import Mark, network_figure
from mcf_core.figures.shares import heat_map, shares_figure
from mcf_core.options import Sharing
from mcf_core.ui import arc_panel, jobs, parts, state
from mcf_core.ui.chart import chart

options = state.options()
parts.heading("Arc shares", options)
parts.require_commodities()
if not state.network().arcs:
    st.info("This network has no arc yet. Add one on the Network page.")
    st.stop()
rules: list[Sharing] = ["proportional"] if options.static else ["proportional", "flow-dependent"]
modes = list(dict.fromkeys([*rules, options.sharing]))
solutions = jobs.solutions_by_mode(state.network(), options, modes)
current = solutions[options.sharing]
arc, step = arc_panel.pick(current)

left, right = st.columns([0.34, 0.66])
with left:
    heat, plan = st.tabs(["Click a row", "Click the map"], key="arc-picker", on_change="rerun")
    if heat.open:
        with heat:
            chart("heat-map", heat_map, current, step, 300, on_click=arc_panel.choose)
    else:
        with plan:
            marks = [Mark("this arc", [arc], style.INK)]
            chart(
                "arc-map",
                network_figure,
                current.network,
                marks,
                arc_labels={},
                height=300,
                on_click=arc_panel.choose,
            )
with right:
    chart("arc-shares", shares_figure, list(solutions.values()), arc, step, 350)
    st.markdown("Solid is what a commodity sends; pale is share that it holds and leaves idle.")
ruled = [solution for solution in solutions.values() if solution.raw.division]
for column, solution in zip(st.columns(len(ruled)), ruled, strict=True):
    with column:
        arc_panel.equation(solution, arc, step)
