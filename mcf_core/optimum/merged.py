"""All commodities' layers as one graph, in which those that share a source or a sink share a layer.

Flow from one source to several sinks splits into trips whatever way it takes, so merging loses
nothing, and it makes the linear program much smaller.
"""

from __future__ import annotations

from collections import Counter
from dataclasses import dataclass, replace

import numpy as np

from mcf_core.flows.decompose import paths_of, without_cycles
from mcf_core.flows.max_flow import Flow, Graph
from mcf_core.network import Bools, Floats, Ints
from mcf_core.optimum.problem import Problem, TripFlow, Trips

SOURCE, SINK = 0, 1
# Then comes a node per commodity, and then the layers.
_FIRST_COMMODITY = 2
NO_COPY = -1


@dataclass(frozen=True, eq=False)
class Layer:
    """Commodities with one terminal, the hub, in common, and when any of them can enter an arc."""

    members: Ints
    hub_is_source: bool
    arcs: Ints
    first: Ints
    last: Ints

    @property
    def size(self) -> int:
        return int((self.last - self.first + 1).sum())


@dataclass(frozen=True, eq=False)
class Merged:
    """The graph's first arcs carry one commodity's whole value each, in their order.

    Each other arc is a `copy` of a network's arc, or is NO_COPY: it waits, or joins a terminal.
    """

    graph: Graph
    copy: Ints

    def with_capacity(self, capacity: Floats) -> Merged:
        return Merged(replace(self.graph, capacity=capacity), self.copy)


def merged_layers(problem: Problem, wanted: Bools) -> list[Layer]:
    """Again and again, the terminal that most of the remaining commodities have makes a layer."""
    net, layers = problem.net, []
    left = wanted & problem.usable.any(axis=1)
    while left.any():
        ends = [(True, end) for end in net.source[left].tolist()]
        ends += [(False, end) for end in net.sink[left].tolist()]
        hub_is_source, hub = Counter(ends).most_common(1)[0][0]
        members = np.flatnonzero(left & ((net.source if hub_is_source else net.sink) == hub))
        left[members] = False
        member, arc = np.nonzero(problem.usable[members])
        own_first, own_last = problem.entry_steps(members[member], arc)
        first, last = np.full(len(net.tail), problem.steps), np.full(len(net.tail), -1)
        np.minimum.at(first, arc, own_first)
        np.maximum.at(last, arc, own_last)
        arcs = np.flatnonzero(first <= last)
        layers.append(Layer(members, hub_is_source, arcs, first[arcs], last[arcs]))
    return layers


def merged_graph(problem: Problem, layers: list[Layer]) -> Merged:
    """Every arc's capacity is unlimited here: the limits are on the copies and the values."""
    own = _FIRST_COMMODITY + np.arange(problem.commodities)
    from_hub = np.zeros(problem.commodities, dtype=bool)
    parts, start = [], _FIRST_COMMODITY + problem.commodities
    for layer in layers:
        from_hub[layer.members] = layer.hub_is_source
        parts += _arcs_of(problem, layer, start)
        start += problem.steps * len(problem.net.storage)
    values = np.where(from_hub, own, SOURCE), np.where(from_hub, SINK, own), own * 0 + NO_COPY
    tail, head, copy = (np.concatenate(column) for column in zip(values, *parts, strict=True))
    nodes, number = np.unique(np.concatenate([[SOURCE, SINK], tail, head]), return_inverse=True)
    tail, head = np.split(number[2:], 2)
    return Merged(Graph(len(nodes), tail, head, np.full(len(tail), np.inf), SOURCE, SINK), copy)


def _arcs_of(problem: Problem, layer: Layer, start: int) -> list[tuple[Ints, Ints, Ints]]:
    """Tails, heads and copies. The layer's copy of node v at θ is start + θ·n + v."""
    net, members = problem.net, layer.members

    def at(step: Ints, node: Ints) -> Ints:
        return start + step * len(net.storage) + node

    arc, step = _each_step(layer.arcs, layer.first, layer.last)
    tail, head = at(step, net.tail[arc]), at(step + net.transit[arc], net.head[arc])
    copy = step * len(net.tail) + arc
    hubs, ends = (net.source, net.sink) if layer.hub_is_source else (net.sink, net.source)
    hub, ends = hubs[members[0]], ends[members]
    member, step = _each_step(
        members, problem.earliest[members, ends], problem.latest[members, ends]
    )
    if layer.hub_is_source:
        tail[net.tail[arc] == hub] = SOURCE
        joins = at(step, net.sink[member]), _FIRST_COMMODITY + member
    else:
        head[net.head[arc] == hub] = SINK
        joins = _FIRST_COMMODITY + member, at(step, net.source[member])
    first, last = problem.earliest[members].min(axis=0), problem.latest[members].max(axis=0) - 1
    holders = np.flatnonzero(net.storage & (first <= last))
    holders = holders[holders != hub]
    holder, step = _each_step(holders, first[holders], last[holders])
    return [
        (tail, head, copy),
        (*joins, np.full(len(member), NO_COPY)),
        (at(step, holder), at(step + 1, holder), np.full(len(holder), NO_COPY)),
    ]


def _each_step(items: Ints, first: Ints | Floats, last: Ints | Floats) -> tuple[Ints, Ints]:
    """Each item once for each of its steps first … last, and those steps."""
    counts = (last - first + 1).astype(np.int64)
    offsets = first.astype(np.int64) - (np.cumsum(counts) - counts)
    return np.repeat(items, counts), np.repeat(offsets, counts) + np.arange(counts.sum())


def trips_of(problem: Problem, merged: Merged, flow: Flow) -> TripFlow:
    """Split a flow of the merged graph into the commodities' trips."""
    net, copy, arcs = problem.net, merged.copy.tolist(), len(problem.net.tail)
    tails, heads = net.tail.tolist(), net.head.tolist()
    instant = (merged.copy != NO_COPY) & (net.transit[merged.copy % arcs] == 0)
    owners, lengths, copies, rates = [], [], [], []
    for path, units in paths_of(merged.graph, without_cycles(merged.graph, flow.units, instant)):
        if (rate := units / flow.scale.factor) <= 1e-13 * flow.value:
            continue
        owner = min(path[0], path[-1])
        source, sink = int(net.source[owner]), int(net.sink[owner])
        trip: list[int] = []
        # In a shared layer a path may pass its own terminals, which a trip must not.
        for each in (copy[arc] for arc in path if copy[arc] != NO_COPY):
            if tails[each % arcs] == source:
                trip = []
            trip.append(each)
            if heads[each % arcs] == sink:
                break
        owners.append(owner)
        lengths.append(len(trip))
        copies += trip
        rates.append(rate)
    columns = (np.array(column, dtype=np.int64) for column in (owners, lengths, copies))
    return TripFlow(Trips(*columns), np.array(rates))
