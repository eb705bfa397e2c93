import streamlit as st

from mcf_core.ui import parts
from mcf_core.ui.comparison import more_time, who_gets_what, why_not_more, wider_arc

QUESTIONS = {
    "Who gets what?": who_gets_what.show,
    "What does more time bring?": more_time.show,
    "Which arc should be wider?": wider_arc.show,
    "Why can no more get through?": why_not_more.show,
}

parts.heading("What does sharing cost?")
parts.require_commodities()
tabs = st.tabs(list(QUESTIONS), key="comparison", on_change="rerun")
for tab, show in zip(tabs, QUESTIONS.values(), strict=True):
    if tab.open:
        with tab:
            show()
