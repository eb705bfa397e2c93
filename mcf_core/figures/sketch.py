"""A network's geometry on the page: node centres, arc curves and room for labels.

One unit is about one pixel on a laptop screen.
"""

from collections import Counter
from dataclasses import dataclass
from functools import cached_property
from threading import Lock

import numpy as np
from cachetools import LRUCache, cached
from numpy.typing import ArrayLike

from mcf_core.captions.names import is_small
from mcf_core.figures.layout import made_up_positions, positions, x_scale
from mcf_core.network import Floats, Ints, Network, fingerprint, indexed, real_arcs, real_nodes

# The width and height in which the centres of the nodes lie.
Box = tuple[int, int]
CHART, PAGE, HALF = (540, 290), (960, 340), (420, 270)
# Beside the layer graph: for a small network, which is turned upright, and for a map.
COLUMN, SIDE = (170, 270), (230, 400)
# Here too, a small network is turned upright.
PHONE = (290, 380)
# A map is not enlarged beyond this typical length of an arc, unless it fits whole.
_LONGEST_TYPICAL_ARC = 120
# Candidate places for a label, the best first: as fractions along an arc.
_LABEL_PLACES = (0.5, 0.42, 0.58, 0.33, 0.67, 0.25, 0.75)


@dataclass(frozen=True, eq=False)
class Sketch:
    """The positions of a network's nodes and the curves of its arcs, in pixels.

    A super node lies on one of its terminals, and a helper arc is a point on its terminal.
    """

    xy: Floats  # [node, 2]
    controls: Floats  # [arc, 4, 2]: a cubic Bézier curve per arc
    # Whether there is room to write beside every arc.
    roomy: bool
    node_size: int
    # [2, 2]: the low and the high corner of the part that the picture is fitted to.
    view: Floats
    # How far labels may stand to the left and right of the view without shrinking the picture.
    side_room: float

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
        """[power, arc, 2]: the curves as polynomials, which are quicker to evaluate."""
        a, b, c, d = self.controls.transpose(1, 0, 2)
        return np.array([a, 3 * (b - a), 3 * (a - 2 * b + c), d - a + 3 * (b - c)])

    @cached_property
    def lengths(self) -> Floats:
        curves = self.curves(np.arange(len(self.controls)))
        return np.asarray(np.linalg.norm(np.diff(curves, axis=1), axis=2).sum(axis=1))

    @cached_property
    def inner_points(self) -> Floats:
        """[arc, point, 2]: points along the arcs of a small network, away from their ends."""
        return self.curves(np.arange(len(self.controls)))[:, 2:-2]

    @cached_property
    def obstacles(self) -> Floats:
        """[box, 4]: the low and high corners of nodes, and of a small network's arcs."""
        arcs = np.arange(len(self.controls) if self.roomy else 0)
        lines = self.at(np.tile(arcs, 25), np.repeat(np.linspace(0, 1, 25), len(arcs)))
        points = np.concatenate([self.xy, lines])
        radius = np.where(np.arange(len(points)) < len(self.xy), self.node_size / 2 + 3, 6)
        return np.column_stack([points - radius[:, None], points + radius[:, None]])

    @cached_property
    def label_anchors(self) -> tuple[Floats, Floats]:
        """[arc, place, 2]: points for a label to stand beside, and unit vectors to their right."""
        count = len(self.controls)
        arcs, along = np.repeat(np.arange(count), len(_LABEL_PLACES)), np.tile(_LABEL_PLACES, count)
        right = self.heading(arcs, along)[:, ::-1] * (1, -1)
        return self.at(arcs, along).reshape(count, -1, 2), right.reshape(count, -1, 2)

    def are_straight(self, arcs: list[int]) -> bool:
        return bool(np.abs(self._polynomials[2:, arcs]).max() < 1e-6)

    def curves(self, arcs: Ints, aside: ArrayLike = 0.0) -> Floats:
        """[arc, point, 2]: evenly spaced points along the arcs, moved `aside` to the right."""
        points = 17 if self.roomy else 4
        along = np.tile(np.linspace(0, 1, points), len(arcs))
        aside = np.repeat(np.broadcast_to(aside, arcs.shape), points)
        return self.at(np.repeat(arcs, points), along, aside).reshape(len(arcs), points, 2)


