"""Read commodities' terminals from tables of nodes: supplies, needs and zones."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Collection, Sequence

from mcf_core.formats.tables import cells
from mcf_core.formats.tables.headers import candidates, plain, words_of
from mcf_core.formats.tables.identify_columns import could_be_amount
from mcf_core.formats.tables.parse_columns import Fields
from mcf_core.formats.tables.read_commodities import CommodityRow, End, end_of, terminals_of
from mcf_core.formats.tables.table import quoted
from mcf_core.support.phrases import listed, number

_SIGNS = dict.fromkeys(("source", "supply", "origin"), 1)
_SIGNS |= dict.fromkeys(("sink", "demand", "need", "destination", "shelter", "exit"), -1)


def commodities_from_supplies(
    tables: Sequence[Fields], linked: Collection[str]
) -> list[CommodityRow]:
    """The commodities to which the tables of nodes give both a supply and a need."""
    balances: dict[str, dict[str, float]] = defaultdict(lambda: defaultdict(float))
    with_amounts = []
    for fields in tables:
        if amounts := _amounts(fields):
            with_amounts.append(fields)
            for commodity, node, amount in amounts:
                balances[commodity][node] += amount
                if math.isnan(balances[commodity][node]):
                    fault = f"{quoted(node)} has both an unlimited supply and an unlimited need."
                    raise fields.table.question(f"{fault} Remove one.")
    rows = []
    for commodity, balance in balances.items():
        note, of = with_amounts[0].note, f" of {quoted(commodity)}" if commodity else ""
        supplies = {node: amount for node, amount in balance.items() if amount > 0}
        needs = {node: -amount for node, amount in balance.items() if amount < 0}
        if not supplies or not needs:
            note(
                f"the supplies{of} give no commodity, as no node has a "
                f"{'need' if supplies else 'supply'}. Write supplies above 0 and needs below, or "
                "give each its own column, where inf means no limit (--column supply=…, "
                "--column need=…)."
            )
            continue
        supply, need = math.fsum(supplies.values()), math.fsum(needs.values())
        note(
            f"flow{of} starts where there is a supply, {number(supply)} in all, and ends where "
            f"there is a need, {number(need)} in all. Each supply and need is a limit only when "
            "flows are limited to demand (--limit-to-demand)."
        )
        if unlinked := [quoted(node) for node in (*supplies, *needs) if node not in linked]:
            note(f"no arc touches {listed(unlinked)}. Check the spelling.")
        ends = _end(supplies), _end(needs)
        rows.append(CommodityRow(commodity, *ends, min(supply, need), 1, with_amounts[0].table, 0))
    return rows


def _end(amounts: dict[str, float]) -> End:
    """A source or sink from its nodes' amounts. A single node's amount is left to the demand."""
    if len(amounts) == 1:
        return end_of(amounts)
    return {node: None if amount == math.inf else amount for node, amount in amounts.items()}


def _amounts(fields: Fields) -> list[tuple[str, str, float]]:
    """The table's (commodity, node, amount) triples. A supply is positive and a need negative."""
    hint, nodes = "Give a number, or leave it empty.", fields.names("node")
    if not fields.roles.keys() & {"supply", "need"}:
        return _unnamed_supplies(fields, nodes)
    supplies, needs = (fields.numbers(role, hint, least=-1e100) for role in ("supply", "need"))
    names, signs = fields.names("commodity", required=False), _stated_signs(fields)
    amounts = []
    for name, node, supply, need, sign in zip(names, nodes, supplies, needs, signs, strict=True):
        # Beside a supply, a need is a need with either sign. Alone, a negative one is a supply.
        amount = (supply or 0) - (abs(need or 0) if "supply" in fields.roles else need or 0)
        if sign:
            amount = sign * (math.inf if supply is None and need is None else abs(amount))
        if amount:
            amounts.append((name, node, amount))
    return amounts


