"""The optimum in the arc formulation: a variable for each commodity, arc and step.

maximise    Σ_k delivered[k]
subject to  Σ_k flow[k, e, θ] ≤ u_e(θ)                      for each arc e and step θ
            what reaches v at θ = what leaves v at θ        for each k, inner node v and step θ
            Σ flow into k's sink = delivered[k]
            Σ_θ flow[k, e, θ] ≤ supply or need              for each helper arc e that has one

With contraflow, the part p_e of an arc goes to its reversed lanes: their capacities are
(1 − p_e) u_e(θ) and p_e u_e(θ), with 0 ≤ p_e ≤ 1.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from mcf_core.contraflow import ReversedArc, with_reversed_lanes
from mcf_core.network import Floats, Indexed, Network, as_written, indexed, real_arcs
from mcf_core.options import Options
from mcf_core.program.names import ProgramNames
from mcf_core.sharing.reach import open_arcs, shortest_times


@dataclass(slots=True)
class Variable:
    """A column. `terms` holds its coefficient in each constraint, by the constraint's name."""

    name: str
    terms: dict[str, float]
    objective: int = 0
    lower: float = 0
    upper: float = math.inf


@dataclass
class Program:
    """A maximisation. A constraint that is named in `limits` is ≤ its limit; any other is = 0."""

    variables: list[Variable] = field(default_factory=list)
    limits: dict[str, float] = field(default_factory=dict)


@dataclass(frozen=True)
class _Windows:
    """Per arc or node, the first and last step at which a commodity can use it and still arrive."""

    first: Floats
    last: Floats

    @property
    def count(self) -> int:
        return int(np.maximum(self.last - self.first + 1, 0).sum())

    def __iter__(self) -> Iterator[tuple[int, int]]:
        for place in np.flatnonzero(self.first <= self.last).tolist():
            for step in range(int(self.first[place]), int(self.last[place]) + 1):
                yield place, step


