"""The least horizon at which all given demands are met. This is not in the paper."""

import math
from bisect import bisect_left
from dataclasses import dataclass, replace
from time import monotonic

import numpy as np

from mcf_core.captions.digits import amount
from mcf_core.captions.names import commodity_phrase
from mcf_core.contraflow import with_reversed_lanes
from mcf_core.errors import LimitError
from mcf_core.network import Network, indexed, whole_steps
from mcf_core.optimum.search import StopWhen
from mcf_core.options import Options
from mcf_core.quantities import delivered, is_final
from mcf_core.sharing.reach import travel_times
from mcf_core.solver import Progress, solve
from mcf_core.support.phrases import listed, number


@dataclass(frozen=True)
class Quickest:
    """The result of a search: the least `horizon` or None, and a plain sentence on why."""

    horizon: int | None
    reason: str


def can_fall(options: Options) -> bool:
    """Whether a value can fall as T grows, so that each T must be tried."""
    return options.mode.shares_vary or (options.by_rule and (options.reclaim or options.contraflow))


def quickest_horizon(
    network: Network,
    options: Options | None = None,
    max_horizon: int = 100,
    *,
    progress: Progress | None = None,
    stop_when: StopWhen | None = None,
) -> Quickest:
    """Find the least horizon T at which every commodity that has a demand delivers it.

    Parameters
    ----------
    network : Network
        Supplies and needs imply a demand. A commodity without any need not deliver anything.
    options : Options, optional
        The mode and its switches. Its horizon is ignored, and nobody sends more than its demand.
        Its `time_limit` is for the whole search.
    max_horizon : int
        The longest horizon to try.
    progress, stop_when : callable, optional
        As in `solve`.

    Returns
    -------
    Quickest
        `horizon`, which is None if none will do, and `reason`, a sentence on what was found.

    Raises
    ------
    LimitError
        If the search is stopped, with what is known by then, or a horizon is too large to solve.
    InputError
        If `max_horizon` is no whole number of steps.

    Notes
    -----
    It takes O(log T) solves. Under flow-dependent sharing, or a rule with reclaim or contraflow, a
    value can fall as T grows, so there it takes one for each horizon.

    Examples
    --------
    >>> from mcf_core import Arc, Commodity
    >>> network = Network([Arc("e1", "s", "t", 4, 2)], [Commodity("k1", "s", "t", demand=10)])
    >>> quickest_horizon(network).horizon
    4
    """
    options = (options or Options()).replace(horizon=None, static=False, limit_to_demand=True)
    max_horizon, net = whole_steps(max_horizon, "The longest horizon"), indexed(network)
    if not np.isfinite(net.demand).any():
        return Quickest(None, "No commodity has a demand. Give one to at least one of them.")
    wanted = np.where(np.isfinite(net.demand), net.demand, 0)
    names = {each: commodity_phrase(network, each) for each in np.flatnonzero(wanted).tolist()}
    deadline = monotonic() + (options.time_limit or math.inf)
    both_ways = with_reversed_lanes(network, net.reversible * options.contraflow / 2)
    quickest_paths = enumerate(travel_times(indexed(both_ways)))
    travel = {each: steps for each, steps in quickest_paths if each in names}
    if stranded := [names[each] for each, steps in travel.items() if np.isinf(steps)]:
        return Quickest(None, f"No path leads from source to sink for {listed(stranded)}.")
    if not options.by_rule:
        # The optimum must not serve a commodity without a demand at the others' cost.
        pairs = zip(network.commodities, wanted.tolist(), strict=True)
        network = network.replace(commodities=[replace(each, demand=own) for each, own in pairs])
    shortfalls: dict[int, str] = {}

    def meets(horizon: int) -> bool:
        if progress:
            progress(horizon / (max_horizon + 1), f"Trying T = {horizon:,}")
        if (seconds := deadline - monotonic()) <= 0:
            raise _unfinished(shortfalls)
        problem = options.replace(horizon=horizon, time_limit=seconds)
        solution = solve(network, problem, stop_when=stop_when)
        got = delivered(solution)
        # The optima are exact only to their solver's tolerance.
        enough = wanted * (1 - (1e-9 if options.by_rule else 1e-7))
        short = [each for each in names if got[each] < enough[each]]
        if short and not is_final(solution):
            raise _unfinished(shortfalls)
        shortfalls[horizon] = listed(
            [f"{names[each]} gets {_part_of(network, got[each], wanted[each])}" for each in short]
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


def _unfinished(shortfalls: dict[int, str]) -> LimitError:
    """The error for a stopped search, which says what the horizons tried so far have shown.

    `shortfalls` has an empty text for a horizon at which all demands were met.
    """
    known = []
    if too_short := [horizon for horizon, lacking in shortfalls.items() if lacking]:
        known.append(f" T = {max(too_short):,} is too short.")
    if enough := [horizon for horizon, lacking in shortfalls.items() if not lacking]:
        known.append(f" T = {min(enough):,} is enough.")
    return LimitError("The search was stopped before it found the least horizon." + "".join(known))


def _part_of(network: Network, got: float, wanted: float) -> str:
    """A text such as '7 of 10', with more digits where the usual ones would hide the gap."""
    if amount(network, got) == amount(network, wanted):
        return f"{number(got, 10)} of {number(wanted, 10)}"
    return f"{amount(network, got)} of {amount(network, wanted)}"
