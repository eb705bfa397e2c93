"""What has reached each sink, over time or in all."""

import numpy as np
import plotly.graph_objects as go

from mcf_core.figures import style
from mcf_core.results import tidy
from mcf_core.solution import Solution, arrival_runs
from mcf_core.text import number

_MOST_POINTS = 120
_MOST_BARS = 12


def arrivals_figure(solution: Solution, height: int = 440) -> go.Figure:
    """Cumulative arrivals per commodity; for a static problem, each one's value."""
    if solution.horizon is None:
        return _values_figure(solution, height)
    horizon, runs = solution.horizon, arrival_runs(solution)
    times = np.unique(np.linspace(0, horizon, _MOST_POINTS + 1).round().astype(np.int64))
    named, traces = style.leading(solution.raw.values), []
    for commodity in named:
        name = style.commodity_label(solution.network, commodity)
        traces.append(
            {
                "type": "scatter",
                "mode": "lines+markers",
                "name": f"{name}: {number(solution.raw.values[commodity], 4)}",
                "x": times,
                "y": tidy(runs.where(runs.commodity == commodity).total_until(times)),
                "line": {"color": style.colour(commodity), "width": 3},
                "marker": {"symbol": style.symbol(commodity), "size": 9, "maxdisplayed": 13},
                "hovertemplate": f"{name}: %{{y:,.6~g}} by step %{{x}}<extra></extra>",
            }
        )
    return style.figure(
        traces,
        height=height,
        hidden=_left_out(solution, len(named)),
        xaxis=style.time_axis(0, horizon),
        yaxis=style.axis("arrived so far", rangemode="nonnegative"),
        showlegend=True,
    )


def _values_figure(solution: Solution, height: int) -> go.Figure:
    shown = style.leading(solution.raw.values, _MOST_BARS)
    values, rows = solution.raw.values[shown], list(range(len(shown)))
    names = [
        f"{style.commodity_label(solution.network, each)} {style.glyph(each)}" for each in shown
    ]
    bars = {
        "type": "bar",
        "orientation": "h",
        "x": values,
        "y": rows,
        "width": min(0.7, 0.15 * len(shown)),
        "text": [number(value) for value in values],
        "textposition": "outside",
        "cliponaxis": False,
        "marker": {"color": [style.colour(each) for each in shown]},
        "hoverinfo": "skip",
    }
    return style.figure(
        [bars],
        height=height,
        hidden=_left_out(solution, len(shown)),
        xaxis=style.axis("flow that reaches the sink", range=[0, 1.3 * (values.max() or 1)]),
        yaxis=style.axis(tickvals=rows, ticktext=names, range=[len(rows) - 0.5, -0.5]),
    )


def _left_out(solution: Solution, shown: int) -> list[str]:
    count = len(solution.network.commodities)
    return [f"The {shown} largest of {count:,} commodities are shown."] * (count > shown)
