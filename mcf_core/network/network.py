"""The network as a whole: immutable, and checked when it is made."""

from __future__ import annotations

import dataclasses
import hashlib
import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from mcf_core.errors import InputError, LimitError
from mcf_core.network.arrays import Indexed
from mcf_core.network.fields import (
    checked_amount,
    checked_number,
    items_of,
    require_text,
    whole_steps,
)
from mcf_core.network.helpers import HelperArc, HelperNode, helper_arcs, helper_nodes
from mcf_core.network.parts import Arc, Commodity, Node, effective_demand
from mcf_core.support import limits
from mcf_core.support.html_tables import html_card, html_table
from mcf_core.support.phrases import counted, listed, number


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
    unlimited : float, optional
        The capacity of the helper arcs. The default is the sum of all arcs' peak capacities. A
        reader sets it to the number that it used in place of a file's `inf`.
    note : str
        What a reader of any result must know about the network, such as that only the largest
        trips of a trip table were kept. The app shows it with every view.

    Raises
    ------
    InputError
        If two ids or names are the same, or a commodity's terminal is no node.
    LimitError
        Past 200,000 arcs, 400,000 nodes or 5,000 commodities; or, in all, 200,000 periods of
        schedules or 100,000 sources and sinks of commodities that have several.

    Notes
    -----
    For a commodity with several sources or sinks, a super node and its helper arcs are appended
    to `nodes` and `arcs`. They are made anew for each copy, so they need never be passed in.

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
    unlimited: float | None = None
    note: str = ""

    def __post_init__(self) -> None:
        require_text(self.name, "The network's name")
        if self.note != "":
            require_text(self.note, "The network's note")
        hint = "Give a number above 0."
        checked: dict[str, Any] = {
            "static_factor": checked_number(self.static_factor, "static_factor", 1e-12, 1e12, hint)
        }
        if self.horizon is not None:
            checked["horizon"] = whole_steps(self.horizon, "The horizon")
        if self.step_seconds is not None:
            seconds = checked_number(self.step_seconds, "step_seconds", 1e-12, 1e12, hint)
            checked["step_seconds"] = seconds
        if self.unlimited is not None:
            checked["unlimited"] = checked_amount(self.unlimited, "The network's unlimited")
        arcs = items_of(self.arcs, Arc, "arcs", 'Arc("e1", "s", "t", 4)')
        nodes = items_of(self.nodes, Node, "nodes", 'Node("s")')
        commodities = items_of(
            self.commodities, Commodity, "commodities", 'Commodity("k1", "s", "t")'
        )
        arcs, nodes = _without_helpers(arcs, nodes, commodities)
        _require_within_limits(arcs, commodities)
        _require_unique((commodity.name for commodity in commodities), "commodities")
        given = {node.id for node in nodes}
        named = dict.fromkeys(end for arc in arcs for end in (arc.tail, arc.head))
        nodes += tuple(Node(end) for end in named if end not in given)
        _require_at_most(len(nodes), limits.MAX_NODES, "nodes", "Cut out the part you need.")
        _require_terminals(commodities, given.union(named))
        if super_nodes := tuple(helper_nodes(commodities)):
            nodes += super_nodes
            arcs += tuple(helper_arcs(commodities, _stand_in(arcs, checked.get("unlimited"))))
        _require_unique((arc.id for arc in arcs), "arcs")
        _require_unique((node.id for node in nodes), "nodes")
        checked |= {"arcs": arcs, "commodities": commodities, "nodes": nodes}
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
            for arc in real_arcs(self)
        )
        commodities = (
            (each.name, listed(each.sources), listed(each.sinks), _demand_text(each))
            for each in self.commodities
        )
        tables = (
            html_table(
                ("commodity", "source", "sink", "demand"), commodities, len(self.commodities)
            ),
            html_table(("arc", "tail", "head", "capacity", "transit"), arcs, len(real_arcs(self))),
        )
        return html_card(f"{self.name}: {self._size()}", tables, [self.note] if self.note else [])

    def _size(self) -> str:
        parts = [
            counted(len(real_nodes(self)), "node"),
            counted(len(real_arcs(self)), "arc"),
            counted(len(self.commodities), "commodity", "commodities"),
        ]
        if self.horizon is not None:
            parts.append(f"T = {self.horizon:,}")
        return ", ".join(parts)

    @cached_property
    def _as_written(self) -> Network:
        def scaled(capacity: float) -> float:
            # Fourteen digits undo the rounding of the division into steps.
            factor = self.static_factor
            return capacity if factor == 1 else float(f"{capacity * factor:.14g}")

        arcs = [
            dataclasses.replace(arc, capacity=scaled(arc.capacity), schedule=())
            for arc in real_arcs(self)
        ]
        seconds = self.step_seconds and min(
            max(self.step_seconds * self.static_factor, 1e-12), 1e12
        )
        unlimited = None
        if self._indexed.has_helpers:
            unlimited = min(scaled(unlimited_capacity(self)), limits.MAX_CAPACITY)
        return self.replace(arcs=arcs, static_factor=1.0, step_seconds=seconds, unlimited=unlimited)

    @cached_property
    def _indexed(self) -> Indexed:
        return Indexed.of(self.nodes, self.arcs, self.commodities)

    @cached_property
    def _real_arcs(self) -> tuple[Arc, ...]:
        return tuple(arc for arc in self.arcs if not isinstance(arc, HelperArc))

    @cached_property
    def _real_nodes(self) -> tuple[Node, ...]:
        return tuple(node for node in self.nodes if not isinstance(node, HelperNode))

    @cached_property
    def _fingerprint(self) -> str:
        everything = [getattr(self, field.name) for field in dataclasses.fields(self)]
        return hashlib.sha256(repr(everything).encode()).hexdigest()


