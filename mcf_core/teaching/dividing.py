"""The steps that explain how the bundle arcs are divided, by Equation 1 or 2."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

import numpy as np

from mcf_core.captions.digits import worked_amount
from mcf_core.captions.names import arc_name, commodity_label, commodity_phrase, does, is_small
from mcf_core.network import Floats, indexed, real_nodes
from mcf_core.quantities import bundle_arcs, busiest_arcs, node_weights_at, shares_at
from mcf_core.sharing.reach import WidestPaths
from mcf_core.solution import Solution
from mcf_core.support.phrases import counted, listed, shortened
from mcf_core.teaching.divisions import (
    LAST_EXPLAINED_STEP,
    ArcDivision,
    distinct_divisions,
    divisions_by_step,
    varies_over_time,
)
from mcf_core.teaching.step import Highlight, Step, step_range, without_helpers

_MOST_NAMED = 4


def steps(solution: Solution, shown: list[int], omissions: set[str]) -> Iterator[Step]:
    """The steps for the `shown` commodities. What is left out is noted in `omissions`."""
    arcs = bundle_arcs(solution)
    is_sweep, small = solution.options.mode.shares_vary, is_small(solution.network)
    most = (2 if small else 1) if is_sweep else (8 if small else 3)
    if len(arcs) > most:
        ranked = busiest_arcs(solution)
        arcs = ranked[np.isin(ranked, arcs)][:most].tolist()
        omissions.add(f"the {most} busiest bundle arcs" if most > 1 else "the busiest bundle arc")
    varies = is_sweep or any(varies_over_time(solution, arc) for arc in arcs)
    if varies and (solution.horizon or 0) > LAST_EXPLAINED_STEP:
        omissions.add(f"the shares up to step {LAST_EXPLAINED_STEP}")
    return _sweep(solution, arcs, shown) if is_sweep else _proportional(solution, arcs)


def _proportional(solution: Solution, arcs: list[int]) -> Iterator[Step]:
    """The steps of Equation 1: for each arc, its bottlenecks and then its division."""
    network, search = solution.network, WidestPaths(indexed(solution.network))
    for arc in arcs:
        name, divisions = arc_name(network, arc), distinct_divisions(solution, arc)
        first_open = next((each for each, _ in divisions if each.capacity), None)
        if first_open is None:
            reason = "is closed at these steps" if divisions else "cannot be crossed in time"
            sentence = f"{name} {reason}, so there is nothing to divide."
            yield Step("divide", sentence, [Highlight("this arc", [arc])])
            continue
        bottlenecks = _bottlenecks(first_open, search)
        yield bottlenecks
        for division, last in divisions:
            opening = f"{name} is divided in that proportion"
            if varies_over_time(solution, arc):
                when = (
                    f"At time step{'s' * (last > division.step)} {step_range(division.step, last)}"
                )
                if not division.capacity:
                    yield _closed(division, when)
                    continue
                capacity = worked_amount(network, division.capacity)
                opening = f"{when}, {name} has capacity {capacity}, divided in that proportion"
            yield from _divided(division, opening, bottlenecks.highlights[1:])


def _bottlenecks(division: ArcDivision, search: WidestPaths) -> Step:
    """The weights of Equation 1, each with the widest path that gives it."""
    network, arc = division.solution.network, division.arc
    paths, bottlenecks, starting = [], [], []
    for commodity in _competitors_to_name(division):
        weight, name = float(division.weights[commodity]), commodity_phrase(network, commodity)
        written = worked_amount(network, weight)
        path = search.widest_path(commodity, indexed(network).tail[arc])
        path = without_helpers(network, path)
        if not path:
            starting.append(f" As {does(name, 'start')} there, the weight is {written}.")
            continue
        bottlenecks.append(f"{written} for {name}")
        legend = f"{commodity_label(network, commodity)} can bring {written}"
        paths.append(Highlight(legend, path, commodity, [weight] * len(path)))
    tail = shortened(network.arcs[arc].tail)
    sentence = f"To divide {arc_name(network, arc)}, ask how much each can bring to {tail}."
    if bottlenecks:
        sentence += " The narrowest arc on its widest path decides. This path bottleneck is "
        sentence += f"{_first_few(bottlenecks, _MOST_NAMED if is_small(network) else 2)}."
    sentence += "".join(starting[:2])
    return Step("widest", sentence, [Highlight("the arc to divide", [arc]), *paths[:_MOST_NAMED]])


def _sweep(solution: Solution, arcs: list[int], shown: list[int]) -> Iterator[Step]:
    """The steps of Equation 2: at each time step, the inflows and then each arc's division."""
    network = solution.network
    divisions = [divisions_by_step(solution, arc) for arc in arcs]
    is_first = True
    for step in range(min(solution.horizon or 0, LAST_EXPLAINED_STEP) + 1):
        if not shares_at(solution, step).any():
            continue
        yield _inflows(solution, step, shown, is_first)
        is_first = False
        for division in (each[step] for each in divisions if step < len(each)):
            if not division.capacity:
                yield _closed(division, f"At θ = {step}")
            elif len(division.competitors) > 1:
                name = arc_name(network, division.arc)
                opening = f"At θ = {step}, {name} is divided by what could enter it"
                yield from _divided(division, opening, [])
            elif division.competitors:
                yield _single_competitor(division)


