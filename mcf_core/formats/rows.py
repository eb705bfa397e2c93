"""The user's own marking of a file: which lines hold what, and the role of each column."""

from __future__ import annotations

import math
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import reduce
from numbers import Integral
from typing import Any

from mcf_core.errors import InputError
from mcf_core.formats.options import ROLES
from mcf_core.formats.tables.table import MAX_COLUMNS, quoted
from mcf_core.support.phrases import consecutive_runs

EXAMPLE = "--rows arcs=5-7:tail,head,capacity"
_FLAG = re.compile(rf"(?:(.+):)?({'|'.join(ROLES)})=([^:]+)(?::(.*))?")
_RANGE = re.compile(r"(\d{1,9})(-(\d{1,9})?)?")
_OTHER_NAMES = {
    "arcs": {"from": "tail", "to": "head", "source": "tail", "sink": "head", "time": "transit"},
    "commodities": {"from": "source", "to": "sink", "tail": "source", "head": "sink"},
    "nodes": {"id": "node", "demand": "need"},
}


@dataclass(frozen=True)
class Rows:
    """Lines of a file that hold one kind of item. The other lines of that file are not read.

    Parameters
    ----------
    kind : "arcs", "commodities" or "nodes"
    lines : str or iterable of int
        Line numbers from 1, such as "5-7,9" or "5-". Any other text is a tag, and selects the
        lines whose first cell is that text.
    roles : sequence of str or None, optional
        The role of each column from the left, or None to skip one. A role that recurs starts a
        further item on the same line. Without roles, the lines are read like a table of their own.
    file : str, optional
        The file or sheet, if there are several.

    Raises
    ------
    InputError
        If the kind or a role is unknown, or no line is given.

    Examples
    --------
    >>> str(Rows("arcs", [5, 6, 7, 9], ["tail", "head", None, "capacity"]))
    'arcs=5-7,9:tail,head,-,capacity'
    """

    kind: str
    lines: str | Iterable[int]
    roles: Sequence[str | None] = ()
    file: str | None = None

    def __post_init__(self) -> None:
        if self.kind not in ROLES:
            raise InputError(f"Rows cannot hold {quoted(self.kind)}. Choose: {', '.join(ROLES)}.")
        lines = self.lines.strip() if isinstance(self.lines, str) else line_ranges(self.lines)
        if not lines:
            raise InputError(f"No line is marked as {self.kind}. Mark some ({EXAMPLE}).")
        other_names, known = _OTHER_NAMES[self.kind], ROLES[self.kind]
        roles = [other_names.get(role, role) if role else None for role in self.roles]
        for role in roles:
            if role is not None and role not in known:
                raise InputError(
                    f"{quoted(role)} is not a role of the {self.kind}. Choose from "
                    f"{', '.join(known)}, or write - to skip a column ({EXAMPLE})."
                )
        object.__setattr__(self, "lines", lines)
        object.__setattr__(self, "roles", tuple(roles) if any(roles) else ())

    def __str__(self) -> str:
        roles = ",".join(role or "-" for role in self.roles)
        return ":".join(filter(None, [self.file, f"{self.kind}={self.lines}", roles]))


def as_rows(given: object) -> Rows:
    """Parse the flag's text, [FILE:]KIND=LINES[:ROLES]. A `Rows` object is returned as it is."""
    if isinstance(given, Rows):
        return given
    match = _FLAG.fullmatch(given.strip()) if isinstance(given, str) else None
    if match is None:
        raise InputError(
            f"The rows are given as {quoted(given)}. Write KIND=LINES:ROLES, where the kind is "
            f"arcs, commodities or nodes ({EXAMPLE})."
        )
    columns: dict[int, str | None] = {}
    for entry in (match[4] or "").lower().replace(" ", "").split(","):
        role, _, column = entry.partition("=")
        at = _column_number(column) if column else max(columns, default=0) + 1
        if at in columns:
            raise InputError(f"Column {at} is given two roles in {quoted(given)}. Keep one.")
        columns[at] = None if role in ("", "-", "_") else role
    return Rows(match[2], match[3], [*map(columns.get, range(1, max(columns) + 1))], match[1])


def _column_number(text: str) -> int:
    """A column by its number from 1, or by its letters in a spreadsheet."""
    number = int(text) if re.fullmatch(r"[0-9]{1,4}", text) else 0
    if re.fullmatch(r"[a-z]{1,2}", text):
        number = reduce(lambda total, letter: 26 * total + ord(letter) - ord("a") + 1, text, 0)
    if not 1 <= number <= MAX_COLUMNS:
        raise InputError(f"{quoted(text)} is not a column. Give its number from 1, or its letter.")
    return number


def line_ranges(numbers: object) -> str:
    """Line numbers as ranges, such as '5-7,9' for the lines 5, 6, 7 and 9."""
    lines: list[Any] = [*numbers] if isinstance(numbers, Iterable) else [numbers]
    if not all(isinstance(line, Integral) for line in lines):
        raise InputError(f"The lines are {quoted(lines)}. Give whole numbers, or text like '5-7'.")
    runs = consecutive_runs(sorted(set(lines)))
    return ",".join(f"{run[0]}-{run[-1]}" if len(run) > 1 else str(run[0]) for run in runs)


def parse_ranges(lines: str) -> list[tuple[int, float]] | None:
    """The first and last line of each range, or None if the text is a tag."""
    matches = [_RANGE.fullmatch(part) for part in lines.replace(" ", "").split(",")]
    ranges = [
        (int(match[1]), int(match[3]) if match[3] else math.inf if match[2] else int(match[1]))
        for match in matches
        if match
    ]
    return ranges if len(ranges) == len(matches) else None
