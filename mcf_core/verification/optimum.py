"""Checks of the optimum by its dual values, and of reclaim against the rule it started from."""

import math
from collections.abc import Generator, Iterator

import numpy as np

from mcf_core.network import Floats
from mcf_core.results import Certificate
from mcf_core.verification.duals import AllDirections
from mcf_core.verification.subject import NEGLIGIBLE, Subject, exceeds

TOLERANCE = 1e-6
# The reversed capacity enters its proof only with a small cost, so it is proved less sharply.
_REVERSAL_TOLERANCE = 1e-4


def bound(subject: Subject) -> Iterator[str]:
    certificate = subject.raw.certificate
    assert certificate is not None
    proved = yield from _proved_bound(subject, certificate, 0, TOLERANCE / 10)
    if math.isfinite(proved) and not proved <= certificate.bound * (1 + TOLERANCE):
        yield f"The dual values prove the bound {proved:.9g}, not {certificate.bound:.9g}."


def bound_is_met(subject: Subject) -> Iterator[str]:
    yield from bound(subject)
    assert subject.raw.certificate is not None
    total, most = subject.raw.values.sum(), subject.raw.certificate.bound
    if not total >= most * (1 - TOLERANCE):
        yield f"The total is {total:.9g}, but the dual values allow {most:.9g}."


def least_reversal(subject: Subject) -> Iterator[str]:
    """Check that no equally good plan reverses less capacity.

    If total − ε × reversed ≤ B for every flow, one with this total reverses (total − B) / ε.
    """
    plan, total = subject.raw.plan, float(subject.raw.values.sum())
    assert plan is not None
    reversed_capacity = float(plan.parts @ AllDirections(subject).peaks)
    if reversed_capacity == 0:
        return
    if plan.certificate is None or not plan.lane_cost > 0:
        yield "Lanes are reversed, but no dual values prove that they are needed."
        return
    margin = _REVERSAL_TOLERANCE * max(total, reversed_capacity)
    slack = min(margin * plan.lane_cost / max(total, NEGLIGIBLE), TOLERANCE) / 10
    proved = yield from _proved_bound(subject, plan.certificate, plan.lane_cost, slack)
    least = (total - proved) / plan.lane_cost
    if math.isfinite(proved) and reversed_capacity > least + margin:
        yield (
            f"The plan reverses a capacity of {reversed_capacity:.9g}, but the dual values prove "
            f"only that {max(least, 0):.9g} is needed."
        )


def nobody_loses(subject: Subject) -> Iterator[str]:
    assert subject.raw.before_reclaim is not None
    before, after = subject.raw.before_reclaim.values, subject.raw.values
    for i in np.flatnonzero(exceeds(before, after)).tolist():
        yield f"{subject.who(i)} falls from {before[i]:.9g} to {after[i]:.9g}."


def fraction_reached(subject: Subject) -> float:
    """The least part of its wish that a counting commodity delivers; 0 if none counts."""
    assert subject.raw.fairness is not None
    pairs = zip(subject.raw.values.tolist(), subject.raw.fairness.wishes.tolist(), strict=True)
    return float(min((value / wish for value, wish in pairs if wish > 0), default=0))


def _proved_bound(
    subject: Subject, certificate: Certificate, lane_cost: float, slack: float
) -> Generator[str, None, float]:
    """Return the bound on total − lane_cost × reversed capacity, or yield why there is none.

    It is the cost of all capacity, plus (1 − the length of its shortest path) for each unit that a
    commodity delivers. Where that is above `slack`, the commodity delivers at most its demand.
    Where it is negative, the commodity delivers at least the fair fraction of its wish.
    """
    directions = AllDirections(subject)
    duals = directions.duals_of(certificate)
    if faults := list(directions.faults(duals)):
        yield from faults
        return math.inf
    proved, least, demand = directions.cost(duals, lane_cost), _least(subject), subject.net.demand
    if not math.isfinite(proved):
        yield "A terminal has a dual value, but no supply or need that limits it."
    for i in subject.commodities:
        length = directions.shortest_path(i, duals)
        if length > 1 and least[i] > 0:
            proved += (1 - length) * least[i]
        elif 1 - length > slack and subject.options.limit_to_demand and np.isfinite(demand[i]):
            proved += (1 - length) * demand[i]
        elif 1 - length > slack:
            yield f"A path of {subject.who(i)} has the length {length:.9g}, which is less than 1."
    return proved


def _least(subject: Subject) -> Floats:
    """What each commodity must deliver."""
    if subject.raw.fairness is None:
        return np.zeros(len(subject.commodities))
    return subject.raw.fairness.wishes * fraction_reached(subject)
