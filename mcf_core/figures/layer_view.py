"""The part of the layer graph that a figure shows, chosen so that it stays legible."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from mcf_core.figures import style
from mcf_core.figures.layout import positions
from mcf_core.network import Ints, indexed
from mcf_core.results import Runs, tidy
from mcf_core.solution import Solution
from mcf_core.text import for_plotly, number
from mcf_core.wording import arc_name

MOST_STEPS = 60
_MOST_NODES, _MOST_STATIC_NODES, _MOST_COPIES = 30, 200, 2_000
_MOST_USED_IN_A_LAYER = 150


@dataclass(frozen=True, eq=False)
class LayerView:
    # One row per arc copy; the value is its flow, 0 if it is idle.
    copies: Runs
    # Holdover arcs, with the node in place of the arc and what waits as the value.
    holdovers: Runs
    nodes: Ints
    hidden: list[str]


def layer_view(
    solution: Solution, commodities: Sequence[int], start: int, stop: int, idle: bool
) -> LayerView:
    """The copies that are entered at the steps `start` … `stop`."""
    net, flows, hidden = indexed(solution.network), solution.raw.flows, []
    if stop > start + MOST_STEPS:
        stop = start + MOST_STEPS
        hidden.append(f"The window is cut at step {stop:,}; move its start to see later steps.")
    flows = flows.where(np.isin(flows.commodity, commodities))
    used = flows.within(start, stop).by_step()
    most = _MOST_STATIC_NODES if solution.horizon is None else _MOST_NODES
    nodes = _chosen_nodes(solution, commodities, used, most)
    drawable = np.isin(net.tail, nodes) & np.isin(net.head, nodes)
    copies = used.where(drawable[used.arc])
    if idle:
        copies = Runs.joined([copies, _usable(solution, commodities, drawable, start, stop)])
        copies = copies.by_step()
    if len(nodes) < len(net.through):
        hidden.append(f"{len(nodes)} of {len(net.through):,} nodes are shown: the busiest routes.")
    most = _MOST_COPIES // len(commodities) if idle else _MOST_USED_IN_A_LAYER
    if np.bincount(copies.commodity).max(initial=0) > most:
        hidden.append(f"Of {len(copies):,} arc copies, each layer shows its {most:,} fullest.")
        ranked = copies.where(np.argsort(-copies.value, kind="stable"))
        layers = (ranked.where(ranked.commodity == each) for each in commodities)
        copies = Runs.joined(layer.where(slice(most)) for layer in layers)
    holdovers = _holdovers(solution, flows, commodities, nodes, start, stop)
    return LayerView(copies, holdovers.where((holdovers.value > 0) | idle), nodes, hidden)


def _chosen_nodes(solution: Solution, commodities: Sequence[int], used: Runs, most: int) -> Ints:
    """All nodes from left to right if they are few; else along each commodity's largest paths."""
    net = indexed(solution.network)
    if len(net.through) <= 16:
        x, y = positions(solution.network).T
        return np.lexsort((-y, x))
    paths = [path for each in commodities for path in solution.raw.routings[each].trace_paths()]
    active = set(used.arc.tolist())
    chosen: dict[int, None] = {}
    for path in sorted(paths, key=lambda path: -path.amount):
        route = dict.fromkeys([net.source[path.commodity], *net.head[list(path.arcs)]])
        if active.intersection(path.arcs) and (not chosen or len(chosen | route) <= most):
            chosen |= route
    ends = [end for each in commodities for end in (net.source[each], net.sink[each])]
    return np.array(list(chosen or dict.fromkeys(ends))[: 4 * most], dtype=np.int64)


def _usable(
    solution: Solution, commodities: Sequence[int], drawable: np.ndarray, start: int, stop: int
) -> Runs:
    """Every claimed copy that ends by the horizon, with the value 0."""
    layer, arc = np.nonzero(solution.raw.claims[list(commodities)] & drawable)
    transit = indexed(solution.network).transit[arc]
    last = 0 if solution.horizon is None else solution.horizon - transit
    return Runs.of(np.array(commodities)[layer], arc, 0, last, 0).within(start, stop)


def _holdovers(
    solution: Solution, flows: Runs, commodities: Sequence[int], nodes: Ints, start: int, stop: int
) -> Runs:
    net, parts = indexed(solution.network), []
    steps = np.arange(start, min(stop + 1, solution.horizon or 0))
    for commodity in commodities:
        own = flows.where(flows.commodity == commodity)
        for node in nodes[net.storage[nodes] | solution.options.storage]:
            if node not in (net.source[commodity], net.sink[commodity]):
                come = own.where(net.head[own.arc] == node)
                delay = net.transit[come.arc]
                come = Runs.of(0, come.arc, come.first + delay, come.last + delay, come.value)
                arrived = come.total_until(steps)
                stock = arrived - own.where(net.tail[own.arc] == node).total_until(steps)
                stock = np.where(stock > 1e-10 * arrived, stock, 0)
                parts.append(Runs.of(commodity, np.full(len(steps), node), steps, steps, stock))
    return Runs.joined(parts)


def copy_hovers(solution: Solution, copies: Runs) -> list[str]:
    network, division, texts = solution.network, solution.raw.division, []
    tail, timed = indexed(network).tail, solution.options.sharing == "flow-dependent"
    for commodity, arc, step, _, flow in zip(*copies.columns, strict=True):
        when = "" if solution.horizon is None else f", θ = {step}"
        lines = [
            f"<b>{for_plotly(arc_name(network, arc))}</b>",
            style.commodity_label(network, commodity) + when,
        ]
        if division:
            weight = division.weights[commodity, step * timed, tail[arc]]
            lines.append(f"{'inflow' if timed else 'bottleneck upstream'} {number(weight)}")
            lines.append(f"share {number(division.shares[commodity, step * timed, arc])}")
        lines += [f"flow {number(flow)}", f"capacity {number(network.arcs[arc].capacity)}"]
        texts.append("<br>".join(lines))
    return texts


def holdover_hovers(solution: Solution, holdovers: Runs) -> list[str]:
    rows = zip(holdovers.arc, holdovers.first, tidy(holdovers.value), strict=True)
    return [
        f"{number(stock)} waits at {style.label(solution.network.nodes[node].id)} from θ = {step}"
        for node, step, stock in rows
    ]


def tied_copies(solution: Solution, copies: Runs) -> list[list[int]]:
    """The rows that are copies of one bundle arc at one step, where there are several."""
    groups = defaultdict(list)
    for row in np.flatnonzero(solution.raw.bundle[copies.arc]).tolist():
        groups[copies.arc[row], copies.first[row]].append(row)
    return [rows for rows in groups.values() if len(rows) > 1 and copies.value[rows].any()]
