"""The modes compared: by idle capacity, by the total at each horizon, and by quickest horizon."""

import time
from collections.abc import Sequence

import numpy as np
import pandas as pd

from mcf_core import quantities
from mcf_core.analysis.quickest import Quickest, can_fall, quickest_horizon
from mcf_core.captions.names import arc_name
from mcf_core.captions.standings import ByMode, standings
from mcf_core.contraflow import ReversedArc
from mcf_core.errors import LimitError
from mcf_core.network import Floats, Network, indexed, real_arcs
from mcf_core.options import Options
from mcf_core.results import tidy
from mcf_core.solution import Solution
from mcf_core.solver import Progress, StopWhen, solve


def idle_capacity(solutions: ByMode) -> pd.DataFrame:
    """The capacity that each mode leaves unused on each bundle arc, summed over time.

    The arcs where the modes differ most come first. Reversed lanes count with their original arc.
    """
    first, results = next(iter(solutions.values())), standings(solutions).values()
    capacity = _by_original_arc(first, quantities.capacity_over_time(first))
    used = np.array(
        [_by_original_arc(each.solution, quantities.load(each.solution)) for each in results]
    )
    is_bundle = np.isin(np.arange(len(first.network.arcs)), quantities.bundle_arcs(first))
    arcs = np.flatnonzero(_by_original_arc(first, is_bundle.astype(float)))
    arcs = arcs[np.argsort(-np.ptp(used[:, arcs], axis=0), kind="stable")]
    idle = np.where(capacity - used > 1e-9 * capacity, capacity - used, 0)
    return pd.DataFrame(
        {
            "arc": [arc_name(first.network, arc) for arc in arcs.tolist()],
            "capacity": tidy(capacity[arcs]),
        }
        | {each.name: tidy(row[arcs]) for each, row in zip(results, idle, strict=True)}
    )


def _by_original_arc(solution: Solution, amounts: Floats) -> Floats:
    """Amounts by arc, without the helper arcs, and with reversed lanes added to their arc."""
    arcs = real_arcs(solution.network)
    position = {arc.id: place for place, arc in enumerate(arcs)}
    originals = [position[arc.original if isinstance(arc, ReversedArc) else arc.id] for arc in arcs]
    return np.bincount(np.array(originals, dtype=np.int64), amounts[: len(arcs)]).astype(float)


def arc_dual_values(best: Solution) -> dict[int, float]:
    """An optimum's dual values summed over time, by arc position, the highest first.

    Such a sum bounds what one more unit of the arc's capacity, at every step, could add.
    """
    summed = tidy(quantities.dual_values(best).sum(axis=0))
    arcs = np.flatnonzero((summed > 0) & ~indexed(best.network).is_helper)
    return {arc: float(summed[arc]) for arc in sorted(arcs.tolist(), key=lambda arc: -summed[arc])}


def value_curves(
    network: Network,
    problems: Sequence[Options],
    seconds: float,
    *,
    progress: Progress,
    stop_when: StopWhen | None = None,
) -> pd.DataFrame:
    """Rows of mode, horizon and total. A problem that is too large or unfinished has no total."""
    deadline, rows = time.monotonic() + seconds, []
    for place, options in enumerate(problems):
        progress(place / len(problems), f"{options.mode.name}, T = {options.horizon}")
        optima_left = sum(not each.by_rule for each in problems[place:])
        total = np.nan
        if time.monotonic() < deadline and not (stop_when and stop_when(0, np.inf)):
            total = _proven_total(
                network, _with_time_limit(options, deadline, optima_left), stop_when
            )
        rows.append((options.mode.name, options.horizon, total))
    return pd.DataFrame(rows, columns=["mode", "horizon", "total"])


def _proven_total(network: Network, options: Options, stop_when: StopWhen | None) -> float:
    """The problem's total, or NaN if it is too large or the search did not finish."""
    try:
        solution = solve(network, options, stop_when=stop_when)
    except LimitError:
        return np.nan
    return solution.value if solution.proven else np.nan


def quickest_horizons(
    network: Network,
    problems: Sequence[Options],
    seconds: float,
    *,
    progress: Progress,
    stop_when: StopWhen | None = None,
) -> list[Quickest | LimitError]:
    """Per problem, the quickest horizon up to its own, or why the search did not finish.

    The remaining time is divided equally among the remaining searches, so a slow one cannot use up
    the others' time. Those that must try every horizon go last, and get the time that is left over.
    """
    deadline = time.monotonic() + seconds
    found: dict[Options, Quickest | LimitError] = {}
    for place, options in enumerate(sorted(problems, key=can_fall)):

        def report(done: float, stage: str, place: int = place, options: Options = options) -> None:
            progress((place + done) / len(problems), f"{options.mode.name}: {stage}")
            # `solve` calls `stop_when` only for an optimum, so a rule's search is stopped here.
            if options.by_rule and stop_when and stop_when(0, np.inf):
                raise LimitError(f"The search was stopped at this point: {stage}.")

        timed = _with_time_limit(options, deadline, len(problems) - place)
        try:
            found[options] = quickest_horizon(
                network, timed, options.horizon or 0, progress=report, stop_when=stop_when
            )
        except LimitError as error:
            found[options] = error
    return [found[options] for options in problems]


def _with_time_limit(options: Options, deadline: float, parts: int) -> Options:
    """The options with a time limit of one of `parts` equal parts of the remaining time."""
    return options.replace(time_limit=max((deadline - time.monotonic()) / max(parts, 1), 1e-9))
