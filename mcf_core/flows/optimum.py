"""The optimum under the bundle constraints alone, by generating trips as columns."""

import math
import time
from collections import defaultdict
from collections.abc import Callable
from functools import partial

import numpy as np

from mcf_core.flows.decompose import joined_departures
from mcf_core.flows.master import Master
from mcf_core.flows.pricing import NUDGE, Pricer
from mcf_core.network import Floats, Indexed, Ints
from mcf_core.options import Options
from mcf_core.results import Certificate, PathFlow, Routing, Runs, runs_of_paths

_GAIN = 1e-8


def optimal_flow(
    net: Indexed, options: Options, progress: Callable[[float], None]
) -> tuple[list[Routing], Certificate]:
    """A trip is worth adding while its arcs' prices, and its demand's, add up to less than 1."""
    deadline = time.monotonic() + (options.time_limit or math.inf)
    steps, transit = (options.horizon or 0) + 1, net.transit * (not options.static)
    demand = np.where(options.limit_to_demand, net.demand, np.inf)
    capacity = np.tile(net.capacity, steps)
    pricer, master = (
        Pricer(net, steps - 1, transit, net.storage | options.storage),
        Master(capacity, demand),
    )
    rates, prices, demand_prices = np.zeros(0), np.zeros(len(capacity)), np.zeros(len(demand))
    best: Certificate | None = None
    while True:
        by_step = prices.reshape(steps, -1)
        cheapest = pricer.sweep(by_step + _nudges(master, rates, capacity).reshape(steps, -1))
        found = _certificate(net, by_step, cheapest.min(axis=0), demand)
        best = found if best is None or found.bound <= best.bound else best
        progress(rates.sum() / (best.bound or 1))
        departure, commodity = np.nonzero(cheapest + demand_prices < 1 - _GAIN)
        if rates.sum() >= best.bound * (1 - 1e-10) or not len(commodity):
            break
        seconds = deadline - time.monotonic()
        if seconds <= 0 or not master.add(commodity, pricer.trips(departure, commodity)):
            break
        if (answer := master.solve(seconds)) is None:
            break
        rates, prices, demand_prices = answer
    return _routings(net, transit, master, _feasible(master, rates, capacity, demand)), best


def _loads(master: Master, rates: Floats, copies: int) -> Floats:
    used = np.flatnonzero(rates)
    trips = [master.trips[column] for column in used]
    amounts = np.repeat(rates[used], [len(trip) for trip in trips])
    loads = np.bincount(np.concatenate([np.zeros(0, dtype=np.int64), *trips]), amounts, copies)
    return loads.astype(float)


def _nudges(master: Master, rates: Floats, capacity: Floats) -> Floats:
    """Most prices are 0. Among free trips, those with room left end the search soonest."""
    full = _loads(master, rates, len(capacity)) / np.where(capacity > 0, capacity, 1)
    return NUDGE * (1 + 30 * np.minimum(full, 1) ** 8)


def _certificate(net: Indexed, prices: Floats, cheapest: Floats, demand: Floats) -> Certificate:
    """Any prices bound the optimum once every trip costs 1; what is missing goes on its way out."""
    missing = np.where(cheapest < 1 - 2 * _GAIN, 1 - cheapest, 0)
    limited = np.isfinite(demand)
    at_node = np.zeros(len(net.through))
    np.maximum.at(at_node, net.source[~limited], missing[~limited])
    prices = prices + at_node[net.tail]
    bound = (prices @ net.capacity).sum() + missing[limited] @ demand[limited]
    return Certificate(prices, float(bound))


def _feasible(master: Master, rates: Floats, capacity: Floats, demand: Floats) -> Floats:
    """Take back what the solver's tolerance let through, and drop what is only its noise."""
    loads, rates = _loads(master, rates, len(capacity)), rates.copy()
    sent = np.bincount(np.array(master.commodities[: len(rates)], dtype=int), rates, len(demand))
    for column in np.flatnonzero(rates):
        trip, commodity = master.trips[column], master.commodities[column]
        room = np.append(capacity[trip], demand[commodity])
        fits = min(1, (room / np.append(loads[trip], sent[commodity])).min())
        rates[column] *= fits * (rates[column] > 1e-12 * room.min())
    return rates


def _routings(net: Indexed, transit: Ints, master: Master, rates: Floats) -> list[Routing]:
    departures = defaultdict(list)
    for column in np.flatnonzero(rates):
        steps, arcs = np.divmod(master.trips[column], len(net.tail))
        commodity, start = master.commodities[column], int(steps[0])
        route, entries = tuple(arcs.tolist()), tuple((steps - start).tolist())
        duration = entries[-1] + int(transit[arcs[-1]])
        rate = float(rates[column])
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
