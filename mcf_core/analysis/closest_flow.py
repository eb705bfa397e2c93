"""Among the equally good flows after a change, one that stays close to the flow before it.

Flows are not unique, so two solves can differ far from a change for no reason. To keep that off
a map of differences, each commodity is routed again, with the same value, as close to its earlier
flow as its shares allow. Without shares it may use its own flow and the unused capacity.
"""

from dataclasses import replace

import numpy as np

from mcf_core.flows.layer import closest_layer_flow
from mcf_core.network import Floats, indexed
from mcf_core.quantities import sent
from mcf_core.results import Routing, Runs
from mcf_core.sharing.reach import open_arcs
from mcf_core.solution import Solution

_MOST_STEPS = 400
# Arcs × commodities × steps.
_MOST_COPIES = 10_000_000
_LARGEST_SIZE = 2_000_000
# A closure moves proportional sharing from Algorithm 2 to the layers, which choose quite different
# paths. Its map gains the most and its flows are the quickest to route, so its limits are higher.
_LIMITS_WITH_FIXED_SHARES = 4
# Without shares, one commodity's move can make room for another's.
_PASSES_WITHOUT_SHARES = 2
# These passes together take about this many times as long as one within shares.
_COST_WITHOUT_SHARES = 6


def closest_flow_size(after: Solution) -> int:
    """The copies of the arcs that each commodity uses, weighted by what they cost to route."""
    copies = ((after.horizon or 0) + 1) * int(np.count_nonzero(sent(after)))
    return copies if _keeps_to_shares(after) else copies * _COST_WITHOUT_SHARES


def can_find_closest_flow(after: Solution) -> bool:
    """Whether `closest_flow` applies, and takes well under a job's time limit.

    Algorithm 2 as printed is there to show one particular flow, so that flow is kept.
    """
    network, steps = after.network, (after.horizon or 0) + 1
    factor = _LIMITS_WITH_FIXED_SHARES if after.options.mode.has_fixed_shares else 1
    return (
        not after.options.as_printed
        and steps <= factor * _MOST_STEPS
        and steps * len(network.arcs) * len(network.commodities) <= factor * _MOST_COPIES
        and closest_flow_size(after) <= factor * _LARGEST_SIZE
    )


def closest_flow(before: Solution, after: Solution) -> Solution:
    """`after` with its commodities routed close to `before`, or itself if that cannot be found."""
    if not can_find_closest_flow(after):
        return after
    return replace(after, raw=replace(after.raw, routings=_Rerouting(before, after).routings()))


def _keeps_to_shares(solution: Solution) -> bool:
    return solution.options.mode.has_shares and not solution.options.reclaim


class _Rerouting:
    """The two flows on the arcs of the later network. Tables are [step, arc]."""

    def __init__(self, before: Solution, after: Solution) -> None:
        self._after, net = after, indexed(after.network)
        # A static problem is a single step without transit times.
        self._net = replace(net, transit=net.transit * (after.horizon is not None))
        self._steps = np.arange((after.horizon or 0) + 1)
        self._in_time = self._steps[:, None] + self._net.transit <= self._steps[-1]
        places = {(arc.id, arc.tail, arc.head): at for at, arc in enumerate(after.network.arcs)}
        place = np.array(
            [places.get((arc.id, arc.tail, arc.head), -1) for arc in before.network.arcs], np.int64
        )
        moved = (replace(each.flows, arc=place[each.flows.arc]) for each in before.raw.routings)
        self._earlier = [flows.where(flows.arc >= 0) for flows in moved]

    def routings(self) -> list[Routing]:
        raw = self._after.raw
        if raw.division is None or not _keeps_to_shares(self._after):
            return self._within_capacities()
        return [
            self._closest(commodity, routing, raw.division.shares_of(commodity, self._steps[-1]))
            for commodity, routing in enumerate(raw.routings)
        ]

    def _within_capacities(self) -> list[Routing]:
        """Move one commodity at a time, if that brings the arcs' total flows closer too."""
        routings, capacity = list(self._after.raw.routings), self._net.capacity_at(self._steps)
        load = self._table(self._after.raw.flows)
        earlier_totals = self._table(Runs.joined(self._earlier)).sum(axis=0)

        def distance(load: Floats) -> float:
            return float(np.abs(load.sum(axis=0) - earlier_totals)[~self._net.is_helper].sum())

        for commodity in [*range(len(routings))] * _PASSES_WITHOUT_SHARES:
            own = self._table(routings[commodity].flows)
            room = own + np.maximum(capacity - load, 0)
            moved = self._closest(commodity, routings[commodity], room)
            new_load = load - own + self._table(moved.flows)
            if distance(new_load) <= distance(load) * (1 + 1e-9):
                routings[commodity], load = moved, new_load
        return routings

    def _closest(self, commodity: int, routing: Routing, room: Floats) -> Routing:
        own, earlier = self._table(routing.flows), self._table(self._earlier[commodity])
        if np.array_equal(own, earlier):
            return routing
        # Arcs that neither flow uses would slow the search, and seldom bring the flows closer.
        usable = (own + earlier).any(axis=0) & open_arcs(self._net, commodity) & self._in_time
        options = self._after.options
        found = closest_layer_flow(
            self._net,
            commodity,
            room * usable,
            routing.value,
            self._net.storage | options.storage,
            earlier,
            options.limit_to_demand,
        )
        return replace(routing, flows=found.flows, trace_paths=found.trace_paths)

    def _table(self, flows: Runs) -> Floats:
        rows, table = flows.by_step(), np.zeros(self._in_time.shape)
        np.add.at(table, (rows.first, rows.arc), rows.value)
        return table