def _inflows(solution: Solution, step: int, shown: list[int], is_first: bool) -> Step:
    """The weights of Equation 2 at one step, except the unlimited ones at the sources."""
    network = solution.network
    inflow = node_weights_at(solution, step)[:, : len(real_nodes(network))].copy()
    position = {node.id: place for place, node in enumerate(network.nodes)}
    for row, each in zip(inflow, network.commodities, strict=True):
        # Flow may pass through one of several sinks on its way to another.
        ends = each.sources if len(each.sinks) > 1 else (*each.sources, *each.sinks)
        row[[position[node] for node in ends]] = 0
    largest = np.argsort(-inflow, axis=None, kind="stable")[:40]
    notes, phrases = defaultdict(list), []
    for commodity, node in np.column_stack(np.unravel_index(largest, inflow.shape)).tolist():
        if inflow[commodity, node] > 0:
            size, place = worked_amount(network, inflow[commodity, node]), network.nodes[node].id
            notes[node].append(f"{size} of {commodity_label(network, commodity)}")
            phrases.append(
                f"{size} of {commodity_phrase(network, commodity)} at {shortened(place)}"
            )
    when, meaning = f"At time step θ = {step}", "what could enter an arc just then"
    if len(phrases) > _MOST_NAMED:
        sentence = f"{when}, the largest inflows ({meaning}) are {listed(phrases[:3])}."
    elif phrases:
        sentence = f"{when}, the inflow ({meaning}) is {listed(phrases)}."
    else:
        sentence = f"{when}, there is no inflow ({meaning}) except at the sources."
    if is_first:
        sentence += " Less may be sent in the end: a source holds back what would not get through."
    highlights, shares = [], shares_at(solution, step)
    for commodity in shown:
        arcs = without_helpers(network, np.flatnonzero(shares[commodity]))
        legend = f"shares of {commodity_label(network, commodity)}"
        highlights.append(Highlight(legend, arcs, commodity, shares[commodity, arcs].tolist()))
    for lines in notes.values():
        if len(lines) > 3:
            lines[2:] = ["and others"]
    node_notes = {node: "\n".join(lines) for node, lines in notes.items()}
    return Step("sweep", sentence, highlights, None, node_notes)


def _competitors_to_name(division: ArcDivision) -> list[int]:
    """In listed order or, if they are too many to name them all, by descending weight."""
    competitors = division.competitors
    if len(competitors) <= _MOST_NAMED:
        return competitors
    return sorted(competitors, key=lambda each: -division.weights_with_priority[each])


