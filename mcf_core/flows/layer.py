"""Algorithm 3, steps 1 and 3: one commodity's layer of the time-expanded graph, and its flow."""

from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from mcf_core.flows.decompose import joined_departures, paths_of, without_cycles
from mcf_core.flows.max_flow import Graph, max_flow
from mcf_core.network import Bools, Floats, Indexed, Ints
from mcf_core.results import PathFlow, Routing, Runs

_HOLDOVER = -1
# An arc that all copies of one helper arc pass, and whose capacity is its supply or need.
_TOTAL_LIMIT = -2


@dataclass(frozen=True, eq=False)
class _Layer:
    """Per arc of `graph`: the arc that it copies (or a code), and when it is entered and left."""

    graph: Graph
    arc: Ints
    entered: Ints
    left: Ints

    def where(self, keep: Bools | Ints) -> "_Layer":
        graph = self.graph
        part = replace(
            graph, tail=graph.tail[keep], head=graph.head[keep], capacity=graph.capacity[keep]
        )
        return _Layer(part, self.arc[keep], self.entered[keep], self.left[keep])


def layer_flow(
    net: Indexed,
    commodity: int,
    shares: Floats,
    limit: float,
    storage: Bools,
    prefer_short: bool,
    limit_terminals: bool = False,
) -> Routing:
    """A maximum flow within `shares`, which is [step, arc] and 0 where an arc would end after T.

    Its value is at most `limit`. With `prefer_short`, it is the maximum flow that spends the least
    time on arcs, and then waits least and arrives first. With `limit_terminals`, it keeps to the
    supplies and needs.
    """
    layer = _build_layer(net, commodity, shares, storage)
    cost = _costs(layer, len(shares)) if prefer_short else None
    return _routing(net, commodity, layer, limit, cost, limit_terminals)


def closest_layer_flow(
    net: Indexed,
    commodity: int,
    shares: Floats,
    limit: float,
    storage: Bools,
    target: Floats,
    limit_terminals: bool,
) -> Routing:
    """Like `layer_flow`, but the maximum flow with the least sum of differences from `target`.

    Each arc copy becomes two: one that takes up to the target at a cost of -1, and one that takes
    the rest of the share at a cost of 1.
    """
    layer = _build_layer(net, commodity, shares, storage)
    moving, capacity = np.flatnonzero(layer.arc >= 0), layer.graph.capacity
    wanted = np.minimum(target[layer.entered[moving], layer.arc[moving]], capacity[moving])
    cost = np.append(layer.arc >= 0, np.full(len(moving), -1))
    layer = layer.where(np.append(np.arange(len(capacity)), moving))
    layer.graph.capacity[moving] -= wanted
    layer.graph.capacity[len(capacity) :] = wanted
    is_open = layer.graph.capacity > 0
    return _routing(net, commodity, layer.where(is_open), limit, cost[is_open], limit_terminals)


def _routing(
    net: Indexed,
    commodity: int,
    layer: _Layer,
    limit: float,
    cost: Ints | None,
    limit_terminals: bool,
) -> Routing:
    """A maximum flow in the layer; with `cost`, one of minimum cost."""
    has_limit = np.isfinite(net.total_limit) & limit_terminals
    terminals = np.flatnonzero(has_limit & (net.owner == commodity))
    if len(terminals):
        layer = _with_total_limits(layer, net, terminals)
        cost = None if cost is None else np.append(cost, np.zeros_like(terminals))
    graph, moving = layer.graph, layer.arc >= 0
    flow = max_flow(graph, limit, cost)
    units = without_cycles(graph, flow.units, among=layer.entered == layer.left)
    amounts = flow.scale.to_amounts(units)

    def runs(keep: Bools, values: Floats) -> Runs:
        steps = layer.entered[keep]
        return Runs.of(commodity, layer.arc[keep], steps, steps, values[keep])

    used = units > 0
    return Routing(
        value=flow.value,
        flows=runs(moving & (amounts > flow.noise), amounts),
        cut=runs(moving & flow.cut, graph.capacity),
        cut_terminals=terminals[flow.cut[layer.arc == _TOTAL_LIMIT]].tolist(),
        trace_paths=partial(
            _paths, commodity, layer.where(used), units[used], flow.scale.factor, flow.noise
        ),
    )


def _build_layer(net: Indexed, commodity: int, shares: Floats, storage: Bools) -> _Layer:
    """The commodity's layer of the time-expanded graph, with its shares as capacities.

    The copy of node v at θ is θ·n + v. All copies of the source, and of the sink, are merged.
    """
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
    # Number only the copies in use: on a road network they are few, and OR-Tools allocates all.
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


def _with_total_limits(layer: _Layer, net: Indexed, helper_arcs: Ints) -> _Layer:
    """Lead all copies of each of these helper arcs through a new node and a _TOTAL_LIMIT arc."""
    graph = layer.graph
    new_nodes = graph.nodes + np.arange(len(helper_arcs))
    copies = np.flatnonzero(np.isin(layer.arc, helper_arcs))
    new_node = new_nodes[np.searchsorted(helper_arcs, layer.arc[copies])]
    tail, head = graph.tail.copy(), graph.head.copy()
    tail[copies] = np.where(tail[copies] == graph.source, new_node, tail[copies])
    head[copies] = np.where(head[copies] == graph.sink, new_node, head[copies])
    is_supply = net.is_supply[helper_arcs]
    extended = replace(
        graph,
        nodes=graph.nodes + len(helper_arcs),
        tail=np.append(tail, np.where(is_supply, graph.source, new_nodes)),
        head=np.append(head, np.where(is_supply, new_nodes, graph.sink)),
        capacity=np.append(graph.capacity, net.total_limit[helper_arcs]),
    )
    no_time = np.zeros_like(helper_arcs)
    return _Layer(
        extended,
        np.append(layer.arc, no_time + _TOTAL_LIMIT),
        np.append(layer.entered, no_time),
        np.append(layer.left, no_time),
    )


def _costs(layer: _Layer, steps: int) -> Ints:
    """Arc costs that prefer the least transit time, and then little waiting and early arrival."""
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
            moves = [copy for copy in path if arc[copy] >= 0]
            start = entered[moves[0]]
            arcs = tuple(arc[copy] for copy in moves)
            entries = tuple(entered[copy] - start for copy in moves)
            duration = left[moves[-1]] - start
            departures.append(PathFlow(commodity, arcs, entries, duration, rate, start, start))
    return joined_departures(departures)
