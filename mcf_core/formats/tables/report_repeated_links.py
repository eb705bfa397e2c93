"""Rows with the same ends: parallel arcs get a notice, and rows by period or commodity an error."""

from __future__ import annotations

from collections import defaultdict

from mcf_core.formats.tables import cells
from mcf_core.formats.tables.headers import is_commodity, is_period, plain
from mcf_core.formats.tables.parse_columns import Fields
from mcf_core.formats.tables.table import quoted
from mcf_core.support.phrases import counted

_MAY_NAME_A_PERIOD = ("time", "t", "theta", "scenario", "start", "begin", "first")


def check_repeated_links(fields: Fields) -> None:
    """Refuse rows that seem to list one link by period or commodity, and note parallel arcs."""
    table = fields.table
    transit = fields.roles.get("transit", "")
    may_be_period = plain(transit) in ("time", "t", "hours", "minutes")
    if table.layout == "fixed" or not (fields.unused() or may_be_period):
        return
    rows: dict[tuple[str, str], list[int]] = defaultdict(list)
    for position, ends in enumerate(zip(fields.names("tail"), fields.names("head"), strict=True)):
        rows[ends].append(position)
    repeats = [(first, other) for first, *others in rows.values() for other in others]
    if not repeats:
        return
    differing = []
    for header in fields.unused():
        column = table.cells(header)
        pair = next(((a, b) for a, b in repeats if str(column[a]) != str(column[b])), None)
        if pair is None:
            continue
        by_time = is_period(header) or plain(header) in _MAY_NAME_A_PERIOD
        if by_time or is_commodity(header):
            raise table.error(
                pair[1],
                f"the link of {table.row_name(pair[0])} is listed again for another "
                f"{quoted(header)}, and these rows would be added up. "
                + (
                    "To give it a capacity for every period, number the periods as steps from 0 "
                    "and pick that column (--column period=…), and any with the periods' last "
                    "steps (--column last=…)."
                    if by_time
                    else "An arc has one capacity for every commodity, so keep one row for it."
                )
                + " If they are parallel arcs, remove that column.",
            )
        differing.append(quoted(header))
    # A parallel arc without any capacity would be pointless, but a closure is not.
    capacities = fields.cells("capacity")
    has_closure = any(cells.number_in(capacities[at]) == 0 for pair in repeats for at in pair)
    if may_be_period and (has_closure or _is_timetable(table.cells(transit), [*rows.values()])):
        raise table.error(
            repeats[0][1],
            f"a link is listed once for each {quoted(transit)}, as if by period, and these "
            "rows would be added up. If that column is the step at which the capacity applies, "
            "say so (--column period=…). If they are parallel arcs, call it transit.",
        )
    if may_be_period:
        differing.insert(0, quoted(transit))
    if differing and table.row_word != "edge":  # a graph file's parallel edges are intended
        fields.note(
            f"{counted(len(repeats), 'row')} with the ends of an earlier one, the first being "
            f"{table.row_name(repeats[0][1])}, became parallel arcs, whose capacities add up. If "
            f"they are one link by {' or '.join(differing[:3])}, keep one row for it."
            + (" If the time is a step, pick it (--column period=…)." if may_be_period else "")
        )


def _is_timetable(times: list[object], links: list[list[int]]) -> bool:
    """Whether several links each have a row for the same few times."""
    patterns = {tuple(sorted(str(times[at]) for at in positions)) for positions in links}
    pattern = patterns.pop()
    return not patterns and len(links) > 1 and len(set(pattern)) == len(pattern)
