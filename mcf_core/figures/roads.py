"""A solution's flow on a large network, as bands on a road map."""

from collections.abc import Mapping, Sequence

import numpy as np

from mcf_core.analysis.bottlenecks import bottlenecks, bottlenecks_of_the_optimum
from mcf_core.captions.names import arc_name, is_small, rate_unit
from mcf_core.figures import alternatives, style
from mcf_core.figures.bands import RoadMap, band_outlines, bands, road_map, width_key
from mcf_core.figures.counterparts import by_original_arc
from mcf_core.figures.flow_hovers import flow_hovers
from mcf_core.figures.labeller import text_size
from mcf_core.figures.nodes import terminals_by_node
from mcf_core.figures.restrictions import restriction_marker
from mcf_core.figures.sketch import PAGE, SIDE, Box
from mcf_core.figures.style import Figure, Trace, points, words
from mcf_core.figures.timing import row_spells, timed
from mcf_core.network import Bools, Floats, Ints, indexed, real_arcs
from mcf_core.quantities import (
    busiest_arcs,
    capacity_over_time,
    entering,
    entry_steps,
    fullness,
    load,
    sent,
)
from mcf_core.solution import Solution

# By commodity, the arcs to draw in its colour.
Paths = Mapping[int, Sequence[int]]

_FULLNESS_LIMITS = (0.25, 0.5, 0.9)
_FULLNESS_NAMES = ("under 25% full", "25–50%", "50–90%", "over 90%")
_LOAD_MAP = (400, 400)
_MOST_LABELLED_ENDS = 4
# In pixels, between the paths of two layers on one road.
_PATH_SPACING = 4


def fullness_classes(parts: Floats) -> Ints:
    """For parts of the capacity that are in use, the positions in `style.FULLNESS`."""
    return np.asarray(np.searchsorted(_FULLNESS_LIMITS, parts + 1e-9))


def averaged_steps(solutions: Sequence[Solution], steps: Ints) -> Bools:
    """Which of the steps show a road map's average over all steps, in place of an empty map.

    They are the last step, and those before it from which on no flow enters any arc.
    """
    network, horizon = solutions[0].network, solutions[0].horizon
    if not horizon or is_small(network) or steps[-1] != horizon:
        return np.zeros(len(steps), dtype=bool)
    flowing = steps[np.any([entering(each, steps).any(axis=0) for each in solutions], axis=0)]
    if not len(flowing):
        return np.zeros(len(steps), dtype=bool)
    return np.asarray(steps >= min(flowing[-1] + 1, horizon))


def _shown_flows(
    solution: Solution, steps: Ints, averaged: Bools, commodity: int | None = None
) -> Floats:
    """[arc, step]: what enters each real arc or, at the `averaged` steps, its mean per step."""
    total = load(solution) if commodity is None else sent(solution)[commodity]
    mean = total / np.maximum(entry_steps(solution), 1)
    flows = np.where(averaged, mean[:, None], entering(solution, steps, commodity))
    return flows[: len(real_arcs(solution.network))]


def _overall_fullness(solution: Solution) -> Floats:
    return load(solution) / np.maximum(capacity_over_time(solution), 1e-300)


def _label_the_average(picture: RoadMap, steps: Ints) -> None:
    """Say in a corner of the map that these steps show the average."""
    if len(steps):
        lines = ["Average over", "all steps"]
        spot = picture.labeller.in_a_corner(1.2 * text_size(lines))
        label = words(spot[None], ["<br>".join(lines)], True, "average", size=16, weight=700)
        picture.on_top.append(timed(label, steps[:1], steps[-1:]))


def fullness_map(solutions: Sequence[Solution], arc: int, steps: Ints, box: Box) -> RoadMap:
    """The first solution's flow, coloured by how full each arc is.

    The view and the scale of the widths also suit the other solutions, so that maps which stand
    side by side can be compared.
    """
    solution = solutions[0]
    loads = sum(by_original_arc(each.network, load(each)) for each in solutions)
    picture = road_map(solution.network, box, np.asarray(loads), [arc])
    averaged = averaged_steps(solutions, steps)
    flows = [_shown_flows(each, steps, averaged) for each in solutions]
    greatest = max(each.max(initial=0) for each in flows)
    parts = np.where(averaged, _overall_fullness(solution)[:, None], fullness(solution, steps))
    classes = fullness_classes(parts)
    picture.over += bands(picture, flows[0], classes, style.FULLNESS, steps, greatest)
    _add_key(picture, greatest, rate_unit(solution.network, solution.horizon is None))
    _select(picture, solution, arc, flows[0][arc] / (greatest or 1), steps)
    _label_the_average(picture, steps[averaged])
    return picture


