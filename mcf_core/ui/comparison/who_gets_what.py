"""The modes by their totals and by their fairness."""

import streamlit as st

from mcf_core.analysis.comparison import idle_capacity
from mcf_core.captions import standings
from mcf_core.figures.comparison import totals_figure, trade_off_figure
from mcf_core.support.escaping import for_markdown
from mcf_core.ui import parts, state
from mcf_core.ui.chart import chart
from mcf_core.ui.comparison import modes


def show() -> None:
    solutions = modes.solved(state.network(), modes.applicable())
    if standings.wishes(solutions).any():
        left, right = st.columns([0.62, 0.38], gap="medium")
        with left:
            chart("total-and-fairness", trade_off_figure, solutions)
        with right:
            chart("totals", totals_figure, solutions, height=400)
        st.caption(
            "Further right is more, and higher is fairer. A commodity's wish is its demand or, "
            "without one, the most that it could deliver alone. Other optimal flows may be "
            "more or less fair."
        )
    else:
        chart("totals", totals_figure, solutions)
    st.markdown(for_markdown(" ".join(standings.sentences(solutions))))
    with parts.extras("numbers"):
        numbers = st.expander("The numbers", key="compared-numbers", on_change="rerun")
        idle = st.expander("Where capacity lies idle", key="compared-idle", on_change="rerun")
    if numbers.open:
        with numbers:
            _numbers(solutions)
    if idle.open:
        with idle:
            _idle(solutions)


def _numbers(solutions: standings.ByMode) -> None:
    parts.table("totals", standings.totals(solutions))
    st.caption(
        "Jain's index is 1 when all get the same. An optimum's total is unique, but its split "
        "among the commodities need not be."
    )
    parts.table("by-commodity", standings.by_commodity(solutions))


def _idle(solutions: standings.ByMode) -> None:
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
