"""Arc shares for a few commodities: stacked bars at each step."""

import re

from mcf_core.captions.digits import amount, rounded
from mcf_core.figures import alternatives, style
from mcf_core.figures.share_labels import commodity_labels
from mcf_core.figures.share_parts import (
    MOST_NUMBERED_STEPS,
    MOST_OUTLINED_STEPS,
    capacity_labels,
    capacity_line,
    letter_width,
    step_frame,
    step_ticks,
    weight_name,
)
from mcf_core.figures.style import Figure, Trace
from mcf_core.network import Floats
from mcf_core.quantities import ArcUse
from mcf_core.solution import Solution
from mcf_core.support.escaping import for_plotly


def shares_figure(
    solution: Solution, use: ArcUse, commodities: list[int], is_narrow: bool = False
) -> Figure:
    """The shares, stacked up to the capacity, above the weights from which they come.

    A click on a bar sets the step.
    """
    static, traces = solution.horizon is None, []
    has_shares = solution.options.mode.has_shares
    for commodity in commodities:
        traces += _commodity_bars(solution, use, commodity)
    traces.append(capacity_line(use, static))
    if not static:
        traces.append(step_frame(use.steps, use.capacity * 1.02))
    margin, letter = 1.2 if static else 0.6, letter_width(is_narrow)
    is_numbered = len(use.steps) <= MOST_NUMBERED_STEPS
    labels, right = commodity_labels(solution.network, use, commodities, letter, is_numbered)
    figure = style.figure(
        traces,
        height=340,
        barmode="stack",
        bargap=0.18 if len(use.steps) <= MOST_OUTLINED_STEPS else 0,
        uniformtext={"mode": "hide", "minsize": 11},
        annotations=[*capacity_labels(solution, use, is_narrow), *labels],
        showlegend=False,
        xaxis=style.time_axis(
            use.steps[0],
            use.steps[-1],
            visible=not static,
            # The axis may reach past the horizon, to hold the labels.
            tickvals=step_ticks(use.steps),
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


def _commodity_bars(solution: Solution, use: ArcUse, commodity: int) -> list[Trace]:
    """The commodity's flow and, under a rule, its idle share and its weight."""
    name, colour = style.commodity_label(solution.network, commodity), style.colour(commodity)
    texture = {"shape": style.pattern(commodity), "solidity": 0.15}
    texture |= {"fillmode": "overlay", "fgcolor": style.PAPER, "fgopacity": 0.6}
    # The border keeps neighbours apart where their colours cannot be told apart.
    is_outlined = len(use.steps) <= MOST_OUTLINED_STEPS
    border = {"color": style.PAPER, "width": 0.8 * is_outlined}
    solid, ink = {"color": colour, "pattern": texture, "line": border}, style.ink_on(colour)
    flows, idle, weights = (each[commodity] for each in (use.flows, use.idle, use.weights))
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
    if len(use.steps) <= MOST_NUMBERED_STEPS:
        trace["text"] = [
            for_plotly(rounded(each, use.capacity)) if each else "" for each in heights
        ]
        trace |= {"textposition": "inside", "insidetextanchor": "middle", "textangle": 0}
        trace["textfont"] = {"color": ink, "size": 14}
    return trace
