"""A solution on its network, step by step: lanes and packets if it is small, else a road map."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from mcf_core.captions.digits import rounded
from mcf_core.captions.names import is_small
from mcf_core.figures import alternatives, roads, style
from mcf_core.figures.flow_hovers import flow_hovers
from mcf_core.figures.labeller import text_size
from mcf_core.figures.lanes import Lanes
from mcf_core.figures.network import NetworkPicture
from mcf_core.figures.nodes import terminals_by_node
from mcf_core.figures.restrictions import mark_restrictions
from mcf_core.figures.sketch import COLUMN, Box
from mcf_core.figures.style import Figure, Trace, points, words
from mcf_core.figures.timing import timed
from mcf_core.network import Floats, Ints, indexed, real_nodes
from mcf_core.quantities import delivered, flows_on, load, sent, waiting
from mcf_core.solution import Solution
from mcf_core.support.escaping import for_plotly

_PACKET_SPACING = 26


def flow_figure(
    solution: Solution,
    arc: int,
    steps: Ints,
    box: Box,
    commodity: int | None = None,
    beside: Sequence[Solution] = (),
) -> Figure:
    """A solution's flow on its network at the given `steps`, with `arc` selected.

    A road map shows one `commodity`, or else how full the arcs are. It has the same view and
    scale as the maps of the solutions `beside` it.
    """
    if is_small(solution.network):
        return alternatives.of_flow(_diagram(solution, arc, steps, box), solution, arc)
    if commodity is None:
        picture = roads.fullness_map([solution, *beside], arc, steps, box)
    else:
        picture = roads.commodity_map([solution, *beside], arc, steps, box, commodity)
    picture.terminals = terminals_by_node(solution.network, load(solution))
    mark_restrictions(picture, steps)
    figure = _finished(picture, solution, {}, **picture.add_locator())
    averaged = steps[roads.averaged_steps([solution, *beside], steps)].tolist()
    return alternatives.of_flow(figure, solution, arc, commodity, averaged)


def side_figure(solution: Solution, arc: int, steps: Ints, paths: roads.Paths) -> Figure:
    """The narrow picture beside the layer graph. A map shows only the layers' `paths`."""
    if is_small(solution.network):
        return flow_figure(solution, arc, steps, COLUMN)
    picture = roads.paths_map(solution, arc, paths)
    mark_restrictions(picture, steps)
    return alternatives.of_flow(_finished(picture, solution, {}), solution, arc)


def _diagram(solution: Solution, arc: int, steps: Ints, box: Box) -> Figure:
    picture, static = NetworkPicture(solution.network, box=box), solution.horizon is None
    picture.terminals = terminals_by_node(solution.network, load(solution))
    if solution.horizon:
        picture.result = solution.horizon, delivered(solution)
    arcs = picture.arcs.tolist()
    lanes = Lanes(picture, solution, arc, steps)
    _tint_arcs(picture, sent(solution), [each for each in arcs if each not in picture.half_widths])
    moving = [each for each in arcs if not lanes.shows_all_flow(each)]
    picture.on_top += _packets(picture, solution, moving, steps)
    mark_restrictions(picture, steps)
    picture.on_top += _waiting(picture, solution, steps)
    labels = picture.plain_labels(static)
    if box == COLUMN:
        labels = picture.plain_labels(static=True) if len(arcs) <= 8 else {}
    if len(labels) > 3 and len(set(labels.values())) == 1 and box != COLUMN:
        every = "every arc: " + labels[0].replace("\n", ", ")
        picture.over.append(style.legend_entry(every, line={"color": style.MUTED, "width": 2}))
        picture.over.append(picture.label_key(static))
        labels = {}
    if labels:
        picture.over.append(picture.label_key(static or box == COLUMN))
    return _finished(picture, solution, labels)


def _finished(
    picture: NetworkPicture, solution: Solution, labels: dict[int, str], **layout: Any
) -> Figure:
    static, hovers = solution.horizon is None, flow_hovers(solution, picture.arcs)
    return picture.finish(
        labels, {}, static=static, height=picture.box[1] + 90, arc_details=hovers, **layout
    )


def _tint_arcs(picture: NetworkPicture, carried: Floats, arcs: Sequence[int]) -> None:
    """Give each of these unshared arcs the colour of the commodity that uses it."""
    for commodity in np.flatnonzero(carried[:, arcs].any(axis=1)).tolist():
        own = np.array([arc for arc in arcs if carried[commodity, arc] > 0])
        line = {"color": style.faded(style.colour(commodity), 0.35), "width": 8}
        picture.under.append(picture.lines(own, line))


