"""Dual values of the arc copies, supplies and needs, and the cost C of all capacity at them.

    C  =  Σ_e Σ_θ u_e(θ) y(e, θ)  +  Σ_h s_h z_h

Under contraflow, an arc and its opposite direction add only the greater of their two sums, since
they share one capacity. No feasible flow pays more than C for its paths.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from mcf_core.network import Floats
from mcf_core.optimum.problem import Problem
from mcf_core.results import Certificate

# The relative error that the dual values of a solved program may have.
_ROUNDING = 1e-12


class DualValues(NamedTuple):
    """y per arc copy, and z per arc. Only a helper arc with a supply or need has a z above 0."""

    copies: Floats
    terminals: Floats

    @staticmethod
    def zero(problem: Problem) -> DualValues:
        return DualValues(np.zeros(len(problem.capacity)), np.zeros(problem.arcs))

    @property
    def lengths(self) -> Floats:
        """Per arc copy, y + z: what a path pays for entering it."""
        return self.copies + np.resize(self.terminals, len(self.copies))

    def cost(self, problem: Problem, lane_cost: float = 0) -> float:
        """C, where each unit of capacity that is reversed counts `lane_cost` less."""
        per_arc = (self.copies * problem.capacity).reshape(problem.steps, -1).sum(axis=0)
        arcs, opposite = problem.lanes
        if_reversed = per_arc[opposite] - lane_cost * problem.net.capacity[arcs]
        per_arc[arcs], per_arc[opposite] = np.maximum(per_arc[arcs], if_reversed), 0
        priced = self.terminals > 0
        return float(per_arc.sum() + self.terminals[priced] @ problem.terminal_limits[priced])

    def balanced(self, problem: Problem, lane_cost: float) -> DualValues:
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
        """These dual values as the certificate of the given `bound`."""
        return Certificate(self.copies.reshape(problem.steps, -1), float(bound), self.terminals)
