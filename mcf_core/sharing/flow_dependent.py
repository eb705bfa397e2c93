"""Flow-dependent sharing: Equation 2, applied in a sweep over time (our reading)."""

from collections.abc import Callable
from dataclasses import dataclass

import networkx as nx
import numpy as np

from mcf_core.network import Bools, Floats, Indexed, Ints
from mcf_core.results import Division
from mcf_core.sharing.divide import SMALLEST, divide, finite_weights
from mcf_core.sharing.reach import last_useful_steps
from mcf_core.sharing.rounding import round_shares
from mcf_core.sharing.weights import OwnWeights, with_priorities

_LEAST_THAT_WAITS = 1e-9
# A step with a zero-transit cycle is repeated at most this often, and more only while flow is
# still reaching new nodes.
_PASSES = 50


@dataclass(frozen=True)
class _Stage:
    """The claims on arcs whose tails share a level in the topological order of zero-transit arcs.

    These arcs can be divided together. A cell is a flat index into a [commodity, node] array.
    """

    commodity: Ints
    arc: Ints
    tail_cell: Ints
    head_cell: Ints
    # Per step, how many claimants can still arrive. Those who can do so longest come first.
    in_time: Ints
    # The claims on zero-transit arcs that stay in this stage, and so lie on a cycle.
    circular: Bools


@dataclass(frozen=True)
class _Step:
    """One step θ of the sweep, with everything that dividing an arc needs besides the inflows."""

    net: Indexed
    time: int
    # Per arc, u(θ).
    capacity: Floats
    integral: bool
    own_weights: OwnWeights | None


@dataclass(frozen=True)
class _Push:
    """What the competitors of one stage get and send at one step."""

    competing: Ints  # positions in the stage; the next three arrays have an entry for each
    plain_weights: Floats
    shares: Floats
    pushed: Floats
    kept_exact: Ints  # arcs
    offered: Floats  # per cell, the sum of the shares out of it


def flow_dependent_shares(
    net: Indexed,
    claims: Bools,
    horizon: int,
    storage: Bools,
    integral: bool,
    progress: Callable[[float], None],
    own_weights: OwnWeights | None = None,
) -> Division:
    """For θ = 0 … T, divide each arc by the inflows at its tail and push as much as fits."""
    commodities, nodes = np.arange(len(claims)), len(storage)
    cells = len(commodities) * nodes
    # One spare step takes whatever waits past the horizon.
    inflows = np.zeros((horizon + 2, len(commodities), nodes))
    inflows[:, commodities, net.source] = np.inf
    shares = np.zeros((len(commodities), horizon + 1, len(net.tail)))
    kept_exact = np.zeros((horizon + 1, len(net.tail)), dtype=bool)
    recorded = np.zeros_like(shares) if own_weights else None
    may_wait = np.tile(storage, (len(commodities), 1))
    may_wait[commodities, net.source] = may_wait[commodities, net.sink] = False
    waiting_cells = np.flatnonzero(may_wait)
    stages = _stages(net, last_useful_steps(net, claims, horizon), horizon)
    by_cell = inflows.reshape(horizon + 2, cells)

    for step, capacity in enumerate(net.capacity_at(np.arange(horizon + 1))):
        progress(step / (horizon + 1))
        inflow, offered = by_cell[step], np.zeros(len(waiting_cells))
        now = _Step(net, step, capacity, integral, own_weights)
        for stage in stages:
            push = _push_until_settled(now, stage, inflow)
            arc = stage.arc[push.competing]
            shares[stage.commodity[push.competing], step, arc] = push.shares
            if recorded is not None:
                recorded[stage.commodity[push.competing], step, arc] = push.plain_weights
            kept_exact[step, push.kept_exact] = True
            offered += push.offered[waiting_cells]
            targets = (step + net.transit[arc]) * cells + stage.head_cell[push.competing]
            np.add.at(by_cell.reshape(-1), targets, push.pushed)
        by_cell[step + 1, waiting_cells] += _rest(inflow[waiting_cells], offered)
    return Division(inflows[:-1].transpose(1, 0, 2), shares, kept_exact, own_weights=recorded)


