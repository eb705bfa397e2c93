"""A place in a row of steps or cards, which buttons and keys move. See step-keys.js."""

from dataclasses import dataclass, field
from uuid import uuid4

import streamlit as st

from mcf_core.ui.chart import component


@dataclass
class Walk:
    """Places count from 1."""

    count: int
    place: int = 1
    playing: bool = False
    # The browser reports the sum of its moves on the walk with this id.
    moved_by_keys: int = 0
    reported_at: float = 0
    id: str = field(default_factory=lambda: uuid4().hex)

    def go_to(self, place: int) -> None:
        self.place = min(max(place, 1), self.count)
        if self.place == self.count:
            self.playing = False

    def move(self, by: int) -> None:
        self.go_to(self.place + by)

    def hear_keys(self, moved: int, at: float) -> None:
        """Two quick runs may overtake each other, so a report older than the last is dropped."""
        if at >= self.reported_at:
            by, self.moved_by_keys, self.reported_at = moved - self.moved_by_keys, moved, at
            self.move(by)

    def toggle(self) -> None:
        """Play or pause. At the end, Play starts again."""
        self.playing = not self.playing
        if self.place == self.count:
            self.place = 1


def follow_keys(walk: Walk) -> None:
    def keys_pressed() -> None:
        moved = st.session_state["step-keys"].get("moved")
        if moved and moved["walk"] == walk.id:
            walk.hear_keys(moved["sum"], moved["at"])

    data = {"walk": walk.id, "place": walk.place, "moved": walk.moved_by_keys}
    component("step-keys")(
        key="step-keys", data=data | {"playing": walk.playing}, on_moved_change=keys_pressed
    )
