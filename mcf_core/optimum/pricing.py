"""Cheapest trips under prices on the arc copies: one backward sweep serves every departure."""

from dataclasses import dataclass

import numpy as np

from mcf_core.network import Bools, Floats, Ints
from mcf_core.optimum.problem import Problem, Trips

_WAIT = -1


@dataclass(frozen=True)
class _Moves:
    """Pairs of a commodity and an open arc, which a trip can enter at the steps first … last.

    Cells number the entries of a [step, commodity, node] array, counted from the step of entry.
    """

    arc: Ints
    tail_cell: Ints
    head_cell: Ints
    first: Ints
    last: Ints

    def at(self, step: int) -> tuple[Ints, Ints, Ints]:
        possible = np.flatnonzero((self.first <= step) & (step <= self.last))
        return self.arc[possible], self.tail_cell[possible], self.head_cell[possible]


class Pricer:
    def __init__(self, problem: Problem) -> None:
        self._net = net = problem.net
        self._horizon, self._holders = problem.horizon, np.flatnonzero(net.storage)
        shape = problem.steps + 1, problem.commodities, len(net.storage)
        self._distance = np.empty(shape)
        self._choice = np.empty(shape, dtype=np.int32)

        def moves(kind: Bools) -> _Moves:
            commodity, arc = np.nonzero(problem.usable & kind)
            tail_cell = commodity * shape[2] + net.tail[arc]
            head_cell = (net.transit[arc] * shape[1] + commodity) * shape[2] + net.head[arc]
            return _Moves(arc, tail_cell, head_cell, *problem.entry_steps(commodity, arc))

        self._timed, self._instant = moves(net.transit > 0), moves(net.transit == 0)

    def sweep(self, prices: Floats, wait: float = 0) -> Floats:
        """[departure, commodity]: the price of the cheapest trip.

        `prices` is [step, arc], and `wait` is the price of waiting a step.
        """
        net, distance = self._net, self._distance
        commodities = np.arange(len(net.source))
        distance[:] = np.inf
        self._choice[:] = _WAIT
        for step in range(self._horizon, -1, -1):
            distance[step][:, self._holders] = distance[step + 1][:, self._holders] + wait
            distance[step, commodities, net.source] = np.inf
            distance[step, commodities, net.sink] = 0
            self._relax(step, prices[step], *self._timed.at(step))
            instant = self._instant.at(step)
            while self._relax(step, prices[step], *instant):
                pass
        return distance[:-1, commodities, net.source]

    def _relax(self, step: int, prices: Floats, arc: Ints, tail: Ints, head: Ints) -> bool:
        if not len(arc):
            return False
        distance = self._distance[step:].reshape(-1)
        offered, known = distance[head] + prices[arc], distance[tail]
        np.minimum.at(distance, tail, offered)
        best = np.flatnonzero((offered < known) & (offered == distance[tail]))
        self._choice[step].reshape(-1)[tail[best]] = arc[best]
        return bool(len(best))

    def trips(self, departure: Ints, commodity: Ints) -> Trips:
        """The last sweep's cheapest trips."""
        if not len(commodity):
            return Trips.joined([])
        net, walker = self._net, np.arange(len(commodity))
        node, step, walkers, copies = net.source[commodity], departure, [], []
        while len(walker):
            arc = self._choice[step, commodity[walker], node]
            moves = arc != _WAIT
            walkers.append(walker[moves])
            copies.append((step * len(net.tail) + arc)[moves])
            node = np.where(moves, net.head[arc], node)
            step = step + np.where(moves, net.transit[arc], 1)
            going = node != net.sink[commodity[walker]]
            walker, node, step = walker[going], node[going], step[going]
        owners = np.concatenate(walkers)
        in_order = np.concatenate(copies)[np.argsort(owners, kind="stable")]
        return Trips(commodity, np.bincount(owners), in_order)
