"""The optimum and the fair optimum, each with the prices that prove it."""

import math
from functools import cache

import numpy as np

from mcf_core.flows.repeated import repeated_flow
from mcf_core.flows.static import static_flow
from mcf_core.network import Bools, Floats
from mcf_core.optimum.at_once import approximate, solve_at_once
from mcf_core.optimum.columns import ColumnGeneration
from mcf_core.optimum.goals import Fraction, Total
from mcf_core.optimum.merged import merged_layers
from mcf_core.optimum.pricing import Pricer
from mcf_core.optimum.problem import Problem, TripFlow
from mcf_core.optimum.search import Search, Watcher
from mcf_core.results import Fairness, Results, Routing
from mcf_core.sharing.reach import open_arcs

# Work is pivots × rows. Column generation gives up once it has cost about as much as the whole
# program would.
_LEAST_WORK, _WORK_PER_VARIABLE = 2e7, 2500
_MOST_VARIABLES = 2_000_000
# If columns stall this near the bound, as on long roads, their tolls still finish first. The whole
# program then only narrows the gap, for whoever stops early.
_SMALL_GAP = 0.4


def optimum(problem: Problem, claims: Bools, watcher: Watcher) -> Results:
    """The greatest total under the bundle constraints alone."""
    search = Search(problem, Total(np.zeros(problem.commodities)), Pricer(problem), watcher)
    _maximise(search, TripFlow.joined([]))
    routings = search.flow.routings(problem)
    return Results(claims, None, routings, search.proof, stopped=watcher.stopped)


def fair_optimum(problem: Problem, claims: Bools, watcher: Watcher) -> Results:
    """First the greatest fraction of every wish, then the greatest total that keeps it."""
    alone = [_alone(problem, commodity) for commodity in range(problem.commodities)]
    most_alone = np.array([routing.value for routing in alone])
    demand = problem.net.demand
    wishes = np.where(np.isfinite(demand) & (most_alone > 0), demand, most_alone)
    possible, pricer = np.minimum(most_alone, problem.limits), Pricer(problem)
    fair, floors, proof = TripFlow.joined([]), np.zeros(len(wishes)), None
    at_once = False
    if wishes.any():
        first = _search_for_fraction(problem, alone, wishes, possible, pricer, watcher)
        at_once = _maximise(first, TripFlow.joined([]))
        fair, floors, proof = first.flow, first.found * wishes, first.proof
    search = Search(problem, Total(floors), pricer, watcher)
    search.offer_flow(fair.values(len(wishes)), fair)
    free = np.zeros((problem.steps, len(problem.net.tail)))
    search.offer_prices(free, pricer.sweep(free))
    # A floor this far below the total would drown in the solver's tolerance, so it keeps its trips.
    is_tiny = floors < 1e-8 * possible.max()
    _maximise(search, fair.where(is_tiny[fair.trips.commodity]), at_once)
    return Results(
        claims,
        None,
        search.flow.routings(problem),
        search.proof,
        fairness=Fairness(wishes, alone, proof),
        stopped=watcher.stopped,
    )


def _alone(problem: Problem, commodity: int) -> Routing:
    """The most that a commodity delivers with the network to itself. Storage adds nothing to it."""
    net = problem.net
    capacity = net.capacity * (open_arcs(net, commodity) & (net.tail != net.head))
    if problem.horizon == 0 and not net.transit.any():
        return static_flow(net, commodity, capacity, math.inf, prefer_short=False)
    return repeated_flow(net, commodity, capacity, math.inf, problem.horizon)


def _search_for_fraction(
    problem: Problem,
    alone: list[Routing],
    wishes: Floats,
    possible: Floats,
    pricer: Pricer,
    watcher: Watcher,
) -> Search:
    """The commodity that gets the least of its wish even alone gives the first bound: its cut."""
    fractions = np.divide(possible, wishes, out=np.full(len(wishes), np.inf), where=wishes > 0)
    worst = int(fractions.argmin())
    search = Search(problem, Fraction(wishes, float(fractions[worst])), pricer, watcher)
    cut, prices = alone[worst].cut.by_step(), np.zeros((problem.steps, len(problem.net.tail)))
    prices[cut.first, cut.arc] = wishes.sum() / wishes[worst]
    search.offer_prices(prices, pricer.sweep(prices))
    return search


def _maximise(search: Search, reserved: TripFlow, at_once: bool = False) -> bool:
    """Generate columns while that is cheap, and else solve the whole program at once.

    Returns whether it came to that. `at_once` says so from the start.
    """
    problem, goal = search.problem, search.goal
    wanted = goal.wishes > 0 if isinstance(goal, Fraction) else problem.limits > 0
    layers = cache(lambda: merged_layers(problem, wanted))
    columns = cache(lambda: ColumnGeneration(search, reserved))
    while not at_once:
        if not columns().improve():
            return False
        stalls, work = columns().stalls, columns().work
        if not (stalls or work > _LEAST_WORK):
            continue
        variables = sum(layer.size for layer in layers())
        if variables > _MOST_VARIABLES:
            continue
        if stalls and isinstance(goal, Total) and search.is_within(_SMALL_GAP):
            approximate(search, layers(), iterations=1000)
        else:
            at_once = stalls or work > _WORK_PER_VARIABLE * variables
    if not search.must_stop():
        solve_at_once(search, layers())
    # A gap of 1e-6 counts as proved. Capacities of very different sizes can leave a wider one.
    if not (search.is_within(9e-7) or search.must_stop()):
        while columns().improve():
            pass
    return True
