"""The verifier's own conversions of the data, so that it shares none with the algorithms."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd

from mcf_core.network import Floats, Indexed, Ints, Network
from mcf_core.results import PathFlow, Runs


def arrays_of(network: Network) -> Indexed:
    """The network as arrays, built independently of `Indexed.of`.

    Owners, limits and demands are read from the commodities, and not from the helper arcs.
    """
    nodes, arcs, commodities = network.nodes, network.arcs, network.commodities
    index = {node.id: position for position, node in enumerate(nodes)}
    terminals: dict[tuple[str, str], tuple[int, float]] = {}
    demands = []
    for position, each in enumerate(commodities):
        supplies = {(each.source, node): _or_inf(amount) for node, amount in each.supplies}
        needs = {(node, each.sink): _or_inf(amount) for node, amount in each.needs}
        terminals |= {ends: (position, amount) for ends, amount in (supplies | needs).items()}
        totals = [sum(side.values()) for side in (supplies, needs) if side]
        demands.append(min(totals, default=math.inf) if each.demand is None else each.demand)
    helpers = [terminals.get((arc.tail, arc.head), (-1, math.inf)) for arc in arcs]
    peaks = [max([arc.capacity, *(each.capacity for each in arc.schedule)]) for arc in arcs]
    return Indexed(
        storage=np.array([node.storage for node in nodes], dtype=bool),
        through=np.array([node.through for node in nodes], dtype=bool),
        tail=np.array([index[arc.tail] for arc in arcs], dtype=np.int64),
        head=np.array([index[arc.head] for arc in arcs], dtype=np.int64),
        capacity=np.array(peaks, dtype=float),
        transit=np.array([arc.transit for arc in arcs], dtype=np.int64),
        reversible=np.array([arc.reversible for arc in arcs], dtype=bool),
        owner=np.array([owner for owner, _ in helpers], dtype=np.int64),
        total_limit=np.array([amount for _, amount in helpers], dtype=float),
        source=np.array([index[each.source] for each in commodities], dtype=np.int64),
        sink=np.array([index[each.sink] for each in commodities], dtype=np.int64),
        demand=np.array(demands, dtype=float),
        priority=np.array([each.priority for each in commodities], dtype=float),
        scheduled_arcs={position: arc for position, arc in enumerate(arcs) if arc.schedule},
    )


def _or_inf(amount: float | None) -> float:
    return math.inf if amount is None else amount


def capacities_by_step(net: Indexed, horizon: int) -> Floats:
    """[step, arc]: u(θ). Without schedules it is a view that takes no memory."""
    if not net.scheduled_arcs:
        return np.broadcast_to(net.capacity, (horizon + 1, len(net.capacity)))
    table = np.tile(net.capacity, (horizon + 1, 1))
    for position, arc in net.scheduled_arcs.items():
        table[:, position] = arc.capacity
        for period in arc.schedule:
            last = horizon if period.last is None else period.last
            table[period.first : last + 1, position] = period.capacity
    return table


def lengths(runs: Runs) -> Ints:
    """The number of steps in each run."""
    return runs.last + 1 - runs.first


def clipped(runs: Runs, first: int, last: int) -> Runs:
    """The parts of the runs from step `first` to `last`."""
    keep = (runs.last >= first) & (runs.first <= last) & (runs.first <= runs.last)
    starts, ends = (np.clip(steps[keep], first, last) for steps in (runs.first, runs.last))
    return Runs(runs.commodity[keep], runs.arc[keep], starts, ends, runs.value[keep])


def by_step(runs: Runs) -> Runs:
    """One row for each commodity, arc and step, with overlapping runs added up."""
    counts = lengths(runs)
    run = np.repeat(np.arange(len(counts)), counts)
    steps_into_run = np.arange(len(run)) - (counts.cumsum() - counts)[run]
    keys = np.array([runs.commodity[run], runs.arc[run], runs.first[run] + steps_into_run])
    order = np.lexsort(keys[::-1])
    starts = np.flatnonzero(np.diff(keys[:, order], prepend=-1).any(axis=0))
    commodity, arc, time = keys[:, order[starts]]
    return Runs(commodity, arc, time, time, np.add.reduceat(runs.value[run[order]], starts))


def arc_flows(paths: Sequence[PathFlow]) -> Runs:
    """A run for each arc of each path."""
    rows = [
        (path.commodity, arc, path.first + entry, path.last + entry)
        for path in paths
        for arc, entry in zip(path.arcs, path.entries, strict=True)
    ]
    commodity, arc, first, last = np.array(rows, dtype=np.int64).reshape(-1, 4).T
    rates = np.array([path.rate for path in paths for _ in path.arcs], dtype=float)
    return Runs(commodity, arc, first, last, rates)


class Profile(NamedTuple):
    """Step functions of time: at `place`, from `time` on, `rate` holds for `steps` steps."""

    place: Ints
    time: Ints
    rate: Floats
    steps: Ints


def profile(place: Ints, first: Ints, last: Ints, rate: Floats) -> Profile:
    """The sum of the runs at each place, in time that does not grow with their lengths."""
    place, time = np.concatenate([place, place]), np.concatenate([first, last + 1])
    order = np.lexsort((time, place))
    place, time = place[order], time[order]
    level, steps = running_sums(np.concatenate([rate, -rate])[order], place), np.diff(time)
    holds = np.flatnonzero((steps > 0) & (np.diff(place) == 0))
    return Profile(place[holds], time[holds], level[holds], steps[holds])


def running_sums(amounts: Floats, place: Ints) -> Floats:
    """Cumulative sums within each place, so that a large sum leaves no error in a small one."""
    return np.asarray(pd.Series(amounts).groupby(place, sort=False).cumsum())
