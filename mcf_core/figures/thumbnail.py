"""A network as a small inline SVG without words, for the gallery's cards."""

from functools import lru_cache

import numpy as np

from mcf_core.figures import style
from mcf_core.figures.layout import positions, x_scale
from mcf_core.figures.nodes import terminals_by_node
from mcf_core.network import Floats, Network, indexed, real_arcs
from mcf_core.support.phrases import counted

_SIZE = np.array([300.0, 124.0])
_MARGIN = 13
_MOST_ARCS_WITH_ARROWS = 30


@lru_cache(maxsize=32)
def thumbnail(network: Network) -> str:
    """The network as a small SVG.

    An arc's width is its capacity. A source is a dot, and a sink a ring, in its colour.

    The rest takes the colour of the text around it, and so suits a light and a dark page.
    """
    net, count = indexed(network), len(real_arcs(network))
    xy = _fitted(positions(network) * (x_scale(network), 1))
    small = count <= _MOST_ARCS_WITH_ARROWS
    radius = 4.5 if small else 2
    widths = 0.6 + 2.6 * net.capacity[:count] / (net.capacity[:count].max(initial=0) or 1)
    pairs = list(zip(net.tail[:count].tolist(), net.head[:count].tolist(), strict=True))
    grey = [_circle(centre, radius, 'stroke="none"') for centre in xy]
    for (tail, head), width in zip(pairs, widths, strict=True):
        if small:
            grey.append(_arrow(xy[tail], xy[head], width, keep_right=(head, tail) in pairs))
        else:
            grey.append(_line(xy[tail], xy[head], width))
    ends = []
    for node, terminals in terminals_by_node(network).items():
        ring = 8
        for terminal in terminals:
            colour = style.colour(terminal.commodity)
            if terminal.is_source:
                ends.append(_circle(xy[node], 5.5, f'fill="{colour}"'))
            else:
                look = f'fill="none" stroke="{colour}" stroke-width="2.5"'
                ends.append(_circle(xy[node], ring, look))
                ring += 3
    described = f"{counted(len(xy), 'node')} and {counted(count, 'arc')}"
    return (
        f'<svg class="mcf-thumbnail" role="img" aria-label="{described}" width="100%" '
        f'height="{_SIZE[1]:.0f}" viewBox="0 0 {_SIZE[0]:.0f} {_SIZE[1]:.0f}">'
        f'<g fill="currentColor" stroke="currentColor" opacity="0.5">{"".join(grey)}</g>'
        f"{''.join(ends)}</svg>"
    )


def _fitted(xy: Floats) -> Floats:
    """Centred in the picture, with y downwards, and stretched sideways by half at most."""
    scale = (_SIZE - 2 * _MARGIN) / np.maximum(np.ptp(xy, axis=0), 1e-9)
    scale = np.minimum(scale, [1.5 * scale[1], scale[0]])
    return np.asarray(_SIZE / 2 + (xy - (xy.min(axis=0) + xy.max(axis=0)) / 2) * scale * (1, -1))


def _arrow(start: Floats, end: Floats, width: float, *, keep_right: bool) -> str:
    ahead = (end - start) / (np.linalg.norm(end - start) or 1)
    right = ahead[::-1] * (-1, 1)
    if keep_right:
        start, end = start + 3.5 * right, end + 3.5 * right
    tip, base = end - 10 * ahead, end - 17 * ahead
    corners = " ".join(map(_point, (tip, base + 4 * right, base - 4 * right)))
    return _line(start + 9 * ahead, base, width) + f'<polygon points="{corners}" stroke="none"/>'


def _line(start: Floats, end: Floats, width: float) -> str:
    return f'<path d="M{_point(start)}L{_point(end)}" stroke-width="{width:.1f}"/>'


def _circle(centre: Floats, radius: float, look: str) -> str:
    return f'<circle cx="{centre[0]:.1f}" cy="{centre[1]:.1f}" r="{radius}" {look}/>'


def _point(xy: Floats) -> str:
    return f"{xy[0]:.1f},{xy[1]:.1f}"
