"""A network's nodes as markers, and the words that stand beside them."""

from collections import defaultdict
from collections.abc import Mapping
from itertools import compress

from mcf_core.captions.names import commodity_label, does
from mcf_core.figures import style
from mcf_core.figures.sketch import Sketch
from mcf_core.figures.style import Trace, points
from mcf_core.network import Ints, Network
from mcf_core.support.escaping import for_plotly
from mcf_core.support.phrases import shortened


def node_traces(
    network: Network,
    drawing: Sketch,
    nodes: Ints,
    notes: Mapping[int, str],
    *,
    coloured: bool,
    keyed: bool,
) -> list[Trace]:
    """If `coloured`, a commodity's ends take its colour; if `keyed`, the legend explains shapes."""
    roles = roles_of(network)
    ring = style.MUTED if len(nodes) <= 300 else style.FAINT
    size, lettered = drawing.node_size, drawing.node_size > 12
    kinds = defaultdict(list)
    for place in nodes.tolist():
        node = network.nodes[place]
        kinds[(not node.through, node.storage)].append(place)
    traces = []
    for (zone, storage), places in sorted(kinds.items()):
        names = [network.nodes[place].id for place in places]
        ends = [roles.get(place, []) for place in places]
        shape = "hexagon" if zone else "square" if storage else "circle"
        kind = ", ".join(compress(["storage", "zone (no through traffic)"], [storage, zone]))
        hovers = [
            [f"<b>{style.label(name, 60)}</b>", kind, for_plotly(notes.get(place, ""))]
            + [for_plotly(role) for _, role in its_roles[:8]]
            for place, name, its_roles in zip(places, names, ends, strict=True)
        ]
        marker = {
            "symbol": shape,
            "size": [size + 4 if each and coloured and not lettered else size for each in ends],
            "color": style.PAPER,
            "opacity": 1,
            "line": {
                "color": [style.colour(each[0][0]) if each and coloured else ring for each in ends],
                "width": [3 if each and coloured else 1.2 for each in ends],
            },
        }
        traces.append(
            points(
                drawing.xy[places],
                mode="markers+text" if lettered else "markers",
                marker=marker,
                **({"text": [_inner_name(name) for name in names]} if lettered else {}),
                textfont={"size": round(size * (0.52 if drawing.roomy else 0.63))},
                customdata=places,
                meta={"click": "node"},
                hovertext=["<br>".join(filter(None, lines)) for lines in hovers],
            )
        )
        if kind and keyed:
            look = {"symbol": f"{shape}-open", "size": 12, "color": style.MUTED}
            traces.append(style.legend_entry(kind, "markers", marker=look))
    if roles and coloured and not drawing.roomy:
        look = {"size": 10, "color": style.PAPER, "line": {"color": style.INK, "width": 3}}
        traces.append(style.legend_entry("source or sink", "markers", marker=look))
    return traces


def roles_of(network: Network) -> dict[int, list[tuple[int, str]]]:
    """Per node, the commodities that start or end there, each with the words for it."""
    place = {node.id: position for position, node in enumerate(network.nodes)}
    roles = defaultdict(list)
    for position, each in enumerate(network.commodities):
        name = commodity_label(network, position)
        roles[place[each.source]].append((position, does(name, "start")))
        roles[place[each.sink]].append((position, does(name, "end")))
    return roles


def node_lines(name: str, roles: list[tuple[int, str]], note: str | None) -> list[tuple[str, str]]:
    """Each line as plain text, for its size, and as Plotly's markup."""
    lines = [] if _fits_inside(name) else [(shortened(name), f"<b>{style.label(name)}</b>")]
    for commodity, role in roles[: 3 if len(roles) == 3 else 2]:
        lines.append((f"## {role}", f"{style.mark(commodity)} {for_plotly(role)}"))
    if len(roles) > 3:
        lines.append((f"and {len(roles) - 2} more",) * 2)
    return lines + [(line, f"<i>{for_plotly(line)}</i>") for line in (note or "").splitlines()]


def _fits_inside(name: str) -> bool:
    return len(name) <= 3


def _inner_name(name: str) -> str:
    """A long name stands beside its node, with the node's other lines."""
    return for_plotly(name) if _fits_inside(name) else ""
