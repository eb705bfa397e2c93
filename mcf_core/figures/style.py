"""The look that all figures share.

Traces and layouts are plain dictionaries, since building Plotly's objects takes longer than a small
solve. The tests validate them with Plotly instead.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from mcf_core.captions import names
from mcf_core.network import Floats, Network
from mcf_core.support.escaping import for_plotly
from mcf_core.support.phrases import shortened

Trace = dict[str, Any]

# In the app's dark theme, assets/components/look.js replaces these with dark colours.
INK = "#262730"
PAPER = "#ffffff"
FAINT = "#b9bdc6"
GRID = "#e3e5ea"
BUNDLE = "#f3e9b8"
GLOW = "#ffe14d"
# From a nearly empty arc to a full one. The last three also differ in lightness, on either theme.
FULLNESS = ("#5b97d5", "#f0c030", "#e2711d", "#9e1030")
REVERSED = "#6a3fc8"
HALO = ", ".join(f"{x}px {y}px 1px {PAPER}" for x in (-1.5, 0, 1.5) for y in (-1.5, 0, 1.5))
# Legible on both backgrounds.
MUTED = "#8a8f9c"
SLATE = "#66708a"
ALERT = "#f08a8a"
# With more commodities, the parts of a stacked bar are too thin to read, and each gets a row.
MOST_STACKED = 4

# Colour-blind-safe palettes: Okabe and Ito's first, then Paul Tol's.
_COLOURS: tuple[str, ...] = (
    "#0072b2",
    "#e69f00",
    "#009e73",
    "#cc79a7",
    "#56b4e9",
    "#d55e00",
    "#999933",
    "#aa4499",
)
_COLOURS += ("#cc3311", "#44aa99", "#6655bb", "#8c564b", "#117733", "#ee3377", "#997700", "#77aadd")
_SHAPES = (
    ("circle", "●", ""),
    ("square", "■", "."),
    ("diamond", "◆", "x"),
    ("triangle-up", "▲", "|"),
    ("triangle-down", "▼", "-"),
    ("star", "★", "+"),
    ("cross", "✚", "\\"),
    ("x", "✖", "/"),
)
# More commodities than this in one picture are gathered as "others".
MOST_NAMED = 6


@dataclass(frozen=True, eq=False)
class Figure:
    """What Plotly's script draws. Figures may share their parts, so copy one before changing it."""

    data: list[Trace]
    layout: dict[str, Any]


def colour(commodity: int) -> str:
    return _COLOURS[commodity % len(_COLOURS)]


