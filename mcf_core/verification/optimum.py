"""Checks of the optimum by its prices, and of reclaim against the rule it started from."""

from collections.abc import Iterator

import numpy as np

from mcf_core.network import Floats
from mcf_core.verification.subject import Subject, exceeds

TOLERANCE = 1e-6


def bound(subject: Subject) -> Iterator[str]:
    """No total exceeds the price of all the capacity, plus what the commodities gain at best.

    A unit gains 1 less the price of its trip. A commodity that gains sends at most its demand, and
    one that loses at least the fair fraction of its wish.
    """
    certificate, net = subject.raw.certificate, subject.net
    assert certificate is not None
    if not (certificate.prices >= 0).all():
        yield "A price is not a number from 0 up."
        return
    proved = float((certificate.prices * net.capacity).sum())
    floors = _floors(subject)
    for i in subject.commodities:
        missing = 1 - cheapest_trip(subject, i, certificate.prices)
        if missing < 0 and floors[i] > 0:
            proved += missing * floors[i]
        if missing <= TOLERANCE / 10:
            continue
        if subject.options.limit_to_demand and np.isfinite(net.demand[i]):
            proved += missing * net.demand[i]
        else:
            yield f"A trip of {subject.who(i)} costs only {1 - missing:.9g} at these prices."
    if not proved <= certificate.bound * (1 + TOLERANCE):
        yield f"The prices prove the bound {proved:.9g}, not {certificate.bound:.9g}."


def bound_is_met(subject: Subject) -> Iterator[str]:
    yield from bound(subject)
    assert subject.raw.certificate is not None
    total, most = subject.raw.values.sum(), subject.raw.certificate.bound
    if total < most * (1 - TOLERANCE):
        yield f"The total is {total:.9g}, but the prices allow {most:.9g}."


def nobody_loses(subject: Subject) -> Iterator[str]:
    assert subject.raw.before_reclaim is not None
    before, after = subject.raw.before_reclaim.values, subject.raw.values
    for i in np.flatnonzero(exceeds(before, after)).tolist():
        yield f"{subject.who(i)} falls from {before[i]:.9g} to {after[i]:.9g}."


def _floors(subject: Subject) -> Floats:
    fairness = subject.raw.fairness
    if fairness is None:
        return np.zeros(len(subject.commodities))
    return fairness.wishes * (fairness.fraction_of(subject.raw.values) or 0)


def cheapest_trip(subject: Subject, commodity: int, prices: Floats) -> float:
    """Forwards in time, where the algorithm goes backwards."""
    net, horizon = subject.net, subject.horizon
    arcs = np.flatnonzero(subject.is_open(commodity, slice(None)))
    cost = np.full((horizon + 1, len(net.through)), np.inf)
    cost[:, net.source[commodity]] = 0
    for step in range(horizon + 1):
        if step:
            np.minimum(cost[step], cost[step - 1], out=cost[step], where=subject.storage)
        arcs = arcs[step + subject.transit[arcs] <= horizon]
        arrival, tail, head = step + subject.transit[arcs], net.tail[arcs], net.head[arcs]
        while (less := (paid := cost[step, tail] + prices[step, arcs]) < cost[arrival, head]).any():
            np.minimum.at(cost, (arrival[less], head[less]), paid[less])
    return float(cost[:, net.sink[commodity]].min())
