"""The map and the charts of a what-if as one plain Plotly figure, for notebooks."""

import numpy as np
import plotly.graph_objects as go

from mcf_core.analysis.closest_flow import closest_flow
from mcf_core.captions.changes import outcome
from mcf_core.figures.difference import MAP_BOX
from mcf_core.figures.difference_charts import deliveries_figure
from mcf_core.figures.difference_map import difference_map
from mcf_core.figures.timing import clock_steps, traces_at
from mcf_core.solution import Solution
from mcf_core.support.escaping import for_plotly

_MAP_DOMAIN, _CHARTS_DOMAIN = [0, 0.6], [0.73, 1]


def difference_still(before: Solution, after: Solution, step: int | None) -> go.Figure:
    """The map of differences beside the charts of deliveries, as one Plotly figure.

    The charts keep their two pairs of axes, and the map moves to a third pair.
    """
    after = closest_flow(before, after)
    steps = clock_steps(after.horizon)
    shown = int(steps[-1]) if step is None else step
    steps = np.union1d(steps, [shown])
    road_map = difference_map(before, after, (), np.array([shown]), MAP_BOX)
    charts = deliveries_figure(before, after, (), steps)
    on_the_map = {"xaxis": "x3", "yaxis": "y3", "legend": "legend"}
    traces = [trace | on_the_map for trace in traces_at(road_map, shown)]
    traces += [trace | {"showlegend": False} for trace in traces_at(charts, shown)]
    map_axes = {"xref": "x3", "yref": "y3", "axref": "x3", "ayref": "y3"}
    map_notes = [note | map_axes for note in road_map.layout["annotations"]]
    total, details = map(for_plotly, outcome(before, after))
    hidden = " ".join(filter(None, (each.layout["meta"]["hidden"] for each in (road_map, charts))))
    layout = charts.layout | {
        "xaxis3": road_map.layout["xaxis"] | {"domain": _MAP_DOMAIN, "anchor": "y3"},
        "yaxis3": road_map.layout["yaxis"] | {"anchor": "x3", "scaleanchor": "x3"},
        "annotations": [*charts.layout["annotations"], *map_notes],
        "title": {"text": f"<b>{total}</b>", "subtitle": {"text": details}, "x": 0.01, "y": 0.95},
        "showlegend": True,
        "legend": charts.layout["legend"] | {"y": 0, "yanchor": "top"},
        "margin": charts.layout["margin"] | {"t": 100},
        "meta": {"hidden": hidden},
        "width": 1100,
        "height": 620,
    }
    for axis in ("xaxis", "xaxis2"):
        if axis in layout:
            layout[axis] = layout[axis] | {"domain": _CHARTS_DOMAIN}
    return go.Figure([trace for trace in traces if len(trace["x"])], layout)
