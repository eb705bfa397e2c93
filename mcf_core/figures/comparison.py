"""The modes side by side. Colours stay with the commodities, so modes differ by shape and label."""

from collections.abc import Mapping, Sequence

import numpy as np
import plotly.graph_objects as go

from mcf_core.figures import style
from mcf_core.network import Floats, Network
from mcf_core.wording import MODE_NAMES, amount

_LOOKS = {
    "proportional": ("dot", "circle-open"),
    "flow-dependent": ("dash", "square-open"),
    "optimal": ("solid", "x-thin-open"),
    "fair": ("dashdot", "diamond-open"),
}
_BAR_WIDTH = 0.45


def totals_figure(network: Network, bars: Mapping[str, Floats], height: int = 300) -> go.Figure:
    """A bar per entry, split into what each commodity delivers. The keys are our own words."""
    values, rows = np.array(list(bars.values())), list(range(len(bars)))
    named = style.leading(values.sum(axis=0))
    parts = [
        (
            style.commodity_label(network, each),
            values[:, each],
            style.colour(each),
            style.pattern(each),
        )
        for each in named
    ]
    if (others := np.delete(values, named, axis=1)).size:
        parts.append((f"{others.shape[1]:,} more", others.sum(axis=1), style.MUTED, ""))
    texture = {"fillmode": "overlay", "fgcolor": style.PAPER, "fgopacity": 0.4}
    traces = [
        {
            "type": "bar",
            "orientation": "h",
            "y": rows,
            "x": amounts,
            "width": _BAR_WIDTH,
            "name": name,
        }
        | {"marker": {"color": colour, "pattern": texture | {"shape": shape}}}
        | {"hovertext": [f"{name}: {amount(network, each)}" for each in amounts]}
        | {"hoverinfo": "text"}
        for name, amounts, colour, shape in parts
    ]
    # Above its bar, since names on the axis would take half of a narrow figure.
    titles = [
        {"x": 0, "y": row - _BAR_WIDTH / 2, "xanchor": "left", "yanchor": "bottom"}
        | {"text": f"{name}: <b>{amount(network, each.sum())}</b>", "showarrow": False}
        for row, (name, each) in enumerate(bars.items())
    ]
    reach = 1.04 * (values.sum(axis=1).max() or 1)
    return style.figure(
        traces,
        height=height,
        barmode="stack",
        annotations=titles,
        showlegend=True,
        legend={"orientation": "h", "x": 0, "y": 1, "yanchor": "bottom", "traceorder": "normal"}
        | {"font": {"size": 14}},
        xaxis=style.axis("delivered", range=[0, reach], tickformat=",~r", showgrid=False),
        yaxis={"visible": False, "range": [len(bars) - 0.6, -0.8]},
    )


def curves_figure(
    network: Network, rows: Sequence[tuple[str, int, float]], now: int, height: int = 400
) -> go.Figure:
    """The total against the horizon, from rows of mode name, horizon and total."""
    traces = []
    for mode, (dash, shape) in _LOOKS.items():
        name = MODE_NAMES[mode]
        points = [(horizon, total) for each, horizon, total in rows if each == name]
        hovers = [
            "" if np.isnan(total) else f"{name}, T = {horizon:,}: {amount(network, total)}"
            for horizon, total in points
        ]
        traces.append(
            {"type": "scatter", "mode": "lines+markers", "name": name}
            | {"x": [horizon for horizon, _ in points], "y": [total for _, total in points]}
            | {"line": {"color": style.INK, "dash": dash}, "marker": {"symbol": shape, "size": 11}}
            | {"hovertext": hovers, "hoverinfo": "text"}
        )
    horizon = style.time_axis(0, max(row[1] for row in rows)) | {"title": {"text": "horizon T"}}
    chosen = {"type": "line", "x0": now, "x1": now, "y0": 0, "y1": 1, "yref": "paper"}
    chosen |= {"layer": "below", "line": {"color": style.BUNDLE, "width": 14}}
    return style.figure(
        traces,
        height=height,
        shapes=[chosen],
        xaxis=horizon,
        yaxis=style.axis("delivered in all", tickformat=",~r"),
    )
