"""Why one mode delivers less than another, in plain sentences."""

from collections.abc import Sequence

import numpy as np

from mcf_core import quantities
from mcf_core.captions.digits import adding_up, amount, difference
from mcf_core.captions.idle_shares import IdleShares, idle_shares, same_lanes
from mcf_core.captions.names import arc_name, at_steps, mode_title
from mcf_core.solution import Solution
from mcf_core.support.phrases import counted

# Below this part of a total, a difference is the solver's tolerance.
_NOISE = 1e-6
# A reason that accounts for a smaller percentage of the idle capacity is not mentioned.
_LEAST_PERCENTAGE = 5


def why_less(solutions: Sequence[Solution]) -> str:
    """The gap between two modes' totals, with its cause where the flows show one."""
    worse, better = sorted(solutions, key=lambda each: each.value)
    if better.value - worse.value <= _NOISE * better.value:
        return "Both deliver the same total."
    loses = f"{mode_title(worse)} delivers {difference(better.value, worse.value)} less"
    if cause := _idle_shares_in_words(worse, better):
        return f"{loses}: {cause}."
    text = f"{loses} than {mode_title(better).lower()}"
    if worse.options.mode.has_fraction and worse.proven:
        return f"{text}, because it puts the worst-served commodity first."
    if not same_lanes(worse, better):
        return f"{text}, which reverses other lanes."
    return f"{text}."


def where_shares_lie_idle(rule: Solution, better: Solution) -> str | None:
    """A sentence on the idle shares that explain the gap; None if they do not explain it."""
    cause = _idle_shares_in_words(rule, better)
    return cause and f"Under {mode_title(rule).lower()}, {cause}."


def conclusion(solutions: Sequence[Solution], arc: int) -> str:
    """The result of one mode or of two, with its reason. `arc` is the selected arc."""
    better, *others = sorted(solutions, key=lambda each: -each.value)
    network = better.network
    text = f"{mode_title(better)} delivers {amount(network, better.value)}"
    if not others:
        by_step = "" if better.horizon is None else f" by step {better.horizon:,}"
        return f"{text}{by_step}. {_use_of_arc(better, arc)}".strip()
    (worse,) = others
    text += f", and {mode_title(worse).lower()} {amount(network, worse.value)}."
    return f"{text} {where_shares_lie_idle(worse, better) or ''}".strip()


def _use_of_arc(solution: Solution, arc: int) -> str:
    """A sentence on the percentages of the arc's capacity that are used and idle."""
    capacity = quantities.capacity_over_time(solution)[arc]
    if not capacity:
        return ""
    load = quantities.load(solution)[arc]
    idle = max(quantities.held(solution)[:, arc].sum() - load, 0)
    (used, unused), _ = adding_up([100 * load / capacity, 100 * idle / capacity], 100)
    text = f"It uses {used}% of the capacity of {arc_name(solution.network, arc)}"
    return text + ("." if unused == "0" else f", and leaves {unused}% idle in unused shares.")


def _idle_shares_in_words(rule: Solution, better: Solution) -> str | None:
    """A clause on the idle shares that the better flow uses; None if they are below the gap."""
    gap, noise = better.value - rule.value, _NOISE * better.value
    idle = idle_shares(rule, better) if gap > noise else None
    if idle is None or idle.by_arc.sum() < gap - noise:
        return None
    puts_to_use = f"that {mode_title(better).lower()} puts to use"
    if idle.only_obstacle is not None:
        when = "" if rule.horizon is None else f"{at_steps(idle.obstacle_steps)} "
        return (
            f"{when}a share of {arc_name(rule.network, idle.only_obstacle)} lies idle {puts_to_use}"
        )
    arcs = counted(int(np.count_nonzero(idle.by_arc)), "arc")
    return (
        f"shares on {arcs} lie idle {puts_to_use}. Of that capacity, {_reasons_for_idleness(idle)}"
    )


def _reasons_for_idleness(idle: IdleShares) -> str:
    """A clause on the two main reasons why the shares lie idle, with their percentages.

    Being too early and being too late count as one reason.
    """
    timing = {
        "are not there yet": idle.not_there_yet,
        "can no longer arrive in time": idle.too_late,
    }
    holders = {
        "never use the arc": idle.never_uses_the_arc,
        " or ".join(kind for kind, held in timing.items() if held): sum(timing.values()),
        "cannot fill their share": idle.cannot_fill_it,
    }
    percentages, _ = adding_up([100 * each / idle.by_arc.sum() for each in holders.values()], 100)
    ranked = sorted(zip(map(int, percentages), holders, strict=True), key=lambda each: -each[0])
    (most, main), (fewer, second), _ = ranked
    text = f"{most}% is reserved for commodities that {main}"
    return f"{text}, and {fewer}% for ones that {second}" if fewer >= _LEAST_PERCENTAGE else text
