"""Plotly's 3D traces for flat things on stacked layers, seen through an orthographic camera.

The app projects them itself (assets/components/projection.js), so it needs no WebGL and what it
shows is a vector drawing. A trace's `meta` has two keys that Plotly's 3D traces lack: `fill`
colours the inside of its lines, and `boxed` frames its texts. `native_traces` converts both.
"""

from collections import defaultdict
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from mcf_core.figures import style
from mcf_core.figures.style import Trace
from mcf_core.figures.timing import timed
from mcf_core.network import Floats

# Azimuth and elevation, in degrees.
OPENING_VIEW, FROM_ABOVE = (6.0, 25.0), (0.0, 90.0)

_SLACK = 30

During = tuple[ArrayLike, ArrayLike]


class _Part(NamedTuple):
    xy: Floats
    level: ArrayLike
    during: During
    lists: dict[str, Any]


class Scene:
    """Collects shapes, and merges those of one look, since each trace slows Plotly down."""

    def __init__(self, view: tuple[float, float]) -> None:
        self._view = view
        rise = np.radians(view[1])
        # This undoes the foreshortening, so that from this view a unit is a pixel on the screen.
        self._stretch = np.array([1, 1 / np.sin(rise), 1 / max(np.cos(rise), 0.1)])
        self._looks: dict[tuple[int, str], Trace] = {}
        self._parts: dict[tuple[int, str], list[_Part]] = defaultdict(list)

    def add(
        self, order: int, look: Trace, xy: Floats, level: ArrayLike, during: During, **lists: Any
    ) -> None:
        """Add lines, [line, point, 2], or points, [point, 2]. A higher `order` is drawn on top.

        `lists` are Plotly's attributes that have a value for each point, such as `text`.
        """
        if not len(xy):
            return
        key = order, f"{look}{xy.shape[1:]}"
        self._looks[key] = look
        self._parts[key].append(_Part(xy, level, during, lists))

    def traces(self) -> list[Trace]:
        keys = sorted(self._parts, key=lambda key: key[0])
        return [self._trace(self._looks[key], self._parts[key]) for key in keys]

    def _trace(self, look: Trace, parts: list[_Part]) -> Trace:
        xy = np.concatenate([part.xy for part in parts])
        heights, (first, last), start = np.empty(xy.shape[:-1]), np.empty((2, len(xy))), 0
        for part in parts:
            rows = slice(start, start + len(part.xy))
            heights[rows], (first[rows], last[rows]), start = part.level, part.during, rows.stop
        xyz = np.concatenate([xy, heights[..., None]], axis=-1) * self._stretch
        trace: Trace = {"type": "scatter3d", "showlegend": False, "hoverinfo": "skip"}
        trace["mode"] = "lines" if xyz.ndim == 3 else "markers"
        if xyz.ndim == 3:
            xyz = np.concatenate([xyz, np.full((len(xyz), 1, 3), np.nan)], axis=1).reshape(-1, 3)
        trace |= dict(zip("xyz", style.compact(xyz.T, 8), strict=True))
        for name in parts[0].lists:
            trace[name] = [each for part in parts for each in part.lists[name]]
        return timed(trace | look, first, last)

    def layout(self, traces: list[Trace]) -> dict[str, Any]:
        ends = {}
        for name in "xyz":
            values = np.concatenate([trace[name] for trace in traces])
            ends[name] = float(np.nanmin(values)) - _SLACK, float(np.nanmax(values)) + _SLACK
        return {
            **{f"{name}axis": {"visible": False, "range": list(ends[name])} for name in "xyz"},
            "aspectmode": "manual",
            "aspectratio": {name: (high - low) / 230 for name, (low, high) in ends.items()},
            "camera": {
                "eye": dict(zip("xyz", (3 * _towards_camera(self._view)).tolist(), strict=True)),
                "projection": {"type": "orthographic"},
            },
        }


def _towards_camera(view: tuple[float, float]) -> Floats:
    turn, rise = np.radians(view[0]), np.radians(min(view[1], 89.99))
    return np.array([np.sin(turn) * np.cos(rise), -np.cos(turn) * np.cos(rise), np.sin(rise)])


def native_traces(traces: list[Trace]) -> tuple[list[Trace], list[Trace]]:
    """The traces of one step for Plotly's own 3D view, and that scene's annotations."""
    drawn, notes = [], []
    for place, trace in enumerate(traces):
        # WebGL orders by depth, so a later trace comes a little nearer to the camera.
        nearer = _SLACK * place / len(traces) * _towards_camera(OPENING_VIEW)
        meta, xyz = trace["meta"], np.column_stack([trace[name] for name in "xyz"]) + nearer
        trace = trace | dict(zip("xyz", xyz.T, strict=True))
        if not len(xyz):
            continue
        if "fill" in meta:
            drawn.append(_mesh(xyz, meta["fill"]))
        elif trace["mode"] == "text":
            notes += [_annotation(trace, *each) for each in zip(xyz, trace["text"], strict=True)]
        elif trace["mode"] == "markers":
            # WebGL draws a marker at twice the size.
            drawn.append(
                trace | {"marker": trace["marker"] | {"size": trace["marker"]["size"] / 2}}
            )
        else:
            # WebGL draws a line at half the width, and tints one that is see-through.
            line = {"width": 2 * trace["line"]["width"], "color": _on_white(trace["line"]["color"])}
            drawn.append(trace | {"line": trace["line"] | line})
    return drawn, notes


def _mesh(xyz: Floats, colour: str) -> Trace:
    """A mesh of convex outlines, which have equal lengths and are each followed by a gap."""
    size = int(np.isnan(xyz[:, 0]).argmax()) + 1
    corners = xyz.reshape(-1, size, 3)[:, :-2]
    starts = np.repeat(np.arange(len(corners)) * (size - 2), size - 4)
    second = starts + np.tile(np.arange(1, size - 3), len(corners))
    mesh: Trace = {"type": "mesh3d", "i": starts, "j": second, "k": second + 1, "hoverinfo": "skip"}
    if colour.startswith("rgba"):
        channels, _, opacity = colour.removeprefix("rgba").rpartition(",")
        colour, mesh["opacity"] = f"rgb{channels})", float(opacity.rstrip(")"))
    look = {"color": colour, "lighting": {"ambient": 1, "diffuse": 0, "specular": 0}}
    return mesh | look | dict(zip("xyz", corners.reshape(-1, 3).T, strict=True))


def _on_white(colour: str) -> str:
    """The opaque colour that a translucent one has on white."""
    if not colour.startswith("rgba"):
        return colour
    *channels, opacity = map(float, colour.removeprefix("rgba").strip("()").split(","))
    return "rgb({:.0f},{:.0f},{:.0f})".format(*(255 - opacity * (255 - each) for each in channels))


def _annotation(trace: Trace, xyz: Floats, text: str) -> Trace:
    side = trace.get("textposition", "middle center").split()
    note = dict(zip("xyz", xyz.tolist(), strict=True)) | {"text": text, "showarrow": False}
    note["xanchor"] = {"left": "right", "right": "left"}.get(side[1], "center")
    note["yanchor"] = {"top": "bottom", "bottom": "top"}.get(side[0], "middle")
    if frame := trace["meta"].get("boxed"):
        note |= {"bgcolor": style.PAPER, "bordercolor": frame}
    return note | {"font": trace["textfont"]}