def indexed(network: Network) -> Indexed:
    """The network as arrays. They are shared, so never write to them."""
    return network._indexed


def real_arcs(network: Network) -> tuple[Arc, ...]:
    """The arcs without the helper arcs. Those come last, so positions are the same."""
    return network._real_arcs


def real_nodes(network: Network) -> tuple[Node, ...]:
    """The nodes without the super nodes. Those come last, so positions are the same."""
    return network._real_nodes


def uses_extensions(network: Network) -> bool:
    """Whether the network has anything that version 1 of the network file cannot hold."""
    return any(arc.schedule or not arc.reversible for arc in real_arcs(network)) or any(
        each.supplies or each.needs or each.priority != 1 for each in network.commodities
    )


def unlimited_capacity(network: Network) -> float:
    """The finite number that stands in for an unlimited capacity."""
    return _stand_in(real_arcs(network), network.unlimited)


def as_written(network: Network) -> Network:
    """The network of a static problem: capacities in the file's own unit, and no schedules."""
    unchanged = network.static_factor == 1 and not indexed(network).scheduled_arcs
    return network if unchanged else network._as_written


def fingerprint(network: Network) -> str:
    """A key for caches: equal for equal networks, and computed once."""
    return network._fingerprint


def _demand_text(commodity: Commodity) -> str:
    demand = effective_demand(commodity)
    return number(demand) if math.isfinite(demand) else ""


def _stand_in(arcs: Iterable[Arc], given: float | None) -> float:
    if given is not None:
        return given
    return min(math.fsum(arc.peak for arc in arcs), limits.MAX_CAPACITY)


def _without_helpers(
    arcs: tuple[Arc, ...], nodes: tuple[Node, ...], commodities: tuple[Commodity, ...]
) -> tuple[tuple[Arc, ...], tuple[Node, ...]]:
    """Drop the helper arcs and nodes of an earlier copy, also if a caller has rebuilt them."""
    links = {(arc.id, arc.tail, arc.head) for arc in helper_arcs(commodities, 0)}
    names = {node.id for node in helper_nodes(commodities)}
    return (
        tuple(
            arc
            for arc in arcs
            if not (isinstance(arc, HelperArc) or (links and (arc.id, arc.tail, arc.head) in links))
        ),
        tuple(node for node in nodes if not (isinstance(node, HelperNode) or node.id in names)),
    )


def _require_terminals(commodities: Sequence[Commodity], nodes: set[str]) -> None:
    for position, commodity in enumerate(commodities):
        for role, ends in (("source", commodity.sources), ("sink", commodity.sinks)):
            for end in ends:
                if end not in nodes:
                    raise InputError(
                        f"Commodity '{commodity.name}': {role} '{end}' is not a node of the "
                        "network. Check the spelling, or add the node.",
                        ("commodities", position),
                    )


def _require_within_limits(arcs: Sequence[Arc], commodities: Sequence[Commodity]) -> None:
    _require_at_most(len(arcs), limits.MAX_ARCS, "arcs", "Cut out the part you need.")
    keep_largest = "Keep the largest (--top K)."
    _require_at_most(len(commodities), limits.MAX_COMMODITIES, "commodities", keep_largest)
    _require_at_most(
        sum(len(arc.schedule) for arc in arcs),
        limits.MAX_PERIODS,
        "periods in its schedules",
        "Join neighbouring periods, or use longer steps.",
    )
    _require_at_most(
        sum(len(each.supplies) + len(each.needs) for each in commodities),
        limits.MAX_TERMINALS,
        "sources and sinks of commodities that have several",
        keep_largest,
    )


def _require_at_most(count: int, limit: int, what: str, hint: str) -> None:
    if count > limit:
        raise LimitError(f"The network has {count:,} {what}; the limit is {limit:,}. {hint}")


def _require_unique(names: Iterable[str], table: str) -> None:
    seen: set[str] = set()
    for position, name in enumerate(names):
        if name in seen:
            raise InputError(f"Two {table} are called '{name}'. Rename one.", (table, position))
        seen.add(name)
