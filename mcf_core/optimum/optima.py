"""The optimum and the fair optimum, each with the prices that prove it."""

import math
from functools import cache

import numpy as np

from mcf_core.flows.repeated import repeated_flow
from mcf_core.flows.static import static_flow
from mcf_core.network import Floats
from mcf_core.optimum.at_once import approximate, solve_at_once
from mcf_core.optimum.columns import ColumnGeneration
from mcf_core.optimum.goals import Fraction, Total
from mcf_core.optimum.merged import merged_layers
from mcf_core.optimum.problem import Problem, marked
from mcf_core.optimum.search import Search, Watcher
from mcf_core.optimum.start import Start, offer_plain_start, offer_start
from mcf_core.optimum.trips import TripFlow, Trips
from mcf_core.results import Claims, Fairness, Results, Routing
from mcf_core.sharing.reach import open_arcs

# Work is pivots × prices. Column generation gives up once it has cost about as much as the whole
# program would. While the gap is wide, most trips compete for the same arcs, and it does so sooner.
_LEAST_WORK, _WORK_PER_VARIABLE, _WORK_IN_WIDE_GAP = 1e7, 2500, 300
_WIDE_GAP = 1 / 3
_MOST_VARIABLES = 2_000_000
# Up to this many arc copies × commodities the plain start will do. The other may be optimal with
# rates such as 20/9, where the program's own has the whole numbers that one would find by hand.
_SMALL = 5_000


def optimum(problem: Problem, claims: Claims, watcher: Watcher) -> Results:
    """The greatest total under the bundle constraints alone."""
    search = Search(problem, Total(np.zeros(problem.commodities)), watcher)
    _maximise_total(search, TripFlow.joined([]))
    routings = search.flow.routings(problem)
    return Results(claims, None, routings, problem.in_whole(search.proof), stopped=watcher.stopped)


def fair_optimum(problem: Problem, claims: Claims, watcher: Watcher) -> Results:
    """First the greatest fraction of every wish, then the greatest total that keeps it."""
    each_alone = [_alone(problem, commodity) for commodity in range(problem.commodities)]
    most_alone = np.array([routing.value for routing in each_alone])
    demand = problem.net.demand
    wishes = np.where(np.isfinite(demand) & (most_alone > 0), demand, most_alone)
    possible = np.minimum(most_alone, problem.limits)
    fair, floors, proof = TripFlow.joined([]), np.zeros(len(wishes)), None
    at_once = False
    if wishes.any():
        first = _search_for_fraction(problem, each_alone, wishes, possible, watcher)
        at_once = _maximise(first, Start(fair.trips), fair)
        fair, floors, proof = first.flow, first.found * wishes, problem.in_whole(first.proof)
    search = Search(problem, Total(floors), watcher)
    search.offer_flow(fair.values(len(wishes)), fair)
    # A floor this far below the total would drown in the solver's tolerance, so it keeps its trips.
    is_tiny = floors < 1e-8 * possible.max()
    _maximise_total(search, fair.where(is_tiny[fair.trips.commodity]), at_once)
    return Results(
        claims,
        None,
        search.flow.routings(problem),
        problem.in_whole(search.proof),
        fairness=Fairness(wishes, each_alone, proof),
        stopped=watcher.stopped,
    )


def _alone(problem: Problem, commodity: int) -> Routing:
    """The most that a commodity delivers with the network to itself. Storage adds nothing to it."""
    net = problem.whole
    capacity = net.capacity * (open_arcs(net, commodity) & (net.tail != net.head))
    if problem.is_static:
        return static_flow(net, commodity, capacity, math.inf, prefer_short=False)
    return repeated_flow(net, commodity, capacity, math.inf, problem.horizon)


def _search_for_fraction(
    problem: Problem,
    each_alone: list[Routing],
    wishes: Floats,
    possible: Floats,
    watcher: Watcher,
) -> Search:
    """The commodity that gets the least of its wish even alone gives the first bound: its cut."""
    fractions = np.divide(possible, wishes, out=np.full(len(wishes), np.inf), where=wishes > 0)
    worst = int(fractions.argmin())
    search = Search(problem, Fraction(wishes, float(fractions[worst])), watcher)
    crossed = marked(each_alone[worst].cut, problem.steps, len(problem.whole.tail))
    prices = crossed[:, problem.arcs] * (wishes.sum() / wishes[worst])
    search.offer_prices(prices, search.pricer.sweep(prices))
    return search


def _maximise_total(search: Search, reserved: TripFlow, at_once: bool = False) -> None:
    """The search's flow so far stays among the trips, since it alone may meet the floors."""
    problem, so_far = search.problem, search.flow.trips
    is_small = problem.is_static or len(problem.capacity) * problem.commodities <= _SMALL
    start = offer_plain_start(search) if is_small else offer_start(search)
    start = start._replace(trips=Trips.joined([start.trips, so_far]))
    if not (search.is_proved or search.must_stop()):
        _maximise(search, start, reserved, at_once)


def _maximise(search: Search, start: Start, reserved: TripFlow, at_once: bool = False) -> bool:
    """Generate columns while that is cheap, and else solve the whole program at once.

    Returns whether it came to that. `at_once` says so from the start.
    """
    problem, goal = search.problem, search.goal
    wanted = goal.wishes > 0 if isinstance(goal, Fraction) else problem.limits > 0
    layers = cache(lambda: merged_layers(problem, wanted))
    variables = cache(lambda: sum(layer.size for layer in layers()))
    columns = cache(lambda: ColumnGeneration(search, start, reserved))
    while not at_once:
        stalls, work = columns().stalls, columns().work
        if (stalls or work > _LEAST_WORK) and variables() <= _MOST_VARIABLES:
            if search.is_within(_WIDE_GAP):
                at_once = work > _WORK_PER_VARIABLE * variables()
            else:
                at_once = stalls or work > _WORK_IN_WIDE_GAP * variables()
            if stalls and not at_once:
                # Columns still finish first. This narrows the gap for whoever stops early.
                approximate(search, layers(), iterations=1000)
        if not (at_once or columns().improve()):
            return False
    if not search.must_stop():
        solve_at_once(search, layers())
    # A gap of 1e-6 counts as proved. Capacities of very different sizes can leave a wider one.
    if not (search.is_within(9e-7) or search.must_stop()):
        while columns().improve():
            pass
    return True
