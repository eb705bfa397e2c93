"""Read transit times from numbers, h:mm:ss, or lengths and speeds, and convert them to steps."""

from __future__ import annotations

import dataclasses
import re
import statistics
from typing import Any

from mcf_core.errors import InputError
from mcf_core.formats.options import METRES, METRES_PER_HOUR, SECONDS, Question
from mcf_core.formats.tables import cells, unit_names, units
from mcf_core.formats.tables.parse_columns import Fields
from mcf_core.formats.tables.read_directions import (
    Column,
    LinkDirection,
    by_direction,
    numbers_each_way,
)
from mcf_core.formats.tables.table import quoted, with_filename
from mcf_core.support.phrases import counted, number

_ROLES = ("transit", "reverse_transit")
_SPEED_FOR = {"m": "km/h", "km": "km/h", "ft": "mph", "mi": "mph"}
_LENGTH_FOR = {"km/h": "km", "mph": "mi", "m/s": "m"}
# Road links that would typically take longer than this have their lengths in metres.
_LONGEST_USUAL_HOURS = 0.5
# If a typical link takes longer than this, the user is asked for the unit of length.
_ABSURD_HOURS_ON_ROADS, _ABSURD_HOURS = 1, 24


def read_times(fields: Fields, directions: list[LinkDirection]) -> tuple[list[float], str | None]:
    """Each direction's time, and the unit of these times if it is certain."""
    table, unit = fields.table, None
    written = [cell for role in _ROLES for cell in fields.cells(role)]
    clock = next((cell for cell in written if isinstance(cell, str) and ":" in cell), None)
    if "speed" in fields.roles:
        times, unit = _from_speeds(fields, directions)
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
    return fields.table.exact and _has_our_header(fields)


def _has_our_header(fields: Fields) -> bool:
    if fields.roles.keys() & {"transit", "speed"}:
        return fields.roles.get("transit") == "transit"
    return fields.table.exact or not fields.table.rows


def _from_clock(
    fields: Fields, directions: list[LinkDirection], example: str
) -> tuple[list[Any], str]:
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
        raise Question(with_filename(fields.table.origin, fault), "time_unit")
    fields.table.step_seconds = fields.table.step_seconds or SECONDS[unit]
    return [each and each / SECONDS[unit] for each in seconds], unit


def _from_speeds(fields: Fields, directions: list[LinkDirection]) -> tuple[list[Any], str | None]:
    table, options = fields.table, fields.options
    lengths = _lengths(fields)
    forward, reverse = _speeds(fields, "speed"), _speeds(fields, "reverse_speed")
    length_unit = options.length_unit or unit_names.length_unit_in(fields.caption("length"))
    length_unit = length_unit or table.length_unit
    speed_unit = _speed_unit(fields)
    speeds = by_direction(directions, forward, reverse)
    known = [speed for speed in speeds if speed]
    if not known:
        fields.without("length", "speed", "reverse_speed")
        return [None] * len(directions), None
    usual = statistics.median(known)
    far = [lengths[direction.position] for direction in directions]
    ratios = [
        length and length / (speed or usual) for length, speed in zip(far, speeds, strict=True)
    ]
    typical = statistics.median([ratio for ratio in ratios if ratio] or [0])

    is_guess = not (length_unit and speed_unit)
    is_metric_road = table.is_gmns and speed_unit in (None, "km/h")
    if length_unit is None and is_metric_road and typical > _LONGEST_USUAL_HOURS:
        length_unit = "m"
    speed_unit = speed_unit or _SPEED_FOR[length_unit or "km"]
    length_unit = length_unit or _LENGTH_FOR[speed_unit]
    seconds = METRES[length_unit] / METRES_PER_HOUR[speed_unit] * SECONDS["h"]
    duration = units.duration_text(float(f"{typical * seconds:.3g}"))
    absurd = _ABSURD_HOURS_ON_ROADS if table.is_gmns or table.is_street_map else _ABSURD_HOURS
    if typical * seconds > absurd * SECONDS["h"] and options.length_unit is None:
        fault = (
            f"with {quoted(fields.roles['length'])} in {length_unit} and speeds in {speed_unit}, a "
            f"typical link would take {number(typical * seconds / SECONDS['h'], 3)} hours. The "
            "lengths may be in feet or metres. Choose their unit (--length-unit)."
        )
        raise Question(with_filename(table.origin, fault), "length_unit")
    fields.note(
        f"transit times are {quoted(fields.roles['length'])} in {length_unit} divided by "
        f"{quoted(fields.roles['speed'])} in {speed_unit} (--length-unit, --speed-unit). "
        f"{'The file does not give both units: check that a' if is_guess else 'A'} typical link "
        f"takes {duration}."
    )
    if len(known) < len(speeds):
        count = counted(len(speeds) - len(known), "arc")
        fields.note(
            f"the median speed, {number(usual, 3)} {speed_unit}, is given to {count} without one."
        )
    unit = table.time_unit or "min"
    return [ratio and ratio * seconds / SECONDS[unit] for ratio in ratios], unit


