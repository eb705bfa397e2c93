"""Numbers, counts and lists, written for people."""

import math
from collections.abc import Sequence
from fractions import Fraction


def number(value: float, digits: int = 6) -> str:
    """A number to read: 24, 17.5, 33,235.5, 1e-06."""
    if math.isinf(value):
        return "unlimited"
    if value != 0 and not 1e-4 <= abs(value) < 1e15:
        return f"{value:.{digits}g}"
    whole_digits = math.floor(math.log10(abs(value))) + 1 if value else 1
    written = f"{value + 0.0:,.{max(0, digits - whole_digits)}f}"
    return written.rstrip("0").rstrip(".") if "." in written else written


def simple_fraction(value: float) -> Fraction | None:
    """The fraction a student would get by hand (5/3), if `value` is one and no short decimal."""
    if not 0 < value < 1e4 or abs(value - round(value, 3)) < 1e-10:
        return None
    fraction = Fraction(value).limit_denominator(200)
    return fraction if abs(fraction - value) < 1e-10 else None


def by_hand(value: float) -> str:
    """A number as a student would write it: 2, 1.5 or 5/3."""
    return str(simple_fraction(float(value)) or number(value))


def counted(count: int, singular: str, plural: str | None = None) -> str:
    """'1 arc', '1,200 arcs'."""
    return f"{count:,} {singular if count == 1 else plural or singular + 's'}"


def listed(names: Sequence[str], most: int = 5) -> str:
    """'a, b and c', or 'a, b and 7 more'."""
    shown = [*names[:most], f"{len(names) - most:,} more"] if len(names) > most else [*names]
    return " and ".join(filter(None, [", ".join(shown[:-1]), *shown[-1:]]))


def shortened(text: str, most: int = 18) -> str:
    """A label that fits. Shorten first, escape second."""
    return text if len(text) <= most else text[: most - 1] + "…"
