"""The expected values, and small networks for tests."""

import json
import random
from dataclasses import replace
from pathlib import Path

from mcf_core import Arc, Commodity, Network, Node, Options, Period
from mcf_core.formats.native import from_dict
from tests.shared_data import DATA, SHARED


def load_cases(path):
    if not path.exists():
        return []
    lines = map(json.loads, path.read_text(encoding="utf-8").splitlines())
    return [(from_dict(line["network"]), line["runs"]) for line in lines]


CASES = load_cases(Path(__file__).with_name("cases.jsonl"))
FAIR_CASES = load_cases(Path(__file__).with_name("fair-cases.jsonl"))
PLANNING_CASES = load_cases(Path(__file__).with_name("planning-cases.jsonl"))
PUBLISHED_PLANNING_CASES = load_cases(DATA / "published-planning-cases.jsonl")
PUBLISHED_CASES = load_cases(DATA / "published-cases.jsonl")
ROAD_CASES = load_cases(SHARED / "road-cases.jsonl")


def case(name):
    return next(
        network for network, _ in CASES + PLANNING_CASES + ROAD_CASES if network.name == name
    )


def network_of(arcs, commodities, **more):
    """A network from (tail, head, capacity, transit) and (source, sink, demand) tuples."""
    return Network(
        [Arc(f"e{place}", *arc) for place, arc in enumerate(arcs, 1)],
        [Commodity(f"k{place}", *each) for place, each in enumerate(commodities, 1)],
        **more,
    )


def random_network(seed, capacities=(0, 1, 2, 3, 5, 8, 2.5, 0.7), transits=(0, 1, 1, 2, 3)):
    """Small and awkward: loops, parallel arcs, zones, storage and shared terminals."""
    rng = random.Random(seed)
    names = [f"n{place}" for place in range(rng.randint(3, 7))]
    arcs = [
        (rng.choice(names), rng.choice(names), rng.choice(capacities), rng.choice(transits))
        for _ in range(rng.randint(4, 22))
    ]
    commodities = [
        (*rng.sample(names, 2), rng.choice([None, 0, 2, 7.5, 20])) for _ in range(rng.randint(1, 4))
    ]
    nodes = [Node(name, storage=rng.random() < 0.2, through=rng.random() < 0.9) for name in names]
    return network_of(arcs, commodities, nodes=nodes)


def random_extended_network(seed):
    """A random network with schedules, several terminals, priorities and arcs that cannot turn."""
    rng, network = random.Random(-seed - 1), random_network(seed)
    names = [node.id for node in network.nodes]

    def schedule():
        first, length = rng.randint(0, 4), rng.randint(0, 3)
        periods = [
            Period(first, first + length, rng.choice([0, 0, 1, 2.5, 9])),
            Period(first + length + rng.randint(1, 2), None, rng.choice([0, 1.5, 4])),
        ]
        return periods[: rng.choice([0, 0, 0, 1, 2]) * (seed % 3 > 0)]

    def end(nodes):
        if rng.random() < 0.3:
            return nodes[0]
        return {node: rng.choice([None, 0, 1, 3.5, 12]) for node in nodes}

    def commodity(plain):
        terminals = rng.sample(names, rng.randint(2, min(len(names), 5)))
        split = rng.randint(1, len(terminals) - 1)
        ends = end(terminals[:split]), end(terminals[split:])
        return Commodity(plain.name, *ends, plain.demand, rng.choice([1, 1, 3, 0.5]))

    return network.replace(
        arcs=[
            replace(arc, schedule=schedule(), reversible=rng.random() < 0.8) for arc in network.arcs
        ],
        commodities=[commodity(each) for each in network.commodities],
    )


def options_of(run):
    """In the cases, a horizon of null asks for the static problem."""
    return Options(**run["options"], static=run["options"]["horizon"] is None)
