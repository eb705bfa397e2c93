"""The modes side by side: totals, fairness, idle capacity, and what happened in words."""

from collections.abc import Mapping, Sequence

import numpy as np
import pandas as pd

from mcf_core.analysis.quickest import quickest_horizon
from mcf_core.errors import LimitError
from mcf_core.network import Floats, Network, indexed
from mcf_core.options import Options, Sharing
from mcf_core.results import tidy
from mcf_core.solution import Solution
from mcf_core.solver import Progress, solve
from mcf_core.text import counted, listed, number
from mcf_core.wording import MODE_NAMES, arc_name

ByMode = Mapping[Sharing, Solution]


def fairness(values: Floats) -> float:
    """Jain's index: 1 if all get the same, 1/k if one gets everything."""
    if not values.any():
        return np.nan
    parts = values / values.max()
    return float(parts.sum() ** 2 / (len(parts) * (parts**2).sum()))


def totals(solutions: ByMode) -> pd.DataFrame:
    best = solutions.get("optimal")
    yardstick = (best.bound if best else None) or np.nan
    return pd.DataFrame(
        {
            "mode": MODE_NAMES[mode],
            "total": solution.value,
            "% of the optimum" if not best or best.proven else "% of its bound": round(
                100 * solution.value / yardstick, 1
            ),
            "fairness": round(fairness(solution.raw.values), 2),
            "get nothing": int((solution.raw.values == 0).sum()),
        }
        for mode, solution in solutions.items()
    )


def by_commodity(solutions: ByMode) -> pd.DataFrame:
    table = next(iter(solutions.values())).values[["commodity", "source", "sink"]]
    return table.assign(**{MODE_NAMES[mode]: each.raw.values for mode, each in solutions.items()})


def _sent(solution: Solution) -> Floats:
    """[commodity, arc], summed over time."""
    flows, sent = solution.raw.flows, np.zeros(solution.raw.claims.shape)
    np.add.at(sent, (flows.commodity, flows.arc), flows.value * flows.steps)
    return sent


def _entry_steps(solution: Solution) -> Floats:
    """Per arc, the number of steps at which it can be entered and crossed by T."""
    transit = indexed(solution.network).transit
    if solution.horizon is None:
        return np.ones(len(transit))
    return np.maximum(solution.horizon + 1.0 - transit, 0)


def idle_capacity(solutions: ByMode) -> pd.DataFrame:
    """Capacity left unused over the horizon on bundle arcs; first, where the modes differ most."""
    first = next(iter(solutions.values()))
    room, arcs = (
        indexed(first.network).capacity * _entry_steps(first),
        np.flatnonzero(first.raw.bundle),
    )
    used = np.array([_sent(each).sum(axis=0) for each in solutions.values()])
    arcs = arcs[np.argsort(-np.ptp(used[:, arcs], axis=0), kind="stable")]
    idle = np.where(room - used > 1e-9 * room, room - used, 0)
    return pd.DataFrame(
        {
            "arc": [arc_name(first.network, arc) for arc in arcs.tolist()],
            "capacity": tidy(room[arcs]),
        }
        | {MODE_NAMES[mode]: tidy(row[arcs]) for mode, row in zip(solutions, idle, strict=True)}
    )


def arc_prices(best: Solution) -> pd.Series:
    """By arc position, dearest first: the most that one more unit per step could add."""
    assert best.raw.certificate is not None
    prices = pd.Series(tidy(best.raw.certificate.prices.sum(axis=0)))
    return prices[prices > 0].sort_values(ascending=False, kind="stable")


def sentences(solutions: ByMode) -> list[str]:
    """What happened, as plain text."""
    fixed, best = solutions["proportional"], solutions.get("optimal")
    network, said = fixed.network, []
    if best and best.proven and best.value:
        lost = [
            f"{mode} sharing gives away {number(_difference(best.value, each.value), 5)}"
            for mode, each in solutions.items()
            if mode != "optimal"
        ]
        said.append(f"Of a possible {number(best.value)}, {listed(lost)}.")
    assert fixed.raw.division is not None
    sent = _sent(fixed)
    held = fixed.raw.division.shares[:, 0] * _entry_steps(fixed)
    # Only where a rival gets more through in another mode did the idle share cost anything.
    wanted = np.max([_sent(each).sum(axis=0) for each in solutions.values()], axis=0)
    unused = (held - sent) * (fixed.raw.bundle & (wanted > sent.sum(axis=0) * (1 + 1e-9)))
    if unused.max(initial=0) > 0 and not fixed.options.reclaim:
        who, arc = map(int, np.unravel_index(unused.argmax(), unused.shape))
        said.append(
            f"Under proportional sharing {network.commodities[who].name} holds "
            f"{number(held[who, arc], 5)} of {arc_name(network, arc)} in all and uses "
            f"{number(sent[who, arc], 5)}."
        )
    if best and (starved := int(((best.raw.values == 0) & (fixed.raw.values > 0)).sum())):
        said.append(
            f"This optimal flow starves {counted(starved, 'commodity', 'commodities')} that "
            "proportional sharing serves."
        )
    return said


def _difference(more: float, less: float) -> float:
    return more - less if more - less > 1e-9 * more else 0


def value_curves(
    network: Network, problems: Sequence[Options], *, progress: Progress
) -> pd.DataFrame:
    """mode, horizon, total: a row per problem. An optimum that was stopped early has no total."""
    rows = []
    for place, options in enumerate(problems):
        progress(place / len(problems), f"{MODE_NAMES[options.sharing]}, T = {options.horizon}")
        solution = solve(network, options)
        total = solution.value if solution.proven else np.nan
        rows.append((MODE_NAMES[options.sharing], options.horizon, total))
    return pd.DataFrame(rows, columns=["mode", "horizon", "total"])


def quickest_in_words(
    network: Network, problems: Sequence[Options], *, progress: Progress
) -> list[str]:
    """Per problem, the quickest horizon up to its own, or why it was not found."""
    reasons = []
    for place, options in enumerate(problems):

        def report(done: float, stage: str, place: int = place) -> None:
            progress(
                (place + done) / len(problems), f"{MODE_NAMES[problems[place].sharing]}: {stage}"
            )

        try:
            found = quickest_horizon(network, options, options.horizon or 0, progress=report)
            reasons.append(found.reason)
        except LimitError as error:
            reasons.append(str(error))
    return reasons
