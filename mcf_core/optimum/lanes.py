"""What a flow needs of the lanes under contraflow.

An arc e gives the part p_e of its capacity to its opposite direction ē, for the whole horizon:

    load(e, θ) ≤ (1 − p_e) u_e(θ)     and     load(ē, θ) ≤ p_e u_e(θ).

So a flow determines its plan: p_e is the greatest part of u_e(θ) that ē carries at any step.
"""

import numpy as np

from mcf_core.network import Floats
from mcf_core.optimum.problem import Problem


def parts_needed(problem: Problem, loads: Floats) -> Floats:
    """Per arc, the greatest part of its capacity that `loads` take at any step, up to 1."""
    capacity = problem.capacity
    used = np.divide(loads, capacity, out=np.zeros(len(loads)), where=capacity > 0)
    return np.asarray(np.minimum(used.reshape(problem.steps, -1).max(axis=0), 1))


def reversed_capacity(problem: Problem, loads: Floats) -> float:
    """Σ p_e × the peak of e, for the least plan that carries these loads."""
    opposite = problem.lanes[1]
    return float(parts_needed(problem, loads)[opposite] @ problem.net.capacity[opposite])


def limits_under_plan(problem: Problem, loads: Floats, fixed: Floats | float = 0) -> Floats:
    """The problem's limits once each reversible arc is divided as these loads need it.

    If the two directions together need more than the whole arc, both get less in proportion,
    but never less than the `fixed` loads among them need.
    """
    limits, (arcs, opposite) = problem.limits, problem.lanes
    if len(arcs):
        needed, parts = parts_needed(problem, loads), np.ones(problem.arcs)
        both = np.maximum(needed[arcs] + needed[opposite], 1)
        least = parts_needed(problem, np.zeros(len(loads)) + fixed)
        for this, other in ((arcs, opposite), (opposite, arcs)):
            share = np.minimum(needed[this] / both, 1 - least[other])
            parts[this] = np.maximum(share, least[this])
        limits[: len(loads)] *= np.tile(parts, problem.steps)
    return limits
