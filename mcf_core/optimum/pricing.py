"""Pricing: shortest paths in the time-expanded graph, where the arc lengths are dual values.

Arcs lead forward in time, so one sweep from the last step to the first finds, for all commodities,

    distance(v, θ) = min over the arcs e = (v, w) of  length(e, θ) + distance(w, θ + τ_e).

Arcs with τ = 0 are relaxed within the step until nothing changes (Bellman–Ford). The result is a
shortest path for every first arc and departure. A super source's first arcs are its helper arcs, so
each source gets its own paths. If the commodities have more sinks than sources, the sweep runs on
the mirror image of the graph, with arcs and time reversed, and each sink gets its own paths.
"""

from dataclasses import dataclass

import numpy as np

from mcf_core.network import Floats, Ints
from mcf_core.optimum.paths import Paths
from mcf_core.optimum.problem import Problem

# Added to every arc and every wait, so that ties go to the path with the fewest of them.
TIE_BREAK = 1e-12
_WAIT, _ARRIVED = -2, -1


@dataclass(frozen=True, eq=False)
class ShortestPaths:
    """The lengths of the shortest paths that begin with each first arc at each step."""

    # Per first arc.
    commodity: Ints
    arc: Ints
    # [step, first arc]: the first arc copy, and the path's length; inf if there is no path.
    copies: Ints
    lengths: Floats
    # Per commodity, the least of its lengths.
    per_commodity: Floats


class Pricing:
    """Finds the shortest paths of all commodities under given arc lengths.

    A cell is a position in the flattened [step, commodity, node] table of distances.
    """

    def __init__(self, problem: Problem) -> None:
        net, self._problem = problem.net, problem
        commodity, arc = np.nonzero(problem.usable)
        first, last = problem.entry_steps(commodity, arc)
        step, every_arc = np.arange(problem.steps)[:, None], np.arange(problem.arcs)
        tail, head, source, self._sink = net.tail, net.head, net.source, net.sink
        helpers = np.flatnonzero(net.is_helper)
        self._is_mirrored = 2 * np.isin(head[helpers], net.sink).sum() > len(helpers)
        if self._is_mirrored:
            tail, head, source, self._sink = head, tail, self._sink, source
            first, last = (problem.horizon - net.transit[arc] - each for each in (last, first))
            step = np.maximum(problem.horizon - net.transit - step, 0)
        # [step of the sweep, arc]: the arc copy that is meant.
        self._copies = step * problem.arcs + every_arc
        nodes = len(net.storage)
        # The step after the horizon stands for all that are too late.
        self._distance = np.empty((problem.steps + 1, problem.commodities, nodes))
        self._choice = np.empty(self._distance.shape, dtype=np.int64)
        cells_per_step = problem.commodities * nodes
        # How many cells further each choice leads: an arc, then _WAIT and _ARRIVED.
        self._jump = np.append(net.transit * cells_per_step + head - tail, [cells_per_step, 0])
        # A move is a commodity and an arc that it can use. Its cells are those of step 0.
        start = commodity * nodes + tail[arc]
        moves = np.array([arc, start, start + self._jump[arc], first, last])
        is_first, is_instant = tail[arc] == source[commodity], net.transit[arc] == 0
        self._timed, self._instant = (moves[:, ~is_first & (is_instant == x)] for x in (0, 1))
        self._first_commodity, self._first_arc = commodity[is_first], arc[is_first]
        self._after_first = np.arange(problem.steps)[:, None] * cells_per_step + moves[2, is_first]

    def sweep(self, lengths: Floats) -> ShortestPaths:
        """The lengths of the shortest paths, by one sweep backwards in time.

        `lengths` is per arc copy, and at least 0. Copies without capacity are never used.
        """
        problem, distance, choices = self._problem, self._distance, self._choice
        lengths = np.where(problem.capacity > 0, lengths + TIE_BREAK, np.inf)[self._copies]
        everyone, holders = np.arange(problem.commodities), np.flatnonzero(problem.net.storage)
        distance.fill(np.inf)
        for step in reversed(range(problem.steps)):
            distance[step][:, holders] = distance[step + 1][:, holders] + TIE_BREAK
            choices[step][:, holders] = _WAIT
            distance[step, everyone, self._sink] = 0
            choices[step, everyone, self._sink] = _ARRIVED
            cells, choice = distance[step:].reshape(-1), choices[step].reshape(-1)
            arc, tail, head = _possible(self._timed, step)
            _relax(cells, choice, arc, tail, lengths[step][arc] + cells[head])
            arc, tail, head = _possible(self._instant, step)
            due = np.flatnonzero(np.isfinite(cells[head]))
            while len(due):
                before = cells[head]
                _relax(cells, choice, arc[due], tail[due], lengths[step][arc[due]] + before[due])
                due = np.flatnonzero(cells[head] < before)
        found = lengths[:, self._first_arc] + distance.take(self._after_first, mode="clip")
        least = np.full(problem.commodities, np.inf)
        np.minimum.at(least, self._first_commodity, found.min(axis=0))
        copies = self._copies[:, self._first_arc]
        return ShortestPaths(self._first_commodity, self._first_arc, copies, found, least)

    def paths(self, step: Ints, first_arc: Ints) -> Paths:
        """The last sweep's paths at these positions of its `lengths`."""
        choice, cells = self._choice.reshape(-1), [self._after_first[step, first_arc]]
        while (jump := self._jump[choice[cells[-1]]]).any():
            cells.append(cells[-1] + jump)
        walks = np.array(cells).T
        arcs = np.column_stack([self._first_arc[first_arc], choice[walks]])
        steps = np.column_stack([step, walks // self._choice[0].size])
        if self._is_mirrored:
            arcs, steps = arcs[:, ::-1], steps[:, ::-1]
        is_arc = arcs >= 0
        copies = self._copies[steps[is_arc], arcs[is_arc]]
        return Paths(self._first_commodity[first_arc], is_arc.sum(axis=1), copies)


def _possible(moves: Ints, step: int) -> Ints:
    """The arc, tail and head of the moves that can be made at this step."""
    return moves[:3].compress((moves[3] <= step) & (step <= moves[4]), axis=1)


def _relax(distance: Floats, choice: Ints, arc: Ints, tail: Ints, offered: Floats) -> None:
    """Lower each tail's distance to what its arcs offer, and note the arc that does it."""
    before = distance[tail]
    np.minimum.at(distance, tail, offered)
    best = np.flatnonzero((offered < before) & (offered == distance[tail]))
    choice[tail[best]] = arc[best]
