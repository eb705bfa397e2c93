"""The bare network, in black and white, as SVG and TikZ."""

from html import escape

import numpy as np

from mcf_core.errors import LimitError
from mcf_core.figures.sketch import sketch
from mcf_core.network import Network, indexed
from mcf_core.support.escaping import for_latex
from mcf_core.support.phrases import number, shortened

_MOST_ARCS = 3_000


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
    if len(network.arcs) + len(network.nodes) > _MOST_ARCS:
        raise LimitError(
            f"TikZ is offered up to {_MOST_ARCS:,} arcs and nodes. Use the SVG figure."
        )
    drawing, net = sketch(network), indexed(network)
    lettered = len(network.nodes) <= 40
    lines = [
        rf"\node[draw, circle, inner sep={1.5 if lettered else 0.5}pt] (n{place}) at "
        rf"({x:.1f},{y:.1f}) "
        f"{{{for_latex(shortened(node.id)) if lettered else ''}}};"
        for place, (node, (x, y)) in enumerate(zip(network.nodes, drawing.xy, strict=True))
    ]
    for arc, tail, head, curve in zip(
        network.arcs, net.tail, net.head, drawing.controls, strict=True
    ):
        facts = f"$u$={number(arc.capacity, 4)}" + ("" if static else rf", $\tau$={arc.transit}")
        label = f" node[sloped, above] {{{facts}}}" if drawing.roomy else ""
        first, second = (f"({x:.1f},{y:.1f})" for x, y in curve[1:3])
        lines.append(rf"\draw[->] (n{tail}) .. controls {first} and {second} ..{label} (n{head});")
    begin = r"\begin{tikzpicture}[x=0.02cm, y=0.02cm, >=stealth, font=\scriptsize]"
    return "\n".join([r"% Needs \usepackage{tikz}.", begin, *lines, r"\end{tikzpicture}", ""])
