"""Algorithm 2: a temporally repeated flow within one commodity's shares.

No layer graph is built, so the cost does not grow with the horizon.
"""

import math
from bisect import bisect_right
from collections.abc import Iterable
from dataclasses import replace
from functools import partial
from itertools import accumulate

import numpy as np

from mcf_core.flows.decompose import UnitPath, paths_of, quickest_paths_first, without_cycles
from mcf_core.flows.max_flow import Graph, max_flow, min_cost_flow
from mcf_core.flows.scaling import Scale, at_fitting_scale, greatest_degree, noise_level
from mcf_core.flows.static import graph_within
from mcf_core.network import Floats, Indexed, Ints
from mcf_core.results import PathFlow, Routing, Runs, runs_of_paths


def repeated_flow(
    net: Indexed, commodity: int, shares: Floats, limit: float, horizon: int
) -> Routing:
    """Repeat the static flow that maximises (T + 1)|φ| − Σ τ φ (our default).

    This is the Ford–Fulkerson method for a maximum flow over time: a minimum-cost circulation with
    the transit times as costs, and a return arc from sink to source of cost −(T + 1).
    """
    graph, arcs = graph_within(net, commodity, shares)
    transit = net.transit[arcs]
    # A return cost below minus the sum of all transit times would give the same circulation.
    cost = np.append(transit, -min(horizon + 1, transit.sum() + 1))
    tail, head = np.append(graph.tail, graph.sink), np.append(graph.head, graph.source)

    def attempt(scale: Scale) -> tuple[tuple[Scale, Ints, Runs], float]:
        capacity = scale.to_units(np.append(graph.capacity, math.inf))
        units = min_cost_flow(tail, head, capacity, cost, {})[:-1]
        first, last = steps_in_cut(graph, transit, units, capacity[:-1], horizon)
        cut = Runs.of(commodity, arcs, first, last, graph.capacity).where(first <= last)
        return (scale, units, cut), float(cut.value.sum())

    scale, units, cut = at_fitting_scale(graph.flow_bound(), greatest_degree(tail, head), attempt)
    decomposition = paths_of(graph, without_cycles(graph, units, among=transit == 0))
    noise = noise_level(float(cut.value.sum()), graph.capacity)
    paths = _repeated(commodity, decomposition, arcs, transit, scale, noise, horizon)
    return _routing([path for path in paths if path.last >= 0], [], cut, limit)


def repeated_flow_as_printed(
    net: Indexed, commodity: int, shares: Floats, limit: float, horizon: int
) -> Routing:
    """Repeat a maximum static flow, as the paper does. The cut proves that static maximum only."""
    graph, arcs = graph_within(net, commodity, shares)
    transit = net.transit[arcs]
    flow = max_flow(graph, cost=transit)
    decomposition = quickest_paths_first(graph, without_cycles(graph, flow.units), transit)
    paths = _repeated(commodity, decomposition, arcs, transit, flow.scale, flow.noise, horizon)
    cut = Runs.of(commodity, arcs[flow.cut], 0, 0, graph.capacity[flow.cut])
    in_time = [path for path in paths if path.last >= 0]
    return _routing(in_time, [path for path in paths if path.last < 0], cut, limit)


def _repeated(
    commodity: int,
    decomposition: Iterable[UnitPath],
    arcs: Ints,
    transit: Ints,
    scale: Scale,
    noise: float,
    horizon: int,
) -> list[PathFlow]:
    """The path flows that send each static path's rate at the steps 0 … T − τ_P."""
    paths = []
    for path, units in decomposition:
        *entries, duration = accumulate(transit[path].tolist(), initial=0)
        if (rate := units / scale.factor) > noise:
            used = tuple(arcs[path].tolist())
            last = horizon - duration
            paths.append(PathFlow(commodity, used, tuple(entries), duration, rate, 0, last))
    return sorted(paths, key=lambda path: path.duration)


def _routing(paths: list[PathFlow], too_slow: list[PathFlow], cut: Runs, limit: float) -> Routing:
    """The routing of these paths, reduced to its earliest arrivals if it exceeds `limit`."""
    value = math.fsum(path.amount for path in paths)
    if value > limit:
        paths, value, cut = _earliest_part(paths, limit), limit, cut.where(slice(0))
    return Routing(value, runs_of_paths(paths), cut, partial(list, paths), too_slow)


def _earliest_part(paths: list[PathFlow], limit: float) -> list[PathFlow]:
    """The part of a repeated flow that arrives first and adds up to `limit`."""

    def arrived_by(time: int) -> float:
        return math.fsum(path.rate * max(0, time + 1 - path.duration) for path in paths)

    horizon = paths[0].last + paths[0].duration
    final_step = bisect_right(range(horizon), limit, key=arrived_by)
    missing = limit - arrived_by(final_step - 1)
    kept = []
    for path in paths:
        departure = final_step - path.duration
        piece = min(path.rate, missing) if departure >= 0 and missing > 1e-14 * limit else 0
        missing -= piece
        last_full = departure if piece == path.rate else departure - 1
        if last_full >= 0:
            kept.append(replace(path, last=last_full))
        if 0 < piece < path.rate:
            kept.append(replace(path, rate=piece, first=departure, last=departure))
    return kept


def steps_in_cut(
    graph: Graph, transit: Ints, units: Ints, capacity: Ints, horizon: int
) -> tuple[Ints, Ints]:
    """Per arc, its first and last step in the minimum cut over time; none if first > last."""
    reached = _reach_times(graph, transit, units, capacity, horizon)
    return reached[graph.tail], reached[graph.head] - transit - 1


def _reach_times(graph: Graph, transit: Ints, units: Ints, capacity: Ints, horizon: int) -> Ints:
    """When each node joins the source's side of the minimum cut over time.

    These are the shortest distances in the residual graph, capped at T + 1 (Bellman–Ford).
    """
    forward, backward = units < capacity, units > 0
    tail = np.concatenate([graph.tail[forward], graph.head[backward]])
    head = np.concatenate([graph.head[forward], graph.tail[backward]])
    length = np.concatenate([transit[forward], -transit[backward]])
    reached = np.full(graph.nodes, horizon + 1)
    reached[graph.source] = 0
    while True:
        offered = reached[tail] + length
        shorter = (offered < reached[head]).nonzero()[0]
        if not len(shorter):
            return reached
        np.minimum.at(reached, head[shorter], offered[shorter])
