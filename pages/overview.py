import streamlit as st

from mcf_core.captions.views import QUESTION
from mcf_core.examples import gallery
from mcf_core.figures.views import network_stage
from mcf_core.support.phrases import shortened
from mcf_core.ui import parts, selection, solving, state
from mcf_core.ui.chart import stage
from mcf_core.ui.views import overview, results


def _story(example: gallery.Example) -> str:
    # A lesson quotes numbers, which hold at the example's own settings only.
    holds = state.options().replace(sharing=example.options.sharing) == example.options
    return f"**{example.title}.** {example.story} {example.lesson if holds else ''}"


network, options = state.network(), state.options()
name = gallery.example_name(network)
example = gallery.examples().get(name or "")
title = "Multi-commodity flows"
if state.presenting():  # no sidebar names the network there
    title = example.title if example else shortened(network.name, 40)
controls = parts.heading(title)
if example and name != gallery.FIRST:
    parts.extras("question").markdown(_story(example))
else:
    parts.extras("question").html(f'<p class="mcf-question">{QUESTION}</p>')
parts.require_arcs()
solved = solving.solved()
solution = solved.solution
with controls:
    if name == gallery.FIRST:
        st.page_link(parts.page_path("tour"), label="New here? Take the **five-minute tour** →")
    commodity = overview.coloured_commodity(solution)
    rival = overview.rival()
modes = [options.sharing, rival] if rival else [options.sharing]
solutions = list(solving.solutions_by_mode(network, options, modes).values())

arc = selection.arc(solution)
stage(
    "network",
    network_stage,
    solutions,
    arc,
    commodity,
    on_click=selection.choose,
    reserve=56,
    defines_terms=name in (None, gallery.FIRST),
)
with parts.extras("onward", horizontal=True, vertical_alignment="center"):
    results.headline(solved)
    results.demand_remark(solution)
    st.space("stretch")
    st.page_link(parts.page_path("layer_graph"), label="See every step at once: Layer graph →")
    st.page_link(parts.page_path("arc_shares"), label="See the sums: Arc shares →")
parts.notices(solution.notices)
if example and name == gallery.FIRST:
    parts.extras("story").markdown(_story(example))
results.details(solution)
