import streamlit as st

from mcf_core import gallery
from mcf_core.captions.views import QUESTION
from mcf_core.figures.views import network_stage
from mcf_core.ui import jobs, overview, parts, results, selection, state
from mcf_core.ui.chart import stage

network, options = state.network(), state.options()
controls = parts.heading("Multi-commodity flows")
parts.extras("question").html(f'<p class="mcf-question">{QUESTION}</p>')
parts.require_arcs()
solved = jobs.solved()
solution = solved.solution
with controls:
    st.page_link(parts.page_path("tour"), label="New here? Take the **five-minute tour** →")
    commodity = overview.coloured_commodity(solution)
    rival = overview.rival()
modes = [options.sharing, rival] if rival else [options.sharing]
solutions = list(jobs.solutions_by_mode(network, options, modes).values())

arc = selection.arc(solution)
stage("network", network_stage, solutions, arc, commodity, on_click=selection.choose, reserve=56)
with parts.extras("onward", horizontal=True, vertical_alignment="center"):
    results.headline(solved)
    results.demand_remark(solution)
    st.space("stretch")
    st.page_link(parts.page_path("layer_graph"), label="See every step at once: Layer graph →")
    st.page_link(parts.page_path("arc_shares"), label="See the sums: Arc shares →")
parts.notices(solution.notices)
if example := gallery.examples().get(gallery.example_name(network) or ""):
    # A lesson quotes numbers, which hold at the example's own settings only.
    holds = options.replace(sharing=example.options.sharing) == example.options
    lesson = example.lesson if holds else ""
    parts.extras("story").markdown(f"**{example.title}.** {example.story} {lesson}")
results.details(solution)