def _packets(
    picture: NetworkPicture, solution: Solution, arcs: Sequence[int], steps: Ints
) -> list[Trace]:
    """Markers for the flow that entered each arc at one step, where it is in mid-step."""
    network, carried, rows = solution.network, load(solution), []
    for arc in (arc for arc in arcs if carried[arc]):
        transit = network.arcs[arc].transit if solution.horizon is not None else 0
        peak = network.arcs[arc].peak
        length = float(picture.sketch.lengths[arc])
        clear = min((picture.sketch.node_size / 2) / max(length, 1), 0.3)
        places = max(1, int(length * (1 - 2 * clear) // _PACKET_SPACING))
        ages = np.arange(min(places, max(transit, 1)))
        if places < transit:
            ages = np.linspace(0, transit - 1, places).round().astype(np.int64)
            if picture.box != COLUMN:
                picture.hidden[:] = ["On a slow arc, only some of the flow under way is drawn."]
        now, before = (ages + np.array([[0.5], [-0.5]])) / max(transit, 1) * (1 - 2 * clear) + clear
        same = np.full(len(ages), arc)
        halfway = picture.sketch.at(same, now).tolist()
        earlier = picture.sketch.at(same, np.maximum(before, 0)).round(1).tolist()
        entries = np.unique(steps - ages[:, None])
        entered = flows_on(solution, np.array([arc]), entries)[:, 0].T
        for age, spot, origin in zip(ages, halfway, earlier, strict=True):
            amounts = entered[np.searchsorted(entries, steps - age)]
            for step, row in zip(steps.tolist(), amounts.tolist(), strict=True):
                if users := [commodity for commodity, flow in enumerate(row) if flow]:
                    rows.append((tuple(spot), origin, users, rounded(sum(row), peak), step))
    if not rows:
        return []
    spots, origins, groups, texts, when = zip(*rows, strict=True)
    if picture.box == COLUMN and max(map(len, texts)) > 3:
        texts = ("",) * len(texts)
    sizes = [max(20, 6 + 5.5 * len(text)) if text else 13 for text in texts]
    for size in set(sizes):
        alike = {spot for spot, each in zip(spots, sizes, strict=True) if each == size}
        picture.labeller.keep_clear(np.array(list(alike)), size / 2)
    colours = [style.group_colour(group) for group in groups]
    inks = {colour: style.ink_on(colour) for colour in set(colours)}
    # Of the commodities' shapes, only these have room for a number.
    shapes = [style.symbol(group[0]) if len(group) == 1 else "circle" for group in groups]
    shapes = [each if each in ("square", "diamond") else "circle" for each in shapes]
    trace = points(
        np.array(spots),
        name="packets",
        mode="markers+text",
        text=list(map(for_plotly, texts)),
        textfont={
            "size": [13 if len(text) <= 2 else 11 for text in texts],
            "color": [inks[colour] for colour in colours],
            "weight": 600,
        },
        marker={
            "symbol": shapes,
            "size": sizes,
            "color": colours,
            "opacity": 1,
            "line": {"color": style.PAPER, "width": 1},
        },
        hoverinfo="skip",
        customdata=list(origins),
        meta={"glides": True},
    )
    traces = [timed(trace, when, when)]
    if style.MUTED in colours and picture.box != COLUMN:
        grey = {"color": style.MUTED, "size": 13}
        traces.append(style.legend_entry("mixed flow under way", "markers", marker=grey))
    return traces


def _waiting(picture: NetworkPicture, solution: Solution, steps: Ints) -> list[Trace]:
    """Beside a node with storage, how much stays there until the next step."""
    net, traces = indexed(solution.network), []
    stores = (net.storage | solution.options.storage) & (solution.horizon is not None)
    for node in np.flatnonzero(stores[: len(real_nodes(solution.network))]).tolist():
        passing = np.flatnonzero((net.source != node) & (net.sink != node)).tolist()
        stock = sum((waiting(solution, each, node, steps) for each in passing), 0.0 * steps)
        if texts := [f"{rounded(each, stock.max())} waiting" for each in stock[stock > 0]]:
            spot = picture.labeller.beside_node(node, text_size([max(texts, key=len)]))
            trace = words(
                np.tile(spot, (len(texts), 1)),
                list(map(for_plotly, texts)),
                name="waiting",
                style="italic",
            )
            traces.append(timed(trace, steps[stock > 0], steps[stock > 0]))
    return traces
