"""A whole worked solution as paragraphs and tables: network, shares, paths, cuts and total.

All texts are plain. `working_formats` writes them as HTML, Markdown or LaTeX.
"""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import islice

import numpy as np

from mcf_core.captions.arithmetic import product, terms_and_total
from mcf_core.captions.digits import worked_amount
from mcf_core.captions.names import arc_name, commodity_label, commodity_phrase, problem_title
from mcf_core.network import indexed, real_arcs
from mcf_core.quantities import bundle_arcs, claimed, delivered, paths_of, too_slow_paths
from mcf_core.solution import Solution
from mcf_core.support.phrases import listed, shortened
from mcf_core.teaching import extensions
from mcf_core.teaching.cuts import cut_step, cut_times
from mcf_core.teaching.divisions import LAST_EXPLAINED_STEP, distinct_divisions, varies_over_time
from mcf_core.teaching.notation import PAPER, notation
from mcf_core.teaching.step import path_name, step_range, terminals_phrase, waiting_phrase
from mcf_core.teaching.steps import algorithm_name

# So that a table fits on one printed page.
MOST_ROWS = 40
_MOST_COMMODITIES = 12
_MOST_NODES_OF_A_PATH = 10

Row = dict[str, str]


@dataclass(frozen=True)
class Table:
    header: Sequence[str]
    rows: Sequence[Sequence[str]]


@dataclass(frozen=True)
class Section:
    """A heading, and the paragraphs and tables under it."""

    heading: str
    blocks: Sequence[str | Table]


@dataclass(frozen=True)
class Working:
    title: str
    sections: Sequence[Section]


def working(solution: Solution) -> Working:
    """The worked solution under one of the two rules, without reclaim."""
    builders = (
        _problem_section,
        claims_section,
        shares_section,
        paths_section,
        _cuts_section,
        total_section,
    )
    title = f"Worked solution: {problem_title(solution.options)}"
    return Working(title, [build(solution) for build in builders])


def _problem_section(solution: Solution) -> Section:
    network = solution.network
    method = f"The method is {algorithm_name(solution)}, from the paper by {PAPER}."
    remarks = [network.note, *solution.notices]
    remarks += [step.sentence for step in extensions.steps(solution)]
    blocks = [f"{method} {notation(solution.horizon)}", *_table(_commodity_rows(solution))]
    return Section("The problem", [*blocks, *filter(None, remarks)])


def _commodity_rows(solution: Solution) -> Iterator[Row]:
    network, options = solution.network, solution.options
    for place, each in enumerate(network.commodities):
        limits = [
            f"{word} {worked_amount(network, limit)} at {shortened(node)}"
            for word, terminals in (("supply", each.supplies), ("need", each.needs))
            for node, limit in terminals
            if limit is not None
        ]
        demand = indexed(network).demand[place]
        demand_matters = (options.limit_to_demand or options.integral) and np.isfinite(demand)
        yield {
            "Commodity": commodity_label(network, place),
            "Travels": terminals_phrase(network, place),
            "Demand": worked_amount(network, demand) if demand_matters else "",
            "Supplies and needs": listed(limits, 4),
        }


def claims_section(solution: Solution) -> Section:
    network, claims = solution.network, claimed(solution)

    def rows() -> Iterator[Row]:
        for place, arc in enumerate(real_arcs(network)):
            claimants = np.flatnonzero(claims[:, place]).tolist()
            periods = [extensions.period_phrase(network, each) for each in arc.schedule]
            yield {
                "Arc": arc_name(network, place),
                "Capacity u": worked_amount(network, arc.capacity),
                "Schedule": listed(periods, 2),
                "Transit time τ": "" if solution.horizon is None else f"{arc.transit:,}",
                "Claimed by": listed([commodity_label(network, each) for each in claimants], 3)
                or "nobody",
            }

    bundle = [arc_name(network, arc) for arc in bundle_arcs(solution)]
    rule = (
        "A commodity claims the arcs that it can use. An arc with two or more claimants is a "
        f"bundle arc: here {listed(bundle, 8) or 'there is none'}."
    )
    return Section("The arcs", [rule, *_table(rows())])


def shares_section(solution: Solution) -> Section:
    rule, arcs = solution.options.mode.rule, bundle_arcs(solution)
    assert rule is not None
    has_priorities = (indexed(solution.network).priority != 1).any()
    weight = "(priority × weight)" if has_priorities else "weight"
    meaning = (
        "A commodity's weight is its inflow: what could enter the arc at that step, if it can "
        "still arrive."
        if rule.varies
        else "A commodity's weight is its path bottleneck: the least capacity on its path to the "
        "arc. Of several paths, the widest counts."
    )
    blocks: list[str | Table] = [
        f"By Equation {rule.equation}, share = capacity × {weight} ÷ the sum for all competitors. "
        f"{meaning} An arc with a single claimant is not divided."
    ]
    remarks: dict[str, None] = {}
    blocks += _table(row for arc in arcs for row in _share_rows(solution, arc, remarks))
    varies = any(varies_over_time(solution, arc) for arc in arcs)
    if varies and (solution.horizon or 0) > LAST_EXPLAINED_STEP:
        blocks.append(f"The shares after step {LAST_EXPLAINED_STEP} are left out.")
    return Section("The shares", [*blocks, *remarks])


