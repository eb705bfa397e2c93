"""Paths in the time-expanded graph, and flows along them.

A path P is a commodity and a sequence of arc copies. A flow gives each path a rate f_P ≥ 0, and is
feasible if, for every resource r of the problem, Σ f_P over the paths that use r is at most its
limit.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, partial
from itertools import chain, pairwise

import numpy as np

from mcf_core.flows.decompose import joined_departures
from mcf_core.network import Bools, Floats, Ints
from mcf_core.optimum.problem import Problem, each_step
from mcf_core.results import PathFlow, Routing, Runs

# Adding floats may overshoot a limit by this factor.
_ROUNDING = 1 + 1e-14
# A rate below this part of its path's bottleneck is the solver's noise.
_NOISE = 1e-12


@dataclass(frozen=True, eq=False)
class Paths:
    """Paths from source to sink. `copies` holds the arc copies of all, one path after another."""

    commodity: Ints
    lengths: Ints
    copies: Ints

    @staticmethod
    def of(commodities: Sequence[int], copies: Sequence[Sequence[int]]) -> Paths:
        columns = commodities, map(len, copies), chain.from_iterable(copies)
        return Paths(*(np.fromiter(column, np.int64) for column in columns))

    @staticmethod
    def joined(parts: Sequence[Paths]) -> Paths:
        parts = [Paths.of([], []), *parts]
        return Paths(
            np.concatenate([part.commodity for part in parts]),
            np.concatenate([part.lengths for part in parts]),
            np.concatenate([part.copies for part in parts]),
        )

    def __len__(self) -> int:
        return len(self.commodity)

    @cached_property
    def starts(self) -> Ints:
        """Where each path begins in `copies`."""
        return self.lengths.cumsum() - self.lengths

    def where(self, keep: Bools) -> Paths:
        copies = self.copies[keep.repeat(self.lengths)]
        return Paths(self.commodity[keep], self.lengths[keep], copies)

    def keys(self) -> list[tuple[int, bytes]]:
        """A hashable key for each path, which is equal only for equal paths."""
        data, ends = self.copies.tobytes(), self.lengths.cumsum() * self.copies.itemsize
        parts = (data[start:end] for start, end in pairwise([0, *ends.tolist()]))
        return list(zip(self.commodity.tolist(), parts, strict=True))

    def shifted(self, problem: Problem, steps: int) -> tuple[Ints, Paths]:
        """Each path at every departure up to `steps` earlier or later, if it then still arrives in
        time and finds no arc closed.

        The first result gives, for each new path, the position of the path that it comes from.
        """
        last_step, last_arc = np.divmod(self.copies[self.starts + self.lengths - 1], problem.arcs)
        earlier = np.minimum(self.copies[self.starts] // problem.arcs, steps)
        later = np.minimum(problem.horizon - last_step - problem.net.transit[last_arc], steps)
        origin, shift = each_step(np.arange(len(self)), -earlier, later)
        starts, lengths = self.starts[origin], self.lengths[origin]
        offsets, places = each_step(shift * problem.arcs, starts, starts + lengths - 1)
        paths = Paths(self.commodity[origin], lengths, self.copies[places] + offsets)
        is_open = paths.least(problem.capacity) > 0
        return origin[is_open], paths.where(is_open)

    def least(self, per_copy: Floats) -> Floats:
        """Per path, the least of `per_copy` along it."""
        return np.minimum.reduceat(per_copy[self.copies], self.starts)

    def sums(self, per_copy: Floats | Ints) -> Floats:
        """Per path, the sum of `per_copy` along it."""
        return np.add.reduceat(per_copy[self.copies], self.starts, dtype=float)

    def tightest(self, problem: Problem, per_resource: Floats) -> Floats:
        """Per path, the least of `per_resource` among the resources that it uses."""
        copies, terminals, demands = problem.split(per_resource)
        along = self.least(np.minimum(copies.reshape(problem.steps, -1), terminals).reshape(-1))
        return np.minimum(along, demands[self.commodity])


@dataclass(frozen=True, eq=False)
class Flow:
    """Paths, and the rate f_P of each."""

    paths: Paths
    rates: Floats

    @staticmethod
    def joined(parts: Sequence[Flow]) -> Flow:
        rates = np.concatenate([np.zeros(0), *(part.rates for part in parts)])
        return Flow(Paths.joined([part.paths for part in parts]), rates)

    def where(self, keep: Bools) -> Flow:
        return Flow(self.paths.where(keep), self.rates[keep])

    def values(self, problem: Problem) -> Floats:
        """What each commodity delivers."""
        return np.bincount(self.paths.commodity, self.rates, problem.commodities).astype(float)

    def loads(self, problem: Problem) -> Floats:
        """The flow on each arc copy."""
        amounts = self.rates.repeat(self.paths.lengths)
        return np.bincount(self.paths.copies, amounts, len(problem.capacity)).astype(float)

    def usage(self, problem: Problem) -> Floats:
        """How much of each resource the flow uses."""
        loads = self.loads(problem)
        per_arc = loads.reshape(problem.steps, -1).sum(axis=0)
        return np.concatenate([loads, per_arc, self.values(problem)])

    def scaled_into(self, problem: Problem, limits: Floats, targets: Floats) -> Flow:
        """A feasible flow: each path is scaled down by its most overused resource.

        Rates that are only a solver's noise are dropped. `targets` are the amounts that the
        commodities must deliver, so that a rate which matters to a small one is kept.
        """
        usage = self.usage(problem)
        fits = np.divide(limits, usage, out=np.ones(len(usage)), where=usage > limits * _ROUNDING)
        rates = self.rates * self.paths.tightest(problem, fits)
        size = np.where(targets > 0, targets, np.inf)[self.paths.commodity]
        size = np.minimum(size, self.paths.tightest(problem, problem.limits))
        return Flow(self.paths, rates).where(rates > _NOISE * size)

    def routings(self, problem: Problem) -> list[Routing]:
        """The flow in the form that a Solution holds: one routing per commodity."""
        paths, size = self.paths, max(len(problem.capacity), 1)
        owned = np.repeat(paths.commodity * size, paths.lengths) + paths.copies
        owned, place = np.unique(owned, return_inverse=True)
        owner, copies = np.divmod(owned, size)
        step, arc = np.divmod(copies, max(problem.arcs, 1))
        amounts = np.bincount(place, np.repeat(self.rates, paths.lengths)).astype(float)
        flows, no_cut = Runs(owner, arc, step, step, amounts), Runs.joined([])
        starts = np.searchsorted(owner, np.arange(problem.commodities + 1)).tolist()
        return [
            Routing(
                value,
                flows.where(slice(*starts[commodity : commodity + 2])),
                no_cut,
                partial(self.path_flows, commodity, problem.net.transit),
            )
            for commodity, value in enumerate(self.values(problem).tolist())
        ]

    def path_flows(self, commodity: int, transit: Ints) -> list[PathFlow]:
        """One commodity's paths in the network itself, with their departure times."""
        flow = self.where(self.paths.commodity == commodity)
        paths = flow.paths
        step, arc = np.divmod(paths.copies, max(len(transit), 1))
        departures = step[paths.starts]
        entry = step - departures.repeat(paths.lengths)
        arcs, entries, exits = arc.tolist(), entry.tolist(), (entry + transit[arc]).tolist()
        spans = pairwise([*paths.starts.tolist(), len(arcs)])
        rows = zip(spans, flow.rates.tolist(), departures.tolist(), strict=True)
        return joined_departures(
            [
                PathFlow(commodity, tuple(arcs[i:j]), tuple(entries[i:j]), exits[j - 1], rate, t, t)
                for (i, j), rate, t in rows
            ]
        )
