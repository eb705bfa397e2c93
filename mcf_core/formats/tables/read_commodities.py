"""Tables' rows as commodities: empty trips left out, the largest kept."""

from __future__ import annotations

import difflib
import heapq
import math
from collections.abc import Callable, Collection, Mapping, Sequence
from functools import partial
from typing import Any, NamedTuple

from mcf_core.errors import InputError, LimitError
from mcf_core.formats.options import ReadOptions
from mcf_core.formats.tables.cells import tidied
from mcf_core.formats.tables.identify_columns import could_be_amount
from mcf_core.formats.tables.parse_columns import Fields, with_default_names
from mcf_core.formats.tables.table import Table, quoted, with_filename
from mcf_core.network import Commodity
from mcf_core.support import limits
from mcf_core.support.phrases import counted, listed


class Group(NamedTuple):
    """Several sources, or several sinks, of one commodity."""

    nodes: tuple[str, ...]
    name: str = ""


End = str | Group


def members(end: End) -> tuple[str, ...]:
    return (end,) if isinstance(end, str) else end.nodes


def _end(cell: Any, name: Callable[[Any], str]) -> End:
    if isinstance(cell, (list, tuple, set, frozenset)) and cell:
        ordered = cell if isinstance(cell, (list, tuple)) else sorted(cell, key=str)
        return Group(tuple(dict.fromkeys(map(name, ordered))))
    return name(cell)


class CommodityRow(NamedTuple):
    """A commodity to be, and where it was written. A missing demand is inf."""

    name: str
    source: End
    sink: End
    demand: float
    table: Table | None
    position: int

    def error(self, message: object) -> InputError:
        if self.table is None:
            ends = " ".join(",".join(members(end)) for end in (self.source, self.sink))
            return InputError(f"--commodity {ends}: {message}")
        return self.table.error(self.position, message)


def commodities_from_options(
    options: ReadOptions, nodes: Collection[str], aliases: Mapping[str, str]
) -> list[CommodityRow]:
    """The commodities that replace the files' own."""

    def node(name: object) -> str:
        text = str(name)
        return text if text in nodes else aliases.get(text, tidied(text))

    def end(given: object) -> End:
        # A tuple may be one node's name, as in a grid from NetworkX.
        return str(given) if str(given) in nodes else _end(given, node)

    return [CommodityRow("", end(s), end(t), math.inf, None, 0) for s, t in options.commodities]


def commodities_from_table(fields: Fields) -> list[CommodityRow]:
    table = fields.table
    demands = fields.numbers("demand", "Give a number of 0 or more, or leave it empty.")
    rows = zip(
        fields.names("name", required=False),
        _ends(fields, "source"),
        _ends(fields, "sink"),
        [math.inf if demand is None else demand for demand in demands],
        strict=True,
    )
    trips = [CommodityRow(*row, table, position) for position, row in enumerate(rows)]
    if "demand" not in fields.roles and any(could_be_amount(table, h) for h in fields.unused()):
        fields.note("no column is read as the demand, so no trip has one (--column demand=…).")
    if table.exact or table.verbatim or "name" in fields.roles or "demand" not in fields.roles:
        return trips  # these were listed one by one, so each is meant
    kept = [trip for trip in trips if trip.demand > 0 and trip.source != trip.sink]
    if len(kept) < len(trips):
        count = counted(len(trips) - len(kept), "trip")
        fields.note(f"left out {count} with no demand or from a node to itself.")
    return kept


def _ends(fields: Fields, role: str) -> list[End]:
    column = enumerate(fields.cells(role))
    return [_end(cell, partial(fields.name, position, role)) for position, cell in column]


def largest(trips: list[CommodityRow], top: int | None, notices: list[str]) -> list[CommodityRow]:
    """The `top` largest in their listed order; of equals, the earlier."""
    if top is not None and len(trips) > top:
        kept = heapq.nlargest(top, range(len(trips)), key=lambda at: trips[at].demand)
        total = math.fsum(trip.demand for trip in trips)
        part = math.fsum(trips[at].demand for at in kept)
        share = f", {part / total:.1%} of the demand" if 0 < total < math.inf else ""
        notice = f"Kept the {top:,} largest of {len(trips):,} trips{share} (--top)."
        if all(trip.demand == math.inf for trip in trips):
            notice = (
                f"Kept the first {top:,} of {len(trips):,} trips, as none has a demand (--top)."
            )
        elif total == math.inf:
            notice += " A trip without a demand counts as the largest."
        notices.append(notice)
        trips = [trips[at] for at in sorted(kept)]
    if len(trips) > limits.MAX_COMMODITIES:
        fault = (
            f"there are {len(trips):,} commodities; the limit is {limits.MAX_COMMODITIES:,}. "
            "Keep only the largest trips (--top K)."
        )
        raise LimitError(with_filename(trips[-1].table.origin if trips[-1].table else "", fault))
    return trips


def require_known_ends(trips: Sequence[CommodityRow], nodes: Collection[str]) -> None:
    for trip in trips:
        for role, end in (("source", trip.source), ("sink", trip.sink)):
            for node in members(end):
                if node not in nodes:
                    fault = f"the {role} {quoted(node)} is not a node of the network."
                    raise trip.error(f"{fault} {_advice(node, nodes)}")


def as_commodities(trips: Sequence[CommodityRow]) -> list[Commodity]:
    """The commodities of trips that have one node at each end."""
    commodities = []
    for name, trip in zip(
        with_default_names([trip.name for trip in trips], "k"), trips, strict=True
    ):
        (source,), (sink,) = members(trip.source), members(trip.sink)
        demand = None if trip.demand == math.inf else trip.demand
        try:
            commodities.append(Commodity(name, source, sink, demand))
        except InputError as error:
            raise trip.error(error) from None
    return commodities


def _advice(name: str, nodes: Collection[str]) -> str:
    some = [node for node, _ in zip(nodes, range(5000), strict=False)]
    by_case = {node[:60].casefold(): node for node in some}
    close = difflib.get_close_matches(name[:60].casefold(), by_case, n=1, cutoff=0.75)
    if close and not name.isdigit():
        return f"Did you mean {quoted(by_case[close[0]])}?"
    if not some:
        return "Add an arc to it first."
    more = ["others"] if len(nodes) > 6 else []
    return f"Choose among {listed([*map(quoted, some[:6]), *more], 7)}, or add the node."
