"""The idle shares that lie behind the gap between two modes' totals."""

from dataclasses import dataclass

import numpy as np

from mcf_core import quantities
from mcf_core.network import Floats, Ints, indexed
from mcf_core.solution import Solution

# Below this part of an arc's capacity, a difference is the solver's rounding error.
_NOISE = 1e-7
# Past this many commodities × arcs × steps, the comparison would hold up the page.
_MOST_CELLS = 5_000_000


@dataclass(frozen=True, eq=False)
class IdleShares:
    """The capacity that lies idle in a rule's shares, and that a better flow gives to others.

    On each arc copy this is the least of three amounts: the idle shares that their holders do not
    use in the better flow either, what commodities send there beyond their shares, and the better
    flow's extra load. It is divided among the holders in proportion to their idle shares.
    """

    by_arc: Floats
    # The same total, divided by why the holder leaves its share idle. The first reason counts.
    never_uses_the_arc: float
    not_there_yet: float
    too_late: float
    cannot_fill_it: float
    # The one arc on which the better flow exceeds the rule's shares, if there is only one. With
    # other shares on this arc alone, the rule would deliver as much.
    only_obstacle: int | None
    # The steps at which the better flow uses an idle share of that arc.
    obstacle_steps: Ints


def same_lanes(one: Solution, other: Solution) -> bool:
    """Whether two solutions of one problem have the same arcs, which contraflow may not give."""
    parts, other_parts = quantities.reversed_parts(one), quantities.reversed_parts(other)
    same_arcs = np.array_equal(parts > 0, other_parts > 0)
    return same_arcs and np.allclose(parts, other_parts, rtol=0, atol=_NOISE)


def idle_shares(rule: Solution, better: Solution) -> IdleShares | None:
    """The shares that lie idle under `rule`, and that the `better` flow puts to use.

    The result is None if `rule` has no shares, if contraflow made the two solutions' arcs differ,
    or if the problem is too large.
    """
    network, arcs = rule.network, np.flatnonzero(quantities.load(better))
    step_count = (rule.horizon or 0) + 1
    too_many = len(network.commodities) * len(arcs) * step_count > _MOST_CELLS
    if too_many or not rule.options.by_rule or not same_lanes(rule, better):
        return None
    steps, net = np.arange(step_count), indexed(network)
    better_flows, sent = quantities.flows_on(better, arcs, steps), quantities.sent(rule)
    by_arc, by_holder, obstacles = np.zeros(len(network.arcs)), np.zeros(4), {}
    for row, (arc, use) in enumerate(quantities.arc_uses(rule, arcs.tolist(), steps).items()):
        flows, noise = better_flows[:, row], _NOISE * net.capacity[arc]
        given_up = np.clip(use.shares - flows, 0, use.idle)
        idle = given_up.sum(axis=0)
        beyond_shares = np.maximum(flows - np.maximum(use.shares, use.flows), 0).sum(axis=0)
        extra_load = flows.sum(axis=0) - use.flows.sum(axis=0)
        used = np.minimum.reduce([idle, beyond_shares, extra_load])
        used = np.where(used > noise, used, 0)
        if (flows > use.shares + noise).any():
            obstacles[arc] = steps[used > 0]
        if used.any():
            by_arc[arc] = used.sum()
            holder = np.select([sent[:, [arc]] <= noise, use.early, use.late], [0, 1, 2], 3)
            parts = given_up * (used / np.where(used > 0, idle, 1))
            by_holder += np.bincount(holder.ravel(), parts.ravel(), 4)
    # As printed, and with reclaim, a value is not the maximum flow within the shares.
    maximal = not (rule.options.as_printed or rule.options.reclaim)
    only = next(iter(obstacles)) if maximal and len(obstacles) == 1 else None
    never, early, late, unfilled = by_holder.tolist()
    when = steps[:0] if only is None else obstacles[only]
    return IdleShares(by_arc, never, early, late, unfilled, only, when)
