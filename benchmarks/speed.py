"""The algorithms beside their peers, and against themselves: python -m benchmarks.speed"""

import argparse
import json
import math
import statistics
import sys
import time
import tracemalloc
from itertools import product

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


def seconds_for(network: Network, options: Options, at_least: float = 0.1) -> float:
    """The mean time of a solve, over as many as fill `at_least` seconds."""
    start, runs = time.perf_counter(), 0
    while (seconds := time.perf_counter() - start) < at_least:
        solve(network, options)
        runs += 1
    return seconds / runs


def peak_megabytes(network: Network, options: Options) -> float:
    tracemalloc.start()
    solve(network, options)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 2**20


def against_networkx(network: Network, options: Options) -> None:
    """A shared machine's speed swings, so we are timed anew after each of the peer's layers."""
    solution = solve(network, options)
    turns = [(*layer, seconds_for(network, options)) for layer in networkx_layers(solution)]
    values, theirs, ours = zip(*turns, strict=True)
    report(solution, sum(values), statistics.mean(ours), sum(theirs))


def against_arc_flows(network: Network, patience: float) -> float:
    options = Options(sharing="optimal", horizon=60, time_limit=patience)
    solution, before = solve(network, options), seconds_for(network, options, 1)
    start = time.perf_counter()
    value, theirs = arc_flow_optimum(network, 60, patience), time.perf_counter() - start
    ours = (before + seconds_for(network, options, 1)) / 2
    report(solution, value, ours, theirs)
    return theirs / ours


def report(solution: Solution, value: float | None, ours: float, theirs: float) -> None:
    name = f"{solution.network.name}, {solution.options.sharing}"
    stopped = " (ours stopped)" * (not solution.proven) + " (peer stopped)" * (value is None)
    if not stopped and not math.isclose(solution.value, value or 0, rel_tol=1e-6):
        sys.exit(f"{name}: {solution.value} disagrees with the peer's {value}.")
    print(f"{name}: {ours:.3f} s against {theirs:.1f} s, {theirs / ours:.1f}×{stopped}", flush=True)


def growth(network: Network) -> None:
    trips = network.commodities
    tenfold = [Commodity(f"k{n}", each.source, each.sink) for n, each in enumerate([*trips] * 10)]
    for options in RULES:
        for what, problem in {
            "horizon": (network, options.replace(horizon=600)),
            "commodities": (network.replace(commodities=tenfold), options),
        }.items():
            turns = [seconds_for(*problem) / seconds_for(network, options) for _ in range(9)]
            slower = statistics.median(turns)
            larger = peak_megabytes(*problem) / peak_megabytes(network, options)
            print(f"10× the {what}, {options.sharing}: {slower:.1f}× time, {larger:.1f}× memory")


def all_trips() -> None:
    files = [SHARED / f"data/tntp/SiouxFalls_{part}.tntp" for part in ("net", "trips")]
    if not files[0].exists():
        print("../shared is absent, so the 528 Sioux Falls trips are left out.")
        return
    network = read_files(load(files)).network
    for options in RULES:
        seconds, megabytes = seconds_for(network, options, 2), peak_megabytes(network, options)
        print(f"All Sioux Falls trips, {options.sharing}: {seconds:.2f} s, {megabytes:.0f} MB")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--networks", type=int, default=3, help="how many, smallest first")
    parser.add_argument("--patience", type=float, default=900, help="seconds for each optimum")
    args = parser.parse_args()
    chosen = networks()[: args.networks]
    growth(chosen[0])
    all_trips()
    for each, rule in product(chosen, RULES):
        against_networkx(each, rule)
    ratios = [against_arc_flows(each, args.patience) for each in chosen]
    print(f"The optimum, geometric mean: {statistics.geometric_mean(ratios):.0f}×")
