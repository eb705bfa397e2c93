"""A solution's flow on a large network, as bands on a road map."""

from collections.abc import Mapping, Sequence

import numpy as np

from mcf_core.analysis.bottlenecks import bottlenecks, bottlenecks_of_the_optimum
from mcf_core.captions.names import arc_name, rate_unit
from mcf_core.figures import alternatives, style
from mcf_core.figures.bands import RoadMap, band_outlines, bands, road_map, width_key
from mcf_core.figures.counterparts import by_original_arc
from mcf_core.figures.flow_hovers import flow_hovers
from mcf_core.figures.labeller import text_size
from mcf_core.figures.nodes import terminals_by_node
from mcf_core.figures.restrictions import restriction_marker
from mcf_core.figures.sketch import PAGE, SIDE, Box
from mcf_core.figures.style import Figure, points, words
from mcf_core.figures.timing import row_spells, timed
from mcf_core.network import Floats, Ints, indexed, real_arcs
from mcf_core.quantities import capacity_over_time, entering, fullness, load, sent
from mcf_core.solution import Solution

# By commodity, the arcs to draw in its colour.
Paths = Mapping[int, Sequence[int]]

_FULLNESS_LIMITS = (0.5, 0.9)
_FULLNESS_NAMES = ("under 50% full", "50–90%", "over 90%")
_LOAD_MAP = (400, 400)
_MOST_LABELLED_ENDS = 4


def fullness_classes(parts: Floats) -> Ints:
    """For parts of the capacity that are in use, the positions in `style.FULLNESS`."""
    return np.asarray(np.searchsorted(_FULLNESS_LIMITS, parts + 1e-9))


def fullness_map(solutions: Sequence[Solution], arc: int, steps: Ints, box: Box) -> RoadMap:
    """The first solution's flow, coloured by how full each arc is.

    The view and the scale of the widths also suit the other solutions, so that maps which stand
    side by side can be compared.
    """
    solution = solutions[0]
    loads = sum(by_original_arc(each.network, load(each)) for each in solutions)
    picture = road_map(solution.network, box, np.asarray(loads), [arc])
    flows = [entering(each, steps)[: len(real_arcs(each.network))] for each in solutions]
    greatest = max(each.max(initial=0) for each in flows)
    classes = fullness_classes(fullness(solution, steps))
    picture.over += bands(picture, flows[0], classes, style.FULLNESS, steps, greatest)
    _add_key(picture, greatest, rate_unit(solution.network, solution.horizon is None))
    _select(picture, solution, arc, flows[0][arc].max() / (greatest or 1))
    return picture


def commodity_map(
    solutions: Sequence[Solution], arc: int, steps: Ints, box: Box, commodity: int
) -> RoadMap:
    """One commodity's flow in its own colour, over pale lines where it flows at other steps."""
    solution, colour = solutions[0], style.colour(commodity)
    loads = sum(by_original_arc(each.network, sent(each)[commodity]) for each in solutions)
    picture = road_map(solution.network, box, np.asarray(loads), [arc])
    flows = [entering(each, steps, commodity)[: len(real_arcs(each.network))] for each in solutions]
    greatest = max(each.max(initial=0) for each in flows)
    used = picture.arcs[flows[0][picture.arcs].any(axis=1)]
    pale = {"color": style.faded(colour, 0.3), "width": 3}
    picture.over.append(picture.lines(used, pale))
    picture.over += bands(
        picture, flows[0], np.zeros(flows[0].shape, int), [colour], steps, greatest
    )
    picture.over.append(style.legend_entry("flow now", line={"color": colour, "width": 5}))
    picture.over.append(style.legend_entry("at other steps", line=pale))
    unit = rate_unit(solution.network, solution.horizon is None)
    picture.over.append(width_key(picture, greatest, unit))
    _select(picture, solution, arc, flows[0][arc].max() / (greatest or 1))
    _mark_terminals(picture, commodity)
    return picture


