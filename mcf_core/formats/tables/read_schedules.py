"""Read capacities that change over time, from a column of schedules or a row for each period."""

from __future__ import annotations

import math
from collections import defaultdict
from itertools import pairwise
from typing import Any

from mcf_core.errors import InputError
from mcf_core.formats.tables import cells, unit_names, units
from mcf_core.formats.tables.extension_cells import WrittenPeriod, parse_schedule, steps_in
from mcf_core.formats.tables.parse_columns import Fields
from mcf_core.formats.tables.table import quoted, with_filename
from mcf_core.network import Period, whole_steps
from mcf_core.support.phrases import counted

_EXAMPLE = '{"first": 3, "last": 5, "capacity": 0}'


def read_schedules(fields: Fields) -> list[list[WrittenPeriod]]:
    """Each row's schedule. A table with a row for each period is reduced to one for each link."""
    if "period" in fields.roles and "capacity" in fields.roles:
        fields.drop_roles("schedule")
        return _merge_rows(fields)
    fields.drop_roles("period", "last")
    schedules = []
    for position, cell in enumerate(fields.cells("schedule")):
        try:
            schedules.append([] if cells.is_blank(cell) else _schedule_in(cell))
        except InputError as error:
            raise fields.table.error(position, f"{fields.label('schedule')}: {error}") from None
    return schedules


def _schedule_in(cell: object) -> list[WrittenPeriod]:
    if isinstance(cell, str):
        return parse_schedule(cell)
    if not isinstance(cell, (list, tuple)):
        raise InputError(f"this is {quoted(cell)}. Give a list of periods, such as [{_EXAMPLE}].")
    return [_period_in(entry) for entry in cell]


def _period_in(entry: Any) -> WrittenPeriod:
    if isinstance(entry, Period):
        return entry.first, entry.last, entry.capacity
    if isinstance(entry, (list, tuple)) and len(entry) == 3:
        entry = dict(zip(("first", "last", "capacity"), entry, strict=True))
    given = {str(key).lower(): entry[key] for key in entry} if isinstance(entry, dict) else {}
    capacity, last = cells.number_in(given.get("capacity")), given.get("last")
    if given.keys() - {"last"} != {"first", "capacity"} or capacity is None:
        raise InputError(f"{quoted(entry)} is not a period. Write it like {_EXAMPLE}.")
    first = whole_steps(given["first"], "a period's first step")
    return first, None if last is None else whole_steps(last, "a period's last step"), capacity


def _merge_rows(fields: Fields) -> list[list[WrittenPeriod]]:
    """Reduce the table to one row for each link, and return the schedules that its rows gave."""
    table, (firsts, lasts) = fields.table, _first_and_last_steps(fields)
    has_last = "last" in fields.roles or firsts != lasts
    capacities = fields.numbers("capacity", "Give a number of 0 or more, or inf.")
    kept, schedules = [], []
    for positions in _rows_by_link(fields):
        usual = [at for at in positions if firsts[at] is None]
        timed = sorted({*positions} - {*usual}, key=lambda at: (firsts[at], at))
        for at in usual[1:] + [at for at in usual if lasts[at] is not None]:
            hint = "Give a step. Only the one row with the link's usual capacity may have none."
            raise fields.fault(at, "period", None, hint)
        for at in timed:
            if capacities[at] is None:
                raise fields.fault(at, "capacity", None, "Give the capacity for this period.")
        for earlier, later in pairwise(timed):
            if lasts[earlier] is None or lasts[earlier] >= firsts[later]:
                fault = f"its period overlaps that of {table.row_name(earlier)}, for the same link."
                raise table.error(later, f"{fault} Give each step one capacity.")
        periods = [(firsts[at], lasts[at], capacities[at]) for at in timed]
        main = (usual or timed)[0]
        if not usual:
            periods = _with_gaps_closed(periods) if has_last else _until_the_next(periods)
        kept.append(main)
        schedules.append([period for period in periods if period[2] != capacities[main]])
    table.rows, table.numbers = [table.rows[at] for at in kept], [table.numbers[at] for at in kept]
    otherwise = "is closed" if has_last else "keeps its latest capacity, or at first its earliest"
    fields.note(
        f"{quoted(fields.roles['period'])} is read as the step, counted from 0, at which a row's "
        f"capacity applies, which gives {counted(sum(map(bool, schedules)), 'link')} a schedule "
        f"(--column period=none). At other steps a link has the capacity of its row without a "
        f"period. If it has no such row, it {otherwise}."
    )
    return schedules


