"""A first bound and a first flow over time, both found in the network itself.

The bound comes from each commodity's own minimum cut. The flow is a temporally repeated one of all
commodities together. It is typically within a few per cent of the optimum, and its trips get in
each other's way so little that the simplex method then needs far fewer and cheaper pivots.
"""

from typing import NamedTuple

import numpy as np

from mcf_core.network import Floats
from mcf_core.optimum.alone import each_alone
from mcf_core.optimum.joint import joint_flow
from mcf_core.optimum.pricing import NUDGE, nudges
from mcf_core.optimum.problem import Problem, marked
from mcf_core.optimum.search import Search
from mcf_core.optimum.trips import TripFlow, Trips
from mcf_core.results import Runs

_FULL = 1 - 1e-6
_PRE = 1


class Start(NamedTuple):
    """The first trips, and a guess at each arc copy's price, from 0 to about 1."""

    trips: Trips
    likely_prices: Floats | None = None


def offer_start(search: Search) -> Start:
    """Offer both to a search for the total. The flow may miss its floors, so return its trips."""
    problem = search.problem
    alone, cuts = each_alone(problem, search.watcher.progress)
    in_cuts = _offer_cuts(search, cuts)
    flow, _ = _offer_repeated(search, alone)
    if search.is_proved or not len(alone.trips):
        return Start(flow.trips)
    joint, prices = joint_flow(search, alone.trips)
    flow, fill = _offer_repeated(search, joint)
    if search.is_proved or search.must_stop():
        return Start(flow.trips)
    # Near the first and the last step a repeated flow leaves room. Filling it now saves a round.
    cheapest = search.pricer.sweep(nudges(fill) + (fill > _FULL), wait=NUDGE)
    with_room = search.pricer.trips(*(cheapest < 1).nonzero())
    trips = Trips.joined([flow.trips, with_room.shifted(problem, _PRE)[1]])
    return Start(trips, None if search.goal.needs.any() else (prices + in_cuts / 5).reshape(-1))


def _offer_cuts(search: Search, cuts: Runs) -> Floats:
    """Every trip crosses its commodity's cut. Where the commodity's limit is less, that serves."""
    problem = search.problem
    is_cut = np.bincount(cuts.commodity, cuts.value * cuts.steps, problem.commodities) <= problem.limits
    cheapest = np.where(problem.quickest <= problem.horizon, is_cut, np.inf)
    prices = marked(cuts.where(is_cut[cuts.commodity]), problem.steps, len(problem.arcs))
    search.offer_prices(prices, np.tile(cheapest, (problem.steps, 1)))
    return prices


def _offer_repeated(search: Search, static: TripFlow) -> tuple[TripFlow, Floats]:
    """Each route at every departure from which it arrives, and how full that makes each copy."""
    problem, routes, net = search.problem, static.trips, search.problem.net
    before = net.transit[routes.copies].cumsum() - net.transit[routes.copies]
    entry = before - before[routes.starts].repeat(routes.lengths)
    first = Trips(routes.commodity, routes.lengths, entry * len(net.tail) + routes.copies)
    route, trips = first.shifted(problem, problem.horizon)
    flow = TripFlow(trips, static.rates[route])
    loads = flow.loads(len(problem.capacity))
    flow = flow.within(problem.capacity, problem.limits, search.goal.needs, loads)
    search.offer_flow(flow.values(problem.commodities), flow)
    return flow, loads / problem.capacity