def _push(step: _Step, stage: _Stage, inflow: Floats) -> _Push:
    """Divide a stage's arcs by Equation 2, and send as much of each share as the inflow fills.

    That is share × min(1, I / S), for the inflow I and the sum S of the shares out of the node.
    """
    net = step.net
    competing = np.flatnonzero(inflow[stage.tail_cell[: stage.in_time[step.time]]] > 0)
    if net.scheduled_arcs:
        competing = competing[step.capacity[stage.arc[competing]] > 0]
    commodity, arc = stage.commodity[competing], stage.arc[competing]
    capacity, cell = step.capacity[arc], stage.tail_cell[competing]
    arriving = inflow[cell]
    plain = finite_weights(capacity, arriving, arc)
    if step.own_weights:
        plain = step.own_weights(commodity, arc, step.time, plain)
    weights = with_priorities(plain, net.priority[commodity])
    shares, kept_exact = divide(capacity, weights, arc), arc[:0]

    def summed_by_tail(amounts: Floats) -> Floats:
        return np.bincount(cell, amounts, len(inflow))  # type: ignore[return-value]

    if step.integral:
        arcs, column = np.unique(arc, return_inverse=True)
        table = np.zeros((len(net.source), len(arcs)))
        table[commodity, column] = weights
        rounded = round_shares(step.capacity[arcs], table, net.demand)
        rounded = rounded[commodity, column]
        kept_exact = arc[summed_by_tail(rounded)[cell] == 0]
        shares = np.where(np.isin(arc, kept_exact), shares, rounded)
    offered = summed_by_tail(shares)
    filled = np.minimum(arriving, offered[cell]) / offered[cell]
    pushed = np.maximum(shares * filled, (shares > 0) * SMALLEST)
    return _Push(competing, plain, shares, pushed, kept_exact, offered)


def _push_until_settled(step: _Step, stage: _Stage, inflow: Floats) -> _Push:
    """Push, and where zero-transit arcs form a cycle, repeat until the inflows settle.

    What went round the cycle is added to `inflow` here, and left out of the push returned, so
    that the shares are exactly those of the inflows on record.
    """
    push = _push(step, stage, inflow)
    if not stage.circular.any():
        return push
    heads = np.unique(stage.head_cell[stage.circular])
    from_outside = inflow[heads]
    for done in range(_PASSES + len(heads)):
        around = stage.circular[push.competing]
        reached = np.searchsorted(heads, stage.head_cell[push.competing[around]])
        before = inflow[heads]
        renewed = from_outside + np.bincount(reached, push.pushed[around], len(heads))
        spreading = ((renewed > 0) & (before == 0)).any()
        settled = (np.abs(renewed - before) <= 1e-12 * before).all()
        if settled or (done >= _PASSES and not spreading):
            break
        inflow[heads] = renewed
        push = _push(step, stage, inflow)
    push.pushed[stage.circular[push.competing]] = 0
    return push


def _rest(inflow: Floats, offered: Floats) -> Floats:
    """The inflow that is not pushed and so waits. Tiny amounts and rounding error are dropped."""
    rest = inflow - offered
    return np.where(rest > np.maximum(_LEAST_THAT_WAITS, 4 * np.spacing(inflow)), rest, 0)


def _stages(net: Indexed, last_step: Floats, horizon: int) -> list[_Stage]:
    """Group the nodes so that the tail of a zero-transit arc never comes after its head."""
    useful = last_step >= 0
    instant = useful.any(axis=0) & (net.transit == 0)
    graph = nx.DiGraph(zip(net.tail[instant].tolist(), net.head[instant].tolist(), strict=True))
    cycles = nx.condensation(graph)
    level = np.zeros(len(net.through), dtype=np.int64)
    for depth, generation in enumerate(nx.topological_generations(cycles)):
        level[[node for part in generation for node in cycles.nodes[part]["members"]]] = depth
    circular = instant & (level[net.head] == level[net.tail])
    commodities, arcs = np.nonzero(useful)
    order = np.lexsort((-last_step[useful], level[net.tail[arcs]]))
    stages = []
    for claims in np.split(order, np.flatnonzero(np.diff(level[net.tail[arcs[order]]])) + 1):
        commodity, arc = commodities[claims], arcs[claims]
        first_cell = commodity * len(level)
        in_time = np.searchsorted(-last_step[commodity, arc], -np.arange(horizon + 1), "right")
        ends = first_cell + net.tail[arc], first_cell + net.head[arc]
        stages.append(_Stage(commodity, arc, *ends, in_time, circular[arc]))
    return stages
