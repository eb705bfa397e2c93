"""Cheapest trips under prices on the arc copies: one backward sweep serves every departure."""

import numpy as np

from mcf_core.network import Bools, Floats, Ints
from mcf_core.optimum.problem import Problem, Trips

_Listed = tuple[Ints, Ints, Ints]

_WAIT = -1
# Listing the moves takes a third of a sweep, so the lists are kept if they fit in about 50 MB.
_MOST_KEPT = 2_000_000


class _Moves:
    """Pairs of a commodity and an arc, listed for each step at which a trip can enter the arc.

    Cells number the entries of a [step, commodity, node] array.
    """

    def __init__(self, problem: Problem, arcs: Bools) -> None:
        net, nodes = problem.net, len(problem.net.storage)
        commodity, self._arc = np.nonzero(problem.usable & arcs)
        self._first, self._last = problem.entry_steps(commodity, self._arc)
        self._cells_per_step = problem.commodities * nodes
        self._tail = commodity * nodes + net.tail[self._arc]
        self._head = commodity * nodes + net.head[self._arc]
        self._head += net.transit[self._arc] * self._cells_per_step
        self._kept: list[_Listed] | None = None
        if (self._last - self._first + 1).sum() + 20 * problem.steps <= _MOST_KEPT:
            self._kept = [self.at(step) for step in range(problem.steps)]

    def at(self, step: int) -> _Listed:
        """The arcs, and the cells of their tails and heads."""
        if self._kept:
            return self._kept[step]
        possible = np.flatnonzero((self._first <= step) & (step <= self._last))
        offset = step * self._cells_per_step
        return self._arc[possible], self._tail[possible] + offset, self._head[possible] + offset


class Pricer:
    def __init__(self, problem: Problem) -> None:
        self._net = net = problem.net
        self._horizon, self._holders = problem.horizon, np.flatnonzero(net.storage)
        shape = problem.steps + 1, problem.commodities, len(net.storage)
        self._distance = np.empty(shape)
        self._choice = np.empty(shape, dtype=np.int32)
        self._timed = _Moves(problem, net.transit > 0)
        self._instant = _Moves(problem, net.transit == 0)

    def sweep(self, prices: Floats, wait: float = 0) -> Floats:
        """[departure, commodity]: the price of the cheapest trip.

        `prices` is [step, arc], and `wait` is the price of waiting a step.
        """
        net, distance = self._net, self._distance
        commodities = np.arange(len(net.source))
        distance[:] = np.inf
        distance[:-1, commodities, net.sink] = 0
        self._choice[:] = _WAIT
        for step in range(self._horizon, -1, -1):
            if len(self._holders):
                distance[step][:, self._holders] = distance[step + 1][:, self._holders] + wait
                distance[step, commodities, net.source] = np.inf
                distance[step, commodities, net.sink] = 0
            self._relax(prices[step], *self._timed.at(step))
            self._settle(step, prices[step])
        return distance[:-1, commodities, net.source]

    def _settle(self, step: int, prices: Floats) -> None:
        """Relax the moves without transit time, again and again where their head got cheaper."""
        arc, tail, head = self._instant.at(step)
        if not len(arc):
            return
        first_cell = step * self._distance[step].size
        changed, within_step = np.isfinite(self._distance[step]).reshape(-1), head - first_cell
        while len(due := changed[within_step].nonzero()[0]):
            cheaper = self._relax(prices, arc[due], tail[due], head[due])
            changed[:] = False
            changed[cheaper - first_cell] = True

    def _relax(self, prices: Floats, arc: Ints, tail: Ints, head: Ints) -> Ints:
        """Take these moves where they make a trip cheaper, and return those cells."""
        if not len(arc):
            return tail
        distance = self._distance.reshape(-1)
        offered, known = distance[head] + prices[arc], distance[tail]
        np.minimum.at(distance, tail, offered)
        best = ((offered < known) & (offered == distance[tail])).nonzero()[0]
        cheaper = tail[best]
        self._choice.reshape(-1)[cheaper] = arc[best]
        return cheaper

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
