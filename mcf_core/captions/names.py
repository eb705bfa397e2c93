"""Names and units, the same on every page and in every export."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from weakref import WeakKeyDictionary

import pandas as pd

from mcf_core.contraflow import ReversedArc
from mcf_core.network import (
    Bools,
    HelperArc,
    Indexed,
    Ints,
    Network,
    indexed,
    real_arcs,
    real_nodes,
)
from mcf_core.options import Options
from mcf_core.solution import Solution
from mcf_core.support.phrases import (
    consecutive_runs,
    counted,
    listed,
    number,
    shortened,
)

SWITCH_NAMES = {
    "integral": "Whole shares",
    "storage": "Storage at every node",
    "limit_to_demand": "Limit to demand",
    "as_printed": "Algorithm 2 as printed",
    "reclaim": "Reclaim idle capacity",
    "contraflow": "Contraflow",
}


@dataclass(frozen=True, eq=False)
class _NamingFacts:
    """What names and numbers need to know about a network, worked out once."""

    # Which arcs, and which commodities, have the same ends as another.
    parallel_arcs: Bools
    parallel_commodities: Bools
    negligible: float
    small: bool


_FACTS: WeakKeyDictionary[Indexed, _NamingFacts] = WeakKeyDictionary()


def problem_title(options: Options) -> str:
    """The mode, the horizon and the switches, as in 'Proportional sharing, T = 6, whole shares'."""
    return f"{options.mode.title}, {problem_settings(options)}"


def problem_settings(options: Options) -> str:
    """The horizon and the switches, as in 'T = 6, whole shares'."""
    parts = ["static" if options.horizon is None else f"T = {options.horizon:,}"]
    switched = [name for switch, name in SWITCH_NAMES.items() if getattr(options, switch)]
    parts += [name if name.startswith("Algorithm") else name.lower() for name in switched]
    return ", ".join(parts + ["your own weights"] * (options.weight is not None))


def mode_title(solution: Solution) -> str:
    """The mode as the subject of a sentence. A search that was stopped has found no optimum."""
    return solution.options.mode.title if solution.proven else "The best flow found so far"


def is_small(network: Network) -> bool:
    """Whether one could solve it by hand, and a picture has room for a label beside every arc."""
    return _facts(network).small


def negligible_amount(network: Network) -> float:
    """The greatest amount that is rounding error beside the network's smallest capacity."""
    return _facts(network).negligible


def arc_name(network: Network, arc: int) -> str:
    """An arc's name as plain text: 'x → y', with its id if a parallel arc has the same ends.

    A helper arc is named for what it stands for, as in 'the supply at A'.
    """
    each = network.arcs[arc]
    if isinstance(each, HelperArc):
        limit, node = limit_and_terminal(network, arc)
        if each.total_limit is not None:
            return f"the {limit} at {node}"
        return f"the {'source' if limit == 'supply' else 'sink'} {node}"
    name = f"{shortened(each.tail)} → {shortened(each.head)}"
    if isinstance(each, ReversedArc):
        return f"{name} (reversed lanes)"
    return f"{name} ({shortened(each.id)})" if _facts(network).parallel_arcs[arc] else name


def limit_and_terminal(network: Network, helper_arc: int) -> tuple[str, str]:
    """The word for a helper arc's limit, 'supply' or 'need', and its terminal's short name."""
    arc, owner = network.arcs[helper_arc], indexed(network).owner[helper_arc]
    if arc.tail == network.commodities[owner].source:
        return "supply", shortened(arc.head)
    return "need", shortened(arc.tail)


def nodes_along(network: Network, arcs: Sequence[int]) -> list[str]:
    """The nodes of a path, from its real source to its real sink."""
    real = [network.arcs[arc] for arc in arcs if arc < len(real_arcs(network))]
    return [real[0].tail, *(arc.head for arc in real)]


def commodity_label(network: Network, commodity: int, *, whole: bool = False) -> str:
    """The one name of a commodity in charts and tables, as plain text; shortened unless `whole`.

    A commodity that `goes_by_its_ends` is called '9 to 10'. The arrow is kept for arcs and paths.
    """
    each = network.commodities[commodity]
    if not goes_by_its_ends(network, commodity):
        return each.name if whole else shortened(each.name)
    ends = " to ".join(end if whole else shortened(end, 12) for end in (each.source, each.sink))
    return f"{ends} ({each.name})" if _facts(network).parallel_commodities[commodity] else ends


