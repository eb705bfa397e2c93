"""The handout: one HTML file with the app's pictures and clock, which needs no server.

Everything bulky in it is packed with gzip. assets/components/report.js unpacks what is asked for.
"""

import base64
import gzip
import json
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cache
from html import escape
from importlib.metadata import distribution
from pathlib import Path

from plotly.offline import get_plotlyjs

from mcf_core.analysis.bottlenecks import opening_arc
from mcf_core.captions.digits import amount
from mcf_core.captions.names import is_small, problem_settings
from mcf_core.captions.tables import readable_table, table_caption, table_names
from mcf_core.captions.views import QUESTION, over_demand_remark, total_line
from mcf_core.changes import Change
from mcf_core.errors import LimitError
from mcf_core.exports.sheets import SHARES_KEY, least_width, without_clicks
from mcf_core.exports.titles import title_of
from mcf_core.exports.variants import variants, what_if_variants
from mcf_core.figures import views
from mcf_core.figures.counterparts import counterpart
from mcf_core.figures.difference import difference_stage, headline
from mcf_core.figures.stage import Stage
from mcf_core.jobs.effort import Solved
from mcf_core.modes import MODES, Sharing, modes_for
from mcf_core.network import real_arcs
from mcf_core.quantities import given_network
from mcf_core.solution import Solution
from mcf_core.support.component_scripts import joined_script
from mcf_core.support.locations import ASSETS
from mcf_core.support.phrases import listed
from mcf_core.verification import Verdict

# A PackedView of assets/components/report.js.
_View = dict[str, str | float]

_MOST_ROWS = 200
_TABLES = ("values", "terminals", "reversed", "paths")
_STYLE = """body { font: 16px/1.4 Arial, sans-serif; max-width: 62em;
  margin: 1em auto; padding: 0 1em }
table { border-collapse: collapse }
td, th { padding: .2em .7em; border: 0; border-bottom: 1px solid #ccc; text-align: left }
section { break-after: page } li { break-inside: avoid }"""


def html_page(title: str, body: str) -> str:
    """A complete HTML page from a plain-text `title` and an HTML `body`."""
    return (
        '<!doctype html><html lang="en"><meta charset="utf-8"><link rel="icon" href="data:,">'
        '<meta name="viewport" content="width=device-width">'
        f"<title>{escape(title)}</title><style>{_STYLE}</style><body>{body}</body></html>"
    )


@dataclass(frozen=True)
class WhatIf:
    """The unchanged network's solution, and the changes that lead to the handout's network."""

    before: Solution
    changes: tuple[Change, ...]


def report(
    solution: Solution, verdict: Verdict, arc: int | None = None, what_if: WhatIf | None = None
) -> str:
    """The handout as HTML. It opens on `solution` and on `arc`, by default a bottleneck."""
    network, asked = given_network(solution), Solved(solution, verdict)
    if arc is None and real_arcs(network):
        arc = opening_arc(solution)
    answers, results, first = variants(asked), [], 0
    if what_if:
        unchanged = variants(Solved(what_if.before))
        answers = what_if_variants(answers, unchanged, asked)
    packs: list[str] = []
    for horizon, by_mode in answers.items():
        solutions = {mode: each.solution for mode, each in by_mode.items()}
        for mode, solved in by_mode.items():
            if solved is asked:
                first = len(packs)
            shown = []
            if arc is not None:
                own_arc = counterpart(solution.network, arc, solved.solution.network)
                if what_if:
                    before = unchanged[horizon][mode].solution
                    shown.append(_what_if_view(before, solved.solution, what_if.changes, own_arc))
                shown += _views(solutions, mode, own_arc)
            results.append({"horizon": horizon, "name": MODES[mode].name})
            packs.append(_packed(json.dumps({"views": shown, "facts": "".join(_facts(solved))})))
    missing = [
        mode.title.lower()
        for mode in modes_for(solution.options.static)
        if mode.key not in answers[solution.horizon]
    ]
    contents = json.dumps({"results": results, "first": first})
    parts = [
        f"<style>{_font()}{_asset('report.css')}</style>",
        f"<style data-mcf-stage>{_asset('stage.css')}</style>",
        f"<header><h1>{escape(title_of(network))}</h1><p>{QUESTION}</p></header>",
        f'<p id="network-note">{escape(network.note)}</p>',
        '<form id="choices"></form><p id="headline"></p><main></main>',
        '<p id="note">The pictures need JavaScript, and a browser from 2023 or later.</p>',
        f'<div id="facts">{"".join(_facts(asked))}</div>',
        f"<p>Left out, as slow to solve: {listed(missing)}.</p>" if missing else "",
        "<footer>After doi 10.3390/IOCA2021-10904, and our choices where it makes none.</footer>",
        f'<script type="application/json" id="contents">{contents}</script>',
        *(f'<script type="text/plain" class="result">{pack}</script>' for pack in packs),
        f'<script type="text/plain" id="plotly">{_packed_plotly()}</script>',
        f'<script type="module">{joined_script("report")}</script>',
    ]
    return html_page(title_of(network), "".join(parts))


