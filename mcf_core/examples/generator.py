"""Seeded random networks in which every commodity has a path."""

import random

from mcf_core.network import Arc, Commodity, Network, Node


def generate(seed: int, columns: int, rows: int, commodities: int, two_way: bool) -> Network:
    """A grid of streets, crossed from its left column to its right one."""
    rng = random.Random(seed)
    names = [[str(x * rows + y + 1) for y in range(rows)] for x in range(columns)]
    nodes = [Node(name, 1.4 * x, -y) for x, each in enumerate(names) for y, name in enumerate(each)]
    links = [(names[x][y], names[x + 1][y]) for x in range(columns - 1) for y in range(rows)]
    # Side streets run down and up in turn, so that any row can reach any other.
    for x, column in enumerate(names):
        links += [(column[y + x % 2], column[y + 1 - x % 2]) for y in range(rows - 1)]
    if two_way:
        links += [(head, tail) for tail, head in links]
    arcs = [
        Arc(f"e{place}", *link, rng.randint(2, 9), rng.randint(1, 2))
        for place, link in enumerate(links, 1)
    ]
    grid_commodities = [
        Commodity(f"k{place}", rng.choice(names[0]), rng.choice(names[-1]), 5 * rng.randint(1, 8))
        for place in range(1, commodities + 1)
    ]
    return Network(arcs, grid_commodities, nodes, f"grid-{seed}", horizon=2 * (columns + rows))
