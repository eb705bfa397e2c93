"""The tour's page: its text, buttons and figure. It never reads or changes the user's network."""

import re
from dataclasses import replace

import streamlit as st

from mcf_core.figures.stage import Stage
from mcf_core.network import Arc
from mcf_core.teaching import tour
from mcf_core.teaching.tour import Question, cards
from mcf_core.ui import address, parts
from mcf_core.ui.chart import component, stage
from mcf_core.ui.learning.walk import Walk, follow_keys

# The Markdown that the cards' texts use: bold and colours.
_MARKUP = re.compile(r"\*\*|:\w+\[|\]")


def show() -> None:
    walk = _walk()
    number, question = _screens()[walk.place - 1]
    card = cards()[number - 1]
    address.carry("card", number if number > 1 else None)
    is_last_card = number == len(cards())
    parts.heading(card.title)
    text_area = st.container(key="tour-text")
    with st.container(horizontal=True, vertical_alignment="center", key="tour-controls"):
        _back_and_next(walk, asking=bool(question) or is_last_card)
        st.markdown(f"{number} of {len(cards())}", width="content")
        st.space("small")
        if question:
            _choices(question, walk)
        changed = _sliders_and_links(walk) if is_last_card else None
    if changed and walk.place == walk.count:
        text = tour.last_answer(changed)
    else:
        text = question.text if question else _feedback(card.question, walk) + card.text
    text_area.markdown(text)
    with st.container(key="tour-hidden"):
        data = {"screen": walk.place, "plays": card.plays and not question}
        component("tour")(key="tour-clock", data=data)
        follow_keys(walk, f"{card.title}. {_MARKUP.sub('', text)}")
    if changed:
        stage("tour", tour.changed_stage, changed, reserve=14)
    else:
        stage("tour", _stage_at, walk.place, reserve=14)


def _screens() -> list[tuple[int, Question | None]]:
    """Each screen's card number and question. A card that asks has a second screen to answer."""
    screens = [
        (number, question)
        for number, card in enumerate(cards(), 1)
        for question in ([card.question, None] if card.question else [None])
    ]
    # The last card also asks and answers, but with sliders in place of choices.
    return [*screens, screens[-1]]


def _walk() -> Walk:
    """The session's position in the tour. A new session starts at the card in its link."""
    if "tour" not in st.session_state:
        numbers, linked = [str(number) for number, _ in _screens()], address.given("card")
        place = numbers.index(linked) + 1 if linked in numbers else 1
        st.session_state["tour"] = Walk(len(numbers), place)
    return st.session_state["tour"]


def _guesses() -> dict[int, str]:
    """The user's guesses, by the place of the screen that gives the answer."""
    return st.session_state.setdefault("tour-guesses", {})


def _stage_at(place: int) -> Stage:
    number, question = _screens()[place - 1]
    shown = (question or cards()[number - 1]).stage
    # tour.js waits for a figure of this name before it starts the clock.
    first = replace(shown.panels[0], name=f"tour-{place}")
    return replace(shown, panels=[first, *shown.panels[1:]])


def _feedback(question: Question | None, walk: Walk) -> str:
    guess = _guesses().get(walk.place)
    if not (question and guess):
        return ""
    return ":green[**Right.**] " if guess == question.answer else f":orange[**Not {guess}.**] "


def _back_and_next(walk: Walk, asking: bool) -> None:
    st.button("← Back", key="walk-back", on_click=walk.move, args=(-1,), disabled=walk.place == 1)
    st.button(
        "Show me" if asking else "Next →",
        key="walk-next",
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


def _sliders_and_links(walk: Walk) -> Arc:
    """The last card's controls, and the arc as they have changed it.

    Each of the card's two screens has its own sliders, which start at the numbers in its text.
    """
    arc, place = tour.wider_arc() if walk.place == walk.count else tour.changeable_arc(), walk.place
    with st.container(horizontal=True, width="content", key="tour-sliders"):
        capacity = st.slider(
            "Capacity of s1 → x",
            1,
            15,
            round(arc.capacity),
            width=170,
            key=f"tour-capacity-{place}",
        )
        transit = st.slider(
            "Its transit time", 0, 4, arc.transit, width=170, key=f"tour-transit-{place}"
        )
    st.space("stretch")
    with st.container(width="content", gap=None):
        st.page_link(parts.page_path("overview"), label="Back to the Overview →")
        st.page_link(parts.page_path("network"), label="Draw your own network →")
    return replace(arc, capacity=float(capacity), transit=transit)
