"""Textbook methods to compare speed and answers with. They ignore storage and the extensions."""

import time
from collections.abc import Iterator

import highspy
import networkx as nx
import numpy as np

from mcf_core import Network, Solution
from mcf_core.network import indexed
from mcf_core.sharing.reach import last_useful_steps, open_arcs, shortest_times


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
        start = time.process_time()
        yield nx.maximum_flow_value(graph, "s", "t") / 1e9, time.process_time() - start


def arc_flow_optimum(
    network: Network, horizon: int, solver: str = "simplex", seconds: float = np.inf
) -> float | None:
    """The arc formulation, on the arc copies that each commodity can reach and arrive from.

    `solver` is HiGHS's name for a method. None if it takes more than `seconds` of CPU time.
    """
    deadline, net = time.process_time() + seconds, indexed(network)
    nodes, arcs, steps = len(net.through), len(net.tail), horizon + 1
    is_open = np.array([open_arcs(net, each) for each in range(len(net.source))])
    leads_on = (net.tail != net.head) | (net.transit > 0)
    earliest = np.array([times[net.tail] for times in shortest_times(net, to_sink=False)])
    latest, every_step = (
        last_useful_steps(net, is_open & leads_on, horizon),
        np.arange(steps)[:, None],
    )
    in_time = (earliest[:, None] <= every_step) & (every_step <= latest[:, None])
    commodity, step, arc = np.nonzero(in_time)
    first = steps * arcs + (commodity * steps + step) * nodes
    arrives = net.head[arc] == net.sink[commodity]
    places = np.column_stack(
        [step * arcs + arc, first + net.tail[arc], first + net.transit[arc] * nodes + net.head[arc]]
    )
    present = np.column_stack([arc >= 0, net.tail[arc] != net.source[commodity], ~arrives])
    used, rows = np.unique(places[present], return_inverse=True)
    is_copy = used < steps * arcs
    lower, upper = np.where(is_copy, -np.inf, 0), np.where(is_copy, net.capacity[used % arcs], 0)
    highs, none, zeros = highspy.Highs(), np.zeros(0, dtype=np.int32), np.zeros(len(arc))
    for name, value in {"output_flag": False, "solver": solver, "run_crossover": "off"}.items():
        highs.setOptionValue(name, value)
    highs.addRows(len(upper), lower, upper, 0, np.zeros(len(upper), np.int32), none, none)
    starts = (np.cumsum(present.sum(axis=1)) - present.sum(axis=1)).astype(np.int32)
    signs = np.broadcast_to([1.0, -1.0, 1.0], places.shape)[present]
    entries = len(signs), starts, rows.astype(np.int32), signs
    highs.addCols(len(arc), -1.0 * arrives, zeros, zeros + np.inf, *entries)
    if seconds < np.inf:
        for event in (highs.cbSimplexInterrupt, highs.cbIpmInterrupt, highs.cbPdlpInterrupt):
            event.subscribe(lambda asked: asked.interrupt(time.process_time() > deadline))
    highs.run()
    stopped = highs.getModelStatus() == highspy.HighsModelStatus.kInterrupt
    return None if stopped else -float(highs.getObjectiveValue())
