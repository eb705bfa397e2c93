"""What a change does to deliveries: arrivals before and after, over each commodity's gain."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from mcf_core.captions.changes import Balance, balance, gains_table, outcome
from mcf_core.captions.digits import amount
from mcf_core.captions.names import commodity_label, is_small
from mcf_core.changes import Change, NewCapacity, is_temporary
from mcf_core.figures import style
from mcf_core.figures.description import described
from mcf_core.figures.style import Figure, Trace
from mcf_core.figures.timing import timed
from mcf_core.network import Ints
from mcf_core.quantities import arrived, delivered
from mcf_core.solution import Solution
from mcf_core.support.phrases import counted

# Okabe and Ito's vermilion and blue, which stay apart with any colour blindness.
LESS, MORE = "#d55e00", "#0072b2"
MOST_ROWS = 10
# The room for one row, and for the gap between the two charts, as parts of the figure's height.
_ROW_HEIGHT, _GAP = 0.055, 0.2
_ROW_AXES = {"xaxis": "x2", "yaxis": "y2"}


def deliveries_figure(
    before: Solution, after: Solution, changes: Sequence[Change], steps: Ints
) -> Figure:
    """The arrivals before and after, above each commodity's gain; static: only the gains."""
    printed, is_static = balance(before, after), after.horizon is None
    shown = _commodities_to_show(printed)
    rows_height = min(0.45, 0.04 + _ROW_HEIGHT * (len(shown) + 1))
    rows_domain = [1 - 2 * rows_height, 1] if is_static else [0, rows_height]
    traces, layout = _gain_rows(before, after, printed, shown, rows_domain)
    if not is_static:
        temporary = list(filter(is_temporary, changes))
        curves, axes = _arrivals(before, after, printed, steps, [rows_height + _GAP, 1], temporary)
        traces += curves
        notes = layout["annotations"] + axes["annotations"]
        layout |= axes | {"annotations": notes, "shapes": _period_bands(temporary, int(steps[-1]))}
    figure = style.figure(
        traces,
        height=440,
        hidden=_left_out(printed, shown),
        showlegend=False,
        # The right margin keeps the toolbar off the curves' ends.
        margin={"l": 8, "r": 30, "t": 26, "b": 8},
        **layout,
    )
    return described(
        figure,
        "Deliveries before and after the change",
        " ".join(outcome(before, after, changes)),
        lambda step: gains_table(before, after),
    )


def _commodities_to_show(printed: Balance) -> list[int]:
    """The commodities that change most, from the largest loss to the largest gain."""
    largest = np.argsort(-np.abs(printed.exact_gains), kind="stable")
    if len(largest) > MOST_ROWS:
        largest = largest[: min(np.count_nonzero(printed.exact_gains) or MOST_ROWS, MOST_ROWS)]
    return sorted(largest.tolist(), key=lambda each: (printed.exact_gains[each], each))


def _left_out(printed: Balance, shown: list[int]) -> list[str]:
    others = [each for each in range(len(printed.gains)) if each not in shown]
    if not others:
        return []
    rest = counted(len(others), "other commodity", "other commodities")
    if not printed.exact_gains[others].any():
        return [f"Nothing changes for the {rest}."]
    return [f"The gains and losses of the {rest} sum to {printed.sum_of(others)}."]


def _gain_rows(
    before: Solution, after: Solution, printed: Balance, shown: list[int], domain: list[float]
) -> tuple[list[Trace], dict[str, Any]]:
    network, rows = after.network, np.arange(len(shown), dtype=float)
    old, new = delivered(before)[shown], delivered(after)[shown]
    gains = printed.exact_gains[shown]
    names = [style.label(commodity_label(network, each), 20) for each in shown]
    colours = [LESS if gain < 0 else MORE if gain > 0 else style.MUTED for gain in gains]
    hovers = [
        f"<b>{name}</b><br>{amount(network, one)} before, {amount(network, other)} after"
        for name, one, other in zip(names, old, new, strict=True)
    ]
    clickable = {"hovertext": hovers, "customdata": shown, "meta": {"click": "commodity"}}
    dots = {"type": "scatter", "mode": "markers", "y": rows, "hoverinfo": "text", **clickable}
    traces: list[Trace] = [
        {
            "type": "scatter",
            "mode": "lines",
            "x": style.with_gaps(np.column_stack([old, new])[chosen]),
            "y": style.with_gaps(np.column_stack([rows, rows])[chosen]),
            "line": {"color": colour, "width": 3},
            "hoverinfo": "skip",
        }
        for colour, chosen in ((LESS, gains < 0), (MORE, gains > 0))
        if chosen.any()
    ]
    ring = {"size": 11, "color": style.PAPER, "line": {"color": colours, "width": 2}}
    traces += [
        dots | {"name": "delivered before", "x": old, "marker": ring},
        dots | {"name": "delivered after", "x": new, "marker": {"size": 11, "color": colours}},
        dots
        | {
            "name": "gains",
            "mode": "text",
            "x": np.maximum(old, new),
            "text": [f"\u2002\u2009{printed.gains[each]}" for each in shown],
            "textposition": "middle right",
            "textfont": {"size": 14, "weight": 600},
        },
    ]
    if is_small(network):
        names = [f"{style.mark(each)} {name}" for each, name in zip(shown, names, strict=True)]
    longest = max(old.max(), new.max()) or 1
    row_labels: dict[str, Any] = {
        "tickvals": rows,
        "ticktext": names,
        "tickfont": {"size": 14},
        "showgrid": False,
    }
    layout = {
        "xaxis2": style.axis(
            anchor="y2",
            range=[-0.05 * longest, 1.4 * longest],
            nticks=4,
            showgrid=False,
            tickformat=",~r",
        ),
        "yaxis2": style.axis(
            anchor="x2", domain=domain, range=[len(rows) - 0.4, -0.6], **row_labels
        ),
        "annotations": [_chart_title("Delivered: ○ before, ● after", "2", "right")],
    }
    return [trace | _ROW_AXES | {"cliponaxis": False} for trace in traces], layout


