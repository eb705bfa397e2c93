"""Choosing an arc and a step, and the equation that divides the arc there."""

import streamlit as st

from mcf_core.equations import worked_division
from mcf_core.figures.shares import arcs_by_interest, steps_around, timeline
from mcf_core.solution import Solution
from mcf_core.text import for_markdown
from mcf_core.ui import state

_MOST_LISTED = 5_000


def _arc_key() -> str:
    return f"arc-{state.revision()}"


def choose(arc: int) -> None:
    """For a click on a figure."""
    st.session_state[_arc_key()] = int(arc)


def pick(solution: Solution) -> tuple[int, int]:
    """The arc and the step. At first, the busiest bundle arc when it has the most users."""
    arcs, ranked = solution.network.arcs, arcs_by_interest(solution)[:_MOST_LISTED].tolist()
    current = st.session_state.setdefault(_arc_key(), ranked[0])
    left, right = st.columns([0.36, 0.64])
    arc = left.selectbox(
        "Arc",
        sorted({*ranked, current}),
        format_func=lambda arc: f"{arcs[arc].tail} → {arcs[arc].head} ({arcs[arc].id})",
        key=_arc_key(),
        persist_state="session",
    )
    if not solution.horizon:
        return arc, 0
    key = f"step-{state.revision()}-{solution.horizon}"
    users = (timeline(solution, arc, steps_around(solution, 0))[2] > 0).sum(axis=0)
    st.session_state.setdefault(key, int(users.argmax()))
    return arc, right.slider("Step θ for the equation", 0, solution.horizon, key=key)


def equation(solution: Solution, arc: int, step: int) -> None:
    proportional = solution.options.sharing == "proportional"
    st.markdown(
        "**Equation 1:** share = bottleneck ÷ all bottlenecks × capacity"
        if proportional
        else f"**Equation 2 at θ = {step}:** share = inflow ÷ all inflows × capacity"
    )
    worked = worked_division(solution, arc, step)
    if worked.latex:
        st.latex(worked.latex)
    if worked.remarks:
        st.caption(for_markdown(worked.remarks))
