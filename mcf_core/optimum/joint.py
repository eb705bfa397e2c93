"""A static flow of all commodities together, chosen for what it delivers when it is repeated."""

from itertools import pairwise

import numpy as np
import rustworkx as rx

from mcf_core.network import Floats
from mcf_core.optimum.highs import LinearProgram, unit_for
from mcf_core.optimum.problem import Problem
from mcf_core.optimum.search import Search
from mcf_core.optimum.trips import TripFlow, Trips

_PRIMAL_SIMPLEX = 4
# Further rounds gain less than they cost.
_MOST_ROUNDS = 40
_LEAST_GAIN = 1e-6


def joint_flow(search: Search, first: Trips) -> tuple[TripFlow, Floats]:
    """By column generation from the `first` routes. It is feasible only to HiGHS's tolerance.

    A route is worth 1 less the part of all departures that its transit time costs it.
    """
    problem, net, commodities = search.problem, search.problem.net, search.problem.commodities
    limits = problem.limits / np.maximum(problem.steps - problem.quickest, 1)
    unit = unit_for(np.minimum(first.least(net.capacity), limits[first.commodity]).max())
    program = LinearProgram(
        search.must_stop, presolve="off", simplex_strategy=_PRIMAL_SIMPLEX, simplex_scale_strategy=0
    )
    program.add_rows(np.full(commodities, -np.inf), limits / unit)
    tolls, finder = net.transit / problem.steps, _RouteFinder(problem)
    routes, rounds, rates, row_of = first, [], np.zeros(0), {}
    prices = np.zeros(len(tolls))
    for _ in range(_MOST_ROUNDS):
        known = len(row_of)
        rows = np.array([row_of.setdefault(arc, len(row_of)) for arc in routes.copies.tolist()])
        arcs = np.fromiter(row_of, np.int64)
        program.add_rows(np.full(len(arcs) - known, -np.inf), net.capacity[arcs[known:]] / unit)
        rows = routes.each_led_by(routes.commodity, commodities + rows)
        program.add_columns(routes.sums(tolls) - 1, routes.lengths + 1, rows, np.ones(len(rows)))
        if (found := program.run()) is None or found.stopped:
            break
        rounds.append(routes)
        rates = found.columns * unit
        if search.must_stop():
            break
        costs = tolls.copy()
        costs[arcs] -= np.minimum(found.duals[commodities:], 0)
        prices += costs - tolls
        routes = finder.cheaper_than(1 + found.duals[:commodities] - _LEAST_GAIN, costs)
        if not len(routes):
            break
    return TripFlow(Trips.joined(rounds), rates).where(rates > 0), prices / max(len(rounds), 1)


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