def paths_map(solution: Solution, arc: int, steps: Ints, paths: Paths) -> RoadMap:
    """The small map beside the layers: the surroundings of the arc, with each layer's path.

    A path is solid where flow enters at the clock's step, and pale elsewhere.
    """
    net = indexed(solution.network)
    on_paths = np.array([arc, *(each for path in paths.values() for each in path)])
    adjacent = (net.head[on_paths] == net.tail[arc]) | (net.tail[on_paths] == net.head[arc])
    nearby, weights = [arc, *on_paths[adjacent].tolist()], np.zeros(len(net.tail))
    weights[nearby] = 1
    picture = road_map(solution.network, SIDE, weights, nearby)
    picture.junctions = np.union1d(net.tail[nearby], net.head[nearby]).tolist()
    picture.under.append(picture.lines(np.array([arc]), {"color": style.GLOW, "width": 16}))
    for place, (commodity, path) in enumerate(paths.items()):
        arcs, colour = (
            np.intersect1d(np.array(path, np.int64), picture.arcs),
            style.colour(commodity),
        )
        aside, line = 3.0 * place, {"color": colour, "width": 3}
        picture.over.append(picture.lines(arcs, line | {"color": style.faded(colour, 0.35)}, aside))
        in_use = entering(solution, steps, commodity)[arcs] > 0
        row, start, stop = row_spells(in_use)
        row, start, stop = (each[in_use[row, start]] for each in (row, start, stop))
        picture.over.append(timed(picture.lines(arcs[row], line, aside), steps[start], steps[stop]))
        marker = {"symbol": style.symbol(commodity), "size": 11, "color": colour}
        marker["line"] = {"color": style.PAPER, "width": 1}
        # The commodity's marker stands on each arc of its path, so that colour is not the only key.
        spots = picture.sketch.at(arcs, (place + 2) / (len(paths) + 3), aside)
        picture.over.append(points(spots, marker=marker, hoverinfo="skip"))
        name = style.commodity_label(solution.network, commodity)
        picture.over.append(style.legend_entry(name, "lines+markers", marker=marker, line=line))
    picture.terminals = {
        node: shown
        for node, terminals in picture.terminals.items()
        if (shown := [each for each in terminals if each.commodity in paths])
    }
    return picture


def load_map(solution: Solution, marked_arcs: Sequence[int] = (), height: int = 480) -> Figure:
    """A map without a clock: the width is the flow and the colour the fullness, over all steps."""
    network, static = solution.network, solution.horizon is None
    loads = load(solution)
    picture = road_map(network, _LOAD_MAP, loads, marked_arcs)
    picture.terminals = terminals_by_node(network, loads)
    picture.writes_amounts = False
    classes = fullness_classes(loads / np.maximum(capacity_over_time(solution), 1e-300))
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
    picture.over.append(width_key(picture, greatest, unit))
    if picture.box == PAGE:
        arrow = {"symbol": "triangle-right", "size": 10, "color": style.MUTED}
        picture.over.append(style.legend_entry("flow keeps right", "markers", marker=arrow))


def _select(picture: RoadMap, solution: Solution, arc: int, part_of_widest: float) -> None:
    """Outline the selected arc at the width of its largest flow, and name it."""
    width = np.array([max(part_of_widest * picture.widest, 3) + 2])
    outline = band_outlines(picture, np.array([arc]), np.zeros(1), width)[:, [0, 1, 2, 3, 0]]
    line = {"color": style.INK, "width": 1.5}
    picture.over.append(style.polylines(outline, line=line, name="selected arc"))
    name = arc_name(solution.network, arc)
    if arc in bottlenecks(solution):
        name = f"bottleneck {name}"
        # A rule may leave much of it idle, and its colour would then contradict the label.
        if solution.options.mode.has_shares and bottlenecks_of_the_optimum(solution):
            name += "\nfull in the optimum"
    picture.name_arc(arc, name)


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
