"""The network as SVG and TikZ, and one layer as TikZ."""

from html import escape

import numpy as np

from mcf_core.errors import LimitError
from mcf_core.figures import style
from mcf_core.figures.layers.choice import chosen_layers
from mcf_core.figures.sketch import sketch
from mcf_core.network import Network, indexed
from mcf_core.quantities import arc_use, busiest_arcs, waiting
from mcf_core.solution import Solution
from mcf_core.text import for_latex, number, shortened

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


def _picture(lines: list[str], unit: str) -> str:
    head = rf"\begin{{tikzpicture}}[{unit}, >=stealth, font=\scriptsize]"
    return "\n".join([r"% Needs \usepackage{tikz}.", head, *lines, r"\end{tikzpicture}", ""])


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
    return _picture(lines, "x=0.02cm, y=0.02cm")


def layer_tikz(solution: Solution, commodity: int) -> str:
    """Time runs to the right. An arc's label is its flow; dotted arcs are waits."""
    network, net = solution.network, indexed(solution.network)
    (layer,) = chosen_layers(solution, [commodity], int(busiest_arcs(solution)[0]))
    last = min(solution.horizon or 0, 20)
    steps, row = np.arange(last + 1), {node: -place for place, node in enumerate(layer.nodes)}
    lines = [f"% Steps 0 to {last}."]
    lines += [rf"\definecolor{{flow}}{{HTML}}{{{style.colour(commodity)[1:].upper()}}}"]
    lines += [
        rf"\foreach \t in {{0,...,{last}}} \node at (\t,0.6) {{\t}};",
        r"\node[left] at (-0.2,0.6) {$\theta$};",
    ]
    for node, y in row.items():
        name = for_latex(shortened(network.nodes[node].id))
        lines.append(
            rf"\node[left] at (-0.2,{y}) {{{name}}}; \foreach \t in {{0,...,{last}}} "
            rf"\fill[gray] (\t,{y}) circle (1pt);"
        )
        if node not in (net.source[commodity], net.sink[commodity]):
            waits = steps[waiting(solution, commodity, node, steps) > 0]
            lines += [rf"\draw[->, thick, dotted, flow] ({step},{y}) -- ++(1,0);" for step in waits]
    for arc in layer.arcs:
        flows = arc_use(solution, arc, steps).flows[commodity]
        lines += [
            rf"\draw[->, thick, flow] ({step},{row[net.tail[arc]]}) -- node[fill=white, "
            rf"inner sep=1pt, text=black] {{{number(flows[step], 3)}}} "
            rf"({step + net.transit[arc]},{row[net.head[arc]]});"
            for step in steps[(flows > 0) & (steps + net.transit[arc] <= last)]
        ]
    return _picture(lines, f"x={min(1.3, 13 / max(last, 1)):.2f}cm, y=0.8cm")
