"""A first bound and a first flow over time, both found in the network itself.

The bound comes from each commodity's own minimum cut. The flow is a temporally repeated one of all
commodities together. It is typically within a few per cent of the optimum, and its trips get in
each other's way so little that the simplex method then needs far fewer and cheaper pivots.
"""

import math
from functools import cache, partial

import numpy as np

from mcf_core.flows.repeated import repeated_flow
from mcf_core.optimum.goals import LEAST_GAIN, Total
from mcf_core.optimum.master import Master
from mcf_core.optimum.pricing import NUDGE, Pricer
from mcf_core.optimum.problem import Problem, marked
from mcf_core.optimum.search import Search
from mcf_core.optimum.trips import TripFlow, Trips
from mcf_core.results import Routing, Runs

# Further rounds gain less than they cost.
_MOST_ROUNDS = 10


def offer_start(search: Search) -> Trips:
    """Offer both to a search for the total. The flow may miss its floors, so return its trips."""
    problem, net = search.problem, search.problem.net
    capacity, alone = net.capacity * (problem.usable & (net.tail != net.head)), {}
    for commodity in np.flatnonzero(problem.quickest <= problem.horizon).tolist():
        search.watcher.progress(commodity / problem.commodities, "Routing each commodity alone")
        own = capacity[commodity]
        alone[commodity] = repeated_flow(net, commodity, own, math.inf, problem.horizon)
    _offer_cuts(search, alone)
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
        flow = _repeated(problem, _offer_joint_flow(search, routes))
    return flow.trips


def _offer_cuts(search: Search, alone: dict[int, Routing]) -> None:
    """Every trip crosses its commodity's cut. Where the commodity's limit is less, that serves."""
    problem = search.problem
    cuts = {k: each.cut for k, each in alone.items() if each.value <= problem.limits[k]}
    cheapest = np.full((problem.steps, problem.commodities), np.inf)
    cheapest[:, list(alone)] = [commodity in cuts for commodity in alone]
    prices = marked(Runs.joined(cuts.values()), problem.steps, len(problem.arcs))
    search.offer_prices(prices, cheapest)


def _offer_joint_flow(search: Search, routes: Trips) -> TripFlow:
    """A static program, in which each step of a route's transit time costs it one departure."""
    problem, net = search.problem, search.problem.net
    tolls, no_floors = net.transit / problem.steps, np.zeros(problem.commodities)
    limits = problem.limits / np.maximum(problem.steps - problem.quickest, 1)
    master = Master(Total(no_floors), net.capacity, limits, search.must_stop, tolls)
    pricer, flow = cache(lambda: Pricer(problem.without_time())), TripFlow.joined([])
    for _ in range(_MOST_ROUNDS):
        if not (master.add(routes) and (answer := master.solve())):
            break
        flow = answer.flow.within(net.capacity, limits, no_floors)
        departures = problem.steps - flow.trips.sums(net.transit)
        values = TripFlow(flow.trips, flow.rates * departures).values(problem.commodities)
        search.offer_flow(values, partial(_repeated, problem, flow))
        if search.must_stop() or search.is_proved:
            break
        cheapest = pricer().sweep(answer.prices + tolls + NUDGE)
        routes = pricer().trips(*np.nonzero(cheapest < answer.worth * (1 - LEAST_GAIN)))
    return flow


def _repeated(problem: Problem, static: TripFlow) -> TripFlow:
    """Each route at every departure from which it arrives."""
    routes, net = static.trips, problem.net
    before = np.cumsum(net.transit[routes.copies]) - net.transit[routes.copies]
    entry = before - np.repeat(before[routes.starts], routes.lengths)
    first = Trips(routes.commodity, routes.lengths, entry * len(net.tail) + routes.copies)
    route, trips = first.shifted(problem, problem.horizon)
    return TripFlow(trips, static.rates[route])