def _first_and_last_steps(fields: Fields) -> tuple[list[Any], list[Any]]:
    """Each row's first and last step, from two columns or from one of steps or ranges."""
    if "last" in fields.roles:
        return _steps(fields, "period"), _steps(fields, "last")
    column = fields.cells("period")
    if all(cells.is_number(cell) or cells.is_blank(cell) for cell in column):
        return _steps(fields, "period"), _steps(fields, "period")
    ranges = [steps_in(cells.text_in(cell)) or (None, None) for cell in column]
    for position, (cell, (first, _)) in enumerate(zip(column, ranges, strict=True)):
        if first is None and not cells.is_blank(cell):
            raise fields.fault(position, "period", cell, "Give a step, or a range such as 3-5.")
    return [first for first, _ in ranges], [last for _, last in ranges]


def require_periods_in_steps(fields: Fields, step_seconds: float | None) -> None:
    """Refuse a header such as `period (min)` whose unit is not the length of a step."""
    seconds = units.seconds_of(unit_names.time_unit_in(fields.roles.get("period", "")))
    if seconds and step_seconds and seconds != step_seconds:
        fault = (
            f"periods count steps, but {quoted(fields.roles['period'])} does not have the unit of "
            f"a step, {units.duration_text(step_seconds)}. Renumber the periods, or set the step "
            f'to that unit (--step "{units.duration_text(seconds)}").'
        )
        raise InputError(with_filename(fields.table.origin, fault))


def _steps(fields: Fields, role: str) -> list[Any]:
    hint = "Give a whole number of steps, counted from 0."
    steps = fields.numbers(role, hint, most=1e9)
    for position, step in enumerate(steps):
        if step is not None and not step.is_integer():
            raise fields.fault(position, role, step, hint)
    return [None if step is None else int(step) for step in steps]


def _rows_by_link(fields: Fields) -> list[list[int]]:
    """The positions of each link's rows: those with the same ends and, if ids repeat, id."""
    ids = fields.names("id", required=False)
    ids = ids if len(set(ids)) < len(ids) else [""] * len(ids)
    links = defaultdict(list)
    for at, link in enumerate(zip(ids, fields.names("tail"), fields.names("head"), strict=True)):
        links[link].append(at)
    for role in fields.roles.keys() - {"id", "tail", "head", "capacity", "period", "last"}:
        column = fields.cells(role)
        for first, *others in links.values():
            for at in others:
                if column[at] != column[first] and not cells.is_blank(column[at]):
                    hint = (
                        f"That differs from {fields.table.row_name(first)}, and only a link's "
                        "capacity can change over time. Make them equal, or give parallel links "
                        "their own ids."
                    )
                    raise fields.fault(at, role, column[at], hint)
    return list(links.values())


def _until_the_next(periods: list[WrittenPeriod]) -> list[WrittenPeriod]:
    """A period for each change of capacity, which lasts until the next change."""
    changes = [later for earlier, later in pairwise(periods) if later[2] != earlier[2]]
    ends = [*(first - 1 for first, _, _ in changes[1:]), None]
    return [(first, end, value) for (first, _, value), end in zip(changes, ends, strict=False)]


def _with_gaps_closed(periods: list[WrittenPeriod]) -> list[WrittenPeriod]:
    """The periods, with periods of capacity 0 added for all steps that they do not cover."""
    filled: list[WrittenPeriod] = []
    start: int | None = 0
    for first, last, capacity in periods:
        if start is not None and start < first:
            filled.append((start, first - 1, 0.0))
        filled.append((first, last, capacity))
        start = None if last is None else last + 1
    return filled if start is None else [*filled, (start, None, 0.0)]


def in_other_steps(schedule: list[WrittenPeriod], ratio: float) -> list[WrittenPeriod]:
    """The schedule in new steps, of which `ratio` make an old one.

    Each new step takes the capacity that holds at its start.
    """

    def converted(step: int) -> int:
        return math.ceil(step * ratio - 1e-9)

    periods = [
        (converted(first), None if last is None else converted(last + 1) - 1, capacity)
        for first, last, capacity in schedule
    ]
    return [(first, last, value) for first, last, value in periods if last is None or first <= last]
