"""Figures that move with the clock.

A timed trace holds its points for all steps. They come in items of equal size, such as a line and
the gap after it, and `meta` says from and until which step each item shows. The browser picks
the items (assets/components/timing.js), and so does `traces_at` here.
"""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from mcf_core.figures.style import Figure, Trace
from mcf_core.network import Floats, Ints

MOST_STEPS = 120


def clock_steps(horizon: int | None) -> Ints:
    """Every step; of a long horizon the first, the last, and some in between."""
    if (horizon or 0) <= MOST_STEPS:
        return np.arange((horizon or 0) + 1)
    assert horizon is not None
    ends = np.arange(MOST_STEPS // 3)
    between = np.linspace(0, horizon, MOST_STEPS // 3).round().astype(np.int64)
    return np.unique(np.concatenate([ends, between, horizon - ends]))


def steps_from(start: int, horizon: int | None) -> Ints:
    """As many steps in a row as a figure over time can show."""
    start = max(0, min(start, (horizon or 0) - MOST_STEPS))
    return np.arange(start, min(horizon or 0, start + MOST_STEPS) + 1)


def timed(trace: Trace, first: ArrayLike, last: ArrayLike) -> Trace:
    """The trace, with each item shown from its `first` step to its `last`."""
    first, last = np.broadcast_arrays(np.asarray(first, float), np.asarray(last, float))
    return trace | {"meta": trace.get("meta", {}) | {"first": first.copy(), "last": last.copy()}}


def spells(table: Floats, steps: Ints) -> Iterator[tuple[int, int, int]]:
    """For each spell of equal columns in [row, step]: a column of it, its first and last step."""
    starts = np.flatnonzero(np.append(True, (table[:, 1:] != table[:, :-1]).any(axis=0)))
    for start, stop in zip(starts.tolist(), [*starts[1:].tolist(), len(steps)], strict=True):
        yield start, int(steps[start]), int(steps[stop - 1])


def traces_at(figure: Figure, step: int) -> list[Trace]:
    """The traces as the clock shows them at one step."""
    traces = list(figure.data)
    for place, trace in enumerate(traces):
        meta = dict(trace.get("meta") or {})
        if "first" in meta:
            shown = (meta.pop("first") <= step) & (step <= meta.pop("last"))
            points = np.repeat(shown, len(trace["x"]) // max(len(shown), 1))
            traces[place] = _picked(trace, points) | {"meta": meta}
    return traces


def _picked(value: Any, points: Any) -> Any:
    if isinstance(value, dict):
        return {key: _picked(each, points) for key, each in value.items() if key != "meta"}
    if isinstance(value, np.ndarray) and len(value) == len(points):
        return value[points]
    if isinstance(value, Sequence) and not isinstance(value, str) and len(value) == len(points):
        return [each for each, keep in zip(value, points, strict=True) if keep]
    return value
