"""How the modes stand against each other: in numbers, tables and sentences."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from mcf_core import quantities
from mcf_core.captions.names import MODE_NAMES, amount, arc_name, are_many, commodity_phrase, does
from mcf_core.network import Floats, Network
from mcf_core.options import Sharing
from mcf_core.quantities import delivered
from mcf_core.solution import Solution
from mcf_core.support.phrases import counted, listed, number

ByMode = Mapping[Sharing, Solution]
_UNFINISHED_NAMES = {"optimal": "Best found so far", "fair": "Fairest found so far"}
_NOISE = 1e-6


@dataclass(frozen=True, eq=False)
class Standing:
    """One mode's result. The `worst_served` commodity gets the least `fraction` of its wish.

    Both are None if the wishes are unknown, or nobody has one.
    """

    mode: Sharing
    name: str
    finished: bool
    # The flow whose numbers these are: another mode's, if that beats an unfinished optimum.
    solution: Solution
    values: Floats
    fraction: float | None
    worst_served: int | None

    @property
    def total(self) -> float:
        return self.solution.value


def standings(solutions: ByMode) -> dict[Sharing, Standing]:
    """An unfinished optimum is named as such, and is the best flow that any mode has found."""
    wished = wishes(solutions)
    found = {mode: _standing(mode, each, wished) for mode, each in solutions.items()}
    aims = {
        "optimal": lambda each: each.total,
        "fair": lambda each: (each.fraction or 0, each.total),
    }
    return {
        mode: own
        if own.finished
        else replace(
            max([own, *found.values()], key=aims[mode]),
            mode=mode,
            name=_UNFINISHED_NAMES[mode],
            finished=False,
        )
        for mode, own in found.items()
    }


def wishes(solutions: ByMode) -> Floats:
    """Per commodity, its wish as the fair optimum defines it; 0 if it does not count."""
    if "fair" in solutions and (known := solutions["fair"].raw.fairness):
        return known.wishes
    return np.zeros(len(next(iter(solutions.values())).network.commodities))


def _standing(mode: Sharing, solution: Solution, wished: Floats) -> Standing:
    values, counting = delivered(solution), np.flatnonzero(wished)
    fraction = worst = None
    if len(counting):
        worst = int(counting[(values[counting] / wished[counting]).argmin()])
        fraction = float(values[worst] / wished[worst])
    return Standing(mode, MODE_NAMES[mode], solution.proven, solution, values, fraction, worst)


def percent(fraction: float) -> str:
    return f"{number(100 * fraction, 3)}%"


def fairness(values: Floats) -> float:
    """Jain's index: 1 if all get the same, 1/k if one gets everything."""
    if not values.any():
        return np.nan
    parts = values / values.max()
    return float(parts.sum() ** 2 / (len(parts) * (parts**2).sum()))


def totals(solutions: ByMode) -> pd.DataFrame:
    best = solutions.get("optimal")
    yardstick = (best.bound if best else None) or np.nan
    of_best = "% of the upper bound" if best and not best.proven else "% of the optimum"
    rows = pd.DataFrame(
        {
            "mode": each.name,
            "total": each.total,
            of_best: round(100 * each.total / yardstick, 1),
            "worst served, % of its wish": np.nan
            if each.fraction is None
            else float(f"{100 * each.fraction:.3g}"),
            "Jain's index": round(fairness(each.values), 2),
            "get nothing": int((each.values == 0).sum()),
        }
        for each in standings(solutions).values()
    )
    return rows.dropna(axis="columns", how="all")


def by_commodity(solutions: ByMode) -> pd.DataFrame:
    table = next(iter(solutions.values())).values[["commodity", "source", "sink"]]
    if (wished := wishes(solutions)).any():
        table = table.assign(wish=np.where(wished > 0, wished, np.nan))
    return table.assign(**{each.name: each.values for each in standings(solutions).values()})


def unfinished(solutions: ByMode) -> list[str]:
    """For each optimum that was stopped early, what is known of it."""
    said = []
    for mode, each in standings(solutions).items():
        own, network = solutions[mode], each.solution.network
        if mode == "optimal" and not each.finished:
            said.append(
                "The search for the optimum stopped early. It lies between "
                f"{amount(network, each.total)}, the best found so far, and "
                f"{amount(network, own.bound or 0)}."
            )
        elif not each.finished:
            said.append(
                "The search for the fair optimum stopped early. In the fairest flow found so far "
                f"everyone gets {percent(each.fraction or 0)} of their wish or more."
            )
    return said


def sentences(solutions: ByMode) -> list[str]:
    """What happened, as plain text."""
    stand = standings(solutions)
    said = [_given_away(stand), _idle_share(solutions), _starved(stand), _cost_of_fairness(stand)]
    return [each for each in said if each]


def _given_away(stand: Mapping[Sharing, Standing]) -> str | None:
    best = stand.get("optimal")
    if not (best and best.finished and best.total):
        return None
    network = best.solution.network
    lost = [
        f"{mode} sharing gives away {_shortfall(network, best.total, each.total)}"
        for mode, each in stand.items()
        if each.finished and each.solution.options.by_rule
    ]
    return f"Of a possible {amount(network, best.total)}, {listed(lost)}."


def _idle_share(solutions: ByMode) -> str | None:
    fixed = solutions.get("proportional")
    if fixed is None or fixed.options.reclaim:
        return None
    held, sent, network = quantities.held(fixed), quantities.sent(fixed), fixed.network
    # Only where a rival gets more through in another mode did the idle share cost anything.
    wanted = np.max([quantities.load(each) for each in solutions.values()], axis=0)
    shared = (held > 0).sum(axis=0) >= 2
    unused = (held - sent) * (shared & (wanted > quantities.load(fixed) * (1 + _NOISE)))
    if unused.max(initial=0) <= _NOISE * held.max(initial=0):
        return None
    who, arc = map(int, np.unravel_index(unused.argmax(), unused.shape))
    name = commodity_phrase(network, who)
    opening = "Under" if fixed.horizon is None else "Summed over all steps, under"
    return (
        f"{opening} proportional sharing {does(name, 'hold')} {amount(network, held[who, arc])} "
        f"of the arc {arc_name(network, arc)} and {'use' if are_many(name) else 'uses'} "
        f"{amount(network, sent[who, arc])}."
    )


def _starved(stand: Mapping[Sharing, Standing]) -> str | None:
    best, fixed = stand.get("optimal"), stand.get("proportional")
    if not (best and best.finished and fixed):
        return None
    starved = int(((best.values == 0) & (fixed.values > 0)).sum())
    if not starved:
        return None
    return (
        f"This optimal flow gives nothing to {counted(starved, 'commodity', 'commodities')} that "
        "proportional sharing serves."
    )


def _cost_of_fairness(stand: Mapping[Sharing, Standing]) -> str | None:
    best, fair = stand.get("optimal"), stand.get("fair")
    if not (best and best.finished and fair and fair.finished and fair.fraction):
        return None
    cost = _shortfall(fair.solution.network, best.total, fair.total)
    return (
        f"The fair optimum gives everyone at least {percent(fair.fraction)} of their wish, "
        f"which costs {cost} of the total."
    )


def _shortfall(network: Network, more: float, less: float) -> str:
    return amount(network, more - less) if more - less > _NOISE * more else "nothing"
