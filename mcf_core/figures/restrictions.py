"""Marks on the arcs that are closed or narrowed at the clock's step."""

import numpy as np

from mcf_core.captions.digits import rounded
from mcf_core.figures import style
from mcf_core.figures.counterparts import reversed_lanes
from mcf_core.figures.labeller import text_size
from mcf_core.figures.network import NetworkPicture
from mcf_core.figures.sketch import COLUMN, SIDE
from mcf_core.figures.style import points, words
from mcf_core.figures.timing import row_spells, timed
from mcf_core.network import Ints, indexed

# With more restricted arcs than this, the legend explains the marks in place of labels.
_MOST_LABELLED = 4


def restriction_marker(symbol: str, size: int) -> style.Trace:
    outline = {"color": style.PAPER, "width": 1.5}
    return {"symbol": symbol, "size": size, "color": style.INK, "opacity": 1, "line": outline}


def mark_restrictions(picture: NetworkPicture, steps: Ints, labelled: bool = True) -> None:
    """A cross on each closed arc, and an hourglass on each arc below its usual capacity.

    An arc without capacity is closed at every step, unless all its lanes are reversed. If
    `labelled`, a few marks on a map are explained beside them, and others in the legend.
    """
    net, sketch = indexed(picture.network), picture.sketch
    is_shut = net.capacity == 0
    is_shut[list(reversed_lanes(picture.network).values())] = False
    arcs = picture.arcs[((net.is_scheduled & (net.capacity > 0)) | is_shut)[picture.arcs]]
    if not len(arcs):
        return
    table = net.capacity_at(steps, arcs).T
    row, start, stop = row_spells(table)
    usual = np.array([picture.network.arcs[arc].capacity for arc in arcs.tolist()])
    restricted = (table[row, start] < usual[row]) | (table[row, start] == 0)
    row, start, stop = row[restricted], start[restricted], stop[restricted]
    arcs, capacities, first, last = arcs[row], table[row, start], steps[start], steps[stop]
    # A schedule limits what enters, so on a small network the mark stands near the arc's tail.
    along = np.clip((sketch.node_size / 2 + 14) / np.maximum(sketch.lengths[arcs], 1), 0, 0.4)
    spots = sketch.at(arcs, along) if sketch.roomy else sketch.at(arcs, 0.5, 2)
    are_few = len(set(arcs.tolist())) <= _MOST_LABELLED and picture.box != SIDE
    # On a small network the arc's own label gives its schedule.
    has_words = labelled and are_few and not sketch.roomy
    size = 17 if sketch.roomy else 14 if are_few else 9
    picture.labeller.keep_clear(spots, size / 2)
    for name, symbol, own in (
        ("closed", "x", capacities == 0),
        ("narrowed", "hourglass", capacities > 0),
    ):
        if not own.any():
            continue
        marker = restriction_marker(symbol, size)
        trace = points(spots[own], name=name, marker=marker, hoverinfo="skip")
        picture.on_top.append(timed(trace, first[own], last[own]))
        is_in_the_label = name == "closed" and sketch.roomy and picture.box != COLUMN
        if labelled and not has_words and not is_in_the_label:
            picture.on_top.append(style.legend_entry(name, "markers", marker=marker))
    closed = capacities == 0
    for line in (
        {"color": style.PAPER, "width": 3},
        {"color": style.INK, "width": 2, "dash": "dot"},
    ):
        picture.over.append(timed(picture.lines(arcs[closed], line), first[closed], last[closed]))
    if has_words and len(arcs):
        texts = [
            f"narrowed to {rounded(capacity, net.capacity[arc])}" if capacity else "closed"
            for arc, capacity in zip(arcs.tolist(), capacities.tolist(), strict=True)
        ]
        centres = np.zeros(spots.shape)
        for arc in np.unique(arcs).tolist():
            own = np.flatnonzero(arcs == arc)
            room = text_size([max((texts[each] for each in own), key=len)])
            centres[own] = picture.labeller.near(spots[own[0]], room, (11, 20))
        trace = words(centres, texts, halo=True, name="restrictions", weight=700)
        picture.on_top.append(timed(trace, first, last))
