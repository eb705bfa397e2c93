"""One HTML file with the interactive figures, which opens with no network."""

from html import escape

from plotly.offline import get_plotlyjs

from mcf_core.figures import style
from mcf_core.figures.arrivals import arrivals_figure
from mcf_core.figures.flow import flow_figure
from mcf_core.figures.layers import layer_figure
from mcf_core.figures.shares import arcs_by_interest, shares_figure
from mcf_core.solution import Solution
from mcf_core.tables import readable_table
from mcf_core.text import number
from mcf_core.verification import Verdict
from mcf_core.wording import arc_name, problem_title

_MOST_ROWS = 200
_STYLE = """body { font: 16px/1.4 Arial, sans-serif; max-width: 62em;
  margin: 1em auto; padding: 0 1em }
table { border-collapse: collapse }
td, th { padding: .2em .7em; border: 0; border-bottom: 1px solid #ccc; text-align: left }
section { break-after: page } li { break-inside: avoid }"""


def html_page(title: str, body: str) -> str:
    """`title` is plain text and `body` is HTML."""
    return (
        '<!doctype html><html lang="en"><meta charset="utf-8"><link rel="icon" href="data:,">'
        '<meta name="viewport" content="width=device-width">'
        f"<title>{escape(title)}</title><style>{_STYLE}</style><body>{body}</body></html>"
    )


def report(solution: Solution, verdict: Verdict) -> str:
    network, window = solution.network, (0, min(solution.horizon or 0, 20))
    layers, small = style.leading(solution.raw.values, 3), len(network.arcs) <= 30
    until = f", up to step {window[1]}" * (solution.horizon is not None)
    figures = {
        "The flow: the wider a line, the more it carries": flow_figure(solution),
        "What arrives": arrivals_figure(solution, 320),
        "The layers of the largest commodities" + until: layer_figure(
            solution, layers, window, idle=small
        ),
    }
    for arc in arcs_by_interest(solution)[:1].tolist():
        figures[f"The shares of {arc_name(network, arc)}"] = shares_figure([solution], arc, 0)
    parts = [
        f"<script>{get_plotlyjs()}</script><h1>{escape(network.name)}</h1>",
        f"<p>{escape(problem_title(solution.options))}. <b>Total: "
        f"{number(solution.value, 7)}</b></p>",
        *(f"<p>{escape(notice)}</p>" for notice in solution.notices),
    ]
    config = {
        "displaylogo": False,
        "modeBarButtons": [["toImage"]],
        "toImageButtonOptions": {"format": "svg"},
    }
    for title, figure in figures.items():
        drawn = figure.to_html(
            config=config, auto_play=False, include_plotlyjs=False, full_html=False, validate=False
        )
        parts.append(
            f"<h2>{escape(title)}</h2>{drawn}<p>{escape(figure.layout.meta['hidden'])}</p>"
        )
    for name in ("values", "paths"):
        rows = readable_table(solution, name)
        cut = f", the first {_MOST_ROWS} of {len(rows):,}" * (len(rows) > _MOST_ROWS)
        table = rows.head(_MOST_ROWS).to_html(
            index=False, na_rep="–", float_format=number, border=0
        )
        parts.append(f"<h2>The {name}{cut}</h2>{table}")
    parts.append(f"<h2>Checks</h2><pre>{escape(str(verdict))}</pre>")
    parts.append("<p>After doi 10.3390/IOCA2021-10904, with our readings where it is silent.</p>")
    return html_page(network.name, "".join(parts))
