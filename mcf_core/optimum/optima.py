"""The optimum and the fair optimum, each with the dual values that prove it.

With v_i the amount that commodity i delivers, and over all feasible flows:

    the optimum        maximises Σ v_i;
    the fair optimum   first maximises λ subject to v_i ≥ λ w_i for the wishes w (a maximum
                       concurrent flow), and then Σ v_i subject to v_i ≥ λ* w_i.
"""

from typing import NamedTuple

import numpy as np

from mcf_core.optimum.methods import close_gap, maximise_total
from mcf_core.optimum.objectives import Fraction, Total
from mcf_core.optimum.paths import Flow
from mcf_core.optimum.problem import Problem
from mcf_core.optimum.search import Search, Watcher
from mcf_core.optimum.wishes import find_wishes
from mcf_core.results import Claims, Fairness, Results


class Outcome(NamedTuple):
    """The finished or stopped search for the total."""

    search: Search
    # The part of the incumbent that was fixed before that search.
    reserved: Flow
    # Whether it took the arc formulation.
    is_congested: bool
    fairness: Fairness | None = None


def optimum(problem: Problem, claims: Claims, watcher: Watcher) -> Results:
    """The greatest total under the bundle constraints alone."""
    return _results(greatest_total(problem, watcher), claims)


def fair_optimum(problem: Problem, claims: Claims, watcher: Watcher) -> Results:
    """First the greatest fraction of every wish, then the greatest total that keeps it."""
    return _results(greatest_fair_total(problem, watcher), claims)


def greatest_total(problem: Problem, watcher: Watcher) -> Outcome:
    search, nothing = (
        Search(problem, Total(np.zeros(problem.commodities)), watcher),
        Flow.joined([]),
    )
    return Outcome(search, nothing, maximise_total(search, nothing))


def greatest_fair_total(problem: Problem, watcher: Watcher) -> Outcome:
    wishes = find_wishes(problem, watcher)
    without_demand = np.flatnonzero(np.isinf(problem.net.demand)).tolist()
    alone = {commodity: wishes.proofs[commodity] for commodity in without_demand}
    if not wishes.amounts.any():
        fairness = Fairness(wishes.amounts, alone, None)
        return greatest_total(problem, watcher)._replace(fairness=fairness)
    most, duals = wishes.first_bound(problem)
    fraction = Search(problem, Fraction(wishes.amounts, most), watcher)
    fraction.submit_duals(duals)
    is_congested = close_gap(fraction, wishes.own_paths(problem), Flow.joined([]))
    fair, targets = fraction.incumbent, fraction.value * wishes.amounts
    total = Search(problem, Total(targets), watcher)
    total.submit_flow(fair)
    # A target this far below the total would be lost in HiGHS's tolerance, so it keeps its flow.
    is_tiny = targets < 1e-8 * np.minimum(wishes.bounds, problem.demand_limits).max()
    reserved = fair.where(is_tiny[fair.paths.commodity])
    is_congested = maximise_total(total, reserved, is_congested)
    fairness = Fairness(wishes.amounts, alone, fraction.certificate)
    return Outcome(total, reserved, is_congested, fairness)


def _results(outcome: Outcome, claims: Claims) -> Results:
    search = outcome.search
    return Results(
        claims,
        None,
        search.incumbent.routings(search.problem),
        search.certificate,
        fairness=outcome.fairness,
        stopped=search.watcher.stopped,
    )
