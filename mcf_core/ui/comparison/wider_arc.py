"""The arcs' prices on a map, and what changing the selected arc would do."""

from collections.abc import Mapping
from dataclasses import replace

import pandas as pd
import streamlit as st

from mcf_core.analysis.comparison import arc_prices
from mcf_core.captions.answers import wider_arc
from mcf_core.captions.names import amount, arc_name, rate_unit
from mcf_core.captions.standings import ByMode
from mcf_core.figures import style
from mcf_core.figures.comparison import selected_mark, totals_figure
from mcf_core.figures.network import Mark, network_figure
from mcf_core.network import Arc, Network, fingerprint
from mcf_core.solution import Solution
from mcf_core.support.escaping import for_markdown
from mcf_core.ui import parts, selection, state
from mcf_core.ui.chart import chart
from mcf_core.ui.comparison import modes

_MOST_MARKED = 8


def show() -> None:
    network = state.network()
    if not network.arcs:
        st.info("This network has no arc to change.")
        return
    before = modes.solved(network, modes.applicable())
    best, first = before.get("optimal"), next(iter(before.values()))
    prices, place = arc_prices(best) if best else {}, selection.arc(first)
    if best and best.proven:
        st.markdown(for_markdown(wider_arc(best, prices)))
    left, right = st.columns([0.55, 0.45], gap="medium")
    with left:
        _map(first, prices, place)
        if best:
            _prices(best, prices)
    with right:
        changed = _changed_arc(first, place)
        _outcome(before, place, changed)


def _map(solution: Solution, prices: Mapping[int, float], selected: int) -> None:
    network, dearest = solution.network, list(prices)[:_MOST_MARKED]
    marks = [selected_mark(network, selected)]
    if dearest:
        marks.append(Mark("the highest prices", dearest, style.ALERT, 12))
    chart(
        "dear-arcs",
        network_figure,
        network,
        marks,
        static=solution.options.static,
        arc_labels={arc: f"price {amount(network, price)}" for arc, price in prices.items()},
        callouts={
            arc: f"{arc_name(network, arc)}, price {amount(network, prices[arc])}"
            for arc in dearest
        },
        height=410,
        on_click=selection.choose,
    )


def _prices(best: Solution, prices: Mapping[int, float]) -> None:
    if not prices:
        return
    if best.proven:
        st.markdown(
            "An arc's **price** is the most that one more unit of its capacity could add to the "
            "optimum. It may add less: click an arc, and try it."
        )
    else:
        st.markdown(
            "These prices are not final. One more unit of an arc's capacity raises the "
            "**upper bound** by its price."
        )
    names = [arc_name(best.network, arc) for arc in prices]
    with parts.extras("prices"), st.expander("All prices"):
        parts.table("prices", pd.DataFrame({"arc": names, "price": list(prices.values())}))


def _changed_arc(solution: Solution, place: int) -> Arc:
    network, static = state.network(), solution.options.static
    tag = f"{fingerprint(network)}-{place}-{static}"
    which, wide, long = st.columns([0.42, 0.33, 0.25], vertical_alignment="bottom")
    with which:
        selection.picker(solution)
    # The capacity is shown as this problem uses it: as written when static, else per step.
    arc, shown = network.arcs[place], float(f"{solution.network.arcs[place].capacity:.6g}")
    label = f"Capacity {rate_unit(solution.network, static)}".strip()
    capacity = wide.number_input(label, 0.0, None, shown, 1.0, "%g", key=f"what-if-capacity-{tag}")
    transit = long.number_input(
        "Transit time", 0, None, arc.transit, disabled=static, key=f"what-if-transit-{tag}"
    )
    if capacity != shown:
        arc = replace(arc, capacity=capacity / network.static_factor if static else capacity)
    return replace(arc, transit=transit)


def _outcome(before: ByMode, place: int, changed: Arc) -> None:
    network = state.network()
    if changed == network.arcs[place]:
        chart("what-if", totals_figure, before, height=380)
        st.markdown(
            "What if this arc were different? Change it above; your network stays as it is."
        )
        return
    after = modes.solved(_with_arc(network, place, changed), list(before))
    chart("what-if", totals_figure, after, before, height=420)
    st.markdown("The thin bars are before your change, and the thick ones after it.")


def _with_arc(network: Network, place: int, arc: Arc) -> Network:
    return network.replace(arcs=[*network.arcs[:place], arc, *network.arcs[place + 1 :]])
