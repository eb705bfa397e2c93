"""The answer to a problem, as pandas tables."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from mcf_core.errors import LimitError
from mcf_core.network import Bools, Floats, Ints, Network, indexed, real_arcs
from mcf_core.options import SWITCHES, Options
from mcf_core.results import PathFlow, Results, Runs, tidy
from mcf_core.support import limits
from mcf_core.support.html_tables import html_card, html_table
from mcf_core.support.phrases import listed, number


@dataclass(frozen=True, eq=False, repr=False)
class Solution:
    """What `solve` returns: a few numbers, and pandas tables.

    Each table is built when asked for, in time that grows with its rows, and is the caller's to
    change. Zero rows are left out. `time` is the step at which an arc is entered; it is missing for
    static flows, and for proportional shares unless the arc has a schedule.

    Attributes
    ----------
    value, bound, proven, fraction, fraction_bound, horizon
        The total, and what is proved about an optimum.
    values, shares, inflows, flows, paths, arrivals, cuts, prices, wishes, terminals, reversed
        Tables. Each property's docstring begins with its columns.
    network : Network
        As solved: in a static problem its capacities are those that were written. Under
        contraflow, the reversed lanes of an arc 'e1' are an added arc 'e1 reversed'.
    options : Options
        As applied: the horizon is decided, and switches that mean nothing in the mode are off.
    notices : tuple of str
        What a reader of the numbers should know, such as a commodity without a path.

    Examples
    --------
    >>> from mcf_core import Arc, Commodity, solve
    >>> network = Network([Arc("e1", "s", "t", 4, 2)], [Commodity("k1", "s", "t")], horizon=3)
    >>> solution = solve(network)
    >>> solution
    <Solution of 'network': proportional, T = 3, value 8>
    >>> solution.flows
      arc commodity  time  value
    0  e1        k1     0    4.0
    1  e1        k1     1    4.0
    """

    network: Network
    options: Options
    notices: tuple[str, ...]
    # Not part of the public interface: its layout may change.
    raw: Results

    def __repr__(self) -> str:
        return f"<Solution of {self.network.name!r}: {self._summary()}>"

    def _repr_html_(self) -> str:
        commodities = self.network.commodities
        rows = (
            (each.name, listed(each.sources), listed(each.sinks), number(value))
            for each, value in zip(commodities, self.raw.values.tolist(), strict=True)
        )
        table = html_table(("commodity", "source", "sink", "value"), rows, len(commodities))
        return html_card(f"{self.network.name}: {self._summary()}", [table], self.notices)

    def _summary(self) -> str:
        parts = [
            self.options.sharing if self.proven else f"{self.options.sharing} (unfinished)",
            "static" if self.horizon is None else f"T = {self.horizon:,}",
            *(switch for switch in SWITCHES if getattr(self.options, switch)),
            *(["own weights"] if self.options.weight else []),
            f"value {number(self.value)}",
        ]
        if self.fraction is not None:
            parts.append(f"fraction {number(self.fraction)}")
        return ", ".join(parts)

    @property
    def horizon(self) -> int | None:
        """T, or None for a static problem."""
        return self.options.horizon

    @cached_property
    def value(self) -> float:
        """The total that reaches the sinks."""
        return float(tidy(math.fsum(self.raw.values)))

    @property
    def bound(self) -> float | None:
        """The upper bound on the total that the dual values prove; None under a rule.

        For the fair optimum: any flow whose fraction is at least this one's.
        """
        return float(tidy(self.raw.certificate.bound)) if self.raw.certificate else None

    @property
    def fraction(self) -> float | None:
        """For the fair optimum, λ: every commodity that counts delivers at least λ × its wish.

        None in the other modes, and if no commodity counts.
        """
        fraction = self.raw.fairness.fraction_of(self.raw.values) if self.raw.fairness else None
        return None if fraction is None else float(tidy(fraction))

    @property
    def fraction_bound(self) -> float | None:
        """The greatest fraction that any flow could reach; None where `fraction` is."""
        proof = self.raw.fairness.certificate if self.raw.fairness else None
        return float(tidy(proof.bound)) if proof else None

    @cached_property
    def proven(self) -> bool:
        """False only for an optimum whose total or fraction was left short of its bound."""
        pairs = (self.value, self.bound), (self.fraction or 0, self.fraction_bound)
        return all(bound is None or found >= bound * (1 - 1e-6) for found, bound in pairs)

    @property
    def wishes(self) -> pd.DataFrame:
        """commodity, wish, value, fraction: a row per commodity that counts in the fair optimum.

        A commodity counts if it could deliver something alone and its demand is not 0. Its wish is
        its demand or, without one, the most that it could deliver alone.
        """
        wishes = self.raw.fairness.wishes if self.raw.fairness else np.zeros(0)
        counts = np.flatnonzero(wishes)
        return pd.DataFrame(
            {
                "commodity": self._names(counts),
                "wish": tidy(wishes[counts]),
                "value": self.raw.values[counts],
                "fraction": tidy(self.raw.values[counts] / wishes[counts]),
            }
        )

    @property
    def prices(self) -> pd.DataFrame:
        """arc, time, value: dual values, which bound the gain from one more unit of capacity."""
        prices = self.raw.certificate.prices if self.raw.certificate else np.zeros((0, 0))
        time, arc = np.nonzero(prices)
        return pd.DataFrame(
            {
                "arc": _ids(self.network.arcs, arc),
                "time": _times(time, self.horizon is not None),
                "value": tidy(prices[time, arc]),
            }
        )

    @property
    def values(self) -> pd.DataFrame:
        """commodity, source, sink, demand, value: a row for every commodity."""
        commodities, demand = self.network.commodities, indexed(self.network).demand
        return pd.DataFrame(
            {
                "commodity": [each.name for each in commodities],
                "source": [each.source for each in commodities],
                "sink": [each.sink for each in commodities],
                "demand": _missing_if_unlimited(demand),
                "value": self.raw.values.copy(),
            }
        )

    @property
    def shares(self) -> pd.DataFrame:
        """arc, commodity, time, value. The optima have no shares, and helper arcs are left out."""
        division, arcs = self.raw.division, real_arcs(self.network)
        shares = division.shares[:, :, : len(arcs)] if division else np.zeros((0, 0, 0))
        if not (division and division.scheduled):
            return self._cells("arc", arcs, shares, self.options.mode.shares_vary)
        unscheduled = shares * ~indexed(self.network).is_scheduled[: len(arcs)]
        scheduled_arcs = [arcs[arc] for arc in division.scheduled.arcs]
        parts = [
            self._cells("arc", arcs, unscheduled, timed=False),
            self._cells("arc", scheduled_arcs, division.scheduled.shares, timed=True),
        ]
        return pd.concat(parts, ignore_index=True)

    @property
    def terminals(self) -> pd.DataFrame:
        """commodity, node, role, amount, value: the terminals that were given as a mapping.

        `role` is "source" or "sink", `amount` is the supply or need (missing if unlimited), and
        `value` is what the source sends or the sink takes.
        """
        net, flows = indexed(self.network), self.raw.flows
        arcs = np.flatnonzero(net.is_helper)
        carried = np.bincount(flows.arc, flows.value * flows.steps, len(net.tail))
        return pd.DataFrame(
            {
                "commodity": self._names(net.owner[arcs]),
                "node": _ids(self.network.nodes, net.terminal[arcs]),
                "role": pd.Index(np.where(net.is_supply[arcs], "source", "sink"), dtype="str"),
                "amount": _missing_if_unlimited(net.total_limit[arcs]),
                "value": tidy(carried[arcs]),
            }
        )

    @property
    def reversed(self) -> pd.DataFrame:
        """arc, part: under contraflow, the part of an arc's capacity that runs the opposite way."""
        parts = self.raw.plan.parts if self.raw.plan else np.zeros(0)
        arcs = np.flatnonzero(parts)
        return pd.DataFrame({"arc": _ids(self.network.arcs, arcs), "part": tidy(parts[arcs])})

    @property
    def inflows(self) -> pd.DataFrame:
        """node, commodity, time, value: the flow-dependent sweep's inflows, inf at a source."""
        division = self.raw.division if self.options.mode.shares_vary else None
        inflows = division.weights if division else np.zeros((0, 0, 0))
        return self._cells("node", self.network.nodes, inflows, timed=True)

    @property
    def flows(self) -> pd.DataFrame:
        """arc, commodity, time, value. A repeated flow over a huge horizon raises LimitError."""
        _require_listable(self.raw.flows)
        rows = self.raw.flows.by_step()
        return pd.DataFrame(
            {
                "arc": _ids(self.network.arcs, rows.arc),
                "commodity": self._names(rows.commodity),
                "time": _times(rows.first, self.horizon is not None),
                "value": tidy(rows.value),
            }
        )

    @property
    def paths(self) -> pd.DataFrame:
        """commodity, nodes, arcs, waits, rate, first_departure, last_departure, duration, amount

        `rate` leaves at every step from the first departure to the last, and waits `waits[j]`
        steps before it enters `arcs[j]`.
        """
        paths, arcs, timed = self.raw.paths, self.network.arcs, self.horizon is not None
        return pd.DataFrame(
            {
                "commodity": self._names([path.commodity for path in paths]),
                "nodes": [
                    (arcs[path.arcs[0]].tail, *(arcs[arc].head for arc in path.arcs))
                    for path in paths
                ],
                "arcs": [tuple(arcs[arc].id for arc in path.arcs) for path in paths],
                "waits": [self._waits(path) for path in paths],
                "rate": tidy([path.rate for path in paths]),
                "first_departure": _times([path.first for path in paths], timed),
                "last_departure": _times([path.last for path in paths], timed),
                "duration": _times([path.duration for path in paths], timed),
                "amount": tidy([path.amount for path in paths]),
            }
        )

    @property
    def arrivals(self) -> pd.DataFrame:
        """commodity, time, value, cumulative: what reaches the sink at each step."""
        runs = arrival_runs(self)
        _require_listable(runs)
        rows = runs.by_step()
        rows = rows.where(np.argsort(rows.commodity, kind="stable"))
        return pd.DataFrame(
            {
                "commodity": self._names(rows.commodity),
                "time": _times(rows.first, self.horizon is not None),
                "value": tidy(rows.value),
                "cumulative": tidy(pd.Series(rows.value).groupby(rows.commodity).cumsum()),
            }
        )

    @property
    def cuts(self) -> pd.DataFrame:
        """commodity, arc, first, last, share, capacity: each commodity's minimum cut.

        A row cuts the arc at the steps `first` … `last`, and `capacity` is its share summed over
        them. A commodity that is held by its demand has no rows, nor have the optima. With reclaim
        these are the cuts of the rule, before it. A helper arc's row without steps stands for a
        supply or a need that is used up.
        """
        results, net = self.raw.before_reclaim or self.raw, indexed(self.network)
        helpers = np.array([arc for each in results.routings for arc in each.cut_terminals], int)
        totals = Runs.of(net.owner[helpers], helpers, 0, 0, net.total_limit[helpers])
        cuts = Runs.joined([results.cuts, totals])
        over_time = self.horizon is not None and not self.options.as_printed
        timed = (np.arange(len(cuts)) < len(results.cuts)) & over_time
        return pd.DataFrame(
            {
                "commodity": self._names(cuts.commodity),
                "arc": _ids(self.network.arcs, cuts.arc),
                "first": _times(cuts.first, timed),
                "last": _times(cuts.last, timed),
                "share": tidy(cuts.value),
                "capacity": tidy(cuts.value * cuts.steps),
            }
        )

    def _names(self, commodities: Ints | Sequence[int]) -> pd.Index:
        names = pd.Index([each.name for each in self.network.commodities])
        return names.take(np.asarray(commodities, dtype=np.int64))

    def _cells(self, kind: str, items: Sequence[Any], cells: Floats, timed: bool) -> pd.DataFrame:
        time, item, commodity = np.nonzero(cells.transpose(1, 2, 0))
        return pd.DataFrame(
            {
                kind: _ids(items, item),
                "commodity": self._names(commodity),
                "time": _times(time, timed),
                "value": tidy(cells[commodity, time, item]),
            }
        )

    def _waits(self, path: PathFlow) -> tuple[int, ...]:
        if self.horizon is None:
            return (0,) * len(path.arcs)
        arcs = self.network.arcs
        steps = zip(path.arcs, path.entries, path.entries[1:], strict=False)
        return (0, *(following - entry - arcs[arc].transit for arc, entry, following in steps))


