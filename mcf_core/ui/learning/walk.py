"""The current position in a sequence of steps or cards, moved by buttons and by step-keys.js."""

from dataclasses import dataclass, field
from uuid import uuid4

import streamlit as st

from mcf_core.ui.chart import component


@dataclass
class Walk:
    """A position, `place`, in a sequence of `count` items. The first place is 1."""

    count: int
    place: int = 1
    playing: bool = False
    # The browser reports the running sum of its key presses, with a timestamp and this walk's id.
    moved_by_keys: int = 0
    reported_at: float = 0
    id: str = field(default_factory=lambda: uuid4().hex)

    def go_to(self, place: int) -> None:
        self.place = min(max(place, 1), self.count)
        if self.place == self.count:
            self.playing = False

    def move(self, by: int) -> None:
        self.go_to(self.place + by)

    def apply_key_report(self, moved: int, at: float) -> None:
        """Move by the key presses that are new. A report that arrives out of order is ignored."""
        if at >= self.reported_at:
            by, self.moved_by_keys, self.reported_at = moved - self.moved_by_keys, moved, at
            self.move(by)

    def toggle_play(self) -> None:
        """Play or pause. At the end, Play starts again."""
        self.playing = not self.playing
        if self.place == self.count:
            self.place = 1


def follow_keys(walk: Walk, sentence: str) -> None:
    """Let the arrow keys, a clicker and the Play timer move the walk.

    `sentence` is the plain text of the current place, which is announced to a screen reader.
    """

    def keys_pressed() -> None:
        moved = st.session_state["step-keys"].get("moved")
        if moved and moved["walk"] == walk.id:
            walk.apply_key_report(moved["sum"], moved["at"])

    data = {"walk": walk.id, "place": walk.place, "moved": walk.moved_by_keys}
    component("step-keys")(
        key="step-keys",
        data=data | {"playing": walk.playing, "sentence": sentence},
        on_moved_change=keys_pressed,
    )
