"""A network's geometry on the page: node centres, arc curves and room for labels.

One unit is about one pixel on a laptop screen.
"""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np
from numpy.typing import ArrayLike

from mcf_core.captions.names import is_small
from mcf_core.figures.layout import positions
from mcf_core.network import Floats, Ints, Network, indexed

# The room for the nodes' centres: in a chart, across a page, in half a page, and in a side column
# for a small network, which stands upright, and for a map.
Box = tuple[int, int]
CHART, PAGE, HALF, COLUMN, SIDE = (540, 290), (960, 400), (420, 270), (170, 270), (220, 230)


@dataclass(frozen=True, eq=False)
class Sketch:
    xy: Floats  # [node, 2]
    controls: Floats  # [arc, 4, 2]: a cubic Bézier curve per arc
    # Whether there is room to write beside every arc.
    roomy: bool
    node_size: int

    def at(self, arcs: Ints, along: ArrayLike, aside: ArrayLike = 0.0) -> Floats:
        """[arc, 2]: the points a fraction `along` the arcs, moved `aside` to the right."""
        t, (a, b, c, d) = np.reshape(along, (-1, 1)), self._polynomials[:, arcs]
        point = a + t * (b + t * (c + t * d))
        if np.any(aside):
            point += self.heading(arcs, along)[:, ::-1] * (1, -1) * np.reshape(aside, (-1, 1))
        return np.asarray(point)

    def heading(self, arcs: Ints, along: ArrayLike) -> Floats:
        """[arc, 2]: unit vectors in the direction of travel."""
        t, (_, b, c, d) = np.reshape(along, (-1, 1)), self._polynomials[:, arcs]
        return _unit(b + t * (2 * c + t * 3 * d))

    @cached_property
    def _polynomials(self) -> Floats:
        """[power, arc, 2]: the curves in the form that is quickest to evaluate."""
        a, b, c, d = self.controls.transpose(1, 0, 2)
        return np.array([a, 3 * (b - a), 3 * (a - 2 * b + c), d - a + 3 * (b - c)])

    def length(self, arcs: Ints) -> Floats:
        return np.asarray(np.linalg.norm(np.diff(self.curves(arcs), axis=1), axis=2).sum(axis=1))

    def curves(self, arcs: Ints, aside: ArrayLike = 0.0) -> Floats:
        """[arc, point, 2]"""
        points = 17 if self.roomy else 4
        along = np.tile(np.linspace(0, 1, points), len(arcs))
        aside = np.repeat(np.broadcast_to(aside, arcs.shape), points)
        return self.at(np.repeat(arcs, points), along, aside).reshape(len(arcs), points, 2)


@lru_cache(maxsize=16)
def sketch(network: Network, box: Box = CHART, focus: tuple[int, ...] = ()) -> Sketch:
    """The `focus` nodes fill the box; by default, all."""
    net, roomy = indexed(network), is_small(network)
    xy = _fitted(network, box, focus)
    node_size = _node_size(network, box)
    if node_size > 12:
        xy = _kept_apart(xy, 1.35 * node_size)
    start, end = xy[net.tail], xy[net.head]
    right = _unit(end - start)[:, ::-1] * (1, -1)
    length = np.linalg.norm(end - start, axis=1)
    lanes, rank = _lanes(net.tail, net.head)
    controls = np.stack([start, (2 * start + end) / 3, (start + 2 * end) / 3, end], axis=1)
    if roomy:
        bow = lanes * np.minimum(0.4 * length, 52) + _detours(xy, start, end, right, length, lanes)
        controls[:, 1:3] += (right * bow[:, None])[:, None]
    else:
        # The two directions of a road run side by side.
        controls += (right * (lanes * np.clip(node_size, 3, 7))[:, None])[:, None]
    loops = net.tail == net.head
    reach = (70 if roomy else 20) * (1 + 0.4 * rank[loops, None])
    controls[loops, 1] += reach * np.array([0.7, 1])
    controls[loops, 2] += reach * np.array([-0.7, 1])
    return Sketch(xy, controls, roomy, node_size)


@lru_cache(maxsize=8)
def _positions(network: Network) -> Floats:
    return positions(network)


def _fitted(network: Network, box: Box, focus: tuple[int, ...]) -> Floats:
    xy = _positions(network)
    if not len(xy):
        return xy
    if box == COLUMN and np.ptp(xy[:, 0]) > np.ptp(xy[:, 1]):
        # Left to right becomes top to bottom, like the rows of a layer.
        xy = -xy[:, ::-1]
    inside = xy[list(focus)] if np.ptp(xy[list(focus) or [0]], axis=0).any() else xy
    span = np.ptp(inside, axis=0)
    xy, span = (xy - inside.min(axis=0)) / (span.max() or 1), span / (span.max() or 1)
    fits = np.array(box) / np.maximum(span, 1e-9)
    # A narrow map is stretched, or its centre would be a knot on a wide screen.
    stretch = (2.5, 1.5) if is_small(network) or box == SIDE else (2.5, 1)
    return np.asarray(xy * np.minimum(fits, fits.min() * np.array(stretch)))


