"""One arc's shares over time, and the heat map that shows which arc to look at."""

from collections.abc import Sequence

import numpy as np
import plotly.graph_objects as go

from mcf_core.figures import style
from mcf_core.figures.style import Trace
from mcf_core.network import Floats, Ints, indexed
from mcf_core.results import tidy
from mcf_core.solution import Solution
from mcf_core.text import for_plotly, number
from mcf_core.wording import MODE_NAMES, arc_name

_MOST_STEPS, _MOST_ROWS = 120, 9


def steps_around(solution: Solution, step: int) -> Ints:
    horizon = solution.horizon or 0
    start = max(0, min(step - _MOST_STEPS // 2, horizon - _MOST_STEPS))
    return np.arange(start, min(horizon, start + _MOST_STEPS) + 1)


def timeline(solution: Solution, arc: int, steps: Ints) -> tuple[Floats, Floats, Floats]:
    """Weights, shares and flows, each [commodity, step]. The optimum has only flows."""
    net, division, runs = indexed(solution.network), solution.raw.division, solution.raw.flows
    rows = runs.where(runs.arc == arc).within(steps[0], steps[-1]).by_step()
    flows = np.zeros((len(net.source), len(steps)))
    flows[rows.commodity, rows.first - steps[0]] = rows.value
    if division is None:
        return flows * 0, flows * 0, tidy(flows)
    at = steps * (solution.options.sharing == "flow-dependent")
    weights = np.where(solution.raw.claims[:, [arc]], division.weights[:, at, net.tail[arc]], 0)
    return tidy(weights), tidy(division.shares[:, at, arc]), tidy(flows)


def shares_figure(
    solutions: Sequence[Solution], arc: int, step: int, height: int = 370
) -> go.Figure:
    """A column per mode: shares stacked up to the capacity, over the weights that caused them."""
    network, steps = solutions[0].network, steps_around(solutions[0], step)
    lines = [timeline(solution, arc, steps) for solution in solutions]
    held = np.sum([(shares + flows).sum(axis=1) for _, shares, flows in lines], axis=0)
    named = [each for each in style.leading(held) if solutions[0].raw.claims[each, arc]]
    others = np.setdiff1d(np.flatnonzero(held), named)
    groups = [[each] for each in named] + [others.tolist()] * bool(len(others))
    capacity, traces, notes, shapes = network.arcs[arc].capacity, [], [], []
    layout: Trace = {}
    for column, (solution, (weights, shares, flows)) in enumerate(
        zip(solutions, lines, strict=True)
    ):
        top, low = (str(place) if place > 1 else "" for place in (2 * column + 1, 2 * column + 2))
        for group in groups:
            lone = group[0] in named
            name = style.commodity_label(network, group[0]) if lone else f"{len(group)} others"
            colour = style.colour(group[0]) if lone else style.MUTED
            texture = {"shape": style.pattern(group[0]) if lone else "", "fillmode": "overlay"}
            used = {
                "color": colour,
                "pattern": texture | {"fgcolor": style.PAPER, "fgopacity": 0.5},
            }
            idle = {"color": style.faded(colour, 0.22)}
            unused = np.maximum(shares - flows, 0)[group].sum(axis=0)
            finite = np.where(np.isinf(weights), 0, weights)[group].sum(axis=0)
            traces += [
                _bars(steps, flows[group].sum(axis=0), top, name, "flow", used)
                | {"showlegend": column == 0},
                _bars(steps, unused, top, name, "idle share", idle),
                _bars(steps, finite, low, name, "weight", used),
            ]
        span = [column / len(solutions) + 0.05 * bool(column), (column + 1) / len(solutions) - 0.02]
        layout |= _axes(solution, steps, span, top, low, capacity)
        mode = solution.options.sharing
        notes.append(_note(f"<b>{MODE_NAMES[mode]}</b>: {number(flows.sum(), 4)} sent", span, 0.93))
        notes.append(_note(_weights_title(solution, weights), span, 0.24))
        line = {"type": "line", "xref": f"x{top} domain", "yref": f"y{top}", "x0": 0, "x1": 1}
        shapes.append(line | {"y0": capacity, "y1": capacity, "line": _CEILING})
    pale = {"symbol": "square", "size": 13, "color": style.faded(style.MUTED, 0.3)}
    traces.append(style.legend_entry("pale: idle share", "markers", marker=pale))
    traces.append(style.legend_entry(f"capacity {number(capacity, 4)}", line=_CEILING))
    return style.figure(
        traces,
        height=height,
        hidden=_window_note(solutions[0], steps),
        barmode="stack",
        bargap=0.15 if len(steps) <= 30 else 0,
        annotations=notes,
        shapes=shapes,
        showlegend=True,
        legend={"orientation": "h", "y": 1.01, "yanchor": "bottom", "traceorder": "normal"},
        **layout,
    )


_CEILING = {"color": style.INK, "width": 2, "dash": "dash"}


def _bars(steps: Ints, heights: Floats, panel: str, name: str, what: str, marker: Trace) -> Trace:
    return {
        "type": "bar",
        "x": steps,
        "y": heights,
        "xaxis": f"x{panel}",
        "yaxis": f"y{panel}",
        "name": name,
        "legendgroup": name,
        "showlegend": False,
        "marker": marker,
        "hovertemplate": f"{name}: {what} %{{y:,.6~g}}<extra></extra>",
    }


def _axes(
    solution: Solution, steps: Ints, span: list[float], top: str, low: str, capacity: float
) -> Trace:
    margin = 1.2 if solution.horizon is None else 0.6
    time = style.time_axis(steps[0], steps[-1], domain=span, visible=solution.horizon is not None)
    time["range"] = [steps[0] - margin, steps[-1] + margin]
    upper = {"domain": [0.37, 0.93], "range": [0, 1.06 * (capacity or 1)], "anchor": f"x{top}"}
    lower = {"domain": [0, 0.24], "anchor": f"x{low}", "nticks": 3, "rangemode": "nonnegative"}
    return {
        f"xaxis{top}": time | {"anchor": f"y{top}", "visible": False},
        f"xaxis{low}": time | {"anchor": f"y{low}"},
        f"yaxis{top}": style.axis("" if top else "share", **upper),
        f"yaxis{low}": style.axis(
            "" if top else "weight", **lower, visible=bool(solution.raw.division)
        ),
    }


def _weights_title(solution: Solution, weights: Floats) -> str:
    if solution.raw.division is None:
        return "no shares, no weights"
    kind = "bottlenecks upstream" if solution.options.sharing == "proportional" else "inflows"
    return kind + " (at its source: unlimited)" * bool(np.isinf(weights).any())


def _note(text: str, span: list[float], y: float) -> Trace:
    place = {"xref": "paper", "yref": "paper", "x": span[0], "y": y, "showarrow": False}
    return place | {"text": text, "xanchor": "left", "yanchor": "bottom", "font": {"size": 13}}


def _window_note(solution: Solution, steps: Ints) -> list[str]:
    partial = len(steps) <= (solution.horizon or 0)
    return [f"Steps {steps[0]:,} to {steps[-1]:,} are shown."] * partial


def arcs_by_interest(solution: Solution) -> Ints:
    """Bundle arcs that carry flow first, the busiest first."""
    flows = solution.raw.flows
    load = np.bincount(flows.arc, flows.value * flows.steps, len(solution.network.arcs))
    return np.lexsort((-load, ~(solution.raw.bundle & (load > 0))))


def heat_map(solution: Solution, step: int, height: int = 370) -> go.Figure:
    """How full each arc is at each step. A click reports the arc."""
    network, steps = solution.network, steps_around(solution, step)
    arcs = arcs_by_interest(solution)[:_MOST_ROWS].tolist()
    full = [
        100 * timeline(solution, arc, steps)[2].sum(axis=0) / (network.arcs[arc].capacity or 1)
        for arc in arcs
    ]
    names, rows = [for_plotly(arc_name(network, arc)) for arc in arcs], list(range(len(arcs)))
    bar = {"orientation": "h", "thickness": 10, "y": 1, "yanchor": "bottom", "ticksuffix": "%"}
    trace = {
        "type": "heatmap",
        "x": steps,
        "y": rows,
        "z": np.round(full, 2).tolist(),
        "customdata": [[arc] * len(steps) for arc in arcs],
        "zmin": 0,
        "zmax": 100,
        "ygap": 2,
        "colorscale": [[0, "#e6e3f1"], [1, "#54278f"]],
        "colorbar": bar | {"tickvals": [0, 100], "title": {"text": "% in use", "side": "right"}},
        "hovertemplate": "%{z:.0f}% used<extra></extra>",
    }
    count = len(network.arcs)
    return style.figure(
        [trace],
        height=height,
        hidden=[f"{len(arcs)} of {count:,} arcs: the busiest shared ones."] * (count > len(arcs)),
        margin={"l": 8, "r": 20, "t": 8, "b": 8},
        xaxis=style.time_axis(steps[0], steps[-1], visible=solution.horizon is not None),
        yaxis=style.axis(
            tickvals=rows, ticktext=names, autorange="reversed", tickfont={"size": 12}
        ),
    )
