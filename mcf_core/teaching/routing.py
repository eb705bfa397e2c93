"""The steps that explain how one commodity's flow is built within its shares."""

from collections.abc import Iterator, Sequence

import networkx as nx
import numpy as np

from mcf_core.captions.arithmetic import equals_sign, product
from mcf_core.captions.digits import worked_amount
from mcf_core.captions.names import commodity_label, commodity_phrase, does, is_small
from mcf_core.network import Floats, indexed
from mcf_core.quantities import is_repeated, paths_of, shares_at, too_slow_paths
from mcf_core.results import PathFlow
from mcf_core.solution import Solution
from mcf_core.support.phrases import counted
from mcf_core.teaching.cuts import cut_step, demand_is_met
from mcf_core.teaching.step import (
    Highlight,
    Step,
    limit_name,
    path_name,
    step_range,
    waiting_phrase,
    without_helpers,
)

# Residual capacity below this part of a share is the solver's rounding error.
_NOISE = 1e-7


def uses_static_flow(solution: Solution) -> bool:
    """Whether Algorithm 1 or 2 found the flows, and not a maximum flow in each layer."""
    return solution.horizon is None or is_repeated(solution)


def steps(solution: Solution, commodity: int, omissions: set[str]) -> Iterator[Step]:
    """The steps for one commodity's paths and cut. What is left out is noted in `omissions`."""
    paths = [*paths_of(solution, commodity), *too_slow_paths(solution, commodity)]
    most = 8 if is_small(solution.network) else 3
    count = len({path.arcs for path in paths})
    if len(paths) > most:
        paths = sorted(paths, key=lambda path: -path.amount)[:most]
        omissions.add(f"the {most} main paths of each commodity")
    if uses_static_flow(solution) and paths:
        yield from _static_flow(solution, commodity, paths, count)
    if solution.horizon is not None:
        yield from (_departures(solution, path) for path in paths)
    yield cut_step(solution, commodity)


def _static_flow(
    solution: Solution, commodity: int, paths: Sequence[PathFlow], count: int
) -> Iterator[Step]:
    """Add the static flow's paths one at a time, showing each arc's room (residual capacity).

    `paths` are those to show, of the `count` that there are.
    """
    network = solution.network
    name, label = commodity_phrase(network, commodity), commodity_label(network, commodity)
    shares = shares_at(solution, 0)[commodity]
    start = shares
    if solution.options.limit_to_demand:
        start = np.minimum(shares, indexed(network).total_limit)
    room, own = start.copy(), without_helpers(network, np.flatnonzero(shares))
    # Limited to its demand, a path is listed again for its last, smaller departure.
    rates: dict[tuple[int, ...], float] = {}
    for path in paths:
        rates[path.arcs] = max(path.rate, rates.get(path.arcs, 0))

    def room_labels() -> dict[int, str]:
        return {arc: f"room {worked_amount(network, room[arc])}" for arc in own}

    sentence = f"Now take {name} alone: its share of each arc is the room that it has there."
    highlight = Highlight(f"room for {label}", own, commodity, shares[own].tolist())
    yield Step("fill", sentence, [highlight], room_labels())
    for place in range(1, len(rates) + 1):
        # As when working by hand, a path that saturates its narrowest arc goes first.
        saturating = (arcs for arcs, rate in rates.items() if _saturates(room, arcs, rate))
        arcs = next(saturating, next(iter(rates)))
        rate, real = rates.pop(arcs), without_helpers(network, arcs)
        written = worked_amount(network, rate)
        narrowest = min(arcs, key=lambda arc: (room[arc], arc not in real))
        sentence = f"Path {place} of {count}: {does(name, 'send')} {written} along "
        sentence += path_name(network, arcs)
        if _saturates(room, arcs, rate):
            is_total = bool(start[narrowest] < shares[narrowest])
            verb = "exhausts" if is_total else "fills"
            sentence += f", which {verb} {limit_name(network, narrowest, is_total)}."
        else:
            sentence += f", where there is room for {worked_amount(network, room[narrowest])}."
            if not demand_is_met(solution, commodity):
                sentence += " Later paths need the rest."
        before, labels, used = room.copy(), room_labels(), list(arcs)
        room[used] = np.where(room[used] - rate > _NOISE * start[used], room[used] - rate, 0)
        for arc in real:
            sign = equals_sign(network, before[arc], rate, room[arc])
            labels[arc] += f" − {written} {sign} {worked_amount(network, room[arc])}"
        if place == count:
            sentence += f" {_why_no_more(solution, commodity, room)}"
        full = Highlight("no room left", [arc for arc in own if not room[arc]])
        shown = Highlight(f"path of {label}", real, commodity, [rate] * len(real))
        yield Step("fill", sentence, [full, shown], labels)


def _saturates(room: Floats, arcs: tuple[int, ...], rate: float) -> bool:
    return bool(rate >= room[list(arcs)].min() * (1 - _NOISE))


def _why_no_more(solution: Solution, commodity: int, room: Floats) -> str:
    """A sentence on why no further path is added, given each arc's residual capacity."""
    if demand_is_met(solution, commodity):
        return "That is enough for the demand."
    net = indexed(solution.network)
    graph = nx.DiGraph(zip(net.tail[room > 0].tolist(), net.head[room > 0].tolist(), strict=True))
    graph.add_nodes_from(ends := (int(net.source[commodity]), int(net.sink[commodity])))
    if solution.horizon is not None and nx.has_path(graph, *ends):
        return "Any path that still has room is too slow."
    return "No path has room left."


def _departures(solution: Solution, path: PathFlow) -> Step:
    """When flow leaves along a path, and how much that delivers."""
    network, commodity = solution.network, path.commodity
    sentence = (
        f"The path {path_name(network, path.arcs)} of {commodity_phrase(network, commodity)} "
    )
    sentence += f"takes {counted(path.duration, 'step')}"
    if waiting := waiting_phrase(network, path):
        sentence += f", as the flow {waiting}"
    if path.last < 0:
        sentence += f". That is too slow for T = {solution.horizon:,}, so the path is dropped."
    else:
        sentence += f". A flow of {worked_amount(network, path.rate)} leaves at "
        sentence += "each time step " if path.last > path.first else "time step "
        sentence += step_range(path.first, path.last)
        if path.last > path.first:
            sentence += f", which brings {product(network, path.rate, path.last - path.first + 1)}"
        if is_repeated(solution) and not demand_is_met(solution, commodity):
            sentence += f"; anything later would miss the horizon T = {solution.horizon:,}"
        sentence += "."
    arcs = without_helpers(network, path.arcs)
    legend = f"path of {commodity_label(network, commodity)}"
    return Step("send", sentence, [Highlight(legend, arcs, commodity, [path.rate] * len(arcs))])
