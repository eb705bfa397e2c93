"""Cheapest trips under prices on the arc copies: one backward sweep serves every departure.

Cells number the entries of a [step, commodity, node] array.
"""

from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from mcf_core.network import Bools, Floats, Ints
from mcf_core.optimum.problem import Problem
from mcf_core.optimum.trips import TripFlow, Trips

# Added to every move, so that of equally priced trips a short one wins and none runs in circles.
NUDGE = 1e-12
_WAIT, _ARRIVED = -2, -1
# Moves are listed this many at a time, about 50 MB. If that is all of them, the list is kept.
_MOST_LISTED = 1_500_000


def nudges(flow: TripFlow, capacity: Floats) -> Floats:
    """Per arc copy. Most prices are 0, and among free trips those with room left help the most."""
    fill = flow.loads(len(capacity)) / capacity
    for _ in range(3):
        fill *= fill
    return NUDGE * (1 + 30 * fill)


class _Moves(NamedTuple):
    """A commodity enters an arc copy, from the cell `tail` to the cell `head`. Ordered by step."""

    arc: Ints
    copy: Ints
    tail: Ints
    head: Ints
    # The moves of each step that has any.
    at: dict[int, slice]


class _Pairs:
    """Each commodity with each of these arcs that it can use, and when it can enter the arc."""

    def __init__(self, problem: Problem, arcs: Bools, jump: Ints) -> None:
        net, nodes = problem.net, len(problem.net.storage)
        commodity, self._arc = np.nonzero(problem.usable & arcs)
        self._first, self._last = problem.entry_steps(commodity, self._arc)
        self._tail, self._jump = commodity * nodes + net.tail[self._arc], jump
        self._arcs, self._cells_per_step = len(arcs), problem.commodities * nodes

    def moves(self, steps: range) -> _Moves:
        column = np.arange(steps.start, steps.stop)[:, None]
        possible = (self._first <= column) & (column <= self._last)
        counts = np.count_nonzero(possible, axis=1)
        step = np.repeat(column, counts)
        pair = np.flatnonzero(possible) - (step - steps.start) * len(self._arc)
        arc, tail = self._arc[pair], self._tail[pair] + step * self._cells_per_step
        spans = zip(steps, pairwise([0, *np.cumsum(counts).tolist()]), strict=True)
        at = {each: slice(start, stop) for each, (start, stop) in spans if start < stop}
        return _Moves(arc, step * self._arcs + arc, tail, tail + self._jump[arc], at)


class Pricer:
    def __init__(self, problem: Problem) -> None:
        self._net = net = problem.net
        self._steps, self._holders = problem.steps, np.flatnonzero(net.storage)
        shape = problem.steps + 1, problem.commodities, len(net.storage)
        self._distance = np.empty(shape)
        self._choice = np.empty(shape, dtype=np.int32)
        step = self._distance[0].size
        # How many cells further each choice leads: an arc, then _WAIT and _ARRIVED.
        self._jump = np.append(net.transit * step + net.head - net.tail, [step, 0])
        self._timed = _Pairs(problem, net.transit > 0, self._jump)
        self._instant = _Pairs(problem, net.transit == 0, self._jump)
        self._span = max(_MOST_LISTED // max(int(problem.usable.sum()), 1), 1)
        self._kept = list(self._listed()) if self._span >= problem.steps else None

    def _listed(self) -> Iterator[tuple[range, _Moves, _Moves]]:
        """Spans of steps from the last to the first, with their timed and their instant moves."""
        for stop in range(self._steps, 0, -self._span):
            steps = range(max(stop - self._span, 0), stop)
            yield steps, self._timed.moves(steps), self._instant.moves(steps)

    def sweep(self, prices: Floats, wait: float = 0) -> Floats:
        """[departure, commodity]: the price of the cheapest trip.

        `prices` is per arc copy, and `wait` is the price of waiting a step.
        """
        net, distance, prices = self._net, self._distance, prices.reshape(-1)
        commodities, cells = np.arange(len(net.source)), distance.reshape(-1)
        distance.fill(np.inf)
        distance[:-1, commodities, net.sink] = 0
        self._choice.fill(_WAIT)
        self._choice[:, commodities, net.sink] = _ARRIVED
        for steps, timed, instant in self._kept or self._listed():
            offered = prices[timed.copy]
            for step in reversed(steps):
                if len(self._holders):
                    distance[step][:, self._holders] = distance[step + 1][:, self._holders] + wait
                    distance[step, commodities, net.source] = np.inf
                    distance[step, commodities, net.sink] = 0
                if now := timed.at.get(step):
                    onward = offered[now]
                    onward += cells[timed.head[now]]
                    np.minimum.at(cells, timed.tail[now], onward)
                if now := instant.at.get(step):
                    self._settle(step, prices, instant, now)
            best = (offered == cells[timed.tail]).nonzero()[0]
            self._choice.reshape(-1)[timed.tail[best]] = timed.arc[best]
        return distance[:-1, commodities, net.source]

    def _settle(self, step: int, prices: Floats, instant: _Moves, now: slice) -> None:
        """Take the moves without transit time, again and again where their head got cheaper."""
        distance, choice = self._distance[step].reshape(-1), self._choice[step].reshape(-1)
        arc, price, first_cell = instant.arc[now], prices[instant.copy[now]], step * len(distance)
        tail, head = instant.tail[now] - first_cell, instant.head[now] - first_cell
        due = np.isfinite(distance[head]).nonzero()[0]
        while len(due):
            offered, start, known = distance[head[due]] + price[due], tail[due], distance.copy()
            np.minimum.at(distance, start, offered)
            changed = distance < known
            best = due[changed[start] & (offered == distance[start])]
            choice[tail[best]] = arc[best]
            due = changed[head].nonzero()[0]

    def trips(self, departure: Ints, commodity: Ints) -> Trips:
        """The last sweep's cheapest trips."""
        net, choice = self._net, self._choice.reshape(-1)
        cell = np.ravel_multi_index(
            (departure, commodity, net.source[commodity]), self._choice.shape
        )
        cells = [cell]
        while np.count_nonzero(jump := self._jump.take(choice[cell])):
            cells.append(cell := cell + jump)
        walks = np.array(cells).T
        moves = choice[walks] >= 0
        left = walks[moves]
        copies = left // self._choice[0].size * len(net.tail) + choice[left]
        return Trips(commodity, moves.sum(axis=1), copies)
