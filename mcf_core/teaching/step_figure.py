"""The picture of a step."""

from collections import defaultdict
from collections.abc import Sequence

import plotly.graph_objects as go

from mcf_core.figures import style
from mcf_core.figures.network import Mark, network_figure
from mcf_core.network import Network
from mcf_core.teaching.step import Step
from mcf_core.wording import is_small

_BAND, _WIDEST, _PLAIN, _THINNEST = 24, 10, 6, 2


def scale(network: Network, steps: Sequence[Step], shown: Step) -> float:
    """The amount that the widest line stands for.

    On a small network one scale serves all steps, so that they can be compared. The last step
    has its own, since it shows totals and the others amounts per time step.
    """
    if not is_small(network) or shown.line == "total":
        alike = [shown]
    else:
        alike = [step for step in steps if step.line != "total"]
    return max((size for step in alike for size in _stacked(step).values()), default=0) or 1.0


def step_figure(
    network: Network, step: Step, greatest: float, *, static: bool, height: int
) -> go.Figure:
    figure = network_figure(
        network,
        marks(step, greatest),
        static=static,
        arc_labels=step.arc_labels,
        node_notes=step.node_notes,
        zoom=True,
        height=height,
    )
    # A highlight is one mark for each of its widths, and one line of the legend.
    named = set()
    for trace in figure.data:
        if trace.showlegend and trace.name in named:
            trace.showlegend = False
        named.add(trace.name)
    return figure


def marks(step: Step, greatest: float) -> list[Mark]:
    """Commodities on one arc lie inside each other, and what shows of each is to scale."""
    found, to_draw = [], _stacked(step)
    for each in step.highlights:
        if each.commodity is None:
            found.append(Mark(each.legend, each.arcs, style.BUNDLE, _BAND))
            continue
        colour = style.colour(each.commodity)
        if each.amounts is None:
            found.append(Mark(each.legend, each.arcs, colour, _PLAIN))
            continue
        by_width = defaultdict(list)
        for arc, size in zip(each.arcs, each.amounts, strict=True):
            if size > 0:
                by_width[max(_THINNEST, round(_WIDEST * to_draw[arc] / greatest))].append(arc)
                to_draw[arc] -= size
        found += [Mark(each.legend, arcs, colour, width) for width, arcs in by_width.items()]
    return [mark for mark in found if len(mark.arcs)]


def _stacked(step: Step) -> dict[int, float]:
    """Per arc, the sum of the amounts that are shown on it."""
    sums: dict[int, float] = defaultdict(float)
    for each in step.highlights:
        if each.amounts is not None:
            for arc, size in zip(each.arcs, each.amounts, strict=True):
                sums[arc] += float(size)
    return sums
