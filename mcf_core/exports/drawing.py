"""A network without flow, in black and white, as TikZ."""

from mcf_core.contraflow import ReversedArc
from mcf_core.errors import LimitError
from mcf_core.figures.arc_labels import arc_label
from mcf_core.figures.nodes import amount_lines, fits_inside, terminals_by_node
from mcf_core.figures.sketch import sketch
from mcf_core.network import Network, indexed, real_arcs, real_nodes
from mcf_core.support.latex import for_pdflatex
from mcf_core.support.phrases import shortened

_MOST_ARCS, _MOST_NAMED_NODES = 3_000, 40


def network_tikz(network: Network, static: bool) -> str:
    """The network as a TikZ picture.

    Reversed lanes are dashed. A small network has its data beside its arcs and terminals.
    """
    arcs, nodes = real_arcs(network), real_nodes(network)
    if len(arcs) + len(nodes) > _MOST_ARCS:
        raise LimitError(
            f"TikZ is offered up to {_MOST_ARCS:,} arcs and nodes. Use the SVG figure."
        )
    drawing, net, terminals = sketch(network), indexed(network), terminals_by_node(network)
    lettered, lines = len(nodes) <= _MOST_NAMED_NODES, []
    for place, (node, (x, y)) in enumerate(zip(nodes, drawing.xy, strict=False)):
        name = for_pdflatex(shortened(node.id)) if lettered else ""
        # A circle around a long name would cover the neighbours.
        shape = "rounded corners" if lettered and not fits_inside(node.id) else "circle"
        look = f"draw, {shape}, inner sep={2 if lettered else 0.5}pt"
        lines.append(rf"\node[{look}] (n{place}) at ({x:.1f},{y:.1f}) {{{name}}};")
        if drawing.roomy and (amounts := amount_lines(terminals.get(place, ()), network)):
            lines.append(rf"\node[below, align=center] at (n{place}.south) {{{_lines(amounts)}}};")
    for place, arc in enumerate(arcs):
        facts = arc_label(network, arc, static=static, in_words=False).split("\n")
        label = f" node[sloped, above, align=center] {{{_lines(facts)}}}" if drawing.roomy else ""
        first, second = (f"({x:.1f},{y:.1f})" for x, y in drawing.controls[place, 1:3])
        start = rf"\draw[->{', dashed' * isinstance(arc, ReversedArc)}] (n{net.tail[place]})"
        lines.append(f"{start} .. controls {first} and {second} ..{label} (n{net.head[place]});")
    if network.note:
        place_of_note = (
            "[below, text width=9cm, align=flush center] at (current bounding box.south)"
        )
        lines.append(rf"\node{place_of_note} {{{for_pdflatex(network.note)}}};")
    begin = r"\begin{tikzpicture}[x=0.02cm, y=0.02cm, >=stealth, font=\scriptsize]"
    return "\n".join([r"% Needs \usepackage{tikz}.", begin, *lines, r"\end{tikzpicture}", ""])


def _lines(lines: list[str]) -> str:
    return r"\\".join(for_pdflatex(line).replace("u=", "$u$=") for line in lines)
