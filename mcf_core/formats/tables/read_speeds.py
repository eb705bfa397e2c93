"""Compute transit times from the lengths and speeds of links."""

from __future__ import annotations

import re
import statistics
from typing import Any

from mcf_core.errors import InputError
from mcf_core.formats.options import METRES, METRES_PER_HOUR, SECONDS, Question
from mcf_core.formats.tables import unit_names, units
from mcf_core.formats.tables.parse_columns import Fields
from mcf_core.formats.tables.read_directions import Column, LinkDirection, by_direction
from mcf_core.formats.tables.table import quoted
from mcf_core.support.phrases import counted, number

_SPEED_FOR = {"m": "km/h", "km": "km/h", "ft": "mph", "mi": "mph"}
_LENGTH_FOR = {"km/h": "km", "mph": "mi", "m/s": "m"}
# Road links that would typically take longer than this have their lengths in metres.
_LONGEST_USUAL_HOURS = 0.5
# If a typical link takes longer than this, the user is asked for the unit of length.
_ABSURD_HOURS_ON_ROADS, _ABSURD_HOURS = 1, 24


def times_from_speeds(
    fields: Fields, directions: list[LinkDirection]
) -> tuple[list[Any], str | None]:
    """Each direction's time, and their unit. All are None if no link has a speed."""
    table, options = fields.table, fields.options
    lengths = _lengths(fields)
    forward, reverse = _speeds(fields, "speed"), _speeds(fields, "reverse_speed")
    length_unit = options.length_unit or unit_names.length_unit_in(fields.caption("length"))
    length_unit = length_unit or table.length_unit
    speed_unit = _speed_unit(fields)
    speeds = by_direction(directions, forward, reverse)
    known = [speed for speed in speeds if speed]
    if not known:
        fields.drop_roles("length", "speed", "reverse_speed")
        return [None] * len(directions), None
    median_speed = statistics.median(known)
    own_lengths = [lengths[direction.position] for direction in directions]
    ratios = [
        length and length / (speed or median_speed)
        for length, speed in zip(own_lengths, speeds, strict=True)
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
        raise table.question(fault, "length_unit")
    fields.note(
        f"transit times are {quoted(fields.roles['length'])} in {length_unit} divided by "
        f"{quoted(fields.roles['speed'])} in {speed_unit} (--length-unit, --speed-unit). "
        f"{'The file does not give both units: check that a' if is_guess else 'A'} typical link "
        f"takes {duration}."
    )
    if len(known) < len(speeds):
        count = counted(len(speeds) - len(known), "arc")
        fields.note(
            f"the median speed, {number(median_speed, 3)} {speed_unit}, is given to {count} "
            "without one."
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
        raise fields.table.question(f"{fault} {hint}", "length_unit")
    if factor != 1:
        fields.note(f"{quoted(fields.caption('length'))} is multiplied by {number(factor)}.")
    return [length and length * factor for length in lengths]


def _speed_unit(fields: Fields) -> str | None:
    """The speeds' unit: from the cells, else the option, else the header, else the format."""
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
    """The speeds as written, or None where a cell has none.

    Street maps also have '25 mph' beside '40', lists of limits, which are averaged, and words such
    as 'signals'.
    """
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
