"""The least horizon at which all given demands are met. Ours, past the paper."""

from bisect import bisect_left
from dataclasses import dataclass, replace

import numpy as np

from mcf_core.errors import LimitError
from mcf_core.network import Network, indexed, whole_steps
from mcf_core.options import Options
from mcf_core.sharing.reach import travel_times
from mcf_core.solver import Progress, solve
from mcf_core.text import listed, number


@dataclass(frozen=True)
class Quickest:
    """`horizon` is None if there is none; `reason` says in plain text what was found."""

    horizon: int | None
    reason: str


def can_fall(options: Options) -> bool:
    """Whether a value can fall as T grows, so that each T must be tried."""
    return options.sharing == "flow-dependent" or (options.reclaim and options.sharing != "optimal")


def quickest_horizon(
    network: Network,
    options: Options | None = None,
    max_horizon: int = 100,
    *,
    progress: Progress | None = None,
) -> Quickest:
    """Nobody sends more than its demand. The horizon in `options` is ignored."""
    options = (options or Options()).replace(horizon=None, static=False, limit_to_demand=True)
    max_horizon, net = whole_steps(max_horizon, "The longest horizon"), indexed(network)
    if not np.isfinite(net.demand).any():
        return Quickest(None, "No commodity has a demand. Give one to at least one of them.")
    wanted = np.where(np.isfinite(net.demand), net.demand, 0)
    names = {
        each: f"'{network.commodities[each].name}'" for each in np.flatnonzero(wanted).tolist()
    }
    travel = {each: time for each, time in enumerate(travel_times(net)) if each in names}
    if stranded := [names[each] for each, time in travel.items() if np.isinf(time)]:
        return Quickest(None, f"No path leads from source to sink for {listed(stranded)}.")
    if options.sharing == "optimal":
        # The optimum must not serve a commodity without a demand at the others' cost.
        modest = [replace(each, demand=each.demand or 0) for each in network.commodities]
        network = network.replace(commodities=modest)
    shortfalls: dict[int, str] = {}

    def meets(horizon: int) -> bool:
        if progress:
            progress(horizon / (max_horizon + 1), f"Trying T = {horizon:,}")
        solution = solve(network, options.replace(horizon=horizon))
        got = solution.raw.values
        short = [each for each in names if got[each] < wanted[each] * (1 - 1e-9)]
        if short and not solution.proven:
            raise LimitError(
                f"The optimum for T = {horizon:,} was not found within the time limit."
            )
        shortfalls[horizon] = listed(
            [f"{names[each]} gets {number(got[each])} of {number(wanted[each])}" for each in short]
        )
        return not short

    horizons = range(min(int(max(travel.values(), default=0)), max_horizon), max_horizon + 1)
    if can_fall(options):
        found = next(filter(meets, horizons), None)
    else:
        low, high = 0, 0
        while high < len(horizons) and not meets(horizons[high]):
            low, high = high + 1, max(high + 1, min(2 * high + 1, len(horizons) - 1))
        place = bisect_left(horizons, True, low, high, key=meets)
        found = horizons[place] if place < len(horizons) else None
    if found is None:
        return Quickest(None, f"None up to T = {max_horizon:,}, where {shortfalls[max_horizon]}.")
    return Quickest(found, f"All demands are met at T = {found:,}, and at no shorter horizon.")
