"""A printable worksheet in several variants, with an answer key."""

from html import escape

from mcf_core.exports.drawing import network_svg
from mcf_core.exports.report import html_page
from mcf_core.teaching.exercises import KINDS, exercise


def worksheet(level: int, first_seed: int, variants: int) -> str:
    sheets, keys = [], []
    for seed in range(first_seed, first_seed + variants):
        title, tasks = (
            f"Level {level}, variant {seed}",
            [exercise(kind, level, seed) for kind in KINDS],
        )
        items = "".join(
            f"<li><p>{escape(task.question)}</p>{network_svg(task.network)}"
            f"<p>{' '.join(f'{escape(name)}: ________' for name in task.fields)}</p></li>"
            for task in tasks
        )
        intro = (
            "<p>Name: ________________ Commodity k1 runs from s1 to t1, and so on. u is "
            "capacity, τ transit time.</p>"
        )
        sheets.append(f"<section><h1>{title}</h1>{intro}<ol>{items}</ol></section>")
        answers = "".join(f"<li>{escape('; '.join(task.written_answer))}</li>" for task in tasks)
        keys.append(f"<h2>{title}</h2><ol>{answers}</ol>")
    return html_page("Worksheet", "".join([*sheets, "<h1>Answer key</h1>", *keys]))
