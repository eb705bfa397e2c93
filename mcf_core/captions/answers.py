"""Plain-text answers to Compare's questions on time, on bottlenecks and on minimum cuts."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from mcf_core import quantities
from mcf_core.captions.digits import adding_up, amount, difference, equals_or_about, printed_value
from mcf_core.captions.names import arc_name, duration
from mcf_core.modes import OPTIMAL
from mcf_core.network import Network, indexed
from mcf_core.solution import Solution
from mcf_core.support.phrases import counted, listed, shortened

# Below this part of a total, a difference is the solver's tolerance.
_NOISE = 1e-6
_MOST_TERMS = 4
_MOST_BOTTLENECKS = 3


def more_time(network: Network, rows: pd.DataFrame) -> list[str]:
    """Sentences on what the last steps add, and on which modes' lines coincide.

    `rows` has the columns mode, horizon and total.
    """
    lines = {
        str(name): line.set_index("horizon")["total"].dropna()
        for name, line in rows.groupby("mode", sort=False)
    }
    lines = {name: line for name, line in lines.items() if len(line) > 1}
    return [*_last_segment(network, pd.DataFrame(lines).dropna()), *_coinciding(lines)]


def _last_segment(network: Network, totals: pd.DataFrame) -> list[str]:
    """Sentences on how each mode's total changes between the last two horizons."""
    if len(totals) < 2:
        return []
    (start, end), (before, after) = totals.index[-2:], totals.to_numpy()[-2:]
    noise, names = _NOISE * after.max(), list(map(str, totals.columns))
    modes_by_change: dict[str, list[str]] = {}
    for name, old, new in zip(names, before, after, strict=True):
        change = f"{'adds' if new > old else 'loses'} {difference(new, old)}"
        change = change if abs(new - old) > noise else "adds nothing"
        modes_by_change.setdefault(change, []).append(name)
    changes = [f"{change} for {listed(modes)}" for change, modes in modes_by_change.items()]
    if len(modes_by_change) == 1:
        (change,) = modes_by_change
        changes = [f"{change} in {'any' if change.endswith('nothing') else 'every'} mode"]
    sentences = [
        f"Extending the horizon from step {start:,} to step {end:,} {'; it '.join(changes)}."
    ]
    if OPTIMAL.name in names:
        best = after[names.index(OPTIMAL.name)]
        behind = [
            f"{name} is {difference(best, total)}"
            for name, total in zip(names, after, strict=True)
            if best - total > noise
        ]
        if behind:
            sentences.append(f"Even then, {listed(behind)} short of the optimum.")
    return sentences


def _coinciding(lines: Mapping[str, pd.Series]) -> list[str]:
    """A sentence for each group of modes whose totals agree at every horizon."""

    def same(one: pd.Series, other: pd.Series) -> bool:
        return one.index.equals(other.index) and np.allclose(one, other, rtol=_NOISE, atol=0)

    groups: dict[str, list[str]] = {}
    for name, line in lines.items():
        first = next((each for each in groups if same(lines[each], line)), name)
        groups.setdefault(first, []).append(name)
    return [f"The lines of {listed(each)} coincide." for each in groups.values() if len(each) > 1]


def main_bottlenecks(best: Solution, dual_values: Mapping[int, float]) -> list[int]:
    """The few arcs with the highest `dual_values`, which are by arc position, highest first.

    They have at least half the highest value. Of two opposite arcs only the first is listed, and an
    arc that no commodities compete for only if it ranks strictly above every bundle arc.
    """
    bundle = set(quantities.bundle_arcs(best))
    highest_shared = max(
        (dual_value for arc, dual_value in dual_values.items() if arc in bundle), default=0
    )
    least = max(dual_values.values(), default=0) / 2
    by_ends: dict[frozenset[str], int] = {}
    for arc, dual_value in dual_values.items():
        if dual_value >= least and (arc in bundle or dual_value > highest_shared * (1 + _NOISE)):
            each = best.network.arcs[arc]
            by_ends.setdefault(frozenset((each.tail, each.head)), arc)
    return list(by_ends.values())[:_MOST_BOTTLENECKS]


def bottleneck(best: Solution, dual_values: Mapping[int, float]) -> str:
    """A sentence that names the `main_bottlenecks`, with ↔ if the opposite arc is one too."""
    network, arcs = best.network, main_bottlenecks(best, dual_values)
    if not arcs:
        return _enough_capacity(best) or (
            "No arc is a bottleneck: widening one would not raise the optimum."
        )
    if len(arcs) == 1:
        name, state = arc_name(network, arcs[0]), _how_full(best, arcs[0])
        return f"In the optimum, the main bottleneck is {name}, which {state}."
    bottleneck_ends = {(network.arcs[arc].tail, network.arcs[arc].head) for arc in dual_values}
    names = []
    for arc in arcs:
        tail, head = network.arcs[arc].tail, network.arcs[arc].head
        both_ways = f"{shortened(tail)} ↔ {shortened(head)}"
        names.append(both_ways if (head, tail) in bottleneck_ends else arc_name(network, arc))
    return f"In the optimum, the main bottlenecks are {listed(names)}."


