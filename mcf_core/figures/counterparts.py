"""The same arc in the networks of two solutions.

Under contraflow each solution has reversed lanes of its own. They follow the original arcs, so
only the original arcs have the same position in every solution.
"""

import numpy as np

from mcf_core.contraflow import ReversedArc
from mcf_core.network import Floats, Network, real_arcs


def original_count(network: Network) -> int:
    """The number of arcs that come before the reversed lanes and the helper arcs."""
    arcs = real_arcs(network)
    count = len(arcs)
    while count and isinstance(arcs[count - 1], ReversedArc):
        count -= 1
    return count


def reversed_lanes(network: Network) -> dict[int, int]:
    """The position of each `ReversedArc`, with that of the arc that it took its lanes from."""
    arcs = real_arcs(network)
    lanes = {place: arc.original for place, arc in enumerate(arcs) if isinstance(arc, ReversedArc)}
    places = {arc.id: place for place, arc in enumerate(arcs)} if lanes else {}
    return {place: places.get(original, place) for place, original in lanes.items()}


def counterpart(network: Network, arc: int, other: Network) -> int:
    """The arc's position in `other`. Reversed lanes that `other` lacks give their original arc."""
    if network is other or arc < original_count(network):
        return arc
    places = {other.arcs[place].id: place for place in reversed_lanes(other)}
    if network.arcs[arc].id in places:
        return places[network.arcs[arc].id]
    return counterpart(network, reversed_lanes(network)[arc], other)


def by_original_arc(network: Network, amounts: Floats) -> Floats:
    """An amount for each original arc, to which that of its reversed lanes is added."""
    totals = np.array(amounts[: len(real_arcs(network))])
    for lanes, original in reversed(reversed_lanes(network).items()):
        totals[original] += totals[lanes]
    return totals[: original_count(network)]
