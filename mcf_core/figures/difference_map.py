"""A map of where a change leads to more flow and to less, summed up to the clock's step."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from mcf_core.analysis.closest_flow import can_find_closest_flow
from mcf_core.analysis.difference import AlignedFlows, aligned_flows
from mcf_core.captions.changes import map_label
from mcf_core.captions.digits import amount
from mcf_core.captions.names import arc_name, rate_unit
from mcf_core.changes import ArcChange, Change
from mcf_core.figures import style
from mcf_core.figures.bands import bands, road_map, width_key
from mcf_core.figures.description import described
from mcf_core.figures.difference_charts import LESS, MORE
from mcf_core.figures.restrictions import mark_restrictions
from mcf_core.figures.sketch import Box
from mcf_core.figures.style import Figure
from mcf_core.network import Ints, Network, real_arcs
from mcf_core.quantities import given_network
from mcf_core.solution import Solution
from mcf_core.support.phrases import counted

_MOST_LABELS = 5
# A difference below this part of the largest would be a line too thin to read its colour.
_LEAST_DRAWN = 0.08
# Few arcs have a band, so the bands can be wider than on a map of all flow.
_BAND_SCALE = 1.3
# In pixels.
_ROOM_FOR_ONE_LEGEND = 600


def difference_map(
    before: Solution,
    after: Solution,
    changes: Sequence[Change],
    steps: Ints,
    box: Box,
    named_arc: int | None = None,
) -> Figure:
    """A map of more and less flow. It labels the `changes` or else the arcs that differ."""
    flows, static = aligned_flows(before, after, steps), after.horizon is None
    network, gains = flows.network, flows.gains
    labels = _labels(given_network(before), given_network(after), changes)
    if named_arc is not None:
        labels.setdefault(named_arc, arc_name(network, named_arc))
    sizes = np.abs(gains)
    greatest = float(sizes.max())
    drawn = np.where(sizes >= _LEAST_DRAWN * greatest, sizes, 0)
    weights = drawn.max(axis=1) if greatest else flows.after[:, -1]
    picture = road_map(network, box, weights, list(labels))
    picture.widest *= _BAND_SCALE
    picture.writes_amounts = False
    picture.over += bands(picture, drawn, (gains > 0).astype(np.int64), (LESS, MORE), steps)
    for name, colour in (("less flow", LESS), ("more flow", MORE)):
        picture.over.append(style.legend_entry(name, line={"color": colour, "width": 6}))
    if greatest:
        unit = rate_unit(network, True) if static else ""
        key = width_key(picture, greatest, unit)
        picture.over.append(key | {"legend": "legend"} if box[0] >= _ROOM_FOR_ONE_LEGEND else key)
        picture.hidden.append(f"Bands under {_LEAST_DRAWN:.0%} of the widest are left out.")
        if not can_find_closest_flow(after):
            picture.hidden.append("A band may show only another choice among equally good paths.")
    else:
        picture.hidden.append("The flow is the same on every arc.")
    for arc, label in labels.items():
        picture.name_arc(arc, label)
    mark_restrictions(picture, steps, labelled=False)
    figure = picture.finish({}, {}, static=static, height=box[1] + 70, arc_details=_hovers(flows))
    return described(
        figure,
        "Map of more and less flow after the change",
        _summary(flows),
        lambda step: _table(flows, int(np.searchsorted(steps[:-1], step))),
    )


def _summary(flows: AlignedFlows) -> str:
    network, gains = flows.network, flows.gains[:, -1]
    sentences = [
        f"There is {word} flow on {counted(int(np.sum(sign * gains > 0)), 'arc')}, above all on "
        f"{arc_name(network, arc)}, with {amount(network, abs(gains[arc]))} {word}."
        for word, sign, arc in (("less", -1, int(gains.argmin())), ("more", 1, int(gains.argmax())))
        if sign * gains[arc] > 0
    ]
    return " ".join(sentences) or "The total flow is the same on every arc."


def _table(flows: AlignedFlows, column: int) -> pd.DataFrame:
    """The arcs whose flow differs, the largest difference first."""
    gains = flows.gains[:, column]
    arcs = np.argsort(-np.abs(gains), kind="stable")[: np.count_nonzero(gains)]
    return pd.DataFrame(
        {
            "arc": [arc_name(flows.network, arc) for arc in arcs.tolist()],
            "flow so far, before": flows.before[arcs, column],
            "flow so far, after": flows.after[arcs, column],
            "difference": gains[arcs],
        }
    )


def _labels(before: Network, after: Network, changes: Sequence[Change]) -> dict[int, str]:
    """The changed arcs' labels, by position in `after`. A change of many arcs gets none."""
    positions = {arc.id: position for position, arc in enumerate(real_arcs(after))}
    if not changes:
        unchanged = set(real_arcs(before))
        differing = {
            frozenset((arc.tail, arc.head)): position
            for position, arc in enumerate(real_arcs(after))
            if arc not in unchanged
        }
        labelled = differing.values() if len(differing) <= _MOST_LABELS else ()
        return {position: f"{arc_name(after, position)}\nchanged" for position in labelled}
    labels: dict[int, str] = {}
    for change in changes:
        if isinstance(change, ArcChange) and len(change.arcs) <= 2:
            position, (name, what) = positions[change.arcs[0]], map_label(before, change)
            labels[position] = f"{labels.get(position, name)}\n{what}"
    return dict(list(labels.items())[-_MOST_LABELS:])


def _hovers(flows: AlignedFlows) -> dict[int, str]:
    old, new = flows.before[:, -1], flows.after[:, -1]
    return {
        arc: f"flow in all: {amount(flows.network, old[arc])} before, "
        f"{amount(flows.network, new[arc])} after"
        for arc in np.flatnonzero(old + new).tolist()
    }
