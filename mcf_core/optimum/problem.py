"""The time-expanded multi-commodity flow problem, as arrays.

An arc copy (e, θ) is numbered θ × arcs + e. A static problem is the horizon 0 on a network without
transit times. Three kinds of resource limit a flow, and one vector holds them in this order:

    each arc copy (e, θ)   carries at most u_e(θ)
    each arc e             carries at most its supply or need over all steps, if it is a helper arc
    each commodity i       delivers at most its demand d_i

A supply, need or demand is infinite unless the options limit the flow to the demands.
"""

from __future__ import annotations

from copy import copy
from dataclasses import replace

import numpy as np

from mcf_core.network import Bools, Floats, Indexed, Ints
from mcf_core.options import Options
from mcf_core.results import Runs
from mcf_core.sharing.reach import open_arcs, shortest_times

NO_ARC = -1


class Problem:
    """A network, a horizon, and the steps at which each commodity can use each arc.

    Under contraflow, `net` holds both directions of each reversible arc, each with the whole
    capacity. `reversed_from` then gives, per arc, the arc whose lanes it takes, or NO_ARC.
    """

    def __init__(self, net: Indexed, options: Options, reversed_from: Ints | None = None) -> None:
        transit = np.zeros_like(net.transit) if options.static else net.transit
        self.net = net = replace(net, transit=transit, storage=net.storage | options.storage)
        self.horizon = options.horizon or 0
        self.reversed_from = np.full(self.arcs, NO_ARC) if reversed_from is None else reversed_from
        self.capacity: Floats = net.capacity_at(np.arange(self.steps)).reshape(-1)
        self.terminal_limits = np.where(options.limit_to_demand, net.total_limit, np.inf)
        self.demand_limits = np.where(options.limit_to_demand, net.demand, np.inf)
        self.demand_is_implied = _demand_is_implied(net)
        # [commodity, node]: the first and the last step at which a path can be at the node.
        self.earliest = np.array(list(shortest_times(net, to_sink=False)))
        self.latest = self.horizon - np.array(list(shortest_times(net, to_sink=True)))
        # [commodity, arc]: whether the arc is on a path that arrives in time.
        self.usable: Bools = (
            (self.earliest[:, net.tail] + transit <= self.latest[:, net.head])
            & open_arcs(net, np.arange(self.commodities)[:, None])
            & ((net.tail != net.head) | (transit > 0))
        )

    @property
    def steps(self) -> int:
        return self.horizon + 1

    @property
    def arcs(self) -> int:
        return len(self.net.tail)

    @property
    def commodities(self) -> int:
        return len(self.net.source)

    @property
    def is_static(self) -> bool:
        return self.horizon == 0 and not self.net.transit.any()

    @property
    def quickest(self) -> Floats:
        """Per commodity, the transit time of its quickest path; inf if it has none."""
        return np.asarray(self.earliest[np.arange(self.commodities), self.net.sink])

    @property
    def limits(self) -> Floats:
        """The amount of every resource: the arc copies, the terminals, and then the demands."""
        return np.concatenate([self.capacity, self.terminal_limits, self.demand_limits])

    @property
    def lanes(self) -> tuple[Ints, Ints]:
        """The arcs that can be reversed, and their opposite directions."""
        opposite = np.flatnonzero(self.reversed_from != NO_ARC)
        return self.reversed_from[opposite], opposite

    def split(self, per_resource: Floats) -> list[Floats]:
        """The three parts of a vector over all resources: arc copies, terminals and demands."""
        return np.split(per_resource, np.cumsum([len(self.capacity), self.arcs]))

    def entry_steps(self, commodity: Ints, arc: Ints) -> tuple[Ints, Ints]:
        """The first and the last step at which each commodity can enter its usable arc."""
        first = self.earliest[commodity, self.net.tail[arc]]
        last = self.latest[commodity, self.net.head[arc]] - self.net.transit[arc]
        return first.astype(np.int64), last.astype(np.int64)

    def per_copy(self, runs: Runs) -> Floats:
        """The values of these runs on their arc copies, the greatest where they overlap."""
        run, step = each_step(np.arange(len(runs)), runs.first, runs.last)
        values = np.zeros(len(self.capacity))
        np.maximum.at(values, step * self.arcs + runs.arc[run], runs.value[run])
        return values

    def of_one(self, commodity: int) -> Problem:
        """The problem in which this commodity has the network to itself."""
        alone, net, own = copy(self), self.net, [commodity]
        alone.net = replace(net, source=net.source[own], sink=net.sink[own], demand=net.demand[own])
        alone.earliest, alone.latest = self.earliest[own], self.latest[own]
        alone.usable, alone.demand_limits = self.usable[own], self.demand_limits[own]
        alone.demand_is_implied = self.demand_is_implied[own]
        return alone

    def per_step(self) -> Problem:
        """The static problem of one typical step.

        Capacities are the peaks, and each supply, need and demand is spread evenly over the steps
        at which it can be served.
        """
        static, net = copy(self), self.net
        commodity, helper = np.nonzero(self.usable & net.is_helper)
        first, last = self.entry_steps(commodity, helper)
        static.terminal_limits = self.terminal_limits.copy()
        static.terminal_limits[helper] /= last - first + 1
        static.demand_limits = self.demand_limits / np.maximum(self.steps - self.quickest, 1)
        static.net = replace(net, transit=np.zeros_like(net.transit))
        static.horizon, static.capacity = 0, net.capacity
        static.earliest = static.latest = np.zeros(self.earliest.shape)
        return static


def _demand_is_implied(net: Indexed) -> Bools:
    """Per commodity, whether its supplies, or its needs, add up to no more than its demand."""
    is_implied, helpers = np.zeros(len(net.source), dtype=bool), np.flatnonzero(net.is_helper)
    is_supply = net.tail[helpers] == net.source[net.owner[helpers]]
    for side in (helpers[is_supply], helpers[~is_supply]):
        owners = net.owner[side]
        totals = np.bincount(owners, net.total_limit[side], len(is_implied))
        is_implied[owners] |= totals[owners] <= net.demand[owners] * (1 + 1e-14)
    return is_implied


def each_step(items: Ints, first: Ints | Floats, last: Ints | Floats) -> tuple[Ints, Ints]:
    """Each item once for each of its steps first … last, and those steps."""
    counts = (last - first + 1).astype(np.int64)
    offsets = (first - (counts.cumsum() - counts)).astype(np.int64)
    return items.repeat(counts), offsets.repeat(counts) + np.arange(counts.sum())
