"""Checks of maximality: a cut separates source from sink, and its shares add up to the value."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from heapq import heappop, heappush

import numpy as np

from mcf_core.network import Floats
from mcf_core.results import Runs
from mcf_core.verification import flows
from mcf_core.verification.arrays import arc_flows, by_step, clipped, lengths
from mcf_core.verification.subject import Subject, differ, exceeds


def maximum(subject: Subject) -> Iterator[str]:
    for i in subject.commodities:
        if not _held_by_demand(subject, i):
            yield from _cut_faults(subject, i, float(subject.raw.values[i]), subject.static)


def static_maximum_repeated(subject: Subject) -> Iterator[str]:
    for i in subject.commodities:
        if _held_by_demand(subject, i):
            continue
        routing = subject.raw.routings[i]
        used = routing.trace_paths()
        paths = [*used, *routing.too_slow]
        if not (
            all(flows.is_source_sink_path(subject, path) for path in routing.too_slow)
            and all(path.duration > subject.horizon for path in routing.too_slow)
            and all(
                (path.first, path.last) == (0, subject.horizon - path.duration) for path in used
            )
        ):
            yield f"A path of {subject.who(i)} is not repeated as often as it can be."
        at_once = [replace(path, entries=(0,) * len(path.arcs), last=0) for path in paths]
        yield from flows.within_shares(subject, arc_flows(at_once))
        yield from _cut_faults(subject, i, sum(path.rate for path in paths), static=True)


def _held_by_demand(subject: Subject, commodity: int) -> bool:
    demand, value = subject.net.demand[commodity], subject.raw.values[commodity]
    return subject.options.limit_to_demand and not exceeds(demand, value)


def _cut_faults(subject: Subject, commodity: int, value: float, static: bool) -> Iterator[str]:
    net, routing = subject.net, subject.raw.routings[commodity]
    cut = clipped(routing.cut, 0, 0 if static else subject.horizon)
    # A supply or need in the cut takes the place of all copies of its helper arc.
    terminals = list(routing.cut_terminals) if subject.options.limit_to_demand else []
    if subject.has_layers:
        cut, remaining = by_step(cut), subject.shares_by_step(commodity)
        true_shares = remaining[cut.first, cut.arc]
        remaining[cut.first, cut.arc] = remaining[:, terminals] = 0
        leaks = _layer_connects(subject, commodity, remaining)
    else:
        remaining = subject.division.shares[commodity, 0].copy()
        true_shares = remaining[cut.arc]
        remaining[terminals] = 0
        leaks = _arrives_in_time(subject, commodity, remaining, cut, static)
    capacity = float(true_shares @ lengths(cut) + net.total_limit[terminals].sum())
    who = subject.who(commodity)
    if leaks:
        yield f"The cut of {who} leaves a path from its source to its sink."
    if differ(value, capacity) or differ(cut.value, true_shares).any():
        yield f"The cut of {who} admits {capacity:.9g}, but its flow is {value:.9g}."


def _arrives_in_time(
    subject: Subject, commodity: int, shares: Floats, cut: Runs, static: bool
) -> bool:
    """Whether any path avoids the cut, even if it may wait anywhere."""
    net, horizon = subject.net, 0 if static else subject.horizon
    head, transit = net.head.tolist(), (net.transit * (not static)).tolist()
    leaving, closed = defaultdict(list), defaultdict(list)
    for arc in np.flatnonzero(shares > 0).tolist():
        leaving[int(net.tail[arc])].append(arc)
    for first, last, arc in sorted(zip(cut.first, cut.last, cut.arc, strict=True)):
        closed[arc].append((first, last))
    queue, seen = [(0, int(net.source[commodity]))], set()
    while queue:
        time, node = heappop(queue)
        if time > horizon or node in seen:
            continue
        seen.add(node)
        for arc in leaving[node]:
            entry = time
            for first, last in closed.get(arc, ()):
                entry = last + 1 if first <= entry <= last else entry
            heappush(queue, (entry + transit[arc], head[arc]))
    return net.sink[commodity] in seen


def _layer_connects(subject: Subject, commodity: int, capacity: Floats) -> bool:
    """Whether the sink can be reached over the arc copies [step, arc] with capacity left."""
    net, horizon = subject.net, subject.horizon
    reached = np.zeros((horizon + 2, len(net.through)), dtype=bool)
    reached[:, net.source[commodity]] = True
    for step in range(horizon + 1):
        arcs = np.flatnonzero(capacity[step] > 0)
        arrival = np.minimum(step + net.transit[arcs], horizon + 1)
        tail, head = net.tail[arcs], net.head[arcs]
        while (onward := reached[step, tail] & ~reached[arrival, head]).any():
            reached[arrival[onward], head[onward]] = True
        reached[step + 1] |= reached[step] & subject.storage
    return bool(reached[:-1, net.sink[commodity]].any())
