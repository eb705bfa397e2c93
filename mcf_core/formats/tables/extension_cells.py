"""A schedule, or several terminals, as the text of one cell.

A schedule is written `closed from 3 to 5, capacity 2 from 8`, in the text format too. The short
form `3 to 5: 0; from 8: 2` is read as well. Terminals are written `north: 10; south`.
"""

from __future__ import annotations

import json
import math
import re
from collections.abc import Iterable

from mcf_core.errors import InputError
from mcf_core.formats.tables.cells import clock_seconds, list_items, parse_number
from mcf_core.formats.tables.table import quoted
from mcf_core.network import Period, Terminals
from mcf_core.support.phrases import exact_number

# The first step, the last step or None, and a capacity that may be inf.
WrittenPeriod = tuple[int, int | None, float]

_STEPS = re.compile(
    r"(?i)(?:(from )|at )?(?:steps? )?(\d{1,10}) ?(?:(to|-|–|\.\.|on) ?(?:step )?(\d{1,10})?)?"
)
_PERIOD = re.compile(r"(?i)(?:closed|(?:capacity )?(?P<capacity>\S+)) (?P<steps>(?:at|from) [^:]+)")
_SHORT_PERIOD = re.compile(r"(?i)(?P<steps>(?:from |at |steps? |\d)[^:]*): ?(?P<capacity>[^:]+)")
_TERMINAL = re.compile(r'\s*+(?:("(?:[^"\\]|\\.)*+")\s*+|([^;:"]++))(?::([^;]*+))?(?:;|\Z)')


def schedule_text(schedule: Iterable[Period]) -> str:
    def period_text(period: Period) -> str:
        capacity = f"capacity {exact_number(period.capacity)}" if period.capacity else "closed"
        until = "" if period.last is None else f" to {period.last}"
        return f"{capacity} from {period.first}{until}"

    return ", ".join(map(period_text, schedule))


def steps_in(cell: object) -> tuple[int, int | None] | None:
    """The first and the last step in text such as `3`, `3-5` or `from 8`, if it is such text."""
    match = _STEPS.fullmatch(" ".join(cell.split())) if isinstance(cell, str) else None
    if match is None:
        return None
    is_open_ended, first, dash, last = match.groups()
    return int(first), int(last) if last else None if is_open_ended or dash else int(first)


def parse_schedule(text: str) -> list[WrittenPeriod]:
    return [parse_period(item) for item in list_items(" ".join(text.split()))]


def is_period_text(text: str) -> bool:
    """Whether the text is meant as a period, though its numbers may be faulty."""
    return bool(_PERIOD.fullmatch(text) or _SHORT_PERIOD.fullmatch(text))


def parse_period(text: str) -> WrittenPeriod:
    match = _PERIOD.fullmatch(text) or _SHORT_PERIOD.fullmatch(text)
    steps = match and steps_in(match["steps"])
    # 8:00 is a time of day, and must not close the arc at step 8.
    if not match or not steps or clock_seconds(text) is not None:
        raise InputError(
            f"{quoted(text)} is not a period. Write each period with its capacity and whole steps, "
            "as in: closed from 3 to 5, capacity 2 from 8"
        )
    capacity = re.sub("(?i)^closed$", "0", match["capacity"] or "0")
    return *steps, parse_number(capacity) or 0.0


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
