"""A printable worksheet with one page for each variant, and a key with the worked solutions."""

from html import escape

from mcf_core.exports.report import html_page
from mcf_core.teaching.exercises import KINDS, Exercise, exercise
from mcf_core.teaching.network_drawing import network_svg
from mcf_core.teaching.notation import ARC_SYMBOLS, PAPER
from mcf_core.teaching.working_formats import blocks_as_html

# Five of these and the introduction fit on one page of A4 or US Letter.
_DRAWING = (440, 152)
_STYLE = """@page { margin: 12mm }
body { font-size: 12px; max-width: 720px; margin: 0 auto; padding: 0 }
h1 { font-size: 1.4em; margin: 0 } h1 span { float: right; font-weight: normal; font-size: .75em }
p { margin: .3em 0 } ol { margin: 0; padding-left: 1.5em } section:last-child { break-after: auto }
li { border-top: 1px solid #ccc; padding: 5px 0 } .exercise { display: flex; gap: 4px }
.exercise svg { flex: none } .exercise > div { flex: 1 }
.blanks span { white-space: nowrap; line-height: 2.2 }
.key ol { columns: 2; column-gap: 2em; font-size: 11px; margin-top: .5em }
.key table { margin: .3em 0; font-size: 9px } .key td, .key th { padding: 0 .8em 0 0 }
.key td { white-space: nowrap } .key th { font-weight: normal; font-style: italic }"""
_INTRODUCTION = (
    f"The rules are those of the paper by {PAPER}. Commodity k1 travels from s1 to t1, and so on. "
    f"θ is the time step, from 0 to the horizon T. {ARC_SYMBOLS} Show your working on the back."
)


def worksheet(level: int, first_seed: int, variants: int) -> str:
    sheets, keys = [], []
    for seed in range(first_seed, first_seed + variants):
        title = f"Level {level}, variant {seed}"
        tasks = [exercise(kind, level, seed) for kind in KINDS]
        questions = "".join(map(_question, tasks))
        sheets.append(
            f"<section><h1>{title} <span>Name: {'_' * 28}</span></h1>"
            f"<p>{escape(_INTRODUCTION)}</p><ol>{questions}</ol></section>"
        )
        answers = "".join(map(_answer, tasks))
        keys.append(
            f'<section class="key"><h1>Answer key: {title}</h1><ol>{answers}</ol></section>'
        )
    return html_page("Worksheet", "".join([f"<style>{_STYLE}</style>", *sheets, *keys]))


def _question(task: Exercise) -> str:
    line = "_" * (16 if len(task.fields) == 1 else 6)
    blanks = " ".join(f"<span>{escape(name)}: {line}</span>" for name in task.fields)
    drawing = network_svg(task.network, _DRAWING, labelled=task.needs_numbers)
    return (
        f'<li><div class="exercise"><div><p>{escape(task.question)}</p>'
        f'<p class="blanks">{blanks}</p></div>{drawing}</div></li>'
    )


def _answer(task: Exercise) -> str:
    working = [block for section in task.working for block in section.blocks]
    answer = escape("; ".join(task.written_answer))
    return f"<li><b>{answer}</b>{blocks_as_html(working)}</li>"
