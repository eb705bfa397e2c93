"""Back, forward, play and scrub through the steps of an algorithm."""

from weakref import WeakKeyDictionary

import streamlit as st

from mcf_core.options import Options
from mcf_core.solution import Solution
from mcf_core.support.escaping import for_markdown
from mcf_core.teaching.model_text import section
from mcf_core.teaching.step_figure import scale, step_stage
from mcf_core.teaching.steps import Story, story
from mcf_core.ui import address, state
from mcf_core.ui.chart import stage
from mcf_core.ui.frame import sidebar
from mcf_core.ui.learning.walk import Walk, follow_keys

_STORIES: WeakKeyDictionary[Solution, Story] = WeakKeyDictionary()


def rule_switch() -> None:
    """For where the sidebar is closed, or holds another mode than a rule."""
    with st.container(key="rule-for-phones" if state.options().by_rule else "rule"):
        sidebar.rule_switch("step-rule")


def show(solution: Solution) -> None:
    if solution not in _STORIES:
        _STORIES[solution] = story(solution)
    told = _STORIES[solution]
    walk = _walk_through((state.revision(), solution.options), len(told.steps))
    _controls(walk)
    step = told.steps[walk.place - 1]
    size = "large" if state.presenting() else "plain"
    st.container(key=f"step-sentence-{size}").markdown(
        f"### {for_markdown(step.sentence)}", anchors=False
    )
    picture, aside = (st.container(), None) if state.presenting() else st.columns([0.7, 0.3])
    with picture:
        greatest = scale(solution.network, told.steps, step)
        stage(
            "step",
            step_stage,
            solution.network,
            step,
            greatest,
            solution.options.static,
            reserve=16,
        )
    if aside:
        with aside:
            _pseudocode(told, step.line)
    if told.left_out:
        (aside or picture).caption(told.left_out)


def _controls(walk: Walk) -> None:
    address.carry("stage", f"{walk.place}of{walk.count}" if walk.place > 1 else None)
    shown, slider = walk.place, f"step-{walk.place}"

    def dragged() -> None:
        # During quick key presses, a slider that was never touched can report its old place.
        if (place := st.session_state.get(slider, shown)) != shown:
            walk.go_to(place)

    follow_keys(walk)
    with st.container(horizontal=True, vertical_alignment="center", key="step-controls"):
        st.button("← Back", on_click=lambda: walk.move(-1), disabled=walk.place == 1)
        st.button(
            "Next →",
            on_click=lambda: walk.move(1),
            disabled=walk.place == walk.count,
            type="primary",
        )
        st.button(
            "Pause" if walk.playing else "Play", key="play", shortcut="P", on_click=walk.toggle
        )
        st.container(key="step-count", width="content").markdown(
            f"Step {walk.place} of {walk.count}"
        )
        st.slider(
            "Step",
            1,
            walk.count,
            walk.place,
            key=slider,
            on_change=dragged,
            label_visibility="collapsed",
        )


def _walk_through(problem: tuple[int, Options], count: int) -> Walk:
    """Another problem starts at its first step; a session's first, at the step in its link."""
    walked, walk = st.session_state.get("walk", (None, None))
    if walk is None:
        places = {f"{place}of{count}": place for place in range(1, count + 1)}
        walk = Walk(count, places.get(address.given("stage") or "", 1))
    elif walked != problem:
        walk = Walk(count)
    st.session_state["walk"] = problem, walk
    return walk


def _pseudocode(told: Story, current: str) -> None:
    lines = [
        f":blue-background[**{line.text}**]" if key == current else line.text
        for key, line in told.lines.items()
    ]
    with st.container(border=True):
        st.markdown(f"**{told.algorithm}**\n\n" + "\n".join(f"1. {line}" for line in lines))
        if st.button("The exact rule"):
            _exact_rule(told.lines[current].section)


@st.dialog("The exact rule", width="medium")
def _exact_rule(heading: str) -> None:
    st.markdown(f"**{heading}**\n{section(heading)}", unsafe_allow_html=True)