def _first_few(phrases: list[str], most: int) -> str:
    """Like `listed`, for phrases that end in numbers, where "and 4 more" would read as a sum."""
    if len(phrases) <= most:
        return listed(phrases)
    return f"{', '.join(phrases[:most])}, and so on for {counted(len(phrases) - most, 'other')}"


def _closed(division: ArcDivision, when: str) -> Step:
    name = arc_name(division.solution.network, division.arc)
    sentence = f"{when}, {name} is closed by its schedule, so nobody has a share of it."
    highlight = Highlight("the closed arc", [division.arc])
    return Step("divide", sentence, [highlight], {division.arc: "closed"})


def _single_competitor(division: ArcDivision) -> Step:
    network, (commodity,) = division.solution.network, division.competitors
    sentence = (
        f"At θ = {division.step}, {does(commodity_phrase(network, commodity), 'get')} all "
        f"{worked_amount(network, division.capacity)} of {arc_name(network, division.arc)}, "
        "as the only competitor"
    )
    early, late = division.use.early[:, division.step], division.use.late[:, division.step]
    reasons = [
        f"{listed([commodity_phrase(network, each) for each in absent.tolist()], 2)} {reason}"
        for absent, reason in (
            (np.flatnonzero(early & ~late), "cannot be there yet"),
            (np.flatnonzero(late), "could not arrive in time"),
        )
        if len(absent)
    ]
    if reasons:
        sentence += f": {' and '.join(reasons)}"
    return _shares_step("divide", f"{sentence}.", division, division.shares, [])


def _divided(division: ArcDivision, opening: str, paths: Sequence[Highlight]) -> Iterator[Step]:
    """The calculation of the exact shares, and then their rounding."""
    solution, network = division.solution, division.solution.network
    names = {each: commodity_phrase(network, each) for each in _competitors_to_name(division)}
    calculations = [
        f"{does(name, 'get')} {division.calculation(each)}" for each, name in names.items()
    ]
    sentence = f"{opening}: {_first_few(calculations, 3 if is_small(network) else 2)}."
    if (division.weights != division.weights_with_priority).any():
        sentence += " Each weight is first multiplied by its commodity's priority."
    if solution.options.mode.shares_vary and division.use.at_source[:, division.step].any():
        sentence += (
            " A source has no inflow limit, so its weight is the arc's capacity or the largest "
            "other inflow, whichever is more."
        )
    tail = network.arcs[division.arc].tail
    if solution.options.mode.shares_vary and any(
        tail in dict(network.commodities[each].supplies) for each in names
    ):
        sentence += " At one of several sources, the inflow includes the helper arc's capacity."
    yield _shares_step("divide", sentence, division, division.exact, paths)
    if division.is_kept_exact:
        sentence = "Rounding would cut a commodity off, so the shares stay exact."
    elif division.is_rounded:
        rounded = [
            f"{does(name, 'get')} {worked_amount(network, division.shares[each])}"
            for each, name in names.items()
        ]
        sentence = f"Rounded, {_first_few(rounded, 3)}: {division.rounding_reason()}."
    else:
        return
    yield _shares_step("round", sentence, division, division.shares, paths)


def _shares_step(
    line: str, sentence: str, division: ArcDivision, shares: Floats, paths: Sequence[Highlight]
) -> Step:
    """A step that labels the arc with `shares`, and draws the `paths` or else the shares."""
    network, arc = division.solution.network, division.arc
    names = {
        each: commodity_label(network, each)
        for each in _competitors_to_name(division)[:_MOST_NAMED]
    }
    label = "\n".join(
        f"{does(name, 'get')} {worked_amount(network, shares[each])}"
        for each, name in names.items()
    )
    lanes = [
        Highlight(f"share of {name}", [arc], each, [shares[each]]) for each, name in names.items()
    ]
    highlights = [Highlight("the arc to divide", [arc]), *(paths or lanes)]
    return Step(line, sentence, highlights, {arc: label})
