"""The modes side by side. Colours stay with the commodities, so modes differ by line and label."""

from collections.abc import Mapping, Sequence

import numpy as np
import plotly.graph_objects as go

from mcf_core.figures import style
from mcf_core.solution import Solution
from mcf_core.text import number

_LINES = (("dot", "circle-open"), ("dash", "square-open"), ("solid", "x-thin-open"))


def totals_figure(bars: Mapping[str, Solution], height: int = 300) -> go.Figure:
    """A bar per solution, split by commodity. The keys are our own words."""
    values, names = np.array([each.raw.values for each in bars.values()]), list(bars)
    network, named = next(iter(bars.values())).network, style.leading(values.sum(axis=0))
    others = np.delete(values, named, axis=1)
    parts = [
        (
            style.commodity_label(network, each),
            values[:, each],
            style.colour(each),
            style.pattern(each),
        )
        for each in named
    ] + [(f"{others.shape[1]:,} others", others.sum(axis=1), style.MUTED, "")] * bool(others.size)
    texture = {"fillmode": "overlay", "fgcolor": style.PAPER, "fgopacity": 0.4}
    traces = [
        {"type": "bar", "orientation": "h", "y": names, "x": amounts, "name": name}
        | {"marker": {"color": colour, "pattern": texture | {"shape": shape}}}
        | {"hovertemplate": f"{name}: %{{x:,.6~g}}<extra></extra>"}
        for name, amounts, colour, shape in parts
    ]
    totals = [
        {"x": each.value, "y": name, "text": f" <b>{number(each.value)}</b>", "xanchor": "left"}
        | {"showarrow": False}
        for name, each in bars.items()
    ]
    return style.figure(
        traces,
        height=height,
        barmode="stack",
        annotations=totals,
        showlegend=True,
        legend={"orientation": "h", "y": 1, "yanchor": "bottom", "traceorder": "normal"},
        xaxis=style.axis("delivered", range=[0, 1.2 * (values.sum(axis=1).max() or 1)]),
        yaxis=style.axis(autorange="reversed", ticksuffix=" "),
    )


def curves_figure(rows: Sequence[tuple[str, int, float]], height: int = 380) -> go.Figure:
    """The total against the horizon, from rows of mode, horizon and total."""
    traces = [
        {"type": "scatter", "mode": "lines+markers", "name": mode}
        | {"x": [row[1] for row in rows if row[0] == mode]}
        | {"y": [row[2] for row in rows if row[0] == mode]}
        | {"line": {"color": style.INK, "dash": dash}, "marker": {"symbol": shape, "size": 11}}
        for mode, (dash, shape) in zip(dict.fromkeys(row[0] for row in rows), _LINES, strict=False)
    ]
    horizon = style.time_axis(0, max(row[1] for row in rows)) | {"title": {"text": "horizon T"}}
    return style.figure(traces, height=height, xaxis=horizon, yaxis=style.axis("delivered in all"))
