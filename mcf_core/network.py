"""A network and its parts: frozen, and valid from the moment they exist."""

from __future__ import annotations

import dataclasses
import hashlib
import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from numbers import Real
from typing import Any

import numpy as np
from numpy.typing import NDArray

from mcf_core.errors import InputError, LimitError
from mcf_core.support import limits
from mcf_core.support.html_tables import html_card, html_table
from mcf_core.support.phrases import counted, number

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]
Bools = NDArray[np.bool_]


def _require_text(value: object, what: str) -> None:
    if not isinstance(value, str) or not value.strip():
        raise InputError(f"{what} is {value!r:.60}. Give it a name, as text.")
    if not value.isascii() and any("\ud800" <= letter <= "\udfff" for letter in value):
        raise InputError(f"{what} {value!r:.60} holds half a Unicode character. Type it again.")


def _number(value: object, what: str, least: float, most: float, mend: str) -> float:
    """`value` as a float within least … most. NaN fails the comparison, as it should."""
    if not isinstance(value, bool) and isinstance(value, (float, int, Real)):
        try:
            if least <= float(value) <= most:
                return float(value) + 0.0  # the sum turns -0.0 into 0.0
        except OverflowError:
            raise InputError(f"{what} is too large. {mend}") from None
        raise InputError(f"{what} is {float(value):.12g}. {mend}")
    raise InputError(f"{what} is {value!r:.60}. {mend}")


def _amount(value: object, what: str) -> float:
    return _number(value, what, 0, limits.MAX_CAPACITY, "Give a number from 0 to 1e100.")


def whole_steps(value: object, what: str) -> int:
    """A count of time steps, checked."""
    mend = "Give a whole number of steps, from 0 to 1,000,000,000."
    steps = _number(value, what, 0, limits.MAX_STEPS, mend)
    if not steps.is_integer():
        raise InputError(f"{what} is {steps:.12g}. {mend}")
    return int(steps)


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
        If False, only trips that start or end here may use it, as with a zone of a road network.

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
        _require_text(self.id, "A node's id")
        if (self.x is None) != (self.y is None):
            raise InputError(f"Node '{self.id}' has only one of x and y. Give both or neither.")
        for axis in ("x", "y") if self.x is not None else ():
            what = f"Node '{self.id}': {axis}"
            position = _number(getattr(self, axis), what, -1e100, 1e100, "Give a finite number.")
            object.__setattr__(self, axis, position)
        for switch in ("storage", "through"):
            value = getattr(self, switch)
            if not isinstance(value, (bool, np.bool_)):
                raise InputError(
                    f"Node '{self.id}': {switch} is {value!r:.60}. Give true or false."
                )
            object.__setattr__(self, switch, bool(value))


@dataclass(frozen=True, slots=True)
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

    def __post_init__(self) -> None:
        _require_text(self.id, "An arc's id")
        label = f"Arc '{self.id}':"
        _require_text(self.tail, f"{label} tail")
        _require_text(self.head, f"{label} head")
        object.__setattr__(self, "capacity", _amount(self.capacity, f"{label} capacity"))
        object.__setattr__(self, "transit", whole_steps(self.transit, f"{label} transit"))


@dataclass(frozen=True, slots=True)
class Commodity:
    """What travels from one node to another.

    Parameters
    ----------
    name : str
        Unique among the commodities.
    source, sink : str
        The ids of two different nodes.
    demand : float, optional
        It breaks ties in rounding, and is the commodity's wish in the fair optimum. It caps the
        value only with `Options.limit_to_demand`.

    Raises
    ------
    InputError
        If source and sink are the same, or the demand is no number from 0 to 1e100.

    Examples
    --------
    >>> Commodity("k1", "s", "t", demand=20).demand
    20.0
    """

    name: str
    source: str
    sink: str
    demand: float | None = None

    def __post_init__(self) -> None:
        _require_text(self.name, "A commodity's name")
        label = f"Commodity '{self.name}':"
        _require_text(self.source, f"{label} source")
        _require_text(self.sink, f"{label} sink")
        if self.source == self.sink:
            raise InputError(f"{label} source and sink are both '{self.sink}'. Change one of them.")
        if self.demand is not None:
            object.__setattr__(self, "demand", _amount(self.demand, f"{label} demand"))


