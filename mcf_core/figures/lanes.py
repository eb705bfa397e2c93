"""A bundle arc as a band with a lane for each share: filled where used, and hollow where idle."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from mcf_core.captions.arcs import flow_of_share
from mcf_core.captions.names import does
from mcf_core.figures import style
from mcf_core.figures.labeller import text_size
from mcf_core.figures.network import NetworkPicture
from mcf_core.figures.sketch import COLUMN
from mcf_core.figures.style import Trace, words
from mcf_core.figures.timing import spells, timed
from mcf_core.network import Floats, Ints, indexed
from mcf_core.quantities import ArcUse, arc_uses, bundle_arcs
from mcf_core.solution import Solution
from mcf_core.support.escaping import for_plotly

_NARROW, _LEAST_FOR_TEXT = 11, 15
_MOST_LANES, _POINTS_ALONG = 5, 11

# An arc, and the left and right edge of a stripe on it, in pixels from its middle.
_Edges = tuple[int, float, float]


@dataclass(frozen=True)
class _Lane:
    """One group of commodities' stripe on a band.

    `left`, `filled` (where the flow ends) and `right` are in pixels from the arc's middle.
    """

    group: list[int]
    left: float
    filled: float
    right: float
    numbers: str


class Lanes:
    """Draws the bands of a small network. The selected arc's band has numbers."""

    def __init__(
        self, picture: NetworkPicture, solution: Solution, selected: int, steps: Ints
    ) -> None:
        self._picture, self._solution, self._steps = picture, solution, steps
        # By colour and whether it is filled: outlines, each with its first and last step.
        self._shapes: dict[tuple[str, bool], list[tuple[_Edges, int, int]]] = defaultdict(list)
        self._labels: list[tuple[Floats, str, str, int, int]] = []
        self._lengths = picture.sketch.lengths[picture.arcs]
        self._bundle = bundle_arcs(solution)
        arcs = list(dict.fromkeys([selected, *self._bundle]))
        # A straight band needs only its corners, and a figure can have hundreds of stripes.
        self._points_along = 2 if picture.sketch.are_straight(arcs) else _POINTS_ALONG
        self._centre_lines = {arc: self._centre_line(arc) for arc in arcs}
        roomy = len(arcs) == 2 and self._lengths[arcs].min() > 180
        self._numbered = numbered = arcs if roomy else [selected]
        for arc in arcs:
            picture.half_widths[arc] = (self._width(arc) if arc in numbered else _NARROW) / 2
            along = picture.sketch.at(np.full(9, arc), np.linspace(0.2, 0.8, 9))
            picture.labeller.keep_clear(along, picture.half_widths[arc])
        uses = arc_uses(solution, arcs, steps)
        for arc in arcs:
            self._add_band(arc, uses[arc], arc in numbered)
        bands = self._outlines([(arc, -half, half) for arc, half in picture.half_widths.items()])
        # A band goes into `over`, so that it covers the line of its arc.
        picture.over.append(
            style.polygons(bands[:1], style.GRID, line={"color": style.INK, "width": 1})
        )
        picture.over.append(style.polygons(bands[1:], style.GRID))
        picture.over += self._lane_traces()
        picture.on_top += self._label_traces()

    def shows_all_flow(self, arc: int) -> bool:
        """Whether the lanes' numbers give all the flow on the arc, so that it needs no packets."""
        quick = self._solution.horizon is None or self._solution.network.arcs[arc].transit <= 1
        return quick and arc in self._numbered

    def _width(self, arc: int) -> float:
        net = indexed(self._solution.network)
        ends = {net.tail[arc], net.head[arc]}
        beside = sum({tail, head} == ends for tail, head in zip(net.tail, net.head, strict=True))
        if arc not in self._bundle and not self._is_level(arc):
            # Its numbers stand beside it, and a wide band would only suggest more flow.
            return _NARROW
        if beside > 1 or self._picture.box == COLUMN or arc not in self._bundle:
            return 24
        return 56 if self._is_level(arc) and self._lengths[arc] > 130 else 28

    def _is_level(self, arc: int) -> bool:
        headings = self._picture.sketch.heading(np.array([arc, arc]), [0.2, 0.8])
        return bool(np.abs(headings[:, 1]).max() < 0.05)

    def _span(self, arc: int) -> Floats:
        """Where the band starts and ends, clear of the nodes and the arrowhead."""
        length, clear = max(self._lengths[arc], 1), self._picture.sketch.node_size / 2 + 3
        return np.array([min(clear / length, 0.35), 1 - min((clear + 12) / length, 0.45)])

    def _outlines(self, edges: Sequence[_Edges]) -> Floats:
        """[outline, corner, 2]: down one edge, and back up the other."""
        lines = np.reshape(
            [self._centre_lines[arc] for arc, _, _ in edges], (-1, 2, self._points_along, 2)
        )
        middle, aside = lines[:, 0], lines[:, 1]
        offsets = np.reshape(edges, (-1, 3, 1, 1))
        left, right = middle + offsets[:, 1] * aside, middle + offsets[:, 2] * aside
        return np.concatenate([left, right[:, ::-1], left[:, :1]], axis=1)

    def _centre_line(self, arc: int) -> Floats:
        """[2, point, 2]: points along the band's middle, and unit vectors to their right."""
        start, end = self._span(arc)
        same, along = np.full(self._points_along, arc), np.linspace(start, end, self._points_along)
        middle = self._picture.sketch.at(same, along)
        return np.array([middle, self._picture.sketch.at(same, along, 1) - middle])

    def _add_band(self, arc: int, use: ArcUse, numbered: bool) -> None:
        groups = style.groups((use.shares + use.flows).sum(axis=1), _MOST_LANES)
        tables = np.array([use.shares, use.flows, use.idle])
        totals = [tables[:, group].sum(axis=1).T.tolist() for group in groups]
        periods = [
            (self._lanes(arc, groups, [each[column] for each in totals]), first, last)
            for column, first, last in spells(np.vstack([use.shares, use.flows]), self._steps)
        ]
        for lanes, first, last in periods:
            for lane in lanes:
                colour = style.group_colour(lane.group)
                whole = arc, lane.left + 0.7, max(lane.right - 0.7, lane.left + 0.7)
                self._shapes[colour, False].append((whole, first, last))
                if lane.filled > lane.left:
                    used = arc, lane.left, lane.filled
                    self._shapes[colour, True].append((used, first, last))
        # In a crowded side column, the layers beside it give the numbers.
        has_room = self._picture.box != COLUMN or len(self._lengths) <= 8
        if numbered and has_room and any(lanes for lanes, _, _ in periods):
            if self._fits_inside(arc, [lane for lanes, _, _ in periods for lane in lanes]):
                self._write_inside(arc, periods)
            else:
                self._write_beside(arc, periods)

    def _lanes(self, arc: int, groups: list[list[int]], totals: list[list[float]]) -> list[_Lane]:
        """The lanes at one step, from each group's share, flow and idle share in `totals`."""
        network, half = self._solution.network, self._picture.half_widths[arc]
        peak = network.arcs[arc].peak
        scale, left, lanes = 2 * half / (peak or 1), -half, []
        for group, (share, flow, idle) in zip(groups, totals, strict=True):
            if flow + idle > 0:
                numbers = for_plotly(flow_of_share(self._solution, flow, share, peak))
                right = left + (flow + idle) * scale
                text = f"{does(style.group_label(network, group), 'use')} {numbers}"
                if self._picture.box == COLUMN and len(group) == 1:
                    text = numbers
                lanes.append(_Lane(group, left, left + flow * scale, right, text))
                left = right
        return lanes

    def _fits_inside(self, arc: int, lanes: list[_Lane]) -> bool:
        room = self._lengths[arc] * np.ptp(self._span(arc))
        return (
            self._is_level(arc)
            and self.shows_all_flow(arc)
            and all(
                max(lane.filled - lane.left, lane.right - lane.filled) >= _LEAST_FOR_TEXT
                and 6.5 * len(lane.numbers) <= room
                for lane in lanes
            )
        )

    def _write_inside(self, arc: int, periods: list[tuple[list[_Lane], int, int]]) -> None:
        for lanes, first, last in periods:
            for lane in lanes:
                # In the middle of the lane's larger part.
                if lane.filled - lane.left >= lane.right - lane.filled:
                    edge, ink = lane.left, style.ink_on(style.group_colour(lane.group))
                else:
                    edge, ink = lane.right, style.INK
                middle = (edge + lane.filled) / 2
                (spot,) = self._picture.sketch.at(np.array([arc]), self._span(arc).mean(), middle)
                self._labels.append((spot, lane.numbers, ink, first, last))

    def _write_beside(self, arc: int, periods: list[tuple[list[_Lane], int, int]]) -> None:
        sizes = [
            text_size([f"## {lane.numbers}" for lane in lanes]) for lanes, _, _ in periods if lanes
        ]
        size, gap = np.max(sizes, axis=0), self._picture.half_widths[arc] + 5
        centre = self._picture.labeller.beside_arc(arc, size, gap)
        for lanes, first, last in periods:
            for line, lane in enumerate(lanes):
                mark = style.mark(lane.group[0]) + " " if len(lane.group) == 1 else ""
                spot = centre + np.array([0, 9 * (len(lanes) - 1) - 18 * line])
                self._labels.append((spot, mark + lane.numbers, style.INK, first, last))

    def _lane_traces(self) -> list[Trace]:
        traces = []
        for (colour, filled), shapes in sorted(self._shapes.items(), key=lambda each: each[0][1]):
            edges, first, last = zip(*shapes, strict=True)
            line = {"color": colour, "width": 0 if filled else 1.5}
            trace = style.polygons(
                self._outlines(edges), colour if filled else style.PAPER, line=line
            )
            traces.append(timed(trace | {"name": "flow" if filled else "share"}, first, last))
        return traces

    def _label_traces(self) -> list[Trace]:
        if not self._labels:
            return []
        spots, texts, inks, first, last = zip(*self._labels, strict=True)
        trace = words(np.array(spots), texts, name="lane numbers", color=list(inks), weight=600)
        return [timed(trace, first, last)]
