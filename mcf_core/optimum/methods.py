"""Which method closes the gap of a search: column generation, or the arc formulation.

Column generation goes first. Its work is pivots × rows, and it gives way once that exceeds an
estimate of the arc formulation's work, which is proportional to the number of its variables.
"""

from functools import cache

from mcf_core.optimum.arc_formulation import approximate_arc_formulation, solve_arc_formulation
from mcf_core.optimum.column_generation import ColumnGeneration
from mcf_core.optimum.merged import merged_layers
from mcf_core.optimum.objectives import Fraction
from mcf_core.optimum.paths import Flow, Paths
from mcf_core.optimum.search import Search
from mcf_core.optimum.warm_start import plain_start, warm_start

# A wide gap means that most paths compete for the same arcs, so less work is allowed then.
_LEAST_WORK, _WORK_PER_VARIABLE, _WORK_IN_WIDE_GAP = 1e7, 2500, 300
_WIDE_GAP = 1 / 3
_MOST_VARIABLES = 2_000_000
# Up to this many arc copies × commodities the plain start is used. The warm start may be optimal
# with rates such as 20/9, where the plain one leads to the whole numbers that one finds by hand.
_SMALL = 5_000


def maximise_total(search: Search, reserved: Flow, is_congested: bool = False) -> bool:
    """Find a start and close the gap. The arguments and the result are those of `close_gap`."""
    problem, incumbent = search.problem, search.incumbent
    is_small = problem.is_static or len(problem.capacity) * problem.commodities <= _SMALL
    first = plain_start(search) if is_small else warm_start(search)
    if search.is_optimal or search.must_stop():
        return is_congested
    # The earlier incumbent's paths may be the only ones that meet the targets.
    return close_gap(search, Paths.joined([first, incumbent.paths]), reserved, is_congested)


def close_gap(search: Search, first: Paths, reserved: Flow, is_congested: bool = False) -> bool:
    """Search until the incumbent is optimal or the watcher says to stop.

    Returns whether the arc formulation was needed. With `is_congested` it is used from the start.
    """
    problem, objective = search.problem, search.objective
    wanted = objective.wishes > 0 if isinstance(objective, Fraction) else problem.demand_limits > 0
    layers = cache(lambda: merged_layers(problem, wanted))
    variables = cache(lambda: sum(layer.size for layer in layers()))
    columns = cache(lambda: ColumnGeneration(search, first, reserved))
    while not is_congested:
        stalls, work = columns().stalls, columns().work
        if (stalls or work > _LEAST_WORK) and variables() <= _MOST_VARIABLES:
            if search.is_within(_WIDE_GAP):
                is_congested = work > _WORK_PER_VARIABLE * variables()
            else:
                is_congested = stalls or work > _WORK_IN_WIDE_GAP * variables()
            if stalls and not is_congested:
                # Column generation will still finish first. This narrows the gap for an early stop.
                approximate_arc_formulation(search, layers(), iterations=1000)
        if not (is_congested or columns().next_round()):
            return False
    if not search.must_stop():
        solve_arc_formulation(search, layers())
    # Capacities of very different sizes can leave too wide a gap.
    if not (search.is_within(0.9 * objective.tolerance) or search.must_stop()):
        columns().finish()
    return True