class ArcForm:
    """The program of one problem, for settled options. It is only built on request."""

    def __init__(self, network: Network, options: Options) -> None:
        self._options = options
        self._original = as_written(network) if options.static else network
        # Any part between 0 and 1 opens both directions. Capacities are read from the original.
        parts = [0.5 * (options.contraflow and arc.reversible) for arc in real_arcs(self._original)]
        self.network = with_reversed_lanes(self._original, parts)
        self._net = without_time_if_static(self.network, options)

    def variable_count(self, stop_after: int) -> int:
        """The number of variables, or some number above `stop_after` if there are more."""
        count, used = 0, np.zeros(len(self.network.arcs), dtype=bool)
        for entries, waits in self._windows():
            count += 1 + entries.count + waits.count
            used |= entries.first <= entries.last
            if count > stop_after:
                break
        return count + int(used[list(self._reversals())].sum())

    def program(self, names: ProgramNames, lower_bounds: Sequence[float]) -> Program:
        """The program in which each commodity must deliver at least its lower bound."""
        net, program = self._net, Program()
        tails, heads, transits = net.tail.tolist(), net.head.tolist(), net.transit.tolist()
        totals = self._total_limits(names)
        steps_used: dict[int, set[int]] = {}
        for commodity, (entries, waits) in enumerate(self._windows()):
            word, source, sink = (
                names.commodities[commodity],
                net.source[commodity],
                net.sink[commodity],
            )
            balance = [f"balance_{word}_{node}" for node in names.nodes]
            upper = float(net.demand[commodity]) if self._options.limit_to_demand else math.inf
            program.variables.append(
                Variable(
                    f"delivered_{word}", {f"arrivals_{word}": -1}, 1, lower_bounds[commodity], upper
                )
            )
            for arc, step in entries:
                copy = names.arcs[arc] + self._at(step)
                terms: dict[str, float] = {f"capacity_{copy}": 1}
                steps_used.setdefault(arc, set()).add(step)
                if tails[arc] != source:
                    terms[balance[tails[arc]] + self._at(step)] = -1
                if heads[arc] == sink:
                    terms[f"arrivals_{word}"] = 1
                else:
                    terms[balance[heads[arc]] + self._at(step + transits[arc])] = 1
                if arc in totals:
                    terms[totals[arc]] = 1
                program.variables.append(Variable(f"flow_{word}_{copy}", terms))
            for node, step in waits:
                terms = {balance[node] + self._at(step): -1, balance[node] + self._at(step + 1): 1}
                name = f"wait_{word}_{names.nodes[node]}{self._at(step)}"
                program.variables.append(Variable(name, terms))
        self._add_capacities(program, names, steps_used)
        program.limits |= {
            name: float(net.total_limit[arc]) for arc, name in totals.items() if arc in steps_used
        }
        return program

    def _add_capacities(
        self, program: Program, names: ProgramNames, steps_used: dict[int, set[int]]
    ) -> None:
        """The capacity constraints of the arc copies in use, and the parts that are reversed."""
        reversals, count = self._reversals(), len(real_arcs(self._original))

        def capacities(arc: int) -> dict[str, float]:
            """By constraint, the whole capacity of an arc, or of the arc that it reverses."""
            position = reversals.get(arc, arc)
            each = (self._original if position < count else self.network).arcs[position]
            return {
                f"capacity_{names.arcs[arc]}{self._at(step)}": each.capacity_at(step)
                for step in sorted(steps_used.get(arc, ()))
            }

        for arc in sorted(steps_used):
            whole = capacities(arc)
            if arc not in reversals:
                program.limits |= whole
                continue
            program.limits |= dict.fromkeys(whole, 0)
            terms = capacities(reversals[arc]) | {name: -each for name, each in whole.items()}
            program.variables.append(
                Variable(f"reversed_{names.arcs[reversals[arc]]}", terms, upper=1)
            )

    def _reversals(self) -> dict[int, int]:
        """For the position of each arc of reversed lanes, that of the arc that gives them."""
        count = len(real_arcs(self._original))
        position = {arc.id: place for place, arc in enumerate(self._original.arcs)}
        return {
            place: position[arc.original]
            for place, arc in enumerate(self.network.arcs[count:], count)
            if isinstance(arc, ReversedArc)
        }

    def _total_limits(self, names: ProgramNames) -> dict[int, str]:
        """By helper arc, the name of the constraint for its supply or need, where that applies."""
        net, constraints = self._net, {}
        applies = np.isfinite(net.total_limit) & self._options.limit_to_demand
        for arc in np.flatnonzero(applies).tolist():
            is_supply = net.is_supply[arc]
            kind, node = ("supply", net.head[arc]) if is_supply else ("need", net.tail[arc])
            constraints[arc] = f"{kind}_{names.commodities[net.owner[arc]]}_{names.nodes[node]}"
        return constraints

    def _at(self, step: int) -> str:
        return "" if self._options.static else f"_t{step}"

    def _windows(self) -> Iterator[tuple[_Windows, _Windows]]:
        """Per commodity, when it can enter each arc, and when it can wait a step at each node."""
        net, horizon = self._net, self._options.horizon or 0
        is_useful = (net.tail != net.head) | (net.transit > 0)
        times = (shortest_times(net, to_sink=False), shortest_times(net, to_sink=True))
        for commodity, (from_source, to_sink) in enumerate(zip(*times, strict=True)):
            usable = open_arcs(net, commodity) & is_useful
            last_entry = np.where(usable, horizon - net.transit - to_sink[net.head], -1)
            stores = net.storage | self._options.storage
            # Waiting at the source is the same as leaving later, and at the sink flow has arrived.
            stores[[net.source[commodity], net.sink[commodity]]] = False
            last_wait = np.where(stores, horizon - 1 - to_sink, -1)
            yield _Windows(from_source[net.tail], last_entry), _Windows(from_source, last_wait)


def without_time_if_static(network: Network, options: Options) -> Indexed:
    """The indexed network, with transit times of 0 if the problem is static.

    A static problem is then the problem at horizon 0.
    """
    net = indexed(network)
    return replace(net, transit=np.zeros_like(net.transit)) if options.static else net
