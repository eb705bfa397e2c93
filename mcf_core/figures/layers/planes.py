"""The tinted planes, with their nodes, their names and the axis of time."""

import numpy as np

from mcf_core.captions.arcs import flow_of_share
from mcf_core.captions.digits import rounded
from mcf_core.captions.names import rate_unit
from mcf_core.figures import style
from mcf_core.figures.layers.board import Board, Order, fill_look, text_look
from mcf_core.figures.layers.choice import Page
from mcf_core.figures.layers.geometry import MARGIN, WIDTH, Plan
from mcf_core.network import Floats
from mcf_core.quantities import arrived, delivered
from mcf_core.support.escaping import for_plotly


def add_plane(board: Board, plan: Plan) -> None:
    commodity, add = plan.layer.commodity, board.scene.add
    margin = 2.5 * MARGIN if board.static else MARGIN

    def band(left: float, right: float) -> Floats:
        x, y = [left, right, right, left, left], [plan.top] * 2 + [plan.bottom] * 2 + [plan.top]
        return np.column_stack([x, y])

    tint = fill_look(style.faded(style.colour(commodity), 0.13)) | {"name": "layer"}
    add(Order.PLANES, tint, band(-margin, WIDTH + margin)[None], plan.level, board.always)
    name = f"{style.mark(commodity)} <b>{style.commodity_label(board.network, commodity)}</b>"
    value = delivered(board.solution)[commodity]
    total = for_plotly(rounded(value, value))
    if board.static:
        texts = [f"{name}<br>{total} {rate_unit(board.network, True) or 'delivered'}"]
    else:
        so_far = arrived(board.solution, board.steps, commodity)
        texts = [
            f"{name}<br>{now}{for_plotly(rounded(each, value))} delivered,<br>{total} in the end"
            for each, now in zip(so_far, _share_lines(board, plan), strict=True)
        ]
    gap = 14 if board.shows_bars else 8
    spots = np.tile([WIDTH + margin + gap, (plan.top + plan.bottom) / 2], (len(texts), 1))
    look = text_look("middle right", 14) | {"name": "arrived"}
    add(Order.WORDS, look, spots, plan.level, (board.steps, board.steps), text=texts)
    for page in () if board.static else board.pages:
        now = np.arange(page.first, page.last + 1)
        look = fill_look(style.faded(style.MUTED, 0.3)) | {"name": "now"}
        add(Order.PLANES, look, board.moved(band(-8, 8), now, page), plan.level, (now, now))


def _share_lines(board: Board, plan: Plan) -> list[str]:
    """For each step, a line with the flow and the share, where a bar has room for the flow only."""
    if not (board.shows_bars and board.arc in plan.arrows):
        return [""] * len(board.steps)
    use, commodity = board.uses[board.arc], plan.layer.commodity
    return [
        f"now {for_plotly(flow_of_share(board.solution, flow, share, use.capacity))}<br>"
        if share
        else ""
        for flow, share in zip(use.flows[commodity], use.shares[commodity], strict=True)
    ]


def add_nodes(board: Board, plan: Plan) -> None:
    places = np.array(list(plan.places.values()))
    selected = {board.net.tail[board.arc], board.net.head[board.arc]}
    texts = []
    for node in plan.places:
        name = style.label(board.network.nodes[node].id, 12)
        texts.append(f"<b>{name}</b>" if node in selected else name)
    if board.static:
        # Each name stands on the side where its node has fewer arcs.
        ends = [(board.net.tail[arc], board.net.head[arc]) for arc in plan.arrows]
        pairs = [*ends, *(pair[::-1] for pair in ends)]
        for (node, place), text in zip(plan.places.items(), texts, strict=True):
            rise = sum(
                np.sign(plan.places[other][1] - place[1]) for one, other in pairs if one == node
            )
            side, gap = ("bottom center", -5) if rise > 0 else ("top center", 5)
            look, spot = text_look(side, 14) | {"name": "nodes"}, place + np.array([[0, gap]])
            board.scene.add(Order.WORDS, look, spot, plan.level, board.always, text=[text])
    else:
        look, spots = text_look("middle left", 15) | {"name": "nodes"}, places - (MARGIN + 5, 0)
        board.scene.add(Order.WORDS, look, spots, plan.level, board.always, text=texts)
        columns = np.arange(board.pages[0].start, board.pages[0].stop + 1)
        places = board.moved(places, columns, board.pages[0]).reshape(-1, 2)
    ring = {"color": style.MUTED, "width": 1}
    marker = {"size": 9 if board.roomy else 6, "color": style.PAPER, "line": ring}
    board.scene.add(Order.NODES, {"marker": marker}, places, plan.level, board.always)


def add_time_axis(board: Board, page: Page) -> None:
    if board.static:
        return
    plan, steps = board.plans[-1], np.arange(page.start, page.stop + 1)
    steps = steps[:: 1 if page.stop < 10**4 else 3]
    spots = board.moved(np.array([0, plan.bottom - 4]), steps, page)
    texts = [f"θ = {steps[0]:,}", *(f"{step:,}" for step in steps[1:])]
    look = text_look("bottom center", 14) | {"name": "steps"}
    board.scene.add(Order.WORDS, look, spots, plan.level, (page.first, page.last), text=texts)
