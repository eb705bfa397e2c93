"""A heat map of how full the busiest arcs are at each step."""

import numpy as np

from mcf_core.captions.names import arc_name
from mcf_core.figures import alternatives, style
from mcf_core.figures.share_parts import step_frame
from mcf_core.figures.style import Figure
from mcf_core.network import Ints, indexed, real_arcs
from mcf_core.quantities import busiest_arcs, fullness
from mcf_core.solution import Solution
from mcf_core.support.escaping import for_plotly

_MOST_ROWS = 9
# The fullness at which each colour is pure: that of an empty arc, then those of the road map.
_COLOUR_STOPS = (0, 0.15, 0.4, 0.7, 1)


def heat_map(solution: Solution, steps: Ints) -> Figure:
    """How full the busiest arcs are at each of the `steps`.

    A click reports the arc. A cross marks the steps at which an arc is closed.
    """
    network = solution.network
    arcs = busiest_arcs(solution)[:_MOST_ROWS]
    full = 100 * fullness(solution, steps)[arcs]
    names, rows = [for_plotly(arc_name(network, arc)) for arc in arcs], list(range(len(arcs)))
    bar = {"thickness": 10, "ticksuffix": "% full", "tickvals": [0, 50, 100], "outlinewidth": 0}
    trace = {
        "type": "heatmap",
        "x": steps,
        "y": rows,
        "z": np.round(full, 2).tolist(),
        "customdata": [[arc] * len(steps) for arc in arcs.tolist()],
        "zmin": 0,
        "zmax": 100,
        "ygap": 2,
        "colorscale": list(zip(_COLOUR_STOPS, (style.GRID, *style.FULLNESS), strict=True)),
        "colorbar": bar,
        "hovertemplate": "%{z:.0f}% full<extra></extra>",
    }
    count, hidden = len(real_arcs(network)), []
    if count > len(arcs):
        hidden.append(f"The {len(arcs)} busiest shared arcs of {count:,} are shown.")
    traces = [trace]
    row, column = np.nonzero(indexed(network).capacity_at(steps, arcs).T == 0)
    if len(row):
        cross = {"symbol": "x-thin", "size": 8, "line": {"color": style.INK, "width": 2}}
        closed = style.points(np.column_stack([steps[column], row]), marker=cross, name="closed")
        traces.append(closed | {"hoverinfo": "skip", "showlegend": True})
    if solution.horizon is not None:
        cursor = step_frame(steps, len(arcs))
        traces.append(cursor | {"y": cursor["y"] - 0.5})
    figure = style.figure(
        traces,
        height=90 + 26 * len(arcs),
        hidden=hidden,
        showlegend=bool(len(row)),
        xaxis=style.time_axis(
            steps[0],
            steps[-1],
            visible=solution.horizon is not None,
            range=[steps[0] - 0.5, steps[-1] + 0.5],
        ),
        yaxis=style.axis(tickvals=rows, ticktext=names, range=[len(arcs) - 0.5, -0.5]),
    )
    return alternatives.of_heat_map(figure, solution, arcs, steps, full)
