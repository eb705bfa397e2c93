"""Where a layer's nodes and arcs go, in pixels as seen from the opening angle, with y upwards."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from mcf_core.captions.names import is_small
from mcf_core.figures.layers.choice import Layer
from mcf_core.figures.sketch import sketch
from mcf_core.network import Floats, indexed
from mcf_core.solution import Solution

WIDTH, _HEIGHT = 620.0, 372.0
# The margin around a layer's nodes, and the gap between two layers.
MARGIN, _APART = 11.0, 8.0
_LEAST_ROW, _NUMBERED_ROW = 20.0, 52.0
# On a large network: the room for the bars above the selected arc's tail, and for its arrows below.
_BAR_ROW, _ROW_UNDER_BARS = 24.0, 32.0
_ARROW, _NODE = 11.0, 4.0
# The distance that a line should keep from the nodes that it does not touch.
_CLEAR = 9
_DENSE = np.linspace(0, 1, 49)[:, None]
# [curve, point, 1]: the candidate curves for an arc, as offsets from the straight line.
_BENDS = np.array(
    [0 * _DENSE]
    + [
        bend * size
        for bend in (4 * _DENSE * (1 - _DENSE), np.sin(2 * np.pi * _DENSE))
        for size in (9, -9, 15, -15, 24, -24)
    ]
)


@dataclass(frozen=True, eq=False)
class Arrow:
    """An arc's copy that is entered at step 0. Later copies are the same, moved to the right."""

    line: Floats  # [point, 2], up to the arrowhead
    head: Floats  # [3, 2]
    # Where its numbers stand.
    label: Floats


@dataclass(frozen=True, eq=False)
class Plan:
    """The geometry of one layer. `places` holds its nodes at step 0."""

    layer: Layer
    # The layer's height on the commodity axis.
    level: float
    places: dict[int, Floats]
    arrows: dict[int, Arrow]
    top: float
    bottom: float


def plans(solution: Solution, layers: Sequence[Layer], arc: int, column: float) -> list[Plan]:
    """The layers from top to bottom. `column` is the width of a step."""
    if solution.horizon is not None:
        drafts = _over_time(solution, layers, arc, column)
    elif is_small(solution.network):
        drafts = _as_maps(solution, layers)
    else:
        drafts = _as_paths(solution, layers, arc)
    # A road network's rows are close together, so its layers need a clearer gap.
    stacked, floor, gap = [], 0.0, _APART * (1 if is_small(solution.network) else 2)
    for draft in drafts:
        stacked.append(replace(draft, level=floor - draft.top))
        floor = stacked[-1].level + draft.bottom - gap
    return stacked


def holdover(place: Floats, column: float) -> Arrow:
    return _arrow(place + _DENSE * (column, 0))


def _as_maps(solution: Solution, layers: Sequence[Layer]) -> list[Plan]:
    drawing = sketch(solution.network)
    shown = drawing.xy[[node for layer in layers for node in layer.nodes]]
    height = max(90, _HEIGHT / len(layers) - 4 * MARGIN - _APART)
    corner, scale = shown.min(axis=0), (WIDTH, height) / np.maximum(np.ptp(shown, axis=0), 60)
    # With room for the names above and below the nodes.
    top = float(np.ptp(shown[:, 1]) * scale[1]) + 2 * MARGIN

    def curve(arc: int) -> Floats:
        return np.asarray((drawing.at(np.full(len(_DENSE), arc), _DENSE[:, 0]) - corner) * scale)

    return [
        Plan(
            layer,
            0,
            {node: (drawing.xy[node] - corner) * scale for node in layer.nodes},
            {arc: _arrow(curve(arc)) for arc in layer.arcs},
            top,
            -2 * MARGIN,
        )
        for layer in layers
    ]


def _over_time(
    solution: Solution, layers: Sequence[Layer], selected: int, column: float
) -> list[Plan]:
    net, gaps = indexed(solution.network), sum(len(layer.nodes) - 1 for layer in layers)
    room = _HEIGHT - len(layers) * (2 * MARGIN + _APART)
    row = room / max(gaps, 1)
    if row < _NUMBERED_ROW:
        row = (room - len(layers) * _NUMBERED_ROW) / max(gaps - len(layers), 1)
    row, drafts = float(np.clip(row, _LEAST_ROW, 80)), []
    has_bars = not is_small(solution.network)
    above, below = (_BAR_ROW, _ROW_UNDER_BARS) if has_bars else (0, _NUMBERED_ROW)
    for layer in layers:
        heights: Floats = -row * np.arange(len(layer.nodes), dtype=float)
        if selected in layer.arcs:
            # The selected arc lies at the same height in every layer, so that its copies line up.
            tail = list(layer.nodes).index(net.tail[selected])
            heights -= heights[tail]
            heights[tail + 1 :] -= max(below - row, 0)
            heights[:tail] += max(above + _LEAST_ROW - row, 0)
        places = {node: np.array([0, y]) for node, y in zip(layer.nodes, heights, strict=True)}
        arrows = _arrows(solution, layer, places, selected, column)
        top = heights[0]
        if has_bars and selected in arrows:
            # The bars stand above the arrows that leave the tail, so that they do not cover them.
            label = np.array([arrows[selected].label[0], 0.8 * above])
            arrows[selected], top = replace(arrows[selected], label=label), max(top, above)
        drafts.append(Plan(layer, 0, places, arrows, top + MARGIN, heights[-1] - MARGIN))
    return drafts


