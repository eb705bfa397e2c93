"""The modes side by side. Colours stay with the commodities, so modes differ by shape and label."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from mcf_core.captions.names import adding_up, amount, arc_name, commodity_label, commodity_phrase
from mcf_core.captions.standings import ByMode, Standing, network_of, percent, standings, wish_words
from mcf_core.figures import style
from mcf_core.figures.network import Mark
from mcf_core.figures.sketch import overlaps
from mcf_core.figures.style import Figure
from mcf_core.modes import FAIR, MODES, OPTIMAL
from mcf_core.network import Floats, Network
from mcf_core.support.escaping import for_plotly

# The plotting area in pixels, as on a small laptop, for keeping labels apart.
_AREA = np.array([540.0, 330.0])
_LINE_HEIGHT = 22
_THIN_BAR = 0.16
# From a point to its label, across and up: the nearest first.
_SHIFTS = [
    (across, lines * _LINE_HEIGHT)
    for lines in (0, -0.5, -1, 1, -1.5, -2, 2, -3, 3)
    for across in (22, -22)
]


def trade_off_figure(solutions: ByMode, height: int = 400) -> Figure:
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
    shapes, notes = _infeasible_bands(most, low, high)
    return style.figure(
        traces,
        height=height,
        showlegend=False,
        shapes=shapes,
        annotations=notes + _labels(modes, (places - low) / (high - low) * _AREA),
        xaxis=style.axis("delivered in all", range=[low[0], high[0]], tickformat=",~r"),
        yaxis=style.axis(
            f"worst-served commodity,<br>% of {words.short}",
            range=[low[1], high[1]],
            ticksuffix="%",
        ),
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


def _labels(modes: Sequence[Standing], pixels: Floats) -> list[dict[str, Any]]:
    """A label beside each point, in the nearest place that is free."""
    taken, labels = np.hstack([pixels - 10, pixels + 10]), []
    shifts = np.array(_SHIFTS)
    for place in np.lexsort(-pixels.round().T[::-1]).tolist():
        each, point = modes[place], pixels[place]
        part = percent(each.fraction or 0)
        width = 7.6 * len(f"{each.name} {part}")
        boxes = _boxes(point + shifts, np.sign(shifts[:, 0]) * width)
        best = int(_clashes(boxes, taken).argmin())
        across, up = _SHIFTS[best]
        taken = np.vstack([taken, boxes[best]])
        x, y = _point(each)
        labels.append(
            {"x": x, "y": y, "text": f"<b>{each.name}</b> {part}", "ax": across, "ay": -up}
            | {"xanchor": "left" if across > 0 else "right", "standoff": 10}
            | {"arrowhead": 0, "arrowwidth": 1, "arrowcolor": style.MUTED}
        )
    return labels


def _clashes(boxes: Floats, taken: Floats) -> Floats:
    """Per box, the area that overlaps a `taken` box, the top band or the outside of the plot."""
    room = np.array([(0, 0, *_AREA * (1, 0.91))])
    outside = overlaps(boxes, boxes).diagonal() - overlaps(boxes, room)[:, 0]
    return np.asarray(np.rint(outside + overlaps(boxes, taken).sum(axis=1)))


def _boxes(ends: Floats, widths: Floats) -> Floats:
    """The bounding boxes of texts that start at `ends`, or end there if the width is negative."""
    x, y = ends.T
    left, right = np.sort([x, x + widths], axis=0)
    return np.column_stack([left, y - _LINE_HEIGHT / 2, right, y + _LINE_HEIGHT / 2])


def totals_figure(solutions: ByMode, before: ByMode | None = None, height: int = 300) -> Figure:
    """A bar per mode, split by commodity; and above it a thin one for the same mode `before`."""
    now = standings(solutions)
    then = standings(before) if before else {}
    network = network_of(solutions)
    # Each bar as its result, the place of its middle, and its thickness.
    bars, titles = [], []
    for row, (mode, each) in enumerate(now.items()):
        title = f"{each.name}: <b>{amount(network, each.total)}</b>"
        if old := then.get(mode):
            name = each.name if old.finished else old.name
            title = f"{name}: {amount(network, old.total)} → <b>{amount(network, each.total)}</b>"
            bars += [(old, row + 0.08, _THIN_BAR), (each, row + 0.38, 0.36)]
        else:
            bars.append((each, row + 0.23, 0.46))
        # Above its bar, since names on the axis would take half of a narrow figure.
        titles.append(
            {"x": 0, "y": row, "text": title, "xanchor": "left", "yanchor": "bottom"}
            | {"showarrow": False}
        )
    results, middles, widths = zip(*bars, strict=True)
    parts = _parts(network, np.array([each.values for each in results]))
    numbers = _bar_numbers(np.array([amounts for _, amounts, _, _ in parts]), widths)
    texture = {"fillmode": "overlay", "fgcolor": style.PAPER, "fgopacity": 0.25}
    traces = [
        {"type": "bar", "orientation": "h", "name": name, "hoverinfo": "text"}
        | {"x": amounts, "y": middles, "width": widths}
        | {"marker": {"color": colour, "pattern": texture | {"shape": shape}}}
        | {"hovertext": [f"{name}: {amount(network, each)}" for each in amounts]}
        | {"text": texts, "textposition": "inside"}
        | {"insidetextanchor": "middle", "textangle": 0, "textfont": {"size": 15, "weight": 700}}
        for (name, amounts, colour, shape), texts in zip(parts, numbers, strict=True)
    ]
    reach = 1.04 * (max(each.total for each in results) or 1)
    return style.figure(
        traces,
        height=height,
        barmode="stack",
        uniformtext={"mode": "hide", "minsize": 13},
        annotations=titles,
        showlegend=True,
        legend={"orientation": "h", "x": 0, "y": 1, "yanchor": "bottom", "traceorder": "normal"}
        | {"font": {"size": 14}},
        xaxis=style.axis("delivered", range=[0, reach], tickformat=",~r", showgrid=False),
        yaxis={"visible": False, "range": [len(now) - 0.35, -0.5]},
    )


def _bar_numbers(amounts: Floats, widths: Sequence[float]) -> list[list[str]]:
    """[part, bar]: numbers that add up to each bar's total. Plotly hides those that do not fit."""
    by_bar = [
        [term if term != "0" and width > _THIN_BAR else "" for term in adding_up(parts)[0]]
        for parts, width in zip(amounts.T, widths, strict=True)
    ]
    return list(map(list, zip(*by_bar, strict=True)))


