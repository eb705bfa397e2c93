"""Read a table's rows as arcs, with their capacities and schedules."""

from __future__ import annotations

import math
from dataclasses import dataclass, field

from mcf_core.errors import InputError
from mcf_core.formats.options import Question
from mcf_core.formats.tables import units
from mcf_core.formats.tables.extension_cells import WrittenPeriod
from mcf_core.formats.tables.identify_columns import columns_of
from mcf_core.formats.tables.parse_columns import Fields, with_default_names
from mcf_core.formats.tables.read_directions import (
    Ends,
    LinkDirection,
    by_direction,
    capacities_each_way,
    read_directions,
)
from mcf_core.formats.tables.read_lanes import lane_factors
from mcf_core.formats.tables.read_schedules import (
    in_other_steps,
    read_schedules,
    require_periods_in_steps,
)
from mcf_core.formats.tables.read_times import read_times, scale_of, transit_steps
from mcf_core.formats.tables.report_repeated_links import check_repeated_links
from mcf_core.formats.tables.table import quoted, require_at_most
from mcf_core.network import Arc, Period
from mcf_core.support import limits
from mcf_core.support.phrases import counted, number


@dataclass
class ArcsRead:
    scale: units.Scale
    stand_in: float  # the capacity, per step, of an unlimited arc
    has_shared_links: bool  # some arcs stand for both directions of a link
    arcs: list[Arc] = field(default_factory=list)
    positions: list[int] = field(default_factory=list)  # of each arc's row in the table
    unlimited: list[Arc] = field(default_factory=list)


def read_arcs(fields: Fields, saved_step: float | None) -> ArcsRead:
    """The arcs of a table, with capacities per step and transit times in steps.

    `saved_step` is the length of the steps that one of our own files is written in.
    """
    table, row_schedules = fields.table, read_schedules(fields)
    require_at_most(table.origin, len(table.rows), limits.MAX_ARCS, "arcs")
    check_repeated_links(fields)
    ids = with_default_names(fields.names("id", required=False), "e")
    ends = list(zip(fields.names("tail"), fields.names("head"), strict=True))
    written = capacities_each_way(fields)
    directions = read_directions(fields, ends, written)
    times, time_unit = read_times(fields, directions)
    directions, times = _without_closed(fields, directions, times)
    lanes = lane_factors(fields, directions, ends)
    usual = _with_default(fields, directions, ends, by_direction(directions, *written))
    capacities = [count and capacity * count for capacity, count in zip(usual, lanes, strict=True)]
    # A direction with a capacity of its own does not follow the link's schedule.
    schedules = [
        [(first, last, count and value * count) for first, last, value in row_schedules[at]]
        if not backward or written[1][at] is None
        else []
        for (at, backward, *_), count in zip(directions, lanes, strict=True)
    ]
    stand_in = _stand_in(fields, directions, capacities, schedules)
    scale = scale_of(fields, time_unit, saved_step)
    require_periods_in_steps(fields, scale.step_seconds)
    transits = transit_steps(fields, directions, times, scale)
    if any(schedules) and saved_step and scale.step_seconds not in (None, saved_step):
        schedules = [in_other_steps(each, scale.step_ratio(saved_step)) for each in schedules]
        fields.note("each new step takes the capacity that the schedule gives its first moment.")

    def per_step(capacity: float) -> float:
        return (stand_in if capacity == math.inf else capacity) / scale.steps_per_capacity_unit

    read = ArcsRead(scale, per_step(math.inf), any(each.shared for each in directions))
    taken, reversible = set(ids), fields.switches("reversible")
    for direction, capacity, transit, schedule in zip(
        directions, capacities, transits, schedules, strict=True
    ):
        at = direction.position
        name = _back_id(ids[at], taken) if direction.second else ids[at]
        tail, head = reversed(ends[at]) if direction.backward else ends[at]
        # Contraflow makes the shared links two-way, and must leave the other links as they are.
        may_reverse = direction.shared if read.has_shared_links else reversible[at] is not False
        try:
            periods = tuple(Period(first, last, per_step(value)) for first, last, value in schedule)
            arc = Arc(name, tail, head, per_step(capacity), transit, periods, may_reverse)
        except InputError as error:
            raise table.error(at, error) from None
        read.arcs.append(arc)
        read.positions.append(at)
        if math.inf in (capacity, *(value for *_, value in schedule)):
            read.unlimited.append(arc)
    return read


def _back_id(name: str, taken: set[str]) -> str:
    """An unused id for the second direction of the link with this id."""
    name += "-back"
    while name in taken:
        name += "-back"
    return name


def _without_closed(
    fields: Fields, directions: list[LinkDirection], times: list[float]
) -> tuple[list[LinkDirection], list[float]]:
    """The directions and their times, without those whose time is inf."""
    kept = [at for at, time in enumerate(times) if time != math.inf]
    if len(kept) < len(directions):
        count = counted(len(directions) - len(kept), "arc")
        first = fields.table.row_name(directions[times.index(math.inf)].position)
        fields.note(f"a time of inf closes a link: left out {count}, the first in {first}.")
    return [directions[at] for at in kept], [times[at] for at in kept]


def _with_default(
    fields: Fields,
    directions: list[LinkDirection],
    ends: Ends,
    capacities: list[float | None],
) -> list[float]:
    """The capacities with blanks filled by the default capacity. Without one, ask the user."""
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
    if "capacity" not in fields.roles and table.is_marked and table.has_records:
        fault = (
            "no column of the marked lines has the role capacity. Give that role to one (--rows), "
            "or give all links a default capacity (--default-capacity N)."
        )
        raise table.question(fault, "rows")
    if "capacity" not in fields.roles:
        fault = (
            f"no column is recognised as the capacity. {columns_of(table)} Pick one "
            "(--column capacity=…), or give all links a default capacity (--default-capacity N)."
        )
        raise table.question(fault, "default_capacity")
    more = f", and for {len(blank) - 1:,} more" if len(blank) > 1 else ""
    tail, head = map(quoted, ends[first])
    raise Question(
        f"{table.place(first)}: {fields.label('capacity')} is empty for {tail} → {head}{more}. "
        "Fill it in (inf for no limit), or give a default capacity (--default-capacity N).",
        "default_capacity",
        table.item(first),
    )


def _stand_in(
    fields: Fields,
    directions: list[LinkDirection],
    capacities: list[float],
    schedules: list[list[WrittenPeriod]],
) -> float:
    """The capacity that stands in for inf, which is the sum of the finite peaks.

    A two-way link with one written capacity counts once.
    """
    each_way = "reverse_capacity" in fields.roles
    written = [
        [capacity, *(value for *_, value in schedule)]
        for direction, capacity, schedule in zip(directions, capacities, schedules, strict=True)
        if each_way or not direction.second
    ]
    if written and all(min(values) == math.inf for values in written):
        raise fields.table.error(0, "every capacity is unlimited (inf). Give some arcs a number.")
    peaks = (max((v for v in values if v < math.inf), default=0.0) for values in written)
    stand_in = min(math.fsum(peaks), limits.MAX_CAPACITY)
    if count := sum(math.inf in values for values in written):
        fields.note(
            f"the capacity inf, on {counted(count, 'arc')}, is read as {number(stand_in, 12)}, the "
            f"sum of all finite capacities{' at their peaks' if any(schedules) else ''}. Shares "
            "depend on this stand-in."
        )
    return stand_in
