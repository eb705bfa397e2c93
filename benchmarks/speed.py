"""The rules beside NetworkX, and against themselves: python -m benchmarks.speed"""

import argparse
import json
import math
import statistics
import sys
import time
import tracemalloc
from itertools import product

from benchmarks.local_app import ROOT
from benchmarks.peers import networkx_layers
from mcf_core import Commodity, Network, Options, solve
from mcf_core.examples.generator import generate
from mcf_core.formats.native import from_dict
from mcf_core.formats.reader import load, read_files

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
    """The mean CPU time of a solve, over as many as fill `at_least` seconds."""
    start, runs = time.process_time(), 0
    while (seconds := time.process_time() - start) < at_least:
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
    name, mine = f"{network.name}, {options.sharing}", statistics.mean(ours)
    if not math.isclose(solution.value, sum(values), rel_tol=1e-6):
        sys.exit(f"{name}: {solution.value} disagrees with the peer's {sum(values)}.")
    print(
        f"{name}: {mine:.3f} s against {sum(theirs):.1f} s, {sum(theirs) / mine:.0f}×", flush=True
    )


def other_modes(network: Network) -> None:
    for name, options in {
        "proportional with reclaim": RULES[0].replace(reclaim=True),
        "flow-dependent with reclaim": RULES[1].replace(reclaim=True),
        "fair": Options(sharing="fair", horizon=60),
    }.items():
        print(f"{network.name}, {name}: {seconds_for(network, options):.2f} s", flush=True)


def growth(network: Network) -> None:
    commodities = network.commodities
    tenfold = [
        Commodity(f"k{n}", each.source, each.sink) for n, each in enumerate([*commodities] * 10)
    ]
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
    args = parser.parse_args()
    chosen = networks()[: args.networks]
    growth(chosen[0])
    all_trips()
    for each, rule in product(chosen, RULES):
        against_networkx(each, rule)
    for each in chosen:
        other_modes(each)
