"""One arc's shares over time, and the heat map of how full the busiest arcs are."""

import numpy as np

from mcf_core.captions.names import amount, arc_name, rate_unit
from mcf_core.figures import style
from mcf_core.figures.style import Figure, Trace
from mcf_core.figures.timing import timed
from mcf_core.network import Floats, Ints
from mcf_core.quantities import (
    ArcUse,
    busiest_arcs,
    fullness,
)
from mcf_core.solution import Solution
from mcf_core.support.escaping import for_plotly

_MOST_ROWS, _MOST_NUMBERED_STEPS = 9, 13


def shares_figure(solution: Solution, use: ArcUse, groups: list[list[int]]) -> Figure:
    """Shares stacked up to the capacity, over the weights behind them. A click sets the step."""
    network, static, traces = solution.network, solution.horizon is None, []
    weighed = solution.options.by_rule
    for group in groups:
        name, colour = style.group_label(network, group), style.group_colour(group)
        texture = {"shape": style.pattern(group[0]) if len(group) == 1 else "", "solidity": 0.12}
        texture |= {"fillmode": "overlay", "fgcolor": style.PAPER, "fgopacity": 0.4}
        solid = {"color": colour, "pattern": texture, "line": {"width": 0}}
        outlined = use.idle[group].any(axis=0) & (len(use.steps) <= 30)
        edge = {"color": colour, "width": outlined.astype(int).tolist()}
        pale = {"color": style.faded(colour, 0.2), "line": edge}
        flows, idle, weights = (
            each[group].sum(axis=0) for each in (use.flows, use.idle, use.weights)
        )
        ink = style.ink_on(colour)
        traces.append(_bars(solution, use, flows, name, "flow", solid, ink) | {"showlegend": True})
        if weighed:
            if idle.any():
                traces.append(_bars(solution, use, idle, name, "idle share", pale, style.INK))
            lower = _bars(solution, use, weights, name, _weight_name(solution), solid, ink)
            traces.append(lower | {"yaxis": "y2"})
    top = 1.2 * (use.capacity or 1)
    if not static:
        traces.append(_cursor(use.steps, use.capacity * 1.02))
    unit = rate_unit(network, static)
    ceiling = {"type": "line", "xref": "x domain", "x0": 0, "x1": 1, "yref": "y"}
    ceiling |= {"y0": use.capacity, "y1": use.capacity}
    capacity = f"capacity {amount(network, use.capacity)} {unit}"
    margin = 1.2 if static else 0.6
    return style.figure(
        traces,
        height=340,
        barmode="stack",
        bargap=0.18 if len(use.steps) <= 30 else 0,
        uniformtext={"mode": "hide", "minsize": 11},
        shapes=[ceiling | {"line": {"color": style.INK, "width": 1.5, "dash": "dash"}}],
        annotations=[
            {"text": capacity, "xref": "x domain", "x": 1, "y": use.capacity, "showarrow": False}
            | {"xanchor": "right", "yanchor": "bottom", "yshift": 4, "font": {"size": 13}}
        ],
        showlegend=True,
        legend={"orientation": "h", "y": 1, "yanchor": "bottom", "traceorder": "normal"}
        | {"font": {"size": 13}, "itemclick": False, "itemdoubleclick": False},
        xaxis=style.time_axis(
            use.steps[0],
            use.steps[-1],
            visible=not static,
            anchor="y2" if weighed else "y",
            range=[use.steps[0] - margin, use.steps[-1] + margin],
        ),
        yaxis=style.axis(
            "share" if weighed else "flow", domain=[0.33 * weighed, 1], range=[0, top]
        ),
        yaxis2=style.axis(
            _weight_name(solution), domain=[0, 0.27], nticks=3, visible=weighed, rangemode="tozero"
        ),
    )


def _weight_name(solution: Solution) -> str:
    return "inflow" if solution.options.sharing == "flow-dependent" else "bottleneck"


def _bars(
    solution: Solution, use: ArcUse, heights: Floats, name: str, what: str, marker: Trace, ink: str
) -> Trace:
    numbers = [amount(solution.network, each) for each in heights]
    trace = {
        "type": "bar",
        "x": use.steps,
        "y": heights,
        "name": name,
        "showlegend": False,
        "marker": marker,
        "hoverinfo": "text",
        "hovertext": [f"{name}: {what} {each}" for each in numbers],
        "customdata": use.steps,
        "meta": {"click": "step", "shows": what},
    }
    if len(use.steps) <= _MOST_NUMBERED_STEPS:
        trace["text"] = [
            text if height else "" for text, height in zip(numbers, heights, strict=True)
        ]
        trace |= {"textposition": "inside", "insidetextanchor": "middle", "textangle": 0}
        trace["textfont"] = {"color": ink, "size": 14}
    return trace


def _cursor(steps: Ints, top: float) -> Trace:
    """A frame round the bar of the clock's step."""
    x = steps[:, None] + np.array([-0.48, -0.48, 0.48, 0.48, -0.48])
    y = np.tile([0, top, top, 0, 0], (len(steps), 1))
    trace = {"type": "scatter", "mode": "lines", "name": "now", "showlegend": False}
    trace |= {"x": style.with_gaps(x), "y": style.with_gaps(y), "hoverinfo": "skip"}
    line = {"color": style.INK, "width": 3 if len(steps) <= 30 else 1.5}
    return timed(trace | {"line": line}, steps, steps)


def heat_map(solution: Solution, steps: Ints) -> Figure:
    """How full each of the busiest arcs is at each step. A click reports the arc."""
    network = solution.network
    arcs = busiest_arcs(solution)[:_MOST_ROWS]
    full = 100 * fullness(solution, steps)[arcs]
    names, rows = [for_plotly(arc_name(network, arc)) for arc in arcs], list(range(len(arcs)))
    bar = {"thickness": 10, "ticksuffix": "% full", "tickvals": [0, 50, 100], "outlinewidth": 0}
    trace = {
        "type": "heatmap",
        "x": steps,
        "y": rows,
        "z": np.round(full, 2).tolist(),
        "customdata": [[arc] * len(steps) for arc in arcs.tolist()],
        "zmin": 0,
        "zmax": 100,
        "ygap": 2,
        "colorscale": [[at / 4, each] for at, each in enumerate((style.GRID, *style.FULLNESS))],
        "colorbar": bar,
        "hovertemplate": "%{z:.0f}% full<extra></extra>",
    }
    count, hidden = len(network.arcs), []
    if count > len(arcs):
        hidden.append(f"{len(arcs)} of {count:,} arcs: the busiest shared ones.")
    traces = [trace]
    if solution.horizon is not None:
        cursor = _cursor(steps, len(arcs))
        traces.append(cursor | {"y": cursor["y"] - 0.5})
    return style.figure(
        traces,
        height=90 + 26 * len(arcs),
        hidden=hidden,
        xaxis=style.time_axis(
            steps[0],
            steps[-1],
            visible=solution.horizon is not None,
            range=[steps[0] - 0.5, steps[-1] + 0.5],
        ),
        yaxis=style.axis(tickvals=rows, ticktext=names, range=[len(arcs) - 0.5, -0.5]),
    )
