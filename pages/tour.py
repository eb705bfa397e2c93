import streamlit as st

from mcf_core.ui.chart import asset_text
from mcf_core.ui.learning import tour

st.html(f"<style>{asset_text('tour.css')}</style>")
tour.show()
