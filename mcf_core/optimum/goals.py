"""What is maximised, the total or the fraction, and what any prices prove about it.

`cheapest` is always [departure, commodity]: the price of the cheapest trip, inf if there is none.
"""

import math
from dataclasses import dataclass

import numpy as np

from mcf_core.network import Floats
from mcf_core.optimum.problem import Problem
from mcf_core.results import Certificate

# A trip that gains less than this part of its worth is float noise.
LEAST_GAIN = 1e-8


@dataclass(frozen=True, eq=False)
class Total:
    """The greatest total, where each commodity delivers at least its floor."""

    floors: Floats
    name = "total"

    @property
    def needs(self) -> Floats:
        return self.floors

    def reached(self, values: Floats) -> float:
        return float(values.sum()) if (values >= self.floors * (1 - 1e-7)).all() else 0

    def certificate(self, problem: Problem, prices: Floats, cheapest: Floats) -> Certificate:
        """The total is at most the price of all capacity, plus what the commodities gain at best.

        A unit gains 1 less its trip's price. One that gains is sent up to its limit; without a
        limit, the arcs out of its source are made dear enough. One that loses sends its floor.
        """
        net, limited = problem.net, np.isfinite(problem.limits)
        gains = np.where(cheapest < 1 - 2 * LEAST_GAIN, 1 - cheapest, 0)
        if gains.any():
            commodity, arc = problem.first_arcs
            raised = prices[:, arc] + gains[:, commodity]
            copies, prices = np.arange(0, prices.size, len(net.tail))[:, None] + arc, prices.copy()
            np.maximum.at(prices.reshape(-1), copies.reshape(-1), raised.reshape(-1))
        losses = cheapest.min(axis=0) - 1
        losing = (self.floors > 0) & (losses > 2 * LEAST_GAIN)
        bound = (
            prices.sum(axis=0) @ net.capacity
            + gains.max(axis=0)[limited] @ problem.limits[limited]
            - losses[losing] @ self.floors[losing]
        )
        return Certificate(prices, float(bound))


@dataclass(frozen=True, eq=False)
class Fraction:
    """The greatest λ such that each commodity delivers λ × its wish, which is at most `most`."""

    wishes: Floats
    most: float
    name = "fraction"

    @property
    def needs(self) -> Floats:
        """What each commodity would deliver if λ were `most`."""
        return self.most * self.wishes

    def reached(self, values: Floats) -> float:
        counts = self.wishes > 0
        return float((values[counts] / self.wishes[counts]).min())

    def certificate(self, problem: Problem, prices: Floats, cheapest: Floats) -> Certificate:
        """λ × all wishes, each on its cheapest trip, cannot cost more than all the capacity."""
        counts = self.wishes > 0
        of_capacity = float((prices * problem.net.capacity).sum())
        of_wishes = float(self.wishes[counts] @ cheapest.min(axis=0)[counts])
        # Prices come scaled so that trips cost about 1. Far below that, only tie-breaks are left.
        bound = of_capacity / of_wishes if of_wishes > 0.01 * self.wishes.sum() else math.inf
        by_limits = self.reached(problem.limits)
        return Certificate(prices, min(bound, by_limits))


Goal = Total | Fraction
