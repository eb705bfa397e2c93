import streamlit as st

from mcf_core.teaching.model_text import model_text
from mcf_core.ui import parts
from mcf_core.ui.chart import asset_text

st.html(f"<style>{asset_text('learning.css')}</style>")
parts.heading("The model")
st.container(width=820).markdown(model_text(), unsafe_allow_html=True)
