"""The bare network, in black and white, as SVG and TikZ."""

from html import escape

import numpy as np

from mcf_core.contraflow import ReversedArc
from mcf_core.errors import LimitError
from mcf_core.figures.arc_labels import arc_label
from mcf_core.figures.nodes import amount_lines, terminals_by_node
from mcf_core.figures.sketch import sketch
from mcf_core.network import Network, indexed, real_arcs, real_nodes
from mcf_core.support.latex import for_pdflatex
from mcf_core.support.phrases import number, shortened

_MOST_ARCS, _MOST_NAMED_NODES = 3_000, 40


def network_svg(network: Network) -> str:
    """In black and white, for a small network on paper."""
    drawing, arcs, parts = sketch(network), np.arange(len(network.arcs)), []
    flip = np.array([1, -1])
    tips, headings = drawing.at(arcs, 0.75) * flip, drawing.heading(arcs, 0.75) * flip
    labels = drawing.at(arcs, 0.36) * flip
    for arc, curve, tip, (dx, dy), (x, y) in zip(
        network.arcs, drawing.controls * flip, tips, headings, labels, strict=True
    ):
        start, *rest = (f"{a:.0f} {b:.0f}" for a, b in curve)
        turn = f"translate({tip[0]:.0f} {tip[1]:.0f}) rotate({np.degrees(np.arctan2(dy, dx)):.0f})"
        parts += [
            f'<path d="M{start}C{" ".join(rest)}" fill="none" stroke="black"/>',
            f'<path d="M6 0L-6 -4V4Z" transform="{turn}"/>',
            f'<text x="{x:.0f}" y="{y:.0f}" stroke="white" stroke-width="7" paint-order="stroke">'
            f"u={number(arc.capacity)} τ={arc.transit}</text>",
        ]
    for node, (x, y) in zip(network.nodes, drawing.xy * flip, strict=True):
        parts.append(f'<circle cx="{x:.0f}" cy="{y:.0f}" r="14" fill="white" stroke="black"/>')
        parts.append(f'<text x="{x:.0f}" y="{y:.0f}">{escape(node.id)}</text>')
    width, height = drawing.xy.max(axis=0)
    box = f'viewBox="-20 {-height - 20:.0f} {width + 40:.0f} {height + 40:.0f}" width="460"'
    text = 'text-anchor="middle" dominant-baseline="central" font-size="14"'
    return f"<svg {box} {text}>{''.join(parts)}</svg>"


def network_tikz(network: Network, static: bool) -> str:
    """Reversed lanes are dashed. A small network has its data beside its arcs and terminals."""
    arcs, nodes = real_arcs(network), real_nodes(network)
    if len(arcs) + len(nodes) > _MOST_ARCS:
        raise LimitError(
            f"TikZ is offered up to {_MOST_ARCS:,} arcs and nodes. Use the SVG figure."
        )
    drawing, net, terminals = sketch(network), indexed(network), terminals_by_node(network)
    lettered, lines = len(nodes) <= _MOST_NAMED_NODES, []
    for place, (node, (x, y)) in enumerate(zip(nodes, drawing.xy, strict=False)):
        look = f"draw, circle, inner sep={1.5 if lettered else 0.5}pt"
        name = for_pdflatex(shortened(node.id)) if lettered else ""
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
