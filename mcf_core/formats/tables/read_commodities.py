"""Tables' rows as commodities: empty trips left out, the largest kept."""

from __future__ import annotations

import difflib
import heapq
import math
from collections.abc import Collection, Mapping, Sequence
from typing import NamedTuple

from mcf_core import limits
from mcf_core.errors import InputError, LimitError
from mcf_core.formats.options import ReadOptions
from mcf_core.formats.tables.cells import tidied
from mcf_core.formats.tables.parse_columns import Fields, completed
from mcf_core.formats.tables.table import Table, said, shown
from mcf_core.network import Commodity
from mcf_core.text import counted, listed


class Trip(NamedTuple):
    """A commodity to be, and where it was written. A missing demand is inf."""

    name: str
    source: str
    sink: str
    demand: float
    table: Table | None
    position: int

    def error(self, message: object) -> InputError:
        if self.table is None:
            return InputError(f"--commodity {self.source} {self.sink}: {message}")
        return self.table.error(self.position, message)


def asked_trips(
    options: ReadOptions, nodes: Collection[str], aliases: Mapping[str, str]
) -> list[Trip]:
    """The commodities that replace the files' own."""

    def node(name: object) -> str:
        text = str(name)
        return text if text in nodes else aliases.get(text, tidied(text))

    return [Trip("", node(s), node(t), math.inf, None, 0) for s, t in options.commodities]


def written_trips(fields: Fields) -> list[Trip]:
    table = fields.table
    demands = fields.numbers("demand", "Give a number of 0 or more, or leave it empty.")
    rows = zip(
        fields.names("name", required=False),
        fields.names("source"),
        fields.names("sink"),
        [math.inf if demand is None else demand for demand in demands],
        strict=True,
    )
    trips = [Trip(*row, table, position) for position, row in enumerate(rows)]
    if table.exact or "name" in fields.roles or "demand" not in fields.roles:
        return trips  # these were listed one by one, so each is meant
    kept = [trip for trip in trips if trip.demand > 0 and trip.source != trip.sink]
    if len(kept) < len(trips):
        count = counted(len(trips) - len(kept), "trip")
        fields.note(f"left out {count} with no demand or from a node to itself.")
    return kept


def largest(trips: list[Trip], top: int | None, notices: list[str]) -> list[Trip]:
    """The `top` largest in their listed order; of equals, the earlier."""
    if top is not None and len(trips) > top:
        kept = heapq.nlargest(top, range(len(trips)), key=lambda at: trips[at].demand)
        total = math.fsum(trip.demand for trip in trips)
        part = math.fsum(trips[at].demand for at in kept)
        share = f", {part / total:.1%} of the demand" if 0 < total < math.inf else ""
        notices.append(f"Kept the {top:,} largest of {len(trips):,} trips{share} (--top).")
        trips = [trips[at] for at in sorted(kept)]
    if len(trips) > limits.MAX_COMMODITIES:
        fault = (
            f"there are {len(trips):,} commodities; the limit is {limits.MAX_COMMODITIES:,}. "
            "Keep only the largest trips (--top K)."
        )
        raise LimitError(said(trips[-1].table.origin if trips[-1].table else "", fault))
    return trips


def as_commodities(trips: Sequence[Trip], nodes: Collection[str]) -> list[Commodity]:
    commodities = []
    for name, trip in zip(completed([trip.name for trip in trips], "k"), trips, strict=True):
        for role, end in (("source", trip.source), ("sink", trip.sink)):
            if end not in nodes:
                raise trip.error(
                    f"the {role} {shown(end)} is not a node of the network. {_advice(end, nodes)}"
                )
        demand = None if trip.demand == math.inf else trip.demand
        try:
            commodities.append(Commodity(name, trip.source, trip.sink, demand))
        except InputError as error:
            raise trip.error(error) from None
    return commodities


def _advice(name: str, nodes: Collection[str]) -> str:
    some = [node for node, _ in zip(nodes, range(5000), strict=False)]
    by_case = {node[:60].casefold(): node for node in some}
    close = difflib.get_close_matches(name[:60].casefold(), by_case, n=1, cutoff=0.75)
    if close and not name.isdigit():
        return f"Did you mean {shown(by_case[close[0]])}?"
    if not some:
        return "Add an arc to it first."
    more = ["others"] if len(nodes) > 6 else []
    return f"Choose among {listed([*map(shown, some[:6]), *more], 7)}, or add the node."
