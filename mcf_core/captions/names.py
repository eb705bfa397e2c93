"""Names, units and digits, the same on every page and in every export."""

import re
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
_TWINS: WeakKeyDictionary[Indexed, list[Bools]] = WeakKeyDictionary()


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
    """A capacity, share or flow on a page: 24, 17.5, 225.2, 33,764, and on a small network 5/3.

    Four digits, or all that stand before the point. Files and the command line give more.
    """
    return _digits(float(value), is_small(network) and network.step_seconds is None)


@lru_cache(maxsize=4096)
def _digits(value: float, by_hand: bool) -> str:
    fraction = simple_fraction(value) if by_hand and value < 100 else None
    return str(fraction) if fraction and fraction.denominator <= 12 else number(value, 4)


def arc_name(network: Network, arc: int) -> str:
    """'x → y', as plain text; with its id only where a parallel arc needs telling apart."""
    each = network.arcs[arc]
    name = f"{shortened(each.tail)} → {shortened(each.head)}"
    return f"{name} ({shortened(each.id)})" if _twins(network)[0][arc] else name


def commodity_label(network: Network, commodity: int) -> str:
    """Its name as plain text; or its ends, '9 → 10', for a trip that only has a number."""
    each = network.commodities[commodity]
    if not goes_by_its_ends(network, commodity):
        return shortened(each.name)
    ends = f"{shortened(each.source, 12)} → {shortened(each.sink, 12)}"
    return f"{ends} ({each.name})" if _twins(network)[1][commodity] else ends


def _twins(network: Network) -> list[Bools]:
    """Which arcs, and which commodities, have the same ends as another."""
    net = indexed(network)
    if net not in _TWINS:
        pairs = (
            pd.MultiIndex.from_arrays(ends)
            for ends in ([net.tail, net.head], [net.source, net.sink])
        )
        _TWINS[net] = [each.duplicated(keep=False) for each in pairs]
    return _TWINS[net]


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
    return f"trip {label}" if goes_by_its_ends(network, commodity) else label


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