def _as_paths(solution: Solution, layers: Sequence[Layer], selected: int) -> list[Plan]:
    """The layers of a large static problem, with each path drawn from left to right."""
    along = [place for layer in layers for place, _ in layer.stops.values()]
    column, drafts = WIDTH / max(max(along) - min(along), 1), []
    for layer in layers:
        places = {
            node: np.array([(place - min(along)) * column, -45.0 * rank])
            for node, (place, rank) in layer.stops.items()
        }
        arrows = _arrows(solution, layer, places, selected, column)
        lowest = min(place[1] for place in places.values())
        drafts.append(Plan(layer, 0, places, arrows, 4 * MARGIN, lowest - 3 * MARGIN))
    return drafts


def _arrows(
    solution: Solution, layer: Layer, places: dict[int, Floats], selected: int, column: float
) -> dict[int, Arrow]:
    """Each arc's arrow, bent as little as it takes to avoid the nodes that it does not touch."""
    net, arrows, taken = indexed(solution.network), {}, set[tuple[int, int, int, int]]()
    heights = np.array([place[1] for place in places.values()])
    for arc in sorted(layer.arcs, key=lambda arc: arc != selected):
        tail, head = int(net.tail[arc]), int(net.head[arc])
        transit = 0 if solution.horizon is None else int(net.transit[arc])
        start, end = places[tail], places[head] + (transit * column, 0)
        curves = _candidates(start, end)
        if arc == selected and tail != head:
            curves = [_between_rows(start, end, column)] if transit >= 2 else curves[:1]
        elif transit >= 2 and tail != head and is_small(solution.network):
            curves.append(_between_rows(start, end, column))
        elif transit >= 4 and not ((heights < start[1]) & (heights > end[1])).any():
            # Curved copies of such an arc would run into each other.
            curves = curves[:1]
        # Parallel arcs, and opposite ones without transit time, must not share a curve.
        pair = (tail, head, transit) if transit else (min(tail, head), max(tail, head), 0)
        free = [each for each in range(len(curves)) if (*pair, each) not in taken] or [0]
        best = free[_clearest(np.array(curves)[free], heights, column)]
        taken.add((*pair, best))
        arrows[arc] = _arrow(curves[best], column / 2 if transit >= 2 else None)
    return arrows


def _candidates(start: Floats, end: Floats) -> list[Floats]:
    """Curves to choose from: the straight one, then bowed and winding ones."""
    way = end - start
    side = way[::-1] * (1, -1) / max(float(np.hypot(*way)), 1e-9)
    return list(start + _DENSE * way + _BENDS * side)


def _between_rows(start: Floats, end: Floats, column: float) -> Floats:
    """A slow arc's line: it leaves its row within half a step, and joins the next one as late."""
    way = end - start
    drop = np.sign(way[1]) * min(0.33 * abs(way[1]), 19)
    knots = np.array([(0, 0), (column / 2, drop), (way[0] - column / 2, way[1] - drop), way])
    return np.asarray(start + _evenly(knots, len(_DENSE)))


def _clearest(curves: Floats, heights: Floats, column: float) -> int:
    """The position of the curve that keeps clearest of the nodes, with a penalty for bending."""
    if len(curves) == 1:
        return 0
    chords = np.linspace(curves[:, 0], curves[:, -1], curves.shape[1], axis=1)
    costs = 0.15 * np.linalg.norm(curves - chords, axis=2).max(axis=1)
    best, most = 0, -np.inf
    for place, cost in enumerate(costs.tolist()):
        if _CLEAR - cost > most:
            score = min(_clearance(_evenly(curves[place], 160), heights, column), _CLEAR) - cost
            if score > most:
                best, most = place, score
    return best


def _clearance(curve: Floats, heights: Floats, column: float) -> float:
    """How near the curve comes to a node other than its own ends."""
    x, y = curve.T
    across = np.rint(x / column) * column
    down = heights[np.abs(y[:, None] - heights).argmin(axis=1)]
    from_ends = np.abs(across - x[[0, -1], None]) + np.abs(down - y[[0, -1], None])
    others = from_ends.min(axis=0) > 1e-6
    return float(np.sqrt((x - across) ** 2 + (y - down) ** 2)[others].min(initial=np.inf))


def _distances(curve: Floats) -> Floats:
    """How far along the curve each of its points lies."""
    across, down = (curve[1:] - curve[:-1]).T
    return np.concatenate([[0], np.sqrt(across**2 + down**2).cumsum()])


def _along(curve: Floats, lengths: Floats, distances: Floats) -> Floats:
    """The curve's points at these `distances` along it. `lengths` is `_distances(curve)`."""
    return np.array([np.interp(distances, lengths, axis) for axis in curve.T]).T


def _evenly(curve: Floats, points: int) -> Floats:
    lengths = _distances(curve)
    return _along(curve, lengths, np.linspace(0, lengths[-1], points))


def _arrow(curve: Floats, label_x: float | None = None) -> Arrow:
    lengths = _distances(curve)
    length = lengths[-1]
    size = min(_ARROW, 0.45 * length)
    marks = np.array([length - _NODE - size, length - _NODE, length / 2])
    base, tip, label = _along(curve, lengths, marks)
    wing = (tip - base)[::-1] * (0.42, -0.42)
    if label_x is not None:
        # A slow arc's numbers stand at the step of entry, which is the step they are about.
        label = np.array([label_x, np.interp(label_x, *curve.T)])
    line = _along(curve, lengths, np.linspace(0, length - _NODE - 0.8 * size, 12))
    return Arrow(line, np.array([base + wing, tip, base - wing]), label)
