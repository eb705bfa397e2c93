"""The names of the commodities on the bars of Arc shares, so that colour is not the only key.

Widths are parts of the plot's width, and heights are parts of the arc's capacity.
"""

from typing import Any

import numpy as np

from mcf_core.figures import style
from mcf_core.network import Bools, Floats, Network
from mcf_core.quantities import ArcUse

Annotation = dict[str, Any]

_LABEL_HEIGHT = 0.17


def commodity_labels(
    network: Network, use: ArcUse, commodities: list[int], letter: float, is_numbered: bool
) -> tuple[list[Annotation], float]:
    """The labels, and the step up to which the time axis must reach to hold them.

    `letter` is the width of a letter. A commodity that has a part in the last bar is named to the
    right of it, and the others on their own bars.
    """
    flows, idle = (each[commodities] / (use.capacity or 1) for each in (use.flows, use.idle))
    heights = flows + idle
    if not heights.any():
        return [], 0
    names = [style.commodity_label(network, each) for each in commodities]
    widths = (np.array([len(name) for name in names]) + 3) * letter
    tops, last = heights.cumsum(axis=0), np.flatnonzero(heights.any(axis=0))[-1]
    beside = heights[:, last] > 0
    places = _beside(tops[:, last] - heights[:, last] / 2, beside, use.steps[last])
    right = use.steps[0] + (last + 1) / max(1 - widths[beside].max(), 0.5)
    if is_numbered:
        # The flow and the idle share each have a number, so the name stands in the larger one.
        heights, tops = np.maximum(flows, idle), tops - idle * (flows >= idle)
    # A numbered bar has its number in the middle, so the name stands at its top.
    depths = np.minimum(heights, _LABEL_HEIGHT) if is_numbered else heights
    places |= _on_the_bars(heights * ~beside[:, None], tops - depths / 2, widths, use)
    labels = []
    for row, place in places.items():
        commodity = commodities[row]
        text = f"{style.mark(commodity)} {names[row]}"
        labels.append(
            {"text": text, "font": {"size": 13}, "borderpad": 0, "name": "commodity"}
            | {"bgcolor": style.PAPER, "bordercolor": style.colour(commodity)}
            | place
            | {"y": place["y"] * use.capacity}
        )
    return labels, float(right)


def _beside(middles: Floats, chosen: Bools, step: int) -> dict[int, Annotation]:
    """By commodity, a place to the right of one bar. Names that would overlap move upwards."""
    places, lowest = {}, _LABEL_HEIGHT / 2
    for row in np.flatnonzero(chosen).tolist():
        height = max(middles[row], lowest)
        places[row] = {"x": step + 0.62, "y": height, "xanchor": "left", "showarrow": False}
        lowest = height + 0.85 * _LABEL_HEIGHT
    return places


def _on_the_bars(
    heights: Floats, middles: Floats, widths: Floats, use: ArcUse
) -> dict[int, Annotation]:
    """By commodity, the place where its bars are thickest and no other name stands."""
    across = (np.arange(len(use.steps)) + 0.5) / len(use.steps)
    taken: list[tuple[float, float, float]] = []
    places = {}
    # The thinnest commodity has the fewest good places, and so chooses first.
    for row in np.argsort(heights.max(axis=1), kind="stable").tolist():
        own, half_width = heights[row], widths[row] / 2
        if not own.any():
            continue
        # A name that is much taller than its bars stands above them, with a pointer.
        is_thin = bool(own.max() < _LABEL_HEIGHT / 2)
        centres = middles[row] + is_thin * _LABEL_HEIGHT
        scores = np.where(own > 0, np.minimum(own, 4 * _LABEL_HEIGHT), -9)
        scores -= 0.02 * np.abs(across - np.average(across, weights=own))
        scores -= 3 * np.maximum(half_width - np.minimum(across, 1 - across), 0)
        # A name is wider than a bar, and should lie on its commodity's part of the neighbours too.
        is_under = abs(across[:, None] - across) <= half_width
        is_own = abs(middles[row][:, None] - middles[row]) < own / 2
        scores += 0.8 * (is_under & is_own).sum(axis=1) / is_under.sum(axis=1)
        for x, y, reach in taken:
            scores -= (abs(across - x) < half_width + reach) & (abs(centres - y) < _LABEL_HEIGHT)
        column = int(scores.argmax())
        taken.append((across[column], centres[column], half_width))
        places[row] = {"x": use.steps[column], "y": middles[row, column], "showarrow": is_thin}
        places[row] |= {
            "ax": 0,
            "ay": -20,
            "arrowhead": 6,
            "arrowwidth": 1,
            "arrowcolor": style.INK,
        }
    return places
