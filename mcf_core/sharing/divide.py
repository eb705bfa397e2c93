"""Dividing arcs by weight: the form that Equations 1 and 2 have in common.

Arrays are [commodity, arc]. A weight of 0 means that the commodity does not compete, and inf that
the arc leaves its source.
"""

import numpy as np

from mcf_core.network import Floats

# However small, a competitor's amount must stay above zero, or it would stop competing.
SMALLEST = 1e-300


def finite_weights(capacity: Floats, weights: Floats) -> Floats:
    """At its source a commodity weighs the larger of u and the greatest finite weight (ours)."""
    unlimited = np.isinf(weights)
    greatest = np.where(unlimited, 0, weights).max(axis=0, initial=0)
    return np.where(unlimited, np.maximum(capacity, greatest), weights)


def divide(capacity: Floats, weights: Floats) -> Floats:
    """share = u × weight / sum of weights, for finite weights."""
    total = weights.sum(axis=0)
    shares = capacity * (weights / np.where(total > 0, total, 1))
    return np.maximum(shares, (weights > 0) * SMALLEST)
