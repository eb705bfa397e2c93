"""Flow on a large network: how full each arc is, or where a few commodities travel."""

from collections.abc import Mapping, Sequence

import numpy as np

from mcf_core.captions.names import arc_name, commodity_label, does, goes_by_its_ends
from mcf_core.figures import style
from mcf_core.figures.network import NetworkPicture
from mcf_core.figures.sketch import SIDE, text_size
from mcf_core.figures.style import Trace, points, words
from mcf_core.figures.timing import timed
from mcf_core.network import Floats, Ints, indexed
from mcf_core.quantities import entering, fullness
from mcf_core.solution import Solution
from mcf_core.support.escaping import for_plotly
from mcf_core.support.phrases import shortened

# By commodity, the arcs to draw in its colour.
Routes = Mapping[int, Sequence[int]]

_FULLNESS_NAMES = ("under 1/3 full", "under 2/3", "over 2/3", "full")


def draw(
    picture: NetworkPicture, solution: Solution, arc: int, steps: Ints, routes: Routes | None
) -> None:
    thickness = 1.0 if len(picture.arcs) <= 300 and picture.box != SIDE else 0.6
    glow = {"color": style.GLOW, "width": 9 + 12 * thickness}
    picture.under.append(picture.lines(np.array([arc]), glow, name="selected arc"))
    _name_the_arc(picture, arc)
    if routes is None:
        _draw_fullness(picture, solution, steps, thickness)
    else:
        _draw_routes(picture, solution, steps, routes, thickness)


def fullness_classes(solution: Solution, steps: Ints) -> Ints:
    """[arc, step]: 0 where nothing enters, else a place in `style.FULLNESS`, counted from 1."""
    return np.searchsorted([0, 1 / 3 - 1e-9, 2 / 3 - 1e-9, 1 - 1e-6], fullness(solution, steps))


def _draw_fullness(
    picture: NetworkPicture, solution: Solution, steps: Ints, thickness: float
) -> None:
    classes = fullness_classes(solution, steps)[picture.arcs]
    for place, (colour, name) in enumerate(zip(style.FULLNESS, _FULLNESS_NAMES, strict=True), 1):
        line = {"color": colour, "width": (2 + place) * thickness}
        picture.over.append(
            _while(picture, picture.arcs, classes == place, steps, line) | {"name": name}
        )
        picture.over.append(style.legend_entry(name, line=line | {"width": 2 + place}))


def _draw_routes(
    picture: NetworkPicture, solution: Solution, steps: Ints, routes: Routes, thickness: float
) -> None:
    """Pale where a commodity travels at some time, and solid where it enters at this step."""
    for place, (commodity, route) in enumerate(routes.items()):
        arcs, colour = (
            np.intersect1d(np.array(route, np.int64), picture.arcs),
            style.colour(commodity),
        )
        aside = 3.0 * place
        pale = {"color": style.faded(colour, 0.3), "width": 3}
        picture.over.append(picture.lines(arcs, pale, aside))
        flows = entering(solution, steps, commodity)[arcs]
        widest = 3 if len(routes) > 1 else round(9 * thickness)
        widths = style.width_classes(flows, flows.max(initial=0), widest) * (flows > 0)
        for width in np.unique(widths[widths > 0]).tolist():
            line = {"color": colour, "width": width}
            picture.over.append(_while(picture, arcs, widths == width, steps, line, aside))
        _mark_ends(picture, commodity)


def _while(
    picture: NetworkPicture, arcs: Ints, shown: Floats, steps: Ints, line: Trace, aside: float = 0
) -> Trace:
    """Lines along `arcs`, each for the spells in which `shown`[arc, step] holds."""
    changes = np.diff(np.pad(shown.astype(np.int8), ((0, 0), (1, 1))), axis=1)
    row, start = np.nonzero(changes == 1)
    stop = np.nonzero(changes == -1)[1]
    return timed(picture.lines(arcs[row], line, aside), steps[start], steps[stop - 1])


def _mark_ends(picture: NetworkPicture, commodity: int) -> None:
    network, net = picture.network, indexed(picture.network)
    ends = [int(net.source[commodity]), int(net.sink[commodity])]
    size = picture.sketch.node_size + 7
    look = {"color": style.colour(commodity), "size": size, "line": {"width": 2}}
    marker = look | {"symbol": style.symbol(commodity) + "-open"}
    picture.on_top.append(points(picture.sketch.xy[ends], marker=marker, hoverinfo="skip"))
    if picture.box == SIDE:
        name = style.commodity_label(network, commodity)
        key = {"marker": marker | {"size": 8}, "line": {"color": look["color"], "width": 3}}
        picture.over.append(style.legend_entry(name, "lines+markers", **key))
        return
    colour = style.colour(commodity)
    for when, shade in (
        ("flow at this step", colour),
        ("at other steps", style.faded(colour, 0.3)),
    ):
        picture.over.append(style.legend_entry(when, line={"color": shade, "width": 4}))
    for node, verb in zip(ends, ("start", "end"), strict=True):
        if goes_by_its_ends(network, commodity):
            text = f"{verb}s at {shortened(network.nodes[node].id)}"
        else:
            text = does(commodity_label(network, commodity), verb)
        spot = picture.labeller.beside_node(node, text_size([text]) + 12)
        picture.on_top.append(words(spot[None], [for_plotly(text)], halo=True, weight=600))


def _name_the_arc(picture: NetworkPicture, arc: int) -> None:
    name = arc_name(picture.network, arc)
    spot = picture.labeller.beside_arc(arc, text_size([name]), 12)
    picture.on_top.append(words(spot[None], [for_plotly(name)], halo=True, weight=700))
