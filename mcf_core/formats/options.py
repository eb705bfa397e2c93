"""What a reader may be told, and what it reports back."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from numbers import Integral, Real

from mcf_core.errors import InputError
from mcf_core.network import Arc, Network

ROLES = {
    "arcs": ("id", "tail", "head", "capacity", "transit", "two_way"),
    "commodities": ("name", "source", "sink", "demand"),
    "nodes": ("node", "x", "y", "storage", "through"),
}
ALL_ROLES = tuple(role for roles in ROLES.values() for role in roles)
KINDS = (*ROLES, "skip")
SECONDS = {"ms": 0.001, "s": 1.0, "min": 60.0, "h": 3600.0, "day": 86400.0}
UNITS = ("step", *SECONDS)


@dataclass(frozen=True, kw_only=True)
class ReadOptions:
    """Answers to what a file leaves open. None means: as the file says.

    `commodities` are (source, sink) pairs that replace the files' own; `top` keeps the largest
    demands. `columns` maps a role to a header, a column's number from 1, or None for no column.
    `tables` maps a file's or sheet's name to what it holds. docs/file-formats.md has the rest.
    """

    commodities: Sequence[tuple[str, str]] = ()
    top: int | None = None
    step_seconds: float | None = None
    time_unit: str | None = None
    capacity_unit: str | None = None
    two_way: bool | None = None
    default_capacity: float | None = None
    columns: Mapping[str, str | int | None] = field(default_factory=dict)
    tables: Mapping[str, str] = field(default_factory=dict)
    matrix: bool | None = None
    encoding: str | None = None
    decimal: str | None = None

    def __post_init__(self) -> None:
        top, step, capacity = self.top, self.step_seconds, self.default_capacity
        if top is not None and not (isinstance(top, Integral) and top >= 1):
            raise InputError(f"The number of trips to keep (--top) is {top}. Give 1 or more.")
        if step is not None and not (isinstance(step, Real) and 1e-6 <= step <= 1e9):
            raise InputError(f"A step (--step) is {step} s. Give a length from 1e-6 to 1e9 s.")
        if capacity is not None and not (isinstance(capacity, Real) and 0 <= capacity <= math.inf):
            raise InputError(f"The default capacity is {capacity}. Give a number of 0 or more.")
        if any(isinstance(pair, str) or len(pair) != 2 for pair in self.commodities):
            raise InputError("Give each commodity as a pair: its source and its sink.")
        _require_among("time unit", [self.time_unit], UNITS)
        _require_among("capacity unit", [self.capacity_unit], UNITS)
        _require_among("decimal mark", [self.decimal], (".", ","))
        _require_among("column role", list(self.columns), ALL_ROLES)
        _require_among("kind of table", list(self.tables.values()), KINDS)


def _require_among(what: str, values: Sequence[str | None], known: Sequence[str]) -> None:
    for value in values:
        if value is not None and value not in known:
            raise InputError(f"'{value}' is no {what}. Choose one of: {' '.join(known)}")


@dataclass(frozen=True)
class TableRead:
    """One table as it was understood. `columns` maps each role to the header it came from."""

    origin: str
    format: str
    kind: str
    rows: int
    columns: Mapping[str, str]
    unused: tuple[str, ...]


@dataclass(frozen=True)
class Reading:
    """A network, each assumption made on the way to it, and the tables it came from.

    `unlimited` holds the arcs whose capacity stands in for inf.
    """

    network: Network
    notices: tuple[str, ...]
    tables: tuple[TableRead, ...]
    unlimited: tuple[Arc, ...] = ()


class Question(InputError):
    """A file is ambiguous or incomplete; the field `option` of ReadOptions can settle it."""

    def __init__(self, message: str, option: str = "", item: tuple[str, int] | None = None) -> None:
        super().__init__(message, item)
        self.option = option


class ReadWarning(UserWarning):
    """An assumption that a reader made."""
