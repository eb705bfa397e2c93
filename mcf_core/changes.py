"""The changes of a what-if. Applying them makes a new network and leaves the original as it is.

A change names its arcs by id and its commodity by name, so that it can travel in a link.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, fields, replace
from typing import TypeGuard, TypeVar

from mcf_core.contraflow import with_reversed_lanes
from mcf_core.errors import InputError
from mcf_core.network import Arc, Network, Period, real_arcs
from mcf_core.network.fields import checked_number

MOST_CHANGES = 12

Item = TypeVar("Item")


@dataclass(frozen=True)
class NewCapacity:
    """A capacity per step from step `first` to `last`, by default the usual one. 0 is a closure."""

    arcs: tuple[str, ...]
    capacity: float
    first: int = 0
    last: int | None = None


@dataclass(frozen=True)
class NewTransit:
    arcs: tuple[str, ...]
    transit: int


@dataclass(frozen=True)
class ReversedLanes:
    """Each arc gives its part of the capacity, from 0 to 1, to the opposite direction."""

    arcs: tuple[str, ...]
    parts: tuple[float, ...]


@dataclass(frozen=True)
class NewPriority:
    commodity: str
    priority: float


@dataclass(frozen=True)
class NewDemand:
    """A new demand for a commodity. None removes its demand."""

    commodity: str
    demand: float | None


ArcChange = NewCapacity | NewTransit | ReversedLanes
Change = ArcChange | NewPriority | NewDemand


def with_changes(network: Network, changes: Sequence[Change]) -> Network:
    """Apply the changes in order. Raises InputError if one does not fit the network.

    Changes for some steps come after those for all steps, so that widening an arc does not lift
    its closure. Lanes are reversed last, so that any change of an arc covers its reversed lanes.
    """
    if not changes:
        return network
    arcs = {arc.id: arc for arc in real_arcs(network)}
    commodities = {each.name: each for each in network.commodities}
    parts = dict.fromkeys(arcs, 0.0)
    for change in sorted(changes, key=is_temporary):
        match change:
            case NewCapacity():
                for arc in _named(arcs, change.arcs, "arc"):
                    arcs[arc.id] = _with_capacity(arc, change)
            case NewTransit():
                for arc in _named(arcs, change.arcs, "arc"):
                    arcs[arc.id] = replace(arc, transit=change.transit)
            case ReversedLanes():
                for arc, part in zip(_named(arcs, change.arcs, "arc"), change.parts, strict=True):
                    parts[arc.id] = _reversible_part(arc, part)
            case NewPriority():
                (each,) = _named(commodities, [change.commodity], "commodity")
                commodities[each.name] = replace(each, priority=change.priority)
            case NewDemand():
                (each,) = _named(commodities, [change.commodity], "commodity")
                commodities[each.name] = replace(each, demand=change.demand)
    changed = network.replace(arcs=list(arcs.values()), commodities=list(commodities.values()))
    return with_reversed_lanes(changed, list(parts.values()))


def is_temporary(change: Change) -> TypeGuard[NewCapacity]:
    return isinstance(change, NewCapacity) and (change.first, change.last) != (0, None)


def added(changes: Sequence[Change], new: Change) -> tuple[Change, ...]:
    """The list with `new` at its end, and without an earlier change that `new` overrides."""
    kept = [change for change in changes if _target(change) != _target(new)]
    if len(kept) >= MOST_CHANGES:
        raise InputError(
            f"A what-if holds up to {MOST_CHANGES} changes. Remove one, or keep them as a new "
            "network and go on from there."
        )
    return (*kept, new)


def without_reversals(changes: Sequence[Change]) -> list[Change]:
    return [change for change in changes if not isinstance(change, ReversedLanes)]


def fits(network: Network, change: Change) -> bool:
    """Whether the change can be applied. An edit of the network may have removed its arc."""
    try:
        with_changes(network, [change])
    except InputError:
        return False
    return True


def with_written_capacities(network: Network, changes: Sequence[Change]) -> tuple[Change, ...]:
    """The changes in the unit of `as_written(network)`, on which a static problem is solved."""
    return tuple(
        replace(change, capacity=float(f"{change.capacity * network.static_factor:.14g}"))
        if isinstance(change, NewCapacity)
        else change
        for change in changes
    )


def opposite_arcs(network: Network, arc: Arc) -> tuple[str, ...]:
    """The ids of the arcs that form the other direction of the same road."""
    return tuple(
        other.id
        for other in real_arcs(network)
        if (other.tail, other.head) == (arc.head, arc.tail) and other.id != arc.id
    )


def as_plain_arc(arc: Arc) -> Arc:
    """Reversed lanes as an ordinary arc, which is how they are saved."""
    return Arc(**{field.name: getattr(arc, field.name) for field in fields(Arc)})


def _target(change: Change) -> tuple[object, ...]:
    """What a change applies to. A later change with the same target replaces an earlier one."""
    if isinstance(change, NewCapacity):
        return NewCapacity, set(change.arcs), change.first, change.last
    return type(change), set(change.arcs) if isinstance(change, ArcChange) else change.commodity


def _named(items: dict[str, Item], names: Sequence[str], kind: str) -> list[Item]:
    for name in names:
        if name not in items:
            raise InputError(f"The network has no {kind} {name!r:.60}. Check the spelling.")
    return [items[name] for name in names]


def _reversible_part(arc: Arc, part: float) -> float:
    if not arc.reversible:
        raise InputError(f"Arc '{arc.id}' is not reversible. Allow that on the Network page.")
    what = f"Arc '{arc.id}': the reversed part"
    return checked_number(part, what, 0, 1, "Give a number from 0 to 1.")


def _with_capacity(arc: Arc, change: NewCapacity) -> Arc:
    if not is_temporary(change):
        # A new usual capacity leaves the arc's schedule, but a closed arc is closed at every step.
        return replace(
            arc, capacity=change.capacity, schedule=arc.schedule if change.capacity else ()
        )
    new = Period(change.first, change.last, change.capacity)
    remainders = [part for period in arc.schedule for part in _outside(period, new)]
    return replace(arc, schedule=[*remainders, new])


def _outside(period: Period, other: Period) -> Iterator[Period]:
    """The parts of `period` that lie before and after `other`."""
    last = math.inf if period.last is None else period.last
    if period.first < other.first:
        yield replace(period, last=int(min(last, other.first - 1)))
    if other.last is not None and last > other.last:
        yield replace(period, first=max(period.first, other.last + 1))
