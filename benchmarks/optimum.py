"""The optimum beside HiGHS on the arc formulation: python -m benchmarks.optimum

All times are CPU seconds.
"""

import argparse
import math
import statistics
import sys
from collections.abc import Callable
from functools import partial
from time import process_time
from typing import TypeVar

from benchmarks.peers import arc_flow_optimum
from benchmarks.speed import networks, seconds_for
from mcf_core import Network, Options, Solution, solve, verify
from mcf_core.examples.generator import generate

Result = TypeVar("Result")
# Seed and side. The horizon is four times the side.
GRIDS = (1, 10), (2, 10), (3, 11), (4, 11), (5, 12), (12, 12)
# All run at HiGHS's usual tolerances. Interior point is first, since it never takes very long.
METHODS = "ipx", "hipdlp", "simplex"


def timed(work: Callable[[], Result]) -> tuple[Result, float]:
    start = process_time()
    return work(), process_time() - start


def require_right(solution: Solution, optimum: float | None) -> None:
    assert solution.bound is not None and optimum is not None
    is_bracketed = solution.value * (1 - 1e-6) <= optimum <= solution.bound * (1 + 1e-6)
    if not (is_bracketed and verify(solution)):
        sys.exit(f"{solution!r} is not verified, or disagrees with the peer's {optimum}.")


def congested_grid(seed: int, side: int) -> None:
    """Our flow and bound after a tenth of interior point's time, and our time to the optimum."""
    network, options = (
        generate(seed, side, side, 10, True),
        Options(sharing="optimal", horizon=4 * side),
    )
    optimum, theirs = timed(partial(arc_flow_optimum, network, 4 * side, "ipx"))
    # Stopping takes a moment, which must fit into the tenth as well.
    deadline = process_time() + 0.1 * theirs - 0.3
    early, soon = timed(
        partial(solve, network, options, stop_when=lambda *_: process_time() > deadline)
    )
    proved, ours = timed(partial(solve, network, options))
    for solution in (early, proved):
        require_right(solution, optimum)
    assert optimum and early.bound and proved.proven
    print(
        f"Seed {seed}, side {side}: interior point {theirs:.1f} s. After {soon / theirs:.1%} of "
        f"that, flow {early.value / optimum:.1%} and bound {early.bound / optimum:.1%}. "
        f"Proved in {ours:.1f} s, {theirs / ours:.1f}×",
        flush=True,
    )


def against_the_quickest_method(network: Network, horizon: int) -> None:
    """Our time beside each of HiGHS's methods, which is stopped once another was quicker."""
    options = Options(sharing="optimal", horizon=horizon)
    solution, ours, shown, quickest = solve(network, options), [], [], math.inf
    for method in METHODS:
        optimum, seconds = timed(partial(arc_flow_optimum, network, horizon, method, quickest))
        if optimum is not None:
            require_right(solution, optimum)
            quickest = min(quickest, seconds)
        shown.append(f"{method} {'over ' if optimum is None else ''}{seconds:.2f} s")
        # A shared machine's speed swings, so we are timed anew after each method.
        ours.append(seconds_for(network, options, at_least=0.5))
    mine = statistics.mean(ours)
    print(f"{network.name}: {mine:.3f} s, {quickest / mine:.1f}×; {', '.join(shown)}", flush=True)


def grids() -> None:
    for seed, side in GRIDS:
        congested_grid(seed, side)


def road_cases() -> None:
    for network in networks():
        against_the_quickest_method(network, 60)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", choices=["grids", "road-cases"])
    args = parser.parse_args()
    if args.only in (None, "grids"):
        grids()
    if args.only in (None, "road-cases"):
        road_cases()
