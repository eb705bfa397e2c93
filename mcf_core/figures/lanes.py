"""A bundle arc as a band of lanes, one per share: full where used, hollow where held and idle."""

from collections import defaultdict
from dataclasses import dataclass

import numpy as np

from mcf_core.captions.arcs import flow_of_share
from mcf_core.captions.names import does
from mcf_core.figures import style
from mcf_core.figures.network import NetworkPicture
from mcf_core.figures.sketch import COLUMN, text_size
from mcf_core.figures.style import Trace, words
from mcf_core.figures.timing import spells, timed
from mcf_core.network import Floats, Ints, indexed
from mcf_core.quantities import (
    ArcUse,
    arc_use,
    bundle_arcs,
)
from mcf_core.solution import Solution

_NARROW, _LEAST_FOR_TEXT = 11, 15
_MOST_LANES = 5


@dataclass(frozen=True)
class _Lane:
    """Its left edge, where its flow ends and its right edge, in pixels from the arc's middle."""

    group: list[int]
    left: float
    filled: float
    right: float
    numbers: str


class Lanes:
    """Draws bands on a small network. The selected arc's is wide, and carries its numbers."""

    def __init__(
        self, picture: NetworkPicture, solution: Solution, selected: int, steps: Ints
    ) -> None:
        self._picture, self._solution, self._steps = picture, solution, steps
        # By colour and whether it is filled: outlines, each with its first and last step.
        self._shapes: dict[tuple[str, bool], list[tuple[Floats, int, int]]] = defaultdict(list)
        self._labels: list[tuple[Floats, str, str, int, int]] = []
        self._lengths = picture.sketch.length(picture.arcs)
        # By arc: points along its band's middle, and one pixel to the right of each.
        self._spines: dict[int, tuple[Floats, Floats]] = {}
        self._bundle = bundle_arcs(solution)
        arcs = list(dict.fromkeys([selected, *self._bundle]))
        roomy = len(arcs) == 2 and self._lengths[arcs].min() > 180
        self.numbered = numbered = arcs if roomy else [selected]
        for arc in arcs:
            picture.half_widths[arc] = (self._width(arc) if arc in numbered else _NARROW) / 2
            along = picture.sketch.at(np.full(9, arc), np.linspace(0.2, 0.8, 9))
            picture.labeller.keep_clear(along, picture.half_widths[arc])
        for arc in arcs:
            self._add_band(arc, arc in numbered)
        bands = [self._outline(arc, -half, half) for arc, half in picture.half_widths.items()]
        # Not `under`: a band covers its arc's plain line.
        picture.over.append(_areas(bands[:1], style.GRID, {"color": style.INK, "width": 1}))
        picture.over.append(_areas(bands[1:], style.GRID, {"width": 0}))
        picture.over += self._lane_traces()
        picture.on_top += self._label_traces()

    def says_all(self, arc: int) -> bool:
        """Whether the arc's numbered lanes hold all that is under way on it."""
        quick = self._solution.horizon is None or self._solution.network.arcs[arc].transit <= 1
        return quick and arc in self.numbered

    def _width(self, arc: int) -> float:
        net = indexed(self._solution.network)
        ends = {net.tail[arc], net.head[arc]}
        beside = sum({tail, head} == ends for tail, head in zip(net.tail, net.head, strict=True))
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

    def _outline(self, arc: int, left: float, right: float) -> Floats:
        if arc not in self._spines:
            start, end = self._span(arc)
            same, along = np.full(7, arc), np.linspace(start, end, 7)
            middle = self._picture.sketch.at(same, along)
            self._spines[arc] = middle, self._picture.sketch.at(same, along, 1) - middle
        middle, aside = self._spines[arc]
        one_side = middle + left * aside
        return np.vstack([one_side, (middle + right * aside)[::-1], one_side[0]])

    def _add_band(self, arc: int, numbered: bool) -> None:
        use = arc_use(self._solution, arc, self._steps)
        groups = style.groups((use.shares + use.flows).sum(axis=1), _MOST_LANES)
        stages = [
            (self._lanes(arc, use, groups, column), first, last)
            for column, first, last in spells(np.vstack([use.shares, use.flows]), self._steps)
        ]
        for lanes, first, last in stages:
            for lane in lanes:
                colour = style.group_colour(lane.group)
                whole = self._outline(arc, lane.left + 0.7, max(lane.right - 0.7, lane.left + 0.7))
                self._shapes[colour, False].append((whole, first, last))
                if lane.filled > lane.left:
                    used = self._outline(arc, lane.left, lane.filled)
                    self._shapes[colour, True].append((used, first, last))
        # In a crowded side column, the layers beside it give the numbers.
        has_room = self._picture.box != COLUMN or len(self._lengths) <= 8
        if numbered and has_room and any(lanes for lanes, _, _ in stages):
            if self._fits_inside(arc, [lane for lanes, _, _ in stages for lane in lanes]):
                self._write_inside(arc, stages)
            else:
                self._write_beside(arc, stages)

    def _lanes(self, arc: int, use: ArcUse, groups: list[list[int]], column: int) -> list[_Lane]:
        network, half = self._solution.network, self._picture.half_widths[arc]
        scale, left, lanes = 2 * half / (use.capacity or 1), -half, []
        for group in groups:
            share, flow, idle = (
                each[group, column].sum() for each in (use.shares, use.flows, use.idle)
            )
            if flow + idle > 0:
                numbers = flow_of_share(self._solution, flow, share)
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
            and self.says_all(arc)
            and all(
                max(lane.filled - lane.left, lane.right - lane.filled) >= _LEAST_FOR_TEXT
                and 6.5 * len(lane.numbers) <= room
                for lane in lanes
            )
        )

    def _write_inside(self, arc: int, stages: list[tuple[list[_Lane], int, int]]) -> None:
        for lanes, first, last in stages:
            for lane in lanes:
                # In the middle of the lane's larger part.
                if lane.filled - lane.left >= lane.right - lane.filled:
                    edge, ink = lane.left, style.ink_on(style.group_colour(lane.group))
                else:
                    edge, ink = lane.right, style.INK
                middle = (edge + lane.filled) / 2
                (spot,) = self._picture.sketch.at(np.array([arc]), self._span(arc).mean(), middle)
                self._labels.append((spot, lane.numbers, ink, first, last))

    def _write_beside(self, arc: int, stages: list[tuple[list[_Lane], int, int]]) -> None:
        sizes = [
            text_size([f"## {lane.numbers}" for lane in lanes]) for lanes, _, _ in stages if lanes
        ]
        size, gap = np.max(sizes, axis=0), self._picture.half_widths[arc] + 5
        centre = self._picture.labeller.beside_arc(arc, size, gap)
        for lanes, first, last in stages:
            for line, lane in enumerate(lanes):
                mark = style.mark(lane.group[0]) + " " if len(lane.group) == 1 else ""
                spot = centre + np.array([0, 9 * (len(lanes) - 1) - 18 * line])
                self._labels.append((spot, mark + lane.numbers, style.INK, first, last))

    def _lane_traces(self) -> list[Trace]:
        traces = []
        for (colour, filled), shapes in sorted(self._shapes.items(), key=lambda each: each[0][1]):
            outlines, first, last = zip(*shapes, strict=True)
            line = {"color": colour, "width": 0 if filled else 1.5}
            trace = _areas(list(outlines), colour if filled else style.PAPER, line)
            traces.append(timed(trace | {"name": "flow" if filled else "share"}, first, last))
        return traces

    def _label_traces(self) -> list[Trace]:
        if not self._labels:
            return []
        spots, texts, inks, first, last = zip(*self._labels, strict=True)
        trace = words(np.array(spots), texts, color=list(inks), weight=600)
        return [timed(trace | {"name": "lane numbers"}, first, last)]


def _areas(outlines: list[Floats], colour: str, line: Trace) -> Trace:
    corners = np.reshape(outlines, (len(outlines), 15, 2)).round(1)
    x, y = style.with_gaps(corners[..., 0]), style.with_gaps(corners[..., 1])
    plain = {"type": "scatter", "mode": "lines", "hoverinfo": "skip", "showlegend": False}
    return plain | {"x": x, "y": y, "fill": "toself", "fillcolor": colour, "line": line}
