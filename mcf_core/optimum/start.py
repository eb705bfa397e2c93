"""A first bound and a first flow over time, both found in the network itself.

The bound comes from each commodity's own minimum cut. The flow is a temporally repeated one of all
commodities together. It is typically within a few per cent of the optimum, and its trips get in
each other's way so little that the simplex method then needs far fewer and cheaper pivots.
"""

import math
from functools import cache, partial

import numpy as np

from mcf_core.flows.repeated import repeated_flow
from mcf_core.optimum.goals import LEAST_GAIN
from mcf_core.optimum.master import Master
from mcf_core.optimum.pricing import NUDGE, Pricer
from mcf_core.optimum.problem import Problem, TripFlow, Trips
from mcf_core.optimum.search import Search
from mcf_core.results import Runs

# Further rounds gain less than they cost.
_MOST_ROUNDS = 10


def offer_start(search: Search) -> None:
    """Commodities that never meet are proved by this alone."""
    problem, net = search.problem, search.problem.net
    capacity = net.capacity * (problem.usable & (net.tail != net.head))
    alone = {
        commodity: repeated_flow(net, commodity, capacity[commodity], math.inf, problem.horizon)
        for commodity in np.flatnonzero(problem.quickest <= problem.horizon).tolist()
    }
    offer_cuts(search, {commodity: each.cut for commodity, each in alone.items()})
    paths = [path for each in alone.values() for path in each.trace_paths()]
    routes = Trips(
        np.array([path.commodity for path in paths], dtype=np.int64),
        np.array([len(path.arcs) for path in paths], dtype=np.int64),
        np.array([arc for path in paths for arc in path.arcs], dtype=np.int64),
    )
    flow = _repeated(problem, TripFlow(routes, np.array([path.rate for path in paths])))
    flow = flow.within(problem.capacity, problem.limits, search.goal.needs)
    search.offer_flow(flow.values(problem.commodities), flow)
    if not search.is_proved:
        _offer_joint_flow(search, routes)


def offer_cuts(search: Search, cuts: dict[int, Runs]) -> None:
    """Every trip crosses its commodity's cut. Where the commodity's limit is less, that serves."""
    problem = search.problem
    tight = {k: cut for k, cut in cuts.items() if cut.value @ cut.steps <= problem.limits[k]}
    cheapest = np.full((problem.steps, problem.commodities), np.inf)
    cheapest[:, list(cuts)] = [commodity in tight for commodity in cuts]
    search.offer_prices(problem.marked(Runs.joined(tight.values())), cheapest)


def _offer_joint_flow(search: Search, routes: Trips) -> None:
    """A static program, in which each step of a route's transit time costs it one departure."""
    problem, net = search.problem, search.problem.net
    tolls = net.transit / problem.steps
    limits = problem.limits / np.maximum(problem.steps - problem.quickest, 1)
    master = Master(search.goal, net.capacity, limits, search.must_stop, tolls)
    pricer = cache(lambda: Pricer(problem.without_time()))
    for _ in range(_MOST_ROUNDS):
        if not (master.add(routes) and (answer := master.solve())):
            return
        flow = answer.flow.within(net.capacity, limits, search.goal.needs)
        departures = problem.steps - flow.trips.sums(net.transit)
        values = np.bincount(flow.trips.commodity, flow.rates * departures, len(limits))
        search.offer_flow(values.astype(float), partial(_repeated, problem, flow))
        if search.is_proved or search.must_stop():
            return
        cheapest = pricer().sweep(answer.prices + tolls + NUDGE)
        routes = pricer().trips(*np.nonzero(cheapest < answer.worth * (1 - LEAST_GAIN)))


def _repeated(problem: Problem, static: TripFlow) -> TripFlow:
    """Each route at every departure from which it arrives."""
    routes, net = static.trips, problem.net
    before = np.cumsum(net.transit[routes.copies]) - net.transit[routes.copies]
    entry = before - np.repeat(before[routes.starts], routes.lengths)
    first = Trips(routes.commodity, routes.lengths, entry * len(net.tail) + routes.copies)
    route, trips = problem.shifted(first, problem.horizon)
    return TripFlow(trips, static.rates[route])
