"""The optimum in the path formulation, for problems small enough to read on a page.

There is a variable for each path and departure, and a constraint for each arc copy, demand, supply
and need. Capacities are fixed: reversed lanes must already be arcs of the network.
"""

import math
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal

import numpy as np

from mcf_core.network import Network, as_written, indexed
from mcf_core.options import Options
from mcf_core.program.arc_form import without_time_if_static
from mcf_core.quantities import dual_values, paths_of, terminal_dual_values
from mcf_core.sharing.reach import open_arcs, shortest_times
from mcf_core.solution import Solution

MOST_PATHS = 40
MOST_ARCS = 200
# A search for simple paths can meet exponentially many dead ends.
_MOST_SEARCH_STEPS = 20_000


@dataclass(frozen=True, order=True)
class TimedPath:
    """A commodity's path in the time-expanded graph, as the (step, arc) pairs that it enters."""

    commodity: int
    copies: tuple[tuple[int, int], ...]


@dataclass(frozen=True)
class Constraint:
    """A constraint that the paths at the positions `paths` carry at most `limit` together.

    The `subject` of a capacity is an arc, at `step`; that of a terminal's supply or need is its
    helper arc; and that of a demand is a commodity.
    """

    kind: Literal["capacity", "terminal", "demand"]
    subject: int
    paths: tuple[int, ...]
    limit: float
    dual_value: float
    step: int = 0


@dataclass(frozen=True)
class PathForm:
    """The program, with optimal solutions of it and of its dual."""

    paths: list[TimedPath]
    flows: list[float]
    constraints: list[Constraint]
    # The number of constraints that are left out, because the others imply them.
    implied: int

    def constraints_of(self, path: int) -> list[int]:
        return [place for place, each in enumerate(self.constraints) if path in each.paths]


def all_paths(network: Network, options: Options) -> list[TimedPath] | None:
    """Every path that an optimum could need, for settled `options`; None if they are too many."""
    if len(network.arcs) > MOST_ARCS or len(network.commodities) > MOST_PATHS:
        return None
    paths = []
    search = _search(as_written(network) if options.static else network, options)
    for search_steps, path in enumerate(search):
        if path:
            paths.append(path)
        if len(paths) > MOST_PATHS or search_steps > _MOST_SEARCH_STEPS:
            return None
    return paths


def _search(network: Network, options: Options) -> Iterator[TimedPath | None]:
    """A depth-first search. Each of its steps yields the path that it completes, or None."""
    net = without_time_if_static(network, options)
    horizon, storage = options.horizon or 0, net.storage | options.storage
    for commodity, to_sink in enumerate(shortest_times(net, to_sink=True)):
        source, is_open = int(net.source[commodity]), open_arcs(net, commodity)
        stack: list[tuple[int, int, tuple[tuple[int, int], ...]]] = [(source, 0, ())]
        while stack:
            node, step, copies = stack.pop()
            if step + to_sink[node] > horizon:
                continue
            if node == net.sink[commodity]:
                yield TimedPath(commodity, copies)
                continue
            yield None
            # Waiting at one of several sources is no better than leaving it later.
            has_just_started = len(copies) == 1 and net.is_helper[copies[0][1]]
            if (storage[node] and not has_just_started) or node == source:
                stack.append((node, step + 1, copies))
            for arc in np.flatnonzero(is_open & (net.tail == node)).tolist():
                head, arrival = int(net.head[arc]), step + int(net.transit[arc])
                # Coming back to a node helps only if it is later, and waiting there is forbidden.
                visits = [when + net.transit[way] for when, way in copies if net.head[way] == head]
                is_needless = visits and (storage[head] or arrival in visits)
                if network.arcs[arc].capacity_at(step) and not is_needless:
                    stack.append((head, arrival, (*copies, (step, arc))))


def path_form(optimum: Solution, paths: list[TimedPath]) -> PathForm:
    """The program on `paths`, with the flows and dual values of a proven `optimum`."""
    net, flows = indexed(optimum.network), _flows(optimum)
    paths = sorted({*paths, *flows})
    constraints = [*_capacities(optimum, paths)]
    if optimum.options.limit_to_demand:
        constraints += _supplies_and_needs(optimum, paths)
        costs = [
            sum(each.dual_value for each in constraints if place in each.paths)
            for place in range(len(paths))
        ]
        for commodity, demand in enumerate(net.demand.tolist()):
            own = tuple(place for place, path in enumerate(paths) if path.commodity == commodity)
            if own and demand < math.inf:
                # A demand's dual value raises the cost of its cheapest path to 1.
                shortfall = 1 - min(costs[place] for place in own)
                dual_value = shortfall if shortfall > 1e-7 else 0.0
                constraints.append(Constraint("demand", commodity, own, demand, dual_value))
    needed = _without_implied(constraints)
    carried = [flows.get(path, 0.0) for path in paths]
    return PathForm(paths, carried, needed, len(constraints) - len(needed))


def _capacities(optimum: Solution, paths: list[TimedPath]) -> Iterator[Constraint]:
    net, duals, users = indexed(optimum.network), dual_values(optimum), defaultdict(list)
    for place, path in enumerate(paths):
        for step, arc in path.copies:
            users[arc, step].append(place)
    all_capacities = math.fsum(net.capacity[~net.is_helper])
    for (arc, step), places in sorted(users.items()):
        capacity, dual_value = optimum.network.arcs[arc].capacity_at(step), float(duals[step, arc])
        # A helper arc's capacity stands for "unlimited", and is shown only if it could matter.
        if not net.is_helper[arc] or dual_value or capacity < all_capacities:
            yield Constraint("capacity", arc, tuple(places), capacity, dual_value, step)


def _supplies_and_needs(optimum: Solution, paths: list[TimedPath]) -> Iterator[Constraint]:
    limits, duals = indexed(optimum.network).total_limit, terminal_dual_values(optimum)
    for arc in np.flatnonzero(np.isfinite(limits)).tolist():
        ends = ((path.copies[0][1], path.copies[-1][1]) for path in paths)
        if users := tuple(place for place, arcs in enumerate(ends) if arc in arcs):
            yield Constraint("terminal", arc, users, float(limits[arc]), float(duals[arc]))


def _flows(optimum: Solution) -> dict[TimedPath, float]:
    flows: dict[TimedPath, float] = defaultdict(float)
    for commodity in range(len(optimum.network.commodities)):
        for path in paths_of(optimum, commodity):
            for departure in range(path.first, path.last + 1):
                steps = [departure + entry for entry in path.entries]
                flows[TimedPath(commodity, tuple(zip(steps, path.arcs, strict=True)))] += path.rate
    return flows


def _without_implied(constraints: list[Constraint]) -> list[Constraint]:
    """Drop a constraint of dual value 0 if another bounds all its paths by a limit no higher."""
    kept = list(constraints)
    for each in reversed(constraints):
        others = [other for other in kept if other is not each]
        if not each.dual_value and any(
            other.limit <= each.limit and set(each.paths) <= set(other.paths) for other in others
        ):
            kept = others
    return kept
