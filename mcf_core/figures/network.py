"""The picture of a network: arcs, nodes and labels, to which a view adds traces of its own.

Helper arcs and super nodes are never drawn.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from mcf_core.captions.names import is_small, rate_unit
from mcf_core.figures import alternatives, nodes, style
from mcf_core.figures.arc_labels import arc_hover, arc_label
from mcf_core.figures.counterparts import reversed_lanes
from mcf_core.figures.diagram_labels import arc_label_traces, node_label_traces
from mcf_core.figures.labeller import Labeller, text_size
from mcf_core.figures.layout import made_up_positions
from mcf_core.figures.sketch import CHART, COLUMN, SIDE, Box, sketch
from mcf_core.figures.style import Figure, Trace, points, words
from mcf_core.network import Floats, Ints, Network, indexed, real_arcs, real_nodes
from mcf_core.support.escaping import for_plotly
from mcf_core.support.phrases import counted, shortened

MOST_DRAWN_ARCS = 4_000
# Among more nodes than this, a few marked arcs are hard to find.
_MANY_NODES = 100
_MAP = (620, 380)
_MOST_NAMED_TERMINALS = 12
_LOWER_LEGEND = {"orientation": "h", "x": 0, "y": 0, "yanchor": "top", "font": {"size": 15}}


@dataclass(frozen=True)
class Mark:
    """Arcs to highlight, and their name in the legend. Marks over 10 pixels wide lie underneath."""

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
    zoom: bool = False,
    height: int = 430,
) -> Figure:
    """A network without flow. Labels and notes are plain text, keyed by position.

    By default an arc is labelled with its capacity u and transit time τ. A large network gives
    labels and notes in hovers only. There, `zoom` fits the view to the marked arcs.
    A clicked arc or node reports its position.
    """
    marked = np.array([arc for mark in marks for arc in mark.arcs], dtype=np.int64)
    picture = NetworkPicture(network, marked, CHART if is_small(network) else _MAP)
    notes = {arc: mark.name for mark in marks for arc in np.asarray(mark.arcs).tolist()}
    notes |= arc_labels or {}
    if arc_labels is None:
        arc_labels = picture.plain_labels(static)
        picture.under.append(picture.label_key(static))
    for mark in marks:
        picture.mark(mark)
    crowded = len(real_nodes(network)) > _MANY_NODES
    if zoom and crowded and len(marked):
        picture.zoom_to(marked)
    figure = picture.finish(arc_labels, node_notes or {}, static=static, height=height)
    return alternatives.of_network(figure, network, static, notes)


class NetworkPicture:
    """A network's figure under construction. Add traces to its lists, then call `finish`."""

    def __init__(
        self,
        network: Network,
        important: ArrayLike = (),
        box: Box = CHART,
        focus: tuple[int, ...] = (),
    ) -> None:
        """The `focus` nodes fill the box. `important` arcs are drawn even if others are not."""
        self.network, self.sketch, self.box = network, sketch(network, box, focus), box
        self.labeller = Labeller(self.sketch)
        # Traces below the arcs, between the arcs and the nodes, and above the nodes.
        self.under: list[Trace] = []
        self.over: list[Trace] = []
        self.on_top: list[Trace] = []
        self.annotations: list[dict[str, Any]] = []
        # In pixels, for the arcs that are drawn wide, so that their labels keep clear.
        self.half_widths: dict[int, float] = {}
        self.terminals = nodes.terminals_by_node(network)
        # A horizon and each commodity's value, which the labels of the sinks give at that step.
        self.result: tuple[int, Floats] | None = None
        # Sentences on what the picture leaves out.
        self.hidden: list[str] = []
        self._zoomed_to: Floats | None = None
        self.arcs = np.arange(len(real_arcs(network)))
        self.nodes = np.arange(len(real_nodes(network)))
        if max(len(self.arcs), len(self.nodes)) > MOST_DRAWN_ARCS:
            self._keep_the_main_part(np.asarray(important, dtype=np.int64))
        if not self.sketch.roomy and (count := made_up_positions(network)):
            who = "The nodes have" if count == len(real_nodes(network)) else None
            who = who or counted(count, "node has", "nodes have")
            self.hidden.append(f"{who} no coordinates, so positions are made up.")

    def lines(self, arcs: Ints, line: Trace, aside: ArrayLike = 0.0, **more: Any) -> Trace:
        """One trace along the arcs, moved `aside` pixels to their right."""
        return style.polylines(self.sketch.curves(arcs, aside), line=line, **more)

    def mark(self, mark: Mark, **more: Any) -> None:
        width = mark.width if self.sketch.roomy else max(3, mark.width // 2)
        under = mark.width > 10
        if len(mark.arcs) > 500 and not under:
            width = 2  # So many wide lines would hide the network.
        line = {"color": mark.colour, "width": width, "dash": mark.dash}
        arcs = np.intersect1d(np.array(mark.arcs, dtype=np.int64), self.arcs)
        trace = self.lines(arcs, line, name=style.label(mark.name, 48), showlegend=True, **more)
        (self.under if under else self.over).append(trace)

    def zoom_to(self, arcs: Ints) -> None:
        ends = self.sketch.controls[arcs].reshape(-1, 2)
        if (np.ptp(ends, axis=0) < 0.6 * np.ptp(self.sketch.xy, axis=0)).all():
            self._zoomed_to = ends
            self.hidden.append("Zoomed in on the marked arcs; double-click for the whole network.")

    def plain_labels(self, static: bool) -> dict[int, str]:
        """Each arc's capacity, transit time and schedule, if the network is small."""
        return {
            place: arc_label(self.network, arc, static=static, in_words=self._labels_in_words)
            for place, arc in enumerate(real_arcs(self.network) if self.sketch.roomy else ())
        }

    def label_key(self, static: bool) -> Trace:
        """The legend entry that explains u and τ."""
        key = f"u: capacity {rate_unit(self.network, static)}".strip()
        if not static:
            key += ", τ: transit time"
        look = {"color": style.MUTED, "width": 2}
        return style.legend_entry(
            key, line=look, showlegend=self.sketch.roomy and not self._labels_in_words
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
        """Add the arcs, nodes and labels, and return the figure.

        `arc_details` are further lines for the hovers, as markup; by default, the labels.
        """
        roomy = self.sketch.roomy
        if arc_details is None:
            arc_details = {arc: for_plotly(text) for arc, text in arc_labels.items() if not roomy}
        if roomy:
            # A side column has no room to name the terminals. Their rings have their colours.
            terminals = {} if self.box == COLUMN else self.terminals
            texts = node_label_traces(
                self.network, self.labeller, terminals, node_notes, self.result
            )
            real = {arc: text for arc, text in arc_labels.items() if arc < len(self.arcs)}
            texts += arc_label_traces(self.labeller, real, self.half_widths)
        else:
            texts = self._map_labels()
        markers = nodes.node_traces(
            self.network,
            self.sketch,
            self._node_sizes(),
            self.terminals,
            node_notes,
            coloured=self._colours_terminals,
            keyed=self._explains_nodes,
        )
        if self.box == SIDE:
            # So close together, nodes would take the clicks that are meant for arcs.
            markers = [trace | {"hoverinfo": "skip"} for trace in markers]
        traces = [*self.under, self._arc_lines(), *self.over, *self._reversed_lanes()]
        traces += [self._arrowheads(), self._arc_hovers(arc_details, static), *markers, *texts]
        # Every trace adds to the time of each step of the clock, even one that shows nothing.
        traces = [trace for trace in (*traces, *self.on_top) if _shows_anything(trace)]
        corners = self._extent() if self._zoomed_to is None else self._zoomed_to
        low, high = np.min(corners, axis=0) - 12, np.max(corners, axis=0) + 12
        figure = style.figure(
            traces,
            height=height,
            hidden=self.hidden,
            drawn_for=(high - low).round().tolist() if self._zoomed_to is None else None,
            xaxis={"visible": False, "range": [low[0], high[0]]},
            yaxis={"visible": False, "range": [low[1], high[1]], "scaleanchor": "x"},
            showlegend=any(trace.get("showlegend", True) for trace in traces),
            legend2=_LOWER_LEGEND,
            annotations=self.annotations,
            **more,
        )
        # The few labels of a map have room to stay legible when the map shrinks.
        figure.layout["meta"]["least_zoom"] = 0.5 if roomy else 0.8
        return figure

    @property
    def _colours_terminals(self) -> bool:
        return len(self.network.commodities) <= style.MOST_NAMED

    @property
    def _explains_nodes(self) -> bool:
        return self.box not in (COLUMN, SIDE)

    @property
    def _labels_in_words(self) -> bool:
        return len(self.arcs) <= 6 and self.box != COLUMN

    def _keep_the_main_part(self, important: Ints) -> None:
        net, count = indexed(self.network), len(self.arcs)
        widest = np.argsort(-net.capacity[:count], kind="stable")
        ranked = dict.fromkeys([*important[important < count].tolist(), *widest.tolist()])
        self.arcs = np.sort(np.array(list(ranked)[:MOST_DRAWN_ARCS], dtype=np.int64))
        self.nodes = np.union1d(net.tail[self.arcs], net.head[self.arcs])
        self.hidden.append(
            f"Only {len(self.arcs):,} of {count:,} arcs are drawn, with their nodes: those that "
            "matter here first, then the widest."
        )

    def _extent(self) -> Floats:
        """Points that must lie inside the frame."""
        corners = np.vstack([self.labeller.boxes.reshape(-1, 2), self.sketch.at(self.arcs, 0.5)])
        return corners if len(corners) else np.zeros((1, 2))

    def _arc_lines(self) -> Trace:
        if self.sketch.roomy:
            return self.lines(self.arcs, {"color": style.MUTED, "width": 2})
        return self.lines(self.arcs, {"color": style.FAINT, "width": 1})

    def _reversed_lanes(self) -> list[Trace]:
        arcs = np.intersect1d(list(reversed_lanes(self.network)), self.arcs).astype(np.int64)
        if not len(arcs):
            return []
        line = {"color": style.REVERSED, "width": 2.5}
        look: Trace = {"color": style.REVERSED, "size": 11 if self.box == SIDE else 19}
        look["line"] = {"color": style.PAPER, "width": 1}
        key = {
            "line": line,
            "marker": {"symbol": "triangle-right", "size": 13, "color": style.REVERSED},
        }
        return [
            self.lines(arcs, line),
            self._arrows(arcs, 0.7, look) | {"name": "reversed lanes"},
            style.legend_entry("reversed lanes", "lines+markers", **key),
        ]

    def _arrows(self, arcs: Ints, along: float, marker: Trace) -> Trace:
        """Markers a fraction `along` the arcs, which point in the direction of travel."""
        heading = self.sketch.heading(arcs, min(along, 0.94))
        angles = np.degrees(np.arctan2(heading[:, 0], heading[:, 1])).round()
        marker = marker | {"symbol": "arrow", "angle": angles}
        return points(self.sketch.at(arcs, along), marker=marker, hoverinfo="skip")

    def _arrowheads(self) -> Trace:
        if self.sketch.roomy:
            look = {"size": 15, "standoff": self.sketch.node_size / 2, "color": style.INK}
            return self._arrows(self.arcs, 1, look)
        size, colour = (7, style.MUTED) if len(self.arcs) <= 300 else (3, style.FAINT)
        return self._arrows(self.arcs, 0.66, {"size": size, "color": colour})

    def _arc_hovers(self, details: Mapping[int, str], static: bool) -> Trace:
        """Invisible points that take hovers and clicks: three on a long arc in view, else one."""
        low, high = self.sketch.view + np.array([[-100], [100]])
        middles = self.sketch.at(self.arcs, 0.5)
        is_near = ((low < middles) & (middles < high)).all(axis=1)
        long = self.arcs[(is_near & (self.sketch.lengths[self.arcs] > 60)) | self.sketch.roomy]
        arcs = np.concatenate([self.arcs, long, long])
        along = np.repeat([0.5, 0.3, 0.7], [len(self.arcs), len(long), len(long)])
        hovers = {
            arc: "<br>".join(filter(None, [arc_hover(self.network, arc, static), details.get(arc)]))
            for arc in self.arcs.tolist()
        }
        return points(
            self.sketch.at(arcs, along),
            name="arcs",
            marker={"size": 16 if self.sketch.roomy else 6, "opacity": 0},
            hovertext=[hovers[arc] for arc in arcs.tolist()],
            customdata=arcs.tolist(),
        )

    def _node_sizes(self) -> dict[int, int]:
        size = self.sketch.node_size
        extra = 4 if size <= nodes.LETTERED_ABOVE else 0
        return {node: size + extra * (node in self.terminals) for node in self.nodes.tolist()}

    def _map_labels(self) -> list[Trace]:
        """On a large network, the names of the terminals that most commodities have."""
        counts = np.zeros(len(self.network.nodes))
        counts[list(self.terminals)] = [len(each) for each in self.terminals.values()]
        named = nodes.main_terminals(self.terminals, counts, _MOST_NAMED_TERMINALS).tolist()
        if self.sketch.node_size > nodes.LETTERED_ABOVE:
            named = []
        names = {node: [shortened(self.network.nodes[node].id)] for node in named}
        return [self._node_labels(names)]

    def _node_labels(self, labels: Mapping[int, Sequence[str]]) -> Trace:
        """Lines of plain text beside some nodes of a map."""
        centres = [
            self.labeller.beside_node(node, text_size(each)) for node, each in labels.items()
        ]
        texts = ["<br>".join(map(for_plotly, lines)) for lines in labels.values()]
        return words(np.reshape(centres, (-1, 2)), texts, halo=True, name="labels")


def _shows_anything(trace: Trace) -> bool:
    has_points = len(trace["x"]) and trace["x"][0] is not None
    return bool(has_points or trace.get("showlegend", True))
