"""Turning the tour's cards. Nothing here reads or changes the user's network."""

from dataclasses import replace

import streamlit as st

from mcf_core.figures.stage import Stage
from mcf_core.network import Arc
from mcf_core.teaching.tour import Question, cards, changeable_arc, changed_stage, last_answer
from mcf_core.ui import address, parts
from mcf_core.ui.chart import component, stage
from mcf_core.ui.learning.walk import Walk, follow_keys


def show() -> None:
    walk = _walk()
    number, question = _stops()[walk.place - 1]
    card = cards()[number - 1]
    address.carry("card", number if number > 1 else None)
    is_last = number == len(cards())
    parts.heading(card.title)
    text = question.text if question else _verdict(card.question, walk) + card.text
    if walk.place == walk.count:
        text = last_answer()
    st.container(key="tour-text").markdown(text)
    with st.container(horizontal=True, vertical_alignment="center", key="tour-controls"):
        _turning_buttons(walk, asking=bool(question) or is_last)
        st.markdown(f"{number} of {len(cards())}", width="content")
        st.space("small")
        if question:
            _choices(question, walk)
        changed = _changed_arc() if is_last else None
    with st.container(key="tour-unseen"):
        follow_keys(walk)
        data = {"stop": walk.place, "plays": card.plays and not question}
        component("tour")(key="tour-clock", data=data)
    if changed:
        stage("tour", changed_stage, changed, reserve=14)
    else:
        stage("tour", _stage_at, walk.place, reserve=14)


def _stops() -> list[tuple[int, Question | None]]:
    """Each with its card's number. A card with a question has two: asking, and answered."""
    stops = [
        (number, question)
        for number, card in enumerate(cards(), 1)
        for question in ([card.question, None] if card.question else [None])
    ]
    # The last card asks and answers over one picture, which the reader changes.
    return [*stops, stops[-1]]


def _walk() -> Walk:
    """A session starts at the card in its link."""
    if "tour" not in st.session_state:
        numbers, linked = [str(number) for number, _ in _stops()], address.given("card")
        place = numbers.index(linked) + 1 if linked in numbers else 1
        st.session_state["tour"] = Walk(len(numbers), place)
    return st.session_state["tour"]


def _guesses() -> dict[int, str]:
    """By the place that tells the answer."""
    return st.session_state.setdefault("tour-guesses", {})


def _stage_at(place: int) -> Stage:
    number, question = _stops()[place - 1]
    shown = (question or cards()[number - 1]).stage
    # By this name tour.js knows that the picture has come.
    first = replace(shown.panels[0], name=f"tour-{place}")
    return replace(shown, panels=[first, *shown.panels[1:]])


def _verdict(question: Question | None, walk: Walk) -> str:
    guess = _guesses().get(walk.place)
    if not (question and guess):
        return ""
    return ":green[**Right.**] " if guess == question.answer else f":orange[**Not {guess}.**] "


def _turning_buttons(walk: Walk, asking: bool) -> None:
    st.button("← Back", on_click=walk.move, args=(-1,), disabled=walk.place == 1)
    st.button(
        "Show me" if asking else "Next →",
        key="tour-next",
        on_click=walk.move,
        args=(1,),
        type="secondary" if asking else "primary",
        disabled=walk.place == walk.count,
    )


def _choices(question: Question, walk: Walk) -> None:
    answered_at = walk.place + 1

    def guess(choice: str) -> None:
        _guesses()[answered_at] = choice
        walk.go_to(answered_at)

    _guesses().pop(answered_at, None)
    with st.container(horizontal=True, vertical_alignment="center", width="content"):
        st.markdown("**Your guess:**", width="content")
        for choice in question.choices:
            st.button(choice, type="primary", on_click=guess, args=(choice,))


def _changed_arc() -> Arc:
    arc = changeable_arc()
    with st.container(horizontal=True, width="content", key="tour-sliders"):
        capacity = st.slider("Capacity of s1 → x", 1, 15, round(arc.capacity), width=190)
        transit = st.slider("Steps that it takes", 0, 4, arc.transit, width=190)
    st.space("stretch")
    with st.container(width="content", gap=None):
        st.page_link(parts.page_path("overview"), label="Back to the Overview →")
        st.page_link(parts.page_path("network"), label="Draw your own network →")
    return replace(arc, capacity=float(capacity), transit=transit)
