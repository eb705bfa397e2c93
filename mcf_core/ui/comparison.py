"""The tabs of the Compare page."""

from dataclasses import replace

import numpy as np
import pandas as pd
import streamlit as st

from mcf_core import limits
from mcf_core.analysis import comparison
from mcf_core.analysis.quickest import can_fall
from mcf_core.figures import style
from mcf_core.figures.comparison import curves_figure, totals_figure
from mcf_core.figures.network import Mark, network_figure
from mcf_core.network import fingerprint
from mcf_core.options import SHARING_MODES, Sharing
from mcf_core.tables import readable_table
from mcf_core.text import for_markdown, number
from mcf_core.ui import jobs, parts, state
from mcf_core.ui.chart import chart
from mcf_core.wording import MODE_NAMES, arc_name
from mcf_core.workload import LIGHT, effort


def _modes() -> list[Sharing]:
    return [
        mode for mode in SHARING_MODES if mode != "flow-dependent" or not state.options().static
    ]


def _solutions() -> comparison.ByMode:
    found = jobs.solutions_by_mode(state.network(), state.options(), _modes())
    if "optimal" in found and not found["optimal"].proven:
        parts.notices(found["optimal"].notices)
    return found


def totals() -> None:
    solutions = _solutions()
    chart(
        "totals", totals_figure, {MODE_NAMES[mode]: each for mode, each in solutions.items()}, 270
    )
    st.markdown(for_markdown(" ".join(comparison.sentences(solutions))))
    left, right = st.columns(2)
    with left:
        parts.table("totals", comparison.totals(solutions))
        st.caption(
            "Fairness is Jain's index: 1 when all get the same. The optimum's total is unique, "
            "but its split among the commodities need not be."
        )
    with right:
        parts.table("by-commodity", comparison.by_commodity(solutions))


def against_horizon() -> None:
    network, options = state.network(), state.options()
    if options.horizon is None:
        st.info("A static problem has no horizon. Turn on Over time in the sidebar.")
        return
    light = effort(network, options.replace(sharing="optimal")) < LIGHT / 2
    last = min(options.horizon + 3 * light, limits.MAX_STEPS)
    horizons = np.unique(np.linspace(0, last, 21 if light else 5).round().astype(int)).tolist()
    problems = [
        jobs.within_time_limit(options.replace(sharing=mode, horizon=horizon))
        for mode in _modes()
        for horizon in horizons
    ]
    work = sum(effort(network, each) for each in problems) / 4  # nothing is verified or traced
    what = f"Solve every mode at {len(horizons)} horizons."
    rows = jobs.compute(comparison.value_curves, network, problems, work=work, what=what)
    chart("against-horizon", curves_figure, list(rows.itertuples(index=False, name=None)))
    st.markdown("Each marker is a solve. The gap to the optimal line is what a rule gives away.")
    with st.expander("The numbers"):
        parts.table("against-horizon", rows)


def quickest() -> None:
    network, options = state.network(), state.options()
    st.markdown("The least horizon at which every given demand is met. This goes past the paper.")
    usual = min(max(30, 2 * state.opening_horizon()), 200)
    longest = st.number_input("Look as far as T =", 0, limits.MAX_STEPS, usual, width=200)
    problems = [
        jobs.within_time_limit(options.replace(sharing=mode, static=False, horizon=longest))
        for mode in SHARING_MODES
    ]
    work = sum((longest / 6 if can_fall(each) else 2) * effort(network, each) for each in problems)
    work /= 3  # nothing is verified or traced
    what = "Search for the quickest horizon in each mode."
    reasons = jobs.compute(comparison.quickest_in_words, network, problems, work=work, what=what)
    for mode, reason in zip(SHARING_MODES, reasons, strict=True):
        st.markdown(f"**{MODE_NAMES[mode]}:** {for_markdown(reason)}")


