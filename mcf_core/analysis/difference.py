"""The flows of two solutions on one list of arcs, although their networks may differ."""

from dataclasses import dataclass, replace

import numpy as np

from mcf_core.contraflow import ReversedArc
from mcf_core.network import Arc, Floats, Ints, Network, real_arcs, real_nodes
from mcf_core.quantities import entered_until
from mcf_core.solution import Solution

# Below this part of the largest flow on any arc, a difference is the solver's rounding error.
_NOISE = 1e-7


@dataclass(frozen=True, eq=False)
class AlignedFlows:
    """`before` and `after` are [arc, step]: the flow that has entered each arc up to each step.

    `network` is the later solution's, followed by any arcs that only the earlier one has.
    """

    network: Network
    before: Floats
    after: Floats

    @property
    def gains(self) -> Floats:
        gains, largest = self.after - self.before, max(self.before.max(), self.after.max())
        return np.where(np.abs(gains) > _NOISE * largest, gains, 0)


def aligned_flows(before: Solution, after: Solution, steps: Ints) -> AlignedFlows:
    """The cumulative flows of two solutions, on one common list of arcs.

    Flow on reversed lanes counts for the arc that already ran in their direction, if any.
    """
    network = _with_missing_arcs(after.network, before.network)
    find_row = _RowFinder(network)

    def table(solution: Solution) -> Floats:
        rows = np.array([find_row(arc) for arc in real_arcs(solution.network)], dtype=np.int64)
        totals = np.zeros((len(network.arcs), len(steps)))
        np.add.at(totals, rows, entered_until(solution, steps)[: len(rows)])
        return totals

    return AlignedFlows(network, table(before), table(after))


class _RowFinder:
    """Finds an arc of either solution in a network: by its id and ends, or else by its ends."""

    def __init__(self, network: Network) -> None:
        self._by_id: dict[tuple[str, str, str], int] = {}
        self._by_ends: dict[tuple[str, str], int] = {}
        for row, arc in enumerate(real_arcs(network)):
            self._by_ends.setdefault((arc.tail, arc.head), row)
            if not isinstance(arc, ReversedArc):
                self._by_id[arc.id, arc.tail, arc.head] = row

    def __call__(self, arc: Arc) -> int | None:
        return self._by_id.get(
            (arc.id, arc.tail, arc.head), self._by_ends.get((arc.tail, arc.head))
        )


def _with_missing_arcs(network: Network, other: Network) -> Network:
    find_row, ids = _RowFinder(network), {arc.id for arc in network.arcs}
    missing = []
    for arc in real_arcs(other):
        if find_row(arc) is None:
            name = arc.id
            while name in ids:
                name += "'"
            ids.add(name)
            missing.append(replace(arc, id=name, capacity=0, schedule=()))
    if not missing:
        return network
    nodes = {node.id: node for each in (other, network) for node in real_nodes(each)}
    order = dict.fromkeys([*(node.id for node in real_nodes(network)), *nodes])
    return network.replace(arcs=[*real_arcs(network), *missing], nodes=[nodes[id] for id in order])
