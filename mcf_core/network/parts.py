"""The parts of a network: nodes, arcs with their schedules, and commodities."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, fields
from itertools import pairwise

from mcf_core.errors import InputError
from mcf_core.network.fields import (
    checked_amount,
    checked_number,
    checked_switch,
    items_of,
    require_text,
    whole_steps,
)

# Nodes, each with its supply or need; None is unlimited.
Terminals = tuple[tuple[str, float | None], ...]


@dataclass(frozen=True, slots=True)
class Node:
    """A place in the network. A node that an arc names need only be listed to change a default.

    Parameters
    ----------
    id : str
        Its name, which is unique among the nodes.
    x, y : float, optional
        Where pictures draw it. Give both or neither.
    storage : bool
        Whether flow may wait here, without limit.
    through : bool
        If False, the node is a zone: only commodities that start or end here may use it.

    Raises
    ------
    InputError
        If a field has the wrong kind of value. The message names it.

    Examples
    --------
    >>> Node("depot", storage=True).through
    True
    """

    id: str
    x: float | None = None
    y: float | None = None
    storage: bool = False
    through: bool = True

    def __post_init__(self) -> None:
        require_text(self.id, "A node's id")
        if (self.x is None) != (self.y is None):
            raise InputError(f"Node '{self.id}' has only one of x and y. Give both or neither.")
        for axis in ("x", "y") if self.x is not None else ():
            what = f"Node '{self.id}': {axis}"
            position = checked_number(
                getattr(self, axis), what, -1e100, 1e100, "Give a finite number."
            )
            object.__setattr__(self, axis, position)
        for switch in ("storage", "through"):
            value = checked_switch(getattr(self, switch), f"Node '{self.id}': {switch}")
            object.__setattr__(self, switch, value)


@dataclass(frozen=True, slots=True)
class Period:
    """Some steps during which an arc has another capacity than its usual one.

    Parameters
    ----------
    first : int
        The first step of the period.
    last : int or None
        Its last step, which is included. With None the period never ends.
    capacity : float
        The most that may enter the arc at each of these steps. 0 closes the arc.

    Raises
    ------
    InputError
        If a field is out of range, or the period ends before it begins.

    Examples
    --------
    >>> bridge = Arc("bridge", "a", "b", 4, schedule=[Period(3, 5, capacity=0)])
    >>> [bridge.capacity_at(step) for step in (2, 3, 5, 6)]
    [4.0, 0.0, 0.0, 4.0]
    """

    first: int
    last: int | None
    capacity: float

    def __post_init__(self) -> None:
        object.__setattr__(self, "first", whole_steps(self.first, "A period's first step"))
        label = f"The period from step {self.first:,}:"
        object.__setattr__(self, "capacity", checked_amount(self.capacity, f"{label} capacity"))
        if self.last is not None:
            object.__setattr__(self, "last", whole_steps(self.last, f"{label} last"))
            if self.last < self.first:
                raise InputError(
                    f"{label} last is {self.last:,}, which is before it begins. Swap the two steps."
                )

    def _covers(self, step: int) -> bool:
        return self.first <= step and (self.last is None or step <= self.last)

    def _steps(self) -> str:
        return f"from step {self.first:,} " + ("on" if self.last is None else f"to {self.last:,}")


@dataclass(frozen=True, slots=True, repr=False)
class Arc:
    """A one-way link. Parallel arcs, opposite arcs and loops are all allowed.

    Parameters
    ----------
    id : str
        Its name, which is unique among the arcs.
    tail, head : str
        The ids of the nodes that it leaves and enters.
    capacity : float
        The most that may enter it in one step, from 0 to 1e100.
    transit : int
        The whole steps that it takes to cross, from 0 up.
    schedule : sequence of Period, optional
        Periods with another capacity, which must not overlap. They are kept in order of time.
    reversible : bool
        If False, the arc keeps its direction under `Options.contraflow`.

    Raises
    ------
    InputError
        If a field is out of range. The message names the arc and the field.

    Examples
    --------
    >>> Arc("e1", "s", "t", capacity=4, transit=2)
    Arc(id='e1', tail='s', head='t', capacity=4.0, transit=2)
    """

    id: str
    tail: str
    head: str
    capacity: float
    transit: int = 0
    schedule: Sequence[Period] = ()
    reversible: bool = True

    def __post_init__(self) -> None:
        require_text(self.id, "An arc's id")
        label = f"Arc '{self.id}':"
        require_text(self.tail, f"{label} tail")
        require_text(self.head, f"{label} head")
        object.__setattr__(self, "capacity", checked_amount(self.capacity, f"{label} capacity"))
        object.__setattr__(self, "transit", whole_steps(self.transit, f"{label} transit"))
        if self.schedule != ():
            object.__setattr__(self, "schedule", _checked_schedule(self.schedule, label))
        if self.reversible is not True:
            reversible = checked_switch(self.reversible, f"{label} reversible")
            object.__setattr__(self, "reversible", reversible)

    def __repr__(self) -> str:
        return _repr_without_defaults(self, ("schedule", "reversible"))

    @property
    def peak(self) -> float:
        """The greatest capacity that the arc ever has."""
        if not self.schedule:
            return self.capacity
        return max(self.capacity, *(period.capacity for period in self.schedule))

    def capacity_at(self, step: int) -> float:
        """The most that may enter the arc at this step."""
        covering = (period.capacity for period in self.schedule if period._covers(step))
        return next(covering, self.capacity)


def _checked_schedule(schedule: object, label: str) -> tuple[Period, ...]:
    periods = items_of(schedule, Period, f"{label} schedule", "Period(3, 5, capacity=0)")
    ordered = tuple(sorted(periods, key=lambda period: period.first))
    for earlier, later in pairwise(ordered):
        if earlier._covers(later.first):
            raise InputError(
                f"{label} the periods {earlier._steps()} and {later._steps()} overlap. "
                "Shorten one, so that each step has a single capacity."
            )
    return ordered


@dataclass(frozen=True, slots=True, init=False, repr=False)
class Commodity:
    """What travels from a source to a sink, or from several sources to several sinks.

    Parameters
    ----------
    name : str
        Unique among the commodities.
    source, sink : str or mapping
        The id of a node; or, for several, a mapping from each node's id to its supply or need,
        where None is unlimited. No node may be both a source and a sink.
    demand : float, optional
        It breaks ties in rounding, and is the commodity's wish in the fair optimum. Without it,
        the smaller of the total supply and the total need takes its place. Demands, supplies and
        needs limit the flow only with `Options.limit_to_demand`.
    priority : float
        A number above 0 that multiplies the commodity's weight under either rule.

    Attributes
    ----------
    source, sink : str
        Always one node. Where a mapping was given, this is the commodity's own super source or
        super sink, which the network adds and joins to each terminal by a helper arc.
    supplies, needs : tuple of (str, float or None)
        The entries of such a mapping; empty for a single source or sink.
    sources, sinks : tuple of str
        The terminals as they were given, in either form.

    Raises
    ------
    InputError
        If a node is both source and sink, or a number is out of range.

    Examples
    --------
    >>> Commodity("k1", "s", "t", demand=20).demand
    20.0
    >>> Commodity("residents", {"north": 30, "south": 50}, "shelter").sources
    ('north', 'south')
    """

    name: str
    source: str
    sink: str
    demand: float | None = None
    priority: float = 1.0
    supplies: Terminals = ()
    needs: Terminals = ()

    def __init__(
        self,
        name: str,
        source: str | Mapping[str, float | None],
        sink: str | Mapping[str, float | None],
        demand: float | None = None,
        priority: float = 1.0,
        *,
        # Only `dataclasses.replace` passes these two, together with the super nodes' names.
        supplies: Terminals = (),
        needs: Terminals = (),
    ) -> None:
        require_text(name, "A commodity's name")
        label = f"Commodity '{name}':"
        source, supplies = _checked_end(name, source, supplies, "source", "supply")
        sink, needs = _checked_end(name, sink, needs, "sink", "need")
        if demand is not None:
            demand = checked_amount(demand, f"{label} demand")
        hint = "Give a number above 0, from 1e-100 to 1e100."
        priority = checked_number(priority, f"{label} priority", 1e-100, 1e100, hint)
        values = name, source, sink, demand, priority, supplies, needs
        for field, value in zip(fields(self), values, strict=True):
            object.__setattr__(self, field.name, value)
        if source == sink:
            raise InputError(f"{label} source and sink are both '{sink}'. Change one of them.")
        if both := set(self.sources) & set(self.sinks):
            raise InputError(
                f"{label} node '{min(both)}' is both a source and a sink. Remove it from one."
            )

    def __repr__(self) -> str:
        return _repr_without_defaults(self, ("priority", "supplies", "needs"))

    @property
    def sources(self) -> tuple[str, ...]:
        return tuple(node for node, _ in self.supplies) or (self.source,)

    @property
    def sinks(self) -> tuple[str, ...]:
        return tuple(node for node, _ in self.needs) or (self.sink,)


def effective_demand(commodity: Commodity) -> float:
    """The given demand, or else the smaller of total supply and total need; inf if unlimited."""
    if commodity.demand is not None:
        return commodity.demand
    return min(
        math.fsum(math.inf if amount is None else amount for _, amount in terminals)
        if terminals
        else math.inf
        for terminals in (commodity.supplies, commodity.needs)
    )


def _checked_end(
    commodity: str, end: object, copied: Terminals, role: str, quantity: str
) -> tuple[str, Terminals]:
    """One end of a commodity: its single node or its super node, and the terminals behind that."""
    label, super_prefix = f"Commodity '{commodity}':", f"all {role}s of "
    if copied and isinstance(end, str) and end.startswith(super_prefix):
        end = dict(copied)
    if not isinstance(end, Mapping):
        if isinstance(end, (list, tuple, set)):
            raise InputError(
                f"{label} {role} is {end!r:.60}. For several {role}s, map each node to its "
                f'{quantity}, as in {{"a": 10, "b": None}}.'
            )
        require_text(end, f"{label} {role}")
        return str(end), ()
    if not end:
        raise InputError(f"{label} it has no {role}. Name at least one node.")
    terminals = []
    for node, amount in end.items():
        require_text(node, f"{label} a {role}")
        what = f"{label} the {quantity} of '{node}'"
        terminals.append((node, None if amount is None else checked_amount(amount, what)))
    return super_prefix + commodity, tuple(terminals)


def _repr_without_defaults(item: Arc | Commodity, optional: tuple[str, ...]) -> str:
    """A dataclass's usual repr, less those of the `optional` fields that have their default."""
    shown = (
        f"{field.name}={getattr(item, field.name)!r}"
        for field in fields(item)
        if field.name not in optional or getattr(item, field.name) != field.default
    )
    return f"{type(item).__name__}({', '.join(shown)})"