def commodity_map(
    solutions: Sequence[Solution], arc: int, steps: Ints, box: Box, commodity: int
) -> RoadMap:
    """One commodity's flow in its own colour, over pale lines where it flows at other steps."""
    solution, colour = solutions[0], style.colour(commodity)
    loads = sum(by_original_arc(each.network, sent(each)[commodity]) for each in solutions)
    picture = road_map(solution.network, box, np.asarray(loads), [arc])
    averaged = averaged_steps(solutions, steps)
    flows = [_shown_flows(each, steps, averaged, commodity) for each in solutions]
    greatest = max(each.max(initial=0) for each in flows)
    used = picture.arcs[flows[0][picture.arcs].any(axis=1)]
    pale = {"color": style.faded(colour, 0.3), "width": 3}
    picture.over.append(picture.lines(used, pale))
    picture.over += bands(
        picture, flows[0], np.zeros(flows[0].shape, int), [colour], steps, greatest
    )
    picture.over.append(style.legend_entry("flow", line={"color": colour, "width": 5}))
    picture.over.append(style.legend_entry("at other steps", line=pale))
    unit = rate_unit(solution.network, solution.horizon is None)
    picture.over.append(width_key(picture, greatest, unit))
    _select(picture, solution, arc, flows[0][arc] / (greatest or 1), steps)
    _label_the_average(picture, steps[averaged])
    _mark_terminals(picture, commodity)
    return picture


def paths_map(solution: Solution, arc: int, paths: Paths) -> RoadMap:
    """The small map beside the layers: the surroundings of the arc, with each layer's path."""
    net = indexed(solution.network)
    on_paths = np.array([arc, *(each for path in paths.values() for each in path)])
    adjacent = (net.head[on_paths] == net.tail[arc]) | (net.tail[on_paths] == net.head[arc])
    nearby, weights = [arc, *on_paths[adjacent].tolist()], np.zeros(len(net.tail))
    weights[nearby] = 1
    picture = road_map(solution.network, SIDE, weights, nearby)
    picture.junctions = np.union1d(net.tail[nearby], net.head[nearby]).tolist()
    # The paths lie side by side around the centre line of each road.
    glow = {"color": style.GLOW, "width": _PATH_SPACING * len(paths) + 14}
    picture.under.append(picture.centre_lines(np.array([arc]), glow))
    users = np.bincount(on_paths, minlength=len(net.tail))
    for place, (commodity, path) in enumerate(paths.items()):
        arcs = np.intersect1d(np.array(path, np.int64), picture.arcs)
        aside = _PATH_SPACING * (place - (len(paths) - 1) / 2)
        line = {"color": style.colour(commodity), "width": 3}
        picture.over.append(picture.centre_lines(arcs, line, aside) | {"name": "path"})
        picture.on_top += _path_marker(picture, commodity, arcs, users, aside, place / len(paths))
    picture.terminals = {
        node: shown
        for node, terminals in picture.terminals.items()
        if (shown := [each for each in terminals if each.commodity in paths])
    }
    return picture


def _path_marker(
    picture: RoadMap, commodity: int, arcs: Ints, users: Ints, aside: float, shift: float
) -> list[Trace]:
    """The commodity's marker, so that colour is not the only key to its path.

    It stands on the longest of the arcs in view that have the fewest `users`. On an arc with
    several, `shift`, from 0 to 1, keeps their markers apart.
    """
    low, high = picture.sketch.view
    middles = picture.sketch.at(arcs, 0.5)
    arcs = arcs[((low <= middles) & (middles <= high)).all(axis=1)]
    if not len(arcs):
        return []
    best = arcs[np.lexsort((-picture.sketch.lengths[arcs], users[arcs]))[:1]]
    start, end = picture.centres(best, aside)[0]
    spot = start + (end - start) * (0.5 if users[best[0]] == 1 else 0.3 + 0.6 * shift)
    marker = {"symbol": style.symbol(commodity), "size": 13, "color": style.colour(commodity)}
    marker["line"] = {"color": style.PAPER, "width": 1}
    picture.labeller.keep_clear(spot[None], 8)
    return [points(spot[None], marker=marker, name="path marker", hoverinfo="skip")]


