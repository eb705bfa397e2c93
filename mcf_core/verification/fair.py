"""Checks of the fair optimum's wishes and fraction, by flows and dual values."""

import math
from collections.abc import Generator, Iterator

import numpy as np

from mcf_core.results import Alone, PathFlow
from mcf_core.verification.duals import AllDirections, Duals
from mcf_core.verification.optimum import TOLERANCE, fraction_reached
from mcf_core.verification.subject import Subject, differ, exceeds


def wishes(subject: Subject) -> Iterator[str]:
    fairness, directions = subject.raw.fairness, AllDirections(subject)
    assert fairness is not None
    for i in subject.commodities:
        if np.isfinite(demand := subject.net.demand[i]):
            rightful = demand if _can_deliver(subject, directions, i) else 0
        elif i in fairness.alone:
            rightful = yield from _most_alone(subject, directions, i, fairness.alone[i])
        else:
            yield f"Nothing proves the wish of {subject.who(i)}."
            continue
        if differ(fairness.wishes[i], rightful):
            yield f"The wish of {subject.who(i)} is {rightful:.9g}, not {fairness.wishes[i]:.9g}."


def bound(subject: Subject) -> Iterator[str]:
    """Check the bound on the fraction.

    λ × all wishes, each on its shortest path, cannot cost more than all the capacity.
    """
    fairness, directions = subject.raw.fairness, AllDirections(subject)
    assert fairness is not None and fairness.certificate is not None
    duals, stated = directions.duals_of(fairness.certificate), fairness.certificate.bound
    if faults := list(directions.faults(duals)):
        yield from faults
        return
    counting = np.flatnonzero(fairness.wishes).tolist()
    of_wishes = sum(fairness.wishes[i] * directions.shortest_path(i, duals) for i in counting)
    proved = directions.cost(duals) / of_wishes if of_wishes > 0 else math.inf
    if subject.options.limit_to_demand and np.isfinite(subject.net.demand[counting]).any():
        proved = min(proved, 1)
    if not proved <= stated * (1 + TOLERANCE):
        yield f"The dual values prove that the fraction is at most {proved:.9g}, not {stated:.9g}."


def bound_is_met(subject: Subject) -> Iterator[str]:
    yield from bound(subject)
    fraction, most = fraction_reached(subject), subject.solution.fraction_bound or 0
    if not fraction >= most * (1 - TOLERANCE):
        yield f"The fraction is {fraction:.9g}, but the dual values allow {most:.9g}."


def _can_deliver(subject: Subject, directions: AllDirections, commodity: int) -> bool:
    """Whether it does, or has a path in time that meets no closed arc and no empty terminal."""
    if subject.raw.values[commodity] > 0:
        return True
    is_empty = np.where(directions.total_limits == 0, np.inf, 0)
    free = Duals(np.zeros(directions.capacities.shape), is_empty)
    return math.isfinite(directions.shortest_path(commodity, free))


def _most_alone(
    subject: Subject, directions: AllDirections, commodity: int, alone: Alone
) -> Generator[str, None, float]:
    """Return what the paths deliver. Yield why they are no feasible flow, or no maximum one."""
    who, loads, value = subject.who(commodity), np.zeros(directions.capacities.shape), 0.0
    is_open = directions.is_open(commodity)
    for path in alone.paths:
        if not (_is_path(subject, directions, commodity, path) and is_open[list(path.arcs)].all()):
            yield f"Alone, {who} has a path that does not lead from its source to its sink in time."
            continue
        for arc, entry in zip(path.arcs, path.entries, strict=True):
            loads[path.first + entry : path.last + entry + 1, arc] += path.rate
        value += path.rate * (path.last - path.first + 1)
    if not _fits(directions, loads):
        yield f"Alone, {who} exceeds a capacity, a supply or a need."
    runs, duals = alone.prices, Duals(np.zeros(loads.shape), alone.terminal_prices)
    for arc, first, last, price in zip(runs.arc, runs.first, runs.last, runs.value, strict=True):
        duals.y[first : last + 1, arc] += price
    if faults := list(directions.faults(duals)):
        yield from faults
    elif math.isfinite(length := directions.shortest_path(commodity, duals)):
        most = directions.cost(duals) / length if length > 0 else math.inf
        if not value >= most * (1 - TOLERANCE):
            yield f"Alone, {who} delivers {value:.9g}, but the dual values allow {most:.9g}."
    return value


def _is_path(subject: Subject, directions: AllDirections, commodity: int, path: PathFlow) -> bool:
    node, ready = subject.net.source[commodity], 0
    for arc, entry in zip(path.arcs, path.entries, strict=True):
        may_leave = entry == ready or (entry > ready and subject.storage[node])
        if directions.tail[arc] != node or not may_leave:
            return False
        node, ready = directions.head[arc], entry + directions.transit[arc]
    in_time = 0 <= path.first <= path.last <= subject.horizon - ready
    return bool(node == subject.net.sink[commodity] and in_time and path.rate > 0)


def _fits(directions: AllDirections, loads: np.ndarray) -> bool:
    """Whether some contraflow plan, or none, leaves room for these [step, arc] loads."""
    capacities = directions.capacities
    used = np.divide(loads, capacities, out=np.zeros(loads.shape), where=capacities > 0).max(axis=0)
    return not (
        exceeds(loads, capacities).any()
        or exceeds(used[: directions.lanes] + used[directions.given_arcs :], 1).any()
        or exceeds(loads.sum(axis=0), directions.total_limits).any()
    )
