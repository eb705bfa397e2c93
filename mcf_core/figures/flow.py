"""The solved network: who uses each arc, and Play, which moves the flow along the arcs."""

from collections import defaultdict
from typing import Any

import numpy as np
import plotly.graph_objects as go

from mcf_core.figures import style
from mcf_core.figures.network import Mark, NetworkPicture, points
from mcf_core.figures.style import Trace
from mcf_core.network import Floats, indexed
from mcf_core.results import Runs
from mcf_core.solution import Solution
from mcf_core.text import number

_MOST_PLAYED_STEPS = 90
_MOST_PACKETS = 500


def flow_figure(solution: Solution, height: int = 440) -> go.Figure:
    """Line width is the total that an arc carries; over time, Play shows it in motion."""
    network, flows, static = solution.network, solution.raw.flows, solution.horizon is None
    carried = _totals(flows)
    picture = NetworkPicture(network, carried.arc[np.argsort(-carried.value)])
    roomy, named = picture.sketch.roomy, style.leading(solution.raw.values)
    bundle = Mark(
        "bundle arc (shared)", np.flatnonzero(solution.raw.bundle).tolist(), style.BUNDLE, 24
    )
    # Where nearly every arc of a large network is shared, the mark would only be fog.
    foggy = not roomy and len(bundle.arcs) > len(network.arcs) / 2
    picture.mark(bundle, visible="legendonly" if foggy else True)
    if foggy:
        picture.hidden.append(
            f"{len(bundle.arcs):,} of {len(network.arcs):,} arcs are bundle arcs; "
            "click the legend to mark them."
        )
    _draw_strands(picture, carried.where(np.isin(carried.arc, picture.arcs)), named, static)
    picture.over.append(picture.label_key(static))
    playing = {} if static or not len(flows) else _add_play(picture, solution, named)
    return picture.finish(
        picture.plain_labels(static),
        {},
        static=static,
        height=height,
        arc_details=_details(solution, carried),
        **playing,
    )


def _totals(flows: Runs) -> Runs:
    """One row per arc and commodity, in that order, with the sum over time."""
    return Runs.of(flows.commodity, flows.arc, 0, 0, flows.value * flows.steps).by_step()


def _details(solution: Solution, carried: Runs) -> dict[int, str]:
    lines: dict[int, list[str]] = defaultdict(list)
    largest_first = carried.where(np.argsort(-carried.value, kind="stable"))
    for commodity, arc, _, _, amount in zip(*largest_first.columns, strict=True):
        if len(lines[arc]) < style.MOST_NAMED:
            name = style.commodity_label(solution.network, commodity)
            lines[arc].append(f"{style.glyph(commodity)} {name} sends {number(amount)}")
    return {int(arc): "<br>".join(each) for arc, each in lines.items()}


def _draw_strands(picture: NetworkPicture, carried: Runs, named: list[int], static: bool) -> None:
    """Side by side along each arc, a strand for each named commodity and one for the rest."""
    roomy, others = picture.sketch.roomy, len(picture.network.commodities) - len(named)
    group = np.where(np.isin(carried.commodity, named), carried.commodity, -1)
    strands = Runs.of(group + 1, carried.arc, 0, 0, carried.value).by_step()
    if not roomy:
        strands = _merged(strands)
        picture.hidden.append("An arc has the colour of its largest user.")
    group, arc = strands.commodity - 1, strands.arc
    greatest = np.bincount(arc, strands.value).max(initial=0)
    width = style.width_classes(strands.value, greatest, 11 if roomy else 7)
    before = np.cumsum(width) - width
    aside = before - before[np.searchsorted(arc, arc)] + (width - np.bincount(arc, width)[arc]) / 2
    for commodity in [-1] * bool(others) + named:
        colour = style.colour(commodity) if commodity >= 0 else style.MUTED
        look = {"legendgroup": str(commodity), "opacity": 1 if static or not roomy else 0.6}
        for size in np.unique(width[group == commodity]).tolist():
            rows = (group == commodity) & (width == size)
            line = {"color": colour, "width": size}
            picture.over.append(picture.lines(arc[rows], line, aside[rows], **look))
        marker = _marker(commodity) | {"size": 12}
        if static and roomy:
            rows = group == commodity
            spots = picture.sketch.at(
                arc[rows],
                0.3 + 0.08 * named.index(commodity) if commodity >= 0 else 0.22,
                aside[rows],
            )
            picture.over.append(points(spots, marker=marker, hoverinfo="skip", **look))
        name = style.commodity_label(picture.network, commodity) if commodity >= 0 else None
        picture.over.append(
            style.legend_entry(
                name or f"{others:,} others",
                "lines+markers",
                line={"color": colour, "width": 4},
                marker=marker,
                legendgroup=str(commodity),
                legendrank=1 if name else 2,
            )
        )


def _merged(strands: Runs) -> Runs:
    """One strand per arc, in the name of its largest, as wide as all together."""
    ranked = strands.where(np.lexsort((-strands.value, strands.arc)))
    arcs, largest = np.unique(ranked.arc, return_index=True)
    totals = np.bincount(strands.arc, strands.value)[arcs]
    return Runs.of(ranked.commodity[largest], arcs, 0, 0, totals)


