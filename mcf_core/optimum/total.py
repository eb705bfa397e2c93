"""The optimum under the bundle constraints alone, by generating trips as columns."""

import math
import time
from collections import defaultdict
from collections.abc import Callable
from dataclasses import replace
from functools import partial

import numpy as np

from mcf_core.flows.decompose import joined_departures
from mcf_core.network import Floats, Indexed
from mcf_core.optimum.master import Answer, Master, Trip
from mcf_core.optimum.pricing import NUDGE, Pricer
from mcf_core.options import Options
from mcf_core.results import Certificate, PathFlow, Routing, Runs, runs_of_paths

_GAIN = 1e-8
# A round with this many pivots, and this many for each new trip, shows congestion. From then on a
# good route is offered at nearby departures too, and a falling toll keeps detours from filling the
# arcs that others will need.
_MANY_PIVOTS, _PIVOTS_PER_TRIP = 1000, 2
_NEARBY_STEPS = 30
# What a trip of average length pays, round after round.
_TOLLS = (0.6, 0.5, 0.4, 0.3, 0.2, 0.1, 0.05, 0.02)


def optimal_flow(
    net: Indexed, options: Options, progress: Callable[[float], None]
) -> tuple[list[Routing], Certificate]:
    """A trip is worth adding while its arcs' prices, and its demand's, add up to less than 1."""
    deadline = time.monotonic() + (options.time_limit or math.inf)
    net = replace(net, transit=net.transit * (not options.static))
    steps = (options.horizon or 0) + 1
    demand = np.where(options.limit_to_demand, net.demand, np.inf)
    capacity = np.tile(net.capacity, steps)
    pricer, master = Pricer(net, steps - 1, net.storage | options.storage), Master(capacity, demand)
    best = answer = Answer([], np.zeros(0), np.zeros(len(capacity)), np.zeros(len(demand)))
    proof, congested = Certificate(np.zeros(0), math.inf), False
    tolls: list[float] = []
    while True:
        prices = answer.prices.reshape(steps, -1)
        nudged = prices + _nudges(answer, capacity).reshape(steps, -1)
        cheapest = pricer.sweep(nudged)
        proof = min(_certificate(net, prices, cheapest, demand), proof, key=lambda it: it.bound)
        progress(best.rates.sum() / (proof.bound or 1))
        seconds = deadline - time.monotonic()
        if best.rates.sum() >= proof.bound * (1 - 1e-10) or seconds <= 0:
            break
        toll = tolls.pop(0) if tolls else 0
        if toll:
            cheapest = pricer.sweep(nudged + toll)
            # Only in these few rounds, so that no trip can come and go for ever.
            master.drop_hopeless()
        trips = pricer.trips(*np.nonzero(cheapest + answer.demand_prices < 1 - _GAIN))
        if congested:
            trips += _at_nearby_departures(net, trips, prices + toll, answer.demand_prices)
        if not ((added := master.add(trips)) or toll or answer.toll):
            break
        if (renewed := master.solve(toll, seconds)) is None:
            break
        answer = renewed
        if not congested and answer.pivots > max(_MANY_PIVOTS, _PIVOTS_PER_TRIP * added):
            usual_length = np.mean([len(copies) for _, copies in answer.trips])
            congested, tolls = True, (np.array(_TOLLS) / usual_length).tolist()
        # Under a toll the total can fall.
        best = max(answer, best, key=lambda it: it.rates.sum())
    return _routings(net, best.trips, _feasible_rates(best, capacity, demand)), proof


def _nudges(answer: Answer, capacity: Floats) -> Floats:
    """Most prices are 0. Among free trips, those with room left end the search soonest."""
    loads = answer.loads()
    loaded = np.flatnonzero(loads)
    loads[loaded] = 30 * np.minimum(loads[loaded] / capacity[loaded], 1) ** 8
    return NUDGE * (1 + loads)


def _at_nearby_departures(
    net: Indexed, trips: list[Trip], prices: Floats, demand_prices: Floats
) -> list[Trip]:
    """The same routes, earlier and later, where they are worth adding too."""
    steps, arcs = prices.shape
    nearby = []
    for commodity, copies in trips:
        departure, arrival = copies[0] // arcs, copies[-1] // arcs + net.transit[copies[-1] % arcs]
        shifts = np.arange(-min(_NEARBY_STEPS, departure), min(_NEARBY_STEPS + 1, steps - arrival))
        shifted = copies + arcs * shifts[:, None]
        worth = prices.ravel()[shifted].sum(axis=1) + demand_prices[commodity] < 1 - _GAIN
        nearby += [(commodity, each) for each in shifted[worth]]
    return nearby


def _certificate(net: Indexed, prices: Floats, cheapest: Floats, demand: Floats) -> Certificate:
    """Any prices bound the optimum once every trip costs 1; what is missing goes on its way out."""
    missing = np.where(cheapest < 1 - 2 * _GAIN, 1 - cheapest, 0)
    limited = np.isfinite(demand)
    at_node = np.zeros((len(net.through), len(prices)))
    np.maximum.at(at_node, net.source[~limited], missing.T[~limited])
    prices = prices + at_node[net.tail].T
    bound = (prices @ net.capacity).sum() + missing.max(axis=0)[limited] @ demand[limited]
    return Certificate(prices, float(bound))


def _feasible_rates(answer: Answer, capacity: Floats, demand: Floats) -> Floats:
    """Take back what the solver's tolerance let through, and drop what is only its noise."""
    loads, rates = answer.loads(), answer.rates.copy()
    sent = np.bincount(np.array([each for each, _ in answer.trips], dtype=int), rates, len(demand))
    for column, (commodity, copies) in enumerate(answer.trips):
        room = np.append(capacity[copies], demand[commodity])
        fits = min(1, (room / np.append(loads[copies], sent[commodity])).min())
        rates[column] *= fits * (rates[column] > 1e-12 * room.min())
    return rates


def _routings(net: Indexed, trips: list[Trip], rates: Floats) -> list[Routing]:
    departures = defaultdict(list)
    for (commodity, copies), rate in zip(trips, rates.tolist(), strict=True):
        if rate:
            steps, arcs = np.divmod(copies, len(net.tail))
            start = int(steps[0])
            route, entries = tuple(arcs.tolist()), tuple((steps - start).tolist())
            duration = entries[-1] + int(net.transit[arcs[-1]])
            departures[commodity].append(
                PathFlow(commodity, route, entries, duration, rate, start, start)
            )
    return [
        Routing(
            math.fsum(path.amount for path in paths),
            runs_of_paths(paths),
            Runs.joined([]),
            partial(list, paths),
        )
        for paths in (joined_departures(departures[each]) for each in range(len(net.source)))
    ]
