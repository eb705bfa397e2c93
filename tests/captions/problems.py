"""Seeded problems for the captions, and their numbers read from the public tables alone."""

import html
import random
import re
from decimal import Decimal
from functools import cache

import numpy as np

from mcf_core import Options, solve
from mcf_core.modes import modes_for
from tests.cases import random_extended_network, random_network

NUMBER = r"\d[\d,]*(?:\.\d+)?(?:e-\d+)?"


@cache
def compared(seed):
    """One problem in every mode. Odd seeds have schedules, terminals and priorities."""
    rng = random.Random(seed)
    network = random_extended_network(seed) if seed % 2 else random_network(seed)
    static = rng.random() < 0.2
    odds = {"integral": 0.2, "storage": 0.3, "limit_to_demand": 0.5, "as_printed": 0.1}
    odds |= {"reclaim": 0.15, "contraflow": 0.25}
    switches = {switch: rng.random() < chance for switch, chance in odds.items()}
    options = Options(static=static, horizon=None if static else rng.randint(3, 8), **switches)
    if rng.random() < 0.1:
        options = options.replace(weight=lambda competitors: competitors["weight"] ** 0.5)
    return in_every_mode(network, options)


def in_every_mode(network, options):
    modes = modes_for(options.static)
    return {mode.key: solve(network, options.replace(sharing=mode.key)) for mode in modes}


def steps_of(solution):
    return np.arange((solution.horizon or 0) + 1)


def cells(solution, table):
    """The flows or shares as [commodity, arc, step]."""
    network, steps = solution.network, len(steps_of(solution))
    names, ids = [each.name for each in network.commodities], [arc.id for arc in network.arcs]
    found = np.zeros((len(names), len(ids), steps))
    for row in getattr(solution, table).fillna({"time": -1}).itertuples():
        found[
            names.index(row.commodity),
            ids.index(row.arc),
            slice(None) if row.time < 0 else row.time,
        ] = row.value
    if solution.horizon is not None:
        for place, arc in enumerate(network.arcs):
            found[:, place, max(steps - arc.transit, 0) :] = 0
    return found


def plain(markup):
    return " ".join(html.unescape(re.sub("<.*?>", " ", markup)).split())


def exactly(printed):
    return Decimal(printed.replace(",", ""))


def value_of(printed):
    return float(exactly(printed))
