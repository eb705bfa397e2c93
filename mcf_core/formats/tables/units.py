"""From real units to steps."""

from __future__ import annotations

import math
import re
from dataclasses import dataclass

from mcf_core.errors import InputError
from mcf_core.formats.options import SECONDS, ReadOptions
from mcf_core.formats.tables.cells import number_in
from mcf_core.formats.tables.headers import words_of
from mcf_core.support.phrases import number

_SPELLINGS = {
    "step": "step steps",
    "ms": "ms msec millisecond milliseconds",
    "s": "s sec secs second seconds",
    "min": "min mins minute minutes minuten",
    "h": "h hr hrs hour hours std",
    "day": "d day days",
}
_UNIT = {word: unit for unit, words in _SPELLINGS.items() for word in words.split()}
_RATES = {"daily": "day"} | dict.fromkeys(("vph", "vphpl", "pcphpl", "hourly"), "h")
_RATES |= dict.fromkeys(("bps", "kbps", "mbps", "gbps", "linkspeedraw"), "s")
_PER_LANE = re.compile(r"(?i)(/|[\s_]per[\s_])\s?(lane|ln)(?![a-z])")
_LENGTHS = {
    "m": "m meter meters metre metres",
    "km": "km kilometer kilometers kilometre kilometres",
    "ft": "ft foot feet",
    "mi": "mi mile miles",
}
_LENGTH = {word: unit for unit, words in _LENGTHS.items() for word in words.split()}
_SPEEDS = {
    "km/h": r"\b(kph|kmh|kmph|km|kilomet\w+)\b",
    "mph": r"\b(mph|mi|miles?)\b",
    "m/s": r"\b(mps|ms|m s|(m|met\w+) per s\w*)\b",
}
GMNS_UNITS = {"time_unit": "min", "capacity_unit": "h", "step_seconds": 60.0}
WORDS = {
    "step": "step",
    "ms": "millisecond",
    "s": "second",
    "min": "minute",
    "h": "hour",
    "day": "day",
}


def time_unit_in(header: str) -> str | None:
    """'min' for 'Travel time (minutes)'."""
    return next((_UNIT[word] for word in words_of(header[:100])[::-1] if word in _UNIT), None)


def capacity_unit_in(header: str) -> str | None:
    """'h' for 'Capacity (veh/h)'."""
    words = words_of(_PER_LANE.sub("", header[:100]))
    rate = next((_RATES[word] for word in (*words, "".join(words)) if word in _RATES), None)
    is_rate = len(words) > 2 or "/" in header  # `capacity_min` is a least capacity
    return rate or (_UNIT.get(words[-1]) if words and is_rate else None)


def is_per_lane(header: str) -> bool:
    return not {"lane", "ln", "vphpl", "pcphpl"}.isdisjoint(words_of(header[:100]))


def length_unit_in(header: str) -> str | None:
    """'mi' for 'length_in_mile'."""
    return next((_LENGTH[word] for word in words_of(header[:100])[::-1] if word in _LENGTH), None)


def speed_unit_in(header: str) -> str | None:
    """'km/h' for 'speed_kph'."""
    words = " ".join(words_of(header[:100]))
    return next((unit for unit, pattern in _SPEEDS.items() if re.search(pattern, words)), None)


def duration_seconds(text: str) -> float:
    """The seconds in '30s', '5 min' or '0.5h'. A bare number is minutes."""
    match = re.fullmatch(r"([\d.,]+)\s*([a-z]*)", text.strip().lower())
    amount = number_in(match[1].replace(",", ".")) if match else None
    unit = _UNIT.get(match[2] or "min") if match else None
    if not amount or unit not in SECONDS:
        raise InputError(f"'{text}' is no length of a step. Write it like 30s, 1min or 0.5h.")
    return amount * SECONDS[unit]


def duration_text(seconds: float) -> str:
    """'90 s', '1 min'."""
    whole = (unit for unit in ("day", "h", "min") if seconds % SECONDS[unit] == 0)
    unit = next(whole, "s" if seconds >= 0.1 else "ms")
    return f"{number(seconds / SECONDS[unit])} {unit}"


def steps_needed(steps: float) -> int:
    """Rounded up, but not for the float noise of 0.05 h × 60."""
    return round(steps) if math.isclose(steps, round(steps), rel_tol=1e-12) else math.ceil(steps)


@dataclass(frozen=True)
class Scale:
    """Times are multiplied by `steps_per_time`, capacities divided by the other factor."""

    step_seconds: float | None = None
    steps_per_time: float = 1.0
    steps_per_capacity_unit: float = 1.0
    notice: str | None = None

    def step_ratio(self, saved_step: float | None) -> float:
        """How many new steps make one step of a saved network."""
        return saved_step / self.step_seconds if saved_step and self.step_seconds else 1.0


def scale_for(
    time_unit: str | None, capacity_unit: str | None, step: float | None, options: ReadOptions
) -> Scale:
    """How to convert, given what the file says and the step that its format suggests."""
    time_unit = options.time_unit or time_unit
    capacity_unit = options.capacity_unit or capacity_unit
    step = options.step_seconds or step
    if step is None and {options.time_unit, options.capacity_unit} & set(SECONDS):
        step = min(60.0, SECONDS.get(time_unit or "", 60.0))
    if step is None:
        return Scale(notice=_unconverted(time_unit, capacity_unit))
    per_time = SECONDS.get(time_unit or "min", step) / step
    per_unit = SECONDS.get(capacity_unit or "step", step) / step
    times = f"{WORDS[time_unit or 'min']}s" + ("" if time_unit else ", as the file gives no unit")
    capacities = f"per {WORDS[capacity_unit or 'step']}"
    if per_unit != 1:
        factor = number(max(per_unit, 1 / per_unit))
        capacities += f" and {'divided' if per_unit > 1 else 'multiplied'} by {factor}"
    notice = (
        f"one step is {duration_text(step)} (--step). Times are read as {times} (--time-unit). "
        f"Capacities are read as {capacities} (--capacity-unit)"
    )
    static = "; a static problem takes them as written." if per_unit != 1 else "."
    return Scale(step, per_time, per_unit, notice + static)


def _unconverted(time_unit: str | None, capacity_unit: str | None) -> str | None:
    times = f"one step is one {WORDS[time_unit]}" if time_unit and time_unit != "step" else None
    if capacity_unit in (None, "step", time_unit):
        return times and f"{times}, and capacities are per step. A step can be set (--step)."
    return (
        f"the capacities are per {WORDS[capacity_unit or 'step']} but are NOT converted, since no "
        f"length of a step is set: they count per step{f', and {times}' if times else ''}. "
        "For a flow over time in real units, set the length of a step (--step 1min)."
    )
