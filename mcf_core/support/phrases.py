"""Numbers, counts and lists, written for people."""

import itertools
import math
import unicodedata
from collections.abc import Collection, Iterable, Sequence
from fractions import Fraction
from itertools import groupby


def number(value: float, digits: int = 6) -> str:
    """A number with `digits` significant digits, or all before the point: 17.5 or 33,235.5."""
    if math.isinf(value):
        return "unlimited"
    if value != 0 and not 1e-4 <= abs(value) < 1e15:
        return f"{value:.{digits}g}"
    whole_digits = math.floor(math.log10(abs(value))) + 1 if value else 1
    written = f"{value + 0.0:,.{max(0, digits - whole_digits)}f}"
    return written.rstrip("0").rstrip(".") if "." in written else written


def exact_number(value: float) -> str:
    """The shortest text that reads back as the same float, such as '4' or '0.1'."""
    return repr(float(value)).removesuffix(".0")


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
    """A count with its noun, such as '1 arc' or '1,200 arcs'."""
    return f"{count:,} {singular if count == 1 else plural or singular + 's'}"


def listed(names: Sequence[str], most: int = 5) -> str:
    """Names joined for a sentence: 'a, b and c' or, beyond `most`, 'a, b and 7 more'."""
    shown = [*names[:most], f"{len(names) - most:,} more"] if len(names) > most else [*names]
    return " and ".join(filter(None, [", ".join(shown[:-1]), *shown[-1:]]))


def at_steps(first: int, last: int | None) -> str:
    """When a period applies: 'at steps 3–5', 'at step 4' or, without an end, 'from step 8 on'."""
    if last is None:
        return f"from step {first:,} on"
    return f"at step {first:,}" if first == last else f"at steps {first:,}–{last:,}"


def consecutive_runs(numbers: Iterable[int]) -> list[list[int]]:
    """Ascending numbers split at each gap, to be written as ranges: [[0, 1], [4]]."""
    grouped = groupby(enumerate(numbers), key=lambda pair: pair[1] - pair[0])
    return [[each for _, each in run] for _, run in grouped]


def without_accents(text: str) -> str:
    letters = unicodedata.normalize("NFKD", text)
    return "".join(letter for letter in letters if not unicodedata.combining(letter))


def shortened(text: str, most: int = 18) -> str:
    """The text cut to `most` characters, with an ellipsis. Escape it after this, not before."""
    return text if len(text) <= most else text[: most - 1] + "…"


def unused_name(name: str, taken: Collection[str]) -> str:
    """`name`, with a number behind it if it is taken."""
    options = (f"{name} {count}" if count > 1 else name for count in itertools.count(1))
    return next(option for option in options if option not in taken)
