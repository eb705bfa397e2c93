"""Random problems, and ways to read numbers and shapes back from a figure."""

import html
import random
import re

import numpy as np
import pytest

from mcf_core import Options, solve
from mcf_core.contraflow import with_reversed_lanes
from mcf_core.figures.timing import traces_at
from mcf_core.modes import MODES
from mcf_core.network import real_arcs
from mcf_core.quantities import busiest_arcs
from tests.cases import random_extended_network, random_network

NUMBER = r"(?<![\w/.,])\d[\d,]*(?:\.\d+)?"
SWITCHES = ("integral", "storage", "limit_to_demand", "as_printed", "reclaim")


def problem(seed):
    """A solution and one of its arcs. Every second round of the modes has extensions."""
    rng = random.Random(seed)
    mode = list(MODES.values())[seed % len(MODES)]
    static = not mode.needs_horizon and rng.random() < 0.25
    switches = {switch: rng.random() < 0.3 for switch in SWITCHES}
    horizon = None if static else rng.randint(2, 8)
    network = random_network(seed)
    if seed // len(MODES) % 2:
        network = random_extended_network(seed)
        parts = [rng.choice([0.5, 1]) * (place < 2) for place in range(len(real_arcs(network)))]
        network = with_reversed_lanes(network, np.array(parts) * (rng.random() < 0.4))
    solution = solve(network, Options(sharing=mode.key, static=static, horizon=horizon, **switches))
    return solution, int(busiest_arcs(solution)[rng.choice([0, 0, 1])])


def from_tables(solution, arc):
    """Flows and shares as [commodity, step], from the public tables alone."""
    network, steps = solution.network, (solution.horizon or 0) + 1
    names, each = [one.name for one in network.commodities], network.arcs[arc]
    last = steps if solution.horizon is None else max(steps - each.transit, 0)
    found = []
    for table in (solution.flows, solution.shares):
        cells = np.zeros((len(names), steps))
        for row in table[table["arc"] == each.id].fillna({"time": -1}).itertuples():
            cells[names.index(row.commodity), slice(last) if row.time < 0 else row.time] = row.value
        cells[:, last:] = 0
        found.append(cells)
    return found


def plain(markup):
    return " ".join(html.unescape(re.sub("<.*?>", " ", re.sub("</?span.*?>", "", markup))).split())


def value_of(text):
    """'<0.1' counts as 0.05."""
    return float(text.lstrip("<").replace(",", "")) / (2 if text.startswith("<") else 1)


def in_a_table(value):
    """Equal to the four digits of a total or a hover."""
    return pytest.approx(value, rel=1e-3, abs=1e-6)


def on_a_picture(value, scale):
    """Equal within half of the last place, where `scale` has three digits."""
    return pytest.approx(value, abs=0.5001 * 10 ** min(np.floor(np.log10(scale or 1)) - 2, 0))


def named(figure, name, step=0):
    """The traces of one name that have points at a step."""
    return [each for each in traces_at(figure, step) if each.get("name") == name and len(each["x"])]


def texts(figure, name, step=0):
    return [plain(text) for trace in named(figure, name, step) for text in trace["text"]]


def shapes(trace, axes="xy"):
    """[shape, point, axis] of a trace of lines or polygons with gaps between them."""
    points = np.column_stack([trace[axis] for axis in axes]).astype(float)
    return points.reshape(np.isnan(points[:, 0]).sum(), -1, len(axes))[:, :-1]
