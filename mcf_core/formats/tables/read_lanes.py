"""Read the numbers of lanes by which capacities per lane are multiplied."""

from __future__ import annotations

import re
from collections.abc import Sequence

from mcf_core.formats.options import Question
from mcf_core.formats.tables import cells, unit_names
from mcf_core.formats.tables.headers import plain, words_of
from mcf_core.formats.tables.parse_columns import Fields
from mcf_core.formats.tables.read_directions import (
    Column,
    Ends,
    LinkDirection,
    by_direction,
    stated_directions,
)
from mcf_core.formats.tables.table import quoted, with_filename
from mcf_core.support.phrases import counted


def lane_factors(fields: Fields, directions: list[LinkDirection], ends: Ends) -> list[float]:
    """Each direction's number of lanes, or 1 if the capacities are those of whole links."""
    if not _is_per_lane(fields):
        fields.drop_roles("lanes", "reverse_lanes")
        return [1.0] * len(directions)
    if "lanes" not in fields.roles:
        fault = (
            f"{fields.label('capacity')} is per lane, but no column gives the lanes. Pick one "
            "(--column lanes=…), or take the capacities as the whole link's (--no-per-lane)."
        )
        raise fields.table.question(fault, "per_lane")
    if fields.table.is_street_map:
        lanes = _street_lanes(fields, directions, ends)
    else:
        hint = "Give the number of lanes."
        columns = fields.numbers("lanes", hint), fields.numbers("reverse_lanes", hint)
        lanes = by_direction(directions, *columns)
    blank = f", which is taken as 1 on {counted(lanes.count(None), 'arc')}" if None in lanes else ""
    fields.note(
        f"capacities are per lane, and are multiplied by {quoted(fields.roles['lanes'])}{blank} "
        "(--no-per-lane)."
    )
    return [1.0 if count is None else count for count in lanes]


def _street_lanes(
    fields: Fields, directions: list[LinkDirection], ends: Ends
) -> list[float | None]:
    """Each direction's number of lanes on a street map, or None where it is unknown.

    OpenStreetMap's `lanes` counts both directions; lanes:forward and lanes:backward split it.
    """
    table, headers = fields.table, {plain(header): header for header in fields.table.headers}
    if "lanes" in headers and "lanes" not in fields.options.columns:
        fields.roles["lanes"] = headers["lanes"]
    split = [headers.get(name) for name in ("lanesforward", "lanesbackward", "reversed")]
    table.used_by_reader = (*table.used_by_reader, *filter(None, split))
    forward, backward, is_reversed = (
        table.cells(header) if header else [None] * len(ends) for header in split
    )
    totals, one_side = (
        _fewest_lanes(fields.cells("lanes")),
        (_fewest_lanes(forward), _fewest_lanes(backward)),
    )
    stated = stated_directions(fields)
    links = {ends[at][::-1] if back else ends[at] for at, back, *_ in directions}
    lanes, halved = [], 0
    for at, back, _, shared in directions:
        side = back != bool(cells.switch_in(is_reversed[at]))
        count, own, other = totals[at], one_side[side][at], one_side[not side][at]
        has_both = ends[at] in links and ends[at][::-1] in links
        if not shared and (stated[at] == cells.BOTH if stated[at] else has_both):
            if own is not None:
                count = own
            elif count is not None:
                count = count / 2 if other is None else max(0.0, count - other)
                halved += other is None
        lanes.append(count)
    if halved:
        fields.note(
            "OpenStreetMap counts the lanes of both directions together, so half of them are "
            f"taken on {counted(halved, 'arc')} of two-way streets."
        )
    return lanes


def _fewest_lanes(column: Sequence[object]) -> Column:
    """The least number in each cell. A street merged from several lists each part's lanes."""
    counts = (re.findall(r"\d{1,3}(?:\.\d+)?", str(cell)[:200]) for cell in column)
    return [min(map(float, found), default=None) for found in counts]


def _is_per_lane(fields: Fields) -> bool:
    """Whether the capacities are per lane. Where that is ambiguous, ask the user."""
    caption, origin = fields.caption("capacity"), fields.table.origin
    if fields.options.per_lane is not None or unit_names.is_per_lane(caption):
        return fields.options.per_lane is not False
    if unit_names.is_per_lane(fields.caption("reverse_capacity")):
        fault = (
            f"{fields.label('reverse_capacity')} is per lane, but the capacity does not say so. "
            "Choose whether both are per lane (--per-lane) or the whole link's (--no-per-lane)."
        )
        raise Question(with_filename(origin, fault), "per_lane")
    is_whole = {"total", "link"}.intersection(words_of(caption))
    if is_whole or all(cell in (None, "", "1", "1.0", 1) for cell in fields.cells("lanes")):
        return False
    header, lanes = fields.roles.get("capacity"), quoted(fields.roles["lanes"])
    capacity = quoted(header) if header else "the default capacity"
    if fields.table.is_gmns and header:
        fault = (
            f"it is unclear whether {capacity} is per lane, as GMNS defines it, since many files "
            f"differ. Choose whether it holds for one lane, to be multiplied by {lanes} "
            "(--per-lane), or for the whole link (--no-per-lane)."
        )
        raise Question(with_filename(origin, fault), "per_lane")
    fields.note(
        f"{capacity} is taken as the whole link's. If it is per lane, the result is too low: "
        f"have it multiplied by {lanes} (--per-lane)."
    )
    return False
