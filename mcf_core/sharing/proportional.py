"""Proportional sharing: Equation 1."""

import networkx as nx
import numpy as np

from mcf_core.network import Bools, Floats, Indexed
from mcf_core.results import Division, ScheduledShares
from mcf_core.sharing.divide import divide, finite_weights
from mcf_core.sharing.reach import WidestPaths
from mcf_core.sharing.rounding import round_shares
from mcf_core.sharing.weights import OwnWeights, with_priorities


def proportional_shares(
    net: Indexed,
    claims: Bools,
    integral: bool,
    horizon: int | None = None,
    own_weights: OwnWeights | None = None,
) -> Division:
    """Divide each arc among its claimants by the bottlenecks of their widest paths to its tail.

    The horizon matters only for arcs with a schedule, which get shares for each step.
    """
    reach = WidestPaths(net)
    bottlenecks = np.array([reach.widest(commodity)[0] for commodity in range(len(claims))])
    plain = finite_weights(net.capacity, np.where(claims, bottlenecks[:, net.tail], 0))
    if own_weights:
        commodity, arc = np.nonzero(claims)
        plain[claims] = own_weights(commodity, arc, None, plain[claims])
    weights = with_priorities(plain, net.priority[:, None])
    shares = divide(net.capacity, weights)
    kept_exact = np.zeros(len(net.capacity), dtype=bool)
    if integral:
        rounded = round_shares(net.capacity, weights, net.demand)
        kept_exact = _blocking_arcs(net, claims, rounded)
        shares = np.where(kept_exact, shares, rounded)
    scheduled = None
    if net.scheduled_arcs and horizon is not None:
        scheduled = _scheduled_shares(net, weights, ~kept_exact & integral, horizon)
    recorded = plain[:, None] if own_weights else None
    return Division(bottlenecks[:, None], shares[:, None], kept_exact[None], scheduled, recorded)


def _scheduled_shares(
    net: Indexed, weights: Floats, is_rounded: Bools, horizon: int
) -> ScheduledShares:
    """Divide u(θ) by the same weights as the peak (our extension)."""
    arcs = np.flatnonzero(net.is_scheduled)
    capacities = net.capacity_at(np.arange(horizon + 1), arcs)
    shares = np.zeros((len(weights), horizon + 1, len(arcs)))
    for column, arc in enumerate(arcs.tolist()):
        levels, level_at_step = np.unique(capacities[:, column], return_inverse=True)
        competing = weights[:, [arc]] * (levels > 0)
        if is_rounded[arc]:
            divided = round_shares(levels, competing, net.demand)
        else:
            divided = divide(levels, competing)
        shares[:, :, column] = divided[:, level_at_step]
    return ScheduledShares(arcs, shares)


def _blocking_arcs(net: Indexed, claims: Bools, rounded: Floats) -> Bools:
    """The arcs where a commodity that rounding left without any path was rounded to 0."""
    blocking = np.zeros(len(net.capacity), dtype=bool)
    for commodity, shares in enumerate(rounded):
        lost = claims[commodity] & (shares == 0)
        if lost.any() and not _has_path(net, commodity, shares > 0):
            blocking |= lost
    return blocking


def _has_path(net: Indexed, commodity: int, usable: Bools) -> bool:
    ends = int(net.source[commodity]), int(net.sink[commodity])
    graph = nx.DiGraph(zip(net.tail[usable].tolist(), net.head[usable].tolist(), strict=True))
    graph.add_nodes_from(ends)
    return bool(nx.has_path(graph, *ends))
