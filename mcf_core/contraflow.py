"""The network as a contraflow plan leaves it. Contraflow is our extension, not the paper's."""

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from mcf_core.network import Arc, Network, indexed, real_arcs, unlimited_capacity


@dataclass(frozen=True, slots=True, repr=False)
class ReversedArc(Arc):
    """The lanes that the arc with the id `original` has given to the opposite direction."""

    original: str = ""


def with_reversed_lanes(network: Network, parts: ArrayLike) -> Network:
    """The network in which each arc has given its entry of `parts`, 0 to 1, to its opposite.

    The arcs keep their positions. A `ReversedArc` for each part above 0 follows them, in the same
    order, and the helper arcs come last.
    """
    parts, arcs = np.asarray(parts, dtype=float), list(real_arcs(network))
    if not parts.any():
        return network
    ids = {arc.id for arc in network.arcs}
    for position in np.flatnonzero(parts).tolist():
        arc, part = arcs[position], float(parts[position])
        name = f"{arc.id} reversed"
        while name in ids:
            name += "'"
        ids.add(name)
        arcs[position] = _scaled(arc, 1 - part)
        lanes = ReversedArc(
            name, arc.head, arc.tail, arc.capacity, arc.transit, arc.schedule, original=arc.id
        )
        arcs.append(_scaled(lanes, part))
    unlimited = unlimited_capacity(network) if indexed(network).has_helpers else network.unlimited
    return network.replace(arcs=arcs, unlimited=unlimited)


def _scaled(arc: Arc, factor: float) -> Arc:
    schedule = [replace(period, capacity=period.capacity * factor) for period in arc.schedule]
    return replace(arc, capacity=arc.capacity * factor, schedule=schedule)
