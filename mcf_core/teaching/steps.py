"""The three algorithms as a sequence of pictures and sentences, read off a solution."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from mcf_core.captions.names import amount, arc_name, commodity_label, commodity_phrase
from mcf_core.figures.style import leading
from mcf_core.quantities import bundle_arcs, claimed, delivered, sent
from mcf_core.solution import Solution
from mcf_core.support.phrases import counted, listed, shortened
from mcf_core.teaching import dividing, routing
from mcf_core.teaching.step import Highlight, Step


@dataclass(frozen=True)
class Line:
    """A line of pseudocode, and the heading in the model's text that gives its exact rule."""

    text: str
    section: str


@dataclass(frozen=True)
class Story:
    """`left_out` is a plain sentence, and empty if everything is told."""

    algorithm: str
    lines: dict[str, Line]
    steps: list[Step]
    left_out: str


def story(solution: Solution) -> Story:
    """For a solution under one of the two rules, without reclaim."""
    told = leading(delivered(solution))
    left_out: set[str] = set()
    if len(told) < len(delivered(solution)):
        left_out.add(f"the {len(told)} commodities that deliver most")
    steps = [*_claims(solution, told), *dividing.steps(solution, told, left_out)]
    for commodity in told:
        steps += routing.steps(solution, commodity, left_out)
    steps.append(_total(solution, told))
    remark = f"To keep it short, this tells only {listed(sorted(left_out))}." if left_out else ""
    return Story(*_pseudocode(solution), steps, remark)


def _pseudocode(solution: Solution) -> tuple[str, dict[str, Line]]:
    lines = {"claims": Line("Find who can use each arc", "Who claims an arc")}
    if solution.options.sharing == "flow-dependent":
        name, rule = "Algorithm 3", "Flow-dependent sharing"
        lines["sweep"] = Line("At each θ, see what could enter", rule)
        lines["divide"] = Line("Divide each arc (Equation 2)", rule)
        sending = {"route": Line("Send the most that fits the shares", "Algorithm 3: layers")}
    else:
        name, rule = "Algorithm 1", "Proportional sharing"
        lines["widest"] = Line("Find the bottlenecks before an arc", rule)
        lines["divide"] = Line("Divide the arc (Equation 1)", rule)
        sending = {"fill": Line("Fill the shares, path by path", "Algorithm 1: a maximum flow")}
        if solution.horizon is not None:
            name = "Algorithm 2"
            sending["route"] = Line("Repeat each path over time", "Algorithm 2: repeat it")
    if solution.options.integral:
        lines["round"] = Line("Round the shares", "Whole shares")
    return name, lines | sending | {
        "cut": Line("Show that no more fits", "The proof: a cut"),
        "total": Line("Add up", "The problem"),
    }


def _claims(solution: Solution, told: list[int]) -> Iterator[Step]:
    network = solution.network
    for who in told:
        arcs = np.flatnonzero(claimed(solution)[who]).tolist()
        name, trip = commodity_phrase(network, who), network.commodities[who]
        way = f"from {shortened(trip.source)} to {shortened(trip.sink)}"
        if arcs:
            said = f"On its way {way}, {name} can use {counted(len(arcs), 'arc')}. "
            said += f"We say that it claims {'them' if len(arcs) > 1 else 'that arc'}."
        else:
            said = f"There is no way {way}, so {name} can use no arc."
        legend = f"claimed by {commodity_label(network, who)}"
        yield Step("claims", said, [Highlight(legend, arcs, who)])
    bundle = bundle_arcs(solution)
    if not bundle:
        yield Step("claims", "No arc is claimed twice, so nothing has to be shared.")
        return
    if len(bundle) > 4:
        shared = counted(len(bundle), "arc")
    else:
        shared = listed([arc_name(network, arc) for arc in bundle])
    said = f"Two or more claim {shared}. Such an arc must be shared, and is called a bundle arc."
    yield Step("claims", said, [Highlight("bundle arc", bundle)])


def _total(solution: Solution, told: list[int]) -> Step:
    network, values = solution.network, delivered(solution)
    total = amount(network, solution.value)
    if 1 < len(values) == len(told):
        total = " + ".join(amount(network, value) for value in values) + f" = {total}"
    routes, carried = [], sent(solution)
    for who in told:
        arcs = np.flatnonzero(carried[who]).tolist()
        legend = f"{commodity_label(network, who)} delivers {amount(network, values[who])}"
        routes.append(Highlight(legend, arcs, who, carried[who, arcs].tolist()))
    return Step("total", f"In all, {total} is delivered.", routes, {})
