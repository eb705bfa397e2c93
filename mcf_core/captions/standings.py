"""The results of the modes side by side: as numbers, and as tables."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from mcf_core import quantities
from mcf_core.captions.tables import commodity_columns
from mcf_core.modes import FAIR, OPTIMAL, Mode, Sharing
from mcf_core.network import Bools, Floats, Network, indexed
from mcf_core.solution import Solution
from mcf_core.support.phrases import number

ByMode = Mapping[Sharing, Solution]


@dataclass(frozen=True, eq=False)
class Standing:
    """One mode's result.

    `worst_served` is the commodity that gets the least part of its wish, and `fraction` is that
    part. Both are None if the wishes are unknown, or no commodity has one.
    """

    mode: Mode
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

    @property
    def title(self) -> str:
        """The result as the subject of a sentence."""
        return self.mode.title if self.finished else f"The {self.name.lower()}"

    @property
    def gets_nothing(self) -> Bools:
        """Per commodity, whether it has a demand above 0 or none, and delivers nothing."""
        wants_something = indexed(self.solution.network).demand > 0
        return wants_something & (self.values <= 1e-12 * self.total)


@dataclass(frozen=True)
class WishWords:
    """What pages call a commodity's wish: its demand, or the most it could deliver alone."""

    # To follow "45% of".
    phrase: str
    # For an axis, or the heading of a column.
    short: str


def standings(solutions: ByMode) -> dict[Sharing, Standing]:
    """Each mode's result. An unfinished optimum takes the best flow that any mode has found."""
    wished = wishes(solutions)
    found = {key: _standing(each, wished) for key, each in solutions.items()}

    def best_so_far(own: Standing) -> Standing:
        def objective(each: Standing) -> tuple[float, float]:
            return (each.fraction or 0) if own.mode.has_fraction else 0, each.total

        best = max([own, *found.values()], key=objective)
        name = own.mode.unfinished_name or own.name
        return replace(best, mode=own.mode, name=name, finished=False)

    return {key: own if own.finished else best_so_far(own) for key, own in found.items()}


def _standing(solution: Solution, wished: Floats) -> Standing:
    mode, values = solution.options.mode, quantities.delivered(solution)
    fraction = worst = None
    if len(counting := np.flatnonzero(wished)):
        worst = int(counting[(values[counting] / wished[counting]).argmin()])
        fraction = float(values[worst] / wished[worst])
    return Standing(mode, mode.name, solution.proven, solution, values, fraction, worst)


def network_of(solutions: ByMode) -> Network:
    """A network from which to take the commodities and the number format, but not the arcs.

    Under contraflow, the arcs differ between the modes.
    """
    return next(iter(solutions.values())).network


def wishes(solutions: ByMode) -> Floats:
    """Per commodity, its wish in the fair optimum; 0 if it does not count or that is unsolved."""
    if FAIR.key in solutions:
        return quantities.wishes(solutions[FAIR.key])
    return np.zeros(len(network_of(solutions).commodities))


def wish_words(solutions: ByMode, commodity: int | None = None) -> WishWords:
    """The words that fit one commodity, or all that count in the fair optimum."""
    meant = np.flatnonzero(wishes(solutions)) if commodity is None else np.array([commodity])
    has_demand = np.isfinite(indexed(network_of(solutions)).demand[meant])
    if has_demand.all():
        return WishWords("its demand", "demand")
    if not has_demand.any():
        return WishWords("the most it could deliver alone", "most it could deliver alone")
    return WishWords(
        "its demand or, if it has none, of the most it could deliver alone",
        "demand, or else most alone",
    )


def percent(fraction: float) -> str:
    return f"{number(100 * fraction, 3)}%"


def jains_index(values: Floats) -> float:
    """Jain's fairness index: 1 if all k commodities get the same, and 1/k if one gets all."""
    if not values.any():
        return np.nan
    parts = values / values.max()
    return float(parts.sum() ** 2 / (len(parts) * (parts**2).sum()))


def totals(solutions: ByMode) -> pd.DataFrame:
    """A row for each mode, with its total and how evenly that is divided."""
    best = solutions.get(OPTIMAL.key)
    bound = (best.bound if best else None) or np.nan
    of_bound = "% of the upper bound" if best and not best.proven else "% of the optimum"
    worst_served = f"worst served, % of {wish_words(solutions).short}"
    rows = pd.DataFrame(
        {
            "mode": each.name,
            "total": each.total,
            of_bound: round(100 * each.total / bound, 1),
            worst_served: np.nan if each.fraction is None else float(f"{100 * each.fraction:.3g}"),
            "Jain's index": round(jains_index(each.values), 2),
            "commodities with nothing": int(each.gets_nothing.sum()),
        }
        for each in standings(solutions).values()
    )
    return rows.dropna(axis="columns", how="all")


def by_commodity(solutions: ByMode) -> pd.DataFrame:
    """A row for each commodity, with what it delivers in each mode."""
    table = commodity_columns(network_of(solutions))
    if (wished := wishes(solutions)).any():
        table[wish_words(solutions).short] = np.where(wished > 0, wished, np.nan)
    return table.assign(**{each.name: each.values for each in standings(solutions).values()})
