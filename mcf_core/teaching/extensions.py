"""One step for each extension of ours that a problem uses. None of them is in the paper."""

from collections.abc import Iterator

import numpy as np

from mcf_core.captions.digits import worked_amount
from mcf_core.captions.names import arc_name, commodity_phrase
from mcf_core.contraflow import ReversedArc
from mcf_core.network import Network, Period, indexed, unlimited_capacity
from mcf_core.solution import Solution
from mcf_core.support.phrases import at_steps, counted, listed, shortened
from mcf_core.teaching.step import Highlight, Step

_MOST_NAMED = 3


def steps(solution: Solution) -> Iterator[Step]:
    network, net = solution.network, indexed(solution.network)
    if solution.options.contraflow:
        yield _contraflow(network)
    if net.has_helpers:
        yield _terminals(solution)
    if net.scheduled_arcs:
        yield _schedules(solution)
    if (net.priority != 1).any():
        yield _priorities(network)


def period_phrase(network: Network, period: Period) -> str:
    """A period in words, such as 'closed at steps 1–2' or 'capacity 3 from step 4 on'."""
    state = f"capacity {worked_amount(network, period.capacity)}" if period.capacity else "closed"
    return f"{state} {at_steps(period.first, period.last)}"


def _contraflow(network: Network) -> Step:
    arcs = [arc for arc in network.arcs if isinstance(arc, ReversedArc)]
    if not arcs:
        sentence = "Contraflow (our extension) is on, but the fair optimum reverses no lanes."
        return Step("contraflow", sentence)
    names = [
        f"{shortened(arc.tail)} → {shortened(arc.head)} gains {worked_amount(network, arc.peak)}"
        for arc in arcs
    ]
    sentence = (
        "Contraflow (our extension) first reverses the lanes that the fair optimum chooses: "
        f"{listed(names, _MOST_NAMED)}. How it chooses them is left out here."
    )
    return Step("contraflow", sentence)


def _terminals(solution: Solution) -> Step:
    network = solution.network
    names = [
        commodity_phrase(network, place)
        for place, each in enumerate(network.commodities)
        if each.supplies or each.needs
    ]
    sentence = (
        f"Our extension joins the sources or sinks of {listed(names, _MOST_NAMED)} by helper arcs, "
        "which are not drawn. They take no time, and their capacity of "
        f"{worked_amount(network, unlimited_capacity(network))} stands for “unlimited”."
    )
    if np.isfinite(indexed(network).total_limit).any():
        sentence += (
            " Each supply or need limits the total at its node."
            if solution.options.limit_to_demand
            else " Supplies and needs limit nothing, since Limit to demand is off."
        )
    return Step("terminals", sentence)


def _schedules(solution: Solution) -> Step:
    network, scheduled = solution.network, indexed(solution.network).scheduled_arcs
    first = next(iter(scheduled))
    periods = listed([period_phrase(network, each) for each in scheduled[first].schedule], 2)
    sentence = f"A schedule (our extension) changes {arc_name(network, first)}: {periods}."
    if len(scheduled) > 1:
        sentence += f" In all, {counted(len(scheduled), 'arc')} have one."
    if solution.options.mode.shares_vary:
        sentence += " The rule divides the capacity that an arc has at each step."
    else:
        sentence += (
            " Path bottlenecks use each arc's greatest capacity, and shares follow the schedule."
        )
    return Step("schedules", sentence, [Highlight("has a schedule", list(scheduled))])


def _priorities(network: Network) -> Step:
    priorities = [
        f"{worked_amount(network, each.priority)} for {commodity_phrase(network, place)}"
        for place, each in enumerate(network.commodities)
        if each.priority != 1
    ]
    sentence = (
        "A priority (our extension) multiplies a commodity's weight wherever an arc is divided. "
        f"It is normally 1, but here it is {listed(priorities, _MOST_NAMED)}."
    )
    return Step("priorities", sentence)