def arrival_runs(solution: Solution) -> Runs:
    """The flows into the sinks, by the step at which they arrive, with the arc set to 0."""
    net, flows = indexed(solution.network), solution.raw.flows
    final = flows.where(net.head[flows.arc] == net.sink[flows.commodity])
    delay = 0 if solution.horizon is None else net.transit[final.arc]
    return Runs(
        final.commodity, final.arc * 0, final.first + delay, final.last + delay, final.value
    )


def _missing_if_unlimited(amounts: Floats) -> Floats:
    return np.where(np.isinf(amounts), np.nan, amounts)


def _ids(items: Sequence[Any], positions: Ints) -> pd.Index:
    return pd.Index([item.id for item in items], dtype="str").take(positions)


def _times(steps: Ints | Sequence[int], known: bool | Bools) -> pd.arrays.IntegerArray:
    return pd.arrays.IntegerArray(np.array(steps, dtype=np.int64), ~np.full(len(steps), known))


def _require_listable(runs: Runs) -> None:
    repeats = int(runs.steps.sum()) - len(runs)
    if repeats > limits.MAX_TABLE_ROWS:
        raise LimitError(
            f"Step by step this flow takes more than {limits.MAX_TABLE_ROWS:,} rows. "
            "The paths say the same in short; a shorter horizon gives every step."
        )
