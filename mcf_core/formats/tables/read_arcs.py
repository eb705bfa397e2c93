"""A table's rows as arcs: capacities, transit times, units and two-way links."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import Any

from mcf_core import limits
from mcf_core.errors import InputError
from mcf_core.formats.options import Question
from mcf_core.formats.tables import cells, units
from mcf_core.formats.tables.identify_columns import columns_of
from mcf_core.formats.tables.parse_columns import Fields, completed
from mcf_core.formats.tables.table import require_at_most, said, shown
from mcf_core.network import Arc
from mcf_core.text import counted, number


@dataclass
class ArcsRead:
    arcs: list[Arc]
    positions: list[int]  # of each arc's row in the table
    unlimited: list[Arc]
    scale: units.Scale


def read_arcs(fields: Fields, saved_step: float | None) -> ArcsRead:
    """`saved_step` is the length of the steps that one of our own files is written in."""
    table = fields.table
    require_at_most(table.origin, len(table.rows), limits.MAX_ARCS, "arcs")
    ids = completed(fields.names("id", required=False), "e")
    tails, heads = fields.names("tail"), fields.names("head")
    written = _capacities(fields, tails, heads)
    capacities = _with_stand_in(fields, written)
    times, clock_unit = _times(fields)
    scale = _scale(fields, clock_unit, saved_step)
    transits = _transits(fields, times, scale)
    both_ways = _both_ways(fields)
    read, taken = ArcsRead([], [], [], scale), set(ids)
    for position, (name, tail, head) in enumerate(zip(ids, tails, heads, strict=True)):
        amounts = capacities[position] / scale.steps_per_period, transits[position]
        try:
            made = [Arc(name, tail, head, *amounts)]
            if both_ways[position] and tail != head:
                made.append(Arc(_back_id(name, taken), head, tail, *amounts))
        except InputError as error:
            raise table.error(position, error) from None
        read.arcs += made
        read.positions += [position] * len(made)
        if written[position] == math.inf:
            read.unlimited += made
    return read


def _back_id(name: str, taken: set[str]) -> str:
    name += "-back"
    while name in taken:
        name += "-back"
    return name


def _capacities(fields: Fields, tails: list[str], heads: list[str]) -> list[float]:
    table, default = fields.table, fields.options.default_capacity
    capacities = fields.numbers("capacity", "Give a number of 0 or more, or inf.")
    blank = [position for position, capacity in enumerate(capacities) if capacity is None]
    if not blank:
        return capacities
    if default is not None:
        fields.note(
            f"the default capacity, {number(default)}, is given to {counted(len(blank), 'link')} "
            "without one."
        )
        return [default if capacity is None else capacity for capacity in capacities]
    first = blank[0]
    if table.exact:
        raise fields.fault(first, "capacity", None, "Give a number of 0 or more.")
    if "capacity" not in fields.roles:
        fault = (
            f"no column is recognised as the capacity. {columns_of(table)} Pick one "
            "(--column capacity=…), or give all links a default capacity (--default-capacity N)."
        )
        raise Question(said(table.origin, fault), "default_capacity")
    more = f", and for {len(blank) - 1:,} more" if len(blank) > 1 else ""
    raise Question(
        f"{table.place(first)}: {fields.label('capacity')} is empty for {shown(tails[first])} → "
        f"{shown(heads[first])}{more}. Fill it in (inf for no limit), or give a default capacity "
        "(--default-capacity N).",
        "default_capacity",
        table.item(first),
    )


def _with_stand_in(fields: Fields, capacities: list[float]) -> list[float]:
    finite = [capacity for capacity in capacities if capacity != math.inf]
    if len(finite) == len(capacities):
        return capacities
    if not finite:
        raise fields.table.error(0, "every capacity is unlimited (inf). Give some arcs a number.")
    stand_in = min(math.fsum(finite), limits.MAX_CAPACITY)
    fields.note(
        f"the capacity inf, on {counted(len(capacities) - len(finite), 'arc')}, is read as "
        f"{number(stand_in, 12)}, the sum of all finite capacities. Shares depend on this stand-in."
    )
    return [min(capacity, stand_in) for capacity in capacities]


def _times(fields: Fields) -> tuple[list[float], str | None]:
    """The times as written, and their unit if they were written as on a clock."""
    column = fields.cells("transit")
    clock_unit = None
    if not fields.table.exact and any(isinstance(cell, str) and ":" in cell for cell in column):
        times, clock_unit = _clock_times(fields, column)
    else:
        mend = "Give a whole number of steps, 0 or more." if fields.table.exact else None
        times = fields.numbers("transit", mend or "Give a time of 0 or more.", most=1e18)
    if not fields.table.exact and times:
        if "transit" not in fields.roles and fields.table.layout != "fixed":
            fields.note("no transit times are read, so all are 0 (--column transit=…).")
        elif "transit" in fields.roles and None in times:
            first = f"{fields.table.row_word} {fields.table.numbers[times.index(None)]}"
            count = counted(times.count(None), "empty transit time")
            fields.note(f"0 is taken for {count}, the first in {first}.")
    return [time or 0.0 for time in times], clock_unit


def _clock_times(fields: Fields, column: list[Any]) -> tuple[list[Any], str]:
    seconds = [0.0 if cell in ("0", 0) else cells.clock_seconds(cell) for cell in column]
    for position, cell in enumerate(column):
        if seconds[position] is None and not cells.is_blank(cell):
            raise fields.fault(
                position, "transit", cell, "Write all as h:mm:ss, or all as numbers."
            )
    example = next(cell for cell in column if isinstance(cell, str) and ":" in cell)
    form = "h:mm" if example.count(":") == 1 else "h:mm:ss"
    fields.note(f"times such as {shown(example)} are read as {form}.")
    if any(each and each % 60 for each in seconds):
        return seconds, "s"
    return [each and each / 60 for each in seconds], "min"


def _scale(fields: Fields, clock_unit: str | None, saved_step: float | None) -> units.Scale:
    table, options = fields.table, fields.options
    if saved_step and not (options.time_unit or options.capacity_unit):
        step = options.step_seconds or saved_step
        if step != saved_step:
            old, new = units.duration_text(saved_step), units.duration_text(step)
            fields.note(f"its steps of {old} are converted to steps of {new}.")
        return units.Scale(step, saved_step / step, saved_step / step)
    time, capacity = (
        f"{fields.roles.get(role, '')} {fields.units.get(role, '')}"
        for role in ("transit", "capacity")
    )
    time_unit = clock_unit or units.time_unit_in(time) or table.time_unit
    if clock_unit and options.time_unit not in (None, clock_unit):
        fault = "its times are written as on a clock. Leave the time unit (--time-unit) unset."
        raise Question(said(table.origin, fault), "time_unit")
    scale = units.scale_for(
        time_unit or ("step" if table.exact else None),
        units.capacity_unit_in(capacity) or table.capacity_unit,
        table.step_seconds or (units.SECONDS[clock_unit] if clock_unit else None),
        options,
    )
    if scale.notice and ("transit" in fields.roles or scale.step_seconds):
        fields.note(scale.notice)
    elif "transit" in fields.roles and not (time_unit or time.lower().startswith("transit")):
        fields.note(
            f"{fields.label('transit')} is counted in steps, and capacities per step. For real "
            "units, set the length of a step (--step) and the units (--time-unit, --capacity-unit)."
        )
    return scale


def _transits(fields: Fields, times: list[float], scale: units.Scale) -> list[int]:
    steps = [time * scale.steps_per_time for time in times]
    transits = [units.steps_needed(each) for each in steps]
    rounded = [at for at, each in enumerate(steps) if transits[at] > each * (1 + 1e-12)]
    if rounded and fields.table.exact and scale.steps_per_time == 1:
        raise fields.fault(
            rounded[0], "transit", times[rounded[0]], "Give a whole number of steps."
        )
    if rounded:
        worst = max(rounded, key=lambda at: transits[at] - steps[at])
        fields.note(
            f"transit times are rounded up to whole steps on {len(rounded):,} of "
            f"{counted(len(steps), 'link')}, at worst from {number(steps[worst])} to "
            f"{transits[worst]:,}. Shorter steps (--step) lose less."
        )
    return transits


def _both_ways(fields: Fields) -> list[bool]:
    table, told = fields.table, fields.options.two_way
    both = [
        told if told is not None else table.two_way if own is None else own
        for own in fields.switches("two_way")
    ]
    if any(both):
        which = "each link" if all(both) else f"each of {counted(sum(both), 'two-way link')}"
        undo = "" if told else " (--no-two-way)"
        fields.note(f"{which} counts as two opposite arcs, each with the full capacity{undo}.")
        require_at_most(table.origin, len(both) + sum(both), limits.MAX_ARCS, "arcs")
    return both
