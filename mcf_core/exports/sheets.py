"""Each view laid out for print. assets/components/sheet.js draws a sheet as one image."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from html import escape

import numpy as np

from mcf_core.captions.comparison import demands_passed
from mcf_core.captions.digits import amount
from mcf_core.captions.names import is_small, mode_title, problem_settings, rate_unit
from mcf_core.changes import Change
from mcf_core.exports.titles import title_of
from mcf_core.figures import views
from mcf_core.figures.difference import difference_stage, headline
from mcf_core.figures.sketch import HALF
from mcf_core.figures.stage import Panel, Stage
from mcf_core.figures.style import Figure
from mcf_core.quantities import given_network
from mcf_core.solution import Solution
from mcf_core.support.phrases import shortened

# At either width, 14 pixels print as 7 points.
PIXELS_PER_CM = 960 / 17
PAGE_WIDTH, COLUMN_WIDTH = 960, 480
SHARES_KEY = "Solid is flow, and pale is a share that is left idle."
_STEPS_IN_A_COLUMN = 5
_MAP_IN_A_COLUMN = (420, 400)
# The smallest factor by which a layer graph's width may be scaled.
_LEAST_SCALE = {PAGE_WIDTH: 0.78, COLUMN_WIDTH: 0.55}
# A letter's width, in ems.
_LETTER_WIDTH = 0.5


@dataclass(frozen=True)
class Sheet:
    """A view laid out for print.

    `name` names the files, and `heading` is HTML. In a column, the panels are stacked.
    """

    name: str
    heading: str
    stage: Stage
    width: int
    # The network's note, and whether a demand is passed, as plain text.
    note: str = ""

    @property
    def footnote(self) -> str:
        """The note, and what the figures leave out, without the hints on how to operate them."""
        sentences = re.split(r"(?<=\.) ", self.stage.hidden)
        kept = [each for each in sentences if not re.search(r"click|the clock", each)]
        return " ".join([self.note, *kept]).strip()


def network_sheet(
    solutions: Sequence[Solution], arc: int, commodity: int | None, width: int
) -> Sheet:
    box = None
    if width == COLUMN_WIDTH:
        box = HALF if is_small(solutions[0].network) else _MAP_IN_A_COLUMN
    stage = views.network_stage(solutions, arc, commodity, box=box)
    return Sheet("overview", _heading(solutions), stage, width, _note(solutions))


def difference_sheet(
    before: Solution, after: Solution, changes: Sequence[Change], arc: int, width: int
) -> Sheet:
    box = None
    if width == COLUMN_WIDTH:
        box = HALF if is_small(after.network) else _MAP_IN_A_COLUMN
    stage = difference_stage(before, after, changes, arc, box)
    heading = (
        f'<p>{_heading([before])}</p><p class="headline">{headline(before, after, changes)}</p>'
    )
    # The headline names a single change itself. Several are listed in the changed network's note.
    note = _note([before, after] if len(changes) == 1 else [after])
    return Sheet("what-if", heading, stage, width, note)


def layer_sheet(solution: Solution, arc: int, filters: views.LayerFilters, width: int) -> Sheet:
    """The layer graph. At column width, the network beside it is left out."""
    if width == COLUMN_WIDTH:
        filters = replace(filters, columns=_STEPS_IN_A_COLUMN)
    stage = without_clicks(views.layer_stage(solution, arc, filters))
    beside, layers = stage.panels
    layers = replace(layers, figure=_narrow(layers.figure, _LEAST_SCALE[width]))
    stage = replace(
        stage, panels=[unlettered(layers)] if width == COLUMN_WIDTH else [beside, layers]
    )
    network = solution.network
    unit = rate_unit(network, True) if solution.horizon is None else ""
    total = f"{amount(network, solution.value)} {unit}".strip()
    heading = f"{_heading([solution])}. <b>{mode_title(solution)}</b> delivers <b>{total}</b>"
    return Sheet(layers.name, heading, stage, width, _note([solution]))


def shares_sheet(solutions: Sequence[Solution], arc: int, start: int, width: int) -> Sheet:
    stage = replace(views.shares_stage(solutions, arc, start), notice=SHARES_KEY)
    return Sheet("arc-shares", _heading(solutions), stage, width, _note(solutions))


def without_clicks(stage: Stage) -> Stage:
    """The stage without its invitation to click an arc, for exports."""
    first, *others = stage.panels
    above = [re.sub(r" Click [^.<]*\.", "", str(text)) for text in first.above]
    return replace(stage, panels=[replace(first, above=above), *others])


def unlettered(layers: Panel) -> Panel:
    """The panel without its letter "(b)", for use without the network's panel "(a)"."""
    return replace(layers, above=[str(text).replace("(b) ", "") for text in layers.above])


def _heading(solutions: Sequence[Solution]) -> str:
    """The network's title and the options. The mode is left out, since each panel names it."""
    settings = max((problem_settings(each.options) for each in solutions), key=len)
    return escape(f"{shortened(title_of(given_network(solutions[0])), 60)}, {settings}")


def _note(solutions: Sequence[Solution]) -> str:
    """The first solution's note, and a warning if a mode passes a demand."""
    warning = demands_passed({each.options.sharing: each for each in solutions})
    return f"{solutions[0].network.note} {warning or ''}".strip()


def least_width(layers: Figure) -> float:
    """The smallest factor on a layer graph's width at which its numbers do not overlap."""
    boxes = [trace for trace in layers.data if trace.get("name") == "numbers"]
    places = np.unique([round(float(x)) for trace in boxes for x in trace["x"]])
    widths = [
        (len(line) + 1) * _LETTER_WIDTH * trace["textfont"]["size"] + 2
        for trace in boxes
        for text in trace["text"]
        for line in text.split("<br>")
    ]
    if len(places) < 2:
        # As in a static problem, where the nodes' names need the room.
        return 0.85
    apart = np.diff(places).min()
    return float(np.clip(max(widths) / apart, _LEAST_SCALE[COLUMN_WIDTH], 1))


def _narrow(layers: Figure, least_scale: float) -> Figure:
    """Move the steps as close together as their numbers allow, so that the type stays large."""
    traces = [dict(trace) for trace in layers.data]
    if least_width(layers) > least_scale + 0.1:
        # Boxes of two lines would cover these. The axis gives the steps too.
        traces = [trace for trace in traces if trace.get("name") != "tie steps"]
        for trace in traces:
            if "boxed" in trace["meta"]:
                trace["text"] = [text.replace(" of ", "<br>of ") for text in trace["text"]]
                font = trace["textfont"]
                trace["textfont"] = font | {"size": min(font["size"], 13)}
    squeeze = max(least_width(Figure(traces, layers.layout)), least_scale)
    squeezed = [trace | {"x": trace["x"] * np.float32(squeeze)} for trace in traces]
    return Figure(squeezed, layers.layout)
