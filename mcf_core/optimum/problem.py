"""The layer graph that an optimum is sought in.

An arc copy is numbered step × arcs + arc. A static problem is the horizon 0 on a network without
transit times.
"""

from __future__ import annotations

from dataclasses import replace
from functools import cached_property

import numpy as np

from mcf_core.network import Bools, Floats, Indexed, Ints
from mcf_core.optimum.travel import trip_times
from mcf_core.options import Options
from mcf_core.results import Certificate, Runs
from mcf_core.sharing.reach import open_arcs


class Problem:
    """`net` is the part of the network that some trip can use, and `arcs` are its arcs' numbers in
    the `whole`. `capacity` is per arc copy, and `limits` per commodity: a demand that is a cap.
    """

    def __init__(self, net: Indexed, options: Options) -> None:
        transit = np.zeros_like(net.transit) if options.static else net.transit
        self.whole = net = replace(net, transit=transit, storage=net.storage | options.storage)
        self.horizon = options.horizon or 0
        self.steps, self.commodities = self.horizon + 1, len(net.source)
        self.limits = np.where(options.limit_to_demand, net.demand, np.inf)
        earliest, left, self.is_stranded = trip_times(net, self.horizon)
        # Per commodity, its quickest path's time; inf if that is too slow.
        self.quickest = earliest[np.arange(self.commodities), net.sink]
        latest = self.horizon - left
        usable = earliest.take(net.tail, axis=1) + transit <= latest.take(net.head, axis=1)
        usable &= open_arcs(net, np.arange(self.commodities)[:, None])
        usable &= (net.tail != net.head) | (transit > 0)
        self.arcs = np.flatnonzero(usable.any(axis=0))
        self.net, nodes = _part(net, self.arcs)
        self.capacity = np.tile(self.net.capacity, self.steps)
        # [commodity, node]: the first and the last step at which a trip can be there.
        self.earliest, self.latest = earliest[:, nodes], latest[:, nodes]
        # [commodity, arc]
        self.usable: Bools = usable[:, self.arcs]

    def in_whole(self, proof: Certificate) -> Certificate:
        """With a price for every arc of the whole network."""
        prices = np.zeros((self.steps, len(self.whole.tail)))
        prices[:, self.arcs] = proof.prices
        return replace(proof, prices=prices)

    @cached_property
    def first_arcs(self) -> tuple[Ints, Ints]:
        """Pairs of a commodity without a limit and a usable arc out of its source."""
        leaves = self.usable & (self.net.source[:, None] == self.net.tail)
        commodity, arc = np.nonzero(leaves & np.isinf(self.limits)[:, None])
        return commodity, arc

    @property
    def is_static(self) -> bool:
        return self.horizon == 0 and not self.whole.transit.any()

    def entry_steps(self, commodity: Ints, arc: Ints) -> tuple[Ints, Ints]:
        """The first and the last step at which each commodity can enter its usable arc."""
        first = self.earliest[commodity, self.net.tail[arc]]
        last = self.latest[commodity, self.net.head[arc]] - self.net.transit[arc]
        return first.astype(np.int64), last.astype(np.int64)


def _part(net: Indexed, arcs: Ints) -> tuple[Indexed, Ints]:
    """These arcs with their ends and all terminals, and which nodes those are."""
    is_kept = np.zeros(len(net.through), dtype=bool)
    is_kept[np.concatenate([net.tail[arcs], net.head[arcs], net.source, net.sink])] = True
    number = np.cumsum(is_kept) - 1
    part = replace(
        net,
        tail=number[net.tail[arcs]],
        head=number[net.head[arcs]],
        capacity=net.capacity[arcs],
        transit=net.transit[arcs],
        through=net.through[is_kept],
        storage=net.storage[is_kept],
        source=number[net.source],
        sink=number[net.sink],
    )
    return part, np.flatnonzero(is_kept)


def each_step(items: Ints, first: Ints | Floats, last: Ints | Floats) -> tuple[Ints, Ints]:
    """Each item once for each of its steps first … last, and those steps."""
    counts = (last - first + 1).astype(np.int64)
    offsets = (first - (counts.cumsum() - counts)).astype(np.int64)
    return items.repeat(counts), offsets.repeat(counts) + np.arange(counts.sum())


def marked(runs: Runs, steps: int, arcs: int) -> Floats:
    """[step, arc]: 1 on the arc copies of these runs, and 0 elsewhere."""
    marks = np.zeros((steps, arcs))
    arc, step = each_step(runs.arc, runs.first, runs.last)
    marks[step, arc] = 1
    return marks
