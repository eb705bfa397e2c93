"""The options for reading a network, and the report of how it was read."""

from __future__ import annotations

import math
import re
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field
from numbers import Integral, Real
from typing import TYPE_CHECKING, Any

from mcf_core.errors import InputError
from mcf_core.network import Arc, Network

if TYPE_CHECKING:
    from mcf_core.formats.rows import Rows

# A role is the meaning of a column. These are in the order of a table without a header.
BASIC_ROLES = {
    "arcs": ("id", "tail", "head", "capacity", "transit"),
    "commodities": ("name", "source", "sink", "demand"),
    "nodes": ("node", "x", "y", "storage", "through"),
}
# Further roles, from which the arcs' directions, capacities and transit times are derived.
_DIRECTIONS = ("direction", "two_way", "reverse_capacity", "reverse_transit")
_ROADS = ("lanes", "reverse_lanes", "length", "speed", "reverse_speed")
_EXTENSIONS = ("schedule", "period", "last", "reversible")
ROLES = {
    "arcs": (*BASIC_ROLES["arcs"], *_DIRECTIONS, *_ROADS, *_EXTENSIONS),
    "commodities": (*BASIC_ROLES["commodities"], "priority"),
    "nodes": (*BASIC_ROLES["nodes"], "zone", "supply", "need", "commodity"),
}
ALL_ROLES = tuple(role for roles in ROLES.values() for role in roles)
KINDS = (*ROLES, "skip")
SECONDS = {"ms": 0.001, "s": 1.0, "min": 60.0, "h": 3600.0, "day": 86400.0}
UNITS = ("step", *SECONDS)
_MULTIPLE = re.compile(rf"(\d{{1,6}}(?:\.\d{{1,9}})?) ?({'|'.join(SECONDS)})")
METRES = {"m": 1.0, "km": 1000.0, "ft": 0.3048, "mi": 1609.344}
METRES_PER_HOUR = {"km/h": 1000.0, "mph": 1609.344, "m/s": 3600.0}


