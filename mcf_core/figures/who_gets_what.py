"""Who gets what among many commodities: a row for each, and a column of bars for each mode."""

import textwrap
from typing import Any

import numpy as np

from mcf_core.captions.comparison import totals_in_words, who_is_starved
from mcf_core.captions.digits import adding_up, amount
from mcf_core.captions.names import commodity_label, goes_by_its_ends
from mcf_core.captions.standings import (
    ByMode,
    Standing,
    by_commodity,
    network_of,
    percent,
    standings,
    wish_words,
    wishes,
)
from mcf_core.figures import style
from mcf_core.figures.description import described
from mcf_core.figures.style import Figure, Trace
from mcf_core.modes import Sharing
from mcf_core.network import Floats, Ints, Network
from mcf_core.support.escaping import for_plotly

MOST_ROWS = 40
# Up to this many rows, each bar has its amount written on it. Past it, a bar that is not full has
# its percentage.
_MOST_NUMBERED_ROWS = 12
# From one column's left edge to the next one's, where a full bar has the length 1.
_COLUMN_PITCH = 1.1
_BAR_THICKNESS = 0.82
# In pixels.
_ROWS_HEIGHT, _LEAST_ROW_HEIGHT, _MOST_ROW_HEIGHT = 350, 17, 48
_LINE_HEIGHT = 19


def commodity_rows_figure(solutions: ByMode, chosen: Sharing | None = None) -> Figure:
    """A row for each commodity, with a bar for the part of its wish that each mode delivers.

    The rows begin with the worst served in the `chosen` mode, by default the first.
    If the wishes are unknown, all bars have one scale, on which the largest value fills its bar.
    """
    network, results = network_of(solutions), list(standings(solutions).values())
    values, full = np.array([each.values for each in results]), wishes(solutions)
    scale = f"With a full bar, a commodity gets {wish_words(solutions).phrase}."
    if not full.any():
        full = np.full(len(full), values.max())
        scale = f"With a full bar, a commodity delivers {amount(network, values.max())}."
    parts = values / np.where(full > 0, full, np.inf)
    rows = np.lexsort((parts.mean(axis=0), parts.min(axis=0).round(9) > 0))[:MOST_ROWS]
    own = parts[next((row for row, key in enumerate(solutions) if key == chosen), 0)]
    # A commodity that does not count in the fair optimum is starved by no mode, and comes last.
    rows = rows[np.lexsort((own[rows].round(9), full[rows] == 0))]
    traces = [
        trace
        for column, result in enumerate(results)
        for trace in _column(result, column * _COLUMN_PITCH, rows, parts[column], full)
    ]
    hidden = []
    if len(rows) < len(full):
        hidden.append(
            f"These are the {len(rows)} worst served of {len(full):,} commodities. "
            "The table under The numbers has them all."
        )
    key = textwrap.wrap(scale, 50)
    header_height = 4 + _LINE_HEIGHT * (1 + max(len(_header_lines(each)) for each in results))
    footer_height = 6 + _LINE_HEIGHT * len(key)
    row_height = int(np.clip(_ROWS_HEIGHT / len(rows), _LEAST_ROW_HEIGHT, _MOST_ROW_HEIGHT))
    names = [for_plotly(commodity_label(network, each)) for each in rows.tolist()]
    by_ends = any(goes_by_its_ends(network, each) for each in rows.tolist())
    axis_title = "commodity (source to sink)" if by_ends else ""
    figure = style.figure(
        traces,
        height=header_height + row_height * len(rows) + footer_height,
        hidden=hidden,
        barmode="overlay",
        showlegend=False,
        margin={"l": 8, "r": 8, "t": header_height, "b": footer_height},
        annotations=[
            *(_header(network, each, column) for column, each in enumerate(results)),
            {"x": 1, "y": 0, "xref": "paper", "yref": "paper", "xanchor": "right"}
            | {"yanchor": "top", "text": "<br>".join(key), "showarrow": False}
            | {"align": "right", "font": {"size": 14}},
        ],
        xaxis={"visible": False, "range": [0, (len(results) - 1) * _COLUMN_PITCH + 1]}
        | {"fixedrange": True},
        yaxis=style.axis(axis_title, range=[len(rows) - 0.5, -0.5], showgrid=False, fixedrange=True)
        | {"tickvals": list(range(len(rows))), "ticktext": names, "ticklabelstandoff": 4}
        | {"tickfont": {"size": 15 if len(rows) <= _MOST_NUMBERED_ROWS else 13}},
    )
    summary = f"{totals_in_words(solutions)} {who_is_starved(solutions, chosen)}"
    title = "What each commodity delivers in each mode"
    return described(figure, title, summary, lambda step: by_commodity(solutions))


