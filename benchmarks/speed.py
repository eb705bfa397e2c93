"""The algorithms beside their peers, and against themselves: python -m benchmarks.speed"""

import argparse
import json
import math
import statistics
import sys
import time
import tracemalloc

from benchmarks.local_app import ROOT
from benchmarks.peers import arc_flow_optimum, networkx_layers
from mcf_core import Commodity, Network, Options, Solution, solve
from mcf_core.formats.native import from_dict
from mcf_core.formats.reader import load, read_files
from mcf_core.generator import generate

SHARED = ROOT.parent / "shared"
RULES = Options(horizon=60), Options(sharing="flow-dependent", horizon=60)


def networks() -> list[Network]:
    cases = SHARED / "road-cases.jsonl"
    if not cases.exists():
        print("../shared is absent, so generated networks stand in for the road networks.")
        return [generate(side, side, side, 10, True) for side in (4, 5, 6)]
    return [
        from_dict(json.loads(line)["network"]) for line in cases.read_text("utf-8").splitlines()
    ]


def timed(network: Network, options: Options, repeats: int = 3) -> tuple[Solution, float]:
    seconds = math.inf
    for _ in range(repeats):
        start = time.perf_counter()
        solution = solve(network, options)
        seconds = min(seconds, time.perf_counter() - start)
    return solution, seconds


def peak_megabytes(network: Network, options: Options) -> float:
    tracemalloc.start()
    solve(network, options)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 2**20


def against_peers(network: Network, patience: float) -> float:
    """Prints each ratio, and returns the optimum's."""
    for options in (*RULES, Options(sharing="optimal", horizon=60, time_limit=patience)):
        optimal = options.sharing == "optimal"
        solution, ours = timed(network, options, 1 if optimal else 3)
        if optimal:
            start = time.perf_counter()
            value, theirs = arc_flow_optimum(network, 60, patience), time.perf_counter() - start
        else:
            value, theirs = networkx_layers(solution)
        stopped = " (ours stopped)" * (not solution.proven) + " (peer stopped)" * (value is None)
        if not stopped and not math.isclose(solution.value, value or 0, rel_tol=1e-6):
            sys.exit(f"{network.name}: {solution.value} disagrees with the peer's {value}.")
        figures = f"{ours:.3f} s against {theirs:.1f} s, {theirs / ours:.1f}×"
        print(f"{network.name}, {options.sharing}: {figures}{stopped}", flush=True)
    return theirs / ours


def growth(network: Network) -> None:
    trips = network.commodities
    tenfold = [Commodity(f"k{n}", each.source, each.sink) for n, each in enumerate([*trips] * 10)]
    for options in RULES:
        seconds, megabytes = timed(network, options)[1], peak_megabytes(network, options)
        for what, problem in {
            "horizon": (network, options.replace(horizon=600)),
            "commodities": (network.replace(commodities=tenfold), options),
        }.items():
            slower, larger = timed(*problem)[1] / seconds, peak_megabytes(*problem) / megabytes
            print(f"10× the {what}, {options.sharing}: {slower:.1f}× time, {larger:.1f}× memory")


def all_trips() -> None:
    files = [SHARED / f"data/tntp/SiouxFalls_{part}.tntp" for part in ("net", "trips")]
    if not files[0].exists():
        print("../shared is absent, so the 528 Sioux Falls trips are left out.")
        return
    network = read_files(load(files)).network
    for options in RULES:
        seconds, megabytes = timed(network, options)[1], peak_megabytes(network, options)
        print(f"All Sioux Falls trips, {options.sharing}: {seconds:.2f} s, {megabytes:.0f} MB")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--networks", type=int, default=3, help="how many, smallest first")
    parser.add_argument("--patience", type=float, default=900, help="seconds for each optimum")
    args = parser.parse_args()
    chosen = networks()[: args.networks]
    growth(chosen[0])
    all_trips()
    ratios = [against_peers(each, args.patience) for each in chosen]
    print(f"The optimum, geometric mean: {statistics.geometric_mean(ratios):.0f}×")
