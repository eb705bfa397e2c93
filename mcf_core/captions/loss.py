"""Why one mode delivers less than another, in plain sentences."""

from collections.abc import Sequence

import numpy as np

from mcf_core.captions.idle_shares import IdleShares, idle_shares
from mcf_core.captions.names import adding_up, arc_name, at_steps, difference, mode_title
from mcf_core.solution import Solution
from mcf_core.support.phrases import counted, listed

# Below this part of a total, a difference is the solver's tolerance.
_NOISE = 1e-6
# A kind of holder with a smaller percentage of the idle capacity is not worth the words.
_LEAST_PERCENTAGE = 5


def why_less(solutions: Sequence[Solution]) -> str:
    """The gap between two modes' totals, with its cause where the flows show one."""
    worse, better = sorted(solutions, key=lambda each: each.value)
    if better.value - worse.value <= _NOISE * better.value:
        return "Both deliver the same total."
    loses = f"{mode_title(worse)} delivers {difference(better.value, worse.value)} less"
    winner, idle = mode_title(better).lower(), _idle_shares_behind_the_gap(worse, better)
    if idle and idle.only_obstacle is not None:
        return f"{loses}: {_idle_on_one_arc(worse, idle, idle.only_obstacle, winner)}."
    said = f"{loses} than {winner}"
    if idle:
        return f"{said}. It {_idle_on_many_arcs(worse, idle, winner)}."
    if worse.options.mode.has_fraction and worse.proven:
        return f"{said}, because it puts the worst-served commodity first."
    if worse.network.arcs != better.network.arcs:
        return f"{said}, which reverses other lanes."
    return f"{said}."


def where_shares_lie_idle(rule: Solution, better: Solution) -> str | None:
    """The cause alone, for a page that has given the totals; None if the flows show none."""
    winner, idle = mode_title(better).lower(), _idle_shares_behind_the_gap(rule, better)
    if idle is None:
        return None
    if idle.only_obstacle is None:
        return f"{mode_title(rule)} {_idle_on_many_arcs(rule, idle, winner)}."
    cause = _idle_on_one_arc(rule, idle, idle.only_obstacle, winner)
    return f"Under {mode_title(rule).lower()}, {cause}."


def _idle_shares_behind_the_gap(worse: Solution, better: Solution) -> IdleShares | None:
    """None unless the idle shares that the better flow uses are at least as large as the gap."""
    gap, noise = better.value - worse.value, _NOISE * better.value
    idle = idle_shares(worse, better) if gap > noise else None
    return idle if idle and idle.by_arc.sum() >= gap - noise else None


def _idle_on_one_arc(rule: Solution, idle: IdleShares, arc: int, winner: str) -> str:
    when = "" if rule.horizon is None else f"{at_steps(idle.obstacle_steps)} "
    return f"{when}a share of {arc_name(rule.network, arc)} lies idle that {winner} puts to use"


def _idle_on_many_arcs(rule: Solution, idle: IdleShares, winner: str) -> str:
    arcs = np.flatnonzero(idle.by_arc)
    holders = {
        "never use the arc": idle.never_uses_the_arc,
        "are not there yet": idle.not_there_yet,
        "can no longer arrive in time": idle.too_late,
        "cannot fill their share": idle.cannot_fill_it,
    }
    percentages, _ = adding_up([100 * each / idle.by_arc.sum() for each in holders.values()], 100)
    ranked = sorted(zip(map(int, percentages), holders, strict=True), key=lambda each: -each[0])
    (most, main), *others = (each for each in ranked if each[0] >= _LEAST_PERCENTAGE)
    parts = [f"{most}% is reserved for commodities that {main}"]
    parts += [f"{percentage}% for ones that {kind}" for percentage, kind in others]
    return (
        f"leaves capacity idle on {counted(len(arcs), 'arc')} that {winner} puts to use: "
        f"{listed(parts)}"
    )