def commodity_phrase(network: Network, commodity: int) -> str:
    """The label for use in a sentence, where '9 to 10' or 'from 9' alone would be misread."""
    label = commodity_label(network, commodity)
    if goes_by_its_ends(network, commodity) or label.startswith("from "):
        return f"commodity “{label}”"
    return f"commodity {label}" if label.isdigit() else label


def commodity_list(network: Network, commodities: Sequence[int], most: int = 3) -> str:
    """Several commodities in a sentence: 'k1 and k2', or 'the commodities “1 to 2” and …'."""
    phrases = [commodity_phrase(network, each) for each in commodities]
    # "1 more" would be no shorter than the name.
    most += len(phrases) == most + 1
    if len(phrases) > 1 and all(each.startswith("commodity ") for each in phrases):
        labels = [each.removeprefix("commodity ") for each in phrases]
        return f"the commodities {listed(labels, most)}"
    return listed(phrases, most)


def goes_by_its_ends(network: Network, commodity: int) -> bool:
    """Whether a commodity is labelled by its source and sink, in place of a name like k7.

    A small picture marks the source and sink of each of a few commodities, so there the name stays.
    """
    each = network.commodities[commodity]
    marked_in_place = is_small(network) and len(network.commodities) <= 6
    has_two_ends = not (each.supplies or each.needs)
    return has_two_ends and not marked_in_place and bool(re.fullmatch(r"k\d+", each.name))


def _facts(network: Network) -> _NamingFacts:
    net = indexed(network)
    if net not in _FACTS:
        # Reversed lanes are named as such, and must not turn a small network into a large one.
        count = sum(not isinstance(arc, ReversedArc) for arc in real_arcs(network))
        arcs, commodities = (
            pd.MultiIndex.from_arrays(ends).duplicated(keep=False)
            for ends in ([net.tail[:count], net.head[:count]], [net.source, net.sink])
        )
        smallest = float(net.capacity[net.capacity > 0].min(initial=1))
        small = count <= 26 and len(real_nodes(network)) <= 16
        _FACTS[net] = _NamingFacts(arcs, commodities, 1e-12 * smallest, small)
    return _FACTS[net]


def are_many(names: str) -> bool:
    """Whether a subject takes a plural verb: 'k1 and k2' and 'fans' do, 'gas' does not."""
    return bool(re.search(r" and |^(?!commodity ).*[^\Wsuai\d]s$", names))


def does(subject: str, verb: str) -> str:
    """The subject with a regular verb that agrees with it: 'k1 starts', but 'fans start'."""
    return f"{subject} {verb}" if are_many(subject) else f"{subject} {verb}s"


def possessive(subject: str) -> str:
    return "their" if are_many(subject) else "its"


def as_sentence(text: str) -> str:
    """Capitalise a text that starts with a word of ours. A user's name keeps its case."""
    is_ours = text.startswith(("commodity ", "the commodities "))
    return text[0].upper() + text[1:] if is_ours else text


def step_ranges(steps: Ints) -> str:
    """Ascending steps as ranges, such as '0–1 and 4'."""
    runs = consecutive_runs(steps.tolist())
    return listed([f"{run[0]:,}–{run[-1]:,}" if len(run) > 1 else f"{run[0]:,}" for run in runs], 3)


def at_steps(steps: Ints) -> str:
    """Ascending steps as a phrase, such as 'at step 4' or 'at steps 0–1 and 4'."""
    return f"at step{'s' if len(steps) > 1 else ''} {step_ranges(steps)}"


def rate_unit(network: Network, static: bool) -> str:
    """What a capacity is measured in: 'per step', 'per min', 'per h', or nothing.

    For a static problem, give the network as it is solved (`as_written`).
    """
    length = step_length(network)
    if length is None:
        return "" if static else "per step"
    return f"per {length.removeprefix('1 ')}"


def duration(network: Network, steps: int) -> str:
    """A number of steps as text: '3 steps', or '3 min' where a step is a minute."""
    return f"{steps:,} min" if network.step_seconds == 60 else counted(steps, "step")


def step_length(network: Network) -> str | None:
    """The length of a step, such as '1 min' or '30 s'; None without real units."""
    seconds = network.step_seconds
    if seconds is None:
        return None
    size, unit = next(
        ((size, unit) for size, unit in ((3600, "h"), (60, "min")) if seconds % size == 0), (1, "s")
    )
    return f"{number(seconds / size)} {unit}"
