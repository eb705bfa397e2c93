"""Turning the tour's cards. Nothing here reads or changes the user's network."""

from dataclasses import dataclass, field, replace
from uuid import uuid4

import streamlit as st

from mcf_core.figures.stage import Stage
from mcf_core.network import Arc
from mcf_core.teaching.tour import Card, Question, cards, changeable_arc, changed_stage
from mcf_core.ui import address, parts
from mcf_core.ui.chart import component, stage


@dataclass
class _Progress:
    """A card with a question has two stops: asking, and then answered."""

    stop: int = 0
    guesses: dict[int, str] = field(default_factory=dict)
    # As in Step by step, the browser reports the sum of its moves on the walk with this id.
    moved_by_keys: int = 0
    id: str = field(default_factory=lambda: uuid4().hex)

    def move(self, by: int) -> None:
        self.stop = min(max(self.stop + by, 0), len(_stops()) - 1)

    def guess(self, asked_at: int, choice: str) -> None:
        self.stop = asked_at + 1
        self.guesses[self.stop] = choice


def _stops() -> list[tuple[int, bool]]:
    """Each as its card's number, from 1, and whether it is asking."""
    return [
        (number, asking)
        for number, card in enumerate(cards(), 1)
        for asking in ((True, False) if card.question else (False,))
    ]


def _progress() -> _Progress:
    """A session starts at the card in its link."""
    if "tour" not in st.session_state:
        numbers = [str(number) for number, _ in _stops()]
        linked = address.given("card")
        st.session_state["tour"] = _Progress(numbers.index(linked) if linked in numbers else 0)
    return st.session_state["tour"]


def show() -> None:
    progress = _progress()
    number, asking = _stops()[progress.stop]
    card, is_last = cards()[number - 1], number == len(cards())
    address.carry("card", number if number > 1 else None)
    parts.heading(card.title)
    question = card.question if asking else None
    text = question.text if question else _verdict(card, progress) + card.text
    st.container(key="tour-text").markdown(text)
    with st.container(horizontal=True, vertical_alignment="center", key="tour-controls"):
        _turning_buttons(progress, number, asking)
        if question:
            _choices(question, progress)
        changed = _changed_arc() if is_last else None
    with st.container(key="tour-unseen"):
        _follow_keys(progress)
        data = {"stop": progress.stop, "plays": card.plays and not asking}
        component("tour")(key="tour-clock", data=data)
    if changed:
        stage("tour", changed_stage, changed, reserve=14)
    else:
        stage("tour", _card_stage, number, asking, reserve=14)


def _card_stage(number: int, asking: bool) -> Stage:
    card = cards()[number - 1]
    shown = card.question.stage if card.question and asking else card.stage
    # By this name tour.js knows when the card's picture has come.
    first = replace(shown.panels[0], name=f"tour-{_stops().index((number, asking))}")
    return replace(shown, panels=[first, *shown.panels[1:]])


def _verdict(card: Card, progress: _Progress) -> str:
    guess = progress.guesses.get(progress.stop)
    if not (card.question and guess):
        return ""
    if guess == card.question.answer:
        return ":green[**Right.**] "
    return f":orange[**You said {guess}.**] "


def _turning_buttons(progress: _Progress, number: int, asking: bool) -> None:
    st.button("← Back", on_click=progress.move, args=(-1,), disabled=progress.stop == 0)
    if number < len(cards()):
        st.button(
            "Show me" if asking else "Next →",
            key="tour-next",
            on_click=progress.move,
            args=(1,),
            type="secondary" if asking else "primary",
        )
    st.markdown(f"{number} of {len(cards())}", width="content")


def _choices(question: Question, progress: _Progress) -> None:
    progress.guesses.pop(progress.stop + 1, None)
    st.space("small")
    st.markdown("**Your guess:**", width="content")
    for choice in question.choices:
        st.button(choice, type="primary", on_click=progress.guess, args=(progress.stop, choice))


def _changed_arc() -> Arc:
    arc = changeable_arc()
    st.space("small")
    capacity = st.slider("Capacity of s1 → x", 1, 15, round(arc.capacity), width=190)
    transit = st.slider("Steps that it takes", 0, 4, arc.transit, width=190)
    st.space("stretch")
    st.page_link(parts.page_path("network"), label="Draw your own network →")
    return replace(arc, capacity=float(capacity), transit=transit)


def _follow_keys(progress: _Progress) -> None:
    def keys_pressed() -> None:
        moved = st.session_state["tour-keys"].get("moved")
        if moved and moved["walk"] == progress.id:
            progress.move(moved["sum"] - progress.moved_by_keys)
            progress.moved_by_keys = moved["sum"]

    data = {"walk": progress.id, "place": progress.stop, "playing": False}
    component("step-keys")(key="tour-keys", data=data, on_moved_change=keys_pressed)