def _stated_signs(fields: Fields) -> list[int]:
    """For each row, 1 if a column or the title calls it a source, -1 for a sink, and else 0."""
    table, unstated = fields.table, [0] * len(fields.table.rows)
    if {"supply", "need"} <= fields.roles.keys():
        return unstated
    for header in fields.unused():
        signs = [_SIGNS.get(plain(str(cell)), 0) for cell in table.cells(header)]
        if {1, -1} <= set(signs):
            table.used_by_reader = (*table.used_by_reader, header)
            fields.note(
                f"{quoted(header)} tells the sources from the sinks. One without an amount is "
                "unlimited."
            )
            return signs
    # A column such as `amount` holds needs if its table is called Demand.
    is_neutral = candidates([fields.roles.get("supply", "")], "demand")
    amounts = [cells.number_in(cell) or 0 for cell in fields.cells("supply")]
    if is_neutral and {"demand", "demands", "needs"} & {*words_of(table.title)}:
        return [-(amount > 0) for amount in amounts] if min(amounts, default=0) >= 0 else unstated
    return unstated


def _unnamed_supplies(fields: Fields, nodes: list[str]) -> list[tuple[str, str, float]]:
    """Like `_amounts`, from columns with unknown headers that seem to hold supplies.

    Those are the columns that sum to 0, or the only column if it has both signs.
    """
    found, unused = {}, fields.unused()
    is_alone = len(unused) == 1 and fields.roles.keys() <= {"node", "commodity"}
    for header in unused:
        column = fields.table.cells(header)
        amounts = [0 if cells.is_blank(cell) else cells.number_in(cell) for cell in column]
        numbers = [each for each in amounts if each is not None and abs(each) <= 1e100]
        has_both_signs = len(numbers) == len(nodes) > 0 and min(numbers) < 0 < max(numbers)
        is_balanced = has_both_signs and (is_alone or abs(math.fsum(numbers)) < 1e-9)
        if is_balanced and could_be_amount(fields.table, header):
            found[header] = numbers
    if not found:
        return []
    fields.table.used_by_reader = (*fields.table.used_by_reader, *found)
    fields.note(f"the numbers in {listed([*map(quoted, found)])} are read as supplies.")
    names = fields.names("commodity", required=False)
    return [
        (name or header, node, amount)
        for header, amounts in found.items()
        for name, node, amount in zip(names, nodes, amounts, strict=True)
        if amount
    ]


def zones_in(tables: Sequence[Fields]) -> dict[str, End]:
    """The nodes of each zone."""
    zones: dict[str, list[str]] = defaultdict(list)
    for fields in tables:
        if "zone" in fields.roles:
            for node, cell in zip(fields.names("node"), fields.cells("zone"), strict=True):
                if zone := _zone_name(cell):
                    zones[zone].append(node)
    return {zone: end_of(nodes) for zone, nodes in zones.items()}


def _zone_name(cell: object) -> str:
    """A cell as a zone's name. 7.0 gives '7', as a column with blanks is often saved so."""
    return cells.without_zero_decimals(cells.tidied(cells.text_in(cell) or ""))


def between_zones(
    fields: Fields, trips: list[CommodityRow], zones: dict[str, End], nodes: Collection[str]
) -> list[CommodityRow] | None:
    """The trips with their zones' nodes as ends, or None if their ends are nodes as they stand."""
    header = fields.roles.get("source", "")
    says_zones = "zone" in plain(header) or "taz" in plain(header)
    if not zones:
        if "zoneid" in plain(header) and "source" not in fields.options.columns:
            fault = (
                f"{quoted(header)} names zones, and zones are not nodes. Add the table of nodes "
                "with its zone_id or, if these are nodes, head the columns source and sink."
            )
            raise fields.table.question(fault)
        return None
    ends = {end for trip in trips for end in (*terminals_of(trip.source), *terminals_of(trip.sink))}
    if not says_zones:
        all_zones = all(_zone_name(end) in zones for end in ends)
        if "node" in plain(header) or not all_zones:
            return None
        if all(end in nodes for end in ends):
            if any(zones[_zone_name(end)] != end for end in ends):
                fields.note("its trips join nodes. For zones, head them o_zone_id and d_zone_id.")
            return None

    def zone(trip: CommodityRow, end: End) -> End:
        found = zones.get(_zone_name(end))
        if found is None:
            hint = "In the table of nodes, give a node that zone_id."
            raise trip.error(f"no node lies in the zone {quoted(end)}. {hint}")
        return found

    fields.note("its trips join zones, so each starts and ends at the nodes of its zones.")
    return [
        trip._replace(source=zone(trip, trip.source), sink=zone(trip, trip.sink)) for trip in trips
    ]
