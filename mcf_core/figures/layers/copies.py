"""A layer's arrows: the copies of its arcs, its holdover arcs, and the glow of lit trips."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from mcf_core.captions.names import amount, arc_name, is_small, rate_unit
from mcf_core.figures import style
from mcf_core.figures.layers import geometry
from mcf_core.figures.layers.board import Board, Order, fill_look, line_look
from mcf_core.figures.layers.choice import trips_through
from mcf_core.figures.layers.geometry import MARGIN, WIDTH, Arrow, Plan
from mcf_core.network import Floats, Ints
from mcf_core.quantities import waiting
from mcf_core.support.escaping import for_plotly


@dataclass(frozen=True)
class Copy:
    """An arc in one layer at one step."""

    commodity: int
    arc: int
    step: int


def add_arcs(board: Board, plan: Plan, idle: bool) -> None:
    commodity = plan.layer.commodity
    for arc, arrow in plan.arrows.items():
        use = board.uses[arc]
        shown = use.enterable & ((use.flows[commodity] > 0) | idle | (arc == board.arc))
        columns = np.flatnonzero(shown)
        # The copies of a slow arc lie close together, and wide ones would merge.
        slow = board.net.transit[arc] > (4 if arc == board.arc else 1)
        thin = bool(slow) and not (board.static or is_small(board.network))
        hovers = _hovers(board, commodity, arc, columns)
        clicks = [[commodity, arc, step] for step in board.steps[columns].tolist()]
        _add_copies(board, plan, arrow, columns, use.flows[commodity], hovers, clicks, thin=thin)


def add_holdovers(board: Board, plan: Plan, idle: bool) -> None:
    commodity, net = plan.layer.commodity, board.net
    for node in plan.layer.nodes:
        stores = net.storage[node] or board.solution.options.storage
        if stores and node not in (net.source[commodity], net.sink[commodity]):
            stock = waiting(board.solution, commodity, node, board.steps)
            columns = np.flatnonzero(((stock > 0) | idle)[:-1])
            name = style.label(board.network.nodes[node].id)
            hovers = [
                f"{amount(board.network, stock[each])} waits at {name} from θ = {board.steps[each]}"
                for each in columns
            ]
            arrow = geometry.holdover(plan.places[node], board.column)
            _add_copies(board, plan, arrow, columns, stock, hovers, [None] * len(hovers), "dot")


def add_glow(board: Board, plan: Plan, lit: Copy) -> None:
    look = line_look(style.GLOW, 13) | {"name": "lit trips"}
    for path, departure in trips_through(board.solution, lit.commodity, lit.arc, lit.step):
        legs, ready = [], departure
        for arc, entry in zip(path.arcs, path.entries, strict=True):
            if (place := plan.places.get(board.net.tail[arc])) is not None:
                waits = board.steps[(board.steps >= ready) & (board.steps < departure + entry)]
                legs.append((geometry.holdover(place, board.column), waits))
            if arc in plan.arrows:
                legs.append((plan.arrows[arc], np.array([departure + entry])))
            ready = departure + entry + board.net.transit[arc]
        for page in board.pages:
            for arrow, steps in legs:
                lines = board.lines(arrow, steps[board.on_page(arrow, steps, page)], page)
                board.scene.add(Order.GLOW, look, lines, plan.level, (page.first, page.last))


def _add_copies(
    board: Board,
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
    colour, add, level = style.colour(plan.layer.commodity), board.scene.add, plan.level
    for page in board.pages:
        rows = board.on_page(arrow, board.steps[columns], page)
        if not len(rows):
            continue
        steps, amounts, during = (
            board.steps[columns[rows]],
            flows[columns[rows]],
            (page.first, page.last),
        )
        lines, used = board.lines(arrow, steps, page), amounts > 0
        heads = board.moved(arrow.head[[0, 1, 2, 0]], steps, page)
        ends_here = board.static | (heads[:, 1, 0] <= WIDTH + 1)
        for kind, shade, width in (
            (~used, style.FAINT, 1),
            (used, style.faded(colour, 0.4), 2.5 if board.roomy else 1),
        ):
            add(Order.PALE, line_look(shade, width, dash), lines[kind], level, during)
        small = heads[:, [1]] + 0.55 * (heads - heads[:, [1]])
        add(Order.PALE, fill_look(style.FAINT), small[ends_here], level, during)
        widest = 5 if board.roomy else 3
        widths = style.width_classes(np.minimum(amounts, board.greatest), board.greatest, widest)
        if thin:
            widths[:] = 1
        since = np.maximum(steps, page.first)
        for width in sorted(set(widths[used].tolist())):
            kind = used & (widths == width)
            look = line_look(colour, width, dash) | {"name": "flow"}
            add(Order.FLOW, look, lines[kind], level, (since[kind], page.last))
        kind = used & ends_here
        add(Order.FLOW, fill_look(colour), heads[kind], level, (since[kind], page.last))
        look = {
            "marker": {"size": 18, "opacity": 0},
            "hoverinfo": "text",
            "meta": {"click": "copy"},
        }
        spots = board.moved(arrow.label, steps, page)
        inside = board.static | ((spots[:, 0] >= -MARGIN) & (spots[:, 0] <= WIDTH + MARGIN))
        texts, data = ([each[row] for row in rows[inside]] for each in (hovers, clicks))
        add(Order.HOVERS, look, spots[inside], level, during, hovertext=texts, customdata=data)


def _hovers(board: Board, commodity: int, arc: int, columns: Ints) -> list[str]:
    network, options, use = board.network, board.solution.options, board.uses[arc]
    name, owner = for_plotly(arc_name(network, arc)), style.commodity_label(network, commodity)
    capacity = f"capacity {amount(network, use.capacity)} {rate_unit(network, board.static)}"
    facts = {"flow": use.flows}
    if options.by_rule:
        weight = "inflow" if options.sharing == "flow-dependent" else "bottleneck"
        facts |= {"share": use.shares, weight: use.weights}
    lines = [
        [f"{fact} {amount(network, value)}" for value in table[commodity, columns].tolist()]
        for fact, table in facts.items()
    ]
    hovers = []
    for step, *said in zip(use.steps[columns].tolist(), *lines, strict=True):
        when = "" if board.static else f", entered at θ = {step:,}"
        hovers.append("<br>".join([f"<b>{name}</b>{when}", owner, *said, capacity]))
    return hovers
