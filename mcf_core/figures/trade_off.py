"""The modes as points in a chart of total against fairness."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from mcf_core.captions.digits import amount
from mcf_core.captions.names import commodity_phrase
from mcf_core.captions.standings import (
    ByMode,
    Standing,
    percent,
    standings,
    totals,
    wish_words,
)
from mcf_core.figures import style
from mcf_core.figures.description import described
from mcf_core.figures.sketch import overlaps
from mcf_core.figures.style import Figure
from mcf_core.modes import FAIR, OPTIMAL
from mcf_core.network import Floats, Network
from mcf_core.support.escaping import for_plotly

# The plotting area in pixels, as on a small laptop or a phone, for keeping labels apart.
_AREA, _AREA_ON_A_PHONE = np.array([540.0, 330.0]), np.array([280.0, 290.0])
_LINE_HEIGHT = 22
# From a point to its label, across and up: the nearest first.
_SHIFTS = [
    (across, lines * _LINE_HEIGHT)
    for lines in (0, -0.5, -1, 1, -1.5, -2, 2, -3, 3)
    for across in (22, -22)
]


def trade_off_figure(solutions: ByMode, height: int = 400, on_a_phone: bool = False) -> Figure:
    """A point for each mode: its total, and the least part of its wish that a commodity gets."""
    modes = list(standings(solutions).values())
    network, places = modes[0].solution.network, np.array([_point(each) for each in modes])
    best, fair, words = solutions[OPTIMAL.key], solutions[FAIR.key], wish_words(solutions)
    most = np.array([best.bound, 100 * (fair.fraction_bound or 0)])
    most = np.where(np.isfinite(most), most, 0)
    reach = np.maximum(most, places.max(axis=0))
    reach[reach == 0] = 1
    # Most modes lie at the right-hand bound, so the band beyond it has room for their labels.
    low, high = reach * (0, -0.07), reach * (1.56, 1.18)
    look = {"size": 16, "color": style.INK, "line": {"width": 3}}
    traces = [
        {"type": "scatter", "mode": "markers", "x": [x], "y": [y], "name": each.name}
        | {"marker": look | {"symbol": each.mode.marker}}
        | {"hovertext": [_hover(network, each, words.phrase)], "hoverinfo": "text"}
        for each, (x, y) in zip(modes, places.tolist(), strict=True)
    ]
    area = _AREA_ON_A_PHONE if on_a_phone else _AREA
    shapes, notes = _infeasible_bands(most, low, high)
    figure = style.figure(
        traces,
        height=height,
        showlegend=False,
        shapes=shapes,
        annotations=notes + _labels(modes, (places - low) / (high - low) * area, area),
        xaxis=style.axis("delivered in all", range=[low[0], high[0]], tickformat=",~r"),
        yaxis=style.axis(
            f"worst-served commodity,<br>% of {words.short}",
            range=[low[1], high[1]],
            ticksuffix="%",
        ),
    )
    results = [
        f"{each.name} {amount(network, each.total)} and {percent(each.fraction or 0)}"
        for each in modes
    ]
    summary = (
        f"Each mode's total, and the part of {words.phrase} that its worst-served commodity gets: "
        f"{'; '.join(results)}."
    )
    return described(
        figure, "Total against fairness in each mode", summary, lambda step: totals(solutions)
    )


def _point(standing: Standing) -> tuple[float, float]:
    return standing.total, 100 * (standing.fraction or 0)


def _hover(network: Network, standing: Standing, wish: str) -> str:
    who = for_plotly(commodity_phrase(network, standing.worst_served or 0))
    return (
        f"<b>{standing.name}</b><br>{amount(network, standing.total)} in all<br>"
        f"{who} is served worst, with {percent(standing.fraction or 0)} of {wish}"
    )


def _infeasible_bands(
    most: Floats, low: Floats, high: Floats
) -> tuple[list[dict[str, Any]], list[dict[str, Any]]]:
    """A shaded band and its label beyond each of the two upper bounds. A bound of 0 is unknown."""
    band = {"type": "rect", "layer": "below", "fillcolor": style.GRID, "line": {"width": 0}}
    band |= {"x0": low[0], "x1": high[0], "y0": low[1], "y1": high[1]}
    words = {"showarrow": False, "font": {"size": 14, "color": style.INK}}
    shapes, notes, top = [], [], 0.94 * high[1]
    if most[0]:
        shapes.append(band | {"x0": most[0]})
        notes.append(
            words | {"x": (most[0] + high[0]) / 2, "y": top, "text": "no flow delivers more"}
        )
    if most[1]:
        shapes.append(band | {"y0": most[1]})
        notes.append(words | {"x": 0.3 * high[0], "y": top, "text": "no flow is fairer"})
    return shapes, notes


def _labels(modes: Sequence[Standing], pixels: Floats, area: Floats) -> list[dict[str, Any]]:
    """A label beside each point, in the nearest place that is free."""
    taken, labels = np.hstack([pixels - 10, pixels + 10]), []
    shifts = np.array(_SHIFTS)
    for place in np.lexsort(-pixels.round().T[::-1]).tolist():
        each, point = modes[place], pixels[place]
        part = percent(each.fraction or 0)
        width = 7.6 * len(f"{each.name} {part}")
        boxes = _boxes(point + shifts, np.sign(shifts[:, 0]) * width)
        best = int(_clashes(boxes, taken, area).argmin())
        across, up = _SHIFTS[best]
        taken = np.vstack([taken, boxes[best]])
        x, y = _point(each)
        labels.append(
            {"x": x, "y": y, "text": f"<b>{each.name}</b> {part}", "ax": across, "ay": -up}
            | {"xanchor": "left" if across > 0 else "right", "standoff": 10}
            | {"arrowhead": 0, "arrowwidth": 1, "arrowcolor": style.MUTED}
        )
    return labels


def _clashes(boxes: Floats, taken: Floats, area: Floats) -> Floats:
    """Per box, the area that overlaps a `taken` box, the top band or the outside of the plot."""
    room = np.array([(0, 0, *area * (1, 0.91))])
    outside = overlaps(boxes, boxes).diagonal() - overlaps(boxes, room)[:, 0]
    return np.asarray(np.rint(outside + overlaps(boxes, taken).sum(axis=1)))


def _boxes(ends: Floats, widths: Floats) -> Floats:
    """The bounding boxes of texts that start at `ends`, or end there if the width is negative."""
    x, y = ends.T
    left, right = np.sort([x, x + widths], axis=0)
    return np.column_stack([left, y - _LINE_HEIGHT / 2, right, y + _LINE_HEIGHT / 2])