def _lengths(fields: Fields) -> Column:
    lengths = fields.numbers("length", "Give a length of 0 or more.", most=1e18)
    factor = (
        1 if fields.options.length_unit else unit_names.length_factor_in(fields.caption("length"))
    )
    if factor is None:
        fault = f"the unit of {quoted(fields.caption('length'))} is not understood."
        hint = "Choose the unit of the lengths (--length-unit)."
        raise Question(with_filename(fields.table.origin, f"{fault} {hint}"), "length_unit")
    if factor != 1:
        fields.note(f"{quoted(fields.caption('length'))} is multiplied by {number(factor)}.")
    return [length and length * factor for length in lengths]


def _speed_unit(fields: Fields) -> str | None:
    """A unit written in the cells takes precedence over the option and the header."""
    beside = unit_names.speed_unit_in(fields.units.get("speed", ""))
    in_header = unit_names.speed_unit_in(fields.roles["speed"])
    converted = "km/h" if unit_names.metres_per_hour_in(fields.caption("speed")) else None
    return beside or fields.options.speed_unit or in_header or converted or fields.table.speed_unit


def _speeds(fields: Fields, role: str) -> Column:
    """The speeds in the unit that `_speed_unit` gives, whichever unit their own column has."""
    speeds, caption, unit = _written_speeds(fields, role), fields.caption(role), _speed_unit(fields)
    named = METRES_PER_HOUR.get(unit_names.speed_unit_in(caption) or "")
    own = unit_names.metres_per_hour_in(caption) or named
    if not (own and unit) or (fields.options.speed_unit and role not in fields.units):
        return speeds
    return [speed and speed * (own / METRES_PER_HOUR[unit]) for speed in speeds]


def _written_speeds(fields: Fields, role: str) -> Column:
    """Street maps also have '25 mph' beside '40', lists of limits, and words such as 'signals'."""
    column = fields.cells(role)
    try:
        return fields.numbers(role, "")
    except Question:
        raise
    except InputError:
        unit = _speed_unit(fields) or "km/h"
    speeds: list[float | None] = []
    for cell in column:
        limits = re.findall(r"(?<![\d.-])(\d{1,4}(?:\.\d+)?) ?([a-z/]*)", str(cell)[:200].lower())
        rates = [
            float(n) * METRES_PER_HOUR[unit_names.speed_unit_in(own) or unit] for n, own in limits
        ]
        speeds.append(statistics.fmean(rates) / METRES_PER_HOUR[unit] if rates else None)
    return speeds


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
    raise Question(with_filename(fields.table.origin, f"{fault}. {hint}"), option)


def whole_steps(
    fields: Fields, directions: list[LinkDirection], times: list[float], scale: units.Scale
) -> list[int]:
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
