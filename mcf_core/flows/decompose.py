"""Flow decomposition: cancelling cycles and splitting into paths, in exact integer units."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise

import networkx as nx
import numpy as np

from mcf_core.flows.max_flow import Graph
from mcf_core.network import Bools, Ints
from mcf_core.results import PathFlow

UnitPath = tuple[list[int], int]


def _leaving(graph: Graph, arcs: Ints) -> dict[int, list[int]]:
    """Per node, its arcs among `arcs`, as a stack with the first listed on top."""
    stacks = defaultdict(list)
    for arc, tail in zip(arcs[::-1].tolist(), graph.tail[arcs[::-1]].tolist(), strict=True):
        stacks[tail].append(arc)
    return stacks


def without_cycles(graph: Graph, units: Ints, among: Bools | None = None) -> Ints:
    """The flow less its cycles. Pass `among` if only some arcs can lie on one."""
    arcs = np.flatnonzero(units > 0 if among is None else (units > 0) & among)
    leaving = _leaving(graph, arcs)
    left = dict(zip(arcs.tolist(), units[arcs].tolist(), strict=True))
    head = dict(zip(left, graph.head[arcs].tolist(), strict=True))
    for start in list(leaving):
        # Depth first. An arc leaves its stack once it is empty or leads to no cycle.
        walk: list[int] = []
        depth_of = {start: 0}
        while leaving[start]:
            stack = leaving[head[walk[-1]] if walk else start]
            if not stack:
                del depth_of[head[walk.pop()]]
            elif not left[arc := stack[-1]] or not leaving[head[arc]]:
                stack.pop()
            elif head[arc] not in depth_of:
                walk.append(arc)
                depth_of[head[arc]] = len(walk)
            else:
                cycle = [*walk[depth_of[head[arc]] :], arc]
                least = min(left[member] for member in cycle)
                for member in cycle:
                    left[member] -= least
                for _ in cycle[1:]:
                    del depth_of[head[walk.pop()]]
    result = units.copy()
    result[arcs] = list(left.values())
    return result


def paths_of(graph: Graph, units: Ints) -> Iterator[UnitPath]:
    """The paths of a flow without cycles, each with its units. O(paths × length)."""
    leaving = _leaving(graph, np.flatnonzero(units))
    left, head = units.tolist(), graph.head.tolist()
    while leaving[graph.source]:
        path, node = [], graph.source
        while node != graph.sink:
            path.append(leaving[node][-1])
            node = head[path[-1]]
        least = min(map(left.__getitem__, path))
        node = graph.source
        for arc in path:
            left[arc] -= least
            if not left[arc]:
                leaving[node].pop()
            node = head[arc]
        yield path, least


def quickest_paths_first(graph: Graph, units: Ints, transit: Ints) -> Iterator[UnitPath]:
    """Like `paths_of`, but always taking the quickest path that still carries flow."""
    left = units.tolist()
    carrying = nx.MultiDiGraph()
    carrying.add_node(graph.source)
    for arc in np.flatnonzero(units).tolist():
        carrying.add_edge(int(graph.tail[arc]), int(graph.head[arc]), arc, weight=int(transit[arc]))
    while carrying.out_degree(graph.source):
        hops = list(pairwise(nx.dijkstra_path(carrying, graph.source, graph.sink)))
        path = [min(carrying[tail][head], key=lambda arc: transit[arc]) for tail, head in hops]
        least = min(left[arc] for arc in path)
        for arc, (tail, head) in zip(path, hops, strict=True):
            left[arc] -= least
            if not left[arc]:
                carrying.remove_edge(tail, head, arc)
        yield path, least


def joined_departures(departures: list[PathFlow]) -> list[PathFlow]:
    """Merge path flows that differ only by leaving at successive steps; earliest first."""
    paths: list[PathFlow] = []
    for path in sorted(departures, key=lambda path: (path.arcs, path.entries, path.first)):
        before = paths[-1] if paths else None
        if (
            before
            and (before.arcs, before.entries, before.last + 1)
            == (path.arcs, path.entries, path.first)
            and abs(before.rate - path.rate) <= 1e-14 * path.rate
        ):
            paths[-1] = replace(before, last=path.last)
        else:
            paths.append(path)
    return sorted(paths, key=lambda path: (path.first, path.duration))