def _column(result: Standing, left: float, rows: Ints, parts: Floats, full: Floats) -> list[Trace]:
    """The pale tracks, the bars, and the text of one mode."""
    network, places = result.solution.network, np.arange(len(rows))
    starved, lengths = result.gets_nothing[rows] & (full[rows] > 0), np.minimum(parts[rows], 1)
    # Among many commodities, the palette's colours would repeat and mean nothing.
    few = len(network.commodities) <= style.MOST_NAMED
    colours = [style.colour(each if few else 0) for each in rows.tolist()]
    bar = {"type": "bar", "orientation": "h", "y": places, "base": left, "width": _BAR_THICKNESS}
    tracks = [style.faded(style.ALERT, 0.45) if each else style.GRID for each in starved]
    hovers = [_hover(result, each, parts[each], full[each]) for each in rows.tolist()]
    if len(rows) <= _MOST_NUMBERED_ROWS:
        numbers = adding_up(result.values)[0]
    else:
        numbers = [f"{part:.0%}" if 0 < part < 0.995 else "" for part in parts]
    inside = lengths > 0.5
    texts = {
        "type": "scatter",
        "mode": "text",
        "x": left + np.where(inside, lengths - 0.03, lengths + 0.03),
        "y": places,
        "text": [
            _bar_text(result, each, parts[each], full[each], numbers[each])
            for each in rows.tolist()
        ],
        "textposition": np.where(inside, "middle left", "middle right").tolist(),
        "textfont": {
            "size": 15 if len(rows) <= _MOST_NUMBERED_ROWS else 13,
            "color": np.where(inside, list(map(style.ink_on, colours)), style.INK).tolist(),
        },
        "hoverinfo": "skip",
    }
    return [
        bar
        | {"x": np.ones(len(rows)), "marker": {"color": tracks, "line": {"width": 0}}}
        | {"hovertext": hovers, "hoverinfo": "text"},
        bar
        | {"x": lengths, "marker": {"color": colours, "line": {"width": 0}}}
        | {"name": result.name, "hoverinfo": "skip"},
        texts,
    ]


def _bar_text(result: Standing, commodity: int, part: float, full: float, number: str) -> str:
    """The `number`, if there is one, and whatever the bar's length cannot show."""
    if result.gets_nothing[commodity]:
        return "<b>nothing</b>" if full else "cannot arrive"
    if part > 1.005:
        return percent(part)
    return "under 1%" if 0 < part < 0.01 else number


def _hover(result: Standing, commodity: int, part: float, full: float) -> str:
    network = result.solution.network
    name, value = commodity_label(network, commodity), amount(network, result.values[commodity])
    of_full = f" of {amount(network, full)} ({percent(part)})" if full else ""
    return f"<b>{for_plotly(name)}</b><br>{result.name}: delivers {value}{of_full}"


def _header_lines(result: Standing) -> list[str]:
    """A mode's name in short lines, so that four headers fit side by side on a phone."""
    return textwrap.wrap(result.name, 11, break_long_words=False)


def _header(network: Network, result: Standing, column: int) -> dict[str, Any]:
    name = "<br>".join(_header_lines(result))
    return {
        "x": column * _COLUMN_PITCH + 0.5,
        "y": 1,
        "yref": "paper",
        "yanchor": "bottom",
        "text": f"{name}<br><b>{amount(network, result.total)}</b>",
        "showarrow": False,
        "font": {"size": 14},
    }
