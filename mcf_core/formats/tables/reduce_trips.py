"""Make a long trip table smaller: keep its largest trips, or group them by their origin."""

from __future__ import annotations

import heapq
import math
from collections import defaultdict

from mcf_core.formats.tables.read_commodities import CommodityRow, terminals_of
from mcf_core.support.phrases import counted, listed, number, unused_name


def largest(
    rows: list[CommodityRow], top: int | None, notices: list[str]
) -> tuple[list[CommodityRow], str]:
    """The `top` largest in their listed order, and the network's note on what was left out.

    Of equal demands the earlier is kept, and a row without a demand comes last.
    """
    if top is None or len(rows) <= top:
        return rows, ""
    demands = [_ranked_demand(row) for row in rows]
    kept = sorted(heapq.nlargest(top, range(len(rows)), key=demands.__getitem__))
    total = math.fsum(max(demand, 0) for demand in demands)
    part = math.fsum(max(demands[at], 0) for at in kept)
    share = f", {part / total:.1%} of the demand" if total else ""
    which = f"first {top:,}" if max(demands) < 0 else f"{top:,} largest"
    notice = f"Kept the {which} of {len(rows):,} trips{share} (--top)."
    if min(demands) < 0:
        notice += " Trips without a demand come last."
    notices.append(notice)
    note = f"The {which} of {len(rows):,} trips were kept."
    if top == 1:
        note = f"The {'first' if max(demands) < 0 else 'largest'} of {len(rows):,} trips was kept."
    if total:
        note += f" That is {number(100 * part / total, 3)}% of the demand."
    return [rows[at] for at in kept], note


def _ranked_demand(row: CommodityRow) -> float:
    """The demand as given or as the supplies and needs imply it, and -1 if there is none."""
    demand = row.demand
    for end in (row.source, row.sink) if demand == math.inf else ():
        if isinstance(end, dict) and all(isinstance(each, float) for each in end.values()):
            demand = min(demand, sum(end.values()))
    return -1 if demand == math.inf else demand


def by_origin(rows: list[CommodityRow], notices: list[str]) -> list[CommodityRow]:
    """One commodity for each origin and priority, whose sinks need what its trips demand."""
    groups: dict[tuple[object, ...], list[CommodityRow]] = defaultdict(list)
    for position, row in enumerate(rows):
        source = terminals_of(row.source)
        # A supply, or one need for several sinks together, cannot be merged with other trips.
        has_supply = isinstance(row.source, dict) and any(
            supply is not None for supply in row.source.values()
        )
        is_trip = isinstance(row.sink, str) and row.sink not in source and not has_supply
        groups[(source, row.priority) if is_trip else (position,)].append(row)
    merged, names = [], {row.name for row in rows}
    for key, (first, *others) in groups.items():
        if len(key) == 1 or (first.name and not others):
            merged.append(first)
            continue
        needs: dict[str, float] = defaultdict(float)
        for row in (first, *others):
            needs[str(row.sink)] += row.demand
        name = unused_name(f"from {listed(terminals_of(first.source), 2)}", names)
        names.add(name)
        if len(needs) == 1:
            merged.append(first._replace(name=name, demand=needs[str(first.sink)]))
        else:
            sinks = {node: None if need == math.inf else need for node, need in needs.items()}
            merged.append(first._replace(name=name, sink=sinks, demand=math.inf))
    if rows:
        apart = sum(len(key) == 1 for key in groups)
        notices.append(
            f"Grouped {counted(len(rows), 'trip')} by origin into "
            f"{counted(len(merged), 'commodity', 'commodities')}, whose sinks need what the trips "
            "demand (--by-origin). Under a sharing rule the origins compete, and not the trips."
            + (f" Left as they are: {apart:,} with supplies or several sinks." if apart else "")
        )
    return merged
