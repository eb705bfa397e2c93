"""Step by step's "Show all": the whole worked solution, to read, print or copy."""

import streamlit as st

from mcf_core.solution import Solution
from mcf_core.teaching.problem_figure import problem_figure
from mcf_core.teaching.working import working
from mcf_core.teaching.working_formats import as_html, as_latex, as_markdown, as_printable_page
from mcf_core.ui import parts
from mcf_core.ui.chart import chart
from mcf_core.ui.copying import copy_button


def show(solution: Solution) -> None:
    network, static, worked = solution.network, solution.options.static, working(solution)
    with parts.extras("working", horizontal=True, vertical_alignment="center"):
        parts.download(
            "Download to print",
            "worked-solution.html",
            lambda: as_printable_page(worked, network, static),
        )
        copy_button("Copy as LaTeX", as_latex(worked), key="copy-latex")
        copy_button("Copy as Markdown", as_markdown(worked), key="copy-markdown")
    text, figure = st.columns([0.54, 0.46], gap="medium")
    text.html(f'<div class="mcf-working">{as_html(worked)}</div>')
    with figure, st.container(key="worked-figure"):
        chart("worked-network", problem_figure, network, static=static)
