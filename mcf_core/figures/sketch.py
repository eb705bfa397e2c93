"""A network's geometry on the page: node centres, arc curves and room for labels.

One unit is about one pixel on a laptop screen.
"""

from collections import Counter
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from numpy.typing import ArrayLike

from mcf_core.figures.layout import positions
from mcf_core.network import Floats, Ints, Network, indexed

_BOX = np.array([540.0, 290.0])
_MOST_LABELLED_ARCS = 26
_MOST_LABELLED_NODES = 16


@dataclass(frozen=True, eq=False)
class Sketch:
    xy: Floats  # [node, 2]
    controls: Floats  # [arc, 4, 2]: a cubic Bézier curve per arc
    # Whether there is room to write beside every arc.
    roomy: bool
    node_size: int

    def at(self, arcs: Ints, along: ArrayLike, aside: ArrayLike = 0.0) -> Floats:
        """[arc, 2]: the points a fraction `along` the arcs, moved `aside` to the right."""
        t = np.broadcast_to(along, arcs.shape)[:, None]
        a, b, c, d = self.controls[arcs].transpose(1, 0, 2)
        point = (1 - t) ** 3 * a + 3 * (1 - t) ** 2 * t * b + 3 * (1 - t) * t**2 * c + t**3 * d
        right = self.heading(arcs, along)[:, ::-1] * (1, -1)
        return np.asarray(point + right * np.broadcast_to(aside, arcs.shape)[:, None])

    def heading(self, arcs: Ints, along: ArrayLike) -> Floats:
        """[arc, 2]: unit vectors in the direction of travel."""
        t = np.broadcast_to(along, arcs.shape)[:, None]
        a, b, c = np.diff(self.controls[arcs], axis=1).transpose(1, 0, 2)
        return _unit((1 - t) ** 2 * a + 2 * (1 - t) * t * b + t**2 * c)

    def curves(self, arcs: Ints, aside: ArrayLike = 0.0) -> Floats:
        """[arc, point, 2]"""
        points = 17 if len(self.controls) <= 150 else 4
        along = np.tile(np.linspace(0, 1, points), len(arcs))
        aside = np.repeat(np.broadcast_to(aside, arcs.shape), points)
        return self.at(np.repeat(arcs, points), along, aside).reshape(len(arcs), points, 2)


@lru_cache(maxsize=8)
def sketch(network: Network) -> Sketch:
    net, xy = indexed(network), positions(network)
    if len(xy):
        xy = xy - xy.min(axis=0)
        xy = xy / (xy.max() or 1)
        xy *= (_BOX / np.maximum(xy.max(axis=0), 1e-9)).min()
        # A tall map is stretched sideways, or its centre would be a knot on a wide screen.
        xy[:, 0] *= np.clip(_BOX[0] / (xy[:, 0].max() or 1), 1, 2)
    roomy = len(net.tail) <= _MOST_LABELLED_ARCS and len(xy) <= _MOST_LABELLED_NODES
    node_size = 32 if roomy else 21 if len(xy) <= 40 else 6 if len(xy) <= 300 else 3
    if len(xy) <= 40:
        xy = _kept_apart(xy, 1.35 * node_size)
    start, end = xy[net.tail], xy[net.head]
    right = _unit(end - start)[:, ::-1] * (1, -1)
    length = np.linalg.norm(end - start, axis=1)
    lanes, rank = _lanes(net.tail, net.head)
    bow = lanes * np.minimum(0.32 * length if roomy else 0.22 * length, 46 if roomy else 11)
    if roomy:
        bow += _detours(xy, start, end, right, length, lanes)
    bulge = right * bow[:, None]
    controls = np.stack(
        [start, (2 * start + end) / 3 + bulge, (start + 2 * end) / 3 + bulge, end], axis=1
    )
    loops = net.tail == net.head
    reach = (70 if roomy else 20) * (1 + 0.4 * rank[loops, None])
    controls[loops, 1] += reach * np.array([0.7, 1])
    controls[loops, 2] += reach * np.array([-0.7, 1])
    return Sketch(xy, controls, roomy, node_size)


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
        arcs = np.arange(len(drawing.controls))
        lines = drawing.at(np.tile(arcs, 25), np.repeat(np.linspace(0, 1, 25), len(arcs)))
        points = np.concatenate([drawing.xy, lines])
        radius = np.where(np.arange(len(points)) < len(drawing.xy), drawing.node_size / 2 + 3, 6)
        self.boxes = np.column_stack([points - radius[:, None], points + radius[:, None]])

    def place(self, size: Floats, centres: Floats) -> Floats:
        offered = np.column_stack([centres - size / 2, centres + size / 2])
        low = np.maximum(offered[:, None, :2], self.boxes[:, :2])
        high = np.minimum(offered[:, None, 2:], self.boxes[:, 2:])
        best = int(np.maximum(high - low, 0).prod(axis=2).sum(axis=1).argmin())
        # Three times over: text on text is worse than text on a line.
        self.boxes = np.vstack([self.boxes, *[offered[best]] * 3])
        return np.asarray(centres[best])
