"""Maximum flow and minimum cut for one commodity, on any graph given as arrays."""

import math
from dataclasses import dataclass

import numpy as np
from ortools.graph.python.max_flow import SimpleMaxFlow
from ortools.graph.python.min_cost_flow import SimpleMinCostFlow

from mcf_core.errors import LimitError
from mcf_core.flows.scaling import Scale, at_fitting_scale, greatest_degree, noise_level
from mcf_core.network import Bools, Floats, Ints


@dataclass(frozen=True, eq=False)
class Graph:
    """A single-commodity network as arrays. No arc enters the source or leaves the sink."""

    nodes: int
    tail: Ints
    head: Ints
    capacity: Floats
    source: int
    sink: int

    def flow_bound(self) -> float:
        leaving, entering = self.tail == self.source, self.head == self.sink
        return float(min(self.capacity[leaving].sum(), self.capacity[entering].sum()))


@dataclass(frozen=True, eq=False)
class Flow:
    """A flow in exact integer units, and the arcs of a minimum cut (none if the limit binds)."""

    units: Ints
    scale: Scale
    value: float
    noise: float
    cut: Bools


def max_flow(graph: Graph, limit: float = math.inf, cost: Ints | None = None) -> Flow:
    """A maximum flow up to `limit`; with `cost`, one of minimum cost. It may contain cycles."""
    # One more node feeds the source through an arc that carries the limit.
    tail = np.append(graph.tail, [graph.nodes, graph.sink]).astype(np.int32)
    head = np.append(graph.head, [graph.source, graph.sink]).astype(np.int32)
    # The empty loop at the sink makes OR-Tools know that node even when no arc reaches it.
    capacity = np.append(graph.capacity, [limit, 0])

    def attempt(scale: Scale) -> tuple[tuple[Scale, int, Ints, Bools], float]:
        solver = SimpleMaxFlow()
        arcs = solver.add_arcs_with_capacity(tail, head, scale.to_units(capacity))
        _require_solved(solver.solve(graph.nodes, graph.sink) == solver.OPTIMAL)
        source_side = np.zeros(graph.nodes + 1, dtype=bool)
        source_side[solver.get_source_side_min_cut()] = True
        cut = source_side[tail] & ~source_side[head]
        found = scale, solver.optimal_flow(), solver.flows(arcs)[:-2], cut[:-2]
        return found, float(capacity[cut].sum())

    summands = 2 if cost is None else greatest_degree(graph.tail, graph.head)
    scale, total, units, cut = at_fitting_scale(min(graph.flow_bound(), limit), summands, attempt)
    if cost is not None and total > 0:
        supplies = {graph.source: total, graph.sink: -total}
        units = min_cost_flow(
            graph.tail, graph.head, scale.to_units(graph.capacity), cost, supplies
        )
    value = float(scale.to_amounts(total))
    return Flow(units, scale, value, noise_level(value, graph.capacity), cut)


def min_cost_flow(
    tail: Ints, head: Ints, capacity: Ints, cost: Ints, supplies: dict[int, int]
) -> Ints:
    """A minimum-cost flow in integer units; without supplies, a circulation."""
    solver = SimpleMinCostFlow()
    arcs = solver.add_arcs_with_capacity_and_unit_cost(
        tail.astype(np.int32), head.astype(np.int32), capacity, cost
    )
    for node, supply in supplies.items():
        solver.set_node_supply(node, supply)
    _require_solved(solver.solve() == solver.OPTIMAL)
    return np.asarray(solver.flows(arcs))


def _require_solved(solved: bool) -> None:
    if not solved:
        raise LimitError(
            "The transit times are too long for a network of this size. Use longer steps."
        )
