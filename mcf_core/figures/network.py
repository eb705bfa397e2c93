"""The network as a picture: arrows, labels, terminals, and whatever a view wants to mark."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from mcf_core.captions.names import amount, arc_name, duration, is_small, rate_unit
from mcf_core.figures import style
from mcf_core.figures.nodes import node_lines, node_traces, roles_of
from mcf_core.figures.sketch import CHART, COLUMN, SIDE, Box, Labeller, sketch, text_size
from mcf_core.figures.style import Figure, Trace, points, words
from mcf_core.network import Floats, Ints, Network, indexed
from mcf_core.support.escaping import for_plotly
from mcf_core.support.phrases import counted, shortened

MOST_DRAWN_ARCS = 4_000
_CROWD_OF_NODES = 100
_MAP = (620, 380)


@dataclass(frozen=True)
class Mark:
    """Arcs to pick out, with a plain-text line in the legend. Wide marks lie underneath."""

    name: str
    arcs: Sequence[int]
    colour: str
    width: int = 7
    dash: str = "solid"


def network_figure(
    network: Network,
    marks: Sequence[Mark] = (),
    *,
    static: bool = False,
    arc_labels: Mapping[int, str] | None = None,
    node_notes: Mapping[int, str] | None = None,
    callouts: Mapping[int, str] | None = None,
    zoom: bool = False,
    height: int = 430,
) -> Figure:
    """Labels and notes are plain text, by position, and show where there is room and on hover.

    By default an arc is labelled with its capacity u and transit time τ. A clicked arc reports
    its position as `customdata`. In a crowded network a few marked arcs are easily lost, so there
    `callouts` point at them from the side, and `zoom` leaves out what is far from them.
    """
    marked = np.array([arc for mark in marks for arc in mark.arcs], dtype=np.int64)
    picture = NetworkPicture(network, marked, CHART if is_small(network) else _MAP)
    if arc_labels is None:
        arc_labels = picture.plain_labels(static)
        picture.under.append(picture.label_key(static))
    for mark in marks:
        picture.mark(mark)
    crowded = len(network.nodes) > _CROWD_OF_NODES
    if zoom and crowded and len(marked):
        picture.zoom_to(marked)
    if callouts and crowded:
        picture.call_out(callouts)
    return picture.finish(arc_labels, node_notes or {}, static=static, height=height)


class NetworkPicture:
    """Collects the traces that go under and over the arcs, then finishes the figure."""

    def __init__(
        self,
        network: Network,
        important: ArrayLike = (),
        box: Box = CHART,
        focus: Sequence[int] = (),
    ) -> None:
        """The ends of the `focus` arcs fill the box, and what lies round them runs off it."""
        net = indexed(network)
        self._focus = tuple(np.union1d(net.tail[list(focus)], net.head[list(focus)]).tolist())
        self.network, self.sketch, self.box = network, sketch(network, box, self._focus), box
        self.labeller = Labeller(self.sketch)
        self.under: list[Trace] = []
        self.over: list[Trace] = []
        # Of the arcs that are drawn wide, so that their labels keep clear.
        self.half_widths: dict[int, float] = {}
        # Above the nodes too.
        self.on_top: list[Trace] = []
        self.hidden: list[str] = []
        self._frame: Floats | None = None
        self._callouts: list[dict[str, Any]] = []
        self.arcs = np.arange(len(network.arcs))
        self.nodes = np.arange(len(network.nodes))
        if max(len(self.arcs), len(self.nodes)) > MOST_DRAWN_ARCS:
            self._keep_the_main_part(np.asarray(important, dtype=np.int64))

    def lines(self, arcs: Ints, line: Trace, aside: ArrayLike = 0.0, **more: Any) -> Trace:
        curves = self.sketch.curves(arcs, aside).round(2)
        x, y = style.with_gaps(curves[..., 0]), style.with_gaps(curves[..., 1])
        plain = {"type": "scatter", "mode": "lines", "hoverinfo": "skip", "showlegend": False}
        return plain | {"x": x, "y": y, "line": line, **more}

    def mark(self, mark: Mark, **more: Any) -> None:
        width = mark.width if self.sketch.roomy else max(3, mark.width // 2)
        under = mark.width > 10
        if len(mark.arcs) > 500 and not under:
            width = 2  # so many wide lines would hide the network
        line = {"color": mark.colour, "width": width, "dash": mark.dash}
        arcs = np.intersect1d(np.array(mark.arcs, dtype=np.int64), self.arcs)
        trace = self.lines(arcs, line, name=style.label(mark.name, 48), showlegend=True, **more)
        (self.under if under else self.over).append(trace)

    def zoom_to(self, arcs: Ints) -> None:
        ends = self.sketch.controls[arcs].reshape(-1, 2)
        if (np.ptp(ends, axis=0) < 0.6 * np.ptp(self.sketch.xy, axis=0)).all():
            self._frame = ends
            self.hidden.append("Zoomed in on the marked arcs; double-click for the whole network.")

    def call_out(self, texts: Mapping[int, str]) -> None:
        """A column of plain texts right of the network, each with an arrow to its arc."""
        arcs = np.array(list(texts))
        spots, (right, top) = self.sketch.at(arcs, 0.5), self.sketch.xy.max(axis=0)
        heights = np.linspace(self.sketch.xy[:, 1].min(), top, len(arcs) + 2)[1:-1]
        self._callouts = [
            {"x": spots[at, 0], "y": spots[at, 1], "text": style.label(texts[arcs[at]], 24)}
            | {"ax": right + 20, "ay": height, "axref": "x", "ayref": "y", "xanchor": "left"}
            | {"arrowcolor": style.ALERT, "arrowwidth": 1.5, "arrowhead": 2, "font": {"size": 14}}
            for at, height in zip(np.argsort(spots[:, 1]), heights, strict=True)
        ]
        self._frame = np.vstack([self.sketch.xy, (right + 170, top)])

    def plain_labels(self, static: bool) -> dict[int, str]:
        """In words where there is room, else in the paper's symbols."""
        labels = {}
        for place, arc in enumerate(self.network.arcs if self.sketch.roomy else ()):
            capacity = amount(self.network, arc.capacity)
            if self._in_words:
                labels[place] = f"capacity {capacity}"
                time = f"\ntakes {counted(arc.transit, 'step')}" if arc.transit else "\nno delay"
            else:
                labels[place], time = f"u={capacity}", f" τ={arc.transit}"
            if not static:
                labels[place] += time
        return labels

    @property
    def _ends_are_coloured(self) -> bool:
        return len(self.network.commodities) <= style.MOST_NAMED and self.box != SIDE

    @property
    def _in_words(self) -> bool:
        return len(self.network.arcs) <= 6 and self.box != COLUMN

    def label_key(self, static: bool) -> Trace:
        key = f"u: capacity {rate_unit(self.network, static)}".strip()
        if not static:
            key += ", τ: transit time"
        look = {"color": style.MUTED, "width": 2}
        return style.legend_entry(
            key, line=look, showlegend=self.sketch.roomy and not self._in_words
        )

    def finish(
        self,
        arc_labels: Mapping[int, str],
        node_notes: Mapping[int, str],
        *,
        static: bool,
        height: int,
        arc_details: Mapping[int, str] | None = None,
        **more: Any,
    ) -> Figure:
        """`arc_details` are hover lines, already escaped; by default, the labels."""
        roomy = self.sketch.roomy
        if arc_details is None:
            arc_details = {arc: for_plotly(text) for arc, text in arc_labels.items() if not roomy}
        texts = self._texts(arc_labels, node_notes) if roomy else self._place_names()
        corners = self.labeller.boxes.reshape(-1, 2)
        road = {"color": style.MUTED, "width": 2} if roomy else {"color": style.FAINT, "width": 1}
        plain = self.lines(self.arcs, road)
        nodes = node_traces(
            self.network,
            self.sketch,
            self.nodes,
            node_notes,
            coloured=self._ends_are_coloured,
            keyed=self.box not in (COLUMN, SIDE),
        )
        if self.box == SIDE:
            # So close together, nodes would take the clicks that are meant for arcs.
            nodes = [trace | {"hoverinfo": "skip"} for trace in nodes]
        traces = [*self.under, plain, *self.over, self._arrowheads()]
        traces += [self._arc_hovers(arc_details, static), *nodes, texts]
        # Every trace adds to the time of each step of the clock, even one that shows nothing.
        traces = [trace for trace in (*traces, *self.on_top) if _shows_anything(trace)]
        corners = (
            np.vstack([corners, self.sketch.at(self.arcs, 0.5)])
            if len(corners)
            else np.zeros((1, 2))
        )
        corners = corners if self._frame is None else self._frame
        if self._focus:
            around = self.sketch.xy[list(self._focus)]
            corners = np.vstack([around - 14, around + 14, *self.labeller.placed])
        low, high = np.min(corners, axis=0) - 12, np.max(corners, axis=0) + 12
        return style.figure(
            traces,
            height=height,
            hidden=self.hidden,
            drawn_for=(high - low).round().tolist() if self._frame is None else None,
            xaxis={"visible": False, "range": [low[0], high[0]]},
            yaxis={"visible": False, "range": [low[1], high[1]], "scaleanchor": "x"},
            showlegend=any(trace.get("showlegend", True) for trace in traces),
            annotations=self._callouts,
            **more,
        )

    def _keep_the_main_part(self, important: Ints) -> None:
        arcs = self.network.arcs
        widest = sorted(range(len(arcs)), key=lambda arc: -arcs[arc].capacity)
        kept = list(dict.fromkeys([*important.tolist(), *widest]))[:MOST_DRAWN_ARCS]
        ends = {end for arc in kept for end in (arcs[arc].tail, arcs[arc].head)}
        self.arcs = np.array(sorted(kept), dtype=np.int64)
        self.nodes = np.flatnonzero([node.id in ends for node in self.network.nodes])
        self.hidden.append(
            f"Only {len(kept):,} of {len(arcs):,} arcs are drawn, with their nodes: those that "
            "matter here first, then the widest."
        )

    def _arrowheads(self) -> Trace:
        drawing, arcs = self.sketch, self.arcs
        if drawing.roomy:
            tips = drawing.controls[arcs, 3]
            heading, size, standoff = drawing.heading(arcs, 0.94), 15, drawing.node_size / 2
        else:
            tips, heading = drawing.at(arcs, 0.66), drawing.heading(arcs, 0.66)
            size, standoff = 7 if len(arcs) <= 300 and self.box != SIDE else 3, 0
        marker = {
            "symbol": "arrow",
            "size": size,
            "standoff": standoff,
            "angle": np.degrees(np.arctan2(heading[:, 0], heading[:, 1])).round(),
            "color": style.INK if drawing.roomy else style.MUTED if size > 3 else style.FAINT,
        }
        return points(tips, marker=marker, hoverinfo="skip")

    def _arc_hovers(self, details: Mapping[int, str], static: bool) -> Trace:
        unit = rate_unit(self.network, static)

        def describe(place: int) -> str:
            arc = self.network.arcs[place]
            facts = f"capacity {amount(self.network, arc.capacity)} {unit}"
            if not static:
                facts += f", takes {duration(self.network, arc.transit)}"
            lines = [f"<b>{for_plotly(arc_name(self.network, place))}</b>", facts]
            return "<br>".join(filter(None, [*lines, details.get(place)]))

        spots = (0.5, 0.3, 0.7) if self.sketch.roomy else (0.5,)
        return points(
            np.concatenate([self.sketch.at(self.arcs, along) for along in spots]),
            marker={"size": 16 if self.sketch.roomy else 6, "opacity": 0},
            hovertext=[describe(arc) for arc in self.arcs.tolist()] * len(spots),
            customdata=self.arcs.tolist() * len(spots),
        )

    def _texts(self, arc_labels: Mapping[int, str], notes: Mapping[int, str]) -> Trace:
        """The labels beside nodes and arcs."""
        # In a side column, the rings' colours must do.
        roles = {} if self.box == COLUMN else roles_of(self.network)
        centres, texts = [], []
        for place, node in enumerate(self.network.nodes):
            lines = node_lines(node.id, roles.get(place, []), notes.get(place))
            if lines:
                size = text_size([plain for plain, _ in lines])
                centres.append(self.labeller.beside_node(place, size))
                texts.append("<br>".join(marked for _, marked in lines))
        for arc, text in arc_labels.items():
            gap = max(13, 7 + self.half_widths.get(arc, 0))
            centres.append(self.labeller.beside_arc(arc, text_size(text.split("\n")), gap))
            texts.append(for_plotly(text).replace("\n", "<br>"))
        return words(np.reshape(centres, (-1, 2)), texts)

    def _place_names(self) -> Trace:
        """On a map whose nodes are dots, the names of a few commodities' ends."""
        ends = list(roles_of(self.network))
        if self.sketch.node_size > 12 or not self._ends_are_coloured:
            ends = []
        names = [shortened(self.network.nodes[node].id) for node in ends]
        centres = [
            self.labeller.beside_node(node, text_size([name]))
            for node, name in zip(ends, names, strict=True)
        ]
        return words(np.reshape(centres, (-1, 2)), list(map(for_plotly, names)), halo=True)


def _shows_anything(trace: Trace) -> bool:
    has_points = len(trace["x"]) and trace["x"][0] is not None
    return bool(has_points or trace.get("showlegend", True))