def _enough_capacity(best: Solution) -> str:
    """Sentences on an optimum that meets every demand; empty if it does not."""
    demand = indexed(best.network).demand
    if (quantities.delivered(best) < demand * (1 - _NOISE)).any():
        return ""
    return (
        "The optimum meets every demand, so no arc is a bottleneck. If a rule delivers less, "
        "the cause is how it divides the arcs."
    )


def _how_full(best: Solution, arc: int) -> str:
    """A clause on how long the arc is full or closed, such as 'is full for 3 steps'."""
    use = quantities.arc_use(best, arc, np.arange((best.horizon or 0) + 1))
    if not use.capacity:
        return "gives all its lanes to the opposite direction"
    if best.horizon is None:
        return "is full"
    is_open, load = use.capacities > 0, use.flows.sum(axis=0)
    steps = {
        "full": int((is_open & (load >= use.capacities * (1 - _NOISE))).sum()),
        "closed": int((use.enterable & ~is_open).sum()),
    }
    states = [
        f"{state} for {duration(best.network, count)}" for state, count in steps.items() if count
    ]
    return f"is {listed(states)}"


def wider_arc(best: Solution, dual_values: Mapping[int, float]) -> str:
    """A sentence on which arc to widen first, from `dual_values` by arc position.

    A dual value is only an upper bound on the gain, so no gain is promised.
    """
    if not dual_values:
        return (
            f"None: widening one arc would not raise the optimum. {_enough_capacity(best)}".strip()
        )
    network, highest = best.network, max(dual_values.values())
    names = [
        arc_name(network, arc)
        for arc, dual_value in dual_values.items()
        if dual_value >= highest * (1 - _NOISE)
    ]
    which = " or ".join(names[:_MOST_BOTTLENECKS])
    advice = (
        f"Try {which} first: one more unit of its capacity could add up to "
        f"{amount(network, highest)} to the optimum of {amount(network, best.value)}."
    )
    # The other pages open on a bundle arc, since they show how an arc is divided.
    bundle = set(quantities.bundle_arcs(best))
    shared = next((arc for arc in dual_values if arc in bundle), None)
    if shared is None or arc_name(network, shared) in names[:_MOST_BOTTLENECKS]:
        return advice
    return f"{advice} Of the arcs that commodities share, {arc_name(network, shared)} comes first."


def cut_by_arc(solution: Solution, commodity: int) -> dict[int, pd.DataFrame]:
    """One commodity's rows of `Solution.cuts`, by arc position, the largest capacity first."""
    network, rows = solution.network, solution.cuts
    rows = rows[(rows["commodity"] == network.commodities[commodity].name) & (rows["share"] > 0)]
    position = {arc.id: place for place, arc in enumerate(network.arcs)}
    groups = sorted(rows.groupby("arc", sort=False), key=lambda each: -each[1]["capacity"].sum())
    return {position[str(arc)]: own for arc, own in groups}


def cut_sum(solution: Solution, cut: Mapping[int, pd.DataFrame]) -> tuple[list[str], str]:
    """A line for each arc, supply or need in a minimum cut, and the total that they add up to."""
    network, capacities = solution.network, [rows["capacity"].sum() for rows in cut.values()]
    count = len(cut) if len(cut) <= _MOST_TERMS else _MOST_TERMS - 1
    terms, total = adding_up([*capacities[:count], sum(capacities[count:])])
    lines = []
    for (arc, rows), term in zip(cut.items(), terms[:count], strict=False):
        is_terminal = indexed(network).is_helper[arc]
        written = term if is_terminal else _shares_calculation(network, rows, term)
        lines.append(f"{arc_name(network, arc)}: {written}")
    if count < len(cut):
        lines.append(f"{len(cut) - count:,} smaller terms together: {terms[-1]}")
    return lines, total


def _shares_calculation(network: Network, rows: pd.DataFrame, total: str) -> str:
    """How one arc's shares in a cut make up their printed `total`."""
    if rows["first"].isna().all():
        return f"share {total}"
    steps = int((rows["last"] - rows["first"] + 1).sum())
    if rows["share"].nunique() > 1:
        return f"its shares at {counted(steps, 'step')} = {total}"
    share = amount(network, rows["share"].iloc[0])
    sign = equals_or_about(printed_value(share) * steps, total)
    return f"share {share} × {counted(steps, 'step')} {sign} {total}"
