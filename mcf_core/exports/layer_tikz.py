"""The layer graph as TikZ. Points keep their three coordinates, and the axes project them."""

import re
from collections.abc import Iterator
from html import unescape

import numpy as np

from mcf_core.exports.sheets import PIXELS_PER_CM, Sheet, unlettered
from mcf_core.figures.style import Trace
from mcf_core.figures.timing import traces_at
from mcf_core.network import Floats
from mcf_core.support.latex import for_pdflatex

_POINTS_PER_CM = 72.27 / 2.54
# In pixels. Without the network beside them, the layers need less than a page's width.
_WIDEST = 800
_TAGS = {"b": r"\textbf{", "i": r"\textit{"}
_DASHES = {"solid": "", "dot": ", densely dotted", "dash": ", dashed"}
_ANCHORS = {"top": "south", "bottom": "north", "left": "east", "right": "west"}


def layer_tikz(sheet: Sheet, step: int, turn: float, rise: float) -> str:
    """The layer graph at one step as TikZ, from the azimuth `turn` and elevation `rise`.

    Both angles are in degrees.
    """
    panel = sheet.stage.panels[-1]
    traces = [trace for trace in traces_at(panel.figure, step) if len(trace["x"])]
    camera = _camera(turn, rise)
    across = np.concatenate([_points(trace) for trace in traces]) @ camera[:, 0]
    pixels = np.nanmax(across) - np.nanmin(across) + sum(panel.figure.layout["meta"]["pad"][:2])
    width = min(sheet.width, _WIDEST) / PIXELS_PER_CM
    unit = min(width / pixels, 1.1 / PIXELS_PER_CM) * _POINTS_PER_CM
    axes = ", ".join(
        f"{name}={{({x:.4f}pt,{y:.4f}pt)}}"
        for name, (x, y) in zip("xyz", camera * unit, strict=True)
    )
    when = f" Shown at step θ = {step:,}." if sheet.stage.steps else ""
    key = re.sub(r"</p>\s*<p", "</p><br><p", "".join(map(str, unlettered(panel).above)))
    caption = f"{_latex(f'{sheet.heading}. {key}{when}')} {for_pdflatex(sheet.footnote)}"
    return "\n".join(
        [
            r"% Needs \usepackage{tikz}. The axes are time (x), node (y) and commodity (z).",
            rf"\begin{{tikzpicture}}[{axes},",
            r"  line join=round, font=\sffamily\fontsize{10}{11}\selectfont, inner sep=2pt]",
            *(line for trace in traces for line in _commands(trace, unit)),
            "% Remove this node if the figure has a caption of your own.",
            r"\node[below, inner xsep=0, inner ysep=6pt, scale=0.7, align=flush left,",
            rf"  text width={0.98 * width / 0.7:.1f}cm] at (current bounding box.south)",
            f"  {{{caption}}};",
            r"\end{tikzpicture}",
            "",
        ]
    )


def _camera(turn: float, rise: float) -> Floats:
    """[axis, 2]: where a unit along each axis leads on the page, as in projection.js."""
    sin, cos = np.sin(np.radians(turn)), np.cos(np.radians(turn))
    lift, keep = np.sin(np.radians(rise)), np.cos(np.radians(rise))
    return np.array([[cos, -sin * lift], [sin, cos * lift], [0, keep]])


def _points(trace: Trace) -> Floats:
    return np.column_stack([trace[name] for name in "xyz"]).astype(float)


def _at(point: Floats) -> str:
    return "({:g},{:g},{:g})".format(*point.round(1) + 0.0)


def _commands(trace: Trace, unit: float) -> Iterator[str]:
    """The TikZ commands of one trace. `unit` is the size of a pixel, in points."""
    points, meta = _points(trace), trace["meta"]
    if trace["mode"] == "text":
        look = _text_look(trace, unit)
        for point, text in zip(points, trace["text"], strict=True):
            if text:
                yield rf"\node[{look}] at {_at(point)} {{{_latex(text)}}};"
    elif trace["mode"] == "markers":
        marker = trace["marker"]
        # Invisible markers only take hovers and clicks.
        if marker.get("opacity", 1):
            look = f"{_paint('fill', marker['color'])}, {_stroke(marker['line'], unit)}"
            for point in points:
                yield rf"\path[{look}] {_at(point)} circle ({marker['size'] * unit / 2:.2f}pt);"
    else:
        look = _paint("fill", meta["fill"]) if "fill" in meta else _stroke(trace["line"], unit)
        for line in np.split(points, np.flatnonzero(np.isnan(points[:, 0])) + 1)[:-1]:
            yield rf"\path[{look}] {' -- '.join(map(_at, _corners(line[:-1])))};"


def _corners(line: Floats) -> Floats:
    """The points needed to draw a line: only its two ends if it is straight."""
    chord = line[-1] - line[0]
    aside = np.linalg.norm(np.cross(line - line[0], chord), axis=1)
    return line[[0, -1]] if (aside < 0.3 * np.linalg.norm(chord)).all() else line


def _text_look(trace: Trace, unit: float) -> str:
    font, sides = trace["textfont"], trace.get("textposition", "middle center").split()
    anchor = " ".join(_ANCHORS[side] for side in sides if side in _ANCHORS) or "center"
    look = [f"scale={font['size'] * unit / 10:.2f}", f"anchor={anchor}"]
    look.append("align=left" if anchor == "west" else "align=center")
    if frame := trace["meta"].get("boxed"):
        look += ["fill=white", "inner sep=1.5pt", _stroke({"color": frame, "width": 1.3}, unit)]
    if font.get("weight", 400) > 500:
        look.append(r"node font=\bfseries")
    return ", ".join(look)


def _stroke(line: Trace, unit: float) -> str:
    dots = _DASHES[line.get("dash", "solid")]
    return f"{_paint('draw', line['color'])}, line width={line['width'] * unit:.2f}pt{dots}"


def _paint(how: str, colour: str) -> str:
    """The TikZ options that `draw` or `fill` with a colour written #rrggbb or rgba(r,g,b,a)."""
    if colour.startswith("#"):
        return f"{how}={_rgb(*bytes.fromhex(colour[1:]))}"
    *channels, opacity = colour.removeprefix("rgba(").removesuffix(")").split(",")
    return f"{how}={_rgb(*map(int, channels))}, {how} opacity={opacity}"


def _rgb(red: int, green: int, blue: int) -> str:
    return f"{{rgb,255:red,{red};green,{green};blue,{blue}}}"


def _latex(markup: str) -> str:
    """Convert our own markup, which has a few HTML tags and in which users' text is escaped."""
    parts = []
    for piece in re.split(r"(<[^>]*>)", markup):
        if piece == "<br>":
            # The braces keep a leading [ from being read as part of the break.
            parts.append(r"\\{}")
        elif piece.startswith("</"):
            parts.append("}")
        elif colour := re.fullmatch(r'<span style="color:#(\w{6})">', piece):
            parts.append(rf"\textcolor[HTML]{{{colour[1].upper()}}}{{")
        elif piece.startswith("<"):
            parts.append(_TAGS.get(piece[1:-1], "{"))
        else:
            parts.append(for_pdflatex(unescape(piece)))
    return "".join(parts)
