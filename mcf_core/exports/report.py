"""The handout: one HTML file with the app's pictures and clock, which needs no server.

Everything bulky in it is packed with gzip. assets/components/report.js unpacks what is asked for.
"""

import base64
import gzip
import json
from collections.abc import Iterator
from functools import cache
from html import escape
from importlib.metadata import distribution
from pathlib import Path

from plotly.offline import get_plotlyjs

from mcf_core.captions.names import amount, is_small, problem_title
from mcf_core.captions.tables import readable_table, table_caption
from mcf_core.captions.views import QUESTION, over_demand_remark, total_line
from mcf_core.errors import LimitError
from mcf_core.exports.sheets import SHARES_KEY, least_width, title_of, without_clicks
from mcf_core.exports.variants import variants
from mcf_core.figures import views
from mcf_core.figures.stage import Stage
from mcf_core.jobs.effort import Solved
from mcf_core.modes import MODES, Sharing, modes_for
from mcf_core.quantities import busiest_arcs
from mcf_core.solution import Solution
from mcf_core.support.component_scripts import joined_script
from mcf_core.support.locations import ASSETS
from mcf_core.support.phrases import listed
from mcf_core.verification import Verdict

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


def report(solution: Solution, verdict: Verdict, arc: int | None = None) -> str:
    """It opens on `solution`. Its pictures are about `arc`, by default the busiest shared one."""
    network, asked = solution.network, Solved(solution, verdict)
    if arc is None and network.arcs:
        arc = int(busiest_arcs(solution)[0])
    answers, results, first = variants(asked), [], 0
    packs: list[str] = []
    for horizon, by_mode in answers.items():
        solutions = {mode: each.solution for mode, each in by_mode.items()}
        for mode, solved in by_mode.items():
            if solved is asked:
                first = len(packs)
            stages = {} if arc is None else _stages(solutions, mode, arc)
            results.append({"horizon": horizon, "name": MODES[mode].name})
            packs.append(_packed(_result_json(solved, stages)))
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
        '<form id="choices"></form><main></main>',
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


def _stages(solutions: dict[Sharing, Solution], mode: Sharing, arc: int) -> dict[str, Stage]:
    """The three views, with the settings that the app's pages open with."""
    solution, network = solutions[mode], solutions[mode].network
    rivals = [each for name, each in solutions.items() if name != mode]
    beside = views.fits_in_half_a_page(network) and solution.horizon is not None
    divided = [each for name, each in solutions.items() if each.options.by_rule or name == mode]
    filters = views.LayerFilters(idle=is_small(network))
    return {
        "Overview": views.network_stage([solution, *rivals[:1]] if beside else [solution], arc),
        "Layer graph": without_clicks(views.layer_stage(solution, arc, filters)),
        "Arc shares": views.shares_stage(divided, arc),
    }


def _result_json(solved: Solved, stages: dict[str, Stage]) -> str:
    shown = [
        {
            "title": title,
            "stage": stage.to_json(),
            "note": f"{SHARES_KEY} {stage.hidden}" if title == "Arc shares" else stage.hidden,
            "squeeze": least_width(stage.panels[-1].figure) if title == "Layer graph" else 1,
        }
        for title, stage in stages.items()
    ]
    return json.dumps({"views": shown, "facts": "".join(_facts(solved))})


def _facts(solved: Solved) -> Iterator[str]:
    solution, network = solved.solution, solved.solution.network
    settings = problem_title(solution.options).partition(", ")[2]
    yield f"<p><b>{total_line(solution)}</b> · {escape(settings)}</p>"
    for remark in filter(None, [*solution.notices, over_demand_remark(solution)]):
        yield f"<p>{escape(remark)}</p>"
    for name in ("values", "paths"):
        try:
            rows = readable_table(solution, name)
        except LimitError as error:
            yield f"<p>{escape(str(error))}</p>"
            continue
        caption = table_caption(solution, name)
        if len(rows) > _MOST_ROWS:
            caption += f" The first {_MOST_ROWS} of {len(rows):,} rows."
        table = rows.head(_MOST_ROWS).to_html(
            index=False, na_rep="–", float_format=lambda value: amount(network, value), border=0
        )
        yield f"<details><summary>The {name}</summary><p>{escape(caption)}</p>{table}</details>"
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
    """The app's own, for which the figures' labels are placed. Without it, Arial stands in."""
    folder = Path(str(distribution("streamlit").locate_file("streamlit/static")))
    file = next(folder.rglob("SourceSans*Upright*.woff2"), None)
    if file is None:
        return ""
    source = f"url(data:font/woff2;base64,{base64.b64encode(file.read_bytes()).decode()})"
    return f'@font-face {{ font-family: "Source Sans"; font-weight: 200 900; src: {source} }}'


def _asset(name: str) -> str:
    return (ASSETS / "components" / name).read_text("utf-8")
