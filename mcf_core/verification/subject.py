"""The solution under test, with what several checks need to know about it."""

from typing import NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from mcf_core.network import Bools, Floats, Ints, indexed
from mcf_core.results import Division, Runs
from mcf_core.solution import Solution

TOLERANCE = 1e-9
# Amounts this small only mark a commodity as present; their size means nothing.
NEGLIGIBLE = 1e-250


def differ(found: ArrayLike, expected: ArrayLike, slack: ArrayLike = 0.0) -> Bools:
    """Where two amounts are not the same. NaN differs from everything."""
    atol = np.add(slack, NEGLIGIBLE)
    return np.asarray(~np.isclose(found, expected, rtol=TOLERANCE, atol=atol))


def exceeds(found: ArrayLike, most: ArrayLike) -> Bools:
    return np.asarray(np.greater(found, np.multiply(most, 1 + TOLERANCE) + NEGLIGIBLE))


class Profile(NamedTuple):
    """At `place`, from `time` on, `rate` holds for `steps` steps."""

    place: Ints
    time: Ints
    rate: Floats
    steps: Ints


def profile(place: Ints, first: Ints, last: Ints, rate: Floats) -> Profile:
    """Runs added up per place."""
    place, time = np.concatenate([place, place]), np.concatenate([first, last + 1])
    order = np.lexsort((time, place))
    place, time = place[order], time[order]
    level, steps = running_sums(np.concatenate([rate, -rate])[order], place), np.diff(time)
    holds = np.flatnonzero((steps > 0) & (np.diff(place) == 0))
    return Profile(place[holds], time[holds], level[holds], steps[holds])


def running_sums(amounts: Floats, place: Ints) -> Floats:
    """Each place has its own sum, so that a large one leaves no float error in a small one."""
    return np.asarray(pd.Series(amounts).groupby(place, sort=False).cumsum())


class Subject:
    """A static problem is treated as the horizon 0 with no transit times."""

    def __init__(self, solution: Solution) -> None:
        self.solution = solution
        self.network, self.options, self.raw = solution.network, solution.options, solution.raw
        self.net = indexed(solution.network)
        self.static = solution.horizon is None
        self.horizon = solution.horizon or 0
        self.transit = self.net.transit * (not self.static)
        self.storage = self.net.storage | self.options.storage
        self.commodities = range(len(self.net.source))

    @property
    def division(self) -> Division:
        assert self.raw.division is not None, "only the two sharing rules divide arcs"
        return self.raw.division

    def is_open(self, commodity: int | Ints, arc: Ints | slice) -> Bools:
        net = self.net
        tail, head, source = net.tail[arc], net.head[arc], net.source[commodity]
        closed = (net.capacity[arc] == 0) | (head == source) | (tail == net.sink[commodity])
        return ~closed & (net.through[tail] | (tail == source))

    def slack(self, runs: Runs, commodity: Ints) -> Floats:
        """The float error to allow in a rate of each of these commodities."""
        greatest = np.zeros(len(self.commodities))
        np.fmax.at(greatest, runs.commodity, runs.value)
        long_sums = 1e-12 * np.minimum(self.raw.values, 1e6 * greatest)
        return np.asarray(TOLERANCE * greatest + long_sums + NEGLIGIBLE)[commodity]

    def who(self, commodity: int) -> str:
        return f"'{self.network.commodities[commodity].name}'"

    def arc(self, arc: int, step: int | None = None) -> str:
        return f"arc '{self.network.arcs[arc].id}'{self._when(step)}"

    def node(self, node: int, step: int | None = None) -> str:
        return f"node '{self.network.nodes[node].id}'{self._when(step)}"

    def _when(self, step: int | None) -> str:
        return "" if step is None or self.static else f" at step {step}"