# Limited in size and not in number, since a class looks at many small networks in several boxes.
@cached(
    LRUCache(250_000, getsizeof=lambda drawing: 100 + len(drawing.controls)),
    key=lambda network, box=CHART, focus=(): (fingerprint(network), box, focus),
    lock=Lock(),
)
def sketch(network: Network, box: Box = CHART, focus: tuple[int, ...] = ()) -> Sketch:
    """The network's geometry, fitted so that the `focus` nodes, or else all, fill the box."""
    net, count, roomy = indexed(network), len(real_arcs(network)), is_small(network)
    tail, head = net.tail[:count], net.head[:count]
    xy, focused = _fitted(network, box, list(focus))
    node_size = _node_size(network, box)
    if node_size > 12:
        spacing = 1.35 if roomy else 1.5 if len(focused) == len(xy) else 1.9
        # Beside the layers, even the shortest arc must have room for paths and a marker.
        xy = _kept_apart(xy, (3.4 if box == SIDE else spacing) * node_size)
    view = np.array([xy[focused].min(axis=0), xy[focused].max(axis=0)] if len(xy) else [(0, 0)] * 2)
    if len(focused) < len(xy):
        view = _widened(view, (1 if box == SIDE else 0.6) * np.array(box), xy)
    controls = _curves(xy, tail, head, roomy, node_size)
    # Of a helper arc's two ends, the terminal has the lower position.
    terminals, supers = np.sort([net.tail[count:], net.head[count:]], axis=0)
    xy = np.vstack([xy, np.zeros((len(network.nodes) - len(xy), 2))])
    xy[supers] = xy[terminals]
    controls = np.concatenate([controls, np.repeat(xy[terminals, None], 4, axis=1)])
    side_room = max((box[0] - np.ptp(view[:, 0])) / 2, 0.09 * box[0])
    return Sketch(xy, controls, roomy, node_size, view, side_room)


def _widened(view: Floats, least: Floats, xy: Floats) -> Floats:
    """The view enlarged to at least the size `least`, and shifted towards the nodes `xy`."""
    centre, half = view.mean(axis=0), np.maximum(least, np.ptp(view, axis=0)) / 2
    for axis in (0, 1):
        low, high = xy[:, axis].min(), xy[:, axis].max()
        reach = min(half[axis], (high - low) / 2)
        centre[axis] = np.clip(centre[axis], low + reach, high - reach)
        # The height then depends only on the nodes that lie within the width.
        xy = xy[np.abs(xy[:, axis] - centre[axis]) <= half[axis] + 1]
    return np.array([centre - half, centre + half])


def _curves(xy: Floats, tail: Ints, head: Ints, roomy: bool, node_size: int) -> Floats:
    """[arc, 4, 2]: the control points."""
    start, end = xy[tail], xy[head]
    right = _unit(end - start)[:, ::-1] * (1, -1)
    length = np.linalg.norm(end - start, axis=1)
    lanes, rank = _lanes(tail, head), parallel_ranks(tail, head)
    controls = np.stack([start, (2 * start + end) / 3, (start + 2 * end) / 3, end], axis=1)
    if roomy:
        # Three or more arcs between two nodes lie further apart, so that labels fit between them.
        pair = np.minimum(tail, head) * len(xy) + np.maximum(tail, head)
        is_crowded = (pair[:, None] == pair).sum(axis=1) > 2
        spacing = np.minimum(0.4 * length, np.where(is_crowded, np.clip(length / 5, 52, 120), 52))
        bow = lanes * spacing + _detours(xy, start, end, right, length, lanes)
        controls[:, 1:3] += (right * bow[:, None])[:, None]
    else:
        # The two directions of a road run side by side.
        controls += (right * (lanes * np.clip(node_size, 3, 7))[:, None])[:, None]
    loops = tail == head
    reach = (70 if roomy else 20) * (1 + 0.4 * rank[loops, None])
    controls[loops, 1] += reach * np.array([0.7, 1])
    controls[loops, 2] += reach * np.array([-0.7, 1])
    return controls


