"""One exercise, with its answer fields, hint and worked solution."""

import streamlit as st

from mcf_core.errors import InputError
from mcf_core.teaching.exercises import Exercise
from mcf_core.teaching.marking import mark
from mcf_core.text import for_markdown


def ask(task: Exercise, key: str) -> None:
    st.markdown(f"**{for_markdown(task.question)}**")
    with st.form(f"answer-{key}", border=False):
        with st.container(horizontal=True):
            width = 300 if len(task.fields) == 1 else 80
            texts = [st.text_input(name, key=f"{key}-{name}", width=width) for name in task.fields]
        checked = st.form_submit_button("Check", type="primary")
    if checked:
        try:
            right, sentence = mark(task, texts)
            (st.success if right else st.warning)(for_markdown(sentence))
        except InputError as error:
            st.info(for_markdown(str(error)))
    with st.expander("Hint", key=f"hint-{key}"):
        st.markdown(for_markdown(task.hint))
        with st.expander("Worked solution", key=f"worked-{key}"):
            lines = [*task.solution, f"The answer: {'; '.join(task.written_answer)}."]
            st.markdown("\n".join(f"1. {for_markdown(line)}" for line in lines))
