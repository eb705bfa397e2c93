"""Searches over the arcs that are open to a commodity."""

import math
from collections.abc import Iterator
from heapq import heappop, heappush

import numpy as np

from mcf_core.network import Bools, Floats, Indexed


def open_arcs(net: Indexed, commodity: int) -> Bools:
    """Arcs with capacity that neither enter the source, leave the sink nor cross a zone."""
    source, sink = net.source[commodity], net.sink[commodity]
    passable = net.through[net.tail] | (net.tail == source)
    return (net.capacity > 0) & (net.head != source) & (net.tail != sink) & passable


class Reach:
    """Adjacency lists, built once and searched for each commodity."""

    def __init__(self, net: Indexed) -> None:
        self._net = net
        self._through = net.through.tolist()
        self._leaving: list[list[tuple[int, float, int]]] = [[] for _ in self._through]
        self._entering: list[list[tuple[int, int]]] = [[] for _ in self._through]
        columns = (net.tail, net.head, net.capacity, net.transit)
        for arc, (tail, head, capacity, transit) in enumerate(
            zip(*(column.tolist() for column in columns), strict=True)
        ):
            if capacity > 0:
                self._leaving[tail].append((head, capacity, arc))
                self._entering[head].append((tail, transit))

    def widest(self, commodity: int) -> tuple[Floats, list[int]]:
        """Per node, the widest path from the source: its bottleneck, and its last arc or -1."""
        source, sink = self._ends(commodity)
        width, last_arc = [0.0] * len(self._through), [-1] * len(self._through)
        width[source] = math.inf
        queue = [(-math.inf, source)]
        while queue:
            negated, node = heappop(queue)
            here = -negated
            if here < width[node] or node == sink or not (self._through[node] or node == source):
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

    def time_to_sink(self, commodity: int) -> Floats:
        """Per node, the shortest transit time to the sink; inf where there is no path."""
        source, sink = self._ends(commodity)
        time = [math.inf] * len(self._through)
        time[sink] = 0
        queue = [(0, sink)]
        while queue:
            here, node = heappop(queue)
            if here > time[node] or node == source:
                continue
            for tail, transit in self._entering[node]:
                if here + transit < time[tail] and (self._through[tail] or tail == source):
                    time[tail] = here + transit
                    heappush(queue, (here + transit, tail))
        return np.array(time, dtype=float)

    def _ends(self, commodity: int) -> tuple[int, int]:
        return int(self._net.source[commodity]), int(self._net.sink[commodity])
