"""A commodity's minimum cut in words and numbers: the proof that no more of it can arrive."""

from collections import Counter
from dataclasses import dataclass

import numpy as np

from mcf_core.captions.arithmetic import equals_sign
from mcf_core.captions.digits import worked_amount
from mcf_core.captions.names import commodity_label, commodity_phrase
from mcf_core.network import Network, indexed
from mcf_core.quantities import cut_of, cut_terminals, delivered
from mcf_core.results import Runs
from mcf_core.solution import Solution
from mcf_core.support.phrases import counted, listed
from mcf_core.teaching.step import (
    Highlight,
    Step,
    limit_name,
    step_range,
    terminal_of,
    without_helpers,
)

_MOST_TERMS = 4


@dataclass(frozen=True)
class _Term:
    """A share at each of some `steps` or, without them, an amount that counts once."""

    amount: float
    steps: int | None


def demand_is_met(solution: Solution, commodity: int) -> bool:
    """Whether the commodity is limited to its demand, and delivers it."""
    demand = indexed(solution.network).demand[commodity]
    is_met = delivered(solution)[commodity] >= demand * (1 - 1e-9)
    return bool(solution.options.limit_to_demand and is_met)


def cut_step(solution: Solution, commodity: int) -> Step:
    network, cut = solution.network, cut_of(solution, commodity)
    name = commodity_phrase(network, commodity)
    value = worked_amount(network, delivered(solution)[commodity])
    terminals = cut_terminals(solution, commodity)
    if not len(cut) and not terminals:
        if demand_is_met(solution, commodity):
            return Step("cut", f"The demand of {name} is {value}, so no more is sent.")
        in_time = "" if solution.horizon is None else " in time"
        return Step("cut", f"No path of {name} can arrive{in_time}, so the value is 0.")
    is_timed = _is_timed(solution)
    runs = {arc: cut.where(cut.arc == arc) for arc in np.unique(cut.arc).tolist()}
    terms = {arc: _terms(each, is_timed) for arc, each in runs.items()}
    terms |= {arc: [_Term(indexed(network).total_limit[arc], None)] for arc in terminals}
    arcs = without_helpers(network, runs)
    total = _written_sum(network, [term for each in terms.values() for term in each])
    sentence = (
        f"To arrive, {name} must {_places(network, list(runs), terminals, is_timed)}: a cut. "
    )
    sentence += f"{'Together these allow' if terminals else 'The shares there hold'} {total}"
    if solution.options.as_printed:
        sentence += f" per step. That proves the static flow only; repeated, it brings {value}."
    else:
        sentence += ", so no more than that can arrive."
    labels = {arc: _written_sum(network, terms[arc]) for arc in arcs}
    for arc, when in cut_times(solution, commodity).items():
        labels[arc] += f"\nat {when}"
    widest = [float(runs[arc].value.max()) for arc in arcs]
    shares = Highlight(f"share of {commodity_label(network, commodity)}", arcs, commodity, widest)
    notes = {
        terminal_of(network, arc): f"in the cut: {_written_sum(network, each)}"
        for arc, each in terms.items()
        if arc not in arcs
    }
    return Step("cut", sentence, [Highlight("the cut", arcs), shares], labels, notes)


def cut_times(solution: Solution, commodity: int) -> dict[int, str]:
    """For each real arc of a cut over time, the steps at which it is cut: 'θ = 0, 2 … 4'."""
    cut, times = cut_of(solution, commodity), {}
    for arc in without_helpers(solution.network, np.unique(cut.arc) if _is_timed(solution) else []):
        runs = cut.where(cut.arc == arc)
        ranges: list[list[int]] = []
        for first, last in sorted(zip(runs.first.tolist(), runs.last.tolist(), strict=True)):
            if ranges and first == ranges[-1][1] + 1:
                ranges[-1][1] = last
            else:
                ranges.append([first, last])
        written = [step_range(*each).removeprefix("θ = ") for each in ranges]
        times[arc] = f"θ = {', '.join(written[:3])}{' and later' * (len(written) > 3)}"
    return times


def _is_timed(solution: Solution) -> bool:
    """Whether the cut is one over time. Algorithm 2 as printed has only a static flow's cut."""
    return solution.horizon is not None and not solution.options.as_printed


def _places(network: Network, arcs: list[int], terminals: list[int], is_timed: bool) -> str:
    """A clause that names the cut's members: 'cross x → y, or count towards the supply at A'."""
    places = []
    if arcs:
        names = listed([limit_name(network, arc, is_total=False) for arc in arcs], 3)
        where = names if len(arcs) == 1 else f"one of {len(arcs):,} arcs ({names})"
        places.append(f"cross {where}{' at certain steps' if is_timed else ''}")
    if terminals:
        limits = [limit_name(network, arc, is_total=True) for arc in terminals]
        if len(limits) > 2:
            limits[1:] = [f"one of {len(limits) - 1:,} other supplies and needs"]
        places.append(f"count towards {' or '.join(limits)}")
    return ", or ".join(places)


def _terms(runs: Runs, is_timed: bool) -> list[_Term]:
    """One arc's part of a cut, with a term for each size of share."""
    steps_with = Counter[float]()
    for share, steps in zip(runs.value.tolist(), runs.steps.tolist(), strict=True):
        steps_with[float(f"{share:.12g}")] += steps
    return [_Term(share, steps if is_timed else None) for share, steps in steps_with.items()]


def _written_sum(network: Network, terms: list[_Term]) -> str:
    """The terms and their total as a calculation, such as '2 × 3 steps + 4 = 10'."""
    written = [
        worked_amount(network, term.amount)
        + (f" × {counted(term.steps, 'step')}" if term.steps else "")
        for term in terms
    ]
    value = sum(term.amount * (term.steps or 1) for term in terms)
    total = worked_amount(network, value)
    if len(written) > _MOST_TERMS:
        written[2:] = [f"… ({len(written):,} terms)"]
    sign = equals_sign(network, value, *(term.amount for term in terms))
    return total if written == [total] else f"{' + '.join(written)} {sign} {total}"
