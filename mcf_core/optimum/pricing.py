"""Cheapest trips under prices on the arc copies: one backward sweep serves every departure.

Cells number the entries of a [step, commodity, node] array.
"""

from typing import NamedTuple

import numpy as np

from mcf_core.network import Floats, Ints
from mcf_core.optimum.problem import Problem
from mcf_core.optimum.trips import Trips

# Added to every move, so that of equally priced trips a short one wins and none runs in circles.
NUDGE = 1e-12
_WAIT, _ARRIVED = -2, -1
# Successive steps share one list of moves, which saves listing them and keeps it in the cache.
_STEPS_PER_LIST, _MOST_LISTS = 4, 16


def nudged(prices: Floats, fill: Floats) -> Floats:
    """Most prices are 0, and among free trips those with room left help the most.

    `fill` is the part of each arc copy that is in use.
    """
    # Within HiGHS's tolerance a narrow copy can be overfull many times, and a nudge must stay tiny.
    weight = np.minimum(fill, 1)
    for _ in range(3):
        weight *= weight
    weight *= 30 * NUDGE
    weight += NUDGE
    weight += prices
    return weight


class _Moves(NamedTuple):
    """A commodity enters an arc, from the cell `tail` to the cell `head`, both counted from the
    first cell of the step.
    """

    arc: Ints
    tail: Ints
    head: Ints


class Pricer:
    def __init__(self, problem: Problem) -> None:
        self._net = net = problem.net
        self._holders, nodes = net.storage.nonzero()[0], len(net.storage)
        # The step after the horizon stands for all that are too late.
        self._distance = np.empty((problem.steps + 1, problem.commodities, nodes))
        self._choice = np.empty(self._distance.shape, dtype=np.int64)
        cells_per_step = problem.commodities * nodes
        # How many cells further each choice leads: an arc, then _WAIT and _ARRIVED.
        jumps = net.transit * cells_per_step + net.head - net.tail
        self._jump = np.concatenate([jumps, [cells_per_step, 0]])
        commodity, arc = problem.usable.nonzero()
        first, last = problem.entry_steps(commodity, arc)
        tail, is_timed = commodity * nodes + net.tail[arc], net.transit[arc] > 0
        every = _Moves(arc, tail, tail + jumps[arc])
        # From the last steps to the first, with their timed and their instant moves.
        self._spans: list[tuple[range, _Moves, _Moves]] = []
        span = max(_STEPS_PER_LIST, problem.steps // _MOST_LISTS)
        for stop in range(problem.steps, 0, -span):
            steps = range(max(stop - span, 0), stop)
            possible = (first < stop) & (steps.start <= last)
            kinds = (possible & is_timed).nonzero()[0], (possible & ~is_timed).nonzero()[0]
            timed, instant = (_Moves(*(column[kind] for column in every)) for kind in kinds)
            self._spans.append((steps[::-1], timed, instant))

    def sweep(self, prices: Floats, wait: float = 0) -> Floats:
        """[departure, commodity]: the price of the cheapest trip.

        `prices` is per arc copy, and `wait` is the price of waiting a step.
        """
        net, distance, holders = self._net, self._distance, self._holders
        commodities, prices = np.arange(len(net.source)), prices.reshape(len(distance) - 1, -1)
        distance.fill(np.inf)
        distance[:-1, commodities, net.sink] = 0
        if len(holders):
            self._choice[:, :, holders] = _WAIT
        self._choice[:, commodities, net.sink] = _ARRIVED
        all_cells, choices = distance.reshape(-1), self._choice.reshape(len(distance), -1)
        cells_per_step = choices.shape[1]
        for steps, (arc, tail, head), instant in self._spans:
            for step in steps:
                if len(holders):
                    distance[step][:, holders] = distance[step + 1][:, holders] + wait
                    distance[step, commodities, net.source] = np.inf
                    distance[step, commodities, net.sink] = 0
                cells, choice = all_cells[step * cells_per_step :], choices[step]
                offered = prices[step][arc]
                offered += cells.take(head, mode="clip")
                np.minimum.at(cells, tail, offered)
                best = (offered == cells[tail]).nonzero()[0]
                choice[tail[best]] = arc[best]
                if len(instant.arc):
                    _settle(cells[:cells_per_step], choice, prices[step], instant)
        return distance[:-1, commodities, net.source]

    def trips(self, departure: Ints, commodity: Ints) -> Trips:
        """The last sweep's cheapest trips."""
        net, choice = self._net, self._choice.reshape(-1)
        _, commodities, nodes = self._choice.shape
        cell = (departure * commodities + commodity) * nodes + net.source[commodity]
        cells = [cell]
        while np.count_nonzero(jump := self._jump[choice[cell]]):
            cells.append(cell := cell + jump)
        walks = np.array(cells).T
        moves = choice[walks] >= 0
        left = walks[moves]
        copies = left // (commodities * nodes) * len(net.tail) + choice[left]
        return Trips(commodity, moves.sum(axis=1), copies)


def _settle(distance: Floats, choice: Ints, prices: Floats, instant: _Moves) -> None:
    """Take a step's moves without transit time, again and again where their head got cheaper."""
    arc, tail, head = instant
    price, due = prices[arc], np.isfinite(distance[head]).nonzero()[0]
    while len(due):
        offered, start, known = distance[head[due]] + price[due], tail[due], distance.copy()
        np.minimum.at(distance, start, offered)
        changed = distance < known
        best = due[changed[start] & (offered == distance[start])]
        choice[tail[best]] = arc[best]
        due = changed[head].nonzero()[0]
