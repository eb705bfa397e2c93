"""Searches over the arcs that are open to a commodity."""

import math
from collections.abc import Iterator
from heapq import heappop, heappush

import numpy as np
import rustworkx as rx

from mcf_core.network import Bools, Floats, Indexed, Ints


def open_arcs(net: Indexed, commodity: int | Ints) -> Bools:
    """Arcs with capacity that neither enter the source, leave the sink nor cross a zone.

    A column of commodities gives a row for each.
    """
    source, sink = net.source[commodity], net.sink[commodity]
    passable = net.through[net.tail] | (net.tail == source)
    if net.has_helpers:
        passable = np.where(
            net.is_helper, net.owner == commodity, _zone_rule(net, commodity, passable)
        )
    return (net.capacity > 0) & (net.head != source) & (net.tail != sink) & passable


def _zone_rule(net: Indexed, commodity: int | Ints, passable: Bools) -> Bools:
    """A commodity may leave a zone that is one of its several sources, but never return to it."""
    nodes, helpers = len(net.through), np.flatnonzero(net.is_helper)
    helpers = helpers[~net.through[net.head[helpers]]]
    if not len(helpers):
        return passable
    source_zones = net.owner[helpers] * nodes + net.head[helpers]
    leaves, enters = (
        np.isin(commodity * nodes + end, source_zones) for end in (net.tail, net.head)
    )
    return (passable | leaves) & ~enters


class OpenGraphs:
    """Each commodity's open arcs as a graph, weighted by transit time."""

    def __init__(self, net: Indexed, reverse: bool) -> None:
        self._net, self._ends = net, (net.head, net.tail) if reverse else (net.tail, net.head)
        # Building a graph costs more than searching it, and few arcs differ between commodities.
        self._usual = (net.capacity > 0) & net.through[net.tail] & ~net.is_helper
        self._graph = rx.PyDiGraph()
        self._graph.add_nodes_from(range(len(net.through)))
        self._add(self._graph, self._usual)

    def of(self, commodity: int) -> rx.PyDiGraph:
        graph, is_open = self._graph.copy(), open_arcs(self._net, commodity)
        for edge in np.flatnonzero(~is_open[self._usual]).tolist():
            graph.remove_edge_from_index(edge)
        self._add(graph, is_open & ~self._usual)
        return graph

    def _add(self, graph: rx.PyDiGraph, arcs: Bools) -> None:
        columns = (column[arcs].tolist() for column in (*self._ends, self._net.transit))
        graph.extend_from_weighted_edge_list(list(zip(*columns, strict=True)))


def shortest_times(net: Indexed, to_sink: bool) -> Iterator[Floats]:
    """Per commodity and node, the transit time to the sink or from the source; inf if no path."""
    graphs = OpenGraphs(net, reverse=to_sink)
    for commodity, end in enumerate((net.sink if to_sink else net.source).tolist()):
        found = rx.digraph_dijkstra_shortest_path_lengths(graphs.of(commodity), end, float)
        times = np.full(len(net.through), np.inf)
        times[np.fromiter(found.keys(), np.int64)] = np.fromiter(found.values(), float)
        times[end] = 0
        yield times


def last_useful_steps(net: Indexed, usable: Bools, horizon: int) -> Floats:
    """[commodity, arc]: the last θ at which to enter and still arrive; -1 where not `usable`."""
    to_sink = np.array(list(shortest_times(net, to_sink=True)))
    return np.where(usable, horizon - net.transit - to_sink[:, net.head], -1)


def travel_times(net: Indexed) -> Iterator[float]:
    """Per commodity, the transit time of its quickest path; inf if it has none."""
    for times, sink in zip(shortest_times(net, to_sink=False), net.sink, strict=True):
        yield float(times[sink])


class WidestPaths:
    """Widest (maximum bottleneck) paths from each commodity's source, by Dijkstra's method."""

    def __init__(self, net: Indexed) -> None:
        self._net = net
        self._through = net.through.tolist()
        self._leaving: list[list[tuple[int, float, int]]] = [[] for _ in self._through]
        columns = (column.tolist() for column in (net.tail, net.head, net.capacity))
        for arc, (tail, head, capacity) in enumerate(zip(*columns, strict=True)):
            if capacity > 0:
                self._leaving[tail].append((head, capacity, arc))

    def widest(self, commodity: int) -> tuple[Floats, list[int]]:
        """Per node, the widest path from the source: its bottleneck, and its last arc or -1."""
        source, sink = int(self._net.source[commodity]), int(self._net.sink[commodity])
        width, last_arc = [0.0] * len(self._through), [-1] * len(self._through)
        width[source] = math.inf
        # A zone may be left only by a commodity that starts there.
        starts = {
            source,
            *self._net.head[self._net.is_helper & (self._net.tail == source)].tolist(),
        }
        queue = [(-math.inf, source)]
        while queue:
            negated, node = heappop(queue)
            here = -negated
            if here < width[node] or node == sink or not (self._through[node] or node in starts):
                continue
            for head, capacity, arc in self._leaving[node]:
                bottleneck = capacity if capacity < here else here
                if bottleneck > width[head]:
                    width[head], last_arc[head] = bottleneck, arc
                    heappush(queue, (-bottleneck, head))
        return np.array(width), last_arc

    def widest_path(self, commodity: int, node: int) -> list[int]:
        """The arcs of a widest path from the source to `node`."""
        last_arc = self.widest(commodity)[1]

        def backwards(node: int) -> Iterator[int]:
            while last_arc[node] >= 0:
                yield last_arc[node]
                node = int(self._net.tail[last_arc[node]])

        return list(backwards(node))[::-1]
