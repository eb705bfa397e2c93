"""Estimating the cost of a solve, and solving several problems as one job for the app."""

from collections.abc import Sequence

from mcf_core.analysis.closest_flow import closest_flow
from mcf_core.network import Network
from mcf_core.optimum.search import StopWhen
from mcf_core.options import Options, expands_time
from mcf_core.solution import Solution
from mcf_core.solver import Progress, solve
from mcf_core.verification import Verdict, verify

# Up to this effort, about a quarter of a second, work is done as the controls move.
LIGHT = 300_000


class Solved:
    """A solution with its verdict, which is computed on first use unless it is given."""

    def __init__(self, solution: Solution, verdict: Verdict | None = None) -> None:
        self.solution, self._verdict = solution, verdict

    @property
    def verdict(self) -> Verdict:
        if self._verdict is None:
            self._verdict = verify(self.solution)
        return self._verdict


def effort(network: Network, options: Options) -> float:
    """A rough cost, in units of about a microsecond. Efforts add up.

    An optimum's time depends most on congestion, which is unknown before the solve. Its factors
    suit a congested grid, so a road network with few trips takes far less.
    """
    arcs, commodities = max(len(network.arcs), len(network.nodes)), len(network.commodities)
    over_time = options.horizon is not None and expands_time(options, network)
    steps = (options.horizon or 0) + 1 if over_time else 0
    layers = steps * (arcs * commodities + 400)
    fair_optimum = 4.0
    if options.by_rule:
        factor = 1.5 if options.reclaim or options.integral else 0.5
    else:
        factor = fair_optimum if options.mode.has_fraction else 1.5
    if options.contraflow:
        # The plan is an optimum over both directions of each arc, also where a rule follows.
        factor += 3 * fair_optimum
    return commodities * (1_000 + 12 * arcs) + factor * layers


def solve_each(
    network: Network,
    problems: Sequence[Options],
    verified: bool,
    *,
    progress: Progress,
    stop_when: StopWhen | None = None,
) -> list[Solved]:
    solved = []
    for place, options in enumerate(problems):

        def report(done: float, stage: str, place: int = place) -> None:
            progress((place + 0.7 * done) / len(problems), stage)

        solution = solve(network, options, progress=report, stop_when=stop_when)
        report(1, "Checking the result")
        solved.append(Solved(solution, verify(solution) if verified else None))
    return solved


def reroute(before: Solution, after: Solution, verified: bool, *, progress: Progress) -> Solved:
    """`closest_flow` as a job."""
    progress(0, "Routing the flow close to the unchanged one")
    closest = closest_flow(before, after)
    progress(0.4, "Checking the result")
    return Solved(closest, verify(closest) if verified else None)
