"""The app's figures at one step, as plain Plotly figures that need none of our scripts."""

from collections.abc import Sequence

import plotly.graph_objects as go

from mcf_core.captions.names import is_small
from mcf_core.figures import views
from mcf_core.figures.layers.scene import native_traces
from mcf_core.figures.network import network_figure
from mcf_core.figures.share_rows import shows_rows
from mcf_core.figures.style import Figure
from mcf_core.figures.timing import MOST_STEPS, steps_from, traces_at
from mcf_core.network import Network
from mcf_core.solution import Solution

# No item of a timed trace shows at this step, so a figure has no mark for "now".
_NEVER = -1


def bare_network(network: Network) -> go.Figure:
    static = network.horizon is None and not any(arc.transit for arc in network.arcs)
    return _still(network_figure(network, static=static), _NEVER)


def network(solution: Solution, arc: int, commodity: int | None, step: int | None) -> go.Figure:
    steps = None if step is None else steps_from(step, solution.horizon)
    stage = views.network_stage([solution], arc, commodity, steps)
    return _still(stage.panels[0].figure, stage.opening if step is None else step)


def layers(solution: Solution, arc: int, commodities: Sequence[int], step: int | None) -> go.Figure:
    steps = steps_from(_start(step), solution.horizon)
    window = int(steps[0]), int(steps[-1])
    filters = views.LayerFilters(commodities, window, idle=is_small(solution.network))
    stage = views.layer_stage(solution, arc, filters)
    figure = stage.panels[1].figure
    traces, notes = native_traces(traces_at(figure, stage.opening if step is None else step))
    layout = figure.layout | {"scene": figure.layout["scene"] | {"annotations": notes}}
    return go.Figure(traces, layout | {"height": layout["height"] + 60, "width": 900})


def shares(solution: Solution, arc: int, step: int | None) -> go.Figure:
    stage = views.shares_stage([solution], arc, _start(step))
    # Rows always show one step.
    unchosen = stage.opening if shows_rows(solution.network) else _NEVER
    return _still(stage.panels[0].figure, unchosen if step is None else step)


def arrivals(solution: Solution) -> go.Figure:
    return _still(views.arrivals_stage(solution).panels[0].figure, _NEVER)


def _start(step: int | None) -> int:
    return (step or 0) - MOST_STEPS // 2


def _still(figure: Figure, step: int) -> go.Figure:
    traces = [trace for trace in traces_at(figure, step) if len(trace["x"])]
    return go.Figure(traces, figure.layout)
