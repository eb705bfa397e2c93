"""A small network in black and white as SVG, for the worksheet and the printed solution."""

from html import escape

import numpy as np

from mcf_core.captions.digits import worked_amount
from mcf_core.figures.sketch import sketch
from mcf_core.network import Floats, Network, real_arcs, real_nodes
from mcf_core.support.phrases import shortened

_RADIUS = 11
_MARGIN = (40, 14)
_HALO = 'stroke="white" stroke-width="6" paint-order="stroke"'


def network_svg(
    network: Network, size: tuple[int, int], *, static: bool = False, labelled: bool = True
) -> str:
    """The nodes are stretched to fill `size`, in pixels. Arcs are labelled with u and τ."""
    arcs, nodes, layout = real_arcs(network), real_nodes(network), sketch(network)
    centres, controls = layout.xy[: len(nodes)], layout.controls[: len(arcs)]
    extent = np.vstack([centres, layout.at(np.arange(len(arcs)), 0.5)])
    corner = np.array([extent[:, 0].min(), extent[:, 1].max()])
    room = np.subtract(size, np.multiply(2, _MARGIN))
    span = np.ptp(extent, axis=0)
    scale = room / np.maximum(span, 1) * (1, -1)

    def placed(points: Floats) -> Floats:
        return np.asarray((points - corner) * scale + _MARGIN + (span < 1) * room / 2)

    lines, labels = [], []
    for position, (arc, curve) in enumerate(zip(arcs, placed(controls), strict=True)):
        start, *rest = (f"{x:.0f} {y:.0f}" for x, y in curve)
        points = placed(layout.at(np.full(101, position), np.linspace(0, 1, 101)))
        # The arrowhead ends where the curve meets its head's circle.
        outside = np.flatnonzero(np.linalg.norm(points - points[-1], axis=1) > _RADIUS)
        tip = outside[-1] if len(outside) else 50
        (x, y), (dx, dy) = points[tip], points[tip + 1] - points[tip]
        turn = f"translate({x:.0f} {y:.0f}) rotate({np.degrees(np.arctan2(dy, dx)):.0f})"
        lines.append(f'<path d="M{start}C{" ".join(rest)}" fill="none" stroke="black"/>')
        lines.append(f'<path d="M0 0L-8 -3.5V3.5Z" transform="{turn}"/>')
        text = f"u={worked_amount(network, arc.capacity)}" + ("" if static else f" τ={arc.transit}")
        labels.append(
            f'<text x="{points[46, 0]:.0f}" y="{points[46, 1]:.0f}" {_HALO}>{text}</text>'
        )
    circles = [
        f'<circle cx="{x:.0f}" cy="{y:.0f}" r="{_RADIUS}" fill="white" stroke="black"/>'
        f'<text x="{x:.0f}" y="{y:.0f}" {_HALO if len(node.id) > 2 else ""}>'
        f"{escape(shortened(node.id, 12))}</text>"
        for node, (x, y) in zip(nodes, placed(centres), strict=True)
    ]
    return (
        f'<svg viewBox="0 0 {size[0]} {size[1]}" width="{size[0]}" role="img" '
        'aria-label="The network" text-anchor="middle" dominant-baseline="central" font-size="12">'
        f"{''.join([*lines, *(labels if labelled else []), *circles])}</svg>"
    )
