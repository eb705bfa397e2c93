import streamlit as st

from mcf_core.ui import address, parts
from mcf_core.ui.chart import asset_text
from mcf_core.ui.comparison import more_time, who_gets_what, why_not_more, wider_arc

# By the word that stands for each in a link.
QUESTIONS = {
    "who": ("Who gets what?", who_gets_what.show),
    "time": ("What does more time bring?", more_time.show),
    "wider": ("Which arc should be wider?", wider_arc.show),
    "why": ("Why can no more get through?", why_not_more.show),
}

st.html(f"<style>{asset_text('compare.css')}</style>")
parts.heading("What does sharing cost?")
parts.require_commodities()
titles = [title for title, _ in QUESTIONS.values()]
linked, _ = QUESTIONS.get(address.carried("question") or "", QUESTIONS["who"])
st.session_state.setdefault("comparison", linked)
tabs = st.tabs(titles, key="comparison", on_change="rerun")
for tab, (word, (title, show)) in zip(tabs, QUESTIONS.items(), strict=True):
    if tab.open:
        address.carry("question", None if title == titles[0] else word)
        with tab:
            show()
