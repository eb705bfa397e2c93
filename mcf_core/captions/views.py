"""The text around the main figures: the question, the total, and who sends what."""

from itertools import groupby

import numpy as np

from mcf_core.captions.arcs import main_users
from mcf_core.captions.digits import amount
from mcf_core.captions.names import (
    arc_name,
    as_sentence,
    at_steps,
    commodity_list,
    commodity_phrase,
    does,
    is_small,
    nodes_along,
    rate_unit,
)
from mcf_core.network import indexed
from mcf_core.quantities import ArcUse, delivered, over_demand, terminal_amounts
from mcf_core.results import PathFlow
from mcf_core.solution import Solution
from mcf_core.support.phrases import counted, shortened

# Trusted HTML, which is shown without escaping.
QUESTION = (
    "When several <b>commodities</b> (kinds of traffic) need the same road (an <b>arc</b>), who "
    "gets how much of its <b>capacity</b> (what it can take at a time)?"
)
FIRST_EXAMPLE_SOURCE = "Modelled on Figure 1 of the paper by Khanal et al."
_MOST_NODES = 7


def total_line(solution: Solution) -> str:
    network = solution.network
    text = f"Total: {amount(network, solution.value)} delivered "
    demand = float(indexed(network).demand.sum())
    is_limited = solution.options.limit_to_demand and 0 < demand < np.inf
    whole = ", the whole demand" if is_limited and solution.value >= demand * (1 - 1e-9) else ""
    if solution.horizon is None:
        return text + (rate_unit(network, True) or "at a time") + whole
    text += f"by step {solution.horizon:,}"
    # A small network is shown in two modes, so the line says which total this is.
    if is_small(network) and solution.proven:
        text += f" ({solution.options.mode.name.lower()})"
    if is_limited and not whole and not is_small(network):
        text += f", of a demand of {amount(network, demand)}"
    return text + whole


def over_demand_remark(solution: Solution) -> str | None:
    """A sentence on the greatest excess over a demand, or else a supply or need; or None."""
    passed = demand_passed(solution)
    return passed and f"{as_sentence(passed)}. Limit to demand is off."


def demand_passed(solution: Solution) -> str | None:
    """As `over_demand_remark`, but as a clause for a longer sentence."""
    network, net = solution.network, indexed(solution.network)
    if over := over_demand(solution):
        value, demand = delivered(solution)[over[0]], net.demand[over[0]]
        delivers = does(commodity_phrase(network, over[0]), "deliver")
        text = f"{delivers} {amount(network, value)}, past a demand of {amount(network, demand)}"
        return text + _others_too(len(over) - 1)
    passed = [each for each in terminal_amounts(solution) if each.met > each.amount * (1 + 1e-6)]
    if not passed:
        return None
    worst = max(passed, key=lambda each: each.met - each.amount)
    sends = does(commodity_phrase(network, worst.commodity), "send")
    way, limit = ("from", "supply") if worst.is_source else ("to", "need")
    return (
        f"{sends} {amount(network, worst.met)} {way} {shortened(network.nodes[worst.node].id)}, "
        f"past a {limit} of {amount(network, worst.amount)}{_others_too(len(passed) - 1)}"
    )


def _others_too(count: int) -> str:
    return f" (as {'does' if count == 1 else 'do'} {counted(count, 'other')})" if count else ""


def who_sends(solution: Solution, arc: int, use: ArcUse) -> str:
    """Who enters the arc at which steps; or, where that takes too many words, who sends most."""
    network = solution.network
    phases = [
        (users, use.steps[list(columns)])
        for users, columns in groupby(
            range(len(use.steps)), lambda column: np.flatnonzero(use.flows[:, column]).tolist()
        )
        if users
    ]
    has_all_steps = solution.horizon is not None and len(use.steps) > solution.horizon
    is_short = is_small(network) and 0 < len(phases) <= 3 and len(network.commodities) <= 3
    if not (has_all_steps and is_short):
        return main_users(solution, arc)
    parts = [
        f"{commodity_list(network, users)}{' alone' if len(users) == 1 else ''} {at_steps(steps)}"
        for users, steps in phases
    ]
    return f"Who sends on {arc_name(network, arc)}: {'; '.join(parts)}."


def highlighted_paths(solution: Solution, commodity: int, paths: list[tuple[PathFlow, int]]) -> str:
    """Describe the highlighted paths, each of which comes with the step of its departure."""
    network, name = solution.network, commodity_phrase(solution.network, commodity)
    if not paths:
        return f"No flow of {name} enters that arc at that step."
    path, departure = max(paths, key=lambda each: each[0].rate)
    nodes = nodes_along(network, path.arcs)
    if len(nodes) > _MOST_NODES:
        nodes[3:-3] = ["…"]
    text = f"{amount(network, path.rate)} of {name} along {' → '.join(map(shortened, nodes))}"
    if solution.horizon is not None:
        arrival = departure + path.duration
        text += f", leaving at step {departure:,} and arriving at step {arrival:,}"
    more = f", and {counted(len(paths) - 1, 'smaller path')}" if len(paths) > 1 else ""
    return f"In yellow: {text}{more}."
