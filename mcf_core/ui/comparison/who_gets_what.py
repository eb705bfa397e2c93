"""The modes by their totals, by where the bottleneck is, and by whom they serve."""

import re

import streamlit as st

from mcf_core.analysis.comparison import arc_dual_values, idle_capacity
from mcf_core.captions import comparison, standings
from mcf_core.captions.answers import bottleneck, main_bottlenecks
from mcf_core.captions.standings import ByMode
from mcf_core.figures.comparison import totals_figure
from mcf_core.figures.roads import load_map
from mcf_core.figures.style import MOST_STACKED
from mcf_core.figures.trade_off import trade_off_figure
from mcf_core.figures.who_gets_what import commodity_rows_figure
from mcf_core.modes import OPTIMAL, Sharing
from mcf_core.solution import Solution
from mcf_core.support.escaping import for_markdown
from mcf_core.ui import parts, state
from mcf_core.ui.cache import cached_text
from mcf_core.ui.chart import chart
from mcf_core.ui.comparison import layout, modes
from mcf_core.ui.device import is_phone
from mcf_core.ui.views.results import demand_warning


def show() -> None:
    solutions = modes.solved(state.changed_network(), modes.applicable())
    demand_warning(solutions)
    many = len(standings.network_of(solutions).commodities) > MOST_STACKED
    if many:
        _map_and_rows(solutions)
    else:
        _trade_off_and_bars(solutions)
    _findings(solutions, many)
    sections = {"numbers": ("The numbers", _numbers), "idle": ("Where capacity lies idle", _idle)}
    if many and standings.wishes(solutions).any():
        sections = {"trade-off": ("Total against fairness", _trade_off)} | sections
    with parts.extras("numbers"):
        for name, (title, show_section) in sections.items():
            section = st.expander(title, key=f"compared-{name}", on_change="rerun")
            if section.open:
                with section:
                    show_section(solutions)


def _findings(solutions: ByMode, many: bool) -> None:
    st.markdown(cached_text(_list_of_findings, solutions, state.options().sharing, many))
    first, *others = solutions.values()
    parts.notices(each for each in first.notices if all(each in other.notices for other in others))


def _list_of_findings(solutions: ByMode, chosen: Sharing, many: bool) -> str:
    """A list in Markdown. With many commodities, two findings stand above the figures instead."""
    findings = []
    if not many:
        findings += [[_bottleneck(solutions)], [comparison.who_is_starved(solutions, chosen)]]
    findings += [
        *([each] for each in comparison.cost_of_the_rules(solutions)),
        comparison.cost_of_fairness(solutions),
        comparison.how_modes_treat_extensions(solutions),
    ]
    return "\n".join(f"- {for_markdown(' '.join(each))}" for each in findings if any(each))


def _proven_optimum(solutions: ByMode) -> Solution | None:
    best = solutions.get(OPTIMAL.key)
    return best if best and best.proven else None


def _bottleneck(solutions: ByMode) -> str:
    best = _proven_optimum(solutions)
    return bottleneck(best, arc_dual_values(best)) if best else ""


def _trade_off_and_bars(solutions: ByMode) -> None:
    if standings.wishes(solutions).any():
        left, right = layout.side_by_side("totals", [0.62, 0.38])
        with left:
            _trade_off(solutions)
        with right:
            chart("totals", totals_figure, solutions, height=340)
    else:
        chart("totals", totals_figure, solutions)


def _map_and_rows(solutions: ByMode) -> None:
    left, right = layout.side_by_side("rows", [0.42, 0.58])
    with left:
        if best := _proven_optimum(solutions):
            summed = "" if best.horizon is None else ", summed over time"
            _above_a_figure(f"{_bottleneck(solutions)} The map shows the optimum's flow{summed}.")
            named = main_bottlenecks(best, arc_dual_values(best))
        else:
            largest = max(standings.standings(solutions).values(), key=lambda each: each.total)
            st.markdown(f"The map shows the flow with the largest total: {largest.title.lower()}.")
            best, named = largest.solution, []
        chart("bottlenecks", load_map, best, named, height=410)
    with right:
        _above_a_figure(comparison.who_is_starved(solutions, state.options().sharing))
        chart("commodity-rows", commodity_rows_figure, solutions, state.options().sharing)


def _above_a_figure(text: str) -> None:
    """Show a sentence with no line break inside a name such as 7 → 2 or “7 to 2”."""
    names = re.compile(" [→↔] |“[^”]*”")
    no_break = "\N{NO-BREAK SPACE}"
    st.markdown(names.sub(lambda name: name[0].replace(" ", no_break), for_markdown(text)))


def _trade_off(solutions: ByMode) -> None:
    chart("total-and-fairness", trade_off_figure, solutions, height=340, on_a_phone=is_phone())
    st.caption("Further right delivers more, and higher is fairer to the worst-served commodity.")


def _numbers(solutions: ByMode) -> None:
    parts.table("totals", standings.totals(solutions))
    st.caption(
        "Jain's index measures equality: it is 1 when all commodities deliver the same. The "
        "optimum's total is unique, but another optimal flow may divide it differently."
    )
    parts.table("by-commodity", standings.by_commodity(solutions))


def _idle(solutions: ByMode) -> None:
    rows = idle_capacity(solutions)
    if rows.empty:
        st.info("No arc is shared, so no rule can leave capacity idle.")
        return
    over_time = "" if state.options().static else ", summed over time"
    st.markdown(
        f"What each mode leaves unused of a shared arc's capacity{over_time}. "
        "The arcs where the modes differ most come first."
    )
    parts.table("idle-capacity", rows)
