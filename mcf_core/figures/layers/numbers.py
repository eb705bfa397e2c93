"""Flow and share on the selected arc's copies, and the ties between those of one step."""

import numpy as np

from mcf_core.captions.arcs import flow_of_share
from mcf_core.captions.names import is_small
from mcf_core.figures import style
from mcf_core.figures.layers.board import Board, Order, line_look, text_look
from mcf_core.figures.layers.choice import Page
from mcf_core.figures.layers.geometry import Plan
from mcf_core.network import Ints
from mcf_core.quantities import entry_steps


def add_numbers(board: Board, plan: Plan) -> None:
    commodity, use = plan.layer.commodity, board.uses[board.arc]
    for page in board.pages:
        for step in _numbered_steps(board, page).tolist():
            flow, share = (
                each[commodity, step - board.steps[0]] for each in (use.flows, use.shares)
            )
            text = flow_of_share(board.solution, flow, share)
            room = 90 if board.static and not is_small(board.network) else board.column
            if " " in text and 6.6 * len(text) + 12 > room:
                # On a large network, a share that is used in full is not said twice.
                used, _, rest = text.partition(" ")
                once = rest == f"of {used}" and not is_small(board.network)
                board.numbers_are_tall = True
                text = used if once else f"{used}<br>{rest}"
            size = 13 if "<br>" in text or board.column < 70 else 16 if board.column > 90 else 14
            font = {"size": size, "color": style.INK, "weight": 700 if flow else 400}
            frame = style.colour(commodity) if flow or share else style.FAINT
            look = {
                "mode": "text",
                "name": "numbers",
                "textfont": font,
                "meta": {"boxed": frame},
            }
            spot = board.moved(plan.arrows[board.arc].label, np.array([step]), page)
            copy = [[commodity, board.arc, step]]
            during = page.first, page.last
            board.scene.add(
                Order.NUMBERS, look, spot, plan.level, during, text=[text], customdata=copy
            )


def add_ties(board: Board, page: Page) -> None:
    tied = [plan for plan in board.plans if board.arc in plan.arrows]
    if not tied:
        return
    steps = _numbered_steps(board, page)
    spots = board.moved(tied[0].arrows[board.arc].label, steps, page)
    stores = board.net.storage[board.net.tail[board.arc]] or board.solution.options.storage
    if board.roomy and not (board.static or stores or board.numbers_are_tall):
        look = text_look("middle center", 13) | {"name": "tie steps"}
        texts, during = [f"θ = {step:,}" for step in steps], (page.first, page.last)
        board.scene.add(
            Order.WORDS, look, spots + np.array([0, 19]), tied[0].level, during, text=texts
        )
    if len(tied) > 1:
        look = line_look(style.MUTED, 1.2, "dot") | {"name": "ties"}
        levels = [tied[0].level, tied[-1].level]
        board.scene.add(Order.TIES, look, np.stack([spots] * 2, 1), levels, (page.first, page.last))


def _numbered_steps(board: Board, page: Page) -> Ints:
    transit = board.net.transit[board.arc]
    stop = page.stop + 1 if board.static or transit == 0 else page.stop
    return np.arange(page.start, min(stop, int(entry_steps(board.solution)[board.arc])))
