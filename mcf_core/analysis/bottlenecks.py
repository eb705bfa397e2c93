"""The arc that the views open on: a bottleneck that several commodities use.

A bottleneck is an arc whose capacity has a positive dual value in the optimum, as on the Compare
page. Where the optimum has none or would take too long, the solution's own minimum cuts stand in.
"""

from threading import Lock

import numpy as np
from cachetools import LRUCache, cached

from mcf_core import quantities
from mcf_core.analysis.comparison import arc_dual_values
from mcf_core.contraflow import ReversedArc
from mcf_core.errors import LimitError
from mcf_core.modes import OPTIMAL
from mcf_core.network import Network, fingerprint, indexed, real_arcs
from mcf_core.options import Options
from mcf_core.solution import Solution
from mcf_core.solver import solve

# Arcs × commodities × steps. Anaheim with 20 commodities at T = 120 is within it.
_LARGEST_OPTIMUM = 2_500_000
# Sioux Falls by origin takes 0.6 s, and must not run out of time on a busy machine.
_SECONDS_FOR_THE_OPTIMUM = 5.0
_LEAST_PART_OF_A_USER = 0.1


def opening_arc(solution: Solution, shared: bool = True) -> int:
    """The first bottleneck that several commodities use, or else the busiest shared arc.

    Unless it must be `shared`, it is enough that several commodities could use it.
    """
    sent = quantities.sent(solution)
    # An optimum can leave a trickle of one commodity beside another, which a picture cannot show.
    least = 0 if solution.options.mode.has_shares else _LEAST_PART_OF_A_USER * sent.sum(axis=0)
    users, main_users = np.count_nonzero(sent, axis=0), np.count_nonzero(sent > least, axis=0)
    ranked = bottlenecks(solution)
    arcs = real_arcs(solution.network)
    busiest = [arc for arc in quantities.busiest_arcs(solution).tolist() if arc < len(arcs)]
    claimants = quantities.claimed(solution).sum(axis=0)
    # Reversed lanes differ from mode to mode, so they come last.
    return min(
        [*ranked, *busiest],
        key=lambda arc: (
            isinstance(arcs[arc], ReversedArc),
            shared and users[arc] < 2,
            shared and main_users[arc] < 2,
            claimants[arc] < 2,
        ),
    )


def bottlenecks(solution: Solution) -> list[int]:
    """The positions of the bottleneck arcs, the highest dual value first."""
    ranked = bottlenecks_of_the_optimum(solution)
    if ranked is None:
        has_cuts = solution.options.mode.has_shares
        ranked = _ranked_by_cuts(solution) if has_cuts else tuple(arc_dual_values(solution))
    return [arc for arc in ranked if arc < len(real_arcs(solution.network))]


def bottlenecks_of_the_optimum(solution: Solution) -> tuple[int, ...] | None:
    """The optimum's bottlenecks on the solution's network; None if it has none, or is too slow."""
    network, options = solution.network, solution.options
    if options.mode is OPTIMAL:
        return tuple(arc_dual_values(solution)) or None
    steps = (solution.horizon or 0) + 1
    if len(network.arcs) * len(network.commodities) * steps > _LARGEST_OPTIMUM:
        return None
    problem = Options(
        sharing=OPTIMAL.key,
        horizon=options.horizon,
        static=options.static,
        storage=options.storage,
        limit_to_demand=options.limit_to_demand,
        time_limit=_SECONDS_FOR_THE_OPTIMUM,
    )
    return _ranked_by_dual_value(network, problem) or None


# Room for every example at every horizon that a class tries. The keys keep no network in memory.
@cached(LRUCache(1024), key=lambda network, problem: (fingerprint(network), problem), lock=Lock())
def _ranked_by_dual_value(network: Network, problem: Options) -> tuple[int, ...] | None:
    try:
        optimum = solve(network, problem)
    except LimitError:
        return None
    return tuple(arc_dual_values(optimum)) if optimum.proven else None


def _ranked_by_cuts(solution: Solution) -> tuple[int, ...]:
    """The arcs in minimum cuts, ranked by how fast the cuts grow with the arc's capacity."""
    capacity = indexed(solution.network).capacity
    in_cuts = np.zeros(len(capacity))
    for commodity in range(len(solution.network.commodities)):
        cut = quantities.cut_of(solution, commodity)
        in_cuts += np.bincount(cut.arc, cut.value * cut.steps, len(capacity))
    growth = in_cuts / np.maximum(capacity, 1e-300)
    return tuple(np.argsort(-growth, kind="stable")[: np.count_nonzero(growth)].tolist())
