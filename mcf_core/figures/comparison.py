"""Compare's bars of totals, maps of a minimum cut and of prices, and lines over the horizon.

Colours belong to the commodities, so modes differ by marker, dash and label.
"""

from collections.abc import Mapping, Sequence

import numpy as np
import pandas as pd

from mcf_core.captions.answers import cut_by_arc, cut_sum, more_time
from mcf_core.captions.comparison import totals_in_words
from mcf_core.captions.digits import adding_up, amount
from mcf_core.captions.names import arc_name, commodity_label, commodity_phrase, is_small
from mcf_core.captions.standings import (
    ByMode,
    by_commodity,
    network_of,
    standings,
)
from mcf_core.figures import alternatives, style
from mcf_core.figures.bands import bands, road_map
from mcf_core.figures.description import described
from mcf_core.figures.network import Mark, network_figure
from mcf_core.figures.style import Figure
from mcf_core.modes import MODES
from mcf_core.network import Network, indexed
from mcf_core.solution import Solution
from mcf_core.support.escaping import for_plotly

_PRICES_BOX = (580, 400)
_BAR_THICKNESS = 0.46


def totals_figure(solutions: ByMode, height: int = 300) -> Figure:
    """A bar for each mode, divided among the commodities. It suits a few commodities only."""
    network, results = network_of(solutions), list(standings(solutions).values())
    values = np.array([each.values for each in results])
    # Plotly hides a number for which its part of the bar is too short.
    numbers = [[term if term != "0" else "" for term in adding_up(row)[0]] for row in values]
    texture = {"fillmode": "overlay", "fgcolor": style.PAPER, "fgopacity": 0.25}
    traces = []
    for commodity, amounts in enumerate(values.T):
        name, colour = for_plotly(commodity_label(network, commodity)), style.colour(commodity)
        traces.append(
            {"type": "bar", "orientation": "h", "name": name, "hoverinfo": "text"}
            | {
                "x": amounts,
                "y": np.arange(len(results)) + _BAR_THICKNESS / 2,
                "width": _BAR_THICKNESS,
            }
            | {
                "marker": {
                    "color": colour,
                    "pattern": texture | {"shape": style.pattern(commodity)},
                }
            }
            | {"hovertext": [f"{name}: {amount(network, each)}" for each in amounts]}
            | {"text": [row[commodity] for row in numbers], "textposition": "inside"}
            | {"insidetextanchor": "middle", "textangle": 0}
            | {"textfont": {"size": 15, "weight": 700, "color": style.ink_on(colour)}}
        )
    # Above the bars, since names on the axis would take half of a narrow figure.
    titles = [
        {"x": 0, "y": row, "text": f"{each.name}: <b>{amount(network, each.total)}</b>"}
        | {"xanchor": "left", "yanchor": "bottom", "showarrow": False}
        for row, each in enumerate(results)
    ]
    reach = 1.04 * (max(each.total for each in results) or 1)
    figure = style.figure(
        traces,
        height=height,
        barmode="stack",
        uniformtext={"mode": "hide", "minsize": 13},
        annotations=titles,
        showlegend=True,
        legend={"orientation": "h", "x": 0, "y": 1, "yanchor": "bottom", "traceorder": "normal"}
        | {"font": {"size": 14}},
        xaxis=style.axis("delivered", range=[0, reach], tickformat=",~r", showgrid=False),
        yaxis={"visible": False, "range": [len(results) - 0.35, -0.5]},
    )
    title = "What each mode delivers, by commodity"
    return described(
        figure, title, totals_in_words(solutions), lambda step: by_commodity(solutions)
    )


