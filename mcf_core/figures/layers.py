"""The layer graph, after the paper's Figure 1: node × time × commodity, or one layer flat."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import plotly.graph_objects as go

from mcf_core.figures import style
from mcf_core.figures.layer_view import copy_hovers, holdover_hovers, layer_view, tied_copies
from mcf_core.figures.sketch import sketch
from mcf_core.figures.style import Trace
from mcf_core.network import Floats, indexed
from mcf_core.results import Runs
from mcf_core.solution import Solution

_EYES = {"Angled": (0.55, -2.75, 1.75), "Front": (0, -3.2, 0.9), "Side": (3.4, -0.4, 1.1)}
_EYES["Top"] = (0, -0.05, 3.2)


def layer_figure(
    solution: Solution,
    commodities: Sequence[int],
    window: tuple[int, int] = (0, 0),
    *,
    idle: bool = True,
    flat: bool = False,
    height: int = 490,
) -> go.Figure:
    """One layer per commodity, by position. A static layer is the network itself."""
    layers = _Layers(solution, commodities, window, idle, flat)
    traces = [] if flat else layers.planes()
    traces += [*layers.arcs(), *layers.holdovers(), *layers.ties(), layers.nodes()]
    return style.figure(
        traces, height=height, hidden=layers.view.hidden, showlegend=True, **layers.layout()
    )


class _Layers:
    """Points are (time, row of the node, layer), or (x, y, layer) in a static problem."""

    def __init__(
        self,
        solution: Solution,
        commodities: Sequence[int],
        window: tuple[int, int],
        idle: bool,
        flat: bool,
    ) -> None:
        self.solution, self.commodities, self.flat = solution, list(commodities), flat
        self.network, self.static = solution.network, solution.horizon is None
        self.view = view = layer_view(solution, commodities, *window, idle)
        net, copies = indexed(self.network), view.copies
        self.row = np.zeros(len(net.through))
        self.row[view.nodes] = -np.arange(len(view.nodes))
        self.level = np.zeros(len(net.source))
        self.level[self.commodities] = -np.arange(len(commodities))
        arrival = copies.first + net.transit[copies.arc] * (not self.static)
        self.steps = window[0], int(arrival.max(initial=min(window[1], window[0] + 60)))
        tails = self.at(copies.commodity, net.tail[copies.arc], copies.first)
        self.ends = np.stack([tails, self.at(copies.commodity, net.head[copies.arc], arrival)], 1)
        # Parallel and, in a static layer, opposite arcs would cover each other.
        pair = net.tail * len(self.row) + net.head
        rank = np.array([(pair[:arc] == pair[arc]).sum() for arc in copies.arc], dtype=float)
        middle = self.ends.mean(axis=1) + 0.18 * rank[:, None] * (1, 1, 0)
        if self.static:
            middle[:, :2] = sketch(self.network).at(copies.arc, 0.5)
        self.lines = np.stack([self.ends[:, 0], middle, self.ends[:, 1]], axis=1)
        self.greatest = float(copies.value.max(initial=0))

    def at(self, commodity: Any, node: Any, step: Any) -> Floats:
        place = sketch(self.network).xy[node].T if self.static else (step, self.row[node])
        return np.column_stack(np.broadcast_arrays(*place, self.level[commodity])).astype(float)

    def trace(self, points: Floats, **look: Any) -> Trace:
        """Markers from [point, 3], or lines from [line, point, 3]."""
        lines = points.ndim == 3
        columns = {
            name: style.with_gaps(points[..., place]) if lines else points[:, place]
            for place, name in enumerate("xy" if self.flat else "xyz")
        }
        kind = {"type": "scatter" if self.flat else "scatter3d", "showlegend": False}
        hover = "text" if "hovertext" in look else "skip"
        return kind | {"mode": "lines" if lines else "markers", "hoverinfo": hover} | columns | look

    def key(self, name: str, **line: Any) -> Trace:
        return self.trace(np.full((1, 2, 3), np.nan), name=name, line=line, showlegend=True)

    def planes(self) -> list[Trace]:
        corners = self.at(self.commodities[0], self.view.nodes, self.steps[0])
        (left, near), (right, far) = corners.min(axis=0)[:2], corners.max(axis=0)[:2]
        right = right if self.static else self.steps[1]
        outline = np.array([(left, near), (right, near), (right, far), (left, far), (left, near)])
        # Outlines only: a filled plane would take the hovers of the layers behind it.
        return [
            self.trace(
                np.column_stack([outline, np.full(5, self.level[each])])[None],
                line={"color": style.colour(each), "width": 1},
            )
            for each in self.commodities
        ]

    def arcs(self) -> list[Trace]:
        copies, resting = self.view.copies, self.view.copies.value == 0
        traces = self._by_width(copies, self.lines, "solid")
        for each in self.commodities:
            name = style.commodity_label(self.network, each)
            traces.append(self.key(f"flow of {name}", color=style.colour(each), width=6))
        if resting.any():
            traces.append(self.key("idle", color=style.FAINT, width=1))
        hovers = {
            "hovertext": copy_hovers(self.solution, copies),
        }
        traces.append(self.trace(self.lines[:, 1], marker={"size": 5, "opacity": 0.01}, **hovers))
        if self.flat:
            # Each arrowhead takes its direction from an unseen point before it.
            last = self.lines[~resting, 1:]
            tips = np.stack([last[:, 0], 0.4 * last[:, 0] + 0.6 * last[:, 1]], axis=1)
            size = np.tile([0, 13 if len(last) < 150 else 6, 0], len(last))
            marker = {
                "symbol": "arrow",
                "angleref": "previous",
                "size": size,
                "color": style.INK,
                "opacity": 1,
                "line": {"width": 0},
            }
            traces.append(self.trace(tips, mode="markers", marker=marker))
        return traces

    def holdovers(self) -> list[Trace]:
        held = self.view.holdovers
        if not len(held):
            return []
        ends = np.stack([self.at(held.commodity, held.arc, held.first + gap) for gap in (0, 1)], 1)
        hovers = holdover_hovers(self.solution, held)
        return [
            *self._by_width(held, ends, "dot" if self.flat else "dash"),
            self.trace(ends.mean(axis=1), marker={"size": 5, "opacity": 0.01}, hovertext=hovers),
            self.key("holdover (waiting)", color=style.MUTED, width=3, dash="dash"),
        ]

    def _by_width(self, rows: Runs, lines: Floats, dash: str) -> list[Trace]:
        crowded = np.count_nonzero(rows.value) >= 100 if self.flat else len(rows) >= 250
        widest = (8 if self.flat else 13) // (3 if crowded else 1)
        width = style.width_classes(np.minimum(rows.value, self.greatest), self.greatest, widest)
        # Pale, not see-through: WebGL does not smooth a see-through line, and a thin one breaks up.
        faint = {"color": style.FAINT, "width": 1, "dash": dash}
        traces = [self.trace(lines[rows.value == 0], line=faint)]
        for each in self.commodities:
            own = (rows.commodity == each) & (rows.value > 0)
            for size in np.unique(width[own]).tolist():
                line = {"color": style.colour(each), "width": size, "dash": dash}
                traces.append(self.trace(lines[own & (width == size)], line=line))
        return traces

    def ties(self) -> list[Trace]:
        groups = tied_copies(self.solution, self.view.copies)
        if not groups:
            return []
        if len(groups) > 40:
            self.view.hidden.append(f"The 40 fullest of {len(groups):,} bundle copies are tied.")
            groups = sorted(groups, key=lambda rows: -self.view.copies.value[rows].sum())[:40]
        ordered = [sorted(rows, key=lambda row: self.lines[row, 1, 2]) for rows in groups]
        ends = np.array([self.lines[[rows[0], rows[-1]], 1] for rows in ordered])
        line = {"color": style.INK, "width": 2, "dash": "dash"}
        knots = self.lines[np.concatenate(groups), 1]
        return [
            self.trace(ends, line=line, name="copies of one bundle arc", showlegend=True),
            self.trace(knots, marker={"size": 2.5, "color": style.INK, "symbol": "diamond"}),
        ]

    def nodes(self) -> Trace:
        steps = np.unique(np.linspace(*self.steps, 90).round().astype(int))
        layer, node, step = map(np.ravel, np.meshgrid(self.commodities, self.view.nodes, steps))
        look: Trace = {"marker": {"size": 5 if self.flat else 2, "color": style.MUTED}}
        if self.static:
            names = [style.label(self.network.nodes[each].id, 10) for each in node]
            look |= {"mode": "markers+text", "text": names} if len(self.view.nodes) <= 30 else {}
            look |= {"textposition": "top center", "hovertext": names}
        elif len(node) > 600:
            look["marker"] |= {"size": 3 if self.flat else 1, "opacity": 0.5}
        return self.trace(self.at(layer, node, step), **look)

    def layout(self) -> dict[str, Any]:
        nodes = self.view.nodes[:: -(-len(self.view.nodes) // (30 if self.flat else 9))]
        names = [style.label(self.network.nodes[node].id, 10) for node in nodes]
        x = style.time_axis(*self.steps)
        # In 3D, blank lines keep an axis title clear of long names.
        title = "node" if self.flat else " <br> <br> <br>node"
        y = style.axis(title, tickvals=self.row[nodes], ticktext=names, tickfont={"size": 13})
        if self.static:
            x, y = style.axis(visible=False), style.axis(visible=False)
        if self.flat:
            return {"xaxis": x, "yaxis": y}
        z = style.axis(
            " <br> <br>commodity",
            tickvals=self.level[self.commodities],
            ticktext=[style.label(self.network.commodities[k].name, 10) for k in self.commodities],
            range=[0.85 - len(self.commodities), 0.15],
        )
        axes = {
            f"{name}axis": {key: value for key, value in axis.items() if key != "automargin"}
            | {"title": {"text": axis["title"]["text"]}, "showspikes": False, "tickangle": 0}
            for name, axis in zip("xyz", (x, y, z), strict=True)
        }
        cameras = {name: _camera(eye) for name, eye in _EYES.items()}
        buttons = [
            {"label": name, "method": "relayout", "args": [{"scene.camera": camera}]}
            for name, camera in cameras.items()
        ]
        shape = {"x": 3.1, "y": 1.35, "z": 1.45 if len(self.commodities) > 1 else 0.3}
        corner = {"x": 0, "xanchor": "left", "y": 0, "yanchor": "bottom"}
        return {
            "scene": axes
            | {"camera": cameras["Angled"], "aspectmode": "manual", "aspectratio": shape},
            "updatemenus": [style.button_row(buttons) | corner | {"direction": "down"}],
        }


def _camera(eye: tuple[float, float, float]) -> dict[str, Any]:
    vectors = {"eye": eye, "center": (0, 0, -0.12), "up": (0, 0, 1)}
    return {name: dict(zip("xyz", vector, strict=True)) for name, vector in vectors.items()}
