"""Names, units and digits, the same on every page and in every export."""

import math
import re
from collections.abc import Iterable
from dataclasses import dataclass
from functools import lru_cache
from weakref import WeakKeyDictionary

import pandas as pd

from mcf_core.network import Bools, Indexed, Network, indexed
from mcf_core.options import Options
from mcf_core.support.phrases import counted, number, shortened, simple_fraction

MODE_NAMES: dict[str, str] = {
    "proportional": "Proportional",
    "flow-dependent": "Flow-dependent",
    "optimal": "Optimal",
    "fair": "Fair optimum",
}
MODE_TITLES: dict[str, str] = {
    "proportional": "Proportional sharing",
    "flow-dependent": "Flow-dependent sharing",
    "optimal": "The optimum",
    "fair": "The fair optimum",
}
SWITCH_NAMES = {
    "integral": "Whole shares",
    "storage": "Storage at every node",
    "limit_to_demand": "Limit to demand",
    "as_printed": "Algorithm 2 as printed",
    "reclaim": "Reclaim idle capacity",
}
_TABLE_DIGITS = 4
_PICTURE_DIGITS = 3


@dataclass(frozen=True, eq=False)
class _Facts:
    """What names and numbers need to know about a network, worked out once."""

    # Which arcs, and which commodities, have the same ends as another.
    parallel_arcs: Bools
    parallel_commodities: Bools
    negligible: float


_FACTS: WeakKeyDictionary[Indexed, _Facts] = WeakKeyDictionary()


def problem_title(options: Options) -> str:
    """'Proportional sharing, T = 6, whole shares'"""
    parts = [
        MODE_TITLES[options.sharing],
        "static" if options.horizon is None else f"T = {options.horizon:,}",
    ]
    switched = [name for switch, name in SWITCH_NAMES.items() if getattr(options, switch)]
    return ", ".join(parts + [name[0].lower() + name[1:] for name in switched])


def is_small(network: Network) -> bool:
    """Whether one could work it by hand, and a picture has room to write beside every arc."""
    return len(network.arcs) <= 26 and len(network.nodes) <= 16


def amount(network: Network, value: float) -> str:
    """A capacity, share or flow in a table, a hover or a total: 24, 17.5, 1.667 or 33,764.

    It has four digits, or all that stand before the point. Files and the command line give more.
    A value that is negligible beside the network's smallest capacity is rounding error, and is 0.
    """
    return _four_digits(float(value)) if abs(value) > _facts(network).negligible else "0"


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
    units = _units(value, places)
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
    units = [_units(each, places) for each in terms]
    missing = _units(total, places) - sum(units)
    step = 1 if missing > 0 else -1
    errors = [round(each * 10.0**places - unit, 6) for each, unit in zip(terms, units, strict=True)]
    # Among equal terms the earlier ones come out larger.
    for index in sorted(range(len(terms)), key=lambda at: (-errors[at], at))[::step][
        : abs(missing)
    ]:
        units[index] += step
    return [_written(each, places) for each in units], _written(sum(units), places)


def difference(one: float, other: float) -> str:
    """The gap between two totals, as a reader gets it by subtracting the printed totals.

    Totals that print alike but differ get the gap's own first two digits.

    >>> difference(830.44, 489.96)
    '340.4'
    """
    places = _places(max(abs(one), abs(other)), _TABLE_DIGITS)
    units = abs(_units(one, places) - _units(other, places))
    return _written(units, places) if units else number(abs(one - other), 2)


def _places(scale: float, digits: int) -> int:
    """The decimal places with which `scale` has `digits` digits, or all before the point."""
    return min(max(0, digits - 1 - math.floor(math.log10(scale))), 300) if scale > 0 else 0


def _units(value: float, places: int) -> int:
    """The value in units of its last printed place, rounded as Python prints it."""
    return int(f"{value:.{places}f}".replace(".", ""))


def _written(units: int, places: int) -> str:
    return number(units / 10**places, len(str(abs(units))))


def arc_name(network: Network, arc: int) -> str:
    """'x → y', as plain text; with its id only where a parallel arc needs telling apart."""
    each = network.arcs[arc]
    name = f"{shortened(each.tail)} → {shortened(each.head)}"
    return f"{name} ({shortened(each.id)})" if _facts(network).parallel_arcs[arc] else name


def commodity_label(network: Network, commodity: int) -> str:
    """Its name as plain text; or its ends, '9 → 10', for a trip that only has a number."""
    each = network.commodities[commodity]
    if not goes_by_its_ends(network, commodity):
        return shortened(each.name)
    ends = f"{shortened(each.source, 12)} → {shortened(each.sink, 12)}"
    return f"{ends} ({each.name})" if _facts(network).parallel_commodities[commodity] else ends


def _facts(network: Network) -> _Facts:
    net = indexed(network)
    if net not in _FACTS:
        arcs, commodities = (
            pd.MultiIndex.from_arrays(ends).duplicated(keep=False)
            for ends in ([net.tail, net.head], [net.source, net.sink])
        )
        smallest = net.capacity[net.capacity > 0].min(initial=1)
        _FACTS[net] = _Facts(arcs, commodities, 1e-12 * float(smallest))
    return _FACTS[net]


def are_many(names: str) -> bool:
    """Whether a subject takes a plural verb: 'k1 and k2' and 'fans' do, 'gas' does not."""
    return bool(re.search(r" and |[^\Wsuai\d]s$", names))


def does(subject: str, verb: str) -> str:
    """'k1 starts', but 'fans start'."""
    return f"{subject} {verb}" if are_many(subject) else f"{subject} {verb}s"


def goes_by_its_ends(network: Network, commodity: int) -> bool:
    """Readers number unnamed trips k1, k2, …. A small picture shows where each of a few goes."""
    shown_in_place = is_small(network) and len(network.commodities) <= 6
    return not shown_in_place and bool(re.fullmatch(r"k\d+", network.commodities[commodity].name))


def commodity_phrase(network: Network, commodity: int) -> str:
    """The label for use in a sentence, where '9 → 10' alone would be read as an arc."""
    label = commodity_label(network, commodity)
    return f"commodity {label}" if goes_by_its_ends(network, commodity) else label


def rate_unit(network: Network, static: bool) -> str:
    """What a capacity is measured in: 'per step', 'per min', 'per h', or nothing.

    For a static problem, give the network as it is solved (`as_written`).
    """
    length = step_length(network)
    if length is None:
        return "" if static else "per step"
    return f"per {length.removeprefix('1 ')}"


def duration(network: Network, steps: int) -> str:
    """'3 steps', or '3 min' where a step is a minute."""
    return f"{steps:,} min" if network.step_seconds == 60 else counted(steps, "step")


def step_length(network: Network) -> str | None:
    """'1 min' or '30 s', if the network came in real units."""
    seconds = network.step_seconds
    if seconds is None:
        return None
    size, unit = next(
        ((size, unit) for size, unit in ((3600, "h"), (60, "min")) if seconds % size == 0), (1, "s")
    )
    return f"{number(seconds / size)} {unit}"
