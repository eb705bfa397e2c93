"""A schedule, or several terminals, as the text of one cell.

A schedule is written `3 to 5: 0; from 8: 2`, and terminals are written `north: 10; south`.
"""

from __future__ import annotations

import json
import math
import re
from collections.abc import Iterable

from mcf_core.errors import InputError
from mcf_core.formats.tables.cells import clock_seconds, parse_number
from mcf_core.formats.tables.table import quoted
from mcf_core.network import Period, Terminals
from mcf_core.support.phrases import exact_number

# The first step, the last step or None, and a capacity that may be inf.
WrittenPeriod = tuple[int, int | None, float]

_STEPS = re.compile(r"(?i)(from )?(?:steps? )?(\d{1,10}) ?(?:(to|-|–|\.\.) ?(\d{1,10})?)?")
_TERMINAL = re.compile(r'\s*+(?:("(?:[^"\\]|\\.)*+")\s*+|([^;:"]++))(?::([^;]*+))?(?:;|\Z)')


def schedule_text(schedule: Iterable[Period]) -> str:
    def steps(period: Period) -> str:
        if period.last is None:
            return f"from {period.first}"
        return f"{period.first} to {period.last}"

    return "; ".join(f"{steps(period)}: {exact_number(period.capacity)}" for period in schedule)


def steps_in(cell: object) -> tuple[int, int | None] | None:
    """The first and the last step in text such as `3`, `3-5` or `from 8`, if it is such text."""
    match = _STEPS.fullmatch(" ".join(cell.split())) if isinstance(cell, str) else None
    if match is None:
        return None
    is_open_ended, first, dash, last = match.groups()
    return int(first), int(last) if last else None if is_open_ended or dash else int(first)


def parse_schedule(text: str) -> list[WrittenPeriod]:
    periods = []
    for part in filter(None, map(str.strip, text.split(";"))):
        written, _, amount = part.partition(":")
        steps = steps_in(written)
        # 8:00 is a time of day, and must not close the arc at step 8.
        if not steps or not amount.strip() or ":" in amount or clock_seconds(part) is not None:
            raise InputError(
                f"{quoted(part)} is not a period. Write the steps, a colon and the capacity, with "
                "semicolons between the periods, as in 3 to 5: 0; from 8: 2"
            )
        periods.append((*steps, parse_number(amount.strip()) or 0.0))
    return periods


def terminals_text(terminals: Terminals) -> str:
    """Terminals as the text of a cell. A name that holds a separator is quoted as in JSON."""

    def entry(node: str, amount: float | None) -> str:
        if re.search(r'[;:"]', node) or node != node.strip() or not node.isprintable():
            node = json.dumps(node, ensure_ascii=False)
        return node if amount is None else f"{node}: {exact_number(amount)}"

    text = "; ".join(entry(*terminal) for terminal in terminals)
    # Without the semicolon, a single terminal would read back as a plain source or sink.
    return f"{text};" if len(terminals) == 1 and terminals[0][1] is None else text


def parse_terminals(text: str) -> dict[str, float | None]:
    """Each node with its supply or need, which is None if it is left out or inf."""
    terminals: dict[str, float | None] = {}
    text, position = text.rstrip("; "), 0
    while position < len(text):
        match = _TERMINAL.match(text, position)
        node = match and _node_name(match[1], match[2])
        if not match or not node or ":" in (match[3] or ""):
            raise InputError(
                f"{quoted(text)} is not a list of nodes. Put semicolons between the nodes, and a "
                "colon before each amount, as in north: 10; south: 5"
            )
        if node in terminals:
            raise InputError(f"{quoted(node)} is listed twice. Keep one entry for it.")
        amount = parse_number((match[3] or "").strip())
        terminals[node], position = None if amount == math.inf else amount, match.end()
    return terminals


def _node_name(in_quotes: str | None, bare: str) -> str | None:
    try:
        return json.loads(in_quotes) if in_quotes else bare.strip()
    except ValueError:
        return None
