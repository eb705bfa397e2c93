"""The paper's three algorithms as a sequence of sentences and figures, read from a solution."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from mcf_core.captions.arithmetic import terms_and_total
from mcf_core.captions.names import arc_name, commodity_label, commodity_phrase, does
from mcf_core.figures.style import leading
from mcf_core.quantities import bundle_arcs, claimed, delivered, is_repeated, sent
from mcf_core.solution import Solution
from mcf_core.support.phrases import counted, listed
from mcf_core.teaching import dividing, extensions, routing
from mcf_core.teaching.step import Highlight, Step, terminals_phrase, without_helpers


@dataclass(frozen=True)
class Line:
    """A line of pseudocode, and the heading in the model's text that gives its exact rule."""

    text: str
    section: str


@dataclass(frozen=True)
class Story:
    """An algorithm's name, its pseudocode by key, and its steps on one problem."""

    algorithm: str
    lines: dict[str, Line]
    steps: list[Step]
    # A plain sentence on what the steps omit; empty if they are complete.
    left_out: str


_EXTENSION_LINES = {
    "contraflow": Line("Reverse lanes (ours)", "Contraflow"),
    "terminals": Line("Join the sources and sinks (ours)", "Supplies and needs"),
    "schedules": Line("Read the schedules (ours)", "Schedules"),
    "priorities": Line("Read the priorities (ours)", "Priorities"),
}


def story(solution: Solution) -> Story:
    """The steps that lead to a solution under one of the two rules, without reclaim."""
    shown = leading(delivered(solution))
    omissions: set[str] = set()
    if len(shown) < len(delivered(solution)):
        omissions.add(f"the {len(shown)} commodities that deliver most")
    steps = list(extensions.steps(solution))
    lines = {step.line: _EXTENSION_LINES[step.line] for step in steps} | _pseudocode(solution)
    steps += [*_claims(solution, shown), *dividing.steps(solution, shown, omissions)]
    for commodity in shown:
        steps += routing.steps(solution, commodity, omissions)
    steps.append(_total(solution, shown))
    left_out = (
        f"To keep it short, this shows only {listed(sorted(omissions))}." if omissions else ""
    )
    return Story(algorithm_name(solution), lines, steps, left_out)


def algorithm_name(solution: Solution) -> str:
    if solution.options.mode.shares_vary:
        return "Algorithm 3"
    if solution.horizon is None:
        return "Algorithm 1"
    return "Algorithm 2" if is_repeated(solution) else "Equation 1 with Algorithm 3"


def _pseudocode(solution: Solution) -> dict[str, Line]:
    mode = solution.options.mode
    assert mode.rule is not None
    lines = {"claims": Line("Find who can use each arc", "Who claims an arc")}
    if mode.shares_vary:
        lines["sweep"] = Line("At each step θ, find the inflows", mode.title)
    else:
        lines["widest"] = Line("Find the path bottlenecks", mode.title)
    lines["divide"] = Line(f"Divide the arc (Equation {mode.rule.equation})", mode.title)
    if solution.options.integral:
        lines["round"] = Line("Round the shares", "Whole shares")
    if routing.uses_static_flow(solution):
        lines["fill"] = Line("Fill the shares, path by path", "Algorithm 1: a maximum flow")
    else:
        lines["send"] = Line("Send the most that fits the shares", "Algorithm 3: layers")
    if is_repeated(solution):
        lines["send"] = Line("Repeat each path over time", "Algorithm 2: repeat it")
    return lines | {
        "cut": Line("Show that no more fits", "The proof: a cut"),
        "total": Line("Add up", "The problem"),
    }


def _claims(solution: Solution, shown: list[int]) -> Iterator[Step]:
    network = solution.network
    for commodity in shown:
        arcs = without_helpers(network, np.flatnonzero(claimed(solution)[commodity]))
        name, ends = commodity_phrase(network, commodity), terminals_phrase(network, commodity)
        if arcs:
            sentence = f"On the way {ends}, {name} can use {counted(len(arcs), 'arc')}. "
            sentence += f"We say that {does(name, 'claim')} {'them' if len(arcs) > 1 else 'it'}."
        else:
            sentence = f"There is no path {ends}, so {name} can use no arc."
        legend = f"claimed by {commodity_label(network, commodity)}"
        yield Step("claims", sentence, [Highlight(legend, arcs, commodity)])
    bundle = bundle_arcs(solution)
    if not bundle:
        yield Step("claims", "No arc is claimed twice, so nothing has to be shared.")
        return
    names = listed([arc_name(network, arc) for arc in bundle[:4]])
    sentence = (
        f"Two or more claim {counted(len(bundle), 'arc') if len(bundle) > 4 else names}. "
        "Such an arc must be shared, and is called a bundle arc."
    )
    yield Step("claims", sentence, [Highlight("bundle arc", bundle)])


def _total(solution: Solution, shown: list[int]) -> Step:
    network = solution.network
    terms, total = terms_and_total(network, delivered(solution).tolist())
    if 1 < len(terms) == len(shown):
        total = f"{' + '.join(terms)} = {total}"
    highlights, flows = [], sent(solution)
    for commodity in shown:
        arcs = without_helpers(network, np.flatnonzero(flows[commodity]))
        legend = f"{does(commodity_label(network, commodity), 'deliver')} {terms[commodity]}"
        highlights.append(Highlight(legend, arcs, commodity, flows[commodity, arcs].tolist()))
    return Step("total", f"In all, {total} is delivered.", highlights, {})
