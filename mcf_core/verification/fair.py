"""Checks of the fair optimum: its wishes by flows and cuts, and its fraction by prices."""

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from mcf_core.results import Division, Results
from mcf_core.verification import cuts, flows
from mcf_core.verification.optimum import TOLERANCE, cheapest_trip
from mcf_core.verification.subject import Subject, differ


def wishes(subject: Subject) -> Iterator[str]:
    """Alone, a commodity's share of each open arc is all of it, so the rules' checks apply."""
    fairness, net = subject.raw.fairness, subject.net
    assert fairness is not None
    is_open = np.array([subject.is_open(i, slice(None)) for i in subject.commodities])
    everything = Division(np.zeros(0), (is_open * net.capacity)[:, None], np.zeros(0, dtype=bool))
    alone = Subject(
        replace(
            subject.solution,
            options=subject.options.replace(sharing="proportional", limit_to_demand=False),
            raw=Results(subject.raw.claimed, everything, fairness.alone),
        )
    )
    for test in (flows.routes, flows.within_shares, flows.conservation, flows.values, cuts.maximum):
        yield from (f"Alone: {failure}" for failure in test(alone))
    most = alone.raw.values
    rightful = np.where(most > 0, np.where(np.isfinite(net.demand), net.demand, most), 0)
    for i in np.flatnonzero(differ(fairness.wishes, rightful)).tolist():
        yield f"The wish of {subject.who(i)} is {rightful[i]:.9g}, not {fairness.wishes[i]:.9g}."


def bound(subject: Subject) -> Iterator[str]:
    """λ × all wishes, each on its cheapest trip, cannot cost more than all the capacity."""
    fairness, net = subject.raw.fairness, subject.net
    assert fairness is not None and fairness.certificate is not None
    prices, stated = fairness.certificate.prices, fairness.certificate.bound
    if not (prices >= 0).all():
        yield "A price is not a number from 0 up."
        return
    counting = np.flatnonzero(fairness.wishes).tolist()
    of_wishes = sum(fairness.wishes[i] * cheapest_trip(subject, i, prices) for i in counting)
    proved = float((prices * net.capacity).sum() / of_wishes) if of_wishes > 0 else math.inf
    if subject.options.limit_to_demand and np.isfinite(net.demand[counting]).any():
        proved = min(proved, 1)
    if not proved <= stated * (1 + TOLERANCE):
        yield f"The prices prove that the fraction is at most {proved:.9g}, not {stated:.9g}."


def bound_is_met(subject: Subject) -> Iterator[str]:
    yield from bound(subject)
    fraction, most = subject.solution.fraction or 0, subject.solution.fraction_bound or 0
    if not fraction >= most * (1 - TOLERANCE):
        yield f"The fraction is {fraction:.9g}, but the prices allow {most:.9g}."
