"""The graph of the arc formulation, where commodities with a common terminal share a layer.

Any flow from one source to several sinks decomposes into paths that bring each sink its amount, and
so does one from several sources to one sink. Aggregating such commodities therefore loses nothing,
and divides the number of variables by up to the number of commodities in a layer.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from mcf_core.flows.decompose import paths_of, without_cycles
from mcf_core.flows.max_flow import Flow as UnitFlow
from mcf_core.flows.max_flow import Graph
from mcf_core.network import Bools, Floats, Ints
from mcf_core.optimum.paths import Flow, Paths
from mcf_core.optimum.problem import Problem, each_step

NO_COPY = NO_OWNER = -1
# Before the nodes are numbered: the ends of the graph, which come after all the others.
_SOURCE, _SINK = 2**62, 2**62 + 1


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
    """Arcs between the layers' nodes, the source (number `inner_nodes`) and the sink (the next).

    An arc is a `copy` of a network's arc, or joins the terminal of its `owner` to an end of the
    graph, or else is a holdover arc.
    """

    inner_nodes: int
    tail: Ints
    head: Ints
    copy: Ints
    owner: Ints

    def graph(self, capacity: Floats, most: Floats) -> Graph:
        """The graph with these capacities, and an arc per commodity that limits it to `most`."""
        source, sink = self.inner_nodes, self.inner_nodes + 1
        own, owned = sink + 1 + np.arange(len(most)), self.owner != NO_OWNER
        tail = np.where(owned & (self.tail == source), own[self.owner], self.tail)
        head = np.where(owned & (self.head == sink), own[self.owner], self.head)
        enters = np.isin(own, tail)
        return Graph(
            nodes=sink + 1 + len(most),
            tail=np.append(tail, np.where(enters, source, own)),
            head=np.append(head, np.where(enters, own, sink)),
            capacity=np.append(capacity, most),
            source=source,
            sink=sink,
        )


def merged_layers(problem: Problem, wanted: Bools) -> list[Layer]:
    """A small set of layers, found greedily, for the `wanted` commodities that can arrive."""
    net, layers = problem.net, []
    left = wanted & problem.usable.any(axis=1)
    while left.any():
        hub_is_source, hub = _next_hub(net.source[left], net.sink[left])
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


def _next_hub(sources: Ints, sinks: Ints) -> tuple[bool, int]:
    """The hub of the next layer: whether it is a source, and its node.

    A commodity that has one terminal to itself loses nothing by joining the layer of its other.
    If there is no such commodity, the busiest terminal is taken.
    """
    at_source, at_sink = np.bincount(sources)[sources], np.bincount(sinks)[sinks]
    is_alone = np.minimum(at_source, at_sink) == 1
    chosen = is_alone.argmax() if is_alone.any() else np.maximum(at_source, at_sink).argmax()
    if at_source[chosen] >= at_sink[chosen]:
        return True, int(sources[chosen])
    return False, int(sinks[chosen])


def merged_graph(problem: Problem, layers: list[Layer]) -> Merged:
    size = problem.steps * len(problem.net.storage)
    parts = [_arcs_of(problem, layer, place * size) for place, layer in enumerate(layers)]
    tail, head, copy, owner = np.concatenate(parts, axis=1)
    nodes, number = np.unique(np.concatenate([tail, head, [_SOURCE, _SINK]]), return_inverse=True)
    return Merged(len(nodes) - 2, number[: len(tail)], number[len(tail) : -2], copy, owner)


def _arcs_of(problem: Problem, layer: Layer, start: int) -> Ints:
    """Four rows: tail, head, copy and owner. The layer's node v at θ is start + θ·n + v."""
    net, members = problem.net, layer.members

    def at(step: Ints, node: Ints) -> Ints:
        return start + step * len(net.storage) + node

    arc, step = each_step(layer.arcs, layer.first, layer.last)
    is_open = problem.capacity[step * problem.arcs + arc] > 0
    arc, step = arc[is_open], step[is_open]
    tail, head = at(step, net.tail[arc]), at(step + net.transit[arc], net.head[arc])
    copy = step * len(net.tail) + arc
    hubs, ends = (net.source, net.sink) if layer.hub_is_source else (net.sink, net.source)
    hub, ends = hubs[members[0]], ends[members]
    member, step = each_step(
        members, problem.earliest[members, ends], problem.latest[members, ends]
    )
    joins: tuple[Ints | int, Ints | int]
    if layer.hub_is_source:
        tail[net.tail[arc] == hub] = _SOURCE
        joins = at(step, net.sink[member]), _SINK
    else:
        head[net.head[arc] == hub] = _SINK
        joins = _SOURCE, at(step, net.source[member])
    first, last = problem.earliest[members].min(axis=0), problem.latest[members].max(axis=0) - 1
    holders = np.flatnonzero(net.storage & (first <= last))
    holders = holders[holders != hub]
    holder, step = each_step(holders, first[holders], last[holders])
    kinds = (
        (tail, head, copy, NO_OWNER),
        (*joins, NO_COPY, member),
        (at(step, holder), at(step + 1, holder), NO_COPY, NO_OWNER),
    )
    return np.concatenate([np.broadcast_arrays(*kind) for kind in kinds], axis=1)


def decomposed(problem: Problem, merged: Merged, graph: Graph, flow: UnitFlow) -> Flow:
    """Decompose a flow in `graph`, which `merged` made, into the commodities' paths."""
    net, arcs = problem.net, len(problem.net.tail)
    tails, heads = net.tail.tolist(), net.head.tolist()
    padded = np.append(merged.copy, np.full(problem.commodities, NO_COPY))
    copy, instant = padded.tolist(), (padded != NO_COPY) & (net.transit[padded % arcs] == 0)
    owners, paths, rates = [], [], []
    for path, units in paths_of(graph, without_cycles(graph, flow.units, among=instant)):
        if (rate := units / flow.scale.factor) <= 1e-14 * flow.value:
            continue
        owner = max(path) - len(merged.copy)
        source, sink = int(net.source[owner]), int(net.sink[owner])
        copies: list[int] = []
        # In a shared layer a path may pass its own terminals, so it is cut to the part between.
        for each in (copy[arc] for arc in path if copy[arc] != NO_COPY):
            if tails[each % arcs] == source:
                copies = []
            copies.append(each)
            if heads[each % arcs] == sink:
                break
        owners.append(owner)
        paths.append(copies)
        rates.append(rate)
    return Flow(Paths.of(owners, paths), np.array(rates))
