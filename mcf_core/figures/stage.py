"""A stage is a row of figures and texts that follow one clock. stage.js shows it in the browser."""

import base64
import json
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from mcf_core.figures.description import DescribedFigure
from mcf_core.figures.style import Figure

# HTML in which users' words are escaped already: one piece, or one for each step of the clock.
Text = str | Sequence[str]


@dataclass(frozen=True)
class Panel:
    """One figure of a stage, with the texts above and below it.

    `name` is unique on the page, and names the downloaded image.
    """

    name: str
    figure: Figure
    above: Sequence[Text] = ()
    below: Sequence[Text] = ()
    # Relative to the widths of the stage's other panels.
    width: float = 1


@dataclass(frozen=True)
class Stage:
    panels: Sequence[Panel]
    # The steps of the clock; none for a static problem.
    steps: Sequence[int] = ()
    # The step that is shown until the user moves the clock.
    opening: int = 0
    # A plain sentence under all panels that says what to notice.
    notice: str = ""
    # Whether this is the page's main stage, which has the clock's controls and fills the screen.
    leads: bool = True
    step_length: str | None = None
    # Plain text with the result and its reason. Presentation shows it, or else the notice, at the
    # last step.
    conclusion: str = ""

    @property
    def hidden(self) -> str:
        """What the figures leave out, as plain text."""
        notes = (panel.figure.layout["meta"]["hidden"] for panel in self.panels)
        return " ".join(dict.fromkeys(filter(None, notes)))

    def to_json(self) -> str:
        """The stage as JSON, with < and > escaped so that it can stand in a page's script."""
        panels = [_panel_fields(panel) for panel in self.panels]
        text = json.dumps(vars(self) | {"panels": panels}, default=_packed, separators=(",", ":"))
        if "NaN" in text or "Infinity" in text:
            text = json.dumps(json.loads(text, parse_constant=lambda name: None))
        return text.replace("<", "\\u003c").replace(">", "\\u003e")


def _panel_fields(panel: Panel) -> dict[str, Any]:
    figure, title, summary = panel.figure, "", ""
    if isinstance(figure, DescribedFigure):
        title, summary = figure.title, figure.summary
    drawing = {"data": figure.data, "layout": figure.layout}
    return vars(panel) | {"figure": drawing, "title": title, "summary": summary}


def _packed(value: Any) -> Any:
    """Convert a NumPy value for JSON. A numeric vector becomes Plotly's Base64 typed array."""
    if not isinstance(value, np.ndarray) or value.ndim != 1 or value.dtype.kind not in "fiu":
        return value.tolist()
    kind = "f4" if value.dtype == np.float32 else "f8"
    return {"dtype": kind, "bdata": base64.b64encode(value.astype(f"<{kind}").tobytes()).decode()}
