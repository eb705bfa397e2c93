"""A layer's arrows: the copies of its arcs, its holdover arcs, and its highlighted paths."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import groupby

import numpy as np

from mcf_core.captions.digits import amount, rounded
from mcf_core.captions.names import arc_name, rate_unit
from mcf_core.contraflow import ReversedArc
from mcf_core.figures import style
from mcf_core.figures.layers import geometry
from mcf_core.figures.layers.board import Board, Order, fill_look, line_look, text_look
from mcf_core.figures.layers.choice import Page, paths_through
from mcf_core.figures.layers.geometry import MARGIN, WIDTH, Arrow, Plan
from mcf_core.figures.share_parts import weight_name
from mcf_core.network import Bools, Floats, Ints
from mcf_core.quantities import paths_of, waiting
from mcf_core.support.escaping import for_plotly


@dataclass(frozen=True)
class Copy:
    """An arc copy: an arc in the layer of one commodity, entered at one step."""

    commodity: int
    arc: int
    step: int


def add_arcs(board: Board, plan: Plan, idle: bool) -> None:
    """Draw the layer's arc copies that carry flow or, with `idle`, all of them.

    On a large network those would form a hatch. There, only the selected arc has all its copies,
    and the other arcs have those of the paths that enter the selected arc at the clock's step.
    """
    commodity, simplified = plan.layer.commodity, board.shows_bars and not idle
    for arc, arrow in plan.arrows.items():
        use = board.uses[arc]
        if simplified and arc != board.arc and board.arc in plan.arrows:
            continue
        is_restricted = use.capacities < use.capacity
        shown = (use.flows[commodity] > 0) | is_restricted | idle | (arc == board.arc)
        columns = np.flatnonzero(shown & use.enterable)
        hovers = _hovers(board, commodity, arc, columns)
        clicks = [[commodity, arc, step] for step in board.steps[columns].tolist()]
        flows = use.flows[commodity]
        _add_copies(board, plan, arrow, columns, flows, hovers, clicks, _dash(board, arc))
        if arc != board.arc:
            _add_restrictions(board, plan, arc, np.flatnonzero(is_restricted & use.enterable))
    if simplified and board.arc in plan.arrows:
        _add_current_paths(board, plan)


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


def add_highlight(board: Board, plan: Plan, copy: Copy) -> None:
    """A wide yellow line under the paths through one arc copy, and under their waits."""
    look = line_look(style.GLOW, 13) | {"name": "highlighted paths"}
    for path, departure in paths_through(board.solution, copy.commodity, copy.arc, copy.step):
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


def _dash(board: Board, arc: int) -> str:
    return "dash" if isinstance(board.network.arcs[arc], ReversedArc) else "solid"


def _add_current_paths(board: Board, plan: Plan) -> None:
    """At each step of the clock, the paths of the flow that then enters the selected arc."""
    # By arc: pairs of a step of the clock and the step at which that flow enters the arc.
    copies: dict[int, set[tuple[int, int]]] = defaultdict(set)
    for path in paths_of(board.solution, plan.layer.commodity):
        # The path is split into stretches of consecutive arcs that the layer shows.
        legs = zip(path.arcs, path.entries, strict=True)
        for _, group in groupby(legs, lambda leg: leg[0] in plan.arrows):
            stretch = list(group)
            for delay in (entry for arc, entry in stretch if arc == board.arc):
                first, last = max(path.first + delay, board.steps[0]), path.last + delay
                for now in range(first, min(last, board.steps[-1]) + 1):
                    for arc, entry in stretch:
                        copies[arc].add((now, now - delay + entry))
    colour = style.colour(plan.layer.commodity)
    for arc, pairs in copies.items():
        arrow, (clock, entered) = plan.arrows[arc], np.array(sorted(pairs)).T
        look = line_look(colour, 3.5, _dash(board, arc)) | {"name": "current paths"}
        for page in board.pages:
            rows = board.on_page(arrow, entered, page)
            rows = rows[(page.first <= clock[rows]) & (clock[rows] <= page.last)]
            now, (heads, ends_here) = clock[rows], _heads(board, arrow, entered[rows], page)
            lines = board.lines(arrow, entered[rows], page)
            board.scene.add(Order.FLOW, look, lines, plan.level, (now, now))
            during = now[ends_here], now[ends_here]
            board.scene.add(Order.FLOW, fill_look(colour), heads[ends_here], plan.level, during)


def _add_restrictions(board: Board, plan: Plan, arc: int, columns: Ints) -> None:
    """A cross on each closed copy, and the capacity on each narrowed one."""
    use, arrow = board.uses[arc], plan.arrows[arc]
    for page in board.pages:
        for column in columns[(board.steps[columns] >= page.start)].tolist():
            spot = board.moved(arrow.label, board.steps[[column]], page)
            if spot[0, 0] <= WIDTH + MARGIN:
                capacity = use.capacities[column]
                text = (
                    for_plotly(f"u={rounded(capacity, use.capacity)}") if capacity else "<b>×</b>"
                )
                look = text_look("middle center", 12 if capacity else 22) | {"name": "restrictions"}
                during = page.first, page.last
                board.scene.add(Order.WORDS, look, spot, plan.level, during, text=[text])


def _heads(board: Board, arrow: Arrow, steps: Ints, page: Page) -> tuple[Floats, Bools]:
    """The outlines of the arrowheads at these steps, and which of them lie on the page."""
    heads = board.moved(arrow.head[[0, 1, 2, 0]], steps, page)
    return heads, board.static | (heads[:, 1, 0] <= WIDTH + 1)


def _add_copies(
    board: Board,
    plan: Plan,
    arrow: Arrow,
    columns: Ints,
    flows: Floats,
    hovers: list[str],
    clicks: Sequence[list[int] | None],
    dash: str,
) -> None:
    """Draw an arrow's copies, each pale until the clock reaches its step, and then solid."""
    colour, add, level = style.colour(plan.layer.commodity), board.scene.add, plan.level
    for page in board.pages:
        rows = board.on_page(arrow, board.steps[columns], page)
        if not len(rows):
            continue
        steps, amounts = board.steps[columns[rows]], flows[columns[rows]]
        during = page.first, page.last
        lines, used = board.lines(arrow, steps, page), amounts > 0
        heads, ends_here = _heads(board, arrow, steps, page)
        for kind, shade, width in (
            (~used, style.FAINT, 1),
            (used, style.faded(colour, 0.4), 2.5 if board.roomy else 1),
        ):
            add(Order.PALE, line_look(shade, width, dash), lines[kind], level, during)
        small_heads = heads[:, [1]] + 0.55 * (heads - heads[:, [1]])
        add(Order.PALE, fill_look(style.FAINT), small_heads[ends_here], level, during)
        parts = np.minimum(amounts / (board.greatest_flow or 1), 1)
        widths = np.rint(2 + parts * (3 if board.roomy else 1))
        if board.shows_bars:
            # The bars give the amounts, and the current paths must stand out.
            widths, heads = np.ones(len(steps)), small_heads
        since = np.maximum(steps, page.first)
        for width in sorted(set(widths[used].tolist())):
            kind = used & (widths == width)
            look = line_look(colour, width, dash) | {"name": "flow"}
            add(Order.FLOW, look, lines[kind], level, (since[kind], page.last))
        kind = used & ends_here
        add(Order.FLOW, fill_look(colour), heads[kind], level, (since[kind], page.last))
        look = {"marker": {"size": 18, "opacity": 0}, "hoverinfo": "text"}
        look["meta"] = {"click": "copy"}
        spots = board.moved(arrow.label, steps, page)
        inside = board.static | ((spots[:, 0] >= -MARGIN) & (spots[:, 0] <= WIDTH + MARGIN))
        texts, data = ([each[row] for row in rows[inside]] for each in (hovers, clicks))
        add(Order.HOVERS, look, spots[inside], level, during, hovertext=texts, customdata=data)


def _hovers(board: Board, commodity: int, arc: int, columns: Ints) -> list[str]:
    network, rule, use = board.network, board.solution.options.mode.rule, board.uses[arc]
    name, owner = for_plotly(arc_name(network, arc)), style.commodity_label(network, commodity)
    facts = {"flow": use.flows[commodity]}
    if rule:
        facts |= {
            "share": use.shares[commodity],
            weight_name(board.solution): use.weights[commodity],
        }
    facts["capacity"] = use.capacities
    hovers = []
    for column in columns.tolist():
        when = "" if board.static else f", entered at θ = {use.steps[column]:,}"
        lines = [f"{fact} {amount(network, values[column])}" for fact, values in facts.items()]
        hover = "<br>".join([f"<b>{name}</b>{when}", owner, *lines])
        hovers.append(f"{hover} {rate_unit(network, board.static)}")
    return hovers
