"""Back, forward, play and scrub through the steps of an algorithm."""

import time

import streamlit as st

from mcf_core.figures import style
from mcf_core.figures.network import Mark, network_figure
from mcf_core.solution import Solution
from mcf_core.teaching.steps import pseudocode, steps
from mcf_core.text import for_markdown
from mcf_core.ui import state
from mcf_core.ui.chart import chart

_SECONDS_A_STEP = 3


def show(solution: Solution) -> None:
    story, session = steps(solution), st.session_state
    key = f"story-{state.revision()}-{solution.options}"
    place = session.setdefault(key, 1)

    def move(by: int) -> None:
        session[key] = min(max(session[key] + by, 1), len(story))

    def play(on: bool) -> None:
        session["due"] = time.monotonic() + _SECONDS_A_STEP if on else None

    if session.get("due") and time.monotonic() >= session["due"]:
        move(1)
        place = session[key]
        play(place < len(story))
    playing = bool(session.get("due"))
    with st.container(horizontal=True, vertical_alignment="center"):
        st.button("Back", shortcut="Left", on_click=move, args=(-1,), disabled=place == 1)
        st.button("Next", shortcut="Right", on_click=move, args=(1,), disabled=place == len(story))
        st.button(
            "Pause" if playing else "Play",
            key="play",
            shortcut="P",
            on_click=play,
            args=(not playing,),
        )
        st.slider("Step", 1, len(story), key=key, label_visibility="collapsed")
    step, (name, lines) = story[place - 1], pseudocode(solution)
    left, right = st.columns([0.3, 0.7])
    with left.container(border=True):
        marked = [
            f":blue-background[**▶ {text}**]" if line == step.line else text
            for line, text in lines.items()
        ]
        st.markdown(f"**{name}**\n\n" + "\n".join(f"1. {text}" for text in marked))
    with right:
        marks = [
            Mark(legend, arcs, style.BUNDLE, 24)
            if who is None
            else Mark(legend, arcs, style.colour(who), max(3, 10 - 3 * rank))
            for rank, (legend, arcs, who) in enumerate(step.marks)
        ]
        static, notes = solution.options.static, step.node_notes
        chart(
            "step",
            network_figure,
            solution.network,
            marks,
            static=static,
            arc_labels=step.arc_labels,
            node_notes=notes,
            height=400,
        )
    st.markdown(f"### {for_markdown(step.sentence)}", anchors=False)
    if (
        len(solution.network.arcs) > 10
        or len(solution.network.commodities) > 6
        or (solution.horizon or 0) > 60
    ):
        st.caption(
            "At most 6 commodities with 6 paths each, 8 bundle arcs (2 a step in the "
            "sweep) and 60 steps are told."
        )
    if playing:
        time.sleep(0.5)
        st.rerun()
