"""The figure that shows one step of an algorithm on the network."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

import numpy as np
import pandas as pd

from mcf_core.captions.names import arc_name, is_small
from mcf_core.figures import style
from mcf_core.figures.description import described
from mcf_core.figures.network import Mark, NetworkPicture
from mcf_core.figures.sketch import CHART, PHONE
from mcf_core.figures.stage import Panel, Stage
from mcf_core.network import Network
from mcf_core.support.phrases import listed
from mcf_core.teaching.problem_figure import arc_table
from mcf_core.teaching.step import Highlight, Step

_MAP = (620, 380)
# Line widths in pixels.
_BAND, _PLAIN, _THINNEST = 26, 6, 1.5
_WIDEST, _WIDEST_ON_A_MAP = 15, 9
# Among more nodes than this, a few marked arcs are lost unless the picture zooms in on them.
_MANY_NODES = 100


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


def step_stage(
    network: Network, step: Step, greatest: float, static: bool, on_a_phone: bool = False
) -> Stage:
    """The figure of one step. Its widest line stands for `greatest`, which `scale` gives."""
    marked = np.array([arc for each in step.highlights for arc in each.arcs], dtype=np.int64)
    box = CHART if is_small(network) else _MAP
    picture = NetworkPicture(network, marked, PHONE if on_a_phone else box)
    pixels = (_WIDEST if is_small(network) else _WIDEST_ON_A_MAP) / greatest
    # Per arc, where the next lane begins. The lanes lie side by side, about the arc's middle.
    edges = {arc: -pixels * size / 2 for arc, size in _stacked(step).items()}
    picture.half_widths = {arc: -edge for arc, edge in edges.items()}
    for each in step.highlights:
        if not len(each.arcs):
            continue
        if each.commodity is None:
            picture.mark(Mark(each.legend, each.arcs, style.BUNDLE, _BAND))
            picture.half_widths |= dict.fromkeys(each.arcs, _BAND / 2 - 4)
        elif each.amounts is None:
            picture.mark(Mark(each.legend, each.arcs, style.colour(each.commodity), _PLAIN))
        else:
            picture.over += _lanes(picture, each, pixels, edges)
    labels = step.arc_labels
    if labels is None:
        labels = picture.plain_labels(static)
        picture.under.append(picture.label_key(static))
    if len(network.nodes) > _MANY_NODES and len(marked):
        picture.zoom_to(marked)
    figure = picture.finish(labels, step.node_notes, static=static, height=430)
    title, summary = "The network at this step of the algorithm", _summary(network, step)
    figure = described(figure, title, summary, lambda _: _table(network, step, static))
    return Stage([Panel("step", figure)])


def _summary(network: Network, step: Step) -> str:
    marks = [
        f"{each.legend}: {listed([arc_name(network, arc) for arc in each.arcs], 4)}"
        for each in step.highlights
        if len(each.arcs)
    ]
    return (
        f"The figure marks these arcs. {'; '.join(marks)}."
        if marks
        else "It shows the whole network."
    )


def _table(network: Network, step: Step, static: bool) -> pd.DataFrame:
    """A row for each marked arc and mark, or for every arc if none is marked."""
    labels = step.arc_labels or {}
    rows = [
        {
            "arc": arc_name(network, arc),
            "marked as": each.legend,
            "amount": np.nan if each.amounts is None else each.amounts[place],
            "label": "; ".join(labels.get(arc, "").splitlines()),
        }
        for each in step.highlights
        for place, arc in enumerate(each.arcs)
    ]
    return pd.DataFrame(rows) if rows else arc_table(network, static)


def _lanes(
    picture: NetworkPicture, shown: Highlight, pixels: float, edges: dict[int, float]
) -> Iterator[style.Trace]:
    """A highlight's lines, as one trace for each width. `edges` is advanced past each line."""
    assert shown.commodity is not None and shown.amounts is not None
    middles: dict[float, dict[int, float]] = defaultdict(dict)
    for arc, size in zip(shown.arcs, shown.amounts, strict=True):
        if size > 0:
            width = max(_THINNEST, round(2 * pixels * size) / 2)
            middles[width][arc] = edges[arc] + pixels * size / 2
            edges[arc] += pixels * size
    for width, middle in middles.items():
        yield picture.lines(
            np.array(list(middle)),
            {"color": style.colour(shown.commodity), "width": width},
            list(middle.values()),
            name=style.label(shown.legend, 48),
            showlegend=width == max(middles),
        )


def _stacked(step: Step) -> dict[int, float]:
    """Per arc, the sum of the amounts that are shown on it."""
    sums: dict[int, float] = defaultdict(float)
    for each in step.highlights:
        if each.amounts is not None:
            for arc, size in zip(each.arcs, each.amounts, strict=True):
                sums[arc] += float(size)
    return sums
