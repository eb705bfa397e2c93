"""Checks of the flows: the paper's constraints 3 to 10 and 12, with the shift by τ restored."""

from collections.abc import Iterator

import numpy as np

from mcf_core.results import PathFlow, Runs
from mcf_core.verification.arrays import arc_flows, by_step, clipped, lengths, profile, running_sums
from mcf_core.verification.subject import TOLERANCE, Subject, differ, exceeds


def open_and_in_time(subject: Subject) -> Iterator[str]:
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
    if shares.shape[1] > 1 or subject.division.scheduled:
        rows = by_step(clipped(flows, 0, subject.horizon))
        commodity, arc, time, rate = rows.commodity, rows.arc, rows.first, rows.value
        share = np.zeros(len(rate))
        for i in np.unique(commodity).tolist():
            own = commodity == i
            share[own] = subject.shares_by_step(i)[time[own], arc[own]]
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
    if subject.net.scheduled_arcs:
        rows, load = by_step(clipped(flows, 0, subject.horizon)), np.zeros(subject.capacities.shape)
        np.add.at(load, (rows.first, rows.arc), rows.value)
        time, arc = np.nonzero(load)
        rate, capacity = load[time, arc], subject.capacities[time, arc]
    else:
        arc, time, rate, _ = profile(flows.arc, flows.first, flows.last, flows.value)
        capacity = subject.net.capacity[arc]
    for row in np.flatnonzero(exceeds(rate, capacity)):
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
    final = net.head[flows.arc] == net.sink[flows.commodity]
    arrived = np.bincount(flows.commodity, flows.value * lengths(flows) * final, len(stated))
    for i in np.flatnonzero(differ(stated, arrived)).tolist():
        yield f"The value of {subject.who(i)} is {stated[i]:.9g}, but {arrived[i]:.9g} arrives."
    for i in np.flatnonzero(exceeds(stated, net.demand) & subject.options.limit_to_demand).tolist():
        yield f"{subject.who(i)} gets {stated[i]:.9g}, more than its demand."


def supplies_and_needs(subject: Subject) -> Iterator[str]:
    net, flows = subject.net, subject.raw.flows
    carried = np.bincount(flows.arc, flows.value * lengths(flows), len(net.tail))
    for arc in np.flatnonzero(exceeds(carried, net.total_limit)).tolist():
        who, amounts = subject.who(net.owner[arc]), f"{carried[arc]:.9g}"
        if net.tail[arc] == net.source[net.owner[arc]]:
            where = f"sends {amounts} from {subject.node(net.head[arc])}, whose supply"
        else:
            where = f"delivers {amounts} to {subject.node(net.tail[arc])}, whose need"
        yield f"{who} {where} is {net.total_limit[arc]:.9g}."


def paths(subject: Subject) -> Iterator[str]:
    for path in subject.raw.paths:
        if not (path.rate > 0 and is_source_sink_path(subject, path)):
            yield f"A path of {subject.who(path.commodity)} does not join its source to its sink."
    flows, arcs = subject.raw.flows, len(subject.net.tail)
    along = arc_flows(subject.raw.paths)
    gap = profile(
        np.concatenate([runs.commodity * arcs + runs.arc for runs in (flows, along)]),
        np.concatenate([flows.first, along.first]),
        np.concatenate([flows.last, along.last]),
        np.concatenate([flows.value, -along.value]),
    )
    commodity, arc = np.divmod(gap.place, arcs)
    for row in np.flatnonzero(np.abs(gap.rate) > subject.slack(flows, commodity)):
        where = subject.arc(arc[row], gap.time[row])
        yield f"The paths of {subject.who(commodity[row])} and its flow differ on {where}."


def is_source_sink_path(subject: Subject, path: PathFlow) -> bool:
    arcs, commodity = subject.network.arcs, subject.network.commodities[path.commodity]
    node, ready = commodity.source, 0
    for arc, entry in zip(path.arcs, path.entries, strict=True):
        if arcs[arc].tail != node or entry < ready:
            return False
        if entry > ready and not subject.storage[subject.net.tail[arc]]:
            return False
        node, ready = arcs[arc].head, entry + (0 if subject.static else arcs[arc].transit)
    return node == commodity.sink and ready == path.duration
