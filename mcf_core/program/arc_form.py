"""The optimum as one linear program, with a variable per commodity, arc and step."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from mcf_core.network import Floats, Indexed, Network, indexed
from mcf_core.options import Options
from mcf_core.program.names import ProgramNames
from mcf_core.sharing.reach import open_arcs, shortest_times


@dataclass(slots=True)
class Variable:
    """`terms` holds its coefficient in each constraint, by the constraint's name."""

    name: str
    terms: dict[str, int]
    worth: int = 0
    least: float = 0
    most: float = math.inf


@dataclass
class Program:
    """Maximise the variables' worth. A constraint is `≤` its capacity, or `= 0` if it has none."""

    variables: list[Variable] = field(default_factory=list)
    capacities: dict[str, float] = field(default_factory=dict)


@dataclass(frozen=True)
class _Windows:
    """The steps first … last at which one commodity can use each place and still arrive."""

    first: Floats
    last: Floats

    @property
    def count(self) -> int:
        return int(np.maximum(self.last - self.first + 1, 0).sum())

    def __iter__(self) -> Iterator[tuple[int, int]]:
        for place in np.flatnonzero(self.first <= self.last).tolist():
            for step in range(int(self.first[place]), int(self.last[place]) + 1):
                yield place, step


def arc_form(
    network: Network, options: Options, names: ProgramNames, floors: Sequence[float]
) -> Program:
    """Each commodity must deliver its floor. `options` are settled, as a Solution's are."""
    net, program = timed(network, options), Program()
    tails, heads, transits = net.tail.tolist(), net.head.tolist(), net.transit.tolist()

    def at(step: int) -> str:
        return "" if options.static else f"_t{step}"

    for commodity, (entries, waits) in enumerate(_windows(net, options)):
        who, source, sink = names.commodities[commodity], net.source[commodity], net.sink[commodity]
        balance = [f"balance_{who}_{node}" for node in names.nodes]
        most = float(net.demand[commodity]) if options.limit_to_demand else math.inf
        program.variables.append(
            Variable(f"delivered_{who}", {f"arrivals_{who}": -1}, 1, floors[commodity], most)
        )
        for arc, step in entries:
            copy = names.arcs[arc] + at(step)
            program.capacities[f"capacity_{copy}"] = network.arcs[arc].capacity
            terms = {f"capacity_{copy}": 1}
            if tails[arc] != source:
                terms[balance[tails[arc]] + at(step)] = -1
            if heads[arc] == sink:
                terms[f"arrivals_{who}"] = 1
            else:
                terms[balance[heads[arc]] + at(step + transits[arc])] = 1
            program.variables.append(Variable(f"flow_{who}_{copy}", terms))
        for node, step in waits:
            terms = {balance[node] + at(step): -1, balance[node] + at(step + 1): 1}
            program.variables.append(Variable(f"wait_{who}_{names.nodes[node]}{at(step)}", terms))
    return program


def variable_count(network: Network, options: Options, most: int) -> int:
    """Counted without building the program, and only until they are more than `most`."""
    count = 0
    for entries, waits in _windows(timed(network, options), options):
        count += 1 + entries.count + waits.count
        if count > most:
            break
    return count


def timed(network: Network, options: Options) -> Indexed:
    """A static problem is the horizon 0 on a network without transit times."""
    net = indexed(network)
    return replace(net, transit=np.zeros_like(net.transit)) if options.static else net


def _windows(net: Indexed, options: Options) -> Iterator[tuple[_Windows, _Windows]]:
    """Per commodity, when it can enter each arc, and when it can wait a step at each node."""
    horizon = options.horizon or 0
    leads_on = (net.tail != net.head) | (net.transit > 0)
    times = zip(shortest_times(net, to_sink=False), shortest_times(net, to_sink=True), strict=True)
    for commodity, (from_source, to_sink) in enumerate(times):
        usable = open_arcs(net, commodity) & leads_on
        last_entry = np.where(usable, horizon - net.transit - to_sink[net.head], -1)
        holds = net.storage | options.storage
        # Waiting at the source is leaving later, and at the sink the flow has arrived.
        holds[[net.source[commodity], net.sink[commodity]]] = False
        last_wait = np.where(holds, horizon - 1 - to_sink, -1)
        yield _Windows(from_source[net.tail], last_entry), _Windows(from_source, last_wait)
