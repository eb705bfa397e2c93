"""A solution's numbers as arrays. Internal: programs should read a Solution's tables instead.

Commodities, arcs and nodes go by their position in the network. A static problem is stored as
the single step 0.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property, partial

import numpy as np
from numpy.typing import ArrayLike

from mcf_core.network import Bools, Floats, Ints, Network


def tidy(values: ArrayLike) -> Floats:
    """Remove floating-point error from short decimals: 23.999999999999996 becomes 24."""
    exact = np.asarray(values, dtype=float)
    with np.errstate(all="ignore"):
        # Ten significant digits, but never coarser than thousandths: 1e12 + 0.001 is no noise.
        scale = 10.0 ** np.clip(9 - np.floor(np.log10(np.abs(exact))), 3, 22)
        short = np.rint(exact * scale) / scale
        return np.where(np.abs(short - exact) <= 1e-13 * np.abs(exact), short, exact)


@dataclass(frozen=True, eq=False)
class Runs:
    """Run-length encoded flows or shares: `commodity` has `value` on `arc` at `first` … `last`.

    Rows may overlap, and then add up. A run costs the same however long it is.
    """

    commodity: Ints
    arc: Ints
    first: Ints
    last: Ints
    value: Floats

    @staticmethod
    def of(
        commodity: ArrayLike, arc: ArrayLike, first: ArrayLike, last: ArrayLike, value: ArrayLike
    ) -> Runs:
        """Rows from columns; a single number fills its column."""
        rows = len(np.asarray(arc))
        whole = partial(np.full, rows, dtype=np.int64)
        amounts = np.full(rows, value, dtype=float)
        return Runs(whole(commodity), whole(arc), whole(first), whole(last), amounts)

    @staticmethod
    def joined(parts: Iterable[Runs]) -> Runs:
        columns = zip(*(part.columns for part in (Runs.of(0, [], 0, 0, 0), *parts)), strict=True)
        return Runs(*map(np.concatenate, columns))

    @property
    def columns(self) -> tuple[Ints, Ints, Ints, Ints, Floats]:
        return self.commodity, self.arc, self.first, self.last, self.value

    @property
    def steps(self) -> Ints:
        return self.last - self.first + 1

    def __len__(self) -> int:
        return len(self.arc)

    def where(self, keep: Bools | Ints | slice) -> Runs:
        return Runs(
            self.commodity[keep],
            self.arc[keep],
            self.first[keep],
            self.last[keep],
            self.value[keep],
        )

    def within(self, start: int, stop: int) -> Runs:
        """The parts of the runs that lie in the steps `start` … `stop`."""
        first, last = np.maximum(self.first, start), np.minimum(self.last, stop)
        return Runs(self.commodity, self.arc, first, last, self.value).where(first <= last)

    def by_step(self) -> Runs:
        """One row per commodity, arc and step, ordered by step, arc and commodity."""
        row = np.repeat(np.arange(len(self)), self.steps)
        time = self.first[row] + np.arange(len(row)) - (np.cumsum(self.steps) - self.steps)[row]
        order = np.lexsort((self.commodity[row], self.arc[row], time))
        row, time = row[order], time[order]
        keys = np.stack([self.commodity[row], self.arc[row], time])
        starts = np.flatnonzero(np.diff(keys, prepend=-1).any(axis=0))
        commodity, arc, time = keys[:, starts]
        total = np.add.reduceat(self.value[row], starts) if len(row) else np.zeros(0)
        return Runs(commodity, arc, time, time, total)

    def total_until(self, times: Ints) -> Floats:
        """The sum of all values up to and including each of `times`."""
        return np.array(
            [np.clip(time - self.first + 1, 0, self.steps) @ self.value for time in times]
        )


@dataclass(frozen=True, slots=True)
class PathFlow:
    """A flow of `rate` that leaves the source along `arcs` at every step `first` … `last`.

    It enters each arc `entries` steps after it left, waits included, and arrives after `duration`.
    """

    commodity: int
    arcs: tuple[int, ...]
    entries: tuple[int, ...]
    duration: int
    rate: float
    first: int
    last: int

    @property
    def amount(self) -> float:
        return self.rate * (self.last - self.first + 1)


def runs_of_paths(paths: Sequence[PathFlow]) -> Runs:
    """The arc flows that these path flows make."""
    lengths = [len(path.arcs) for path in paths]
    entry = np.array([entry for path in paths for entry in path.entries], dtype=np.int64)
    return Runs.of(
        np.repeat([path.commodity for path in paths], lengths),
        [arc for path in paths for arc in path.arcs],
        np.repeat([path.first for path in paths], lengths) + entry,
        np.repeat([path.last for path in paths], lengths) + entry,
        np.repeat([path.rate for path in paths], lengths),
    )


@dataclass(frozen=True, eq=False)
class ScheduledShares:
    """Proportional shares of the arcs that have a schedule, at each step from 0 to T."""

    # In ascending order.
    arcs: Ints
    # [commodity, step, position in `arcs`]
    shares: Floats


@dataclass(frozen=True, eq=False)
class Division:
    """How a rule divided the arcs.

    Under proportional sharing the step axis has length 1, and `shares` are those of the peaks.
    """

    # [commodity, step, node]: the widest bottleneck (Equation 1) or the inflow (Equation 2);
    # inf at the commodity's source.
    weights: Floats
    # [commodity, step, arc]
    shares: Floats
    # [step, arc]: where the blocking rule undid the rounding.
    kept_exact: Bools
    scheduled: ScheduledShares | None = None
    # [commodity, step, arc]: what `Options.weight` gave in place of the paper's weights.
    own_weights: Floats | None = None

    def shares_on(self, arcs: Ints, steps: Ints) -> Floats:
        """[commodity, arc, step]: the shares of some arcs at some steps, schedules included."""
        stored = steps if self.shares.shape[1] > 1 else np.zeros_like(steps)
        table = self.shares[:, stored[None], arcs[:, None]]
        if self.scheduled:
            rows = np.flatnonzero(np.isin(arcs, self.scheduled.arcs))
            columns = np.searchsorted(self.scheduled.arcs, arcs[rows])
            table[:, rows] = self.scheduled.shares[:, steps[None], columns[:, None]]
        return table

    def shares_of(self, commodity: int, horizon: int) -> Floats:
        """[step, arc]: one commodity's shares at each step, schedules included. Only to be read."""
        table = np.broadcast_to(self.shares[commodity], (horizon + 1, self.shares.shape[2]))
        if self.scheduled:
            table = table.copy()
            table[:, self.scheduled.arcs] = self.scheduled.shares[commodity]
        return table


