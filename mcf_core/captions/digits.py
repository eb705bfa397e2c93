"""How numbers are rounded and written, the same on every page and in every export."""

import math
from collections.abc import Iterable
from functools import lru_cache

from mcf_core.captions.names import is_small, negligible_amount
from mcf_core.network import Network
from mcf_core.support.phrases import number, simple_fraction

_TABLE_DIGITS = 4
_PICTURE_DIGITS = 3


def amount(network: Network, value: float) -> str:
    """A capacity, share or flow in a table, a hover or a total: 24, 17.5, 1.667 or 33,764.

    It has four digits, or all that stand before the point. Files and the command line give more.
    A value that is negligible beside the network's smallest capacity is rounding error, and is 0.
    """
    return "0" if abs(value) <= negligible_amount(network) else _four_digits(float(value))


def worked_amount(network: Network, value: float) -> str:
    """Like `amount`, but 5/3 in place of 1.667 where a student could work the network by hand."""
    by_hand = is_small(network) and network.step_seconds is None and value < 100
    fraction = simple_fraction(float(value)) if by_hand else None
    return str(fraction) if fraction and fraction.denominator <= 12 else amount(network, value)


@lru_cache(maxsize=4096)
def _four_digits(value: float) -> str:
    return number(value, _TABLE_DIGITS)


def rounded(value: float, scale: float) -> str:
    """A number on a picture, with the decimal places that give `scale` three digits.

    `scale` is what the reader compares the value with, usually the arc's capacity.

    >>> [rounded(each, 20) for each in (3.232, 0.018, 0)]
    ['3.2', '<0.1', '0']
    """
    places = _places(max(scale, abs(value)), _PICTURE_DIGITS)
    units = _in_last_place_units(value, places)
    return f"<{_written(1, places)}" if value > 0 and not units else _written(units, places)


def adding_up(values: Iterable[float], scale: float | None = None) -> tuple[list[str], str]:
    """Terms and their total, rounded so that the printed terms add up to the printed total.

    This is the largest remainder method: a term may be off by one in its last place. With `scale`
    the places are those of `rounded`, and without it the largest number has four digits.

    >>> adding_up([5 / 3, 5 / 3, 5 / 3], 5)
    (['1.67', '1.67', '1.66'], '5')
    """
    terms = [float(each) for each in values]
    total = math.fsum(terms)
    largest = max(map(abs, [total, scale or 0, *terms]))
    places = _places(largest, _TABLE_DIGITS if scale is None else _PICTURE_DIGITS)
    units = [_in_last_place_units(each, places) for each in terms]
    missing = _in_last_place_units(total, places) - sum(units)
    step = 1 if missing > 0 else -1
    errors = [round(each * 10.0**places - unit, 6) for each, unit in zip(terms, units, strict=True)]
    # Among equal terms the earlier ones come out larger.
    by_remainder = sorted(range(len(terms)), key=lambda at: (-errors[at], at))[::step]
    for index in by_remainder[: abs(missing)]:
        units[index] += step
    return [_written(each, places) for each in units], _written(sum(units), places)


def difference(one: float, other: float, scale: float | None = None) -> str:
    """The gap between two numbers, as a reader gets it by subtracting the printed ones.

    They are printed by `amount`, or with `scale` by `rounded`. Numbers that print alike but differ
    get a gap that is small but not 0.

    >>> difference(830.44, 489.96)
    '340.4'
    """
    largest, gap = max(abs(one), abs(other), scale or 0), abs(one - other)
    places = _places(largest, _TABLE_DIGITS if scale is None else _PICTURE_DIGITS)
    if units := abs(_in_last_place_units(one, places) - _in_last_place_units(other, places)):
        return _written(units, places)
    return number(gap, 2) if scale is None or not gap else f"<{_written(1, places)}"


def equals_or_about(worked: float, printed: str) -> str:
    """The sign between a calculation and its printed result: '=' if that is exact, else '≈'."""
    return "=" if math.isclose(worked, printed_value(printed), rel_tol=1e-9) else "≈"


def printed_value(printed: str) -> float:
    """The value of a printed number, such as 1200.0 for '1,200'."""
    return float(printed.replace(",", "").replace("−", "-"))


def _places(scale: float, digits: int) -> int:
    """The decimal places with which `scale` has `digits` digits, or all before the point."""
    return min(max(0, digits - 1 - math.floor(math.log10(scale))), 300) if scale > 0 else 0


def _in_last_place_units(value: float, places: int) -> int:
    """The value in units of its last printed place, rounded as Python prints it."""
    return int(f"{value:.{places}f}".replace(".", ""))


@lru_cache(maxsize=4096)
def _written(units: int, places: int) -> str:
    """The text of a number that is given in units of its last decimal place."""
    return number(units / 10**places, len(str(abs(units))))
