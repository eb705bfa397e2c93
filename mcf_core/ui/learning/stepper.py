"""The controls of Step by step: back, forward, play and a slider, or all steps at once."""

from weakref import WeakKeyDictionary

import streamlit as st

from mcf_core.network import fingerprint
from mcf_core.options import Options
from mcf_core.solution import Solution
from mcf_core.support.escaping import for_markdown
from mcf_core.teaching.model_text import section
from mcf_core.teaching.notation import PAPER, notation
from mcf_core.teaching.step_figure import scale, step_stage
from mcf_core.teaching.steps import Story, story
from mcf_core.ui import address, state
from mcf_core.ui.chart import stage
from mcf_core.ui.device import is_phone
from mcf_core.ui.frame import sidebar
from mcf_core.ui.learning import worked_solution
from mcf_core.ui.learning.walk import Walk, follow_keys

_STORIES: WeakKeyDictionary[Solution, Story] = WeakKeyDictionary()
# The value of a link's `stage` that opens the whole worked solution.
_ALL = "all"


def rule_switch() -> None:
    """A choice of rule on the page, for a phone or while an optimum is chosen in the sidebar."""
    with st.container(key="rule-for-phones" if state.options().by_rule else "rule"):
        sidebar.rule_switch("step-rule", rules_only=True)


def show_all_switch() -> bool:
    st.session_state.setdefault("show-all", address.carried("stage") == _ALL)
    return st.toggle("Show all as a worked solution", key="show-all")


def show(solution: Solution, shows_all: bool) -> None:
    if shows_all:
        address.carry("stage", _ALL)
        worked_solution.show(solution)
    else:
        _one_step(solution)


def _one_step(solution: Solution) -> None:
    if solution not in _STORIES:
        _STORIES[solution] = story(solution)
    explained = _STORIES[solution]
    problem = fingerprint(solution.network), solution.options
    walk = _walk_through(problem, len(explained.steps))
    step = explained.steps[walk.place - 1]
    follow_keys(walk, f"Part {walk.place} of {walk.count}. {step.sentence}")
    _controls(walk)
    size = "large" if state.presenting() else "plain"
    st.container(key=f"step-sentence-{size}").markdown(
        f"### {for_markdown(step.sentence)}", anchors=False
    )
    figure, aside = (st.container(), None) if state.presenting() else st.columns([0.7, 0.3])
    with figure:
        greatest, static = scale(solution.network, explained.steps, step), solution.options.static
        stage("step", step_stage, solution.network, step, greatest, static, is_phone(), reserve=16)
    remarks = [explained.left_out]
    if aside:
        with aside:
            _pseudocode(explained, step.line)
        remarks += [*solution.notices, f"From the paper by {PAPER}. {notation(solution.horizon)}"]
    if state.options().reclaim:
        remarks.insert(0, "Reclaim is left out here.")
    if any(remarks):
        (aside or figure).caption("\n\n".join(map(for_markdown, filter(None, remarks))))


def _controls(walk: Walk) -> None:
    address.carry("stage", f"{walk.place}of{walk.count}" if walk.place > 1 else None)
    shown, slider = walk.place, f"step-{walk.place}"

    def dragged() -> None:
        # During quick key presses, a slider that was never touched can report its old place.
        if (place := st.session_state.get(slider, shown)) != shown:
            walk.go_to(place)

    with st.container(horizontal=True, vertical_alignment="center", key="step-controls"):
        st.button("← Back", key="walk-back", on_click=walk.move, args=(-1,), disabled=shown == 1)
        st.button(
            "Next →",
            key="walk-next",
            on_click=walk.move,
            args=(1,),
            disabled=walk.place == walk.count,
            type="primary",
        )
        st.button(
            "Pause" if walk.playing else "Play", key="play", shortcut="P", on_click=walk.toggle_play
        )
        st.container(key="step-count", width="content").markdown(
            f"Part {walk.place} of {walk.count}"
        )
        st.slider(
            "Part",
            1,
            walk.count,
            walk.place,
            key=slider,
            on_change=dragged,
            label_visibility="collapsed",
        )


def _walk_through(problem: tuple[str, Options], count: int) -> Walk:
    """The session's position among the steps. It restarts when the problem changes.

    A new session starts at the step in its link.
    """
    previous, walk = st.session_state.get("walk", (None, None))
    if walk is None:
        places = {f"{place}of{count}": place for place in range(1, count + 1)}
        walk = Walk(count, places.get(address.given("stage") or "", 1))
    elif previous != problem:
        walk = Walk(count)
    st.session_state["walk"] = problem, walk
    return walk


def _pseudocode(explained: Story, current: str) -> None:
    lines = [
        f":blue-background[**{line.text}**]" if key == current else line.text
        for key, line in explained.lines.items()
    ]
    with st.container(border=True):
        st.markdown(f"**{explained.algorithm}**\n\n" + "\n".join(f"1. {line}" for line in lines))
        if st.button("The exact rule"):
            _exact_rule(explained.lines[current].section)


@st.dialog("The exact rule", width="medium")
def _exact_rule(heading: str) -> None:
    st.markdown(f"**{heading}**\n{section(heading)}", unsafe_allow_html=True)
