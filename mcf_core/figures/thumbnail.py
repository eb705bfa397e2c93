"""A network as a small inline SVG without words, for the gallery's cards."""

from functools import lru_cache

import numpy as np

from mcf_core.figures import style
from mcf_core.figures.layout import positions
from mcf_core.network import Floats, Network, indexed
from mcf_core.support.phrases import counted

_SIZE = np.array([300.0, 124.0])
_MARGIN = 13
_MOST_ARCS_WITH_ARROWS = 30


@lru_cache(maxsize=32)
def thumbnail(network: Network) -> str:
    """Wider arcs hold more. A commodity starts at a dot and ends at a ring of its colour.

    The rest takes the colour of the text around it, and so suits a light and a dark page.
    """
    net, xy = indexed(network), _fitted(positions(network))
    small = len(net.tail) <= _MOST_ARCS_WITH_ARROWS
    radius = 4.5 if small else 2
    widths = 0.6 + 2.6 * net.capacity / (net.capacity.max(initial=0) or 1)
    pairs = set(zip(net.tail.tolist(), net.head.tolist(), strict=True))
    grey = [_circle(centre, radius, 'stroke="none"') for centre in xy]
    for tail, head, width in zip(net.tail.tolist(), net.head.tolist(), widths, strict=True):
        if small:
            grey.append(_arrow(xy[tail], xy[head], width, keep_right=(head, tail) in pairs))
        else:
            grey.append(_line(xy[tail], xy[head], width))
    ends = []
    for commodity, (source, sink) in enumerate(zip(net.source, net.sink, strict=True)):
        colour = style.colour(commodity)
        ends.append(_circle(xy[source], 5.5, f'fill="{colour}"'))
        ring = 8 + 3 * net.sink[:commodity].tolist().count(sink)  # around earlier ones
        ends.append(_circle(xy[sink], ring, f'fill="none" stroke="{colour}" stroke-width="2.5"'))
    described = f"{counted(len(xy), 'node')} and {counted(len(net.tail), 'arc')}"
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
