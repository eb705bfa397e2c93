"""Read commodities from a table's rows or from the options, and check their terminals."""

from __future__ import annotations

import difflib
import math
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from functools import partial
from typing import Any, NamedTuple

from mcf_core.errors import InputError, LimitError
from mcf_core.formats.options import ReadOptions
from mcf_core.formats.tables import cells
from mcf_core.formats.tables.extension_cells import parse_terminals
from mcf_core.formats.tables.identify_columns import could_be_amount
from mcf_core.formats.tables.parse_columns import Fields, with_default_names
from mcf_core.formats.tables.table import Table, quoted, with_filename
from mcf_core.network import Commodity
from mcf_core.support import limits
from mcf_core.support.phrases import counted, listed

# A commodity's source or sink: one node, or several with their supplies or needs.
End = str | dict[str, Any]


def terminals_of(end: End) -> tuple[str, ...]:
    return (end,) if isinstance(end, str) else tuple(end)


def end_of(nodes: Iterable[str]) -> End:
    """One node as itself, and several as terminals without a supply or need."""
    terminals = dict.fromkeys(nodes)
    return terminals if len(terminals) > 1 else next(iter(terminals))


class CommodityRow(NamedTuple):
    """A commodity's fields before they are checked, and its row. A missing demand is inf."""

    name: str
    source: End
    sink: End
    demand: float
    priority: float
    table: Table | None
    position: int

    def error(self, message: object) -> InputError:
        if self.table is None:
            ends = " ".join(",".join(terminals_of(end)) for end in (self.source, self.sink))
            return InputError(f"--commodity {ends}: {message}")
        return self.table.error(self.position, message)


def _end(cell: Any, name: Callable[[Any], str]) -> End:
    """A source or sink from a node, a list of nodes, or a mapping to supplies or needs."""
    if isinstance(cell, Mapping) and cell:
        return {name(node): _amount(amount) for node, amount in cell.items()}
    if isinstance(cell, (list, tuple, set, frozenset)) and cell:
        return end_of(map(name, cell if isinstance(cell, (list, tuple)) else sorted(cell, key=str)))
    return name(cell)


def _amount(cell: Any) -> Any:
    """A supply or need, None if unlimited. Anything else is left for `Commodity` to refuse."""
    amount = cells.number_in(cell)
    return cell if amount is None else None if amount == math.inf else amount


def _listed_terminals(cell: Any, nodes: Collection[str]) -> Any:
    """Text such as `a: 10; b` as a mapping, unless it is a node's name."""
    if not isinstance(cell, str) or (";" not in cell and ":" not in cell) or cell in nodes:
        return cell
    text = cells.tidied(cell)
    first = text.partition(";")[0].partition(":")[0].strip()
    is_list = text not in nodes and (";" in text or text.startswith('"') or first in nodes)
    return parse_terminals(text) if is_list else cell


def commodities_from_options(
    options: ReadOptions, nodes: Collection[str], aliases: Mapping[str, str]
) -> list[CommodityRow]:
    """The commodities that replace the files' own."""

    def node(name: object) -> str:
        text, whole = str(name), cells.without_zero_decimals(str(name))
        known = (each for each in (text, aliases.get(text), cells.tidied(text)) if each in nodes)
        same_number = (each for each in nodes if cells.without_zero_decimals(each) == whole)
        return next(known, None) or next(same_number, cells.tidied(text))

    def end(given: object) -> End:
        # A tuple may be one node's name, as in a grid from NetworkX.
        return str(given) if str(given) in nodes else _end(_listed_terminals(given, nodes), node)

    return [CommodityRow("", end(s), end(t), math.inf, 1, None, 0) for s, t in options.commodities]


def commodities_from_table(fields: Fields, nodes: Collection[str]) -> list[CommodityRow]:
    table = fields.table
    demands = fields.numbers("demand", "Give a number of 0 or more, or leave it empty.")
    priorities = fields.numbers("priority", "Give a number above 0, or leave it empty.", 1e-100)
    columns = zip(
        fields.names("name", required=False),
        _ends(fields, "source", nodes),
        _ends(fields, "sink", nodes),
        [math.inf if demand is None else demand for demand in demands],
        [priority or 1.0 for priority in priorities],
        strict=True,
    )
    rows = [CommodityRow(*row, table, position) for position, row in enumerate(columns)]
    if any(priorities) and not table.is_ours:
        fields.note(
            f"{quoted(fields.roles['priority'])} multiplies a commodity's weight, so a larger "
            "number gets a larger share. If it is a rank where 1 comes first, change the numbers "
            "or leave it out (--column priority=none)."
        )
    if "demand" not in fields.roles and any(could_be_amount(table, h) for h in fields.unused()):
        fields.note("no column is read as the demand, so no trip has one (--column demand=…).")
    if table.exact or table.verbatim or "name" in fields.roles or "demand" not in fields.roles:
        return rows  # unlike a trip table, such a list holds no empty entries
    kept = [row for row in rows if row.demand > 0 and row.source != row.sink]
    if len(kept) < len(rows):
        count = counted(len(rows) - len(kept), "trip")
        fields.note(f"left out {count} with no demand or from a node to itself.")
    return kept


def _ends(fields: Fields, role: str, nodes: Collection[str]) -> list[End]:
    ends = []
    for position, cell in enumerate(fields.cells(role)):
        try:
            terminals = _listed_terminals(cell, nodes)
        except InputError as error:
            raise fields.table.error(position, f"{fields.label(role)}: {error}") from None
        ends.append(
            terminals if terminals is not cell else _end(cell, partial(fields.name, position, role))
        )
    return ends


def as_commodities(rows: Sequence[CommodityRow]) -> list[Commodity]:
    if len(rows) > limits.MAX_COMMODITIES:
        fault = (
            f"there are {len(rows):,} commodities; the limit is {limits.MAX_COMMODITIES:,}. "
            "Keep only the largest trips (--top K), or group the trips by origin (--by-origin)."
        )
        raise LimitError(with_filename(rows[-1].table.origin if rows[-1].table else "", fault))
    commodities = []
    for name, row in zip(with_default_names([row.name for row in rows], "k"), rows, strict=True):
        demand = None if row.demand == math.inf else row.demand
        try:
            commodities.append(Commodity(name, row.source, row.sink, demand, row.priority))
        except InputError as error:
            raise row.error(error) from None
    return commodities


def require_known_terminals(rows: Sequence[CommodityRow], nodes: Collection[str]) -> None:
    for row in rows:
        for role, end in (("source", row.source), ("sink", row.sink)):
            for node in terminals_of(end):
                if node not in nodes:
                    fault = f"the {role} {quoted(node)} is not a node of the network."
                    raise row.error(f"{fault} {_hint_for_unknown_node(node, nodes)}")


def _hint_for_unknown_node(name: str, nodes: Collection[str]) -> str:
    some = [node for node, _ in zip(nodes, range(5000), strict=False)]
    by_case = {node[:60].casefold(): node for node in some}
    close = difflib.get_close_matches(name[:60].casefold(), by_case, n=1, cutoff=0.75)
    if close and not name.isdigit():
        return f"Did you mean {quoted(by_case[close[0]])}?"
    if not some:
        return "Add an arc to it first."
    more = ["others"] if len(nodes) > 6 else []
    return f"Choose among {listed([*map(quoted, some[:6]), *more], 7)}, or add the node."
