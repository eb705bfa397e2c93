"""Convert real units to steps."""

from __future__ import annotations

import math
from dataclasses import dataclass

from mcf_core.formats.options import SECONDS, ReadOptions
from mcf_core.support.phrases import number

GMNS_UNITS = {"time_unit": "min", "capacity_unit": "h", "step_seconds": 60.0}
WORDS = {
    "step": "step",
    "ms": "millisecond",
    "s": "second",
    "min": "minute",
    "h": "hour",
    "day": "day",
}


def seconds_of(unit: str | None) -> float | None:
    """The seconds in a unit of time such as 'h' or '15 min'; None for 'step'."""
    factor, _, base = (unit or "").rpartition(" ")
    return float(factor or 1) * SECONDS[base] if base in SECONDS else None


def duration_text(seconds: float) -> str:
    """A duration in the largest unit that divides it, such as '90 s' or '1 min'."""
    whole = (unit for unit in ("day", "h", "min") if seconds % SECONDS[unit] == 0)
    unit = next(whole, "s" if seconds >= 0.1 else "ms")
    return f"{number(seconds / SECONDS[unit])} {unit}"


def steps_needed(steps: float) -> int:
    """The steps rounded up, ignoring floating-point error such as that of 0.05 h × 60."""
    return round(steps) if math.isclose(steps, round(steps), rel_tol=1e-12) else math.ceil(steps)


@dataclass(frozen=True)
class Scale:
    """The factors that convert a table's numbers to steps, and a notice that explains them.

    Times are multiplied by `steps_per_time`, and capacities are divided by
    `steps_per_capacity_unit`.
    """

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
    """The conversion for the file's units and its format's usual step, or the options' own."""
    time_unit = options.time_unit or time_unit
    capacity_unit = options.capacity_unit or capacity_unit
    step = options.step_seconds or step
    if step is None and (seconds_of(options.time_unit) or seconds_of(options.capacity_unit)):
        step = min(60.0, seconds_of(time_unit) or 60.0)
    if step is None:
        return Scale(notice=_unconverted(time_unit, capacity_unit))
    per_time = (seconds_of(time_unit or "min") or step) / step
    per_unit = (seconds_of(capacity_unit) or step) / step
    times = f"{WORDS[time_unit]}s" if time_unit in WORDS else f"multiples of {time_unit}"
    times = times if time_unit else "minutes, as the file gives no unit"
    capacities = f"per {WORDS.get(capacity_unit or 'step', capacity_unit)}"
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
    """The notice for a file with real units that are not converted, as no step is set."""
    length = f"one {WORDS[time_unit]}" if time_unit in WORDS else time_unit
    times = f"one step is {length}" if time_unit and time_unit != "step" else None
    if capacity_unit in (None, "step", time_unit):
        return times and f"{times}, and capacities are per step. A step can be set (--step)."
    per = WORDS.get(capacity_unit or "step", capacity_unit)
    time_count = f", and {length} of transit time counts as one step" if times else ""
    return (
        f"the capacities are per {per} but are NOT converted: they count per step{time_count}. A "
        "flow over time is then not in real units. Set the length of a step (--step 1min)."
    )
