"""The wishes of the fair optimum, and a first bound on its fraction.

A commodity counts if it can deliver something alone and its demand is not 0. Its wish w_i is its
demand or, without one, the most that it can deliver alone. Since no commodity delivers more among
the others than alone, λ ≤ min over i of (the most that i delivers alone) / w_i.
"""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from mcf_core.network import Bools, Floats
from mcf_core.optimum.alone import best_repeated_flow, cut_as_dual_values, repeated_flow_is_maximal
from mcf_core.optimum.dual_values import DualValues
from mcf_core.optimum.methods import maximise_total
from mcf_core.optimum.objectives import Total
from mcf_core.optimum.paths import Flow, Paths
from mcf_core.optimum.pricing import Pricing
from mcf_core.optimum.problem import Problem
from mcf_core.optimum.search import Search, Watcher
from mcf_core.results import Alone, Runs


class Wishes(NamedTuple):
    # Per commodity; 0 for one that does not count.
    amounts: Floats
    # Per commodity, an upper bound on what it delivers alone, which `proofs` prove.
    bounds: Floats
    # Where the wish is not the demand, the proof also holds a flow that delivers the wish.
    proofs: list[Alone]

    def first_bound(self, problem: Problem) -> tuple[float, DualValues]:
        """The bound on λ from the commodity that gets the least part of its wish even alone."""
        possible, counts = np.minimum(self.bounds, problem.demand_limits), self.amounts > 0
        fractions = np.divide(
            possible, self.amounts, out=np.full(len(counts), np.inf), where=counts
        )
        worst = int(fractions.argmin())
        proof, scale = self.proofs[worst], self.amounts.sum() / self.amounts[worst]
        duals = DualValues(problem.per_copy(proof.prices) * scale, proof.terminal_prices * scale)
        return float(fractions[worst]), duals

    def own_paths(self, problem: Problem) -> Paths:
        """The paths that the counting commodities take alone, as the first columns."""
        own = [path for each in self.proofs for path in each.paths if self.amounts[path.commodity]]
        copies = [np.add(path.arcs, np.multiply(path.entries, problem.arcs)) for path in own]
        paths = Paths.of([path.commodity for path in own], [each.tolist() for each in copies])
        return paths.shifted(problem, problem.horizon)[1]


def find_wishes(problem: Problem, watcher: Watcher) -> Wishes:
    """Each commodity's wish, with an upper bound on what it delivers alone and its proof.

    The watcher cannot stop this, since no fraction has a meaning without the exact wishes.
    """
    demand, proofs = problem.net.demand, []
    bounds, no_terminal_prices = np.zeros(problem.commodities), np.zeros(problem.arcs)
    for commodity in range(problem.commodities):

        def report(*_: object, done: float = commodity / problem.commodities) -> None:
            watcher.progress(done, "Routing each commodity alone")

        report()
        if np.isfinite(demand[commodity]) or repeated_flow_is_maximal(problem, commodity):
            routing = best_repeated_flow(problem, commodity)
            cut = cut_as_dual_values(routing.cut)
            bounds[commodity] = routing.value
            proofs.append(Alone(routing.trace_paths(), cut, no_terminal_prices))
        else:
            bounds[commodity], proof = _maximum_alone(
                problem, commodity, Watcher(None, report, None)
            )
            proofs.append(proof)
    amounts = np.where(np.isfinite(demand), demand, bounds)
    return Wishes(np.where(_can_deliver(problem), amounts, 0), bounds, proofs)


def _maximum_alone(problem: Problem, commodity: int, watcher: Watcher) -> tuple[float, Alone]:
    search = Search(problem.of_one(commodity), Total(np.zeros(1)), watcher)
    maximise_total(search, Flow.joined([]))
    paths = search.incumbent.path_flows(0, problem.net.transit)
    certificate = search.certificate
    step, arc = np.nonzero(certificate.prices)
    prices = Runs.of(commodity, arc, step, step, certificate.prices[step, arc])
    own = [replace(path, commodity=commodity) for path in paths]
    return search.value, Alone(own, prices, certificate.terminal_prices)


def _can_deliver(problem: Problem) -> Bools:
    """Per commodity, whether a path arrives in time without a closed arc or an empty terminal."""
    is_empty = np.tile(problem.terminal_limits == 0, problem.steps)
    return np.isfinite(Pricing(problem).sweep(np.where(is_empty, np.inf, 0)).per_commodity)
