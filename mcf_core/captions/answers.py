"""Plain-text answers to Compare's questions on time, on wider arcs and on cuts."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from mcf_core.captions.names import MODE_NAMES, amount, arc_name
from mcf_core.network import Network
from mcf_core.solution import Solution
from mcf_core.support.phrases import counted, listed

_NOISE = 1e-6
_MOST_TERMS = 4


def more_time(network: Network, rows: pd.DataFrame) -> list[str]:
    """From rows of mode, horizon and total: how the lines end, and which lie on each other."""
    lines = {
        str(name): line.set_index("horizon")["total"].dropna()
        for name, line in rows.groupby("mode", sort=False)
    }
    lines = {name: line for name, line in lines.items() if len(line) > 1}
    return [*_last_stretch(network, pd.DataFrame(lines).dropna()), *_coinciding(lines)]


def _last_stretch(network: Network, totals: pd.DataFrame) -> list[str]:
    if len(totals) < 2:
        return []
    (start, end), (before, after) = totals.index[-2:], totals.to_numpy()[-2:]
    noise, names = _NOISE * after.max(), list(map(str, totals.columns))
    by_gain: dict[str, list[str]] = {}
    for name, gain in zip(names, after - before, strict=True):
        verb = "adds" if gain > 0 else "loses"
        told = f"{verb} {amount(network, abs(gain))}" if abs(gain) > noise else "adds nothing"
        by_gain.setdefault(told, []).append(name)
    gains = [f"{told} for {listed(who)}" for told, who in by_gain.items()]
    if len(by_gain) == 1:
        gains = [f"{next(iter(by_gain))} on every line"]
    said = [f"Going from T = {start:,} to {end:,} {'; it '.join(gains)}."]
    if MODE_NAMES["optimal"] in names:
        gaps = after[names.index(MODE_NAMES["optimal"])] - after
        behind = [
            f"{name} is {amount(network, gap)}"
            for name, gap in zip(names, gaps, strict=True)
            if gap > noise
        ]
        if behind:
            said.append(f"Even then, {listed(behind)} short of the optimum.")
    return said


def _coinciding(lines: Mapping[str, pd.Series]) -> list[str]:
    def same(one: pd.Series, other: pd.Series) -> bool:
        return one.index.equals(other.index) and np.allclose(one, other, rtol=_NOISE, atol=0)

    groups: dict[str, list[str]] = {}
    for name, line in lines.items():
        first = next((each for each in groups if same(lines[each], line)), name)
        groups.setdefault(first, []).append(name)
    return [f"The lines of {listed(each)} coincide." for each in groups.values() if len(each) > 1]


def wider_arc(best: Solution, prices: Mapping[int, float]) -> str:
    """`prices` are by arc position. A price is a bound, so the answer promises no gain."""
    if not prices:
        return "None: widening one arc would not raise the optimum."
    network, highest = best.network, max(prices.values())
    names = [
        arc_name(network, arc) for arc, price in prices.items() if price >= highest * (1 - _NOISE)
    ]
    which = names[0] if len(names) == 1 else f"one of {listed(names, 3)}"
    return (
        f"Try {which} first: one more unit of its capacity could add up to "
        f"{amount(network, highest)} to the optimum of {amount(network, best.value)}."
    )


def cut_sum(solution: Solution, rows: pd.DataFrame) -> list[str]:
    """The terms that add up to a cut, from its rows of `Solution.cuts`, the largest first."""
    network, position = solution.network, {a.id: at for at, a in enumerate(solution.network.arcs)}
    held = rows[rows["share"] > 0].groupby(["arc", "share"], sort=False, as_index=False)
    terms = list(held[["capacity"]].sum().itertuples(index=False, name=None))
    terms.sort(key=lambda term: -term[2])
    shown = terms if len(terms) <= _MOST_TERMS else terms[: _MOST_TERMS - 1]
    lines = []
    for arc, share, total in shown:
        line = f"{arc_name(network, position[arc])}: share {amount(network, share)}"
        if solution.horizon is not None:
            line += f" × {counted(round(total / share), 'step')} = {amount(network, total)}"
        lines.append(line)
    if rest := [total for _, _, total in terms[len(shown) :]]:
        lines.append(f"{len(rest):,} more terms, together {amount(network, sum(rest))}")
    return lines