def cut_figure(solution: Solution, commodity: int, selected: int | None) -> Figure:
    """The network with the arcs of one commodity's minimum cut marked."""
    network, mode, cut = solution.network, solution.options.mode, cut_by_arc(solution, commodity)
    terms, total = cut_sum(solution, cut)
    arcs = sorted(arc for arc in cut if not indexed(network).is_helper[arc])
    name = f"minimum cut of {total}" if terms else "no cut"
    marks = [Mark(name, arcs, style.ALERT, 14)] if arcs else []
    # A large map zooms in on its marks, so there the selected arc shows only as part of a cut.
    if selected is not None and (is_small(network) or selected in arcs):
        marks.insert(
            0, Mark(f"selected: {arc_name(network, selected)}", [selected], style.GLOW, 30)
        )
    table = pd.DataFrame(
        {
            "arc": [arc_name(network, arc) for arc in cut],
            "capacity in the cut": [rows["capacity"].sum() for rows in cut.values()],
        }
    )
    return described(
        network_figure(network, marks, static=solution.options.static, zoom=True),
        f"The minimum cut of {commodity_phrase(network, commodity)} under {mode.title.lower()}",
        f"The cut adds up to {total}. {'; '.join(terms)}." if terms else "There is no cut.",
        lambda step: table,
    )


def curves_figure(
    network: Network, rows: Sequence[tuple[str, int, float]], now: int, height: int = 400
) -> Figure:
    """The total against the horizon, from rows of mode name, horizon and total."""
    traces = []
    for mode in MODES.values():
        name = mode.name
        points = [(horizon, total) for each, horizon, total in rows if each == name]
        hovers = [
            "" if np.isnan(total) else f"{name}, T = {horizon:,}: {amount(network, total)}"
            for horizon, total in points
        ]
        traces.append(
            {"type": "scatter", "mode": "lines+markers", "name": name}
            | {"x": [horizon for horizon, _ in points], "y": [total for _, total in points]}
            | {"line": {"color": style.INK, "dash": mode.dash}}
            | {"marker": {"symbol": mode.marker, "size": 11}}
            | {"hovertext": hovers, "hoverinfo": "text"}
        )
    horizon = style.time_axis(0, max(row[1] for row in rows)) | {
        "title": {"text": "horizon T (the last step)"}
    }
    chosen = {"type": "line", "x0": now, "x1": now, "y0": 0, "y1": 1, "yref": "paper"}
    chosen |= {"layer": "below", "line": {"color": style.BUNDLE, "width": 14}}
    figure = style.figure(
        traces,
        height=height,
        shapes=[chosen],
        xaxis=horizon,
        yaxis=style.axis("delivered in all", tickformat=",~r"),
    )
    totals = pd.DataFrame(rows, columns=["mode", "horizon", "total"])
    summary = " ".join(["A line for each mode.", *more_time(network, totals)])
    table = totals.pivot(index="horizon", columns="mode", values="total")[totals["mode"].unique()]
    return described(figure, "The total at each horizon", summary, lambda step: table.reset_index())


def prices_map(best: Solution, prices: Mapping[int, float], named: Sequence[int]) -> Figure:
    """A road map whose bands are the arcs' shadow prices. The `named` arcs' ends are labelled."""
    network, static = best.network, best.options.static
    sizes = np.zeros((len(network.arcs), 1))
    sizes[list(prices), 0] = list(prices.values())
    picture = road_map(network, _PRICES_BOX, sizes[:, 0], named)
    picture.hidden = [each.replace("the flow", "these arcs") for each in picture.hidden]
    spots = picture.sketch.at(np.repeat(named, 3), np.tile([0.2, 0.5, 0.8], len(named)))
    picture.labeller.keep_clear(spots, picture.widest)
    picture.writes_amounts = False
    ends = indexed(network).tail[list(named)], indexed(network).head[list(named)]
    picture.junctions = np.union1d(*ends).tolist()
    picture.over += bands(picture, sizes, np.zeros(sizes.shape, np.int64), [style.ALERT], None)
    key = {"color": style.ALERT, "width": 6}
    picture.over.append(style.legend_entry("the wider, the higher the price", line=key))
    notes = {arc: f"price {amount(network, price)}" for arc, price in prices.items()}
    picture.name_arc(named[0], f"{arc_name(network, named[0])}\n{notes[named[0]]}")
    figure = picture.finish({}, {}, static=static, height=_PRICES_BOX[1] + 50, arc_details=notes)
    return alternatives.of_network(figure, network, static, notes)
