"""The controls of Practise: choosing an exercise, answering it, its solution and the score."""

import re
from typing import NamedTuple

import streamlit as st

from mcf_core.errors import InputError
from mcf_core.support.escaping import for_markdown
from mcf_core.teaching.exercises import KINDS, LEVELS, Exercise
from mcf_core.teaching.marking import Marking, mark, offers_solution, tally
from mcf_core.teaching.worksheet import worksheet
from mcf_core.ui import address, parts

_LAST_SEED = 10**9


class Choice(NamedTuple):
    kind: str = "share"
    level: int = 1
    seed: int = 1

    def __str__(self) -> str:
        """The form that a link uses: 'share-1-7'."""
        return f"{self.kind}-{self.level}-{self.seed}"


def choose() -> Choice:
    """Show the selectors. The choice is kept in the URL, so that it survives a reload."""
    last = _read_choice(address.carried("exercise"))
    for field, value in last._asdict().items():
        st.session_state.setdefault(f"exercise-{field}", value)
    with st.container(horizontal=True, vertical_alignment="bottom", key="exercise-choice"):
        kind = st.selectbox(
            "Exercise",
            KINDS,
            format_func=lambda kind: KINDS[kind][0],
            width=290,
            key="exercise-kind",
        )
        level = st.segmented_control("Level", LEVELS, required=True, key="exercise-level") or 1
        same = "The same exercise, level and seed give everyone the same question."
        seed = st.number_input("Seed", 1, _LAST_SEED, width=140, help=same, key="exercise-seed")
        with parts.extras("worksheet", width="content"), st.popover("Worksheet"):
            variants = st.number_input("Variants, from this seed on", 1, 60, 4)
            parts.download(
                "Download to print", "worksheet.html", lambda: worksheet(level, seed, variants)
            )
    choice = Choice(kind, level, seed)
    address.carry("exercise", choice)
    return choice


def _read_choice(text: str | None) -> Choice:
    if text is None:
        return Choice()
    match = re.fullmatch(r"([a-z]+)-([0-9])-([0-9]{1,10})", text)
    if match:
        choice = Choice(match[1], int(match[2]), int(match[3]))
        if choice.kind in KINDS and choice.level in LEVELS and 1 <= choice.seed <= _LAST_SEED:
            return choice
    st.warning(
        for_markdown(f"The link names no exercise of ours ('{text[:30]}'). Choose one here.")
    )
    return Choice()


def ask(task: Exercise, choice: Choice) -> None:
    attempts: dict[str, list[Marking]] = st.session_state.setdefault("attempts", {})
    key = str(choice)
    with st.form(f"answer-{key}", border=False):
        with st.container(horizontal=True, vertical_alignment="bottom"):
            width = 200 if len(task.fields) == 1 else 64
            texts = [
                st.text_input(name, key=f"{key}-{name}", width=width, autocomplete="off")
                for name in task.fields
            ]
            checked = st.form_submit_button("Check", type="primary")
        st.caption("Fractions such as 5/3 are accepted.")
    latest = attempts.get(key, [None])[-1]
    if checked:
        try:
            latest = mark(task, texts)
            attempts.setdefault(key, []).append(latest)
        except InputError as error:
            latest = None
            st.info(for_markdown(str(error)))
    if latest and latest.outcome == "right":
        with st.container(horizontal=True, vertical_alignment="center"):
            st.success(for_markdown(latest.sentence))
            st.button("Next question", type="primary", on_click=_next_seed)
        _working(task)
    else:
        if latest:
            (st.info if latest.outcome == "near" else st.warning)(for_markdown(latest.sentence))
        _help(task, key, offers_solution(attempts.get(key, [])))
    if attempts:
        st.caption(tally(list(attempts.values())))


def _help(task: Exercise, key: str, is_stuck: bool) -> None:
    """Show the hint, with the solution folded inside it or, if `is_stuck`, offered below it."""
    with st.expander("Hint", key=f"hint-{key}"):
        st.markdown(for_markdown(task.hint))
        if not is_stuck:
            with st.expander("Worked solution", key=f"worked-{key}"):
                _working(task)
    if is_stuck:
        with st.expander("**Stuck? Show the worked solution**", key=f"offered-{key}"):
            _working(task)
            st.button("Next question", on_click=_next_seed)


def _next_seed() -> None:
    st.session_state["exercise-seed"] = st.session_state["exercise-seed"] % _LAST_SEED + 1


def _working(task: Exercise) -> None:
    lines = [*task.solution, f"The answer: {'; '.join(task.written_answer)}."]
    st.markdown("\n".join(f"1. {for_markdown(line)}" for line in lines))