def idle() -> None:
    rows = comparison.idle_capacity(_solutions())
    if rows.empty:
        st.info("No arc is shared, so no rule can leave capacity idle.")
        return
    st.markdown(
        "What each mode leaves unused of a bundle arc's capacity, summed over time. "
        "The arcs where the modes differ most come first."
    )
    parts.table("idle-capacity", rows)


def worth_widening() -> None:
    network = state.network()
    best = jobs.solved_for(network, [state.options().replace(sharing="optimal")])[0].solution
    parts.notices(best.notices)
    prices, (left, right) = comparison.arc_prices(best), st.columns([0.62, 0.38])
    with left:
        dearest = {arc: arc_name(network, arc) for arc in prices.index[:8].tolist()}
        marks = [Mark("the highest prices", list(dearest), style.ALERT, 14)]
        static = best.options.static
        chart("dear-arcs", network_figure, best.network, marks, static=static, callouts=dearest)
    with right:
        names = [arc_name(network, arc) for arc in prices.index]
        parts.table("prices", pd.DataFrame({"arc": names, "price": prices.to_numpy()}))
    st.markdown(
        "One more unit of an arc's capacity raises the optimum by **at most** its price. "
        "Try it under What if."
    )


def cuts() -> None:
    network, rules = state.network(), _modes()[:-1]
    solutions = jobs.solutions_by_mode(network, state.options(), rules)
    names = [each.name for each in network.commodities]
    name = st.selectbox("Commodity", names, width=300)
    marks, tables, looks = [], [], [(style.ALERT, 16, "solid"), (style.INK, 6, "dot")]
    for (mode, solution), look in zip(solutions.items(), looks, strict=False):
        cut = (solution.raw.before_reclaim or solution.raw).routings[names.index(name)].cut
        legend = f"{MODE_NAMES[mode]}: cut of {number(float(cut.value @ cut.steps))}"
        marks.append(Mark(legend, np.unique(cut.arc).tolist(), *look))
        rows = readable_table(solution, "cuts")
        tables.append(rows[rows["commodity"] == name].assign(mode=MODE_NAMES[mode]))
    static = state.options().static
    chart("cuts", network_figure, solution.network, marks, static=static, zoom=True, height=390)
    st.markdown(
        "Every trip crosses the cut, so its shares there are all that a commodity can deliver "
        "under the rule, before any reclaim. It is empty where the demand is the limit."
    )
    parts.table("cuts", pd.concat(tables))


def what_if() -> None:
    network, options = state.network(), state.options()
    if not network.arcs:
        st.info("This network has no arc to change.")
        return
    which, wide, long = st.columns(3)
    place = which.selectbox(
        "Arc", range(len(network.arcs)), format_func=lambda arc: arc_name(network, arc)
    )
    # The capacity is shown as this problem uses it: as written when static, else per step.
    factor = network.static_factor if options.static else 1
    arc, tag = network.arcs[place], f"{fingerprint(network)}-{place}-{factor}"
    capacity = wide.number_input(
        "Capacity", 0.0, None, arc.capacity * factor, 1.0, "%g", key=f"what-if-capacity-{tag}"
    )
    transit = long.number_input(
        "Transit time", 0, None, arc.transit, disabled=options.static, key=f"what-if-transit-{tag}"
    )
    before = _solutions()
    if (capacity, transit) == (arc.capacity * factor, arc.transit):
        st.info("Change the capacity or the transit time. Your network stays as it is.")
        return
    arcs = list(network.arcs)
    arcs[place] = replace(arc, capacity=capacity / factor, transit=transit)
    after = jobs.solutions_by_mode(network.replace(arcs=arcs), options, list(before))
    parts.notices(notice for each in after.values() if not each.proven for notice in each.notices)
    bars = {
        f"{MODE_NAMES[mode]}, {when}": solutions[mode]
        for mode in before
        for when, solutions in (("before", before), ("after", after))
    }
    chart("what-if", totals_figure, bars, 380)
    st.markdown(
        " ".join(
            f"**{MODE_NAMES[mode]}:** {number(each.value)} → {number(after[mode].value)}."
            for mode, each in before.items()
        )
    )
