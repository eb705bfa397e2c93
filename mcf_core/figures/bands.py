"""A flow map of a large network: each direction of a road is a band on its right-hand side."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from mcf_core.captions.digits import rounded
from mcf_core.figures import nodes, style
from mcf_core.figures.labeller import text_size
from mcf_core.figures.network import NetworkPicture
from mcf_core.figures.sketch import PAGE, SIDE, Box, parallel_ranks
from mcf_core.figures.style import Trace
from mcf_core.figures.timing import row_spells, timed
from mcf_core.network import Floats, Ints, Network, indexed, real_arcs, real_nodes
from mcf_core.support.escaping import for_plotly
from mcf_core.support.phrases import shortened

# The view is fitted to the arcs that carry this part of the flow, and to the main terminals.
_PART_IN_VIEW = 0.9
# In pixels: from a road's centre line to its bands, and the width of the thinnest band.
_CENTRE_GAP, _THINNEST = 0.8, 1.5
# In pixels: the size of an arrowhead, and the shortest band that has room for one.
_ARROW_SIZE, _SHORTEST_WITH_ARROW = 7, 22
_MOST_ARROWS = 30
_MOST_NAMES, _MOST_AMOUNTS, _MOST_AVOIDED = 12, 6, 150
_MANY_ROADS, _MOST_GUARDED = 150, 60
_TERMINAL_SIZE, _LETTERED_SIZE = 10, 20


class RoadMap(NetworkPicture):
    """A picture of a large network, with thin lines for roads and markers for few nodes."""

    def __init__(self, network: Network, box: Box, amounts: Floats, keep: Sequence[int]) -> None:
        net, amounts = indexed(network), amounts[: len(real_arcs(network))]
        ranked = np.argsort(-amounts, kind="stable")[: np.count_nonzero(amounts)]
        before = amounts[ranked].cumsum() - amounts[ranked]
        main = [*keep, *ranked[before < _PART_IN_VIEW * amounts.sum()].tolist()]
        ends = np.concatenate([net.tail[: len(amounts)], net.head[: len(amounts)]])
        self._traffic = np.bincount(ends, np.tile(amounts, 2), len(network.nodes)).astype(float)
        busiest = nodes.main_terminals(nodes.terminals_by_node(network), self._traffic, _MOST_NAMES)
        focus = np.unique([*net.tail[main], *net.head[main], *busiest[self._traffic[busiest] > 0]])
        super().__init__(
            network, [*keep, *ranked], box, tuple(focus.tolist() if len(ranked) else ())
        )
        low, high = self.sketch.view
        in_view = ((low - 12 <= self.sketch.xy) & (self.sketch.xy <= high + 12)).all(axis=1)
        self.is_cropped = not in_view[: len(real_nodes(network))].all()
        # Whether supplies and needs are written on the map, besides being in the hovers.
        self.writes_amounts = True
        if self.is_cropped and box != SIDE:
            self.hidden.append("The map is fitted to the flow. Double-click for the whole network.")
        self._in_view = in_view
        is_inside = in_view[net.tail[: len(amounts)]] & in_view[net.head[: len(amounts)]]
        self._part_in_view = amounts[is_inside].sum() / (amounts.sum() or 1)
        # Nodes other than terminals that get their name, in small type.
        self.junctions = self.nodes.tolist() if box == PAGE and len(self.nodes) <= 50 else []
        typical = np.median(self.sketch.lengths[main or self.arcs]) if len(self.arcs) else 0
        # The width of the widest band, in pixels.
        self.widest = float(np.clip(0.3 * typical, 9, 17)) * (0.5 if box == SIDE else 1)
        # Labels keep clear of the roads with the most flow. The busiest count twice.
        busy, along = ranked[:_MOST_AVOIDED], np.linspace(0.05, 0.95, 9)
        spots = self.sketch.at(np.repeat(busy, len(along)), np.tile(along, len(busy)), 2)
        self.labeller.keep_clear(np.vstack([spots, spots[: _MOST_GUARDED * len(along)]]), 7)
        # Covering a named terminal counts three times.
        self.labeller.keep_clear(self.sketch.xy[self._named_terminals() * 3], _LETTERED_SIZE / 2)

    def name_arc(self, arc: int, text: str) -> None:
        """A framed label of plain text, with a pointer to the arc."""
        (target,) = self.sketch.at(np.array([arc]), 0.5)
        size = text_size(text.split("\n")) + 8
        gaps = [gap for gap in (22, 34, 48, 70, 110, 160) if gap <= max(self.box[0] / 4, 34)]
        x, y = self.labeller.near(target, size, gaps)
        self.annotations.append(
            {"x": target[0], "y": target[1], "ax": x, "ay": y, "axref": "x", "ayref": "y"}
            | {"text": for_plotly(text).replace("\n", "<br>"), "font": {"size": 14, "weight": 600}}
            | {"arrowcolor": style.INK, "arrowwidth": 1.3, "arrowhead": 6, "arrowsize": 0.9}
            | {"bgcolor": style.PAPER, "bordercolor": style.INK, "borderpad": 2}
        )

    def centres(self, arcs: Ints, aside: float = 0) -> Floats:
        """[arc, end, 2]: the centre lines of the arcs' roads, moved `aside` to the right."""
        widths = np.zeros(len(arcs))
        return band_outlines(self, arcs, widths + aside, widths)[:, :2]

    def centre_lines(self, arcs: Ints, line: Trace, aside: float = 0) -> Trace:
        return style.polylines(self.centres(arcs, aside), line=line)

    def add_locator(self) -> dict[str, Any]:
        """An inset of the whole network with a frame around the view, if there is room beside it.

        Returns the inset's axes, for the figure's layout.
        """
        if not self.is_cropped or self.sketch.side_room < 180:
            return {}
        (left, low), (right, high) = self.sketch.view + np.array([[-12], [12]])
        frame = np.array([[(left, low), (right, low), (right, high), (left, high), (left, low)]])
        inset = {"xaxis": "x2", "yaxis": "y2", "name": "locator"}
        self.on_top.append(self._arc_lines() | inset | {"line": {"color": style.MUTED, "width": 1}})
        self.on_top.append(style.polylines(frame, line={"color": style.INK, "width": 1.5}, **inset))
        look = {"showticklabels": False, "showgrid": False, "zeroline": False, "fixedrange": True}
        text = f"the whole network:<br>{self._part_in_view:.0%} of the flow<br>is in the frame"
        title = {"text": text, "font": {"size": 13}, "standoff": 0}
        return {
            "xaxis2": look | {"domain": [0, 0.15], "anchor": "y2", "title": title},
            "yaxis2": look | {"domain": [0.5, 0.98], "anchor": "x2", "scaleanchor": "x2"},
        }

    @property
    def _colours_terminals(self) -> bool:
        # The colours of a map belong to its bands.
        return False

    @property
    def _explains_nodes(self) -> bool:
        # On a narrower map the legend would need a second row.
        return self.box == PAGE

    def _extent(self) -> Floats:
        return np.vstack([self.sketch.view + np.array([[-8], [8]]), *self.labeller.placed])

    def _arc_lines(self) -> Trace:
        net = indexed(self.network)
        roads = np.unique(np.sort([net.tail[self.arcs], net.head[self.arcs]], axis=0).T, axis=0)
        # Among many roads, lines of full width would drown the thinnest bands.
        line = {"color": style.FAINT, "width": 1 if len(roads) <= _MANY_ROADS else 0.6}
        return style.polylines(self.sketch.xy[roads], line=line)

    def _arrowheads(self) -> Trace:
        """Arrowheads on the long one-way roads."""
        net = indexed(self.network)
        tails, heads, count = net.tail[self.arcs], net.head[self.arcs], len(self.network.nodes)
        one_way = self.arcs[~np.isin(tails * count + heads, heads * count + tails)]
        long = one_way[self.sketch.lengths[one_way] > 40]
        return self._arrows(long, 0.66, {"size": 7, "color": style.MUTED})

    def _named_terminals(self) -> list[int]:
        visible = {node: each for node, each in self.terminals.items() if self._in_view[node]}
        return list(nodes.main_terminals(visible, self._traffic, _MOST_NAMES).tolist())

    def _node_sizes(self) -> dict[int, int]:
        if self.sketch.node_size > nodes.LETTERED_ABOVE:
            return super()._node_sizes()
        sizes = {node: 4 for node in self.nodes.tolist() if self.network.nodes[node].storage}
        sizes |= dict.fromkeys(self.terminals, 6)
        for node in self._named_terminals():
            lettered = len(self.network.nodes[node].id) <= 2 and self.box != SIDE
            sizes[node] = _LETTERED_SIZE if lettered else _TERMINAL_SIZE
        return sizes

    def _map_labels(self) -> list[Trace]:
        terminals = self._node_labels({}) if self.box == SIDE else self._terminal_labels()
        sizes, named = self._node_sizes(), () if self.box == SIDE else self.terminals
        names = {
            node: shortened(self.network.nodes[node].id, 12)
            for node in self.junctions
            if node not in named and sizes.get(node, 0) <= nodes.LETTERED_ABOVE
        }
        centres = [
            self.labeller.beside_node(node, 0.85 * text_size([name]))
            for node, name in names.items()
        ]
        texts = list(map(for_plotly, names.values()))
        xy = np.reshape(centres, (-1, 2))
        return [terminals, style.words(xy, texts, True, "junctions", size=12, style="italic")]

    def _terminal_labels(self) -> Trace:
        """The main terminals' names, and the supplies and needs that are furthest from met."""
        sizes, named = self._node_sizes(), self._named_terminals()
        labels = {
            node: [shortened(self.network.nodes[node].id)]
            for node in named
            if sizes[node] <= nodes.LETTERED_ABOVE
        }
        shortfalls = {
            node: sum(each.limit - (each.flow or 0) for each in limited)
            for node, terminals in self.terminals.items()
            if (limited := [each for each in terminals if each.limit < np.inf])
            and self._in_view[node]
            and self.writes_amounts
        }
        most = _MOST_AMOUNTS if len(shortfalls) <= _MOST_AMOUNTS else _MOST_AMOUNTS // 2
        if len(shortfalls) > most:
            self.hidden.append(
                f"Supplies and needs are written for the {most} nodes that fall shortest; "
                "the hovers and the table of terminals give the others."
            )
        for node in sorted(shortfalls, key=lambda node: -shortfalls[node])[:most]:
            labels.pop(node, None)
            name = shortened(self.network.nodes[node].id)
            lines = nodes.amount_lines(self.terminals[node])
            self._name_point(self.sketch.xy[node], [name, *lines], sizes[node] / 2)
        return self._node_labels(labels)

    def _name_point(self, target: Floats, lines: list[str], radius: float) -> None:
        x, y = self.labeller.near(target, text_size(lines) + 4, (16, 45, 80, 130, 190))
        text = "<br>".join([f"<b>{for_plotly(lines[0])}</b>", *map(for_plotly, lines[1:])])
        self.annotations.append(
            {"x": target[0], "y": target[1], "ax": x, "ay": y, "axref": "x", "ayref": "y"}
            | {"text": text, "font": {"size": 13}, "standoff": radius, "bgcolor": style.PAPER}
            | {"arrowcolor": style.INK, "arrowwidth": 0.7, "arrowhead": 0}
        )


