"""One step of a worked algorithm: a sentence, and what the picture beside it shows."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from mcf_core.network import Network
from mcf_core.support.phrases import shortened


@dataclass(frozen=True)
class Highlight:
    """Arcs to pick out, in a commodity's colour or else as a band under them.

    With `amounts`, one for each arc, the lines are as wide as those.
    """

    legend: str
    arcs: Sequence[int]
    commodity: int | None = None
    amounts: Sequence[float] | None = None


@dataclass(frozen=True)
class Step:
    """`line` is a key of the pseudocode. Texts are plain; arcs and nodes go by position."""

    line: str
    sentence: str
    highlights: Sequence[Highlight] = ()
    # None leaves each arc its capacity and transit time.
    arc_labels: dict[int, str] | None = None
    node_notes: dict[int, str] = field(default_factory=dict)


def route_name(network: Network, path: Sequence[int]) -> str:
    """'s → x → y → t'; the middle of a long route is left to the picture."""
    nodes = [network.arcs[path[0]].tail, *(network.arcs[arc].head for arc in path)]
    if len(nodes) > 7:
        nodes[3:-2] = ["…"]
    return " → ".join(map(shortened, nodes))


def step_range(first: int, last: int) -> str:
    return f"θ = {first:,}" if first == last else f"θ = {first:,} … {last:,}"
