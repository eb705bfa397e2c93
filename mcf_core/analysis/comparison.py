"""The modes side by side: on each arc, at each horizon, and in the race to meet all demands."""

import time
from collections.abc import Sequence

import numpy as np
import pandas as pd

from mcf_core import quantities
from mcf_core.analysis.quickest import Quickest, can_fall, quickest_horizon
from mcf_core.captions.names import MODE_NAMES, arc_name
from mcf_core.captions.standings import ByMode, standings
from mcf_core.errors import LimitError
from mcf_core.network import Network, indexed
from mcf_core.options import Options
from mcf_core.quantities import bundle_arcs
from mcf_core.results import tidy
from mcf_core.solution import Solution
from mcf_core.solver import Progress, StopWhen, solve


def idle_capacity(solutions: ByMode) -> pd.DataFrame:
    """Capacity left unused over the horizon on bundle arcs; first, where the modes differ most."""
    first, modes = next(iter(solutions.values())), standings(solutions).values()
    room = indexed(first.network).capacity * quantities.entry_steps(first)
    used = np.array([quantities.load(each.solution) for each in modes])
    arcs = np.array(bundle_arcs(first), dtype=np.int64)
    arcs = arcs[np.argsort(-np.ptp(used[:, arcs], axis=0), kind="stable")]
    idle = np.where(room - used > 1e-9 * room, room - used, 0)
    return pd.DataFrame(
        {
            "arc": [arc_name(first.network, arc) for arc in arcs.tolist()],
            "capacity": tidy(room[arcs]),
        }
        | {each.name: tidy(row[arcs]) for each, row in zip(modes, idle, strict=True)}
    )


def arc_prices(best: Solution) -> dict[int, float]:
    """By arc position, dearest first: the most that one more unit per step could add."""
    position = {arc.id: place for place, arc in enumerate(best.network.arcs)}
    summed = best.prices.groupby("arc", sort=False)["value"].sum()
    prices = {position[str(arc)]: float(tidy(price)) for arc, price in summed.items()}
    return dict(sorted(prices.items(), key=lambda item: (-item[1], item[0])))


def value_curves(
    network: Network,
    problems: Sequence[Options],
    seconds: float,
    *,
    progress: Progress,
    stop_when: StopWhen | None = None,
) -> pd.DataFrame:
    """mode, horizon, total: a row per problem. One too large, or not finished, has no total."""
    deadline, rows = time.monotonic() + seconds, []
    for place, options in enumerate(problems):
        progress(place / len(problems), f"{MODE_NAMES[options.sharing]}, T = {options.horizon}")
        optima_left = sum(not each.by_rule for each in problems[place:])
        total = np.nan
        if time.monotonic() < deadline and not (stop_when and stop_when(0, np.inf)):
            total = _proven_total(network, _in_time(options, deadline, optima_left), stop_when)
        rows.append((MODE_NAMES[options.sharing], options.horizon, total))
    return pd.DataFrame(rows, columns=["mode", "horizon", "total"])


def _proven_total(network: Network, options: Options, stop_when: StopWhen | None) -> float:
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

    Each search has its part of the time that is left, so a slow one costs the others nothing.
    Those that must try every horizon go last, and get what the others did not need.
    """
    deadline = time.monotonic() + seconds
    found: dict[Options, Quickest | LimitError] = {}
    for place, options in enumerate(sorted(problems, key=can_fall)):

        def report(done: float, stage: str, place: int = place, options: Options = options) -> None:
            progress((place + done) / len(problems), f"{MODE_NAMES[options.sharing]}: {stage}")
            # Only an optimum asks by itself whether to stop.
            if options.by_rule and stop_when and stop_when(0, np.inf):
                raise LimitError(f"The search was stopped at this point: {stage}.")

        timed = _in_time(options, deadline, len(problems) - place)
        try:
            found[options] = quickest_horizon(
                network, timed, options.horizon or 0, progress=report, stop_when=stop_when
            )
        except LimitError as error:
            found[options] = error
    return [found[options] for options in problems]


def _in_time(options: Options, deadline: float, parts: int) -> Options:
    return options.replace(time_limit=max((deadline - time.monotonic()) / max(parts, 1), 1e-9))
