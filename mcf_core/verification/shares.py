"""Checks of claims, inflows and shares."""

import math
from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import Any

import numpy as np
import pandas as pd

from mcf_core.network import Bools, Floats
from mcf_core.verification import searches
from mcf_core.verification.subject import Subject, differ, exceeds

_ALL = slice(None)


def claims(subject: Subject) -> Iterator[str]:
    for commodity in subject.commodities:
        right = searches.rightful_claims(subject.net, commodity, subject.is_open(commodity, _ALL))
        for arc in np.flatnonzero(right != subject.raw.claims[commodity]).tolist():
            should = "should" if right[arc] else "should not"
            yield f"{subject.who(commodity)} {should} claim {subject.arc(arc)}."


def equation_1(subject: Subject) -> Iterator[str]:
    net, claimed = subject.net, subject.raw.claims
    widths = np.array(
        [searches.bottlenecks(net, i, subject.is_open(i, _ALL)) for i in subject.commodities]
    )
    weights = _weights(subject, widths[:, net.tail], claimed, net.capacity, None)
    expected, rounded = _divided(subject, weights, net.capacity)
    kept = np.zeros(len(net.tail), dtype=bool)
    if rounded is not None:
        for i in subject.commodities:
            if searches.bottlenecks(net, i, rounded[i] > 0)[net.sink[i]] == 0:
                kept |= claimed[i] & (rounded[i] == 0)
        expected = np.where(kept, expected, rounded)
    yield from _compare(subject, subject.division.shares[:, 0], expected, net.capacity, None)
    if net.scheduled_arcs:
        yield from _scheduled_shares(subject, weights, kept)


def _scheduled_shares(subject: Subject, weights: Floats, kept: Bools) -> Iterator[str]:
    """At each step, an arc with a schedule divides u(θ) by the weights of its peak."""
    arcs, recorded = list(subject.net.scheduled_arcs), subject.division.scheduled
    if recorded is None or recorded.arcs.tolist() != arcs:
        yield "The arcs with a schedule have no shares for each step."
        return
    for step, capacities in enumerate(subject.capacities[:, arcs]):
        exact, rounded = _divided(subject, weights[:, arcs] * (capacities > 0), capacities)
        expected = exact if rounded is None else np.where(kept[arcs], exact, rounded)
        yield from _compare(subject, recorded.shares[:, step], expected, capacities, step, arcs)


def equation_2(subject: Subject) -> Iterator[str]:
    net, division = subject.net, subject.division
    to_sink = np.array(
        [searches.times_to_sink(net, i, subject.is_open(i, _ALL)) for i in subject.commodities]
    )
    still_to_go = np.where(subject.raw.claims, net.transit + to_sink[:, net.head], np.inf)
    for step, capacity in enumerate(subject.capacities):
        inflow = division.weights[:, step, net.tail]
        competes = (inflow > 0) & (step + still_to_go <= subject.horizon) & (capacity > 0)
        weights = _weights(subject, inflow, competes, capacity, step)
        expected, rounded = _divided(subject, weights, capacity)
        if rounded is not None:
            out_of_node = np.zeros_like(division.weights[:, step])
            np.add.at(out_of_node.T, net.tail, rounded.T)
            kept = (competes & (out_of_node[:, net.tail] == 0)).any(axis=0)
            expected = np.where(kept, expected, rounded)
        yield from _compare(subject, division.shares[:, step], expected, capacity, step)


def sweep(subject: Subject) -> Iterator[str]:
    """Each inflow is what the recorded shares push there from the recorded inflows."""
    net, division = subject.net, subject.division
    instant = subject.raw.claims.any(axis=0) & (net.transit == 0)
    unsettled = searches.nodes_on_cycles(net.tail[instant], net.head[instant])
    for i in subject.commodities:
        inflow = division.weights[i]
        step, arc = np.nonzero(division.shares[i] > 0)
        share, tail = division.shares[i, step, arc], net.tail[arc]
        offered = np.zeros_like(inflow)
        np.add.at(offered, (step, tail), share)
        pushed = np.minimum(share, inflow[step, tail] * (share / offered[step, tail]))
        arrival = step + net.transit[arc]
        in_time = arrival <= subject.horizon
        expected = np.zeros_like(inflow)
        np.add.at(
            expected,
            (arrival[in_time], net.head[arc[in_time]]),
            np.maximum(pushed[in_time], 1e-305),
        )
        arrives = expected > 0
        waits = subject.storage.copy()
        waits[[net.source[i], net.sink[i]]] = False
        rest = np.where(waits, inflow - offered, 0)[:-1]
        expected[1:] += np.where(rest > 1e-9, rest, 0)
        expected[:, net.source[i]] = np.inf
        # A rest is a difference, so its error goes by the inflow it was taken from.
        slack = np.zeros_like(inflow)
        slack[1:] = np.where(waits, 1e-13 * inflow[:-1], 0)
        wrong = differ(inflow, expected, slack)
        # On a zero-transit cycle the passes are bounded, so only presence is certain.
        wrong[:, unsettled] = False
        lost = arrives & (inflow == 0)
        if subject.options.integral:
            lost[:, unsettled] = False
        for time, node in np.argwhere(wrong | lost):
            yield (
                f"The inflow of {subject.who(i)} at {subject.node(node, time)} is "
                f"{inflow[time, node]:.9g}, not {expected[time, node]:.9g}."
            )


