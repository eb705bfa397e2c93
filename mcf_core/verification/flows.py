"""Checks of the flows: the paper's constraints 3 to 10 and 12, with the shift by τ restored."""

from collections.abc import Iterator

import numpy as np

from mcf_core.results import PathFlow, Runs, runs_of_paths
from mcf_core.verification.subject import TOLERANCE, Subject, differ, exceeds, profile, running_sums


def routes(subject: Subject) -> Iterator[str]:
    flows = subject.raw.flows
    faults = {
        "is no positive number": ~(np.isfinite(flows.value) & (flows.value > 0)),
        "uses an arc that is closed to it": ~subject.is_open(flows.commodity, flows.arc),
        "starts before step 0": (flows.first < 0) | (flows.last < flows.first),
        "arrives after the horizon": flows.last + subject.transit[flows.arc] > subject.horizon,
    }
    for fault, rows in faults.items():
        for row in np.flatnonzero(rows):
            where = subject.arc(flows.arc[row], flows.last[row])
            yield f"The flow of {subject.who(flows.commodity[row])} on {where} {fault}."


def within_shares(subject: Subject, flows: Runs | None = None) -> Iterator[str]:
    flows = subject.raw.flows if flows is None else flows
    shares, arcs = subject.division.shares, len(subject.net.tail)
    if shares.shape[1] > 1:
        rows = flows.within(0, subject.horizon).by_step()
        commodity, arc, time, rate = rows.commodity, rows.arc, rows.first, rows.value
        share = shares[commodity, time, arc]
    else:
        load = profile(flows.commodity * arcs + flows.arc, flows.first, flows.last, flows.value)
        commodity, arc = np.divmod(load.place, arcs)
        time, rate = load.time, load.rate
        share = shares[commodity, 0, arc]
    for row in np.flatnonzero(exceeds(rate, share)):
        yield (
            f"{subject.who(commodity[row])} sends {rate[row]:.9g} into "
            f"{subject.arc(arc[row], time[row])}, where its share is {share[row]:.9g}."
        )


def within_capacity(subject: Subject) -> Iterator[str]:
    flows = subject.raw.flows
    arc, time, rate, _ = profile(flows.arc, flows.first, flows.last, flows.value)
    for row in np.flatnonzero(exceeds(rate, subject.net.capacity[arc])):
        yield f"{rate[row]:.9g} enters {subject.arc(arc[row], time[row])}, more than its capacity."


def conservation(subject: Subject) -> Iterator[str]:
    net, flows, nodes = subject.net, subject.raw.flows, len(subject.storage)
    delay, base = subject.transit[flows.arc], flows.commodity * nodes
    place, time, rate, steps = profile(
        np.concatenate([base + net.head[flows.arc], base + net.tail[flows.arc]]),
        np.concatenate([flows.first + delay, flows.first]),
        np.concatenate([flows.last + delay, flows.last]),
        np.concatenate([flows.value, -flows.value]),
    )
    commodity, node = np.divmod(place, nodes)
    stock = running_sums(rate * steps, place)
    inner = (node != net.source[commodity]) & (node != net.sink[commodity])
    stores = subject.storage[node] & (not subject.static)
    rate_slack = subject.slack(flows, commodity)
    stock_slack = rate_slack + TOLERANCE * subject.raw.values[commodity]
    final = np.diff(place, append=-1) != 0
    faults = {
        "is not conserved at": ~stores & (np.abs(rate) > rate_slack),
        "leaves before it has reached": stores & (stock < -stock_slack),
        "is left behind at": stores & final & (stock > stock_slack),
    }
    for fault, rows in faults.items():
        for row in np.flatnonzero(rows & inner):
            where = subject.node(node[row], time[row])
            yield f"Flow of {subject.who(commodity[row])} {fault} {where}."


def values(subject: Subject) -> Iterator[str]:
    net, flows, stated = subject.net, subject.raw.flows, subject.raw.values
    final = flows.where(net.head[flows.arc] == net.sink[flows.commodity])
    arrived = np.bincount(final.commodity, final.value * final.steps, len(stated))
    for i in np.flatnonzero(differ(stated, arrived)).tolist():
        yield f"The value of {subject.who(i)} is {stated[i]:.9g}, but {arrived[i]:.9g} arrives."
    for i in np.flatnonzero(exceeds(stated, net.demand) & subject.options.limit_to_demand).tolist():
        yield f"{subject.who(i)} gets {stated[i]:.9g}, more than its demand."


def paths(subject: Subject) -> Iterator[str]:
    for path in subject.raw.paths:
        if not (path.rate > 0 and is_a_trip(subject, path)):
            yield f"A path of {subject.who(path.commodity)} is no trip from its source to its sink."
    flows, arcs = subject.raw.flows, len(subject.net.tail)
    along = runs_of_paths(subject.raw.paths)
    both = Runs.joined([flows, along])
    signed = np.concatenate([flows.value, -along.value])
    gap = profile(both.commodity * arcs + both.arc, both.first, both.last, signed)
    commodity, arc = np.divmod(gap.place, arcs)
    for row in np.flatnonzero(np.abs(gap.rate) > subject.slack(flows, commodity)):
        where = subject.arc(arc[row], gap.time[row])
        yield f"The paths of {subject.who(commodity[row])} and its flow differ on {where}."


def is_a_trip(subject: Subject, path: PathFlow) -> bool:
    arcs, commodity = subject.network.arcs, subject.network.commodities[path.commodity]
    node, ready = commodity.source, 0
    for arc, entry in zip(path.arcs, path.entries, strict=True):
        if arcs[arc].tail != node or entry < ready:
            return False
        if entry > ready and not subject.storage[subject.net.tail[arc]]:
            return False
        node, ready = arcs[arc].head, entry + (0 if subject.static else arcs[arc].transit)
    return node == commodity.sink and ready == path.duration
