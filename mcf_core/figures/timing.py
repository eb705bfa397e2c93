"""Figures that move with the clock.

A timed trace holds its points for all steps. They come in items of equal size, such as a line and
the gap after it. `meta["first"]` and `meta["last"]` give the steps during which each item is shown.
The browser picks the items of one step (assets/components/timing.js), as `traces_at` does here.
"""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from mcf_core.figures.style import Figure, Trace
from mcf_core.network import Floats, Ints

MOST_STEPS = 120


def clock_steps(horizon: int | None) -> Ints:
    """Every step or, of a long horizon, the first 40, the last 40 and 40 in between."""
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
    # Single precision is half the size, and exact for whole numbers up to 2²⁴.
    kind = np.float32 if np.max(last, initial=0) < 2**24 else np.float64
    first, last = (each.astype(kind) for each in np.broadcast_arrays(first, last))
    return trace | {"meta": trace.get("meta", {}) | {"first": first, "last": last}}


def spells(table: Floats, steps: Ints) -> Iterator[tuple[int, int, int]]:
    """Each stretch of equal columns in [row, step]: its first column, first step and last step."""
    starts = np.flatnonzero(np.append(True, (table[:, 1:] != table[:, :-1]).any(axis=0)))
    for start, stop in zip(starts.tolist(), [*starts[1:].tolist(), len(steps)], strict=True):
        yield start, int(steps[start]), int(steps[stop - 1])


def row_spells(*tables: NDArray[Any]) -> tuple[Ints, Ints, Ints]:
    """The stretches in which a row stays the same in all tables: row, first and last column."""
    changes = np.any([table[:, 1:] != table[:, :-1] for table in tables], axis=0)
    edge = np.ones((len(changes), 1), dtype=bool)
    row, first = np.nonzero(np.hstack([edge, changes]))
    return row, first, np.nonzero(np.hstack([changes, edge]))[1]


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
