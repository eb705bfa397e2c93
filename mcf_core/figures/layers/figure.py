"""The layer graph, after the paper's Figure 1: node × time × commodity."""

from collections.abc import Sequence

import plotly.graph_objects as go

from mcf_core.figures import style
from mcf_core.figures.layers import copies, numbers, planes
from mcf_core.figures.layers.choice import Layer, Page
from mcf_core.figures.layers.copies import Copy
from mcf_core.figures.layers.scene import FROM_ABOVE, OPENING_VIEW
from mcf_core.figures.layers.sheet import Sheet
from mcf_core.quantities import delivered
from mcf_core.solution import Solution
from mcf_core.wording import amount, commodity_phrase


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
    sheet = Sheet(solution, layers, arc, pages, FROM_ABOVE if flat else OPENING_VIEW)
    for plan in sheet.plans:
        planes.add_plane(sheet, plan)
        planes.add_nodes(sheet, plan)
        copies.add_arcs(sheet, plan, idle)
        if arc in plan.arrows:
            numbers.add_numbers(sheet, plan)
        if not sheet.static:
            copies.add_holdovers(sheet, plan, idle)
        if lit and lit.commodity == plan.layer.commodity:
            copies.add_glow(sheet, plan, lit)
    for page in pages:
        numbers.add_ties(sheet, page)
        planes.add_time_axis(sheet, page)
    traces = sheet.scene.traces()
    names = [solution.network.nodes[node].id for layer in layers for node in layer.nodes]
    left = 30 if sheet.static else 14 + 8.5 * min(max(map(len, names)), 12)
    labels = [commodity_phrase(solution.network, layer.commodity) for layer in layers]
    totals = [amount(solution.network, delivered(solution)[layer.commodity]) for layer in layers]
    right = max(16 + 7 * max(map(len, labels)), 62 + 7 * max(map(len, totals)))
    depth = 76 - sheet.plans[-1].level - sheet.plans[-1].bottom
    figure = style.figure(
        traces, height=round(depth), hidden=hidden, scene=sheet.scene.layout(traces)
    )
    # The room for the words round the planes: left, right, top and bottom.
    figure.layout.meta |= {"pad": [left, right, 12, 22], "turns": not flat}
    return figure
