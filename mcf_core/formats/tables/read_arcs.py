"""A table's rows as arcs, with their capacities."""

from __future__ import annotations

import math
from dataclasses import dataclass

from mcf_core.errors import InputError
from mcf_core.formats.options import Question
from mcf_core.formats.tables import units
from mcf_core.formats.tables.headers import words_of
from mcf_core.formats.tables.identify_columns import columns_of
from mcf_core.formats.tables.parse_columns import Fields, with_default_names
from mcf_core.formats.tables.read_directions import (
    LinkDirection,
    by_direction,
    capacities_each_way,
    read_directions,
)
from mcf_core.formats.tables.read_times import read_times, scale_of, whole_steps
from mcf_core.formats.tables.table import quoted, require_at_most, with_filename
from mcf_core.network import Arc
from mcf_core.support import limits
from mcf_core.support.phrases import counted, number


@dataclass
class ArcsRead:
    arcs: list[Arc]
    positions: list[int]  # of each arc's row in the table
    unlimited: list[Arc]
    scale: units.Scale
    stand_in: float  # the capacity, per step, of an unlimited arc


def read_arcs(fields: Fields, saved_step: float | None) -> ArcsRead:
    """`saved_step` is the length of the steps that one of our own files is written in."""
    table = fields.table
    require_at_most(table.origin, len(table.rows), limits.MAX_ARCS, "arcs")
    ids = with_default_names(fields.names("id", required=False), "e")
    ends = list(zip(fields.names("tail"), fields.names("head"), strict=True))
    written = capacities_each_way(fields)
    directions = read_directions(fields, ends, written)
    times, time_unit = read_times(fields, directions)
    directions, times = _without_closed(fields, directions, times)
    capacities = _times_lanes(fields, directions, by_direction(directions, *written))
    complete = _with_default(fields, directions, ends, capacities)
    stand_in = _stand_in(fields, directions, complete)
    scale = scale_of(fields, time_unit, saved_step)
    transits = whole_steps(fields, directions, times, scale)
    read, taken = ArcsRead([], [], [], scale, stand_in / scale.steps_per_capacity_unit), set(ids)
    for direction, capacity, transit in zip(directions, complete, transits, strict=True):
        name = (
            _back_id(ids[direction.position], taken)
            if direction.second
            else ids[direction.position]
        )
        tail, head = (
            reversed(ends[direction.position]) if direction.backward else ends[direction.position]
        )
        per_step = (
            read.stand_in if capacity == math.inf else capacity / scale.steps_per_capacity_unit
        )
        try:
            arc = Arc(name, tail, head, per_step, transit)
        except InputError as error:
            raise table.error(direction.position, error) from None
        read.arcs.append(arc)
        read.positions.append(direction.position)
        if capacity == math.inf:
            read.unlimited.append(arc)
    return read


def _back_id(name: str, taken: set[str]) -> str:
    name += "-back"
    while name in taken:
        name += "-back"
    return name


def _without_closed(
    fields: Fields, directions: list[LinkDirection], times: list[float]
) -> tuple[list[LinkDirection], list[float]]:
    kept = [at for at, time in enumerate(times) if time != math.inf]
    if len(kept) < len(directions):
        count = counted(len(directions) - len(kept), "arc")
        first = fields.table.row_name(directions[times.index(math.inf)].position)
        fields.note(f"a time of inf closes a link: left out {count}, the first in {first}.")
    return [directions[at] for at in kept], [times[at] for at in kept]


