import streamlit as st

from mcf_core.support.escaping import for_markdown
from mcf_core.teaching.exercises import exercise
from mcf_core.teaching.notation import PAPER, notation
from mcf_core.teaching.problem_figure import problem_figure
from mcf_core.ui import parts
from mcf_core.ui.chart import asset_text, chart
from mcf_core.ui.learning import practice

st.html(f"<style>{asset_text('learning.css')}</style>")
parts.heading("Practise")
choice = practice.choose()
task = exercise(*choice)
st.container(key="question").markdown(f"### {for_markdown(task.question)}", anchors=False)
st.caption(for_markdown(notation(task.network.horizon)))
left, right = st.columns([0.58, 0.42])
with left:
    chart("exercise", problem_figure, task.network, labelled=task.needs_numbers)
with right:
    practice.ask(task, choice)
    parts.extras("paper").caption(for_markdown(f"The rules are those of the paper by {PAPER}."))
