"""A static flow of all commodities together, chosen for what it delivers when it is repeated."""

from collections.abc import Callable, Iterator
from itertools import chain, pairwise

import numpy as np
import rustworkx as rx

from mcf_core.network import Floats
from mcf_core.optimum.goals import LEAST_GAIN
from mcf_core.optimum.highs import LinearProgram, unit_for
from mcf_core.optimum.problem import Problem
from mcf_core.optimum.trips import TripFlow, Trips

_PRIMAL_SIMPLEX = 4
# Further rounds gain less than they cost.
_MOST_ROUNDS = 10


def joint_flows(
    problem: Problem, routes: Trips, must_stop: Callable[[], bool]
) -> Iterator[TripFlow]:
    """Better and better flows, the first along these `routes`, and each feasible.

    A route is worth 1 less the part of all departures that its transit time costs it.
    """
    net, commodities = problem.net, problem.commodities
    limits = problem.limits / np.maximum(problem.steps - problem.quickest, 1)
    unit = unit_for(np.minimum(routes.least(net.capacity), limits[routes.commodity]).max())
    program = LinearProgram(
        must_stop, presolve="off", simplex_strategy=_PRIMAL_SIMPLEX, simplex_scale_strategy=0
    )
    program.add_rows(np.full(commodities, -np.inf), limits / unit)
    tolls, finder = net.transit / problem.steps, _RouteFinder(problem)
    known, row, priced = Trips.joined([]), np.full(len(tolls), -1), np.zeros(0, dtype=np.int64)
    for _ in range(_MOST_ROUNDS):
        new = np.unique(routes.copies[row[routes.copies] < 0])
        row[new] = commodities + len(priced) + np.arange(len(new))
        known, priced = Trips.joined([known, routes]), np.append(priced, new)
        program.add_rows(np.full(len(new), -np.inf), net.capacity[new] / unit)
        rows = np.insert(row[routes.copies], routes.starts, routes.commodity)
        program.add_columns(routes.sums(tolls) - 1, routes.lengths + 1, rows, np.ones(len(rows)))
        if (found := program.run()) is None or found.stopped:
            return
        flow = TripFlow(known, found.columns * unit)
        yield flow.where(flow.rates > 0).within(net.capacity, limits, np.zeros(commodities))
        costs = tolls.copy()
        costs[priced] -= np.minimum(found.duals[commodities:], 0)
        routes = finder.cheapest(costs)
        worth = 1 + found.duals[routes.commodity]
        if not len(routes := routes.where(routes.sums(costs) < worth - 1e-6)):
            return


class _RouteFinder:
    """A*, guided by the transit time that is left. That is infinite at a zone, which so is avoided."""

    def __init__(self, problem: Problem) -> None:
        self._net = net = problem.net
        self._commodities = np.flatnonzero(problem.quickest <= problem.horizon).tolist()
        self._least_left = (problem.horizon - problem.latest) / problem.steps
        self._graph = rx.PyDiGraph()
        self._graph.add_nodes_from(range(len(net.through)))
        arcs = zip(net.tail.tolist(), net.head.tolist(), range(len(net.tail)), strict=True)
        self._graph.extend_from_weighted_edge_list(list(arcs))

    def cheapest(self, costs: Floats) -> Trips:
        """A route for each commodity that can arrive in time."""
        cost, graph, ways = costs.tolist().__getitem__, self._graph, []
        for commodity in self._commodities:
            source, sink = self._net.source.item(commodity), self._net.sink.item(commodity)
            least_left = self._least_left[commodity].item
            nodes = rx.digraph_astar_shortest_path(graph, source, sink.__eq__, cost, least_left)
            ways.append([min(graph.get_all_edge_data(*hop), key=cost) for hop in pairwise(nodes)])
        return Trips.of(self._commodities, ways)
