"""What is maximised, and the upper bound that any dual values prove for it (weak duality).

Give every arc copy a dual value y ≥ 0 and every supply and need a dual value z ≥ 0. Let C be the
cost of all capacity at these values, and c_i the length of commodity i's shortest path under them.
No flow can pay more than C for its paths, so Σ c_i v_i ≤ C, where v_i is what i delivers. Hence

    the total      Σ v_i  ≤  C + Σ (1 − c_i) v_i
    the fraction   λ      ≤  C / Σ c_i w_i          for the wishes w.
"""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from mcf_core.network import Floats
from mcf_core.optimum.lanes import reversed_capacity
from mcf_core.optimum.paths import Flow
from mcf_core.optimum.pricing import ShortestPaths
from mcf_core.optimum.problem import Problem
from mcf_core.results import Certificate

# A reduced cost nearer to 0 than this is float noise.
REDUCED_COST_TOLERANCE = 1e-8
# A flow within this relative gap of its bound counts as proven.
_PROVEN_GAP = 1e-6
# The relative error that the dual values of a solved program may have.
_ROUNDING = 1e-12


class DualValues(NamedTuple):
    """y per arc copy, and z per arc. Only a helper arc with a supply or need has a z above 0."""

    copies: Floats
    terminals: Floats

    @staticmethod
    def zero(problem: Problem) -> "DualValues":
        return DualValues(np.zeros(len(problem.capacity)), np.zeros(problem.arcs))

    @property
    def lengths(self) -> Floats:
        """Per arc copy, y + z: what a path pays for entering it."""
        return self.copies + np.resize(self.terminals, len(self.copies))

    def cost(self, problem: Problem, lane_cost: float = 0) -> float:
        """C. A reversible arc counts in the direction in which its capacity costs more."""
        per_arc = (self.copies * problem.capacity).reshape(problem.steps, -1).sum(axis=0)
        arcs, opposite = problem.lanes
        if_reversed = per_arc[opposite] - lane_cost * problem.net.capacity[arcs]
        per_arc[arcs], per_arc[opposite] = np.maximum(per_arc[arcs], if_reversed), 0
        priced = self.terminals > 0
        return float(per_arc.sum() + self.terminals[priced] @ problem.terminal_limits[priced])

    def balanced(self, problem: Problem, lane_cost: float) -> "DualValues":
        """Raise the cheaper direction of each reversible arc, evenly over time, to the dearer one.

        C stays the same and paths get longer, so pricing proposes fewer useless detours.
        """
        (arcs, opposite), capacity = problem.lanes, problem.capacity.reshape(problem.steps, -1)
        copies = self.copies.reshape(capacity.shape).copy()
        per_arc, volume = (copies * capacity).sum(axis=0), capacity[:, opposite].sum(axis=0)
        excess = per_arc[opposite] - lane_cost * problem.net.capacity[arcs] - per_arc[arcs]
        rise = np.divide(excess, volume, out=np.zeros(len(arcs)), where=volume > 0)
        copies[:, arcs] += np.where(excess > _ROUNDING * per_arc[opposite], rise, 0)
        copies[:, opposite] += np.maximum(-rise, 0)
        if lane_cost:
            # On a huge arc, the rounding error of C's subtraction could exceed a small flow.
            copies[:, opposite] *= 1 - _ROUNDING
        return self._replace(copies=copies.reshape(-1))

    def proving(self, problem: Problem, bound: float) -> Certificate:
        return Certificate(self.copies.reshape(problem.steps, -1), float(bound), self.terminals)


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
        """0 for a flow that misses a target."""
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
        surplus = 1 - shortest.per_commodity
        gains, losses = (
            np.where(x > 2 * REDUCED_COST_TOLERANCE, x, 0) for x in (surplus, -surplus)
        )
        shortfall = 1 - shortest.lengths
        shortfall[shortfall <= 2 * REDUCED_COST_TOLERANCE] = 0
        on_terminal = np.isfinite(problem.terminal_limits[shortest.arc])
        raising = np.where(
            on_terminal,
            shortfall.max(axis=0) * np.where(on_terminal, problem.terminal_limits[shortest.arc], 0),
            (shortfall * problem.capacity[shortest.copies]).sum(axis=0),
        )
        by_demand = gains * np.where(gains > 0, problem.demand_limits, 0)
        by_raising = np.bincount(shortest.commodity, raising, problem.commodities)
        is_raised = by_raising < by_demand * (1 - 1e-9)
        shortfall *= is_raised[shortest.commodity]
        copies, terminals = duals.copies.copy(), duals.terminals.copy()
        raised = copies[shortest.copies] + shortfall * ~on_terminal
        np.maximum.at(copies, shortest.copies.reshape(-1), raised.reshape(-1))
        terminals[shortest.arc[on_terminal]] += shortfall.max(axis=0)[on_terminal]
        duals, bounded = DualValues(copies, terminals), self.targets > 0
        bound = duals.cost(problem, self.lane_cost) + by_demand[~is_raised].sum()
        return duals.proving(problem, bound - losses[bounded] @ self.targets[bounded])


@dataclass(frozen=True, eq=False)
class Fraction:
    """Maximise λ subject to v_i ≥ λ w_i. `most` is a known upper bound on λ."""

    wishes: Floats
    most: float
    name, lane_cost, tolerance = "fraction", 0.0, _PROVEN_GAP

    @property
    def targets(self) -> Floats:
        """What each commodity would deliver if λ were `most`."""
        return self.most * self.wishes

    def value_of(self, problem: Problem, flow: Flow) -> float:
        return self._fraction(flow.values(problem))

    def certificate(
        self, problem: Problem, duals: DualValues, shortest: ShortestPaths
    ) -> Certificate:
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