def _weights(
    subject: Subject, at_tail: Floats, competes: Bools, capacity: Floats, step: int | None
) -> Floats:
    """[commodity, arc]: the terms of Equation 1 or 2, from the bottlenecks or the inflows."""
    net = subject.net
    at_source = net.source[:, None] == net.tail
    weights = np.where(competes & ~at_source, at_tail, 0)
    weights = np.where(competes & at_source, np.fmax(capacity, weights.max(axis=0)), weights)
    if subject.options.weight:
        weights = _own_weights(subject, weights, competes & (net.owner < 0), step)
    return np.where(competes, np.fmax(weights * net.priority[:, None], 1e-300), 0)


def _own_weights(subject: Subject, weights: Floats, asked: Bools, step: int | None) -> Floats:
    """Call the user's function again, on a table made from the verifier's own weights."""
    network, function = subject.network, subject.options.weight
    arc, commodity = np.nonzero(asked.T)
    if function is None or not len(arc):
        return weights
    competitors = pd.DataFrame(
        {
            "commodity": [network.commodities[each].name for each in commodity.tolist()],
            "arc": [network.arcs[each].id for each in arc.tolist()],
            "time": pd.array([step] * len(arc), dtype="Int64"),
            "weight": weights[commodity, arc],
            "demand": pd.Series(subject.net.demand[commodity]).replace(np.inf, np.nan),
        }
    )
    returned, own = function(competitors), weights.copy()
    if isinstance(returned, pd.Series) and set(returned.index) == set(range(len(arc))):
        returned = returned.sort_index()
    own[commodity, arc] = returned
    greatest = own.max(axis=0)
    return np.asarray(own / np.where(greatest > 1e100, greatest, 1))


def _divided(subject: Subject, weights: Floats, capacity: Floats) -> tuple[Floats, Floats | None]:
    """The exact shares, and the rounded ones if they are asked for."""
    competes, demand = weights > 0, subject.net.demand
    fractions = np.divide(weights, weights.sum(axis=0), out=np.zeros_like(weights), where=competes)
    # A competitor's share may be tiny, but never 0.
    exact = np.where(competes, np.maximum(fractions * capacity, 1e-305), 0)
    if not subject.options.integral:
        return exact, None
    rounded = exact.copy()
    for arc in np.flatnonzero(competes.sum(axis=0) > 1):
        rivals = np.flatnonzero(competes[:, arc])
        rounded[rivals, arc] = _rounded(
            float(capacity[arc]), weights[rivals, arc].tolist(), demand[rivals].tolist()
        )
    return exact, rounded


def _rounded(capacity: float, weights: list[Any], demands: list[float]) -> list[float]:
    left: Any = capacity
    if capacity > 1e6:
        left, weights = Fraction(repr(capacity)), [Fraction(repr(weight)) for weight in weights]
    total = sum(weights)
    billionths = [round(left * (weight / total) * 10**9) for weight in weights]
    result: list[Any] = [share // 10**9 for share in billionths]
    left -= sum(result)
    if capacity >= 1 and math.isclose(left, round(left), rel_tol=0, abs_tol=5e-10):
        left = round(left)
    ranks = [
        (billionths[place] % 10**9, result[place], demands[place], -place)
        for place in range(len(weights))
    ]
    for *_, negated_place in sorted(ranks, reverse=True):
        piece = max(0, min(1, left))
        result[-negated_place] += piece
        left -= piece
    return [float(share) for share in result]


def _compare(
    subject: Subject,
    found: Floats,
    expected: Floats,
    capacity: Floats,
    step: int | None,
    arcs: Sequence[int] | None = None,
) -> Iterator[str]:
    """The tables are [commodity, arc], for all arcs or for `arcs`."""
    arcs = arcs or range(len(capacity))
    # A piece of a large capacity carries that capacity's float error.
    slack = np.spacing(capacity) * 2 * subject.options.integral
    wrong = differ(found, expected, slack) | ((found > 0) != (expected > 0))
    for i, arc in np.argwhere(wrong):
        yield (
            f"The share of {subject.who(i)} on {subject.arc(arcs[arc], step)} is "
            f"{found[i, arc]:.9g}, not {expected[i, arc]:.9g}."
        )
    for arc in np.flatnonzero(exceeds(found.sum(axis=0), capacity)).tolist():
        yield f"The shares of {subject.arc(arcs[arc], step)} add up to more than its capacity."
