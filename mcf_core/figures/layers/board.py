"""The state that all parts of a layer graph share while it is drawn."""

from collections.abc import Sequence
from enum import IntEnum

import numpy as np

from mcf_core.captions.names import is_small
from mcf_core.figures import style
from mcf_core.figures.layers import geometry
from mcf_core.figures.layers.choice import Layer, Page
from mcf_core.figures.layers.geometry import MARGIN, WIDTH, Arrow
from mcf_core.figures.layers.scene import During, Scene
from mcf_core.figures.style import Trace
from mcf_core.network import Floats, Ints, indexed
from mcf_core.quantities import arc_uses
from mcf_core.solution import Solution


class Order(IntEnum):
    """The drawing order: later members cover earlier ones."""

    PLANES, GLOW, PALE, TIES, FLOW, NODES, WORDS, BARS, BAR_FILLS, NUMBERS, HOVERS = range(11)


def shows_bars(solution: Solution) -> bool:
    """Whether the layers are simplified, with bars for boxes and with few arrows."""
    return solution.horizon is not None and not is_small(solution.network)


class Board:
    """The scene, the plan of each layer, and the flows and shares of the arcs that are shown."""

    def __init__(
        self,
        solution: Solution,
        layers: Sequence[Layer],
        arc: int,
        pages: Sequence[Page],
        view: tuple[float, float],
    ) -> None:
        self.solution, self.network, self.arc, self.pages = solution, solution.network, arc, pages
        self.net, self.static = indexed(self.network), solution.horizon is None
        # The width of one step, in pixels.
        self.column = WIDTH / max(pages[0].stop - pages[0].start, 1)
        self.plans, self.scene = geometry.plans(solution, layers, arc, self.column), Scene(view)
        self.numbers_take_two_lines = False
        self.shows_bars = shows_bars(solution)
        self.roomy = is_small(self.network) and self.column > 70
        self.steps = np.arange(pages[0].start, pages[-1].stop + 1)
        self.always: During = self.steps[0], self.steps[-1]
        arcs = {each for layer in layers for each in layer.arcs}
        self.uses = arc_uses(solution, arcs, self.steps)
        self.greatest_flow = max(
            (
                self.uses[each].flows[layer.commodity].max()
                for layer in layers
                for each in layer.arcs
            ),
            default=0,
        )

    def moved(self, shape: Floats, steps: Ints, page: Page) -> Floats:
        """A copy of the shape for each step, on this page."""
        shift = (steps - page.start)[:, None] * (self.column, 0)
        return np.asarray(shape + (shift[:, None] if shape.ndim == 2 else shift))

    def lines(self, arrow: Arrow, steps: Ints, page: Page) -> Floats:
        """[copy, point, 2]: the arrow's line at each step, cut off at the edge of the plane."""
        lines = self.moved(arrow.line, steps, page)
        off = (lines[:, 0, 0] < -1) | (lines[:, -1, 0] > WIDTH + 1)
        for row in np.flatnonzero(off & (not self.static)).tolist():
            x, y = np.maximum.accumulate(lines[row, :, 0]), lines[row, :, 1]
            inside = np.clip(x, -MARGIN, WIDTH + MARGIN)
            lines[row] = np.column_stack([inside, np.interp(inside, x, y)])
        return lines

    def on_page(self, arrow: Arrow, steps: Ints, page: Page) -> Ints:
        """The rows of `steps` whose copies reach into the page."""
        left = (steps - page.start) * self.column
        reach = 0 if self.static else arrow.head[1, 0]
        upright = reach < self.column / 2
        starts_in_time = steps <= page.stop if upright else steps < page.stop
        return np.flatnonzero(starts_in_time & ((left >= 0) | (left + reach > MARGIN)))


def line_look(colour: str, width: float, dash: str = "solid") -> Trace:
    return {"line": {"color": colour, "width": width, "dash": dash}}


def fill_look(colour: str) -> Trace:
    return {"line": {"color": colour, "width": 0}, "meta": {"fill": colour}}


def text_look(position: str, size: int) -> Trace:
    return {
        "mode": "text",
        "textposition": position,
        "textfont": {"size": size, "color": style.INK},
    }