@dataclass(frozen=True, kw_only=True)
class ReadOptions:
    """Options for reading files. An option that is None follows what the file says.

    Parameters
    ----------
    commodities : sequence of (source, sink)
        Replace the files' own. Either end may be a list of nodes, or map nodes to their supplies
        or needs.
    top : int
        Keep this many of the largest demands, in the files' order.
    by_origin : bool
        Make one commodity of all trips from the same origin. `top` is applied before this.
    step_seconds : float
        The length of a step, into which real times and capacities are converted.
    time_unit, capacity_unit : "step", "ms", "s", "min", "h" or "day"
        Times are in the first, and capacities are per the second. A multiple such as "15 min" is
        allowed.
    two_way : bool
        Each link is two opposite arcs, or none is.
    shared_capacity : bool
        Both directions of a two-way link share its capacity. Each link becomes one arc, and the
        network must be solved with ``Options(contraflow=True)``.
    default_capacity : float
        For links that have none, in the file's unit.
    columns : mapping
        From a role, such as "capacity", to a header, a column's number from 1, or None.
    tables : mapping
        From a file's or sheet's name to "arcs", "commodities", "nodes" or "skip".
    rows : sequence of Rows or str
        The lines to read and their columns' roles, such as ``["arcs=5-7:tail,head,capacity"]``.
    matrix : bool
        Numbers without a header are a matrix, or a list.
    encoding : str
        Of text files, such as "cp1250".
    decimal : "." or ","
        The decimal mark.
    per_lane : bool
        Capacities are per lane, to be multiplied by the lanes, or are the whole link's.
    length_unit : "m", "km", "ft" or "mi"
    speed_unit : "km/h", "mph" or "m/s"
        These two matter where transit times come from lengths and speeds.

    Raises
    ------
    InputError
        If a value is out of range or unknown.

    Examples
    --------
    >>> ReadOptions(step_seconds=60, columns={"capacity": "Upper"}).step_seconds
    60
    """

    commodities: Sequence[tuple[Any, Any]] = ()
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
    per_lane: bool | None = None
    length_unit: str | None = None
    speed_unit: str | None = None
    by_origin: bool = False
    shared_capacity: bool = False
    rows: Sequence[Rows | str] = ()

    def __post_init__(self) -> None:
        top, step, capacity = self.top, self.step_seconds, self.default_capacity
        if top is not None and not (isinstance(top, Integral) and top >= 1):
            raise InputError(f"The number of trips to keep (--top) is {top}. Give 1 or more.")
        if step is not None and not (isinstance(step, Real) and 1e-6 <= step <= 1e9):
            raise InputError(f"A step (--step) is {step} s. Give a length from 1e-6 to 1e9 s.")
        if capacity is not None and not (isinstance(capacity, Real) and 0 <= capacity <= math.inf):
            raise InputError(f"The default capacity is {capacity}. Give a number of 0 or more.")
        if self.shared_capacity and self.two_way is False:
            raise InputError(
                "One-way links (--no-two-way) have no two directions to share a capacity "
                "(--shared-capacity). Choose one of the two."
            )
        if self.commodities is None:
            object.__setattr__(self, "commodities", ())
        if not isinstance(self.commodities, Collection) or not all(map(_is_pair, self.commodities)):
            raise InputError("Give each commodity as a pair: its source and its sink.")
        if isinstance(self.rows, str) or not isinstance(self.rows, Collection):
            object.__setattr__(self, "rows", () if self.rows is None else (self.rows,))
        for name in ("time_unit", "capacity_unit"):
            multiple = _MULTIPLE.fullmatch(str(getattr(self, name)).strip())
            if multiple and float(multiple[1]) > 0:
                object.__setattr__(self, name, f"{multiple[1]} {multiple[2]}")
            else:
                _require_among(name.replace("_", " "), [getattr(self, name)], (*UNITS, "15min"))
        _require_among("length unit", [self.length_unit], list(METRES))
        _require_among("speed unit", [self.speed_unit], list(METRES_PER_HOUR))
        _require_among("decimal mark", [self.decimal], (".", ","))
        _require_among("column role", list(self.columns), ALL_ROLES)
        _require_among("kind of table", list(self.tables.values()), KINDS)


def _is_pair(pair: object) -> bool:
    return isinstance(pair, Collection) and not isinstance(pair, str) and len(pair) == 2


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
    """A network with an account of how it was read.

    Attributes
    ----------
    network : Network
    notices : tuple of str
        Each assumption, and each column that was not used.
    tables : tuple of TableRead
        What each table held, and which column played which role.
    unlimited : tuple of Arc
        The arcs whose capacity stands in for inf.
    contraflow : bool
        Whether links were read with a shared capacity, and so must be solved with contraflow.

    Examples
    --------
    >>> from mcf_core.formats import read_files
    >>> reading = read_files([("arcs.csv", b"from,to,capacity,transit,cost\\ns,t,4,1,9")])
    >>> reading.notices
    ("arcs.csv: not used for the arcs: 'cost'.",)
    """

    network: Network
    notices: tuple[str, ...]
    tables: tuple[TableRead, ...]
    unlimited: tuple[Arc, ...] = ()
    contraflow: bool = False


class Question(InputError):
    """A file is ambiguous or incomplete; the field `option` of ReadOptions can settle it."""

    def __init__(self, message: str, option: str = "", item: tuple[str, int] | None = None) -> None:
        super().__init__(message, item)
        self.option = option


class ReadWarning(UserWarning):
    """An assumption that a reader made, or a column that it did not use.

    Examples
    --------
    Once you know a file, its notices can be silenced:

    >>> import warnings
    >>> with warnings.catch_warnings(action="ignore", category=ReadWarning):
    ...     warnings.warn("no transit times are read", ReadWarning)
    """
