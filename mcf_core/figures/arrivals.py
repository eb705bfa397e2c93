"""What has reached each sink, over time or in all."""

import numpy as np

from mcf_core.captions.digits import amount
from mcf_core.captions.names import rate_unit
from mcf_core.figures import alternatives, style
from mcf_core.figures.style import Figure
from mcf_core.figures.timing import clock_steps, timed
from mcf_core.quantities import arrived, delivered
from mcf_core.solution import Solution

_MOST_BARS = 12


def arrivals_figure(solution: Solution, height: int = 300) -> Figure:
    """Cumulative arrivals per commodity; for a static problem, each one's value."""
    draw = _values_figure if solution.horizon is None else _cumulative_figure
    return alternatives.of_arrivals(draw(solution, height), solution)


def _cumulative_figure(solution: Solution, height: int) -> Figure:
    network, horizon = solution.network, solution.horizon or 0
    times = clock_steps(horizon)
    named, traces = style.leading(delivered(solution)), []
    for commodity in named:
        name, totals = (
            style.commodity_label(network, commodity),
            arrived(solution, times, commodity),
        )
        traces.append(
            {
                "type": "scatter",
                "mode": "lines+markers",
                "name": f"{name}: {amount(network, totals[-1])}",
                "x": times,
                "y": totals,
                "line": {"color": style.colour(commodity), "width": 3},
                "marker": {"symbol": style.symbol(commodity), "size": 9, "maxdisplayed": 13},
                "customdata": [commodity] * len(times),
                "meta": {"click": "commodity"},
                "hoverinfo": "text",
                "hovertext": [
                    f"{name}: {amount(network, total)} by step {step:,}"
                    for total, step in zip(totals, times.tolist(), strict=True)
                ],
            }
        )
    top = 1.06 * (delivered(solution).max(initial=0) or 1)
    now = {"type": "scatter", "mode": "lines", "name": "now", "showlegend": False}
    now |= {"x": np.repeat(times, 2), "y": np.tile([0, top], len(times)), "hoverinfo": "skip"}
    traces.append(timed(now | {"line": {"color": style.INK, "width": 1.5}}, times, times))
    return style.figure(
        traces,
        height=height,
        hidden=_left_out(solution, len(named)),
        xaxis=style.time_axis(0, horizon, range=[-0.02 * horizon - 0.1, 1.02 * horizon + 0.1]),
        yaxis=style.axis("arrived so far", range=[-0.03 * top, top]),
        showlegend=True,
    )


def _values_figure(solution: Solution, height: int) -> Figure:
    shown = style.leading(delivered(solution), _MOST_BARS)
    values, rows = delivered(solution)[shown], list(range(len(shown)))
    names = [
        f"{style.commodity_label(solution.network, each)} {style.glyph(each)}" for each in shown
    ]
    bars = {
        "type": "bar",
        "orientation": "h",
        "x": values,
        "y": rows,
        "width": min(0.7, 0.15 * len(shown)),
        "text": [amount(solution.network, value) for value in values],
        "textposition": "outside",
        "cliponaxis": False,
        "marker": {"color": [style.colour(each) for each in shown]},
        "customdata": shown,
        "meta": {"click": "commodity"},
        "hoverinfo": "none",
    }
    return style.figure(
        [bars],
        height=height,
        hidden=_left_out(solution, len(shown)),
        xaxis=style.axis(
            f"delivered {rate_unit(solution.network, True)}", range=[0, 1.3 * (values.max() or 1)]
        ),
        yaxis=style.axis(tickvals=rows, ticktext=names, range=[len(rows) - 0.5, -0.5]),
    )


def _left_out(solution: Solution, shown: int) -> list[str]:
    count = len(solution.network.commodities)
    return [f"The {shown} largest of {count:,} commodities are shown."] if count > shown else []
