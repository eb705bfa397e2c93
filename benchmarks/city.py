"""Whole trip tables, read by origin, and contraflow: python -m benchmarks.city

All times are CPU seconds, and every answer is verified.
"""

import sys
import warnings
from functools import partial
from time import process_time

from benchmarks.optimum import timed
from benchmarks.speed import RULES, SHARED, seconds_for
from mcf_core import Network, Options, Solution, example_network, read_network, solve, verify

TNTP = SHARED / "data" / "tntp"
# The app gives an optimum 0.6 of its default time limit of 120 s.
APP_SECONDS = 72
LIMITED = Options(sharing="optimal", limit_to_demand=True)


def city(name: str, *, by_origin: bool = False, top: int | None = None) -> Network:
    files = [TNTP / f"{name}_{part}.tntp" for part in ("net", "trips")]
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        return read_network(files, by_origin=by_origin, top=top)


def report(what: str, network: Network, options: Options) -> Solution:
    """Solve as the app does, and print the time, the answer, and when the gap fell below 5%."""
    start, close_at = process_time(), []

    def stop_when(found: float, bound: float) -> bool:
        if found >= 0.95 * bound:
            close_at.append(process_time() - start)
        return process_time() - start > APP_SECONDS

    solution, seconds = timed(partial(solve, network, options, stop_when=stop_when))
    if not verify(solution):
        sys.exit(f"{what}: {verify(solution)}")
    answer = f"{solution.value:,.2f}" + ("" if solution.proven else f" of {solution.bound:,.2f}")
    close = min([*close_at, seconds] if solution.proven else close_at, default=None)
    gap = "never within 5%" if close is None else f"within 5% after {close:.1f} s"
    print(f"{what}: {answer} in {seconds:.1f} s, {gap}", flush=True)
    return solution


def rules_on_anaheim() -> None:
    network = city("Anaheim", by_origin=True)
    for rule in RULES:
        for limited in (False, True):
            seconds = seconds_for(network, rule.replace(limit_to_demand=limited), at_least=2)
            what = f"{rule.sharing}{', limited to demand' if limited else ''}"
            print(f"Anaheim by origin, T = 60, {what}: {seconds:.2f} s", flush=True)


def optimum_of_sioux_falls() -> None:
    options = LIMITED.replace(horizon=60)
    by_origin = report("Sioux Falls by origin, T = 60", city("SiouxFalls", by_origin=True), options)
    single = report("Sioux Falls by trip, T = 60", city("SiouxFalls"), options)
    if abs(by_origin.value - single.value) > 1e-6 * single.value:
        sys.exit("The two readings of the trip table disagree.")


def optimum_of_anaheim() -> None:
    network = city("Anaheim", by_origin=True)
    report("Anaheim by origin, T = 30", network, LIMITED.replace(horizon=30))


def contraflow(name: str, network: Network, horizon: int | None) -> None:
    for reversing in (False, True):
        options = Options(sharing="optimal", horizon=horizon, contraflow=reversing)
        report(f"{name}, {'with' if reversing else 'without'} contraflow", network, options)


if __name__ == "__main__":
    contraflow("The river town", example_network("river-town"), None)
    if not TNTP.exists():
        sys.exit(f"{TNTP} is absent, so Sioux Falls and Anaheim are left out.")
    contraflow("Sioux Falls with 20 trips, T = 60", city("SiouxFalls", top=20), 60)
    rules_on_anaheim()
    optimum_of_sioux_falls()
    optimum_of_anaheim()
