"""Read transit times from numbers, h:mm:ss, or lengths and speeds, and convert them to steps."""

from __future__ import annotations

import dataclasses
import re
from typing import Any

from mcf_core.formats.options import SECONDS
from mcf_core.formats.tables import cells, unit_names, units
from mcf_core.formats.tables.parse_columns import Fields
from mcf_core.formats.tables.read_directions import (
    Column,
    LinkDirection,
    by_direction,
    numbers_each_way,
)
from mcf_core.formats.tables.read_speeds import times_from_speeds
from mcf_core.formats.tables.table import quoted
from mcf_core.support.phrases import counted, number

_ROLES = ("transit", "reverse_transit")


def read_times(fields: Fields, directions: list[LinkDirection]) -> tuple[list[float], str | None]:
    """Each direction's time, and the unit of these times if it is certain."""
    table, unit = fields.table, None
    written = [cell for role in _ROLES for cell in fields.cells(role)]
    clock = next((cell for cell in written if isinstance(cell, str) and ":" in cell), None)
    if "speed" in fields.roles:
        times, unit = times_from_speeds(fields, directions)
    elif clock and not table.exact:
        times, unit = _from_clock(fields, directions, clock)
    else:
        hint = "Give a time of 0 or more."
        if _is_in_steps(fields):
            hint = "Give a whole number of steps, 0 or more."
        times = by_direction(directions, *numbers_each_way(fields, "transit", hint, most=1e18))
    if not table.exact and None in times:
        blank = sorted(
            {
                direction.position
                for direction, time in zip(directions, times, strict=True)
                if time is None
            }
        )
        if "transit" in fields.roles or unit:
            count = counted(len(blank), "empty transit time")
            fields.note(f"0 is taken for {count}, the first in {table.row_name(blank[0])}.")
        elif table.layout != "fixed":
            fields.note("no transit times are read, so all are 0 (--column transit=…).")
    return [time or 0.0 for time in times], unit


def _is_in_steps(fields: Fields) -> bool:
    """Whether the table has our JSON's form, in which transit times are whole steps."""
    return fields.table.exact and _has_our_header(fields)


def _has_our_header(fields: Fields) -> bool:
    """Whether the times are headed `transit`, or are absent from our JSON or an empty table."""
    if fields.roles.keys() & {"transit", "speed"}:
        return fields.roles.get("transit") == "transit"
    return fields.table.exact or not fields.table.rows


def _from_clock(
    fields: Fields, directions: list[LinkDirection], example: str
) -> tuple[list[Any], str]:
    """Each direction's time from cells such as 1:30 or 0:01:30, and the unit of these times."""

    def seconds_in(role: str) -> Column:
        column = fields.cells(role)
        seconds = [0.0 if cell in ("0", 0) else cells.clock_seconds(cell) for cell in column]
        for position, cell in enumerate(column):
            if seconds[position] is None and not cells.is_blank(cell):
                raise fields.fault(position, role, cell, "Write all as h:mm:ss, or all as numbers.")
        return seconds

    seconds = by_direction(directions, *map(seconds_in, _ROLES))
    form = "h:mm" if example.count(":") == 1 else "h:mm:ss"
    header = fields.roles.get("transit", "").lower()
    if form == "h:mm" and re.search(r"(?<![a-z:])m(m|in)?:s", header):
        form, seconds = "m:ss", [each and each / 60 for each in seconds]
    fields.note(f"times such as {quoted(example)} are read as {form}.")
    unit = "s" if any(each and each % 60 for each in seconds) else "min"
    if fields.options.time_unit not in (None, unit):
        fault = "its times are written as on a clock. Leave the time unit (--time-unit) unset."
        raise fields.table.question(fault, "time_unit")
    fields.table.step_seconds = fields.table.step_seconds or SECONDS[unit]
    return [each and each / SECONDS[unit] for each in seconds], unit


def scale_of(fields: Fields, certain_unit: str | None, saved_step: float | None) -> units.Scale:
    """How the table's times and capacities become steps and amounts per step."""
    table, options = fields.table, fields.options
    time_unit = (
        certain_unit or unit_names.time_unit_in(fields.caption("transit")) or table.time_unit
    )
    capacity_unit = unit_names.capacity_unit_in(fields.caption("capacity")) or table.capacity_unit
    step = options.step_seconds or saved_step or table.step_seconds
    converts = bool(step or options.time_unit or options.capacity_unit)
    if time_unit == unit_names.UNCLEAR:
        time_unit = _chosen_unit(fields, "transit", "time_unit", converts)
    if capacity_unit == unit_names.UNCLEAR:
        capacity_unit = _chosen_unit(fields, "capacity", "capacity_unit", converts)
    has_units = time_unit or capacity_unit or options.time_unit or options.capacity_unit
    if saved_step and _has_our_header(fields) and not has_units:
        step = options.step_seconds or saved_step
        if step != saved_step:
            old, new = units.duration_text(saved_step), units.duration_text(step)
            fields.note(f"its steps of {old} are converted to steps of {new}.")
        return units.Scale(step, saved_step / step, saved_step / step)
    if certain_unit and options.time_unit:
        options = dataclasses.replace(options, time_unit=certain_unit)
    if _is_in_steps(fields) or (saved_step and _has_our_header(fields)):
        time_unit = time_unit or "step"
    scale = units.scale_for(time_unit, capacity_unit, saved_step or table.step_seconds, options)
    has_times = "transit" in fields.roles or certain_unit
    if scale.notice and (has_times or scale.step_seconds or capacity_unit):
        caveat = "" if options.capacity_unit else table.capacity_caveat
        fields.note(f"{scale.notice} {caveat}".strip())
    elif has_times and not (time_unit or fields.caption("transit").lower().startswith("transit")):
        fields.note(
            f"{fields.label('transit')} is counted in steps, and capacities per step. For real "
            "units, set the length of a step (--step) and the units (--time-unit, --capacity-unit)."
        )
    return scale


def _chosen_unit(fields: Fields, role: str, option: str, converts: bool) -> str | None:
    """The user's unit for a column whose own is not understood. Only a conversion needs it."""
    if chosen := getattr(fields.options, option):
        return str(chosen)
    fault = f"the unit of {quoted(fields.caption(role))} is not understood"
    flag = f"--{option.replace('_', '-')}"
    if not converts:
        fields.note(f"{fault}, so its numbers are taken as written ({flag}).")
        return None
    what = "the unit of the times" if role == "transit" else "the time that a capacity is given for"
    hint = (
        f"Choose {what}, such as h or 15min ({flag}). If the numbers count thousands or the like, "
        "multiply them out first."
    )
    raise fields.table.question(f"{fault}. {hint}", option)


def transit_steps(
    fields: Fields, directions: list[LinkDirection], times: list[float], scale: units.Scale
) -> list[int]:
    """The times in whole steps, rounded up with a notice."""
    steps = [time * scale.steps_per_time for time in times]
    transits = [units.steps_needed(each) for each in steps]
    rounded = [at for at, each in enumerate(steps) if transits[at] > each * (1 + 1e-12)]
    if rounded and _is_in_steps(fields) and scale.steps_per_time == 1:
        first = rounded[0]
        hint = "Give a whole number of steps."
        raise fields.fault(directions[first].position, "transit", times[first], hint)
    if rounded:
        worst = max(rounded, key=lambda at: transits[at] - steps[at])
        fields.note(
            f"transit times are rounded up to whole steps on {len(rounded):,} of "
            f"{counted(len(steps), 'arc')}, at worst from {number(steps[worst])} to "
            f"{transits[worst]:,}. Shorter steps (--step) lose less."
        )
    return transits
