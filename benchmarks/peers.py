"""The plain ways to the same answers, for speed and agreement. Neither knows storage."""

import time
from collections.abc import Iterator

import highspy
import networkx as nx
import numpy as np

from mcf_core import Network, Solution
from mcf_core.network import indexed
from mcf_core.sharing.reach import open_arcs


def networkx_layers(solution: Solution) -> Iterator[tuple[float, float]]:
    """Per layer of the solution, the value by NetworkX and the seconds in its maximum flow."""
    net, division, horizon = indexed(solution.network), solution.raw.division, solution.horizon
    assert division is not None and horizon is not None
    for source, sink, shares in zip(net.source, net.sink, division.shares, strict=True):
        layer, graph = np.broadcast_to(shares, (horizon + 1, len(net.tail))), nx.DiGraph()
        graph.add_nodes_from("st")
        in_time = np.arange(horizon + 1)[:, None] + net.transit <= horizon
        for step, arc in np.argwhere((layer > 0) & in_time).tolist():
            tail = "s" if net.tail[arc] == source else (int(net.tail[arc]), step)
            arrival = step + int(net.transit[arc])
            head = "t" if net.head[arc] == sink else (int(net.head[arc]), arrival)
            before = graph.get_edge_data(tail, head, {"capacity": 0})["capacity"]
            graph.add_edge(tail, head, capacity=before + round(layer[step, arc] * 1e9))
        start = time.perf_counter()
        yield nx.maximum_flow_value(graph, "s", "t") / 1e9, time.perf_counter() - start


def arc_flow_optimum(network: Network, horizon: int, seconds: float = np.inf) -> float | None:
    """A variable per commodity, arc and step, in HiGHS as it comes. None if time runs out."""
    net = indexed(network)
    nodes, arcs, steps = len(net.through), len(net.tail), horizon + 1
    is_open = np.array([open_arcs(net, each) for each in range(len(net.source))])
    in_time = np.arange(steps)[:, None] + net.transit <= horizon
    leads_on = (net.tail != net.head) | (net.transit > 0)
    commodity, step, arc = np.nonzero(is_open[:, None] & in_time & leads_on)
    first = steps * arcs + (commodity * steps + step) * nodes
    arrives = net.head[arc] == net.sink[commodity]
    rows = np.column_stack(
        [step * arcs + arc, first + net.tail[arc], first + net.transit[arc] * nodes + net.head[arc]]
    )
    present = np.column_stack([arc >= 0, net.tail[arc] != net.source[commodity], ~arrives])
    upper = np.append(np.tile(net.capacity, steps), np.zeros(len(is_open) * steps * nodes))
    highs, none, zeros = highspy.Highs(), np.zeros(0, dtype=np.int32), np.zeros(len(arc))
    highs.setOptionValue("output_flag", False)
    highs.setOptionValue("time_limit", seconds)
    highs.addRows(len(upper), upper * 0, upper, 0, np.zeros(len(upper), np.int32), none, none)
    starts = (np.cumsum(present.sum(axis=1)) - present.sum(axis=1)).astype(np.int32)
    signs = np.broadcast_to([1.0, -1.0, 1.0], rows.shape)[present]
    entries = len(signs), starts, rows[present].astype(np.int32), signs
    highs.addCols(len(arc), -1.0 * arrives, zeros, zeros + np.inf, *entries)
    highs.run()
    stopped = highs.getModelStatus() == highspy.HighsModelStatus.kTimeLimit
    return None if stopped else -float(highs.getObjectiveValue())
