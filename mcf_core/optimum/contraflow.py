"""The optima with contraflow: the reversed lanes are chosen together with the flow.

The search runs on the two-way network, in which arc m + e is the opposite direction of the real arc
e, and the two share e's capacity (see `lanes`). It finds the greatest total V. Then it maximises

    total − ε × reversed capacity.

For a small enough ε > 0 the total stays V (an exact penalty), and then no flow with the total V
reverses less capacity.
"""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from mcf_core.contraflow import with_reversed_lanes
from mcf_core.network import Arc, Floats, Indexed, Ints, Network, indexed, real_arcs
from mcf_core.optimum.dual_values import DualValues
from mcf_core.optimum.lanes import parts_needed, reversed_capacity
from mcf_core.optimum.methods import close_gap
from mcf_core.optimum.objectives import Total
from mcf_core.optimum.optima import Outcome, greatest_fair_total, greatest_total
from mcf_core.optimum.paths import Flow
from mcf_core.optimum.problem import NO_ARC, Problem
from mcf_core.optimum.search import Search, Watcher
from mcf_core.options import Options
from mcf_core.results import Certificate, Claims, Plan, Results, tidy

# The values of ε that are tried in turn. The first is nearly always small enough.
_LANE_COSTS = [10.0**-power for power in range(2, 22, 2)]
# No lane is reversed for a path that carries less than this part of its commodity's flow.
_NEGLIGIBLE = 1e-11


def optimum_with_contraflow(
    network: Network,
    options: Options,
    fair: bool,
    watcher: Watcher,
    claims_of: Callable[[Network], Claims],
) -> tuple[Network, Results]:
    """The network as the best plan leaves it, and the results of the (fair) optimum on it."""
    two_way = two_way_problem(network, options)
    outcome = (greatest_fair_total if fair else greatest_total)(two_way, watcher)
    least = _least_reversal(outcome)
    flow = (least or outcome.search).incumbent
    flow = flow.where(flow.rates > _NEGLIGIBLE * flow.values(two_way)[flow.paths.commodity])
    parts = _parts(two_way, flow)
    planned = with_reversed_lanes(network, parts)
    # Per arc of the planned network, the two-way network's: real, reversed, and then helper arcs.
    real, arcs = len(parts), len(network.arcs)
    kept = np.concatenate([np.arange(real), arcs + np.flatnonzero(parts), np.arange(real, arcs)])

    def renumbered(proof: Certificate) -> Certificate:
        prices, terminal_prices = proof.prices[:, kept], proof.terminal_prices[kept]
        return Certificate(prices, proof.bound, terminal_prices, proof.prices[:, arcs:])

    plan, fairness = Plan(network, parts), outcome.fairness
    if least:
        plan = Plan(network, parts, least.objective.lane_cost, renumbered(least.certificate))
    if fairness and fairness.certificate:
        fairness = replace(fairness, certificate=renumbered(fairness.certificate))
    problem = Problem(indexed(planned), options)
    flow = _on_arcs(flow, two_way, kept)
    flow = flow.scaled_into(problem, problem.limits, outcome.search.objective.targets)
    results = Results(
        claims_of(planned),
        None,
        flow.routings(problem),
        renumbered(outcome.search.certificate),
        fairness=fairness,
        stopped=watcher.stopped,
        plan=plan,
    )
    return planned, results


def two_way_problem(network: Network, options: Options) -> Problem:
    """The problem with an opposite direction added for each real arc.

    An arc that must keep its direction has an opposite direction without capacity.
    """
    opposite = [
        replace(arc, tail=arc.head, head=arc.tail)
        if arc.reversible
        else Arc(arc.id, arc.head, arc.tail, 0)
        for arc in real_arcs(network)
    ]
    net = Indexed.of(network.nodes, [*network.arcs, *opposite], network.commodities)
    reversed_from = np.append(np.full(len(network.arcs), NO_ARC), np.arange(len(opposite)))
    return Problem(net, options, reversed_from)


def _least_reversal(outcome: Outcome) -> Search | None:
    """The search whose incumbent has the greatest total and reverses least.

    None if nothing is reversed as it is, or if the watcher stops it first.
    """
    best, problem = outcome.search, outcome.search.problem
    if best.watcher.stopped or not reversed_capacity(problem, best.incumbent.loads(problem)):
        return None
    proof = best.certificate
    for lane_cost in _LANE_COSTS:
        search = Search(problem, Total(best.objective.targets, lane_cost), best.watcher)
        search.submit_flow(best.incumbent)
        search.submit_duals(DualValues(proof.prices.reshape(-1), proof.terminal_prices))
        close_gap(search, best.incumbent.paths, outcome.reserved, outcome.is_congested)
        if search.incumbent.rates.sum() >= best.value * (1 - 1e-9):
            return search
        if best.watcher.stopped:
            break
    return None


def _parts(problem: Problem, flow: Flow) -> Floats:
    """Per real arc, the least part to reverse for this flow."""
    needed, (arcs, opposite) = parts_needed(problem, flow.loads(problem)), problem.lanes
    parts, forward = tidy(needed[opposite]), needed[arcs]
    # Floats near 1 are 1e-16 apart, so 1 − p may fall short of a tiny flow that goes forward.
    is_short = 1 - parts < forward * (1 - 1e-12)
    return np.where(is_short, np.maximum(np.nextafter(1 - forward, 0), 0), parts)


def _on_arcs(flow: Flow, problem: Problem, kept: Ints) -> Flow:
    """The flow on the arcs `kept`, numbered by their position there."""
    position = np.full(problem.arcs, NO_ARC)
    position[kept] = np.arange(len(kept))
    flow = flow.where(flow.paths.least(np.tile(position, problem.steps)) != NO_ARC)
    step, arc = np.divmod(flow.paths.copies, max(problem.arcs, 1))
    return Flow(replace(flow.paths, copies=step * len(kept) + position[arc]), flow.rates)
