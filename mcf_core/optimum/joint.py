"""A static flow of all commodities together, chosen for what it delivers when it is repeated."""

from functools import cache
from itertools import pairwise

import numpy as np
import rustworkx as rx

from mcf_core.network import Floats, Ints
from mcf_core.optimum.highs import LinearProgram, unit_for
from mcf_core.optimum.problem import Problem
from mcf_core.optimum.search import Search
from mcf_core.optimum.trips import TripFlow, Trips

_PRIMAL_SIMPLEX = 4
# Most networks need far fewer, and it is only a start.
_MOST_ROUNDS = 40
_LEAST_GAIN = 1e-6


def joint_flow(search: Search, first: Trips) -> tuple[TripFlow, Floats]:
    """By column generation from the `first` routes, with each arc's mean price over the rounds.

    A route is worth 1 less the part of all departures that its transit time costs it. The flow is
    feasible only to HiGHS's tolerance.
    """
    problem, net, commodities = search.problem, search.problem.net, search.problem.commodities
    limits = problem.limits / np.maximum(problem.steps - problem.quickest, 1)
    unit = unit_for(np.minimum(first.least(net.capacity), limits[first.commodity]).max())
    program = LinearProgram(
        search.must_stop, presolve="off", simplex_strategy=_PRIMAL_SIMPLEX, simplex_scale_strategy=0
    )
    program.add_rows(np.full(commodities, -np.inf), limits / unit)
    tolls, finder = net.transit / problem.steps, cache(lambda: _RouteFinder(problem))
    enough = search.proof.bound * (1 - 1e-12) / (problem.steps * unit)
    routes, rates, all_prices = first, np.zeros(0), np.zeros(len(tolls))
    rounds: list[Trips] = []
    row_of: dict[int, int] = {}
    while len(routes) and len(rounds) < _MOST_ROUNDS:
        known = len(row_of)
        rows = [row_of.setdefault(arc, commodities + len(row_of)) for arc in routes.copies.tolist()]
        arcs = np.fromiter(row_of, np.int64)
        program.add_rows(np.full(len(arcs) - known, -np.inf), net.capacity[arcs[known:]] / unit)
        places = _after_own_row(routes, rows)
        entries = routes.lengths + 1, places, np.ones(len(places))
        program.add_columns(routes.sums(tolls) - 1, *entries)
        if search.must_stop() or (found := program.run()) is None or found.stopped:
            break
        rounds.append(routes)
        rates, prices = found.columns * unit, np.zeros(len(tolls))
        prices[arcs] = np.maximum(-found.duals[commodities:], 0)
        all_prices += prices
        if -found.objective >= enough:
            break
        routes = finder().cheaper_than(1 + found.duals[:commodities] - _LEAST_GAIN, tolls + prices)
    flow = TripFlow(Trips.joined(rounds), rates).where(rates > 0)
    return flow.greatest_first(), all_prices / max(len(rounds), 1)


def _after_own_row(routes: Trips, rows: list[int]) -> Ints:
    """For each route its commodity's row, and then its arcs' `rows`."""
    merged = routes.commodity.repeat(routes.lengths + 1)
    merged[np.arange(len(rows)) + np.arange(1, len(routes) + 1).repeat(routes.lengths)] = rows
    return merged


class _RouteFinder:
    """A*, guided by the transit time that is left. At another's zone that is infinite."""

    def __init__(self, problem: Problem) -> None:
        net, self._graph = problem.net, rx.PyDiGraph()
        self._graph.add_nodes_from(range(len(net.through)))
        arcs = zip(net.tail.tolist(), net.head.tolist(), range(len(net.tail)), strict=True)
        self._graph.extend_from_weighted_edge_list(list(arcs))
        least_left = (problem.horizon - problem.latest) / problem.steps
        self._searches = [
            (each, net.source.item(each), net.sink.item(each), least_left[each].tolist())
            for each in np.isfinite(problem.quickest).nonzero()[0].tolist()
        ]

    def cheaper_than(self, worth: Floats, costs: Floats) -> Trips:
        """Each commodity's cheapest route, if it costs less than the commodity's `worth`."""
        cost, between = costs.tolist().__getitem__, self._graph.get_all_edge_data
        commodities, ways = [], []
        for commodity, source, sink, least_left in self._searches:
            nodes = rx.digraph_astar_shortest_path(
                self._graph, source, sink.__eq__, cost, least_left.__getitem__
            )
            parallels = [between(tail, head) for tail, head in pairwise(list(nodes))]
            way = [arcs[0] if len(arcs) == 1 else min(arcs, key=cost) for arcs in parallels]
            if sum(map(cost, way)) < worth[commodity]:
                commodities.append(commodity)
                ways.append(way)
        return Trips.of(commodities, ways)
