"""A first bound and a first flow over time, both found in the network itself.

The bound comes from each commodity's own minimum cut. The flow is a temporally repeated one of all
commodities together. It is typically within a few per cent of the optimum, and its trips get in
each other's way so little that the simplex method then needs far fewer and cheaper pivots.
"""

from functools import partial

import numpy as np

from mcf_core.optimum.alone import each_alone
from mcf_core.optimum.joint import joint_flows
from mcf_core.optimum.problem import Problem, marked
from mcf_core.optimum.search import Search
from mcf_core.optimum.trips import TripFlow, Trips
from mcf_core.results import Runs


def offer_start(search: Search) -> Trips:
    """Offer both to a search for the total. The flow may miss its floors, so return its trips."""
    problem = search.problem
    alone, cuts = each_alone(problem, search.watcher.progress)
    _offer_cuts(search, cuts)
    flow = _repeated(problem, alone).within(problem.capacity, problem.limits, search.goal.needs)
    search.offer_flow(flow.values(problem.commodities), flow)
    if len(alone.trips) and not search.is_proved:
        flow = _repeated(problem, _offer_joint_flow(search, alone.trips))
    return flow.trips


def _offer_cuts(search: Search, cuts: Runs) -> None:
    """Every trip crosses its commodity's cut. Where the commodity's limit is less, that serves."""
    problem = search.problem
    is_cut = np.bincount(cuts.commodity, cuts.value * cuts.steps, problem.commodities) <= problem.limits
    cheapest = np.where(problem.quickest <= problem.horizon, is_cut, np.inf)
    prices = marked(cuts.where(is_cut[cuts.commodity]), problem.steps, len(problem.arcs))
    search.offer_prices(prices, np.tile(cheapest, (problem.steps, 1)))


def _offer_joint_flow(search: Search, routes: Trips) -> TripFlow:
    problem, flow = search.problem, TripFlow.joined([])
    for flow in joint_flows(problem, routes, search.must_stop):
        departures = problem.steps - flow.trips.sums(problem.net.transit)
        values = TripFlow(flow.trips, flow.rates * departures).values(problem.commodities)
        search.offer_flow(values, partial(_repeated, problem, flow))
        if search.must_stop() or search.is_proved:
            break
    return flow


def _repeated(problem: Problem, static: TripFlow) -> TripFlow:
    """Each route at every departure from which it arrives."""
    routes, net = static.trips, problem.net
    before = np.cumsum(net.transit[routes.copies]) - net.transit[routes.copies]
    entry = before - np.repeat(before[routes.starts], routes.lengths)
    first = Trips(routes.commodity, routes.lengths, entry * len(net.tail) + routes.copies)
    route, trips = first.shifted(problem, problem.horizon)
    return TripFlow(trips, static.rates[route])
