"""One step of a worked algorithm: a sentence, and what the figure beside it shows."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

from mcf_core.captions.names import arc_name, limit_and_terminal, nodes_along
from mcf_core.network import Network, indexed, real_arcs
from mcf_core.results import PathFlow
from mcf_core.support.phrases import counted, listed, shortened


@dataclass(frozen=True)
class Highlight:
    """Real arcs to mark: in a commodity's colour or, without one, as a band under them.

    With `amounts`, one for each arc, the lines' widths are proportional to those.
    """

    legend: str
    arcs: Sequence[int]
    commodity: int | None = None
    amounts: Sequence[float] | None = None


@dataclass(frozen=True)
class Step:
    """One step of a worked algorithm. `line` is the key of its line of the pseudocode.

    Texts are plain, and arcs and nodes are positions in the network.
    """

    line: str
    sentence: str
    highlights: Sequence[Highlight] = ()
    # With None, each arc is labelled with its capacity and transit time.
    arc_labels: dict[int, str] | None = None
    node_notes: dict[int, str] = field(default_factory=dict)


def without_helpers(network: Network, arcs: Iterable[int]) -> list[int]:
    count = len(real_arcs(network))
    return [int(arc) for arc in arcs if arc < count]


def path_name(network: Network, path: Sequence[int], most_nodes: int = 7) -> str:
    """A path as 's → x → y → t', without super nodes. A long one's middle becomes '…'."""
    nodes = nodes_along(network, path)
    if len(nodes) > most_nodes:
        nodes[3:-2] = ["…"]
    name = " → ".join(map(shortened, nodes))
    # Where parallel arcs need telling apart, `arc_name` ends in a remark in brackets.
    remarks = [
        arc_name(network, place).removeprefix(f"{shortened(arc.tail)} → {shortened(arc.head)}")
        for place, arc in ((each, network.arcs[each]) for each in without_helpers(network, path))
    ]
    return name + "".join(list(dict.fromkeys(filter(None, remarks)))[:3])


def waiting_phrase(network: Network, path: PathFlow) -> str:
    """Where a path over time waits, as in 'waits 2 steps at x'; empty if it never does."""
    waits = [
        f"{counted(wait, 'step')} at {shortened(network.arcs[arc].head)}"
        for arc, entry, following in zip(path.arcs, path.entries, path.entries[1:], strict=False)
        if (wait := following - entry - network.arcs[arc].transit)
    ]
    return f"waits {listed(waits, 2)}" if waits else ""


def limit_name(network: Network, arc: int, is_total: bool) -> str:
    """A real arc's name. For a helper arc, its supply or need if `is_total`, and else the arc."""
    if not indexed(network).is_helper[arc]:
        return arc_name(network, arc)
    limit, node = limit_and_terminal(network, arc)
    return f"the {limit if is_total else 'helper arc'} at {node}"


def terminal_of(network: Network, helper_arc: int) -> int:
    """The real node at one end of a helper arc."""
    net = indexed(network)
    # Super nodes are listed after the real ones.
    return int(min(net.tail[helper_arc], net.head[helper_arc]))


def terminals_phrase(network: Network, commodity: int) -> str:
    """A commodity's terminals in words, such as 'from s to t' or 'from a and b to t'."""
    each = network.commodities[commodity]
    sources, sinks = (listed([*map(shortened, ends)], 3) for ends in (each.sources, each.sinks))
    return f"from {sources} to {sinks}"


def step_range(first: int, last: int) -> str:
    return f"θ = {first:,}" if first == last else f"θ = {first:,} … {last:,}"
