"""Dividing arcs by weight: the form that Equations 1 and 2 have in common.

Arrays are tables, [commodity, arc], or lists of competitors with the `arc` of each. A weight of 0
means that the commodity does not compete, and inf that the arc leaves its source.
"""

import numpy as np

from mcf_core.network import Floats, Ints

# However small, a competitor's amount must stay above zero, or it would stop competing.
SMALLEST = 1e-300


def finite_weights(capacity: Floats, weights: Floats, arc: Ints | None = None) -> Floats:
    """The weights, with inf at a source replaced by the larger of u and the others' greatest."""
    unlimited = np.isinf(weights)
    greatest = _on_each_arc(np.maximum, np.where(unlimited, 0, weights), arc)
    return np.where(unlimited, np.maximum(capacity, greatest), weights)


def divide(capacity: Floats, weights: Floats, arc: Ints | None = None) -> Floats:
    """share = u × weight / sum of weights, for finite weights."""
    total = _on_each_arc(np.add, weights, arc)
    shares = capacity * (weights / np.where(total > 0, total, 1))
    return np.maximum(shares, (weights > 0) * SMALLEST)


def _on_each_arc(combine: np.ufunc, weights: Floats, arc: Ints | None) -> Floats:
    if arc is None:
        return np.asarray(combine.reduce(weights, axis=0, initial=0))
    combined = np.zeros(arc.max(initial=0) + 1)
    combine.at(combined, arc, weights)
    return combined[arc]
