"""The words round the figures: what a mode does, what it has delivered, and what to notice."""

from collections.abc import Sequence
from itertools import groupby

import numpy as np

from mcf_core.captions.arcs import main_users
from mcf_core.captions.names import (
    MODE_NAMES,
    MODE_TITLES,
    amount,
    arc_name,
    commodity_phrase,
    does,
    is_small,
    rate_unit,
)
from mcf_core.network import Ints, indexed
from mcf_core.quantities import (
    ArcUse,
    delivered,
    over_demand,
)
from mcf_core.results import PathFlow
from mcf_core.solution import Solution
from mcf_core.support.phrases import counted, listed, shortened

# HTML of our own.
QUESTION = (
    "When several <b>commodities</b> (kinds of traffic) need the same road (an <b>arc</b>), who "
    "gets how much of its <b>capacity</b> (what it can take at a time)?"
)
MODE_IDEAS = {
    "proportional": "Each commodity keeps a fixed <b>share</b> (its part of the capacity), in "
    "proportion to its <b>bottleneck</b> (the least capacity on its way to the road).",
    "flow-dependent": "The shares are set anew at every step, in proportion to each commodity's "
    "<b>inflow</b> (how much of it could enter the road just then).",
    "optimal": "No shares: the flow that delivers the most in all, whoever gets it.",
    "fair": "No shares: the flow that serves the worst-served commodity best.",
}


def mode_title(solution: Solution) -> str:
    """A search that was stopped has not found the optimum."""
    if not solution.proven:
        return "The best flow found so far"
    return MODE_TITLES[solution.options.sharing]


def total_line(solution: Solution) -> str:
    network = solution.network
    said = f"Total: {amount(network, solution.value)} delivered "
    if solution.horizon is None:
        return said + (rate_unit(network, True) or "at a time")
    said += f"by step {solution.horizon:,}"
    # A small network has a rival's total beside it.
    if is_small(network) and solution.proven:
        said += f" ({MODE_NAMES[solution.options.sharing].lower()})"
    return said


def over_demand_remark(solution: Solution) -> str | None:
    if not (over := over_demand(solution)):
        return None
    network, first = solution.network, over[0]
    value = amount(network, delivered(solution)[first])
    demand = amount(network, indexed(network).demand[first])
    name = commodity_phrase(network, first)
    said = f"{does(name, 'deliver')} {value}, past a demand of {demand}"
    if len(over) > 1:
        said += f" ({counted(len(over) - 1, 'other')} too)"
    return said + "."


def why_less(solutions: Sequence[Solution], uses: Sequence[ArcUse], arc: int) -> str:
    """Two modes' totals, and the idle share of one arc where that tells them apart."""
    (worse, less), (better, more) = sorted(
        zip(solutions, uses, strict=True), key=lambda each: each[0].value
    )
    network, gap = worse.network, better.value - worse.value
    if gap <= 1e-9 * better.value:
        return "Both deliver the same."
    loser, winner = mode_title(worse), mode_title(better).lower()
    gained = more.flows.sum(axis=0) - less.flows.sum(axis=0) > 1e-9 * less.capacity
    wasted = less.steps[gained & less.idle.any(axis=0)]
    said = f"{loser} delivers {amount(network, gap)} less"
    if not len(wasted):
        return f"{said} than {winner}."
    when = (
        ""
        if worse.horizon is None
        else f"at step{'s' if len(wasted) > 1 else ''} {step_ranges(wasted)} "
    )
    where = arc_name(network, arc)
    return f"{said}: {when}a share of {where} lies idle that {winner} puts to use."


def who_sends(solution: Solution, arc: int, use: ArcUse) -> str:
    """Who is on the arc when; or, where that takes too many words, who sends most."""
    network = solution.network
    phases = [
        (users, [int(use.steps[column]) for column in columns])
        for users, columns in groupby(
            range(len(use.steps)), lambda column: np.flatnonzero(use.flows[:, column]).tolist()
        )
        if users
    ]
    timed = solution.horizon is not None and len(use.steps) > solution.horizon
    if not (timed and is_small(network) and 0 < len(phases) <= 3 and len(network.commodities) <= 3):
        return main_users(solution, arc)
    parts = []
    for users, steps in phases:
        names = listed([commodity_phrase(network, each) for each in users])
        alone = " alone" if len(users) == 1 else ""
        parts.append(f"{names}{alone} at θ = {step_ranges(np.array(steps))}")
    return f"Who sends on {arc_name(network, arc)}: {'; '.join(parts)}."


def step_ranges(steps: Ints) -> str:
    """'0–1 and 4'"""
    runs = np.split(steps, np.flatnonzero(np.diff(steps) > 1) + 1)
    return listed([f"{run[0]:,}–{run[-1]:,}" if len(run) > 1 else f"{run[0]:,}" for run in runs], 3)


def lit_trips(solution: Solution, commodity: int, trips: list[tuple[PathFlow, int]]) -> str:
    network, name = solution.network, commodity_phrase(solution.network, commodity)
    if not trips:
        return f"No flow of {name} passes through the copy that you clicked."
    path, departure = max(trips, key=lambda trip: trip[0].rate)
    nodes = [network.arcs[path.arcs[0]].tail, *(network.arcs[arc].head for arc in path.arcs)]
    if len(nodes) > 7:
        nodes[3:-3] = ["…"]
    said = f"{amount(network, path.rate)} of {name} along {' → '.join(map(shortened, nodes))}"
    if solution.horizon is not None:
        said += f", leaving at θ = {departure:,} and arriving at {departure + path.duration:,}"
    more = f", and {counted(len(trips) - 1, 'smaller trip')}" if len(trips) > 1 else ""
    return f"In yellow: {said}{more}."
