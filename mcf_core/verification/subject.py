"""The solution under test, with what several checks need to know about it."""

from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from mcf_core.network import Bools, Floats, Ints
from mcf_core.results import Division, Runs
from mcf_core.solution import Solution
from mcf_core.verification.arrays import arrays_of, capacities_by_step

TOLERANCE = 1e-9
# Amounts this small only mark a commodity as present; their size means nothing.
NEGLIGIBLE = 1e-250


def differ(found: ArrayLike, expected: ArrayLike, slack: ArrayLike = 0.0) -> Bools:
    """Where two amounts are not the same. NaN differs from everything."""
    atol = np.add(slack, NEGLIGIBLE)
    return np.asarray(~np.isclose(found, expected, rtol=TOLERANCE, atol=atol))


def exceeds(found: ArrayLike, most: ArrayLike) -> Bools:
    return np.asarray(np.greater(found, np.multiply(most, 1 + TOLERANCE) + NEGLIGIBLE))


class Subject:
    """The solution under test, with its own arrays.

    A static problem is treated as the horizon 0 with no transit times.
    """

    def __init__(self, solution: Solution) -> None:
        self.solution = solution
        self.network, self.options, self.raw = solution.network, solution.options, solution.raw
        self.net = arrays_of(solution.network)
        self.static = solution.horizon is None
        self.horizon = solution.horizon or 0
        self.transit = self.net.transit * (not self.static)
        self.storage = self.net.storage | self.options.storage
        self.commodities = range(len(self.net.source))

    @property
    def division(self) -> Division:
        assert self.raw.division is not None, "only the two sharing rules divide arcs"
        return self.raw.division

    @cached_property
    def capacities(self) -> Floats:
        """[step, arc]: the capacity u(θ)."""
        return capacities_by_step(self.net, self.horizon)

    @cached_property
    def has_layers(self) -> bool:
        """Whether a rule's shares or limits vary over time, so that each step must be checked."""
        has_totals = self.options.limit_to_demand and np.isfinite(self.net.total_limit).any()
        varies = self.options.sharing == "flow-dependent" or self.net.scheduled_arcs or has_totals
        return bool(varies) and not self.static

    def shares_by_step(self, commodity: int) -> Floats:
        """[step, arc]: a copy of one commodity's recorded shares."""
        table = self.division.shares[commodity] * np.ones((self.horizon + 1, 1))
        if scheduled := self.division.scheduled:
            table[:, scheduled.arcs] = scheduled.shares[commodity]
        return table

    def is_open(self, commodity: int | Ints, arc: Ints | slice) -> Bools:
        net = self.net
        tail, head, source = net.tail[arc], net.head[arc], net.source[commodity]
        closed = (net.capacity[arc] == 0) | (head == source) | (tail == net.sink[commodity])
        may_leave, owner = net.through[tail] | (tail == source), net.owner[arc]
        if (helpers := np.flatnonzero(net.owner >= 0)).size:
            nodes = len(net.through)
            sources = net.owner[helpers] * nodes + net.head[helpers]
            leaves_source = np.isin(commodity * nodes + tail, sources)
            enters_source = np.isin(commodity * nodes + head, sources)
            may_leave = (may_leave | leaves_source) & ~(enters_source & ~net.through[head])
        return ~closed & np.where(owner >= 0, owner == commodity, may_leave)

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