def _node_size(network: Network, box: Box) -> int:
    """Above 12, there is room for a short name inside."""
    count = len(network.nodes)
    if is_small(network):
        return 28 if box in (HALF, COLUMN) else 32
    if count <= 50 and all(len(node.id) <= 2 for node in network.nodes):
        return 17 if box == SIDE else 20
    return 6 if count <= 300 else 3


def _unit(vectors: Floats) -> Floats:
    return np.asarray(vectors / np.maximum(np.linalg.norm(vectors, axis=-1, keepdims=True), 1e-9))


def _kept_apart(xy: Floats, gap: float) -> Floats:
    """Nodes that would cover each other's names are moved just clear."""
    for _ in range(20):
        away = xy[:, None] - xy
        overlap = np.maximum(gap - np.linalg.norm(away, axis=2, keepdims=True), 0)
        xy = xy + (_unit(away) * overlap).sum(axis=1) / 3
    return xy


def _lanes(tail: Ints, head: Ints) -> tuple[Floats, Floats]:
    """Parallel and opposite arcs keep to the right, in lanes; and each one's rank among them."""
    pairs = list(zip(tail.tolist(), head.tolist(), strict=True))
    total, seen = Counter(pairs), Counter[tuple[int, int]]()
    lanes, ranks = np.zeros(len(pairs)), np.zeros(len(pairs))
    for arc, pair in enumerate(pairs):
        ranks[arc] = seen[pair]
        lanes[arc] = seen[pair] + (0.5 if pair[::-1] in total else (1 - total[pair]) / 2)
        seen[pair] += 1
    return lanes, ranks


def _detours(
    xy: Floats, start: Floats, end: Floats, right: Floats, length: Floats, lanes: Floats
) -> Floats:
    """Extra bow for the arcs that would run through a third node."""
    relative = xy[None] - start[:, None]
    along = np.einsum("anc,ac->an", relative, _unit(end - start))
    aside = np.einsum("anc,ac->an", relative, right)
    in_the_way = (along > 20) & (along < length[:, None] - 20) & (np.abs(aside) < 24)
    away = np.where((aside * in_the_way).sum(axis=1) > 0, -1, 1)
    return np.asarray(in_the_way.any(axis=1) * np.where(lanes > 0, 1, away) * (40 + length / 10))


class Labeller:
    """Puts each label at the least crowded of the places offered for it."""

    def __init__(self, drawing: Sketch) -> None:
        self._drawing = drawing
        # The corners of the labels so far.
        self.placed: list[Floats] = []
        # On a map, a label may lie on a road.
        arcs = np.arange(len(drawing.controls) if drawing.roomy else 0)
        lines = drawing.at(np.tile(arcs, 25), np.repeat(np.linspace(0, 1, 25), len(arcs)))
        points = np.concatenate([drawing.xy, lines])
        radius = np.where(np.arange(len(points)) < len(drawing.xy), drawing.node_size / 2 + 3, 6)
        self.boxes = np.column_stack([points - radius[:, None], points + radius[:, None]])

    def keep_clear(self, centres: Floats, radius: float) -> None:
        self.boxes = np.vstack([self.boxes, np.column_stack([centres - radius, centres + radius])])

    def beside_arc(self, arc: int, size: Floats, gap: float = 9) -> Floats:
        same, along = np.full(14, arc), np.repeat([0.5, 0.42, 0.58, 0.33, 0.67, 0.25, 0.75], 2)
        clear = np.abs(self._drawing.heading(same, along)[:, ::-1]) @ size / 2 + gap
        offered = self._drawing.at(same, along, clear * np.tile([-1, 1], 7)).reshape(7, 2, 2)
        # Outwards first: between two arcs, a label could be either's.
        off_centre = np.abs(offered[0] - self._drawing.xy.mean(axis=0))[
            :, np.ptp(self._drawing.xy, axis=0).argmin()
        ]
        if off_centre[1] > off_centre[0] + 1:
            offered = offered[:, ::-1]
        return self.place(size, offered.reshape(14, 2))

    def beside_node(self, node: int, size: Floats) -> Floats:
        sides = np.array([(0, -1), (0, 1), (-1, 0), (1, 0), (0.8, 0.9), (-0.8, 0.9)])
        reach = size / 2 + self._drawing.node_size / 2 + 5
        return self.place(size, self._drawing.xy[node] + np.vstack([sides, -sides[4:]]) * reach)

    def place(self, size: Floats, centres: Floats) -> Floats:
        offered = np.column_stack([centres - size / 2, centres + size / 2])
        low = np.maximum(offered[:, None, :2], self.boxes[:, :2])
        high = np.minimum(offered[:, None, 2:], self.boxes[:, 2:])
        best = int(np.maximum(high - low, 0).prod(axis=2).sum(axis=1).argmin())
        self.placed.append(offered[best].reshape(2, 2))
        # Three times over: text on text is worse than text on a line.
        self.boxes = np.vstack([self.boxes, *[offered[best]] * 3])
        return np.asarray(centres[best])


def text_size(lines: Sequence[str]) -> Floats:
    """The room that lines of plain text take, in type of size 14."""
    return np.array([7.0 * max(map(len, lines)) + 4, 18.0 * len(lines)])