def _shape(commodity: int) -> tuple[str, str, str]:
    """A commodity's Plotly symbol, character and bar pattern.

    The shapes shift each time the colours repeat, so that 128 commodities look different.
    """
    return _SHAPES[(commodity + commodity // len(_COLOURS)) % len(_SHAPES)]


def symbol(commodity: int) -> str:
    return _shape(commodity)[0]


def glyph(commodity: int) -> str:
    """The commodity's marker as a character."""
    return _shape(commodity)[1]


def pattern(commodity: int) -> str:
    return _shape(commodity)[2]


def faded(hex_colour: str, opacity: float) -> str:
    red, green, blue = bytes.fromhex(hex_colour[1:])
    return f"rgba({red},{green},{blue},{opacity})"


def ink_on(hex_colour: str) -> str:
    """Black or white, whichever reads better on the colour. The dark theme changes neither."""
    red, green, blue = bytes.fromhex(hex_colour[1:])
    return "#000000" if 0.3 * red + 0.59 * green + 0.11 * blue > 135 else "#fefefe"


def mark(commodity: int) -> str:
    """The commodity's marker in its colour, as markup for Plotly and for HTML."""
    return f'<span style="color:{colour(commodity)}">{glyph(commodity)}</span>'


def label(text: str, most: int = 18) -> str:
    """A name of the user's, shortened and escaped for Plotly."""
    return for_plotly(shortened(text, most))


def commodity_label(network: Network, commodity: int) -> str:
    return for_plotly(names.commodity_label(network, commodity))


def leading(amounts: Floats, most: int = MOST_NAMED) -> list[int]:
    """The commodities to name, in listed order: all, or those with the largest amounts."""
    return sorted(np.argsort(-amounts, kind="stable")[:most].tolist())


def groups(amounts: Floats, most: int = MOST_NAMED) -> list[list[int]]:
    """The commodities with an amount: the largest each alone, then all others together."""
    named = [each for each in leading(amounts, most) if amounts[each] > 0]
    others = [each for each in np.flatnonzero(amounts > 0).tolist() if each not in named]
    return [[each] for each in named] + ([others] if others else [])


def group_colour(group: Sequence[int]) -> str:
    return colour(group[0]) if len(group) == 1 else MUTED


def group_label(network: Network, group: Sequence[int]) -> str:
    return commodity_label(network, group[0]) if len(group) == 1 else f"{len(group):,} others"


def with_gaps(lines: Floats) -> Floats:
    """[line, point] as one row for a single trace, with NaN between the lines."""
    return np.column_stack([lines, np.full(len(lines), np.nan)]).ravel()


def legend_entry(name: str, mode: str = "lines", **look: Any) -> Trace:
    """A line of the legend with no data of its own."""
    return {"type": "scatter", "x": [None], "y": [None], "mode": mode, "name": name, **look}


def axis(title: str = "", **more: Any) -> dict[str, Any]:
    return {
        "title": {"text": title, "standoff": 6},
        "gridcolor": GRID,
        "linecolor": MUTED,
        "zeroline": False,
        "automargin": True,
        **more,
    }


def time_axis(start: int, stop: int, **more: Any) -> dict[str, Any]:
    """An axis of time steps, with ticks at whole steps only."""
    return axis("time step θ", **({"dtick": 1} if stop - start <= 12 else {}), **more)


def figure(
    traces: Sequence[Trace],
    *,
    height: int,
    hidden: Sequence[str] = (),
    drawn_for: Sequence[float] | None = None,
    **layout: Any,
) -> Figure:
    """A figure with the common layout. `hidden` holds plain sentences on what was left out.

    `drawn_for` is the size in pixels for which the labels were placed. The browser scales such a
    figure as a whole, with its text and lines, so that the labels stay apart.
    """
    common = {
        "template": {},
        "height": height,
        "paper_bgcolor": PAPER,
        "plot_bgcolor": PAPER,
        "font": {"size": 15, "color": INK, "family": "Source Sans, Arial, sans-serif"},
        "margin": {"l": 8, "r": 8, "t": 8, "b": 8},
        "legend": {"orientation": "h", "x": 0, "y": 1, "yanchor": "bottom", "font": {"size": 14}},
        "hoverlabel": {"bgcolor": PAPER, "font": {"color": INK, "size": 14}, "align": "left"},
        "modebar": {"orientation": "v"},
        "hovermode": "closest",
        "meta": {"hidden": " ".join(hidden), "drawn_for": drawn_for and list(drawn_for)},
    }
    return Figure(list(traces), common | layout)


def points(xy: Floats, **more: Any) -> Trace:
    plain = {"type": "scatter", "mode": "markers", "hoverinfo": "text", "showlegend": False}
    return plain | {"x": xy[:, 0].round(2), "y": xy[:, 1].round(2), **more}


def words(
    xy: Floats, texts: Sequence[str], halo: bool = False, name: str = "", **font: Any
) -> Trace:
    """A trace of texts that are escaped already. A `halo` keeps them legible on top of lines."""
    if halo:
        font["shadow"] = HALO
    trace = points(xy, mode="text", text=list(texts), hoverinfo="skip")
    return trace | {"textfont": {"size": 14, **font}} | ({"name": name} if name else {})


def compact(pixels: Floats, parts: int) -> Floats:
    """Coordinates in single precision, rounded to one of so many `parts` of a pixel.

    With a power of two as `parts`, each number ends in zero bits, which compress well.
    """
    return (np.rint(pixels * parts) / parts).astype(np.float32)


def polylines(lines: Floats, **more: Any) -> Trace:
    """[line, point, 2] as one trace."""
    x, y = (compact(with_gaps(lines[..., axis]), 64) for axis in (0, 1))
    plain = {"type": "scatter", "mode": "lines", "hoverinfo": "skip", "showlegend": False}
    return plain | {"x": x, "y": y, **more}


def polygons(outlines: Floats, colour: str, **more: Any) -> Trace:
    """[polygon, corner, 2] as one filled trace, by default without a border."""
    look = {"fill": "toself", "fillcolor": colour, "line": {"width": 0, "simplify": False}}
    return polylines(outlines, **look | more)
