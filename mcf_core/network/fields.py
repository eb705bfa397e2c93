"""Checks of single fields. Each error names the field and says what to give instead."""

from collections.abc import Iterable, Mapping
from numbers import Real
from typing import TypeVar

import numpy as np

from mcf_core.errors import InputError
from mcf_core.support import limits

Item = TypeVar("Item")


def require_text(value: object, what: str) -> None:
    if not isinstance(value, str) or not value.strip():
        raise InputError(f"{what} is {value!r:.60}. Give it a name, as text.")
    if not value.isascii() and any("\ud800" <= letter <= "\udfff" for letter in value):
        raise InputError(f"{what} {value!r:.60} holds half a Unicode character. Type it again.")


def checked_number(value: object, what: str, least: float, most: float, hint: str) -> float:
    """`value` as a float from `least` to `most`. NaN is refused too."""
    if not isinstance(value, bool) and isinstance(value, (float, int, Real)):
        try:
            if least <= float(value) <= most:
                return float(value) + 0.0  # the sum turns -0.0 into 0.0
        except OverflowError:
            raise InputError(f"{what} is too large. {hint}") from None
        raise InputError(f"{what} is {float(value):.12g}. {hint}")
    raise InputError(f"{what} is {value!r:.60}. {hint}")


def checked_amount(value: object, what: str) -> float:
    return checked_number(value, what, 0, limits.MAX_CAPACITY, "Give a number from 0 to 1e100.")


def whole_steps(value: object, what: str) -> int:
    """`value` as a whole number of time steps."""
    hint = "Give a whole number of steps, from 0 to 1,000,000,000."
    steps = checked_number(value, what, 0, limits.MAX_STEPS, hint)
    if not steps.is_integer():
        raise InputError(f"{what} is {steps:.12g}. {hint}")
    return int(steps)


def checked_switch(value: object, what: str) -> bool:
    if not isinstance(value, (bool, np.bool_)):
        raise InputError(f"{what} is {value!r:.60}. Give true or false.")
    return bool(value)


def items_of(values: object, kind: type[Item], what: str, example: str) -> tuple[Item, ...]:
    """`values` as a tuple, if each of them is of the class `kind`."""
    if isinstance(values, (str, bytes, Mapping)) or not isinstance(values, Iterable):
        raise InputError(f"{what} must be a list, not {values!r:.60}. Write [{example}].")
    items = tuple(values)
    for position, item in enumerate(items):
        if not isinstance(item, kind):
            raise InputError(
                f"{what}[{position}] is {item!r:.60}, which is no {kind.__name__}. "
                f"Write it as {example}."
            )
    return items
