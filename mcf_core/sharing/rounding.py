"""Whole shares, as in Section 2.1 of the paper. Arrays are [commodity, arc]."""

import math
from fractions import Fraction

import numpy as np

from mcf_core.network import Floats, Ints
from mcf_core.sharing.divide import divide

_DECIMALS = 9
# Above this a float cannot hold nine decimals.
_FLOAT_LIMIT = 1e6


def split_shares(capacity: Floats, weights: Floats) -> tuple[Floats, Floats]:
    """The whole and the fractional part of each share, to nine decimals."""
    shares = np.round(divide(capacity, weights), _DECIMALS)
    whole = np.floor(shares)
    fraction = np.round(shares - whole, _DECIMALS)
    for arc in np.flatnonzero(capacity > _FLOAT_LIMIT):
        competitors = np.flatnonzero(weights[:, arc])
        # Through str, so that 0.1 is the tenth that was typed.
        exact = [Fraction(str(weight)) for weight in weights[competitors, arc].tolist()]
        per_weight = Fraction(str(capacity[arc].item())) / (sum(exact) or 1)
        for commodity, weight in zip(competitors, exact, strict=True):
            share = round(weight * per_weight, _DECIMALS)
            whole[commodity, arc], fraction[commodity, arc] = math.floor(share), float(share % 1)
    return whole, fraction


def queue_places(whole: Floats, fraction: Floats, weights: Floats, demand: Floats) -> Ints:
    """The order in which competitors get the units left after rounding down; 0 is first.

    Larger fractional part, then larger whole part, then larger demand, then listed earlier.
    """
    demands = np.broadcast_to(demand[:, None], whole.shape)
    queue = np.lexsort((-demands, -whole, -fraction, weights == 0), axis=0)
    return np.argsort(queue, axis=0)


def round_shares(capacity: Floats, weights: Floats, demand: Floats) -> Floats:
    """Round down, then hand out what is left of u by the unit; the last piece may be a fraction."""
    whole, fraction = split_shares(capacity, weights)
    left = capacity - whole.sum(axis=0)
    only_noise = (capacity >= 1) & (np.abs(left - np.rint(left)) < 10.0**-_DECIMALS / 2)
    left = np.where(only_noise, np.rint(left), left)
    piece = np.clip(left - queue_places(whole, fraction, weights, demand), 0, 1)
    return np.where(weights > 0, np.minimum(whole + piece, capacity), 0)
