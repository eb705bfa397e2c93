"""A what-if's changes as the value of a URL's `change` parameter: close:e3:10-20,priority:k1:3.

Commas separate the changes, colons their fields, and spaces (+ in a URL) the arcs of one change.
Ids and names are percent-encoded, so that they may contain those characters.
"""

import re
from collections.abc import Sequence
from typing import assert_never
from urllib.parse import quote, unquote

from mcf_core.changes import (
    Change,
    NewCapacity,
    NewDemand,
    NewPriority,
    NewTransit,
    ReversedLanes,
    added,
    is_temporary,
)
from mcf_core.errors import InputError
from mcf_core.network import whole_steps
from mcf_core.support.phrases import exact_number


def write_changes(changes: Sequence[Change]) -> str:
    return ",".join(":".join(_fields(change)) for change in changes)


def read_changes(text: str) -> tuple[Change, ...]:
    """The inverse of `write_changes`. Whether the changes fit a network is not checked here."""
    changes: tuple[Change, ...] = ()
    for item in filter(None, text.split(",")):
        try:
            change = _change(item.split(":"))
        except InputError:
            raise
        except ValueError:
            raise InputError(
                f"The change {item!r:.60} is not understood. Write it as in close:e3:10-20, "
                "capacity:e3:6, transit:e3:2, reverse:e3, priority:k1:3 or demand:k1:20."
            ) from None
        changes = added(changes, change)
    return changes


def _fields(change: Change) -> list[str]:
    match change:
        case NewCapacity(arcs, capacity, first, last):
            steps = [f"{first}-{'' if last is None else last}"] if is_temporary(change) else []
            if capacity == 0:
                return ["close", _encoded(*arcs), *steps]
            return ["capacity", _encoded(*arcs), _exact(capacity), *steps]
        case NewTransit(arcs, transit):
            return ["transit", _encoded(*arcs), str(transit)]
        case ReversedLanes(arcs, parts):
            listed = [] if set(parts) == {1} else [" ".join(map(_exact, parts))]
            return ["reverse", _encoded(*arcs), *listed]
        case NewPriority(commodity, priority):
            return ["priority", _encoded(commodity), _exact(priority)]
        case NewDemand(commodity, demand):
            return ["demand", _encoded(commodity), "none" if demand is None else _exact(demand)]
    assert_never(change)


def _change(fields: list[str]) -> Change:
    match fields:
        case ["close", arcs, *steps]:
            return NewCapacity(_ids(arcs), 0.0, *_period(steps))
        case ["capacity", arcs, capacity, *steps]:
            return NewCapacity(_ids(arcs), float(capacity), *_period(steps))
        case ["transit", arcs, transit]:
            return NewTransit(_ids(arcs), whole_steps(float(transit), "The transit time"))
        case ["reverse", arcs]:
            return ReversedLanes(_ids(arcs), (1.0,) * len(_ids(arcs)))
        case ["reverse", arcs, parts] if len(arcs.split()) == len(parts.split()):
            return ReversedLanes(_ids(arcs), tuple(map(float, parts.split())))
        case ["priority", commodity, priority]:
            return NewPriority(unquote(commodity), float(priority))
        case ["demand", commodity, demand]:
            return NewDemand(unquote(commodity), None if demand == "none" else float(demand))
    raise ValueError


def _period(fields: list[str]) -> tuple[int, int | None]:
    """The first and last step in a change's optional last field.

    Without the field, all steps are meant. "10-" is from step 10 on, and "10" is that step alone.
    """
    if not fields:
        return 0, None
    if not (steps := re.fullmatch(r"([0-9]{1,10})(?:-([0-9]{0,10}))?", ":".join(fields))):
        raise ValueError
    first, last = steps.groups(steps[1])
    return int(first), int(last) if last else None


def _ids(field: str) -> tuple[str, ...]:
    if not field.split():
        raise ValueError
    return tuple(map(unquote, field.split()))


def _encoded(*names: str) -> str:
    return " ".join(quote(name, safe="") for name in names)


def _exact(value: float) -> str:
    """The exact number without the + of an exponent, which would be a space in a URL."""
    return exact_number(value).replace("e+", "e")