def _arrivals(
    before: Solution,
    after: Solution,
    printed: Balance,
    steps: Ints,
    domain: list[float],
    temporary: Sequence[NewCapacity],
) -> tuple[list[Trace], dict[str, Any]]:
    curves = (
        ("before", before, printed.before, {"color": style.MUTED, "width": 2.5, "dash": "dot"}),
        ("after", after, printed.after, {"color": style.INK, "width": 2.5}),
    )
    traces: list[Trace] = []
    for name, solution, _, line in curves:
        totals = arrived(solution, steps)
        hovers = [
            f"{name}: {amount(solution.network, total)} by step {step:,}"
            for total, step in zip(totals, steps.tolist(), strict=True)
        ]
        curve = {"type": "scatter", "mode": "lines", "x": steps, "y": totals, "line": line}
        traces.append(curve | {"name": f"arrived {name}", "hoverinfo": "text", "hovertext": hovers})
    top, horizon = 1.06 * (max(before.value, after.value) or 1), int(steps[-1])
    now: Trace = {"type": "scatter", "mode": "lines+markers", "name": "now", "hoverinfo": "skip"}
    heights = np.column_stack([traces[0]["y"], traces[1]["y"]])
    now |= {
        "x": np.repeat(steps, 2),
        "y": heights.ravel(),
        "marker": {"size": 6, "color": style.INK},
    }
    traces.append(timed(now | {"line": {"color": style.MUTED, "width": 1}}, steps, steps))
    # The curves never fall, so the top left corner is where they are least likely to run.
    lines = [f"⋯ before <b>{printed.before}</b>", f"— after <b>{printed.after}</b>"]
    if temporary:
        state = "changed" if any(each.capacity for each in temporary) else "closed"
        lines.append(f'<span style="color:{style.faded(style.MUTED, 0.4)}">■</span> while {state}')
    key = {
        "text": "<br>".join(lines),
        "xref": "x domain",
        "yref": "y domain",
        "x": 0.02,
        "y": 1,
        "align": "left",
        "showarrow": False,
        "font": {"size": 14},
    }
    ticks = {"dtick": 2} if 7 < horizon <= 12 else {}
    time_range = [-0.02 * horizon - 0.1, 1.02 * horizon + 0.1]
    return traces, {
        "xaxis": style.time_axis(0, horizon, range=time_range, showgrid=False) | ticks,
        "yaxis": style.axis(
            domain=domain, range=[-0.03 * top, top], nticks=5, showgrid=False, tickformat=",~r"
        ),
        "annotations": [_chart_title("Arrived so far", "", "left"), key],
    }


def _chart_title(text: str, axes: str, side: str) -> dict[str, Any]:
    place = {
        "xref": f"x{axes} domain",
        "yref": f"y{axes} domain",
        "x": int(side == "right"),
        "y": 1,
    }
    anchors = {"xanchor": side, "yanchor": "bottom"}
    return {"text": f"<b>{text}</b>", "showarrow": False, "font": {"size": 14}, **place, **anchors}


def _period_bands(changes: Sequence[NewCapacity], horizon: int) -> list[dict[str, Any]]:
    """A strip along the time axis at the steps at which a temporary change of capacity holds."""
    return [
        {
            "type": "rect",
            "xref": "x",
            "yref": "y domain",
            "x0": change.first - 0.5,
            "x1": (horizon if change.last is None else change.last) + 0.5,
            "y0": 0,
            "y1": 0.08,
            "fillcolor": style.faded(style.MUTED, 0.4),
            "line": {"width": 0},
            "layer": "below",
        }
        for change in changes
    ]