def _marker(commodity: int) -> Trace:
    edge = {"color": style.PAPER, "width": 1}
    if commodity < 0:
        return {"color": style.MUTED, "symbol": "circle", "line": edge}
    return {"color": style.colour(commodity), "symbol": style.symbol(commodity), "line": edge}


def _add_play(picture: NetworkPicture, solution: Solution, named: list[int]) -> dict[str, Any]:
    """Add a trace of packets per commodity, and return the frames and controls that move them."""
    stop = min(solution.horizon or 0, _MOST_PLAYED_STEPS)
    if stop != solution.horizon:
        picture.hidden.append(f"Play covers the first {stop} steps.")
    flows = solution.raw.flows.within(0, stop)
    group = np.where(np.isin(flows.commodity, named), flows.commodity + 1, 0)
    packets = Runs(group, *flows.columns[1:]).where(np.isin(flows.arc, picture.arcs)).by_step()
    packets = packets.where(np.argsort(-packets.value, kind="stable"))
    groups = np.unique(packets.commodity).tolist()
    per_step = 1 if not picture.sketch.roomy or stop > 40 else 2 if stop > 16 else 5
    times = np.arange(stop * per_step + 1) / per_step
    moving = [_packets_at(picture, packets, groups, time) for time in times]
    if any(crowded for _, crowded in moving):
        picture.hidden.append(f"Play shows the {_MOST_PACKETS} largest packets at a time.")
    # `finish` puts the plain arcs between the traces under and over them.
    first = len(picture.under) + 1 + len(picture.over)
    for each, start in zip(groups, moving[0][0], strict=True):
        marker = _marker(each - 1) | start["marker"]
        trace = points(np.zeros((0, 2)), hoverinfo="skip", legendgroup=str(each - 1))
        picture.over.append(trace | start | {"marker": marker})
    traces = list(range(first, first + len(groups)))
    frames = [
        {"name": f"{time:g}", "data": data, "traces": traces}
        for time, (data, _) in zip(times, moving, strict=True)
    ]
    step_time = 900 if picture.sketch.roomy and stop <= 16 else 300
    return {"frames": frames, **_controls(stop, step_time // per_step)}


def _packets_at(
    picture: NetworkPicture, packets: Runs, groups: list[int], time: float
) -> tuple[list[Trace], bool]:
    """What is under way at `time`, a trace per group, and whether some was left out."""
    transit = indexed(picture.network).transit[packets.arc]
    elapsed = time - packets.first
    # A zero-transit arc is crossed at once, so its packet shows in the middle for half a step.
    rows = np.flatnonzero((elapsed >= 0) & (elapsed < np.maximum(transit, 0.5)))
    crowded, rows = len(rows) > _MOST_PACKETS, rows[:_MOST_PACKETS]
    along = np.where(transit[rows] > 0, elapsed[rows] / np.maximum(transit[rows], 1), 0.5)
    roomy, lane = picture.sketch.roomy, np.searchsorted(groups, packets.commodity[rows])
    aside = (lane - (len(groups) - 1) / 2) * min(14, 40 / max(len(groups), 1)) * roomy
    # Kept off the ends, where the nodes would cover them.
    xy = picture.sketch.at(packets.arc[rows], 0.16 + 0.72 * along if roomy else along, aside)
    size = np.sqrt(packets.value[rows] / packets.value.max(initial=1e-300))
    size = 8 + 16 * size if roomy else 4 + 8 * size

    def compact(values: Floats, place: int) -> list[float | None]:
        # Plotly hides a trace without points, and clears the plot if a frame holds only such.
        return list(values[lane == place].round(1).tolist()) or [None]

    return [
        {
            "type": "scatter",
            "x": compact(xy[:, 0], place),
            "y": compact(xy[:, 1], place),
            "marker": {"size": compact(size, place), "opacity": 1},
        }
        for place in range(len(groups))
    ], crowded


def _controls(stop: int, frame_time: int) -> dict[str, Any]:
    def pace(duration: int) -> dict[str, Any]:
        frame = {"duration": duration, "redraw": False}
        return {"mode": "immediate", "frame": frame, "transition": {"duration": 0}}

    play = [None, pace(frame_time) | {"fromcurrent": True}]
    buttons: list[Trace] = [
        {"label": "▶ Play", "method": "animate", "args": play},
        {"label": "Pause", "method": "animate", "args": [[None], pace(0)]},
    ]
    steps = [
        {"label": str(step), "method": "animate", "args": [[str(step)], pace(0)]}
        for step in range(stop + 1)
    ]
    corner = {"y": 0, "yanchor": "top", "xanchor": "left"}
    return {
        "updatemenus": [style.button_row(buttons) | corner | {"x": 0, "pad": {"t": 22}}],
        "sliders": [
            corner
            | {"x": 0, "len": 1, "pad": {"l": 165, "t": 0}, "steps": steps, "font": {"size": 13}}
            | {"currentvalue": {"prefix": "time step θ = ", "offset": 2, "font": {"size": 14}}}
            | {"bgcolor": style.GRID, "tickcolor": style.MUTED, "minorticklen": 0, "ticklen": 3}
        ],
    }