def road_map(network: Network, box: Box, amounts: Floats, keep: Sequence[int] = ()) -> RoadMap:
    """A map fitted to the arcs with the largest `amounts`, and to the arcs in `keep`."""
    return RoadMap(network, box, amounts, keep)


def bands(
    picture: RoadMap,
    amounts: Floats,
    classes: Ints,
    colours: Sequence[str],
    steps: Ints | None,
    greatest: float | None = None,
) -> list[Trace]:
    """A trace for each colour, and one of arrowheads.

    `amounts` gives the widths and `classes` indexes `colours`. Both are [arc, step].
    Without `steps` they have one column, and the bands ignore the clock.
    An amount of `greatest`, by default the largest, is drawn `picture.widest` pixels wide.
    """
    arcs = picture.arcs
    amounts, classes = amounts[arcs], classes[arcs]
    scale = picture.widest / (greatest or amounts.max(initial=0) or 1)
    # Half a pixel is the finest step, so that a band often stays the same for several steps.
    widths = np.where(amounts > 0, np.maximum(np.rint(2 * scale * amounts) / 2, _THINNEST), 0)
    inner = _inner_edges(picture, widths)
    row, start, stop = row_spells(widths, classes, inner)
    shown = widths[row, start] > 0
    row, start, stop = row[shown], start[shown], stop[shown]
    outlines = band_outlines(picture, arcs[row], inner[row, start], widths[row, start])
    traces = []
    for place, colour in enumerate(colours):
        own = classes[row, start] == place
        trace = style.polygons(outlines[own], colour, name="bands")
        if steps is not None:
            trace = timed(trace, steps[start[own]], steps[stop[own]])
        traces.append(trace)
    return [*traces, _directions(picture, amounts, steps)]


