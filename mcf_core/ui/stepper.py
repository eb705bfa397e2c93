"""Back, forward, play and scrub through the steps of an algorithm."""

from dataclasses import dataclass, field
from uuid import uuid4
from weakref import WeakKeyDictionary

import streamlit as st

from mcf_core.options import Options
from mcf_core.solution import Solution
from mcf_core.teaching.model_text import section
from mcf_core.teaching.step_figure import scale, step_stage
from mcf_core.teaching.steps import Story, story
from mcf_core.text import for_markdown
from mcf_core.ui import address, state
from mcf_core.ui.chart import component, stage
from mcf_core.wording import MODE_NAMES

_STORIES: WeakKeyDictionary[Solution, Story] = WeakKeyDictionary()


@dataclass
class _Walk:
    """Where the user is in the steps of one problem. Places count from 1."""

    problem: tuple[int, Options]
    count: int
    place: int = 1
    playing: bool = False
    # The browser reports the sum of its moves on the walk with this id.
    moved_by_keys: int = 0
    id: str = field(default_factory=lambda: uuid4().hex)

    def go_to(self, place: int) -> None:
        self.place = min(max(place, 1), self.count)
        if self.place == self.count:
            self.playing = False

    def toggle(self) -> None:
        """Play or pause. At the end, Play starts again."""
        self.playing = not self.playing
        if self.place == self.count:
            self.place = 1


def rule_switch() -> None:
    """The choice between the two rules, for where the sidebar is closed or holds another mode."""
    options, key = state.options(), "step-rule"

    def switch() -> None:
        changes = {"sharing": st.session_state[key]}
        if changes["sharing"] == "flow-dependent":
            changes |= {"static": False, "horizon": state.last_horizon()}
        state.set_options(state.options().replace(**changes))

    st.session_state[key] = options.sharing if options.by_rule else None
    with st.container(key="rule-for-phones" if options.by_rule else "rule"):
        st.segmented_control(
            "Rule",
            ("proportional", "flow-dependent"),
            format_func=MODE_NAMES.__getitem__,
            required=True,
            key=key,
            on_change=switch,
            label_visibility="collapsed",
        )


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


def _controls(walk: _Walk) -> None:
    address.carry("stage", f"{walk.place}of{walk.count}" if walk.place > 1 else None)
    shown, slider = walk.place, f"step-{walk.place}"

    def dragged() -> None:
        # During quick key presses, a slider that was never touched can report its old place.
        if (place := st.session_state.get(slider, shown)) != shown:
            walk.go_to(place)

    def keys_pressed() -> None:
        moved = st.session_state["step-keys"].get("moved")
        if moved and moved["walk"] == walk.id:
            walk.go_to(walk.place + moved["sum"] - walk.moved_by_keys)
            walk.moved_by_keys = moved["sum"]

    data = {"walk": walk.id, "place": walk.place, "playing": walk.playing}
    component("step-keys")(key="step-keys", data=data, on_moved_change=keys_pressed)
    with st.container(horizontal=True, vertical_alignment="center", key="step-controls"):
        st.button("← Back", on_click=lambda: walk.go_to(walk.place - 1), disabled=walk.place == 1)
        st.button(
            "Next →",
            on_click=lambda: walk.go_to(walk.place + 1),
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


def _walk_through(problem: tuple[int, Options], count: int) -> _Walk:
    """Another problem starts at its first step; a session's first, at the step in its link."""
    walk = st.session_state.get("walk")
    if walk is None:
        places = {f"{place}of{count}": place for place in range(1, count + 1)}
        walk = _Walk(problem, count, places.get(address.given("stage") or "", 1))
    elif walk.problem != problem:
        walk = _Walk(problem, count)
    st.session_state["walk"] = walk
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
    if told.left_out:
        st.caption(told.left_out)


@st.dialog("The exact rule", width="medium")
def _exact_rule(heading: str) -> None:
    st.markdown(f"**{heading}**\n{section(heading)}", unsafe_allow_html=True)
