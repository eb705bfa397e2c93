"""The flow and share of each copy of the selected arc, and the lines that join the copies."""

import numpy as np

from mcf_core.captions.arcs import flow_of_share
from mcf_core.captions.digits import rounded
from mcf_core.captions.names import is_small
from mcf_core.figures import style
from mcf_core.figures.layers.board import Board, Order, fill_look, line_look, text_look
from mcf_core.figures.layers.choice import Page
from mcf_core.figures.layers.geometry import Plan
from mcf_core.network import Floats, Ints
from mcf_core.quantities import entry_steps
from mcf_core.support.escaping import for_plotly

# In pixels.
_BAR_WIDTH, _BAR_HEIGHT = 60, 20


def add_numbers(board: Board, plan: Plan) -> None:
    use = board.uses[board.arc]
    for page in board.pages:
        for step in _numbered_steps(board, page).tolist():
            spot = board.moved(plan.arrows[board.arc].label, np.array([step]), page)
            capacity = use.capacities[step - board.steps[0]]
            if capacity < use.capacity:
                _add_restriction(board, plan, page, spot, capacity)
                if not capacity:
                    continue
            (_add_bar if board.shows_bars else _add_box)(board, plan, page, step, spot)


def _add_restriction(board: Board, plan: Plan, page: Page, spot: Floats, capacity: float) -> None:
    """'closed' in place of the numbers, or the narrowed capacity under them."""
    look = text_look("middle center", 12 if capacity else 13) | {"name": "restrictions"}
    if capacity:
        text = f"u={rounded(capacity, board.uses[board.arc].capacity)}"
        spot = spot - np.array([0, 19])
    else:
        text, look["meta"] = "closed", {"boxed": style.INK}
    during = page.first, page.last
    board.scene.add(Order.NUMBERS, look, spot, plan.level, during, text=[for_plotly(text)])


def _add_box(board: Board, plan: Plan, page: Page, step: int, spot: Floats) -> None:
    """Draw a copy's flow and share in a frame, as in '4 of 5'."""
    commodity, use, column = plan.layer.commodity, board.uses[board.arc], step - board.steps[0]
    flow, share = use.flows[commodity, column], use.shares[commodity, column]
    text = flow_of_share(board.solution, flow, share, use.capacity)
    room = board.column if is_small(board.network) else 90
    is_long = " " in text and 6.6 * len(text) + 12 > room
    text = for_plotly(text).replace(" ", "<br>", 1) if is_long else for_plotly(text)
    board.numbers_take_two_lines |= is_long
    size = 13 if is_long or board.column < 70 else 16 if board.column > 90 else 14
    look = {
        "mode": "text",
        "name": "numbers",
        "textfont": {"size": size, "color": style.INK, "weight": 700 if flow else 400},
        "meta": {"boxed": style.colour(commodity) if flow or share else style.FAINT},
    }
    copy, during = [[commodity, board.arc, step]], (page.first, page.last)
    board.scene.add(Order.NUMBERS, look, spot, plan.level, during, text=[text], customdata=copy)


def _add_bar(board: Board, plan: Plan, page: Page, step: int, spot: Floats) -> None:
    """The flow as a number, on a bar that is filled to its part of the share or the capacity."""
    commodity, use, column = plan.layer.commodity, board.uses[board.arc], step - board.steps[0]
    flow = use.flows[commodity, column]
    has_shares = board.solution.options.mode.has_shares
    whole = use.shares[commodity, column] if has_shares else use.capacities[column]
    if not (flow or (has_shares and whole)):
        return
    width, colour = (
        np.clip(_BAR_WIDTH, 0.6 * board.column, 0.8 * board.column),
        style.colour(commodity),
    )

    def add(order: Order, look: style.Trace, part: float) -> None:
        corners = np.array([(0, 0), (part, 0), (part, 1), (0, 1), (0, 0)]) - 0.5
        outline = spot + corners * (width, _BAR_HEIGHT)
        board.scene.add(order, look, outline[None], plan.level, (page.first, page.last))

    add(Order.BARS, fill_look(style.PAPER), 1)
    if flow:
        filled = fill_look(style.faded(colour, 0.5)) | {"name": "bar fills"}
        add(Order.BAR_FILLS, filled, flow / max(whole, flow))
    add(Order.BAR_FILLS, line_look(colour, 1.2) | {"name": "bars"}, 1)
    look = text_look("middle center", 15) | {"name": "numbers"}
    look["textfont"]["weight"] = 600
    text, copy = [for_plotly(rounded(flow, use.capacity))], [[commodity, board.arc, step]]
    during = page.first, page.last
    board.scene.add(Order.NUMBERS, look, spot, plan.level, during, text=text, customdata=copy)


def add_ties(board: Board, page: Page) -> None:
    """Dotted lines through the layers, which join the selected arc's copies of one step."""
    tied = [plan for plan in board.plans if board.arc in plan.arrows]
    if not tied or board.shows_bars:
        return
    steps = _numbered_steps(board, page)
    spots = board.moved(tied[0].arrows[board.arc].label, steps, page)
    stores = board.net.storage[board.net.tail[board.arc]] or board.solution.options.storage
    if board.roomy and not (board.static or stores or board.numbers_take_two_lines):
        look = text_look("middle center", 13) | {"name": "tie steps"}
        texts, during = [f"θ = {step:,}" for step in steps], (page.first, page.last)
        board.scene.add(
            Order.WORDS, look, spots + np.array([0, 19]), tied[0].level, during, text=texts
        )
    if len(tied) > 1:
        look = line_look(style.MUTED, 1.2, "dot") | {"name": "ties"}
        levels, lines = [tied[0].level, tied[-1].level], np.stack([spots] * 2, 1)
        board.scene.add(Order.TIES, look, lines, levels, (page.first, page.last))


def _numbered_steps(board: Board, page: Page) -> Ints:
    transit = board.net.transit[board.arc]
    stop = page.stop + 1 if board.static or transit == 0 else page.stop
    return np.arange(page.start, min(stop, int(entry_steps(board.solution)[board.arc])))