def _fitted(network: Network, box: Box, focus: list[int]) -> tuple[Floats, list[int]]:
    """The positions in pixels, and the nodes to which they are fitted."""
    xy = positions(network) * (x_scale(network), 1)
    everything = list(range(len(xy)))
    if not len(xy):
        return xy, everything
    if box in (COLUMN, PHONE) and is_small(network) and np.ptp(xy[:, 0]) > np.ptp(xy[:, 1]):
        # Left to right becomes top to bottom, like the rows of a layer.
        xy = -xy[:, ::-1]
    xy = (xy - xy.min(axis=0)) / (np.ptp(xy, axis=0).max() or 1)
    # A diagram is stretched to use the room. A map has the same shape in every box: its true one
    # or, if it is made up, one that suits a wide screen.
    stretch, is_made_up = np.ones(2), made_up_positions(network) == len(xy)
    if is_small(network):
        stretch = np.array([2.5, 2.2 if is_made_up else 1.5])
    elif is_made_up:
        xy[:, 0] *= 1.5

    def scale_for(nodes: list[int]) -> Floats:
        fits = np.array(box) / np.maximum(np.ptp(xy[nodes], axis=0), 1e-9)
        return np.asarray(np.minimum(fits, fits.min() * stretch))

    whole = scale_for(everything)
    if focus:
        net, count = indexed(network), len(real_arcs(network))
        scale = scale_for(focus)
        typical = np.median(
            np.linalg.norm((xy[net.tail[:count]] - xy[net.head[:count]]) * scale, axis=1)
        )
        scale *= min(1, _LONGEST_TYPICAL_ARC / (typical or 1))
        # A slight enlargement is not worth cutting off a part of the network.
        if 1.15**2 * whole.prod() < scale.prod() < 1e12:
            return (xy - xy[focus].min(axis=0)) * scale, focus
    return xy * whole, everything


def _node_size(network: Network, box: Box) -> int:
    """The diameter of a node in pixels. Above 12, there is room for a short name inside."""
    nodes = real_nodes(network)
    if is_small(network):
        return 28 if box in (HALF, COLUMN, PHONE) else 32
    if len(nodes) <= 50 and all(len(node.id) <= 2 for node in nodes):
        return 20 if box == PAGE else 18
    return 6 if len(nodes) <= 300 else 3


def _unit(vectors: Floats) -> Floats:
    return np.asarray(vectors / np.maximum(np.linalg.norm(vectors, axis=-1, keepdims=True), 1e-9))


def _kept_apart(xy: Floats, gap: float) -> Floats:
    """Push apart the nodes that are less than `gap` from each other."""
    for _ in range(20):
        away = xy[:, None] - xy
        overlap = np.maximum(gap - np.linalg.norm(away, axis=2, keepdims=True), 0)
        xy = xy + (_unit(away) * overlap).sum(axis=1) / 3
    return xy


def parallel_ranks(tail: Ints, head: Ints) -> Ints:
    """For each arc, the number of earlier arcs with the same tail and head."""
    seen, ranks = Counter[tuple[int, int]](), np.zeros(len(tail), dtype=np.int64)
    for arc, pair in enumerate(zip(tail.tolist(), head.tolist(), strict=True)):
        ranks[arc] = seen[pair]
        seen[pair] += 1
    return ranks


def _lanes(tail: Ints, head: Ints) -> Floats:
    """How many lanes to the right of the straight line each arc runs, so that none coincide."""
    pairs = list(zip(tail.tolist(), head.tolist(), strict=True))
    total = Counter(pairs)
    first = [0.5 if pair[::-1] in total else (1 - total[pair]) / 2 for pair in pairs]
    return np.asarray(parallel_ranks(tail, head) + np.array(first))


def _detours(
    xy: Floats, start: Floats, end: Floats, right: Floats, length: Floats, lanes: Floats
) -> Floats:
    """The extra curvature, in pixels, of the arcs that would run through a third node."""
    relative = xy[None] - start[:, None]
    along = np.einsum("anc,ac->an", relative, _unit(end - start))
    aside = np.einsum("anc,ac->an", relative, right)
    in_the_way = (along > 20) & (along < length[:, None] - 20) & (np.abs(aside) < 24)
    away = np.where((aside * in_the_way).sum(axis=1) > 0, -1, 1)
    return np.asarray(in_the_way.any(axis=1) * np.where(lanes > 0, 1, away) * (40 + length / 10))


def overlaps(boxes: Floats, others: Floats) -> Floats:
    """[box, other]: their common area. Each is a row of its low and its high corner."""
    one, other = boxes.T[:, :, None], others.T.copy()[:, None]
    width, height = np.maximum(np.minimum(one[2:], other[2:]) - np.maximum(one[:2], other[:2]), 0)
    return np.asarray(width * height)
