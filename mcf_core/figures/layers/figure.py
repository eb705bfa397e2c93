"""The layer graph, after the paper's Figure 1: node × time × commodity."""

from collections.abc import Sequence
from html import unescape

from mcf_core.captions.digits import amount
from mcf_core.captions.names import commodity_label
from mcf_core.figures import style
from mcf_core.figures.layers import copies, numbers, planes
from mcf_core.figures.layers.board import Board
from mcf_core.figures.layers.choice import Layer, Page
from mcf_core.figures.layers.copies import Copy
from mcf_core.figures.layers.geometry import WIDTH
from mcf_core.figures.layers.scene import FROM_ABOVE, OPENING_VIEW
from mcf_core.figures.style import Figure
from mcf_core.quantities import delivered
from mcf_core.solution import Solution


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
) -> Figure:
    """The layer graph of the given `layers`.

    The copies of `arc` show their numbers, and the paths through `lit` are highlighted.
    """
    board = Board(solution, layers, arc, pages, FROM_ABOVE if flat else OPENING_VIEW)
    for plan in board.plans:
        planes.add_plane(board, plan)
        planes.add_nodes(board, plan)
        copies.add_arcs(board, plan, idle)
        if arc in plan.arrows:
            numbers.add_numbers(board, plan)
        if not board.static:
            copies.add_holdovers(board, plan, idle)
        if lit and lit.commodity == plan.layer.commodity:
            copies.add_highlight(board, plan, lit)
    for page in pages:
        numbers.add_ties(board, page)
        planes.add_time_axis(board, page)
    traces = board.scene.traces()
    names = [solution.network.nodes[node].id for layer in layers for node in layer.nodes]
    left = 30 if board.static else 14 + 8.5 * min(max(map(len, names)), 12)
    labels = [commodity_label(solution.network, layer.commodity) for layer in layers]
    totals = [amount(solution.network, delivered(solution)[layer.commodity]) for layer in layers]
    right = max(16 + 7 * max(map(len, labels)), 76 + 7 * max(map(len, totals)))
    depth = 76 - board.plans[-1].level - board.plans[-1].bottom
    figure = style.figure(
        traces, height=round(depth), hidden=hidden, scene=board.scene.layout(traces)
    )
    # The margins for the labels around the planes: left, right, top and bottom.
    figure.layout["meta"] |= {"pad": [left, right, 12, 22], "turns": not flat}
    # A narrow screen moves the steps together, down to this width, before it shrinks the labels.
    figure.layout["meta"]["least_width"] = _least_width(board, traces)
    return figure


def _least_width(board: Board, traces: list[style.Trace]) -> float:
    """The width of the planes, in pixels, at which the selected arc's numbers just stay apart."""
    if board.static:
        return 0.55 * WIDTH
    widths = [
        (len(unescape(line)) + 2) * 0.5 * trace["textfont"]["size"]
        for trace in traces
        if trace.get("name") in ("numbers", "steps")
        for text in trace["text"]
        for line in text.split("<br>")
    ]
    return round((WIDTH / board.column + 1) * max(widths))
