"""Arc shares for many commodities: the whole arc over time, above a row for each commodity.

The rows follow the clock. A bar's length is the share, and its solid part is the flow.
"""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from mcf_core.captions.arcs import flow_of_share
from mcf_core.captions.digits import amount
from mcf_core.captions.names import is_small, rate_unit, step_ranges
from mcf_core.figures import alternatives, style
from mcf_core.figures.share_parts import (
    capacity_labels,
    capacity_line,
    step_frame,
    step_ticks,
    weight_name,
)
from mcf_core.figures.style import Figure, Trace
from mcf_core.figures.timing import row_spells, timed
from mcf_core.network import Floats, Ints, Network
from mcf_core.quantities import ArcUse
from mcf_core.solution import Solution
from mcf_core.support.escaping import for_plotly
from mcf_core.support.phrases import number

_MOST_ROWS, _ROOM_FOR_ROWS = 8, 4
# Half the thickness of a bar, as a part of its row.
_HALF_BAR = 0.36
_ROW_AXES = {"xaxis": "x2", "yaxis": "y2"}


def shows_rows(network: Network) -> bool:
    """Whether each commodity gets a row, because stacked bars would be too thin to read."""
    return not is_small(network) or len(network.commodities) > style.MOST_STACKED


def row_groups(amounts: Floats) -> list[list[int]]:
    """The commodities of each row, the largest amount first. The last row gathers the rest."""
    ranked = np.argsort(-amounts, kind="stable")[: np.count_nonzero(amounts)].tolist()
    rest = ranked[_MOST_ROWS - 1 :]
    return [[each] for each in ranked[: _MOST_ROWS - 1]] + ([rest] if rest else [])


def share_rows_figure(
    solution: Solution, use: ArcUse, groups: list[list[int]], is_narrow: bool = False
) -> Figure:
    """A row for each group of commodities and, over time, a chart of their sum at every step.

    A click on that chart sets the step.
    """
    network, static = solution.network, solution.horizon is None
    shown = _ending_on_the_average(use)
    traces = [trace for row, group in enumerate(groups) for trace in _row_bars(shown, row, group)]
    traces += [*_row_texts(solution, shown, groups), _row_heading(solution, use, is_narrow)]
    # The longest bar leaves room for its numbers.
    right = (use.capacity or 1) * (1.75 if is_narrow else 1.35)
    layout: dict[str, Any] = {
        "xaxis2": {"anchor": "y2", "range": [0, right], "visible": False, "fixedrange": True},
        "yaxis2": style.axis(
            anchor="x2",
            domain=[0, 1 if static else 0.56],
            range=[max(len(groups), _MOST_ROWS if static else _ROOM_FOR_ROWS) - 0.5, -1.6],
            tickvals=list(range(len(groups))),
            ticktext=[_row_name(network, group) for group in groups],
            tickfont={"size": 14},
            ticklabelstandoff=4,
            showgrid=False,
            showline=False,
            fixedrange=True,
        ),
    }
    if not static:
        traces += _whole_arc(solution, use)
        layout |= _time_chart_layout(solution, use, is_narrow)
    figure = style.figure(traces, height=400, showlegend=False, **layout)
    return alternatives.of_shares(figure, solution, use, weight_name(solution))


def _ending_on_the_average(use: ArcUse) -> ArcUse:
    """`use`, with the arc's averages at the steps at which it is too late to enter it."""
    if not use.enterable.any():
        return use
    flows, shares, idle = (
        np.where(use.enterable, each, each[:, use.enterable].mean(axis=1, keepdims=True))
        for each in (use.flows, use.shares, use.idle)
    )
    return replace(use, flows=flows, shares=shares, idle=idle)


def _row_name(network: Network, group: Sequence[int]) -> str:
    name = style.group_label(network, group)
    return f"{name} {style.mark(group[0])}" if len(group) == 1 else name


def _row_bars(use: ArcUse, row: int, group: list[int]) -> list[Trace]:
    """The group's flow and, to its right, its idle share."""
    colour = style.group_colour(group)
    flows, idle = use.flows[group].sum(axis=0), use.idle[group].sum(axis=0)
    outline = {"color": colour, "width": 1, "simplify": False}
    traces = []
    for name, fill, left, length in (
        ("flow", colour, 0 * flows, flows),
        ("idle share", style.faded(colour, 0.2), flows, idle),
    ):
        _, start, stop = row_spells(left[None], length[None])
        start, stop = start[length[start] > 0], stop[length[start] > 0]
        if len(start):
            x = left[start, None] + length[start, None] * np.array([0, 1, 1, 0, 0])
            y = np.tile(row + _HALF_BAR * np.array([-1, -1, 1, 1, -1]), (len(start), 1))
            bar: Trace = {"type": "scatter", "mode": "lines", "name": name, "hoverinfo": "skip"}
            bar |= {"x": style.with_gaps(x), "y": style.with_gaps(y), **_ROW_AXES}
            bar |= {"fill": "toself", "fillcolor": fill, "line": outline}
            traces.append(timed(bar, use.steps[start], use.steps[stop]))
    return traces


