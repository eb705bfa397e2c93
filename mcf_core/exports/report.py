"""One HTML file with the interactive figures, which opens with no network."""

from html import escape

from plotly.offline import get_plotlyjs

from mcf_core.components import joined_script
from mcf_core.figures.views import LayerFilters, layer_stage, network_stage, shares_stage
from mcf_core.locations import ASSETS
from mcf_core.quantities import busiest_arcs
from mcf_core.solution import Solution
from mcf_core.tables import readable_table
from mcf_core.verification import Verdict
from mcf_core.wording import amount, is_small, problem_title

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
    network, stages = solution.network, {}
    for arc in busiest_arcs(solution)[:1].tolist():
        stages = {
            "Overview": network_stage([solution], arc),
            "Layer graph": layer_stage(solution, arc, LayerFilters(idle=is_small(network))),
            "Arc shares": shares_stage([solution], arc),
        }
    parts = [
        f"<h1>{escape(network.name)}</h1>",
        f"<p>{escape(problem_title(solution.options))}. <b>Total: "
        f"{amount(network, solution.value)}</b></p>",
        *(f"<p>{escape(notice)}</p>" for notice in solution.notices),
        '<nav></nav><main></main><p id="hidden"></p>',
        *(
            f'<script type="application/json" data-view="{title}" '
            f'data-hidden="{escape(stage.hidden)}">{stage.to_json()}</script>'
            for title, stage in stages.items()
        ),
        f"<style data-mcf-stage>{(ASSETS / 'components/stage.css').read_text('utf-8')}</style>",
        f"<script>{get_plotlyjs()}</script>",
        f'<script type="module">{joined_script("report")}</script>',
    ]
    for name in ("values", "paths"):
        rows = readable_table(solution, name)
        cut = f", the first {_MOST_ROWS} of {len(rows):,}" * (len(rows) > _MOST_ROWS)
        table = rows.head(_MOST_ROWS).to_html(
            index=False, na_rep="–", float_format=lambda value: amount(network, value), border=0
        )
        parts.append(f"<h2>The {name}{cut}</h2>{table}")
    parts.append(f"<h2>Checks</h2><pre>{escape(str(verdict))}</pre>")
    parts.append("<p>After doi 10.3390/IOCA2021-10904, with our readings where it is silent.</p>")
    return html_page(network.name, "".join(parts))
