"""A view as data: figures and texts that move on one clock. assets/components/stage.js shows it."""

from collections.abc import Sequence
from dataclasses import dataclass

import plotly.graph_objects as go
from plotly.io.json import to_json_plotly

# HTML in which users' words are escaped already: one piece, or one for each step of the clock.
Text = str | Sequence[str]


@dataclass(frozen=True)
class Panel:
    """`name` is unique on the page, and names the downloaded image."""

    name: str
    figure: go.Figure
    above: Sequence[Text] = ()
    below: Sequence[Text] = ()
    # Its part of the stage's width.
    width: float = 1


@dataclass(frozen=True)
class Stage:
    panels: Sequence[Panel]
    # The steps of the clock; none for a static problem.
    steps: Sequence[int] = ()
    # Where the clock stands until the user moves it.
    opening: int = 0
    # What to notice, under all panels.
    notice: str = ""
    # A stage that leads has the clock's controls, and fills the screen.
    leads: bool = True
    step_length: str | None = None

    @property
    def hidden(self) -> str:
        """What the figures leave out, as plain text."""
        notes = (panel.figure.layout.meta["hidden"] for panel in self.panels)
        return " ".join(dict.fromkeys(filter(None, notes)))

    def to_json(self) -> str:
        """With < and > escaped, so that it can stand in a page's script."""
        panels = [vars(panel) | {"figure": panel.figure.to_dict()} for panel in self.panels]
        return str(to_json_plotly(vars(self) | {"panels": panels}, engine="json"))
