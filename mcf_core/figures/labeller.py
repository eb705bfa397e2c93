"""Finding places for labels that keep clear of nodes, arcs and each other."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from mcf_core.figures.sketch import Sketch, overlaps
from mcf_core.network import Floats

# The best first: below, above, left, right, and then the corners.
_SIDES_OF_A_NODE = np.array(
    [(0, -1), (0, 1), (-1, 0), (1, 0), (0.8, 0.9), (-0.8, 0.9), (-0.8, -0.9), (0.8, -0.9)]
)


class Labeller:
    """Greedy label placement: each label takes the candidate place that overlaps least."""

    def __init__(self, drawing: Sketch) -> None:
        self._drawing = drawing
        # The corners of the labels so far.
        self.placed: list[Floats] = []
        self.boxes = drawing.obstacles

    def keep_clear(self, centres: Floats, radius: float) -> None:
        self._add(np.concatenate([centres - radius, centres + radius], axis=1))

    def beside_arc(self, arc: int, size: Floats, gap: float = 9) -> Floats:
        anchors, right = (each[arc] for each in self._drawing.label_anchors)
        aside = right * (np.abs(right) @ size / 2 + gap)[:, None]
        sides = [anchors - aside, anchors + aside]
        # The outer side comes first, since a label between two arcs could belong to either.
        axis, middle = self._midline
        if abs(sides[1][0, axis] - middle) > abs(sides[0][0, axis] - middle) + 1:
            sides.reverse()
        return self.place(size, np.concatenate(sides, axis=1).reshape(-1, 2))

    @cached_property
    def _midline(self) -> tuple[int, float]:
        """The axis on which the network is narrower, and its middle there."""
        axis = int(np.ptp(self._drawing.xy, axis=0).argmin())
        return axis, self._drawing.xy.mean(axis=0)[axis]

    def beside_node(self, node: int, size: Floats) -> Floats:
        reach = size / 2 + self._drawing.node_size / 2 + 5
        centres = self._drawing.xy[node] + _SIDES_OF_A_NODE * reach
        if self._drawing.side_room > 60 and size[1] > 40:
            # A tall label above or below the network would shrink a picture that has room beside.
            centres = np.roll(centres, -2, axis=0)
        far_outside = np.maximum(self._outside(centres, size)[:, 0] - 45, 0)
        return self.place(size, centres, 4 * far_outside)

    def pointer(
        self, arc: int, centre: Floats, size: Floats, half_width: float = 0
    ) -> Floats | None:
        """A line from a label's edge to its arc, if another arc is nearer to the label."""
        curves = self._drawing.inner_points
        own = curves[arc]

        def to_label(points: Floats) -> Floats:
            return np.asarray(np.clip(points, centre - size / 2, centre + size / 2) - points)

        distances = np.linalg.norm(to_label(own), axis=1)
        if distances.min() - half_width < np.linalg.norm(to_label(curves), axis=2).min() + 5:
            return None
        target = own[distances.argmin()]
        return np.array([target + to_label(target), target])

    def near(self, point: Floats, size: Floats, gaps: Sequence[float]) -> Floats:
        """A label's centre at one of these distances from the point, in view if possible."""
        centres = np.concatenate([point + _SIDES_OF_A_NODE * (size / 2 + gap) for gap in gaps])
        costs = self._outside(centres, size) @ (30, 60)
        costs += 9 * np.repeat(gaps, len(_SIDES_OF_A_NODE))
        # A pointer from the point to the label should cross few roads, and no other label.
        pointers = np.linspace(np.broadcast_to(point, centres.shape), centres, 12, axis=1)
        samples = pointers[:, 2:].reshape(-1, 2)
        crossed = overlaps(np.hstack([samples - 1, samples + 1]), self.boxes).any(axis=1)
        costs += 40 * crossed.reshape(len(centres), -1).sum(axis=1)
        for low, high in self.placed:
            costs += 1000 * ((low < pointers) & (pointers < high)).all(axis=2).any(axis=1)
        centre = self.place(size, centres, costs)
        self.keep_clear(np.linspace(point, centre, 12), 6)
        return centre

    def in_a_corner(self, size: Floats) -> Floats:
        """A label's centre in the freest corner of the view, or beside it if there is room."""
        (left, low), (right, high) = self._drawing.view + np.array([[1], [-1]]) * size / 2
        beyond = min(self._drawing.side_room, size[0] + 20)
        corners = [(right + beyond, high), (left - beyond, low), (right + beyond, low)]
        # A place above the view shrinks the picture, so it is taken only if the corners are full.
        above = (right + beyond, high + size[1] + 20)
        return self.place(size, np.array([*corners, above]), np.array([0, 0, 0, 100]))

    def _outside(self, centres: Floats, size: Floats) -> Floats:
        """[place, 2]: how far a label would reach out of the view, and so shrink the picture."""
        low, high = self._drawing.view + np.array([[-1], [1]]) * (self._drawing.side_room, 12)
        return np.maximum(low + size / 2 - centres, 0) + np.maximum(centres + size / 2 - high, 0)

    def place(self, size: Floats, centres: Floats, costs: ArrayLike = 0.0) -> Floats:
        """The best of the `centres`. `costs` are added to their overlaps, in square pixels."""
        offered = np.concatenate([centres - size / 2, centres + size / 2], axis=1)
        best = int((overlaps(offered, self.boxes).sum(axis=1) + costs).argmin())
        self.placed.append(offered[best].reshape(2, 2))
        # A label counts three times, since text on text is worse than text on a line.
        self._add(offered[[best] * 3])
        return np.asarray(centres[best])

    def _add(self, boxes: Floats) -> None:
        self.boxes = np.concatenate([self.boxes, boxes])


def text_size(lines: Sequence[str]) -> Floats:
    """The room that lines of plain text take, in type of size 14."""
    return np.array([7.0 * max(map(len, lines)) + 4, 18.0 * len(lines)])