def _views(solutions: dict[Sharing, Solution], mode: Sharing, arc: int) -> list[_View]:
    """The three main views, with the settings that the app's pages open with."""
    solution, network = solutions[mode], solutions[mode].network
    rivals = [each for name, each in solutions.items() if name != mode]
    beside = (
        views.fits_in_half_a_page(network, solution.options.contraflow)
        and solution.horizon is not None
    )
    overview = views.network_stage([solution, *rivals[:1]] if beside else [solution], arc)
    layers = without_clicks(
        views.layer_stage(solution, arc, views.LayerFilters(idle=is_small(network)))
    )
    divided = [each for name, each in solutions.items() if MODES[name].has_shares or name == mode]
    shares_arc = counterpart(network, arc, divided[0].network)
    return [
        _view("Overview", overview),
        _view("Layer graph", layers) | {"squeeze": least_width(layers.panels[-1].figure)},
        _view("Arc shares", views.shares_stage(divided, shares_arc), SHARES_KEY),
    ]


def _what_if_view(before: Solution, after: Solution, changes: Sequence[Change], arc: int) -> _View:
    stage = difference_stage(before, after, changes, arc)
    return _view("What if", stage) | {"headline": headline(before, after, changes)}


def _view(title: str, stage: Stage, key: str = "") -> _View:
    note = f"{key} {stage.hidden}".strip()
    return {"title": title, "stage": stage.to_json(), "note": note, "headline": "", "squeeze": 1}


def _facts(solved: Solved) -> Iterator[str]:
    """A solution's total, notices, tables and verdict, as pieces of HTML."""
    solution, network = solved.solution, solved.solution.network
    settings = problem_settings(solution.options)
    yield f"<p><b>{total_line(solution)}</b> · {escape(settings)}</p>"
    for remark in filter(None, [*solution.notices, over_demand_remark(solution)]):
        yield f"<p>{escape(remark)}</p>"
    for name in (each for each in _TABLES if each in table_names(solution)):
        try:
            rows = readable_table(solution, name)
        except LimitError as error:
            yield f"<p>{escape(str(error))}</p>"
            continue
        title = "The reversed lanes" if name == "reversed" else f"The {name}"
        caption = table_caption(solution, name)
        if len(rows) > _MOST_ROWS:
            caption += f" The first {_MOST_ROWS} of {len(rows):,} rows."
        table = rows.head(_MOST_ROWS).to_html(
            index=False, na_rep="–", float_format=lambda value: amount(network, value), border=0
        )
        yield f"<details><summary>{title}</summary><p>{escape(caption)}</p>{table}</details>"
    verdict = solved.verdict
    title = f"Verified: all {len(verdict.checks)} checks hold" if verdict else "Not verified"
    yield f"<details><summary>{title}</summary><pre>{escape(str(verdict))}</pre></details>"


def _packed(text: str) -> str:
    return base64.b64encode(gzip.compress(text.encode(), compresslevel=6, mtime=0)).decode()


@cache
def _packed_plotly() -> str:
    return _packed(get_plotlyjs())


@cache
def _font() -> str:
    """CSS that embeds the app's font, for which labels are placed; empty if it is not found."""
    folder = Path(str(distribution("streamlit").locate_file("streamlit/static")))
    file = next(folder.rglob("SourceSans*Upright*.woff2"), None)
    if file is None:
        return ""
    source = f"url(data:font/woff2;base64,{base64.b64encode(file.read_bytes()).decode()})"
    return f'@font-face {{ font-family: "Source Sans"; font-weight: 200 900; src: {source} }}'


def _asset(name: str) -> str:
    return (ASSETS / "components" / name).read_text("utf-8")
