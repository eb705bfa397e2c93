"""Algorithm 3, steps 1 and 3: one commodity's layer of the time-expanded graph, and its flow."""

from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from mcf_core.flows.decompose import joined_departures, paths_of, without_cycles
from mcf_core.flows.max_flow import Graph, max_flow
from mcf_core.network import Bools, Floats, Indexed, Ints
from mcf_core.results import PathFlow, Routing, Runs

_HOLDOVER = -1


@dataclass(frozen=True, eq=False)
class _Layer:
    """Per arc of `graph`: the network's arc or _HOLDOVER, and when it is entered and left."""

    graph: Graph
    arc: Ints
    entered: Ints
    left: Ints

    def where(self, keep: Bools) -> "_Layer":
        graph = self.graph
        part = replace(
            graph, tail=graph.tail[keep], head=graph.head[keep], capacity=graph.capacity[keep]
        )
        return _Layer(part, self.arc[keep], self.entered[keep], self.left[keep])


def layer_flow(
    net: Indexed, commodity: int, shares: Floats, limit: float, storage: Bools, prefer_short: bool
) -> Routing:
    """A maximum flow within `shares`, which is [step, arc] and 0 where an arc would end after T.

    With `prefer_short`, the one that spends the least time on arcs, then waiting and arriving.
    """
    layer = _build_layer(net, commodity, shares, storage)
    graph, moving = layer.graph, layer.arc != _HOLDOVER
    flow = max_flow(graph, limit, _costs(layer, len(shares)) if prefer_short else None)
    units = without_cycles(graph, flow.units, among=layer.entered == layer.left)
    amounts = flow.scale.to_amounts(units)

    def runs(keep: Bools, values: Floats) -> Runs:
        steps = layer.entered[keep]
        return Runs.of(commodity, layer.arc[keep], steps, steps, values[keep])

    used = units > 0
    return Routing(
        value=flow.value,
        flows=runs(moving & (amounts > flow.noise), amounts),
        cut=runs(flow.cut, graph.capacity),
        trace_paths=partial(
            _paths, commodity, layer.where(used), units[used], flow.scale.factor, flow.noise
        ),
    )


def _build_layer(net: Indexed, commodity: int, shares: Floats, storage: Bools) -> _Layer:
    """The copy of node v at θ is θ·n + v. All copies of a terminal are one node."""
    nodes, source, sink = len(storage), int(net.source[commodity]), int(net.sink[commodity])
    step, arc = np.divmod(np.flatnonzero(shares > 0), len(net.tail))
    holders = np.flatnonzero(storage)
    holders = holders[(holders != source) & (holders != sink)]
    holder = np.tile(holders, len(shares) - 1)
    held = np.repeat(np.arange(len(shares) - 1), len(holders))
    entered = np.concatenate([step, held])
    left = np.concatenate([step + net.transit[arc], held + 1])
    tail, head = np.concatenate([net.tail[arc], holder]), np.concatenate([net.head[arc], holder])
    tail = np.where(tail == source, source, entered * nodes + tail)
    head = np.where(head == sink, sink, left * nodes + head)
    # On a road network most copies are out of reach, and OR-Tools would pay for each number.
    used = np.zeros(nodes * len(shares), dtype=bool)
    used[tail] = used[head] = used[[source, sink]] = True
    copies = np.flatnonzero(used)
    number = np.empty(len(used), dtype=np.int64)
    number[copies] = np.arange(len(copies))
    graph = Graph(
        nodes=len(copies),
        tail=number[tail],
        head=number[head],
        capacity=np.concatenate([shares[step, arc], np.full(len(holder), np.inf)]),
        source=int(number[source]),
        sink=int(number[sink]),
    )
    return _Layer(graph, np.concatenate([arc, np.full(len(holder), _HOLDOVER)]), entered, left)


def _costs(layer: _Layer, steps: int) -> Ints:
    travel = 2 * steps * (layer.left - layer.entered) + 1
    arrival = np.where(layer.graph.head == layer.graph.sink, layer.left, 0)
    return np.where(layer.arc == _HOLDOVER, 1, travel + arrival)


def _paths(
    commodity: int, layer: _Layer, units: Ints, factor: float, noise: float
) -> list[PathFlow]:
    """Path flows with departure times."""
    arc, entered, left = layer.arc.tolist(), layer.entered.tolist(), layer.left.tolist()
    departures = []
    for path, carried in paths_of(layer.graph, units):
        if (rate := carried / factor) > noise:
            moves, start = [copy for copy in path if arc[copy] != _HOLDOVER], entered[path[0]]
            route = tuple(arc[copy] for copy in moves)
            entries = tuple(entered[copy] - start for copy in moves)
            duration = left[path[-1]] - start
            departures.append(PathFlow(commodity, route, entries, duration, rate, start, start))
    return joined_departures(departures)
