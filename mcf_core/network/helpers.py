"""Super sources, super sinks and the helper arcs that join them to a commodity's terminals."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from mcf_core.network.parts import Arc, Commodity, Node


@dataclass(frozen=True, slots=True)
class HelperNode(Node):
    """The super source or super sink of one commodity."""


@dataclass(frozen=True, slots=True, repr=False)
class HelperArc(Arc):
    """An arc from a super source to a source, or from a sink to a super sink."""

    # The position of the only commodity that may use the arc.
    owner: int = 0
    # The terminal's supply or need, which limits the arc's flow summed over all steps.
    total_limit: float | None = None


def helper_nodes(commodities: Sequence[Commodity]) -> Iterator[HelperNode]:
    for commodity in commodities:
        if commodity.supplies:
            yield HelperNode(commodity.source)
        if commodity.needs:
            yield HelperNode(commodity.sink)


def helper_arcs(commodities: Sequence[Commodity], capacity: float) -> Iterator[HelperArc]:
    for owner, commodity in enumerate(commodities):
        links = [(commodity.source, node, supply) for node, supply in commodity.supplies]
        links += [(node, commodity.sink, need) for node, need in commodity.needs]
        for tail, head, limit in links:
            yield HelperArc(f"{tail} to {head}", tail, head, capacity, 0, (), False, owner, limit)
