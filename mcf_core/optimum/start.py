"""A first bound and a first flow over time, both found in the network itself.

The bound comes from each commodity's own minimum cut. The flow is a temporally repeated one of all
commodities together. It is typically within a few per cent of the optimum, and its trips get in
each other's way so little that the simplex method then needs far fewer and cheaper pivots.
"""

from typing import NamedTuple

import numpy as np

from mcf_core.network import Floats, Ints
from mcf_core.optimum.alone import each_alone
from mcf_core.optimum.joint import joint_flow
from mcf_core.optimum.pricing import NUDGE
from mcf_core.optimum.problem import Problem, marked
from mcf_core.optimum.search import Search
from mcf_core.optimum.trips import TripFlow, Trips
from mcf_core.results import Runs

_FULL = 1 - 1e-6
# As parts of what a unit is worth. Both are the values that measured best on road networks.
_CHEAP, _CUT_PRICE = 0.4, 0.2


class Start(NamedTuple):
    """The first trips, with what else is known."""

    trips: Trips
    # The trips begin with so many departures along one route, then so many along the next.
    repeats: Ints | None = None
    # A guess at each arc copy's price, from 0 to about 1.
    likely_prices: Floats | None = None


def offer_plain_start(search: Search) -> Start:
    """Only a bound, and each departure's trip over the fewest arcs, commodity by commodity.

    Where several splits are optimal, that order tends to serve the first commodity first.
    """
    free = np.zeros((search.problem.steps, len(search.problem.arcs)))
    cheapest = search.pricer.sweep(free + NUDGE, wait=NUDGE)
    search.offer_prices(free, cheapest)
    commodity, departure = np.isfinite(cheapest.T).nonzero()
    return Start(search.pricer.trips(departure, commodity), np.ones_like(commodity))


def offer_start(search: Search) -> Start:
    """Offer the search the bound and the flow. That may miss its floors, so return its trips."""
    problem = search.problem
    routes, cuts = each_alone(problem, search.watcher.progress)
    in_cuts, alone = _offer_cuts(search, cuts), _repeated(problem, routes)
    _offer_what_fits(search, alone)
    if search.is_proved or not len(alone.trips):
        return Start(alone.trips)
    routes, per_arc = joint_flow(search, routes.trips)
    joint, prices = _repeated(problem, routes), np.tile(per_arc, problem.steps)
    is_full = _offer_what_fits(search, joint) > _FULL * problem.capacity
    # Near the first and the last step the joint flow leaves room, which the own routes often fill.
    cheap = alone.trips.where(alone.trips.sums(prices * is_full) < _CHEAP)
    repeats = problem.steps - routes.trips.sums(problem.net.transit).astype(np.int64)
    # Floors leave no slack for the discount that likely prices get.
    likely_prices = None if search.goal.needs.any() else prices + _CUT_PRICE * in_cuts
    return Start(Trips.joined([joint.trips, cheap]), repeats, likely_prices)


def _offer_cuts(search: Search, cuts: Runs) -> Floats:
    """Every trip crosses its commodity's cut. Where the commodity's limit is less, that serves.

    Returns the prices, per arc copy: 1 in a cut, and 0 elsewhere.
    """
    problem = search.problem
    most = np.bincount(cuts.commodity, cuts.value * cuts.steps, problem.commodities)
    is_cut, cheapest = most <= problem.limits, np.empty((problem.steps, problem.commodities))
    cheapest[:] = np.where(problem.quickest <= problem.horizon, is_cut, np.inf)
    prices = marked(cuts.where(is_cut[cuts.commodity]), problem.steps, len(problem.arcs))
    search.offer_prices(prices, cheapest)
    return prices.reshape(-1)


def _offer_what_fits(search: Search, flow: TripFlow) -> Floats:
    """Returns the whole flow's loads."""
    problem, loads = search.problem, flow.loads(len(search.problem.capacity))
    flow = flow.within(problem.capacity, problem.limits, search.goal.needs, loads)
    search.offer_flow(flow.values(problem.commodities), flow)
    return loads


def _repeated(problem: Problem, static: TripFlow) -> TripFlow:
    """Each route at every departure from which it arrives."""
    routes, transit = static.trips, problem.net.transit[static.trips.copies]
    before = transit.cumsum() - transit
    entry = before - before[routes.starts].repeat(routes.lengths)
    first = Trips(routes.commodity, routes.lengths, entry * len(problem.arcs) + routes.copies)
    route, trips = first.shifted(problem, problem.horizon)
    return TripFlow(trips, static.rates[route])
