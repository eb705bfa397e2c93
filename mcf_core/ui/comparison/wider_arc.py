"""The arcs ranked by the optimum's dual values. A click on a row tries widening that arc."""

from collections.abc import Mapping

import pandas as pd
import streamlit as st

from mcf_core.analysis.comparison import arc_dual_values
from mcf_core.captions.answers import wider_arc
from mcf_core.captions.digits import amount
from mcf_core.captions.names import arc_name, is_small, rate_unit
from mcf_core.changes import NewCapacity
from mcf_core.errors import InputError, LimitError
from mcf_core.figures import style
from mcf_core.figures.comparison import prices_map
from mcf_core.figures.network import Mark, network_figure
from mcf_core.modes import OPTIMAL
from mcf_core.network import Arc, real_arcs
from mcf_core.solution import Solution
from mcf_core.support.escaping import for_markdown
from mcf_core.ui import parts, selection, solving, state
from mcf_core.ui.chart import chart
from mcf_core.ui.comparison import layout

_MOST_RANKED = 8


def show() -> None:
    network = state.changed_network()
    if not real_arcs(network):
        st.info("This network has no arc to change.")
        return
    options = state.options().replace(sharing=OPTIMAL.key)
    try:
        best = solving.solved_for(network, [options])[0].solution
    except LimitError as error:
        parts.notices([f"The arcs are ranked by the optimum, which is too large here. {error}"])
        return
    prices = arc_dual_values(best)
    if best.proven:
        st.markdown(for_markdown(wider_arc(best, prices)))
    else:
        st.markdown(
            "The search was stopped early, so these prices are not final. One more unit of an "
            "arc's capacity raises the **upper bound** by its price."
        )
    if not prices:
        return
    left, right = layout.side_by_side("wider", [0.58, 0.42])
    with left:
        _map(best, prices)
    with right:
        _ranking(best, prices)


def _map(best: Solution, prices: Mapping[int, float]) -> None:
    network, highest = best.network, list(prices)[:_MOST_RANKED]
    if not is_small(network):
        chart("dear-arcs", prices_map, best, prices, highest)
        return
    chart(
        "dear-arcs",
        network_figure,
        network,
        [Mark("the highest prices", highest, style.ALERT, 12)],
        static=best.options.static,
        arc_labels={arc: f"price {amount(network, price)}" for arc, price in prices.items()},
        height=410,
    )


def _ranking(best: Solution, prices: Mapping[int, float]) -> None:
    network, editable = best.network, real_arcs(state.unreversed_network())
    mode = state.options().mode
    st.markdown(
        "An arc's **shadow price** (dual value) is the most that one more unit of its capacity "
        "could add to the optimum. It may add less, so **click a row to try it**"
        + ("." if mode is OPTIMAL else f" under {mode.title.lower()}.")
    )
    unit = rate_unit(network, best.options.static)
    with st.container(gap="xxsmall"):
        for arc in [each for each in prices if each < len(editable)][:_MOST_RANKED]:
            change = _widened(editable[arc])
            factor = state.network().static_factor if best.options.static else 1
            old, new = (amount(network, each.capacity * factor) for each in (editable[arc], change))
            name, price = for_markdown(arc_name(network, arc)), amount(network, prices[arc])
            label = f"**{name}**, price {price}: widen from {old} to {new} {unit}".strip()
            if st.button(label, key=f"try-arc-{arc}", width="stretch"):
                _try(arc, change)
    names = [arc_name(network, arc) for arc in prices]
    with parts.extras("prices"), st.expander("All prices"):
        parts.table("prices", pd.DataFrame({"arc": names, "price": list(prices.values())}))


def _widened(arc: Arc) -> NewCapacity:
    """One more unit, or a tenth more where a single unit would be too small to see."""
    factor = state.network().static_factor if state.options().static else 1
    shown = arc.capacity * factor
    return NewCapacity((arc.id,), (shown + max(1, round(shown / 10))) / factor)


def _try(position: int, change: NewCapacity) -> None:
    try:
        state.add_change(change)
    except InputError as error:
        st.error(for_markdown(str(error)))
        return
    selection.choose(position)
    st.switch_page(parts.page_path("overview"))