def _parts(network: Network, values: Floats) -> list[tuple[str, Floats, str, str]]:
    """Name, amounts, colour and pattern of the largest commodities, from [bar, commodity]."""
    named = style.leading(values.sum(axis=0))
    parts = [
        (
            for_plotly(commodity_label(network, each)),
            values[:, each],
            style.colour(each),
            style.pattern(each),
        )
        for each in named
    ]
    if (others := np.delete(values, named, axis=1)).size:
        parts.append((f"{others.shape[1]:,} more", others.sum(axis=1), style.MUTED, ""))
    return parts


def selected_mark(network: Network, arc: int) -> Mark:
    return Mark(f"selected: {arc_name(network, arc)}", [arc], style.GLOW, 30)


def curves_figure(
    network: Network, rows: Sequence[tuple[str, int, float]], now: int, height: int = 400
) -> Figure:
    """The total against the horizon, from rows of mode name, horizon and total."""
    traces = []
    for mode in MODES.values():
        name = mode.name
        points = [(horizon, total) for each, horizon, total in rows if each == name]
        hovers = [
            "" if np.isnan(total) else f"{name}, T = {horizon:,}: {amount(network, total)}"
            for horizon, total in points
        ]
        traces.append(
            {"type": "scatter", "mode": "lines+markers", "name": name}
            | {"x": [horizon for horizon, _ in points], "y": [total for _, total in points]}
            | {"line": {"color": style.INK, "dash": mode.dash}}
            | {"marker": {"symbol": mode.marker, "size": 11}}
            | {"hovertext": hovers, "hoverinfo": "text"}
        )
    horizon = style.time_axis(0, max(row[1] for row in rows)) | {
        "title": {"text": "horizon T (the last step)"}
    }
    chosen = {"type": "line", "x0": now, "x1": now, "y0": 0, "y1": 1, "yref": "paper"}
    chosen |= {"layer": "below", "line": {"color": style.BUNDLE, "width": 14}}
    return style.figure(
        traces,
        height=height,
        shapes=[chosen],
        xaxis=horizon,
        yaxis=style.axis("delivered in all", tickformat=",~r"),
    )
