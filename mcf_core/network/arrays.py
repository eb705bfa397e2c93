"""A network as NumPy arrays, which is the form that the algorithms read."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike, NDArray

from mcf_core.network.helpers import HelperArc
from mcf_core.network.parts import Arc, Commodity, Node, effective_demand

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]
Bools = NDArray[np.bool_]


@dataclass(frozen=True, eq=False)
class Indexed:
    """Nodes, arcs and commodities go by their position in the network's lists."""

    # Per node.
    storage: Bools
    through: Bools
    # Per arc. Where an arc has a schedule, `capacity` is its peak.
    tail: Ints
    head: Ints
    capacity: Floats
    transit: Ints
    reversible: Bools
    # A helper arc's commodity; -1 for any other arc.
    owner: Ints
    # A helper arc's supply or need; inf where there is none.
    total_limit: Floats
    # Per commodity. A missing demand is inf.
    source: Ints
    sink: Ints
    demand: Floats
    priority: Floats
    # The arcs that have a schedule, by position.
    scheduled_arcs: dict[int, Arc]

    @staticmethod
    def of(nodes: Sequence[Node], arcs: Sequence[Arc], commodities: Sequence[Commodity]) -> Indexed:
        place = {node.id: position for position, node in enumerate(nodes)}
        owner, total_limit = np.full(len(arcs), -1), np.full(len(arcs), math.inf)
        for position, arc in enumerate(arcs):
            if isinstance(arc, HelperArc):
                owner[position] = arc.owner
                total_limit[position] = math.inf if arc.total_limit is None else arc.total_limit
        return Indexed(
            storage=np.array([node.storage for node in nodes], dtype=bool),
            through=np.array([node.through for node in nodes], dtype=bool),
            tail=np.array([place[arc.tail] for arc in arcs], dtype=np.int64),
            head=np.array([place[arc.head] for arc in arcs], dtype=np.int64),
            capacity=np.array([arc.peak for arc in arcs], dtype=float),
            transit=np.array([arc.transit for arc in arcs], dtype=np.int64),
            reversible=np.array([arc.reversible for arc in arcs], dtype=bool),
            owner=owner,
            total_limit=total_limit,
            source=np.array([place[each.source] for each in commodities], dtype=np.int64),
            sink=np.array([place[each.sink] for each in commodities], dtype=np.int64),
            demand=np.array([effective_demand(each) for each in commodities], dtype=float),
            priority=np.array([each.priority for each in commodities], dtype=float),
            scheduled_arcs={position: arc for position, arc in enumerate(arcs) if arc.schedule},
        )

    @cached_property
    def is_helper(self) -> Bools:
        return self.owner >= 0

    @cached_property
    def has_helpers(self) -> bool:
        return bool(self.is_helper.any())

    @cached_property
    def is_supply(self) -> Bools:
        """Per arc, whether it is a helper arc that leads to a source."""
        is_supply = self.is_helper.copy()
        is_supply[self.is_helper] = self.tail[is_supply] == self.source[self.owner[is_supply]]
        return is_supply

    @cached_property
    def terminal(self) -> Ints:
        """Per helper arc, the source or sink that it joins. Other arcs' entries mean nothing."""
        return np.where(self.is_supply, self.head, self.tail)

    @cached_property
    def is_scheduled(self) -> Bools:
        return np.isin(np.arange(len(self.tail)), list(self.scheduled_arcs))

    def capacity_at(self, steps: ArrayLike, arcs: Ints | None = None) -> Floats:
        """[step, arc]: u(θ) at these ascending steps, of all arcs or of some. Never write to it."""
        steps, peaks = np.asarray(steps), self.capacity if arcs is None else self.capacity[arcs]
        table = np.broadcast_to(peaks, (len(steps), len(peaks)))
        if not self.scheduled_arcs:
            return table
        table, arcs = table.copy(), np.arange(len(peaks)) if arcs is None else arcs
        for column in np.flatnonzero(self.is_scheduled[arcs]).tolist():
            arc = self.scheduled_arcs[arcs[column]]
            table[:, column] = arc.capacity
            for period in arc.schedule:
                end = math.inf if period.last is None else period.last + 1
                start, stop = np.searchsorted(steps, [period.first, end])
                table[start:stop, column] = period.capacity
        return table