def _times_lanes(
    fields: Fields, directions: list[LinkDirection], capacities: list[float | None]
) -> list[float | None]:
    """The capacities of whole links, where those of single lanes were written."""
    if not _is_per_lane(fields):
        fields.without("lanes", "reverse_lanes")
        return capacities
    if "lanes" not in fields.roles:
        fault = (
            f"{fields.label('capacity')} is per lane, but no column gives the lanes. Pick one "
            "(--column lanes=…), or take the capacities as the whole link's (--no-per-lane)."
        )
        raise Question(with_filename(fields.table.origin, fault), "per_lane")
    hint = "Give the number of lanes."
    lanes = by_direction(
        directions, fields.numbers("lanes", hint), fields.numbers("reverse_lanes", hint)
    )
    blank = f", which is taken as 1 on {counted(lanes.count(None), 'arc')}" if None in lanes else ""
    fields.note(
        f"capacities are per lane, and are multiplied by {quoted(fields.roles['lanes'])}{blank} "
        "(--no-per-lane)."
    )
    return [
        capacity if capacity is None or count is None else count and capacity * count
        for capacity, count in zip(capacities, lanes, strict=True)
    ]


def _is_per_lane(fields: Fields) -> bool:
    caption = fields.caption("capacity")
    if "capacity" not in fields.roles:
        return False
    if fields.options.per_lane is not None or units.is_per_lane(caption):
        return fields.options.per_lane is not False
    is_whole = {"total", "link"}.intersection(words_of(caption))
    one_lane = all(cell in (None, "", "1", "1.0", 1) for cell in fields.cells("lanes"))
    if is_whole or one_lane:
        return False
    capacity, lanes = quoted(fields.roles["capacity"]), quoted(fields.roles["lanes"])
    if fields.table.maybe_per_lane:
        fault = (
            f"it is unclear whether {capacity} is per lane, as GMNS defines it, since many files "
            f"differ. Choose whether it holds for one lane, to be multiplied by {lanes} "
            "(--per-lane), or for the whole link (--no-per-lane)."
        )
        raise Question(with_filename(fields.table.origin, fault), "per_lane")
    fields.note(
        f"{capacity} is taken as the whole link's. If it is per lane, the result is too low: "
        f"have it multiplied by {lanes} (--per-lane)."
    )
    return False


def _with_default(
    fields: Fields,
    directions: list[LinkDirection],
    ends: list[tuple[str, str]],
    capacities: list[float | None],
) -> list[float]:
    table, default = fields.table, fields.options.default_capacity
    pairs = zip(directions, capacities, strict=True)
    blank = sorted({direction.position for direction, capacity in pairs if capacity is None})
    if not blank:
        return [capacity for capacity in capacities if capacity is not None]
    if default is not None:
        count = counted(len(blank), "link")
        fields.note(f"the default capacity, {number(default)}, is given to {count} without one.")
        return [default if capacity is None else capacity for capacity in capacities]
    first = blank[0]
    if table.exact:
        raise fields.fault(first, "capacity", None, "Give a number of 0 or more.")
    if "capacity" not in fields.roles:
        fault = (
            f"no column is recognised as the capacity. {columns_of(table)} Pick one "
            "(--column capacity=…), or give all links a default capacity (--default-capacity N)."
        )
        raise Question(with_filename(table.origin, fault), "default_capacity")
    more = f", and for {len(blank) - 1:,} more" if len(blank) > 1 else ""
    tail, head = map(quoted, ends[first])
    raise Question(
        f"{table.place(first)}: {fields.label('capacity')} is empty for {tail} → {head}{more}. "
        "Fill it in (inf for no limit), or give a default capacity (--default-capacity N).",
        "default_capacity",
        table.item(first),
    )


def _stand_in(fields: Fields, directions: list[LinkDirection], capacities: list[float]) -> float:
    """The sum of the finite capacities, each counted as often as it is written."""
    each_way = "reverse_capacity" in fields.roles
    pairs = zip(directions, capacities, strict=True)
    written = [capacity for direction, capacity in pairs if each_way or not direction.second]
    finite = [capacity for capacity in written if capacity != math.inf]
    if written and not finite:
        raise fields.table.error(0, "every capacity is unlimited (inf). Give some arcs a number.")
    stand_in = min(math.fsum(finite), limits.MAX_CAPACITY)
    if len(finite) < len(written):
        fields.note(
            f"the capacity inf, on {counted(len(written) - len(finite), 'arc')}, is read as "
            f"{number(stand_in, 12)}, the sum of all finite capacities. Shares depend on this "
            "stand-in."
        )
    return stand_in