def _share_rows(solution: Solution, arc: int, remarks: dict[str, None]) -> Iterator[Row]:
    """The rows for one arc. Sentences that they need are added to the ordered set `remarks`."""
    network, rule, name = (
        solution.network,
        solution.options.mode.rule,
        arc_name(solution.network, arc),
    )
    assert rule is not None
    for division, last in distinct_divisions(solution, arc):
        when = step_range(division.step, last) if varies_over_time(solution, arc) else ""
        where = f"{name} at {when}" if when else name
        if division.is_kept_exact:
            remarks[
                f"On {where}, rounding would cut a commodity off, so the shares stay exact."
            ] = None
        elif division.is_rounded:
            remarks[f"In rounding on {where}, {division.rounding_reason()}."] = None
        if division.use.at_source[:, division.step].any():
            remarks[
                f"(*) At its source a commodity has no {rule.weight_name} to measure. Its weight "
                "is the arc's capacity or the largest other weight, whichever is more."
            ] = None
        for commodity in division.competitors:
            share = worked_amount(network, division.shares[commodity])
            weight = worked_amount(network, division.weights[commodity])
            footnote = " (*)" if division.use.at_source[commodity, division.step] else ""
            yield {
                "Arc": name,
                "Steps": when,
                "Commodity": commodity_label(network, commodity),
                "Weight": weight + footnote,
                "Share": division.calculation(commodity) if division.capacity else "0 (closed)",
                "After rounding": share if solution.options.integral else "",
            }


def paths_section(solution: Solution) -> Section:
    network = solution.network

    def rows() -> Iterator[Row]:
        for commodity in range(len(network.commodities)):
            for path in [*paths_of(solution, commodity), *too_slow_paths(solution, commodity)]:
                name = path_name(network, path.arcs, _MOST_NODES_OF_A_PATH)
                waiting = waiting_phrase(network, path) if solution.horizon is not None else ""
                row = {
                    "Commodity": commodity_label(network, commodity),
                    "Path": f"{name} ({waiting})" if waiting else name,
                }
                if solution.horizon is None:
                    yield row | {"Flow": worked_amount(network, path.rate)}
                    continue
                times = max(path.last - path.first + 1, 0)
                yield row | {
                    "Time": f"{path.duration:,}",
                    "Departures": step_range(path.first, path.last) if times else "too slow",
                    "Flow × departures": product(network, path.rate, times),
                }

    rule = (
        "Within its own shares, each commodity sends flow along these paths. The narrowest share "
        "or undivided arc on a path limits its flow, so a larger share elsewhere stays partly idle."
    )
    if solution.horizon is not None:
        rule += f" Flow must arrive by T = {solution.horizon:,}."
    table = _table(rows())
    return Section("The paths", [rule, *table] if table else ["No commodity can send anything."])


def _cuts_section(solution: Solution) -> Section:
    count = len(solution.network.commodities)
    blocks = [_cut_paragraph(solution, each) for each in range(min(count, _MOST_COMMODITIES))]
    if count > _MOST_COMMODITIES:
        blocks.append(f"Only the first {_MOST_COMMODITIES} of {count:,} commodities are shown.")
    return Section("Why no more fits", blocks)


def _cut_paragraph(solution: Solution, commodity: int) -> str:
    """The cut's sentence from Step by step, and the steps that its figure would show."""
    sentence, steps = cut_step(solution, commodity).sentence, cut_times(solution, commodity)
    places = [f"{arc_name(solution.network, arc)} at {when}" for arc, when in steps.items()]
    return f"{sentence} The cut consists of {listed(places, 4)}." if places else sentence


def total_section(solution: Solution) -> Section:
    network = solution.network
    terms, total = terms_and_total(network, delivered(solution).tolist())
    if not 1 < len(terms) <= _MOST_COMMODITIES:
        return Section("The total", [f"In all, {total} is delivered."])
    parts = [f"{term} for {commodity_phrase(network, each)}" for each, term in enumerate(terms)]
    sentence = f"That is {listed(parts, _MOST_COMMODITIES)}. In all, {' + '.join(terms)} = {total}"
    return Section("The total", [f"{sentence} is delivered."])


def _table(rows: Iterable[Row]) -> list[str | Table]:
    """The first rows without their empty columns, and a sentence if there are more rows."""
    first = list(islice(rows, MOST_ROWS + 1))
    if not first:
        return []
    header = [name for name in first[0] if any(row[name] for row in first)]
    table = Table(header, [[row[name] for name in header] for row in first[:MOST_ROWS]])
    if len(first) <= MOST_ROWS:
        return [table]
    return [table, f"This table stops after {MOST_ROWS} rows. The app's Overview has all results."]
