"""A view as data: figures and texts that move on one clock. assets/components/stage.js shows it."""

import base64
import json
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from mcf_core.figures.style import Figure

# HTML in which users' words are escaped already: one piece, or one for each step of the clock.
Text = str | Sequence[str]


@dataclass(frozen=True)
class Panel:
    """`name` is unique on the page, and names the downloaded image."""

    name: str
    figure: Figure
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
        notes = (panel.figure.layout["meta"]["hidden"] for panel in self.panels)
        return " ".join(dict.fromkeys(filter(None, notes)))

    def to_json(self) -> str:
        """With < and > escaped, so that it can stand in a page's script."""
        panels = [vars(panel) | {"figure": vars(panel.figure)} for panel in self.panels]
        text = json.dumps(vars(self) | {"panels": panels}, default=_packed, separators=(",", ":"))
        if "NaN" in text or "Infinity" in text:
            text = json.dumps(json.loads(text, parse_constant=lambda name: None))
        return text.replace("<", "\\u003c").replace(">", "\\u003e")


def _packed(value: Any) -> Any:
    """NumPy's values for JSON; a row of numbers in Base64, as Plotly reads it."""
    if not isinstance(value, np.ndarray) or value.ndim != 1 or value.dtype.kind not in "fiu":
        return value.tolist()
    kind = "f4" if value.dtype == np.float32 else "f8"
    return {"dtype": kind, "bdata": base64.b64encode(value.astype(f"<{kind}").tobytes()).decode()}