def _row_texts(solution: Solution, use: ArcUse, groups: list[list[int]]) -> list[Trace]:
    """At the end of each bar, its numbers. Their hover has more digits, and the weight."""
    if not groups:
        return []
    flows, idle, shares, weights = (
        np.array([each[group].sum(axis=0) for group in groups])
        for each in (use.flows, use.idle, use.shares, use.weights)
    )
    all_weights = np.broadcast_to(use.weights.sum(axis=0), weights.shape)
    rows, start, stop = row_spells(flows, idle, shares, weights, all_weights)
    texts, hovers = [], []
    for row, column in zip(rows.tolist(), start.tolist(), strict=True):
        flow, share, weight = flows[row, column], shares[row, column], weights[row, column]
        text = flow_of_share(solution, flow, share, use.capacity)
        if solution.options.mode.has_shares and not flow + share:
            text = "no share"
        texts.append(f"\N{NO-BREAK SPACE}{for_plotly(text)}")
        lines = [f"<b>{style.group_label(solution.network, groups[row])}</b>"]
        lines.append(f"flow {amount(solution.network, flow)}")
        if share:
            lines.append(f"share {amount(solution.network, share)}")
        if weight:
            lines.append(
                f"{weight_name(solution)} {number(weight, 4)}, "
                f"of {number(all_weights[row, column], 4)} in all"
            )
        hovers.append("<br>".join(lines))
    trace: Trace = {"type": "scatter", "mode": "text", "name": "row numbers", **_ROW_AXES}
    trace |= {"x": (flows + idle)[rows, start], "y": rows, "text": texts, "hovertext": hovers}
    trace |= {"textposition": "middle right", "textfont": {"size": 14}, "hoverinfo": "text"}
    return [timed(trace, use.steps[start], use.steps[stop])]


def _row_heading(solution: Solution, use: ArcUse, is_narrow: bool) -> Trace:
    if not solution.options.mode.has_shares:
        what = "flow"
    elif solution.options.reclaim:
        what = "“+” is reclaimed" if is_narrow else "flow of share; “+” is reclaimed"
    else:
        what = "flow of share" if is_narrow else "flow, out of the share"
    texts = [f"<b>Step {step:,}:</b> {what}" for step in use.steps.tolist()]
    if in_time := np.count_nonzero(use.enterable):
        average = f"<b>Average of steps {step_ranges(use.steps[:in_time])}</b>"
        texts[in_time:] = [average] * (len(texts) - in_time)
    if solution.horizon is None:
        capacity = f"{amount(solution.network, use.capacity)} {rate_unit(solution.network, True)}"
        texts = [f"<b>Capacity {capacity.strip()}:</b> {what}"]
    trace = style.words(np.tile([0.0, -1.0], (len(texts), 1)), texts, name="row heading")
    return timed(
        trace | _ROW_AXES | {"textposition": "middle right", "cliponaxis": False},
        use.steps,
        use.steps,
    )


def _whole_arc(solution: Solution, use: ArcUse) -> list[Trace]:
    """The flow and the idle shares of all commodities at each step, under the capacity."""
    traces = [
        _step_bars(solution.network, use.steps, amounts.sum(axis=0), what, colour)
        for what, amounts, colour in (
            ("flow", use.flows, style.SLATE),
            ("idle share", use.idle, style.faded(style.MUTED, 0.25)),
        )
    ]
    return [*traces, capacity_line(use, static=False), step_frame(use.steps, use.capacity * 1.04)]


def _step_bars(network: Network, steps: Ints, heights: Floats, what: str, colour: str) -> Trace:
    return {
        "type": "bar",
        "name": "all commodities",
        "x": steps,
        "y": heights,
        "marker": {"color": colour, "line": {"width": 0}},
        "hoverinfo": "text",
        "hovertext": [f"{what} {amount(network, each)}" for each in heights],
        "customdata": steps,
        "meta": {"click": "step", "shows": what},
    }


def _time_chart_layout(solution: Solution, use: ArcUse, is_narrow: bool) -> dict[str, Any]:
    first, last, ticks = use.steps[0], use.steps[-1], step_ticks(use.steps)
    labels = [f"step {step:,}" if step == ticks[0] else f"{step:,}" for step in ticks]
    return {
        "barmode": "stack",
        "bargap": 0,
        "annotations": capacity_labels(solution, use, is_narrow),
        "xaxis": style.axis(
            range=[first - 0.6, last + 0.6],
            tickvals=ticks,
            ticktext=labels,
            tickfont={"size": 14},
            tickangle=0,
            showgrid=False,
        ),
        "yaxis": style.axis(
            domain=[0.65, 1],
            range=[0, 1.25 * (use.capacity or 1)],
            tickvals=[use.capacity / 2],
            ticktext=["whole<br>arc"],
            tickfont={"size": 14},
            ticklabelstandoff=4,
            showgrid=False,
        ),
    }
