"""One arc's shares at each step, as stacked bars."""

import re
from typing import Any

import numpy as np

from mcf_core.captions.names import amount, rate_unit, rounded
from mcf_core.figures import alternatives, style
from mcf_core.figures.share_labels import commodity_labels
from mcf_core.figures.style import Figure, Trace
from mcf_core.figures.timing import spells, timed
from mcf_core.network import Floats, Ints, indexed
from mcf_core.quantities import ArcUse
from mcf_core.solution import Solution
from mcf_core.support.escaping import for_plotly

_MOST_NUMBERED_STEPS, _MOST_OUTLINED_STEPS = 13, 30
# The width of a letter, as a part of the plot's width. A plot is narrow if three stand in a row.
_LETTER_WIDTH, _LETTER_WIDTH_IF_NARROW = 0.02, 0.036


def shares_figure(
    solution: Solution, use: ArcUse, groups: list[list[int]], is_narrow: bool = False
) -> Figure:
    """The shares, stacked up to the capacity, above the weights from which they come.

    Each group of commodities has one colour and one label. A click on a bar sets the step.
    """
    static, traces = solution.horizon is None, []
    has_shares = solution.options.mode.has_shares
    for group in groups:
        traces += _group_bars(solution, use, group)
    traces.append(_capacity_line(use, static))
    if not static:
        traces.append(step_frame(use.steps, use.capacity * 1.02))
    margin, letter = 1.2 if static else 0.6, _LETTER_WIDTH_IF_NARROW if is_narrow else _LETTER_WIDTH
    is_numbered = len(use.steps) <= _MOST_NUMBERED_STEPS
    tick = next((each for each in (5, 10) if len(use.steps) <= 7 * each), 20)
    tick = 1 if is_numbered else tick
    labels, right = commodity_labels(solution.network, use, groups, letter, is_numbered)
    figure = style.figure(
        traces,
        height=340,
        barmode="stack",
        bargap=0.18 if len(use.steps) <= _MOST_OUTLINED_STEPS else 0,
        uniformtext={"mode": "hide", "minsize": 11},
        annotations=[
            *_capacity_labels(solution, use, letter),
            *labels,
        ],
        showlegend=False,
        xaxis=style.time_axis(
            use.steps[0],
            use.steps[-1],
            visible=not static,
            # The axis may reach past the horizon, to hold the labels.
            tickvals=[step for step in use.steps.tolist() if step % tick == 0],
            anchor="y2" if has_shares else "y",
            range=[use.steps[0] - margin, max(use.steps[-1] + margin, right)],
        ),
        yaxis=style.axis(
            "share" if has_shares else "flow",
            domain=[0.3 * has_shares, 1],
            range=[0, 1.2 * (use.capacity or 1)],
        ),
        yaxis2=style.axis(
            re.sub(" (?!priority)", "<br>", weight_name(solution)),
            domain=[0, 0.24],
            nticks=3,
            visible=has_shares,
            rangemode="tozero",
        ),
    )
    return alternatives.of_shares(figure, solution, use, weight_name(solution))


def weight_name(solution: Solution) -> str:
    """What a rule's weights are, such as 'inflow' or 'path bottleneck × priority'."""
    rule = solution.options.mode.rule
    name = rule.weight_name if rule and solution.options.weight is None else "weight"
    return f"{name} × priority" if (indexed(solution.network).priority != 1).any() else name


def step_frame(steps: Ints, top: float) -> Trace:
    """A frame around the column of the clock's step."""
    x = steps[:, None] + np.array([-0.48, -0.48, 0.48, 0.48, -0.48])
    y = np.tile([0, top, top, 0, 0], (len(steps), 1))
    trace = {"type": "scatter", "mode": "lines", "name": "now", "showlegend": False}
    trace |= {"x": style.with_gaps(x), "y": style.with_gaps(y), "hoverinfo": "skip"}
    line = {"color": style.INK, "width": 3 if len(steps) <= _MOST_OUTLINED_STEPS else 1.5}
    return timed(trace | {"line": line}, steps, steps)


