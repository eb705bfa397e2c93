"""Proportional sharing: Equation 1."""

import networkx as nx
import numpy as np

from mcf_core.network import Bools, Floats, Indexed
from mcf_core.results import Division
from mcf_core.sharing.divide import divide, finite_weights
from mcf_core.sharing.reach import WidestPaths
from mcf_core.sharing.rounding import round_shares


def proportional_shares(net: Indexed, claims: Bools, integral: bool) -> Division:
    """Divide each arc among its claimants by the bottlenecks of their widest paths to its tail."""
    reach = WidestPaths(net)
    bottlenecks = np.array([reach.widest(commodity)[0] for commodity in range(len(claims))])
    weights = finite_weights(net.capacity, np.where(claims, bottlenecks[:, net.tail], 0))
    shares = divide(net.capacity, weights)
    kept_exact = np.zeros(len(net.capacity), dtype=bool)
    if integral:
        rounded = round_shares(net.capacity, weights, net.demand)
        kept_exact = _blocking_arcs(net, claims, rounded)
        shares = np.where(kept_exact, shares, rounded)
    return Division(bottlenecks[:, None], shares[:, None], kept_exact[None])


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
