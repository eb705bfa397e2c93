"""The steps that tell how the bundle arcs are divided, by Equation 1 or 2."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

import numpy as np

from mcf_core.captions.names import amount, arc_name, commodity_label, commodity_phrase, is_small
from mcf_core.network import Ints, indexed
from mcf_core.quantities import ArcUse, arc_use, bundle_arcs, busiest_arcs
from mcf_core.sharing.reach import WidestPaths
from mcf_core.sharing.rounding import queue_places, split_shares
from mcf_core.solution import Solution
from mcf_core.support.phrases import counted, listed, shortened
from mcf_core.teaching.step import Highlight, Step

_LAST_SWEPT = 60
_MOST_RIVALS = 4


def steps(solution: Solution, told: list[int], left_out: set[str]) -> Iterator[Step]:
    """What has to be skipped is added to `left_out`, as the part that remains."""
    arcs = bundle_arcs(solution)
    timed, small = solution.options.sharing == "flow-dependent", is_small(solution.network)
    most = (2 if small else 1) if timed else (8 if small else 3)
    if len(arcs) > most:
        ranked = busiest_arcs(solution)
        arcs = ranked[np.isin(ranked, arcs)][:most].tolist()
        left_out.add(f"the {most} busiest bundle arcs" if most > 1 else "the busiest bundle arc")
    if not timed:
        return _fixed_shares(solution, arcs)
    if (solution.horizon or 0) > _LAST_SWEPT:
        left_out.add(f"the shares up to θ = {_LAST_SWEPT}")
    return _sweep(solution, arcs, told)


def _fixed_shares(solution: Solution, arcs: list[int]) -> Iterator[Step]:
    network, net = solution.network, indexed(solution.network)
    reach = WidestPaths(net)
    for arc in arcs:
        use = arc_use(solution, arc, [0])
        if not use.enterable[0]:
            said = f"Nobody can cross {arc_name(network, arc)} in time, so its shares go unused."
            yield Step("divide", said, [Highlight("this arc", [arc])])
            continue
        paths, widths, starters = [], [], []
        for who in _rivals(use, 0).tolist():
            weight, name = float(use.weights[who, 0]), commodity_phrase(network, who)
            if use.at_source[who, 0]:
                starters.append(
                    f" As {name} starts there, we count it as {amount(network, weight)}."
                )
                continue
            widths.append(f"{amount(network, weight)} for {name}")
            path = reach.widest_path(who, net.tail[arc])
            legend = f"{commodity_label(network, who)} can bring {amount(network, weight)}"
            paths.append(Highlight(legend, path, who, [weight] * len(path)))
        tail = shortened(network.arcs[arc].tail)
        said = f"To divide {arc_name(network, arc)}, ask how much each can bring to {tail}."
        if widths:
            said += " The narrowest arc on its best path decides. This bottleneck is "
            said += f"{_first_of(widths, _MOST_RIVALS if is_small(network) else 2)}."
        said += "".join(starters[:2])
        paths = paths[:_MOST_RIVALS]
        yield Step("widest", said, [Highlight("the arc to divide", [arc]), *paths])
        opening = f"{arc_name(network, arc)} is divided in that proportion"
        yield from _divided(solution, arc, use, 0, opening, paths)


def _sweep(solution: Solution, arcs: list[int], told: list[int]) -> Iterator[Step]:
    network, division = solution.network, solution.raw.division
    assert division is not None
    times = np.arange(min(solution.horizon or 0, _LAST_SWEPT) + 1)
    uses = {arc: arc_use(solution, arc, times) for arc in arcs}
    for time in times.tolist():
        if not division.shares[:, time].any():
            continue
        yield _inflows(solution, time, told)
        for arc, use in uses.items():
            rivals, name = _rivals(use, time), arc_name(network, arc)
            if len(rivals) > 1:
                opening = f"At θ = {time}, {name} is divided by what could enter it"
                yield from _divided(solution, arc, use, time, opening, [])
            elif len(rivals) == 1:
                yield _alone(solution, arc, use, time)


def _inflows(solution: Solution, time: int, told: list[int]) -> Step:
    network, net, division = solution.network, indexed(solution.network), solution.raw.division
    assert division is not None
    inflow = np.where(np.isfinite(division.weights[:, time]), division.weights[:, time], 0)
    inflow[np.arange(len(inflow)), net.sink] = 0
    largest = np.argsort(-inflow, axis=None, kind="stable")[:40]
    notes, found = defaultdict(list), []
    for who, node in np.column_stack(np.unravel_index(largest, inflow.shape)).tolist():
        if inflow[who, node] > 0:
            size, place = amount(network, inflow[who, node]), shortened(network.nodes[node].id)
            notes[node].append(f"{size} of {commodity_label(network, who)}")
            found.append(f"{size} of {commodity_phrase(network, who)} at {place}")
    meaning = "what could enter a road just then"
    if len(found) > _MOST_RIVALS:
        said = f"At θ = {time}, the largest inflows ({meaning}) are {listed(found[:3])}."
    elif found:
        said = f"At θ = {time}, the inflow ({meaning}) is {listed(found)}."
    else:
        said = f"At θ = {time}, there is no inflow ({meaning}) on the way."
    if time == 0:
        said += " Less may be sent in the end: a source holds back what would not get through."
    held = []
    for who in told:
        arcs = np.flatnonzero(division.shares[who, time])
        shares = division.shares[who, time, arcs].tolist()
        legend = f"shares of {commodity_label(network, who)}"
        held.append(Highlight(legend, arcs.tolist(), who, shares))
    for lines in notes.values():
        if len(lines) > 3:
            lines[2:] = ["and others"]
    node_notes = {node: "\n".join(lines) for node, lines in notes.items()}
    return Step("sweep", said, held, None, node_notes)


def _rivals(use: ArcUse, time: int) -> Ints:
    """Who competes: in listed order, or the largest first if there are too many to name."""
    rivals = np.flatnonzero(use.weights[:, time])
    if len(rivals) <= _MOST_RIVALS:
        return rivals
    return rivals[np.argsort(-use.weights[rivals, time], kind="stable")]


def _first_of(phrases: list[str], most: int) -> str:
    """A list of phrases that end in numbers, after which "and 4 more" would read as a sum."""
    if len(phrases) <= most:
        return listed(phrases)
    return f"{', '.join(phrases[:most])}, and so on for {counted(len(phrases) - most, 'other')}"


def _alone(solution: Solution, arc: int, use: ArcUse, time: int) -> Step:
    network, (who,) = solution.network, _rivals(use, time).tolist()
    said = (
        f"At θ = {time}, {commodity_phrase(network, who)} has {arc_name(network, arc)} to itself "
        f"and gets all {amount(network, use.capacity)}"
    )
    late = use.late[:, time]
    reasons = [
        f"{listed([commodity_phrase(network, each) for each in absent.tolist()], 2)} {why}"
        for absent, why in (
            (np.flatnonzero(use.early[:, time] & ~late), "cannot be there yet"),
            (np.flatnonzero(late), "could not arrive in time"),
        )
        if len(absent)
    ]
    if reasons:
        said += f", since {' and '.join(reasons)}"
    label = f"{commodity_label(network, who)} gets {amount(network, use.capacity)}"
    share = Highlight(f"share of {commodity_label(network, who)}", [arc], who, [use.capacity])
    return Step("divide", f"{said}.", [Highlight("the arc to divide", [arc]), share], {arc: label})


def _divided(
    solution: Solution, arc: int, use: ArcUse, time: int, opening: str, paths: Sequence[Highlight]
) -> Iterator[Step]:
    network, rivals = solution.network, _rivals(use, time).tolist()
    exact, final = use.exact[:, time], use.shares[:, time]

    def term(value: float) -> str:
        written = amount(network, value)
        return f"({written})" if "/" in written else written

    def shown(line: str, sentence: str, shares: np.ndarray) -> Step:
        named = rivals[:_MOST_RIVALS]
        label = "\n".join(
            f"{commodity_label(network, who)} gets {amount(network, shares[who])}" for who in named
        )
        lanes = [
            Highlight(f"share of {commodity_label(network, who)}", [arc], who, [shares[who]])
            for who in named
        ]
        band = Highlight("the arc to divide", [arc])
        return Step(line, sentence, [band, *(paths or lanes)], {arc: label})

    sums = [
        f"{commodity_phrase(network, who)} gets {term(use.capacity)} × "
        f"{term(use.weights[who, time])} ÷ {term(use.weights[:, time].sum())} = "
        f"{amount(network, exact[who])}"
        for who in rivals
    ]
    said = f"{opening}: {_first_of(sums, 3 if is_small(network) else 2)}."
    if solution.options.sharing == "flow-dependent" and use.at_source[:, time].any():
        said += " One that starts there counts as the capacity, or as its largest rival if more."
    yield shown("divide", said, exact)
    assert solution.raw.division is not None
    if solution.raw.division.kept_exact[time, arc]:
        yield shown("round", "Rounding would cut a commodity off, so the shares stay exact.", final)
    elif solution.options.integral and not np.allclose(exact, final, rtol=1e-12, atol=1e-9):
        whole = [
            f"{commodity_phrase(network, who)} gets {amount(network, final[who])}" for who in rivals
        ]
        yield shown("round", f"Rounded, {_first_of(whole, 3)}: {_tie(solution, use, time)}.", final)


def _tie(solution: Solution, use: ArcUse, time: int) -> str:
    """The rule that parts the last who gets a piece from the first who gets none."""
    rivals = np.flatnonzero(use.weights[:, time])
    weights, demand = use.weights[rivals][:, [time]], indexed(solution.network).demand[rivals]
    whole, fraction = split_shares(np.array([use.capacity]), weights)
    queue = np.argsort(queue_places(whole, fraction, weights, demand)[:, 0])
    served = int(np.clip(np.ceil(use.capacity - whole.sum() - 1e-9), 1, len(queue) - 1))
    last, first = queue[served - 1], queue[served]
    rules = {
        "its fractional part is larger": fraction[:, 0],
        "the fractions tie and its whole part is larger": whole[:, 0],
        "the shares tie and its demand is larger": demand,
    }
    deciding = (rule for rule, keys in rules.items() if keys[last] != keys[first])
    rule = next(deciding, "all else ties and it is listed earlier")
    winner, loser = (commodity_phrase(solution.network, rivals[each]) for each in (last, first))
    return f"{winner} goes before {loser}, as {rule}"
