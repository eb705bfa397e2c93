import streamlit as st

from mcf_core.figures.network import network_figure
from mcf_core.teaching.exercises import KINDS, LEVELS, exercise
from mcf_core.teaching.worksheet import worksheet
from mcf_core.ui import parts, practice
from mcf_core.ui.chart import chart

parts.heading("Practise")
with st.container(horizontal=True, vertical_alignment="bottom"):
    kind = st.selectbox("Exercise", KINDS, 1, format_func=lambda kind: KINDS[kind][0], width=290)
    level = st.segmented_control("Level", LEVELS, default=1, required=True)
    seed = st.number_input("Seed", 1, 10**9, width=140, help="The same seed, the same exercise.")
    with parts.extras("worksheet", width="content"), st.popover("Worksheet"):
        variants = st.number_input("Variants, from this seed on", 1, 60, 4)
        parts.download(
            "Download to print", "worksheet.html", lambda: worksheet(level, seed, variants)
        )
task = exercise(kind, level, seed)
left, right = st.columns([0.6, 0.4])
with left:
    chart("exercise", network_figure, task.network)
    st.caption("An exercise has its own network; the sidebar does not change it.")
with right:
    practice.ask(task, f"{kind}-{level}-{seed}")
