"""The steps that tell how one commodity's flow is built within its shares, and proved maximal."""

from collections import Counter
from collections.abc import Iterator, Sequence

import networkx as nx
import numpy as np

from mcf_core.captions.names import amount, arc_name, commodity_label, commodity_phrase, is_small
from mcf_core.network import Floats, Network, indexed
from mcf_core.quantities import delivered, paths_of
from mcf_core.results import PathFlow, Runs
from mcf_core.solution import Solution
from mcf_core.support.phrases import counted
from mcf_core.teaching.step import Highlight, Step, route_name, step_range

_MOST_TERMS = 4
# Below this part of a share, room is the solver's rounding.
_NOISE = 1e-7


def steps(solution: Solution, who: int, left_out: set[str]) -> Iterator[Step]:
    """What has to be skipped is added to `left_out`, as the part that remains."""
    paths = [*paths_of(solution, who), *solution.raw.routings[who].too_slow]
    most = 8 if is_small(solution.network) else 3
    count = len({path.arcs for path in paths})
    if len(paths) > most:
        paths = sorted(paths, key=lambda path: -path.amount)[:most]
        left_out.add(f"the {most} main paths of each commodity")
    if solution.options.sharing == "proportional" and paths:
        yield from _filling(solution, who, paths, count)
    if solution.horizon is not None:
        yield from (_over_time(solution, path) for path in paths)
    yield _cut(solution, who)


def _filling(solution: Solution, who: int, paths: Sequence[PathFlow], count: int) -> Iterator[Step]:
    """The solver's static flow, a path at a time, with the room that is left on each arc.

    `paths` are those to tell, of the `count` that there are.
    """
    network, division = solution.network, solution.raw.division
    assert division is not None
    name, label = commodity_phrase(network, who), commodity_label(network, who)
    shares = division.shares[who, 0]
    room, own = shares.copy(), np.flatnonzero(shares).tolist()
    # Limited to its demand, a path is listed again for its last, smaller departure.
    rates: dict[tuple[int, ...], float] = {}
    for path in paths:
        rates[path.arcs] = max(path.rate, rates.get(path.arcs, 0))

    def room_left() -> dict[int, str]:
        return {arc: f"room {amount(network, room[arc])}" for arc in own}

    said = f"Now {name} has a network to itself: on each arc, its share is the room it has."
    yield Step(
        "fill", said, [Highlight(f"room for {label}", own, who, shares[own].tolist())], room_left()
    )
    for place in range(1, len(rates) + 1):
        # As by hand, a path that fills its narrowest arc goes first.
        filling = (arcs for arcs, rate in rates.items() if _fills(room, arcs, rate))
        route = next(filling, next(iter(rates)))
        rate, arcs = rates.pop(route), list(route)
        narrowest = arcs[room[arcs].argmin()]
        said = f"Path {place} of {count}: {name} sends {amount(network, rate)} along "
        said += route_name(network, route)
        if _fills(room, route, rate):
            said += f", which fills {arc_name(network, narrowest)}."
        else:
            said += f", where there is room for {amount(network, room[narrowest])}."
            if not _demand_is_met(solution, who):
                said += " Later paths need the rest."
        before = room_left()
        room[arcs] = np.where(room[arcs] - rate > _NOISE * shares[arcs], room[arcs] - rate, 0)
        labels = room_left() | {
            arc: f"{before[arc]} − {amount(network, rate)} = {amount(network, room[arc])}"
            for arc in arcs
        }
        if place == count:
            said += f" {_why_no_more(solution, who, room)}"
        full = [arc for arc in own if not room[arc]]
        shown = [Highlight(f"path of {label}", arcs, who, [rate] * len(arcs))]
        yield Step("fill", said, [Highlight("no room left", full), *shown], labels)


def _fills(room: Floats, route: tuple[int, ...], rate: float) -> bool:
    return bool(rate >= room[list(route)].min() * (1 - _NOISE))