@dataclass(frozen=True, eq=False)
class Routing:
    """One commodity's flow, and the minimum cut that proves it maximal."""

    value: float
    flows: Runs
    # The cut's `value` is its capacity per step. It is empty if the demand is what limits the flow.
    cut: Runs
    # Decomposing a flow into paths can cost more than finding it, so it is done on demand.
    trace_paths: Callable[[], Sequence[PathFlow]]
    # Algorithm 2 as printed: the static flow's paths that take longer than the horizon.
    too_slow: Sequence[PathFlow] = ()
    # The helper arcs whose supply or need belongs to the cut, in place of their shares.
    cut_terminals: Sequence[int] = ()


@dataclass(frozen=True, eq=False)
class Certificate:
    """Dual values, [step, arc], and the bound that they prove on the total, or on the fraction."""

    prices: Floats
    bound: float
    # Per arc, the dual value of a helper arc's supply or need.
    terminal_prices: Floats = field(default_factory=lambda: np.zeros(0))
    # Under contraflow, [step, real arc of the original]: those of the opposite direction.
    reverse_prices: Floats | None = None


@dataclass(frozen=True, eq=False)
class Alone:
    """A commodity's maximum flow with the network to itself, and the dual values that prove it.

    Under contraflow the arcs are the m of the original network, and m + e is the opposite of e.
    """

    paths: Sequence[PathFlow]
    prices: Runs
    terminal_prices: Floats


@dataclass(frozen=True, eq=False)
class Fairness:
    """What the fair optimum adds. A commodity that does not count has the wish 0."""

    wishes: Floats
    # For each commodity without a demand, the proof of its wish.
    alone: Mapping[int, Alone]
    # For the fraction; None if nobody counts.
    certificate: Certificate | None

    def fraction_of(self, values: Floats) -> float | None:
        """The least part of its wish that any commodity gets from these values."""
        counts = self.wishes > 0
        return float((values[counts] / self.wishes[counts]).min()) if counts.any() else None


@dataclass(frozen=True, eq=False)
class Claims:
    """Who claims each arc. It is computed on first use, since an optimum does not need it."""

    # Per commodity, whether it has no path from its source to its sink.
    is_stranded: Bools
    find: Callable[[], Bools]

    @staticmethod
    def known(table: Bools) -> Claims:
        return Claims(table.sum(axis=1) == 0, partial(np.asarray, table))

    @cached_property
    def table(self) -> Bools:
        return self.find()


@dataclass(frozen=True, eq=False)
class Plan:
    """The contraflow plan that turned `original` into the network that a solution is on."""

    original: Network
    # Per real arc of `original`, the part of its capacity that is given to the opposite direction.
    parts: Floats
    # The certificate bounds total − lane_cost × reversed capacity, which proves that no equally
    # good plan reverses less. It is None if nothing is reversed, or the search stopped before.
    lane_cost: float = 0.0
    certificate: Certificate | None = None


@dataclass(frozen=True, eq=False)
class Results:
    """Everything a solve found. `division` is None for the optima."""

    claimed: Claims
    division: Division | None
    routings: Sequence[Routing]
    certificate: Certificate | None = None
    before_reclaim: Results | None = None
    fairness: Fairness | None = None
    # Whether the time limit or the caller ended the search for an optimum.
    stopped: bool = False
    plan: Plan | None = None
    # Under a rule with contraflow, the results of the fair optimum that chose the plan.
    planned_by: Results | None = None

    @property
    def claims(self) -> Bools:
        """[commodity, arc]: whether the commodity claims the arc."""
        return self.claimed.table

    @cached_property
    def values(self) -> Floats:
        return tidy([routing.value for routing in self.routings])

    @cached_property
    def flows(self) -> Runs:
        return Runs.joined(routing.flows for routing in self.routings)

    @cached_property
    def cuts(self) -> Runs:
        return Runs.joined(routing.cut for routing in self.routings)

    @cached_property
    def paths(self) -> list[PathFlow]:
        return [path for routing in self.routings for path in routing.trace_paths()]

    @cached_property
    def bundle(self) -> Bools:
        """Which arcs have two or more claimants."""
        return self.claims.sum(axis=0) >= 2