def _group_bars(solution: Solution, use: ArcUse, group: list[int]) -> list[Trace]:
    """The group's flow and, under a rule, its idle share and its weight."""
    name, colour = style.group_label(solution.network, group), style.group_colour(group)
    texture = {"shape": style.pattern(group[0]) if len(group) == 1 else "", "solidity": 0.15}
    texture |= {"fillmode": "overlay", "fgcolor": style.PAPER, "fgopacity": 0.6}
    # The border keeps neighbours apart where their colours cannot be told apart.
    is_outlined = len(use.steps) <= _MOST_OUTLINED_STEPS
    border = {"color": style.PAPER, "width": 0.8 * is_outlined}
    solid, ink = {"color": colour, "pattern": texture, "line": border}, style.ink_on(colour)
    flows, idle, weights = (each[group].sum(axis=0) for each in (use.flows, use.idle, use.weights))
    traces = [_bars(solution, use, flows, name, "flow", solid, ink)]
    if idle.any():
        edge = {"color": colour, "width": ((idle > 0) & is_outlined).astype(int).tolist()}
        pale = {"color": style.faded(colour, 0.2), "line": edge}
        traces.append(_bars(solution, use, idle, name, "idle share", pale, style.INK))
    if solution.options.mode.has_shares:
        lower = _bars(solution, use, weights, name, weight_name(solution), solid, ink)
        traces.append(lower | {"yaxis": "y2"})
    return traces


def _bars(
    solution: Solution, use: ArcUse, heights: Floats, name: str, what: str, marker: Trace, ink: str
) -> Trace:
    trace = {
        "type": "bar",
        "x": use.steps,
        "y": heights,
        "name": name,
        "showlegend": False,
        "marker": marker,
        "hoverinfo": "text",
        "hovertext": [f"{name}: {what} {amount(solution.network, each)}" for each in heights],
        "customdata": use.steps,
        "meta": {"click": "step", "shows": what},
    }
    if len(use.steps) <= _MOST_NUMBERED_STEPS:
        trace["text"] = [
            for_plotly(rounded(each, use.capacity)) if each else "" for each in heights
        ]
        trace |= {"textposition": "inside", "insidetextanchor": "middle", "textangle": 0}
        trace["textfont"] = {"color": ink, "size": 14}
    return trace


def _capacity_line(use: ArcUse, static: bool) -> Trace:
    """A dashed line, which steps up and down with the arc's schedule."""
    reach = 1.2 if static else 0.5
    x = (use.steps[:, None] + np.array([-reach, reach])).ravel()
    line = {"color": style.INK, "width": 1.5, "dash": "dash"}
    xy = {"x": x, "y": np.repeat(use.capacities, 2), "line": line, "name": "capacity"}
    return {"type": "scatter", "mode": "lines", "hoverinfo": "skip", "showlegend": False, **xy}


def _capacity_labels(solution: Solution, use: ArcUse, letter: float) -> list[dict[str, Any]]:
    """The greatest capacity above the line, and the lower ones where their periods have room."""
    network, look = solution.network, {"showarrow": False, "yanchor": "bottom", "yshift": 4}
    look["font"] = {"size": 13}
    unit, greatest = rate_unit(network, solution.horizon is None), use.capacities.max()
    text = f"capacity {amount(network, greatest)} {unit}" if greatest else "closed"
    if np.ptp(use.capacities):
        text = text.replace("capacity", "capacity up to")
    labels = [
        look | {"text": text, "xref": "x domain", "x": 0.01, "xanchor": "left", "y": greatest}
    ]
    for column, first, last in spells(use.capacities[None], use.steps):
        capacity, width = use.capacities[column], (last - first + 1) / len(use.steps)
        text = f"capacity<br>{for_plotly(rounded(capacity, greatest))}" if capacity else "closed"
        fits = width > 6 * letter
        if capacity < 0.7 * greatest and (fits or (not capacity and width > 0.03)):
            place = {"x": (first + last) / 2, "y": capacity, "textangle": 0 if fits else -90}
            labels.append(look | place | {"text": text})
    return labels