def _why_no_more(solution: Solution, who: int, room: Floats) -> str:
    if _demand_is_met(solution, who):
        return "That is enough for its demand."
    net = indexed(solution.network)
    graph = nx.DiGraph(zip(net.tail[room > 0].tolist(), net.head[room > 0].tolist(), strict=True))
    graph.add_nodes_from(ends := (int(net.source[who]), int(net.sink[who])))
    if solution.horizon is not None and nx.has_path(graph, *ends):
        return "Any path that still has room is too slow."
    return "No path has room left."


def _demand_is_met(solution: Solution, who: int) -> bool:
    demand = indexed(solution.network).demand[who]
    return solution.options.limit_to_demand and delivered(solution)[who] >= demand * (1 - 1e-9)


def _over_time(solution: Solution, path: PathFlow) -> Step:
    network, who = solution.network, path.commodity
    said = f"Along {route_name(network, path.arcs)}, {commodity_phrase(network, who)} takes "
    said += counted(path.duration, "step")
    if path.last < 0:
        said += f". That is too slow for T = {solution.horizon:,}, so the path is dropped."
    else:
        rate, times = amount(network, path.rate), path.last - path.first + 1
        said += f". It sends {rate} at {step_range(path.first, path.last)}"
        if times > 1:
            said += f", which brings {rate} × {times:,} = {amount(network, path.amount)}"
        if solution.options.sharing == "proportional" and not _demand_is_met(solution, who):
            said += f"; anything later would miss T = {solution.horizon:,}"
        said += "."
    legend = f"path of {commodity_label(network, who)}"
    return Step("route", said, [Highlight(legend, path.arcs, who, [path.rate] * len(path.arcs))])


def _cut(solution: Solution, who: int) -> Step:
    network, cut = solution.network, solution.raw.routings[who].cut
    name, value = commodity_phrase(network, who), amount(network, delivered(solution)[who])
    if not len(cut):
        if _demand_is_met(solution, who):
            return Step("cut", f"The demand of {name} is {value}, so it sends no more.")
        in_time = "" if solution.horizon is None else " in time"
        return Step("cut", f"No trip of {name} can arrive{in_time}, so it delivers 0.")
    timed = solution.horizon is not None and not solution.options.as_printed
    arcs = np.unique(cut.arc).tolist()
    parts = [cut.where(cut.arc == arc) for arc in arcs]
    labels = {arc: _sum(network, [part], timed) for arc, part in zip(arcs, parts, strict=True)}
    where = (
        arc_name(network, arcs[0]) if len(arcs) == 1 else f"one of the {len(arcs):,} marked arcs"
    )
    said = f"To arrive, {name} must cross {where}{' at certain steps' if timed else ''}: a cut. "
    said += f"Its shares there hold {_sum(network, parts, timed)}"
    if solution.options.as_printed:
        said += f" per step. That proves the static flow only; repeated, it brings {value}."
    else:
        said += ", so no more than that can arrive."
    if timed:
        for arc, part in zip(arcs, parts, strict=True):
            first, last = int(part.first.min()), int(part.last.max())
            if part.steps.sum() == last - first + 1:
                labels[arc] += f"\nat {step_range(first, last)}"
    widest = [float(part.value.max()) for part in parts]
    shares = Highlight(f"share of {commodity_label(network, who)}", arcs, who, widest)
    return Step("cut", said, [Highlight("the cut", arcs), shares], labels)


def _sum(network: Network, parts: Sequence[Runs], timed: bool) -> str:
    """'2 × 3 steps = 6', with a term for each size of share on each part of the cut."""
    terms = []
    for part in parts:
        steps_at = Counter[str]()
        for share, count in zip(part.value.tolist(), part.steps.tolist(), strict=True):
            steps_at[amount(network, share)] += count
        for written, count in steps_at.items():
            terms.append(f"{written} × {counted(count, 'step')}" if timed else written)
    total = amount(network, sum(float(part.value @ part.steps) for part in parts))
    if len(terms) > _MOST_TERMS:
        terms[2:] = [f"… ({len(terms):,} terms)"]
    return total if terms == [total] else f"{' + '.join(terms)} = {total}"
