"""The layer graph, after the paper's Figure 1: node × time × commodity."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import plotly.graph_objects as go

from mcf_core.captions.arcs import flow_of_share
from mcf_core.figures import style
from mcf_core.figures.layers import geometry
from mcf_core.figures.layers.choice import Layer, Page, trips_through
from mcf_core.figures.layers.geometry import MARGIN, WIDTH, Arrow, Plan
from mcf_core.figures.layers.scene import FROM_ABOVE, OPENING_VIEW, During, Scene
from mcf_core.figures.style import Trace
from mcf_core.network import Floats, Ints, indexed
from mcf_core.quantities import ArcUse, arc_use, arrived, entry_steps, waiting
from mcf_core.solution import Solution
from mcf_core.text import for_plotly
from mcf_core.wording import amount, arc_name, commodity_label, is_small, rate_unit

# From the bottom of the picture to its top.
_PLANES, _GLOW, _PALE, _TIES, _FLOW, _NODES, _WORDS, _NUMBERS, _HOVERS = range(9)


@dataclass(frozen=True)
class Copy:
    """An arc in one layer at one step."""

    commodity: int
    arc: int
    step: int


def layer_figure(
    solution: Solution,
    layers: Sequence[Layer],
    arc: int,
    pages: Sequence[Page],
    *,
    idle: bool = True,
    flat: bool = False,
    lit: Copy | None = None,
    hidden: Sequence[str] = (),
) -> go.Figure:
    """The copies of `arc` carry their numbers, and the trips through `lit` glow."""
    drawing = _Drawing(solution, layers, arc, pages, FROM_ABOVE if flat else OPENING_VIEW)
    for plan in drawing.plans:
        drawing.add_layer(plan, idle, lit)
    for page in pages:
        drawing.add_ties(page)
        drawing.add_time_axis(page)
    traces = drawing.scene.traces()
    names = [solution.network.nodes[node].id for layer in layers for node in layer.nodes]
    left = 30 if drawing.static else 14 + 8.5 * min(max(map(len, names)), 12)
    labels = [commodity_label(solution.network, layer.commodity) for layer in layers]
    totals = [amount(solution.network, solution.raw.values[layer.commodity]) for layer in layers]
    right = max(62, 16 + 7 * max(map(len, labels)), 22 + 13 * max(map(len, totals)))
    depth = 76 - drawing.plans[-1].level - drawing.plans[-1].bottom
    figure = style.figure(
        traces, height=round(depth), hidden=hidden, scene=drawing.scene.layout(traces)
    )
    # The room for the words round the planes: left, right, top and bottom.
    figure.layout.meta |= {"pad": [left, right, 12, 22], "turns": not flat}
    return figure


class _Drawing:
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
        self.column = WIDTH / max(pages[0].stop - pages[0].start, 1)
        self.plans, self.scene = geometry.plans(solution, layers, arc, self.column), Scene(view)
        self.numbers_are_tall = False
        self.roomy = is_small(self.network) and self.column > 70
        self.steps = np.arange(pages[0].start, pages[-1].stop + 1)
        self.always: During = self.steps[0], self.steps[-1]
        arcs = {each for layer in layers for each in layer.arcs}
        self.uses = {each: arc_use(solution, each, self.steps) for each in arcs}
        self.greatest = max(
            (
                self.uses[each].flows[layer.commodity].max()
                for layer in layers
                for each in layer.arcs
            ),
            default=0,
        )

    def add_layer(self, plan: Plan, idle: bool, lit: Copy | None) -> None:
        commodity = plan.layer.commodity
        self._add_plane(plan)
        self._add_nodes(plan)
        for arc, arrow in plan.arrows.items():
            use = self.uses[arc]
            shown = use.enterable & ((use.flows[commodity] > 0) | idle | (arc == self.arc))
            columns = np.flatnonzero(shown)
            # The copies of a slow arc lie close together, and wide ones would merge.
            slow = not self.static and self.net.transit[arc] > 1
            thin = slow and arc != self.arc and not is_small(self.network)
            hovers = [self._hover(commodity, arc, use, each) for each in columns.tolist()]
            clicks = [[commodity, arc, step] for step in self.steps[columns].tolist()]
            self._add_copies(plan, arrow, columns, use.flows[commodity], hovers, clicks, thin=thin)
        if self.arc in plan.arrows:
            self._add_numbers(plan)
        if not self.static:
            self._add_holdovers(plan, idle)
        if lit and lit.commodity == commodity:
            self._add_glow(plan, lit)

    def _moved(self, shape: Floats, steps: Ints, page: Page) -> Floats:
        """A copy of the shape for each step, on this page."""
        shift = np.column_stack([(steps - page.start) * self.column, np.zeros(len(steps))])
        return np.asarray(shape + (shift[:, None] if shape.ndim == 2 else shift))

    def _lines(self, arrow: Arrow, steps: Ints, page: Page) -> Floats:
        """Copies that run off the page end at the edge of their plane."""
        lines = self._moved(arrow.line, steps, page)
        off = (lines[:, 0, 0] < -1) | (lines[:, -1, 0] > WIDTH + 1)
        for row in np.flatnonzero(off & (not self.static)).tolist():
            x, y = np.maximum.accumulate(lines[row, :, 0]), lines[row, :, 1]
            inside = np.clip(x, -MARGIN, WIDTH + MARGIN)
            lines[row] = np.column_stack([inside, np.interp(inside, x, y)])
        return lines

    def _on_page(self, arrow: Arrow, steps: Ints, page: Page) -> Ints:
        """The rows of `steps` whose copies reach into the page."""
        left = (steps - page.start) * self.column
        reach = 0 if self.static else arrow.head[1, 0]
        upright = reach < self.column / 2
        starts_in_time = steps <= page.stop if upright else steps < page.stop
        return np.flatnonzero(starts_in_time & ((left >= 0) | (left + reach > MARGIN)))

    def _add_copies(
        self,
        plan: Plan,
        arrow: Arrow,
        columns: Ints,
        flows: Floats,
        hovers: list[str],
        clicks: Sequence[list[int] | None],
        dash: str = "solid",
        thin: bool = False,
    ) -> None:
        """Pale at all times, and solid once the clock has reached the step of entry."""
        colour, add, level = style.colour(plan.layer.commodity), self.scene.add, plan.level
        for page in self.pages:
            rows = self._on_page(arrow, self.steps[columns], page)
            steps, amounts, during = (
                self.steps[columns[rows]],
                flows[columns[rows]],
                (page.first, page.last),
            )
            lines, used = self._lines(arrow, steps, page), amounts > 0
            heads = self._moved(arrow.head[[0, 1, 2, 0]], steps, page)
            ends_here = self.static | (heads[:, 1, 0] <= WIDTH + 1)
            for kind, shade, width in (
                (~used, style.FAINT, 1),
                (used, style.faded(colour, 0.4), 2.5 if self.roomy else 1),
            ):
                add(_PALE, _line(shade, width, dash), lines[kind], level, during)
            small = heads[:, [1]] + 0.55 * (heads - heads[:, [1]])
            add(_PALE, _filled(style.FAINT), small[ends_here], level, during)
            widest = 5 if self.roomy else 3
            widths = style.width_classes(np.minimum(amounts, self.greatest), self.greatest, widest)
            if thin:
                widths[:] = 1
            since = np.maximum(steps, page.first)
            for width in np.unique(widths[used]).tolist():
                kind = used & (widths == width)
                look = _line(colour, width, dash) | {"name": "flow"}
                add(_FLOW, look, lines[kind], level, (since[kind], page.last))
            kind = used & ends_here
            add(_FLOW, _filled(colour), heads[kind], level, (since[kind], page.last))
            look = {
                "marker": {"size": 18, "opacity": 0},
                "hoverinfo": "text",
                "meta": {"click": "copy"},
            }
            spots = self._moved(arrow.label, steps, page)
            inside = self.static | ((spots[:, 0] >= -MARGIN) & (spots[:, 0] <= WIDTH + MARGIN))
            texts, data = ([each[row] for row in rows[inside]] for each in (hovers, clicks))
            add(_HOVERS, look, spots[inside], level, during, hovertext=texts, customdata=data)

    def _add_holdovers(self, plan: Plan, idle: bool) -> None:
        commodity, net = plan.layer.commodity, self.net
        for node in plan.layer.nodes:
            stores = net.storage[node] or self.solution.options.storage
            if stores and node not in (net.source[commodity], net.sink[commodity]):
                stock = waiting(self.solution, commodity, node, self.steps)
                columns = np.flatnonzero(((stock > 0) | idle)[:-1])
                name = style.label(self.network.nodes[node].id)
                hovers = [
                    f"{amount(self.network, stock[each])} waits at {name} "
                    f"from θ = {self.steps[each]}"
                    for each in columns
                ]
                arrow = geometry.holdover(plan.places[node], self.column)
                self._add_copies(plan, arrow, columns, stock, hovers, [None] * len(hovers), "dot")

    def _numbered_steps(self, page: Page) -> Ints:
        transit = self.net.transit[self.arc]
        stop = page.stop + 1 if self.static or transit == 0 else page.stop
        return np.arange(page.start, min(stop, int(entry_steps(self.solution)[self.arc])))

    def _add_numbers(self, plan: Plan) -> None:
        commodity, use = plan.layer.commodity, self.uses[self.arc]
        for page in self.pages:
            for step in self._numbered_steps(page).tolist():
                flow, share = (
                    each[commodity, step - self.steps[0]] for each in (use.flows, use.shares)
                )
                text = flow_of_share(self.solution, flow, share)
                room = 90 if self.static and not is_small(self.network) else self.column
                if " " in text and 6.6 * len(text) + 12 > room:
                    # On a large network, a share that is used in full is not said twice.
                    used, _, rest = text.partition(" ")
                    once = rest == f"of {used}" and not is_small(self.network)
                    self.numbers_are_tall = True
                    text = used if once else f"{used}<br>{rest}"
                size = 13 if "<br>" in text or self.column < 70 else 16 if self.column > 90 else 14
                font = {"size": size, "color": style.INK, "weight": 700 if flow else 400}
                frame = style.colour(commodity) if flow or share else style.FAINT
                look = {
                    "mode": "text",
                    "name": "numbers",
                    "textfont": font,
                    "meta": {"boxed": frame},
                }
                spot = self._moved(plan.arrows[self.arc].label, np.array([step]), page)
                copy = [[commodity, self.arc, step]]
                during = page.first, page.last
                self.scene.add(
                    _NUMBERS, look, spot, plan.level, during, text=[text], customdata=copy
                )

    def add_ties(self, page: Page) -> None:
        tied = [plan for plan in self.plans if self.arc in plan.arrows]
        if not tied:
            return
        steps = self._numbered_steps(page)
        spots = self._moved(tied[0].arrows[self.arc].label, steps, page)
        stores = self.net.storage[self.net.tail[self.arc]] or self.solution.options.storage
        if self.roomy and not (self.static or stores or self.numbers_are_tall):
            look = _words("middle center", 13) | {"name": "tie steps"}
            texts, during = [f"θ = {step:,}" for step in steps], (page.first, page.last)
            self.scene.add(
                _WORDS, look, spots + np.array([0, 19]), tied[0].level, during, text=texts
            )
        if len(tied) > 1:
            look = _line(style.MUTED, 1.2, "dot") | {"name": "ties"}
            levels = [tied[0].level, tied[-1].level]
            self.scene.add(_TIES, look, np.stack([spots] * 2, 1), levels, (page.first, page.last))

    def _add_glow(self, plan: Plan, lit: Copy) -> None:
        look = _line(style.GLOW, 13) | {"name": "lit trips"}
        for path, departure in trips_through(self.solution, lit.commodity, lit.arc, lit.step):
            legs, ready = [], departure
            for arc, entry in zip(path.arcs, path.entries, strict=True):
                if (place := plan.places.get(self.net.tail[arc])) is not None:
                    waits = self.steps[(self.steps >= ready) & (self.steps < departure + entry)]
                    legs.append((geometry.holdover(place, self.column), waits))
                if arc in plan.arrows:
                    legs.append((plan.arrows[arc], np.array([departure + entry])))
                ready = departure + entry + self.net.transit[arc]
            for page in self.pages:
                for arrow, steps in legs:
                    lines = self._lines(arrow, steps[self._on_page(arrow, steps, page)], page)
                    self.scene.add(_GLOW, look, lines, plan.level, (page.first, page.last))

    def _add_plane(self, plan: Plan) -> None:
        commodity, add = plan.layer.commodity, self.scene.add
        margin = 2.5 * MARGIN if self.static else MARGIN

        def band(left: float, right: float) -> Floats:
            x, y = [left, right, right, left, left], [plan.top] * 2 + [plan.bottom] * 2 + [plan.top]
            return np.column_stack([x, y])

        tint = _filled(style.faded(style.colour(commodity), 0.13)) | {"name": "layer"}
        add(_PLANES, tint, band(-margin, WIDTH + margin)[None], plan.level, self.always)
        name = f"{style.mark(commodity)} <b>{style.commodity_label(self.network, commodity)}</b>"
        total = amount(self.network, self.solution.raw.values[commodity])
        if self.static:
            texts = [f"{name}<br>{total} {rate_unit(self.network, True) or 'delivered'}"]
        else:
            so_far = arrived(self.solution, self.steps, commodity)
            texts = [
                f"{name}<br>{amount(self.network, each)} of {total}<br>delivered" for each in so_far
            ]
        spots = np.tile([WIDTH + margin + 8, (plan.top + plan.bottom) / 2], (len(texts), 1))
        look = _words("middle right", 14) | {"name": "arrived"}
        add(_WORDS, look, spots, plan.level, (self.steps, self.steps), text=texts)
        for page in () if self.static else self.pages:
            now = np.arange(page.first, page.last + 1)
            look = _filled(style.faded(style.MUTED, 0.3)) | {"name": "now"}
            add(_PLANES, look, self._moved(band(-8, 8), now, page), plan.level, (now, now))

    def _add_nodes(self, plan: Plan) -> None:
        places = np.array(list(plan.places.values()))
        selected = {self.net.tail[self.arc], self.net.head[self.arc]}
        texts = []
        for node in plan.places:
            name = style.label(self.network.nodes[node].id, 12)
            texts.append(f"<b>{name}</b>" if node in selected else name)
        if self.static:
            look, spots = _words("top center", 14) | {"name": "nodes"}, places + np.array([0, 5])
        else:
            look, spots = _words("middle left", 15) | {"name": "nodes"}, places - (MARGIN + 5, 0)
            columns = np.arange(self.pages[0].start, self.pages[0].stop + 1)
            places = self._moved(places, columns, self.pages[0]).reshape(-1, 2)
        self.scene.add(_WORDS, look, spots, plan.level, self.always, text=texts)
        ring = {"color": style.MUTED, "width": 1}
        marker = {"size": 9 if self.roomy else 6, "color": style.PAPER, "line": ring}
        self.scene.add(_NODES, {"marker": marker}, places, plan.level, self.always)

    def add_time_axis(self, page: Page) -> None:
        if self.static:
            return
        plan, steps = self.plans[-1], np.arange(page.start, page.stop + 1)
        steps = steps[:: 1 if page.stop < 10**4 else 3]
        spots = self._moved(np.array([0, plan.bottom - 4]), steps, page)
        texts = [f"θ = {steps[0]:,}", *(f"{step:,}" for step in steps[1:])]
        look = _words("bottom center", 14) | {"name": "steps"}
        self.scene.add(_WORDS, look, spots, plan.level, (page.first, page.last), text=texts)

    def _hover(self, commodity: int, arc: int, use: ArcUse, column: int) -> str:
        network, options = self.network, self.solution.options
        when = "" if self.static else f", entered at θ = {use.steps[column]:,}"
        facts = {"flow": use.flows[commodity, column]}
        if options.by_rule:
            weight = "inflow" if options.sharing == "flow-dependent" else "bottleneck"
            facts |= {
                "share": use.shares[commodity, column],
                weight: use.weights[commodity, column],
            }
        lines = [
            f"<b>{for_plotly(arc_name(network, arc))}</b>{when}",
            style.commodity_label(network, commodity),
            *(f"{name} {amount(network, value)}" for name, value in facts.items()),
            f"capacity {amount(network, use.capacity)} {rate_unit(network, self.static)}",
        ]
        return "<br>".join(lines)


def _line(colour: str, width: float, dash: str = "solid") -> Trace:
    return {"line": {"color": colour, "width": width, "dash": dash}}


def _filled(colour: str) -> Trace:
    return {"line": {"color": colour, "width": 0}, "meta": {"fill": colour}}


def _words(position: str, size: int) -> Trace:
    return {
        "mode": "text",
        "textposition": position,
        "textfont": {"size": size, "color": style.INK},
    }