@dataclass(frozen=True, eq=False)
class Indexed:
    """A network as arrays, in listed order, with nodes by number. A missing demand is inf."""

    storage: Bools
    through: Bools
    tail: Ints
    head: Ints
    capacity: Floats
    transit: Ints
    source: Ints
    sink: Ints
    demand: Floats


@dataclass(frozen=True, repr=False)
class Network:
    """A directed multigraph with its commodities. It cannot be changed; `replace` makes a copy.

    Parameters
    ----------
    arcs : sequence of Arc
    commodities : sequence of Commodity
        Their order breaks the last ties in rounding, and is the order of reclaim.
    nodes : sequence of Node, optional
        Those that arcs name need not be listed: they are added in order of appearance.
    name : str
    horizon : int, optional
        The last step, T, where `Options` gives none. With neither, the problem is static.
    step_seconds : float, optional
        The length of a step, where the network came in real units.
    static_factor : float
        Capacities are per step. A static problem multiplies them by this, which gives them back as
        they were written (60 for capacities per hour in steps of one minute).

    Raises
    ------
    InputError
        If two ids or names are the same, or a commodity's terminal is no node.
    LimitError
        Past 200,000 arcs, 400,000 nodes or 5,000 commodities.

    Notes
    -----
    Checking takes time in proportion to the network's size.

    Examples
    --------
    >>> network = Network([Arc("e1", "s", "t", 4, 2)], [Commodity("k1", "s", "t")], horizon=6)
    >>> network
    <Network 'network': 2 nodes, 1 arc, 1 commodity, T = 6>
    >>> [node.id for node in network.nodes]
    ['s', 't']
    """

    arcs: Sequence[Arc] = ()
    commodities: Sequence[Commodity] = ()
    nodes: Sequence[Node] = ()
    name: str = "network"
    horizon: int | None = None
    step_seconds: float | None = None
    static_factor: float = 1.0

    def __post_init__(self) -> None:
        arcs, commodities, nodes = tuple(self.arcs), tuple(self.commodities), tuple(self.nodes)
        _require_at_most(len(arcs), limits.MAX_ARCS, "arcs", "Cut out the part you need.")
        _require_at_most(
            len(commodities), limits.MAX_COMMODITIES, "commodities", "Keep the largest (--top K)."
        )
        _require_unique((arc.id for arc in arcs), "arcs")
        _require_unique((commodity.name for commodity in commodities), "commodities")
        _require_unique((node.id for node in nodes), "nodes")
        listed = {node.id for node in nodes}
        named = dict.fromkeys(end for arc in arcs for end in (arc.tail, arc.head))
        nodes += tuple(Node(end) for end in named if end not in listed)
        _require_at_most(len(nodes), limits.MAX_NODES, "nodes", "Cut out the part you need.")
        for position, commodity in enumerate(commodities):
            for role, end in (("source", commodity.source), ("sink", commodity.sink)):
                if end not in named and end not in listed:
                    raise InputError(
                        f"Commodity '{commodity.name}': {role} '{end}' is not a node of the "
                        "network. Check the spelling, or add the node.",
                        ("commodities", position),
                    )
        _require_text(self.name, "The network's name")
        mend = "Give a number above 0."
        checked: dict[str, Any] = {"arcs": arcs, "commodities": commodities, "nodes": nodes}
        checked["static_factor"] = _number(self.static_factor, "static_factor", 1e-12, 1e12, mend)
        if self.horizon is not None:
            checked["horizon"] = whole_steps(self.horizon, "The horizon")
        if self.step_seconds is not None:
            checked["step_seconds"] = _number(self.step_seconds, "step_seconds", 1e-12, 1e12, mend)
        for field, value in checked.items():
            object.__setattr__(self, field, value)

    def replace(self, **changes: Any) -> Network:
        """A copy with some fields changed. It raises InputError as a new network would.

        >>> Network([Arc("e1", "s", "t", 4)]).replace(name="road", horizon=9)
        <Network 'road': 2 nodes, 1 arc, 0 commodities, T = 9>
        """
        return dataclasses.replace(self, **changes)

    def __repr__(self) -> str:
        return f"<Network {self.name!r}: {self._size()}>"

    def _repr_html_(self) -> str:
        arcs = (
            (arc.id, arc.tail, arc.head, number(arc.capacity), f"{arc.transit:,}")
            for arc in self.arcs
        )
        commodities = (
            (each.name, each.source, each.sink, "" if each.demand is None else number(each.demand))
            for each in self.commodities
        )
        tables = (
            html_table(
                ("commodity", "source", "sink", "demand"), commodities, len(self.commodities)
            ),
            html_table(("arc", "tail", "head", "capacity", "transit"), arcs, len(self.arcs)),
        )
        return html_card(f"{self.name}: {self._size()}", tables)

    def _size(self) -> str:
        parts = [
            counted(len(self.nodes), "node"),
            counted(len(self.arcs), "arc"),
            counted(len(self.commodities), "commodity", "commodities"),
        ]
        if self.horizon is not None:
            parts.append(f"T = {self.horizon:,}")
        return ", ".join(parts)

    @cached_property
    def _as_written(self) -> Network:
        """The network that a static problem is solved on."""
        # Fourteen digits undo the rounding of the division into steps.
        arcs = [
            dataclasses.replace(arc, capacity=float(f"{arc.capacity * self.static_factor:.14g}"))
            for arc in self.arcs
        ]
        seconds = self.step_seconds and min(
            max(self.step_seconds * self.static_factor, 1e-12), 1e12
        )
        return self.replace(arcs=arcs, static_factor=1.0, step_seconds=seconds)

    @cached_property
    def _indexed(self) -> Indexed:
        place = {node.id: position for position, node in enumerate(self.nodes)}
        arcs, commodities = self.arcs, self.commodities
        return Indexed(
            storage=np.array([node.storage for node in self.nodes], dtype=bool),
            through=np.array([node.through for node in self.nodes], dtype=bool),
            tail=np.array([place[arc.tail] for arc in arcs], dtype=np.int64),
            head=np.array([place[arc.head] for arc in arcs], dtype=np.int64),
            capacity=np.array([arc.capacity for arc in arcs], dtype=float),
            transit=np.array([arc.transit for arc in arcs], dtype=np.int64),
            source=np.array([place[each.source] for each in commodities], dtype=np.int64),
            sink=np.array([place[each.sink] for each in commodities], dtype=np.int64),
            demand=np.array(
                [math.inf if each.demand is None else each.demand for each in commodities],
                dtype=float,
            ),
        )

    @cached_property
    def _fingerprint(self) -> str:
        everything = [getattr(self, field.name) for field in dataclasses.fields(self)]
        return hashlib.sha256(repr(everything).encode()).hexdigest()


def indexed(network: Network) -> Indexed:
    """The network as arrays. They are shared, so never write to them."""
    return network._indexed


def as_written(network: Network) -> Network:
    """The network with the capacities of a static problem."""
    return network if network.static_factor == 1 else network._as_written


def fingerprint(network: Network) -> str:
    """A key for caches: equal for equal networks, and computed once."""
    return network._fingerprint


def _require_at_most(count: int, limit: int, what: str, mend: str) -> None:
    if count > limit:
        raise LimitError(f"The network has {count:,} {what}; the limit is {limit:,}. {mend}")


def _require_unique(names: Iterable[str], table: str) -> None:
    seen: set[str] = set()
    for position, name in enumerate(names):
        if name in seen:
            raise InputError(f"Two {table} are called '{name}'. Rename one.", (table, position))
        seen.add(name)
