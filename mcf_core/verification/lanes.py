"""Checks that a solution's network is what its contraflow plan makes of the original."""

from collections.abc import Iterator

import numpy as np

from mcf_core.verification.arrays import arrays_of, capacities_by_step
from mcf_core.verification.subject import Subject, differ


def plan_is_applied(subject: Subject) -> Iterator[str]:
    plan, net = subject.raw.plan, subject.net
    if plan is None:
        yield "The solution has no plan of reversed lanes."
        return
    original = arrays_of(plan.original)
    real, helpers = np.flatnonzero(original.owner < 0), np.flatnonzero(original.owner >= 0)
    parts = plan.parts[real]
    most = original.reversible[real].astype(float)
    for arc in np.flatnonzero(~((parts >= 0) & (parts <= most))).tolist():
        yield f"The part {parts[arc]:.9g} of {subject.arc(arc)} cannot be reversed."
    # The solved network lists the narrowed arcs, then the reversed lanes, then the helper arcs.
    turned = np.flatnonzero(parts)
    origin = np.concatenate([real, turned, helpers])
    kept = np.concatenate([1 - parts, parts[turned], np.ones(len(helpers))])
    is_opposite = np.repeat([False, True, False], [len(real), len(turned), len(helpers)])
    network = subject.network
    same_rest = (network.nodes, network.commodities) == (
        plan.original.nodes,
        plan.original.commodities,
    )
    if len(origin) != len(net.tail) or not same_rest:
        yield "The network does not have the original's arcs, nodes and commodities."
        return
    tail, head = original.tail[origin], original.head[origin]
    wrong = net.tail != np.where(is_opposite, head, tail)
    wrong |= net.head != np.where(is_opposite, tail, head)
    wrong |= net.transit != original.transit[origin]
    capacities = capacities_by_step(original, subject.horizon)[:, origin] * kept
    wrong |= differ(subject.capacities, capacities).any(axis=0)
    for arc in np.flatnonzero(wrong).tolist():
        yield f"The plan does not leave {subject.arc(arc)} as it is in the solved network."
