"""The first columns, the first incumbent and the first bound for the greatest total.

The bound comes from the minimum cut over time that each commodity has alone. The flow is a
temporally repeated one: a static flow of all commodities together that maximises

    Σ_P (T + 1 − τ_P) f_P,

sent at every departure from which it arrives. It is often within a few per cent of the optimum, and
its paths cross so little that the simplex method then needs far fewer and cheaper pivots.
"""

import numpy as np

from mcf_core.optimum.alone import best_repeated_flow, cut_as_dual_values
from mcf_core.optimum.column_generation import feasible
from mcf_core.optimum.constraints import Constraints
from mcf_core.optimum.dual_values import DualValues
from mcf_core.optimum.master import RestrictedMaster
from mcf_core.optimum.objectives import Total
from mcf_core.optimum.paths import Flow, Paths
from mcf_core.optimum.pricing import Pricing
from mcf_core.optimum.problem import Problem
from mcf_core.optimum.search import Search
from mcf_core.results import Runs

# Most networks need far fewer, and the static flow need not be the best.
_MOST_ROUNDS = 40
_LEAST_REDUCED_COST = 1e-6


def plain_start(search: Search) -> Paths:
    """The start of a small problem: each departure's path over the fewest arcs.

    The first incumbent fills these paths commodity by commodity, as one would by hand. If that is
    optimal, it is the answer, so the commodities that are listed first tend to be served first.
    """
    duals = DualValues.zero(search.problem)
    shortest = search.pricing.sweep(duals.lengths)
    search.submit_duals(duals, shortest)
    first_arc, step = np.nonzero(np.isfinite(shortest.lengths.T))
    paths = search.pricing.paths(step, first_arc)
    search.submit_flow(feasible(search, _greedy_flow(search.problem, paths), Flow.joined([])))
    return paths


def _greedy_flow(problem: Problem, paths: Paths) -> Flow:
    """Send as much as still fits along each path in turn."""
    (capacity, terminals, demands), rates = problem.split(problem.limits), np.zeros(len(paths))
    for place, (commodity, start) in enumerate(zip(paths.commodity, paths.starts, strict=True)):
        copies = paths.copies[start : start + paths.lengths[place]]
        arcs = copies % problem.arcs
        rates[place] = rate = min(capacity[copies].min(), terminals[arcs].min(), demands[commodity])
        capacity[copies] -= rate
        terminals[arcs] -= rate
        demands[commodity] -= rate
    return Flow(paths, rates)


def warm_start(search: Search) -> Paths:
    """Submit the bound and the flow. The flow may miss its targets, so its paths are returned."""
    problem, alone = search.problem, []
    for commodity in range(problem.commodities):
        search.watcher.progress(commodity / problem.commodities, "Routing each commodity alone")
        alone.append(best_repeated_flow(problem, commodity))
    limits = problem.demand_limits.tolist()
    cuts = [each.cut for each, limit in zip(alone, limits, strict=True) if each.value <= limit]
    copies = problem.per_copy(cut_as_dual_values(Runs.joined(cuts)))
    search.submit_duals(DualValues.zero(problem)._replace(copies=copies))
    own = [path for routing in alone for path in routing.trace_paths()]
    paths = Paths.of([path.commodity for path in own], [path.arcs for path in own])
    flow = _repeated(problem, _joint_static_flow(search, paths))
    search.submit_flow(feasible(search, flow, Flow.joined([])))
    return flow.paths


def _joint_static_flow(search: Search, paths: Paths) -> Flow:
    """The static flow of all commodities that maximises Σ (1 − τ_P / (T + 1)) f_P.

    It is found by column generation, starting from `paths`.
    """
    static, flow = search.problem.per_step(), Flow.joined([])
    constraints = Constraints(static, Total(np.zeros(static.commodities)))
    master, pricing = RestrictedMaster(static, constraints, search.must_stop), Pricing(static)
    costs = search.problem.net.transit / search.problem.steps
    for _ in range(_MOST_ROUNDS):
        if not master.add_columns(paths, costs) or search.must_stop():
            break
        if (solution := master.solve()) is None:
            break
        flow, shortest = solution.flow, pricing.sweep(solution.duals.lengths + costs)
        reduced_costs = solution.earnings[shortest.commodity] - shortest.lengths
        paths = pricing.paths(*np.nonzero(reduced_costs > _LEAST_REDUCED_COST))
    return flow


def _repeated(problem: Problem, static: Flow) -> Flow:
    """Each static path at every departure from which it arrives and finds no arc closed."""
    static = static.where(static.paths.sums(problem.net.transit) <= problem.horizon)
    paths, transit = static.paths, problem.net.transit[static.paths.copies]
    before = transit.cumsum() - transit
    entry = before - before[paths.starts].repeat(paths.lengths)
    at_step_0 = Paths(paths.commodity, paths.lengths, entry * problem.arcs + paths.copies)
    origin, paths = at_step_0.shifted(problem, problem.horizon)
    return Flow(paths, static.rates[origin])
