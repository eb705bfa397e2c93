"""A network's nodes as markers, and the labels of its terminals."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import compress

import numpy as np

from mcf_core.captions.digits import amount, rounded
from mcf_core.captions.names import commodity_label, does
from mcf_core.figures import style
from mcf_core.figures.sketch import Sketch
from mcf_core.figures.style import Trace, points
from mcf_core.network import Floats, Ints, Network, indexed
from mcf_core.support.escaping import for_plotly

# A marker of more than this many pixels has room for a short name.
LETTERED_ABOVE = 12
_MOST_IN_A_HOVER = 8


@dataclass(frozen=True)
class Terminal:
    """A source or a sink of one commodity."""

    commodity: int
    is_source: bool
    # The supply or the need; inf if there is none.
    limit: float = np.inf
    # What the terminal sends or receives. It is known only behind a helper arc of a solution.
    flow: float | None = None


Terminals = Mapping[int, Sequence[Terminal]]


def terminals_by_node(network: Network, load: Floats | None = None) -> Terminals:
    """The terminals at each node. `load` is a solution's flow on each arc, summed over time."""
    net, found = indexed(network), defaultdict(list)
    for position, commodity in enumerate(network.commodities):
        if not commodity.supplies:
            found[int(net.source[position])].append(Terminal(position, True))
        if not commodity.needs:
            found[int(net.sink[position])].append(Terminal(position, False))
    for arc in np.flatnonzero(net.is_helper).tolist():
        owner = int(net.owner[arc])
        is_source = bool(net.is_supply[arc])
        flow = None if load is None else float(load[arc])
        terminal = Terminal(owner, is_source, float(net.total_limit[arc]), flow)
        found[int(net.terminal[arc])].append(terminal)
    return {node: sorted(each, key=lambda one: one.commodity) for node, each in found.items()}


def amount_lines(terminals: Sequence[Terminal], network: Network | None = None) -> list[str]:
    """Lines such as 'supply 10, sends 8', summed over a node's terminals and over time.

    The numbers are rounded for a picture, unless the `network` is given.
    """
    lines = []
    for is_source, names in ((True, ("supply", "sends")), (False, ("need", "receives"))):
        alike = [each for each in terminals if each.is_source == is_source]
        alike = [each for each in alike if each.limit < np.inf] or alike
        flows = [each.flow for each in alike if each.flow is not None]
        totals = sum(each.limit for each in alike) if alike else np.inf, sum(flows)
        known = list(compress(zip(names, totals, strict=True), (totals[0] < np.inf, flows)))
        scale = max((total for _, total in known), default=0)
        lines.append(
            ", ".join(
                f"{name} {amount(network, total) if network else rounded(total, scale)}"
                for name, total in known
            )
        )
    return list(filter(None, lines))


def node_traces(
    network: Network,
    drawing: Sketch,
    sizes: Mapping[int, int],
    terminals: Terminals,
    notes: Mapping[int, str],
    *,
    coloured: bool,
    keyed: bool,
) -> list[Trace]:
    """Markers for the nodes in `sizes`, which gives their diameters in pixels.

    If `coloured`, a terminal has a ring in its commodity's colour. If `keyed`, the legend explains
    the markers.
    """
    plain_ring = style.MUTED if len(sizes) <= 300 else style.FAINT
    kinds = defaultdict(list)
    for place, size in sizes.items():
        node = network.nodes[place]
        kinds[(not node.through, node.storage, size)].append(place)
    traces: list[Trace] = []
    keys: dict[str, Trace] = {}
    for (is_zone, stores, size), places in sorted(kinds.items()):
        shape = "hexagon" if is_zone else "square" if stores else "circle"
        kind = ", ".join(compress(["storage", "zone (no through traffic)"], [stores, is_zone]))
        rings = [_ring(terminals.get(place, ()), plain_ring, drawing, coloured) for place in places]
        line = {"color": [ring[0] for ring in rings], "width": [ring[1] for ring in rings]}
        trace = points(
            drawing.xy[places],
            marker={
                "symbol": shape,
                "size": size,
                "color": style.PAPER,
                "opacity": 1,
                "line": line,
            },
            customdata=places,
            meta={"click": "node"},
            hovertext=[
                _hover(network, place, terminals.get(place, ()), [kind, notes.get(place, "")])
                for place in places
            ],
        )
        if size > LETTERED_ABOVE:
            names = [network.nodes[place].id for place in places]
            trace["text"] = [for_plotly(name) if fits_inside(name) else "" for name in names]
            trace["textfont"] = {"size": round(size * (0.52 if drawing.roomy else 0.63))}
            trace["mode"] = "markers+text"
        traces.append(trace)
        if kind:
            keys[kind] = {
                "symbol": f"{shape}-open",
                "size": 16 if is_zone else 12,
                "color": style.MUTED,
            }
    if terminals and not drawing.roomy:
        ring = {"color": style.INK, "width": 2}
        keys["source or sink"] = {"size": 10, "color": style.PAPER, "line": ring}
    if keyed:
        traces += [style.legend_entry(name, "markers", marker=look) for name, look in keys.items()]
    return traces


def _ring(
    terminals: Sequence[Terminal], plain: str, drawing: Sketch, coloured: bool
) -> tuple[str, float]:
    """The colour and width of a node's outline. A terminal of several commodities is neutral."""
    commodities = {each.commodity for each in terminals}
    if coloured and commodities:
        return style.colour(*commodities) if len(commodities) == 1 else style.INK, 3
    return (style.INK, 2) if commodities and not drawing.roomy else (plain, 1.2)


def _hover(network: Network, node: int, terminals: Sequence[Terminal], notes: list[str]) -> str:
    lines = [*filter(None, notes)]
    if len(terminals) > _MOST_IN_A_HOVER:
        lines += [f"in all: {line}" for line in amount_lines(terminals, network)]
    for terminal in terminals[:_MOST_IN_A_HOVER]:
        lines.append(": ".join([role_of(network, terminal), *amount_lines([terminal], network)]))
    if len(terminals) > _MOST_IN_A_HOVER:
        lines.append(f"and {len(terminals) - _MOST_IN_A_HOVER:,} more")
    name = style.label(network.nodes[node].id, 60)
    return "<br>".join([f"<b>{name}</b>", *map(for_plotly, lines)])


def role_of(network: Network, terminal: Terminal) -> str:
    """A terminal's role in words: 'k1 starts' or 'k1 ends'."""
    name = commodity_label(network, terminal.commodity)
    return does(name, "start" if terminal.is_source else "end")


def main_terminals(terminals: Terminals, weights: Floats, most: int) -> Ints:
    """The nodes to name on a map: the terminals of the greatest weight, which is given by node."""
    nodes = np.array(list(terminals), dtype=np.int64)
    return np.asarray(nodes[np.argsort(-weights[nodes], kind="stable")[:most]])


def fits_inside(name: str) -> bool:
    """Whether a node's name is written inside its marker, rather than beside it."""
    return len(name) <= 3
