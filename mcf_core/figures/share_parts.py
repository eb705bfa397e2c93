"""What both forms of Arc shares use: the steps, the capacity and the weights' name."""

from typing import Any

import numpy as np

from mcf_core.captions.digits import amount, rounded
from mcf_core.captions.names import rate_unit
from mcf_core.figures import style
from mcf_core.figures.style import Trace
from mcf_core.figures.timing import spells, timed
from mcf_core.network import Ints, indexed
from mcf_core.quantities import ArcUse
from mcf_core.solution import Solution
from mcf_core.support.escaping import for_plotly

MOST_NUMBERED_STEPS, MOST_OUTLINED_STEPS = 13, 30


def letter_width(is_narrow: bool) -> float:
    """The width of a letter, as a part of the plot's. A plot is narrow if three stand in a row."""
    return 0.036 if is_narrow else 0.02


def step_ticks(steps: Ints) -> list[int]:
    """The steps that the time axis names."""
    gap = next((each for each in (5, 10) if len(steps) <= 7 * each), 20)
    return [step for step in steps.tolist() if len(steps) <= MOST_NUMBERED_STEPS or not step % gap]


def weight_name(solution: Solution) -> str:
    """What a rule's weights are, such as 'inflow' or 'path bottleneck × priority'."""
    rule = solution.options.mode.rule
    name = rule.weight_name if rule and solution.options.weight is None else "weight"
    return f"{name} × priority" if (indexed(solution.network).priority != 1).any() else name


def step_frame(steps: Ints, top: float) -> Trace:
    """A frame around the column of the clock's step."""
    x = steps[:, None] + np.array([-0.48, -0.48, 0.48, 0.48, -0.48])
    y = np.tile([0, top, top, 0, 0], (len(steps), 1))
    trace = {"type": "scatter", "mode": "lines", "name": "now", "showlegend": False}
    trace |= {"x": style.with_gaps(x), "y": style.with_gaps(y), "hoverinfo": "skip"}
    line = {"color": style.INK, "width": 3 if len(steps) <= MOST_OUTLINED_STEPS else 1.5}
    return timed(trace | {"line": line}, steps, steps)


def capacity_line(use: ArcUse, static: bool) -> Trace:
    """A dashed line, which steps up and down with the arc's schedule."""
    reach = 1.2 if static else 0.5
    x = (use.steps[:, None] + np.array([-reach, reach])).ravel()
    line = {"color": style.INK, "width": 1.5, "dash": "dash"}
    xy = {"x": x, "y": np.repeat(use.capacities, 2), "line": line, "name": "capacity"}
    return {"type": "scatter", "mode": "lines", "hoverinfo": "skip", "showlegend": False, **xy}


def capacity_labels(solution: Solution, use: ArcUse, is_narrow: bool) -> list[dict[str, Any]]:
    """The greatest capacity above the line, and the lower ones where their periods have room."""
    network, look = solution.network, {"showarrow": False, "yanchor": "bottom", "yshift": 4}
    look["font"] = {"size": 13}
    unit, greatest = rate_unit(network, solution.horizon is None), use.capacities.max()
    text = f"capacity {amount(network, greatest)} {unit}" if greatest else "closed"
    if np.ptp(use.capacities):
        text = text.replace("capacity", "capacity up to")
    labels = [
        look | {"text": text, "xref": "x domain", "x": 0.01, "xanchor": "left", "y": greatest}
    ]
    for column, first, last in spells(use.capacities[None], use.steps):
        capacity, width = use.capacities[column], (last - first + 1) / len(use.steps)
        text = f"capacity<br>{for_plotly(rounded(capacity, greatest))}" if capacity else "closed"
        fits = width > 6 * letter_width(is_narrow)
        if capacity < 0.7 * greatest and (fits or (not capacity and width > 0.03)):
            place = {"x": (first + last) / 2, "y": capacity, "textangle": 0 if fits else -90}
            labels.append(look | place | {"text": text})
    return labels
