from typing import Any

import streamlit as st

from mcf_core.captions.names import is_small
from mcf_core.captions.views import QUESTION
from mcf_core.examples import gallery
from mcf_core.figures.views import network_stage
from mcf_core.support.phrases import shortened
from mcf_core.ui import parts, selection, solving, state
from mcf_core.ui.chart import stage
from mcf_core.ui.device import is_phone
from mcf_core.ui.views import overview, results
from mcf_core.ui.what_if import card, most_flow, result


def _story(example: gallery.Example) -> str:
    # A lesson quotes numbers, which hold at the example's own settings only.
    holds = state.options().replace(sharing=example.options.sharing) == example.options
    return f"**{example.title}.** {example.story} {example.lesson if holds else ''}"


network, options, changes = state.network(), state.options(), state.changes()
name = gallery.example_name(network)
example = gallery.examples().get(name or "")
title = "Multi-commodity flows"
# Presentation has no sidebar to name the network, and a what-if's picture should stand alone.
if state.presenting() or changes:
    title = example.title if example else shortened(network.name, 40)
controls = parts.heading(title, options if changes and not state.presenting() else None)
if example and name != gallery.FIRST and not changes:
    parts.extras("question").markdown(_story(example))
elif is_small(network) and not changes:
    parts.extras("question").html(f'<p class="mcf-question">{QUESTION}</p>')
parts.require_arcs()
most_flow.apply_if_requested()
unchanged, solved = result.before_and_after()
solution = solved.solution
with controls:
    if not changes:
        if name == gallery.FIRST:
            tour = "New here? Take the **five-minute tour** →"
            st.page_link(parts.page_path("tour"), label=tour)
        commodity = overview.coloured_commodity(solution)
        rival = overview.rival()
    card.open_button(solution)


def _click_arc(position: int) -> None:
    selection.choose(position)
    card.open_for_arc(solution.network, position)


arc = selection.arc(solution)
listeners: dict[str, Any] = {
    "on_click": _click_arc,
    "on_node_click": card.open_for_node,
    "on_commodity_click": card.open_for_commodity,
}
if changes:
    results.demand_warning({options.sharing: solution})
    result.show(unchanged.solution, solution, arc, **listeners)
else:
    modes = [options.sharing, rival] if rival else [options.sharing]
    solutions = solving.solutions_by_mode(network, options, modes)
    results.demand_warning(solutions)
    stage(
        "network",
        network_stage,
        list(solutions.values()),
        arc,
        commodity,
        reserve=56,
        defines_terms=name in (None, gallery.FIRST),
        on_a_phone=is_phone(),
        **listeners,
    )
card.show(solution)
with parts.extras("onward", horizontal=True, vertical_alignment="center"):
    results.headline(solved)
    st.space("stretch")
    if changes:
        st.page_link(parts.page_path("export"), label="Export this picture with its sentence →")
    else:
        what = "each commodity's flow" if options.static else "every step at once"
        st.page_link(parts.page_path("layer_graph"), label=f"See {what}: Layer graph →")
parts.notices(solution.notices)
if example and name == gallery.FIRST and not changes:
    parts.extras("story").markdown(_story(example))
results.details(solution, unchanged.solution if changes else None)
