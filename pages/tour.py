import streamlit as st

from mcf_core.ui import tour
from mcf_core.ui.chart import asset_text

st.html(f"<style>{asset_text('tour.css')}</style>")
tour.show()
