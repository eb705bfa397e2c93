"""Flow-dependent sharing: Equation 2, applied in a sweep over time (our reading)."""

from collections.abc import Callable
from dataclasses import dataclass

import networkx as nx
import numpy as np

from mcf_core.network import Bools, Floats, Indexed, Ints
from mcf_core.results import Division
from mcf_core.sharing.divide import SMALLEST, divide, finite_weights
from mcf_core.sharing.reach import Reach
from mcf_core.sharing.rounding import round_shares

_LEAST_THAT_WAITS = 1e-9
# A step with a zero-transit cycle is repeated this often, and on while it still reaches new nodes.
_PASSES = 50


@dataclass(frozen=True)
class _Stage:
    """Nodes whose inflows at a step are known together, with the arcs that leave them."""

    arcs: Ints
    capacity: Floats
    # The rest is [commodity, arc]. Cells number the entries of a [commodity, node] array.
    tail_cells: Ints
    head_cells: Ints
    last_step: Floats
    # The zero-transit arcs that stay in this stage, and so lie on a cycle: positions in `arcs`.
    circular: Ints


@dataclass(frozen=True)
class _Push:
    shares: Floats
    kept_exact: Bools
    pushed: Floats
    offered: Floats  # per cell, the sum of the shares out of it


def last_useful_steps(net: Indexed, claims: Bools, horizon: int) -> Floats:
    """[commodity, arc]: the last θ from which a claimant can still arrive; -1 for the others."""
    reach = Reach(net)
    to_sink = np.array([reach.time_to_sink(commodity) for commodity in range(len(claims))])
    return np.where(claims, horizon - net.transit - to_sink[:, net.head], -1)


def flow_dependent_shares(
    net: Indexed,
    claims: Bools,
    horizon: int,
    storage: Bools,
    integral: bool,
    progress: Callable[[float], None],
) -> Division:
    """For θ = 0 … T, divide each arc by the inflows at its tail and push as much as fits."""
    commodities, nodes = np.arange(len(claims)), len(storage)
    cells = len(commodities) * nodes
    # One spare step takes whatever would arrive after the horizon, which is always 0.
    inflows = np.zeros((horizon + 2, len(commodities), nodes))
    inflows[:, commodities, net.source] = np.inf
    shares = np.zeros((len(commodities), horizon + 1, len(net.tail)))
    kept_exact = np.zeros((horizon + 1, len(net.tail)), dtype=bool)
    may_wait = np.tile(storage, (len(commodities), 1))
    may_wait[commodities, net.source] = may_wait[commodities, net.sink] = False
    waiting_cells = np.flatnonzero(may_wait)
    stages = _stages(net, last_useful_steps(net, claims, horizon))
    demand = net.demand if integral else None
    by_cell = inflows.reshape(horizon + 2, cells)

    for step in range(horizon + 1):
        progress(step / (horizon + 1))
        inflow, offered = by_cell[step], np.zeros(cells)
        for stage in stages:
            push = _settle(stage, inflow, step, demand)
            shares[:, step, stage.arcs], kept_exact[step, stage.arcs] = push.shares, push.kept_exact
            offered += push.offered
            arrival = np.minimum(step + net.transit[stage.arcs], horizon + 1)
            targets = arrival * cells + stage.head_cells
            np.add.at(by_cell.reshape(-1), targets.ravel(), push.pushed.ravel())
        if len(waiting_cells):
            by_cell[step + 1, waiting_cells] += _rest(inflow[waiting_cells], offered[waiting_cells])
    return Division(inflows[:-1].transpose(1, 0, 2), shares, kept_exact)


def _push(stage: _Stage, inflow: Floats, step: int, demand: Floats | None) -> _Push:
    """Equation 2, then share × min(1, I / S) into each arc. A `demand` asks for whole shares."""
    pressing = inflow[stage.tail_cells]
    weights = finite_weights(stage.capacity, np.where(step <= stage.last_step, pressing, 0))
    shares = divide(stage.capacity, weights)
    kept_exact = np.zeros(len(stage.arcs), dtype=bool)

    def summed_by_tail(amounts: Floats) -> Floats:
        return np.bincount(stage.tail_cells.ravel(), amounts.ravel(), len(inflow))  # type: ignore[return-value]

    if demand is not None:
        rounded = round_shares(stage.capacity, weights, demand)
        blocked = summed_by_tail(rounded)[stage.tail_cells] == 0
        kept_exact = (blocked & (weights > 0)).any(axis=0)
        shares = np.where(kept_exact, shares, rounded)
    offered = summed_by_tail(shares)
    filled = np.minimum(inflow, offered) / np.where(offered > 0, offered, 1)
    pushed = np.maximum(shares * filled[stage.tail_cells], (shares > 0) * SMALLEST)
    return _Push(shares, kept_exact, pushed, offered)


def _settle(stage: _Stage, inflow: Floats, step: int, demand: Floats | None) -> _Push:
    """Push, and where zero-transit arcs form a cycle, repeat until the inflows settle.

    What went round the cycle is added to `inflow` here, and left out of the push returned, so
    that the shares are exactly those of the inflows on record.
    """
    push = _push(stage, inflow, step, demand)
    if not len(stage.circular):
        return push
    from_outside, heads = inflow.copy(), stage.head_cells[:, stage.circular].ravel()
    for done in range(_PASSES + len(stage.circular)):
        around = push.pushed[:, stage.circular].ravel()
        renewed = from_outside + np.bincount(heads, around, len(inflow))
        spreading = ((renewed > 0) & (inflow == 0)).any()
        settled = np.allclose(renewed[heads], inflow[heads], rtol=1e-12, atol=0)
        if settled or (done >= _PASSES and not spreading):
            break
        inflow[:] = renewed
        push = _push(stage, inflow, step, demand)
    push.pushed[:, stage.circular] = 0
    return push


def _rest(inflow: Floats, offered: Floats) -> Floats:
    """What is left to wait, unless it is too little or only the float error of a large inflow."""
    rest = inflow - offered
    return np.where(rest > np.maximum(_LEAST_THAT_WAITS, 4 * np.spacing(inflow)), rest, 0)


def _stages(net: Indexed, last_step: Floats) -> list[_Stage]:
    """Group the nodes so that the tail of a zero-transit arc never comes after its head."""
    useful = (last_step >= 0).any(axis=0)
    instant = useful & (net.transit == 0)
    graph = nx.DiGraph(zip(net.tail[instant].tolist(), net.head[instant].tolist(), strict=True))
    cycles = nx.condensation(graph)
    level = np.zeros(len(net.through), dtype=np.int64)
    for depth, generation in enumerate(nx.topological_generations(cycles)):
        level[[node for part in generation for node in cycles.nodes[part]["members"]]] = depth
    first_cells = np.arange(len(last_step))[:, None] * len(level)
    stages = []
    for depth in np.unique(level[net.tail[useful]]):
        arcs = np.flatnonzero(useful & (level[net.tail] == depth))
        stages.append(
            _Stage(
                arcs=arcs,
                capacity=net.capacity[arcs],
                tail_cells=first_cells + net.tail[arcs],
                head_cells=first_cells + net.head[arcs],
                last_step=np.ascontiguousarray(last_step[:, arcs]),
                circular=np.flatnonzero(instant[arcs] & (level[net.head[arcs]] == depth)),
            )
        )
    return stages
