import streamlit as st

from mcf_core.figures.arrivals import arrivals_figure
from mcf_core.figures.flow import flow_figure
from mcf_core.gallery import example_name, examples
from mcf_core.text import shortened
from mcf_core.ui import jobs, parts, results, state
from mcf_core.ui.chart import chart

network = state.network()
example = examples().get(example_name(network) or "")
parts.heading(example.title if example else shortened(network.name, 60), state.options())
parts.require_commodities()
solved = jobs.solved()
solution = solved.solution

results.headline(solved)
left, right = st.columns([0.66, 0.34])
with left:
    chart("network-flow", flow_figure, solution)
with right:
    chart("arrivals", arrivals_figure, solution)
st.markdown(results.what_to_notice(solution))
parts.notices(solution.notices)
if example:
    with parts.extras("story"):
        st.caption(f"{example.story} {example.lesson}")
results.tables(solution)