def _directions(picture: RoadMap, amounts: Floats, steps: Ints | None) -> Trace:
    """Arrowheads on the widest bands of each step that have room. `amounts` is [arc, step]."""
    is_long = picture.sketch.lengths[picture.arcs] >= _SHORTEST_WITH_ARROW
    amounts, has_arrow = amounts * is_long[:, None], np.zeros(amounts.shape, dtype=bool)
    widest = np.argsort(-amounts, axis=0, kind="stable")[:_MOST_ARROWS]
    np.put_along_axis(has_arrow, widest, True, axis=0)
    has_arrow &= amounts > 0
    row, start, stop = row_spells(has_arrow)
    row, start, stop = (each[has_arrow[row, start]] for each in (row, start, stop))
    arcs = picture.arcs[row]
    tail, head = picture.centres(arcs, _CENTRE_GAP + _ARROW_SIZE / 2).transpose(1, 0, 2)
    ahead = picture.sketch.heading(arcs, 0.5) * _ARROW_SIZE / 2
    right, middle = ahead[:, ::-1] * (1, -1), tail + 0.56 * (head - tail)
    corners = [middle + 1.3 * ahead, middle - ahead + right, middle - ahead - right]
    trace = style.polygons(np.stack([*corners, corners[0]], axis=1), style.PAPER, name="directions")
    trace["line"] = {"color": style.INK, "width": 0.9, "simplify": False}
    return trace if steps is None else timed(trace, steps[start], steps[stop])


