"""What is maximised, and the upper bound that any dual values prove for it (weak duality).

Let C be the cost of all capacity at some dual values, and c_i the length of commodity i's shortest
path under them. Then Σ c_i v_i ≤ C for every feasible flow, where v_i is what i delivers. Hence

    the total      Σ v_i  ≤  C + Σ (1 − c_i) v_i
    the fraction   λ      ≤  C / Σ c_i w_i          for the wishes w.
"""

import math
from dataclasses import dataclass

import numpy as np

from mcf_core.network import Bools, Floats
from mcf_core.optimum.dual_values import DualValues
from mcf_core.optimum.lanes import reversed_capacity
from mcf_core.optimum.paths import Flow
from mcf_core.optimum.pricing import ShortestPaths
from mcf_core.optimum.problem import Problem
from mcf_core.results import Certificate

# A reduced cost nearer to 0 than this is float noise.
REDUCED_COST_TOLERANCE = 1e-8
# A flow within this relative gap of its bound counts as proven.
_PROVEN_GAP = 1e-6


@dataclass(frozen=True, eq=False)
class Total:
    """Maximise Σ v_i − lane_cost × the reversed capacity, subject to v_i ≥ `targets`[i]."""

    targets: Floats
    lane_cost: float = 0

    @property
    def name(self) -> str:
        return "total less a penalty for reversed lanes" if self.lane_cost else "total"

    @property
    def tolerance(self) -> float:
        """The relative gap that is accepted. It must be small beside the penalty, if any."""
        return _PROVEN_GAP * (10 * self.lane_cost or 1)

    def value_of(self, problem: Problem, flow: Flow) -> float:
        """The flow's objective value, or 0 if it misses a target."""
        values = flow.values(problem)
        if (values < self.targets * (1 - 1e-7)).any():
            return 0
        lanes = self.lane_cost and reversed_capacity(problem, flow.loads(problem))
        return float(values.sum() - self.lane_cost * lanes)

    def certificate(
        self, problem: Problem, duals: DualValues, shortest: ShortestPaths
    ) -> Certificate:
        """The bound, with dual values that are raised where paths are shorter than 1.

        A commodity with c_i < 1 delivers at most its demand, unless it costs less to raise the dual
        values of its paths' first arcs until c_i = 1. One with c_i > 1 delivers its target or more.
        """
        gains = _beyond_noise(1 - shortest.per_commodity)
        by_demand = gains * np.where(gains > 0, problem.demand_limits, 0)
        is_raised = _cost_of_raising(problem, shortest) < by_demand * (1 - 1e-9)
        duals = _raised(problem, duals, shortest, is_raised)
        losses, has_target = _beyond_noise(shortest.per_commodity - 1), self.targets > 0
        bound = duals.cost(problem, self.lane_cost) + by_demand[~is_raised].sum()
        return duals.proving(problem, bound - losses[has_target] @ self.targets[has_target])


@dataclass(frozen=True, eq=False)
class Fraction:
    """Maximise λ subject to v_i ≥ λ w_i. `most` is a known upper bound on λ."""

    wishes: Floats
    most: float
    name = "fraction"
    lane_cost = 0.0
    tolerance = _PROVEN_GAP

    @property
    def targets(self) -> Floats:
        """What each commodity would deliver if λ were `most`."""
        return self.most * self.wishes

    def value_of(self, problem: Problem, flow: Flow) -> float:
        return self._fraction(flow.values(problem))

    def certificate(
        self, problem: Problem, duals: DualValues, shortest: ShortestPaths
    ) -> Certificate:
        """The bound C / Σ c_i w_i on the fraction, with the dual values that prove it."""
        counts = self.wishes > 0
        of_wishes = float(self.wishes[counts] @ shortest.per_commodity[counts])
        # Dual values are scaled so that c_i is about 1. Far below that, only tie-breaks are left.
        is_sound = of_wishes > 0.01 * self.wishes.sum()
        bound = duals.cost(problem) / of_wishes if is_sound else math.inf
        return duals.proving(problem, min(bound, self._fraction(problem.demand_limits)))

    def _fraction(self, values: Floats) -> float:
        counts = self.wishes > 0
        return float((values[counts] / self.wishes[counts]).min())


Objective = Total | Fraction


def _beyond_noise(differences: Floats) -> Floats:
    """The differences of path lengths that are clearly positive, and 0 for the others."""
    return np.where(differences > 2 * REDUCED_COST_TOLERANCE, differences, 0)


def _cost_of_raising(problem: Problem, shortest: ShortestPaths) -> Floats:
    """Per commodity, how much `_raised` adds to C at most."""
    shortfall, limits = _beyond_noise(1 - shortest.lengths), problem.terminal_limits[shortest.arc]
    costs, is_limited = (shortfall * problem.capacity[shortest.copies]).sum(axis=0), limits < np.inf
    costs[is_limited] = shortfall.max(axis=0)[is_limited] * limits[is_limited]
    return np.bincount(shortest.commodity, costs, problem.commodities).astype(float)


def _raised(
    problem: Problem, duals: DualValues, shortest: ShortestPaths, commodities: Bools
) -> DualValues:
    """Make these commodities' paths at least 1 long: raise each first arc's z, or else its y."""
    shortfall = _beyond_noise(1 - shortest.lengths) * commodities[shortest.commodity]
    is_limited = problem.terminal_limits[shortest.arc] < np.inf
    copies, terminals = duals.copies.copy(), duals.terminals.copy()
    terminals[shortest.arc[is_limited]] += shortfall.max(axis=0)[is_limited]
    first = shortest.copies[:, ~is_limited].reshape(-1)
    np.maximum.at(copies, first, copies[first] + shortfall[:, ~is_limited].reshape(-1))
    return DualValues(copies, terminals)