def load_map(solution: Solution, marked_arcs: Sequence[int] = (), height: int = 480) -> Figure:
    """A map without a clock: the width is the flow and the colour the fullness, over all steps."""
    network, static = solution.network, solution.horizon is None
    loads = load(solution)
    picture = road_map(network, _LOAD_MAP, loads, marked_arcs)
    picture.terminals = terminals_by_node(network, loads)
    picture.writes_amounts = False
    classes = fullness_classes(_overall_fullness(solution))
    picture.over += bands(picture, loads[:, None], classes[:, None], style.FULLNESS, None)
    unit = rate_unit(network, True) if static else "over all steps"
    _add_key(picture, loads[picture.arcs].max(initial=0), unit)
    _mark_closures(picture, solution)
    for arc in marked_arcs:
        picture.name_arc(arc, arc_name(network, arc))
    hovers = flow_hovers(solution, picture.arcs)
    figure = picture.finish({}, {}, static=static, height=height, arc_details=hovers)
    return alternatives.of_load(figure, solution)


def _mark_closures(picture: RoadMap, solution: Solution) -> None:
    """A cross on each arc that its schedule closes within the horizon."""
    closed = [
        place
        for place in picture.arcs.tolist()
        for period in solution.network.arcs[place].schedule
        if not period.capacity and period.first <= (solution.horizon or 0)
    ]
    if closed:
        spots, marker = picture.sketch.at(np.unique(closed), 0.5, 2), restriction_marker("x", 14)
        look = {"name": "closed for a time", "showlegend": True, "hoverinfo": "skip"}
        picture.on_top.append(points(spots, marker=marker, **look))


def _add_key(picture: RoadMap, greatest: float, unit: str) -> None:
    for colour, name in zip(style.FULLNESS, _FULLNESS_NAMES, strict=True):
        picture.over.append(style.legend_entry(name, line={"color": colour, "width": 5}))
    # On a narrow map, so long an entry would give each of the other entries a row of its own.
    legend = "legend" if picture.box == PAGE else "legend2"
    picture.over.append(width_key(picture, greatest, unit) | {"legend": legend})


def _select(
    picture: RoadMap, solution: Solution, arc: int, parts_of_widest: Floats, steps: Ints
) -> None:
    """Outline the selected arc's band at each step, and label the arc."""
    widths = np.maximum(np.rint(parts_of_widest * picture.widest), 3) + 2
    _, start, stop = row_spells(widths[None])
    outlines = band_outlines(picture, np.full(len(start), arc), np.zeros(len(start)), widths[start])
    line = {"color": style.INK, "width": 1.5}
    trace = style.polylines(outlines[:, [0, 1, 2, 3, 0]], line=line, name="selected arc")
    picture.over.append(timed(trace, steps[start], steps[stop]))
    picture.name_arc(arc, _selected_label(solution, arc))


def _selected_label(solution: Solution, arc: int) -> str:
    """The selected arc's name, with the reason why it is of interest."""
    name = arc_name(solution.network, arc)
    if arc not in bottlenecks(solution):
        return f"{name}\n{'busiest shared arc' if arc == busiest_arcs(solution)[0] else 'selected'}"
    if bottlenecks_of_the_optimum(solution) is None:
        return f"{name}\nlimits this flow"
    # A rule may leave much of it idle, so the label says whose bottleneck it is.
    is_rule = solution.options.mode.has_shares
    return f"{name}\nthe optimum's bottleneck" if is_rule else f"bottleneck {name}"


def _mark_terminals(picture: RoadMap, commodity: int) -> None:
    """Ring the commodity's terminals in its colour, and say which are sources and which sinks."""
    ends = [
        (node, terminal.is_source)
        for node, terminals in picture.terminals.items()
        for terminal in terminals
        if terminal.commodity == commodity
    ]
    colour, xy = style.colour(commodity), picture.sketch.xy[[node for node, _ in ends]]
    size = max(picture.sketch.node_size, 18) + 7
    marker = {"symbol": f"{style.symbol(commodity)}-open", "size": size, "color": colour}
    marker["line"] = {"width": 2}
    picture.on_top.append(points(xy, marker=marker, hoverinfo="skip"))
    for role, is_source in (("source", True), ("sink", False)):
        places = [node for node, kind in ends if kind == is_source]
        for node in places if len(places) <= _MOST_LABELLED_ENDS else ():
            spot = picture.labeller.near(picture.sketch.xy[node], text_size([role]), (16, 24))
            picture.on_top.append(words(spot[None], [role], halo=True, weight=600))