def _inner_edges(picture: RoadMap, widths: Floats) -> Floats:
    """[arc, step]: the distance from the centre line. Parallel arcs lie outside one another."""
    net, inner = indexed(picture.network), np.full(widths.shape, _CENTRE_GAP)
    tails, heads = net.tail[picture.arcs], net.head[picture.arcs]
    for row in np.flatnonzero(parallel_ranks(tails, heads)).tolist():
        earlier = (tails[:row] == tails[row]) & (heads[:row] == heads[row])
        inner[row] += widths[:row][earlier].sum(axis=0)
    return inner


def band_outlines(picture: RoadMap, arcs: Ints, inner: Floats, widths: Floats) -> Floats:
    """[band, corner, 2]: trapezia that come to a point at the arc's head, like half an arrow."""
    net = indexed(picture.network)
    start, end = picture.sketch.xy[net.tail[arcs]], picture.sketch.xy[net.head[arcs]]
    length = np.linalg.norm(end - start, axis=1, keepdims=True)
    ahead = (end - start) / np.maximum(length, 1e-9)
    right = ahead[:, ::-1] * (1, -1)
    near, far = right * inner[:, None], right * (inner + widths)[:, None]
    inset = ahead * np.minimum(1.2 * widths[:, None], length / 6)
    return np.stack([start + near, end + near, end + far - inset, start + far], axis=1)


def width_key(picture: RoadMap, greatest: float, unit: str) -> Trace:
    """The legend entry that gives the scale: a line as wide as the band of a round amount."""
    # Plotly draws no line of a legend wider than 10 pixels, and the browser may enlarge the map.
    most = (greatest or 1) * min(1, 6.5 / picture.widest)
    power = 10 ** np.floor(np.log10(most))
    example = max(each * power for each in (1, 2, 3, 5) if each * power <= most * (1 + 1e-9))
    size = picture.widest * example / (greatest or 1)
    name = f"width of a flow of {rounded(example, example)} {unit}".strip()
    return style.legend_entry(name, line={"color": style.MUTED, "width": size})
