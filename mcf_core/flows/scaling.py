"""The one place where real capacities become the integers that OR-Tools takes."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import TypeVar

import numpy as np
from numpy.typing import ArrayLike

from mcf_core.network import Floats, Ints

Result = TypeVar("Result")
_MOST_UNITS = 2.0**60


@dataclass(frozen=True)
class Scale:
    """Units per amount: a power of ten, chosen from a bound on the flow."""

    bound: float
    factor: float

    @staticmethod
    def for_bound(bound: float, summands: int) -> Scale:
        """A scale at which `summands` capacities can be added without overflow."""
        room = math.log10(_MOST_UNITS / summands) - math.log10(bound or 1)
        return Scale(bound or 1, 10.0 ** min(math.floor(room), 300))

    def to_units(self, capacity: ArrayLike) -> Ints:
        """Rounded down. A capacity above the bound cannot limit the flow, so it is clipped."""
        return np.floor(np.minimum(capacity, 2 * self.bound) * self.factor).astype(np.int64)

    def to_amounts(self, units: ArrayLike) -> Floats:
        return np.asarray(units) / self.factor


def at_fitting_scale(
    bound: float, summands: int, attempt: Callable[[Scale], tuple[Result, float]]
) -> Result:
    """Call `attempt` at ever finer scales, until the scale's bound is within 100 times the flow.

    `attempt` returns its result and the capacity of its minimum cut, which is the next bound. The
    first bound may be 1e12 where the flow is 1e-6, and the flow would then be rounded away.
    """
    while True:
        result, proven = attempt(Scale.for_bound(bound, summands))
        if proven <= 1e-280 or proven > bound / 100:
            return result
        bound = proven


def noise_level(value: float, capacity: Floats) -> float:
    """The largest flow that counts as rounding error, as when 5/3 + 10/3 falls short of 5."""
    return min(1e-13 * value, 1e-6 * capacity.min(initial=math.inf))


def greatest_degree(tail: Ints, head: Ints) -> int:
    """The most capacities that OR-Tools' minimum-cost flow adds up at one node."""
    return int(np.bincount(np.concatenate([tail, head])).max(initial=0)) + 2
