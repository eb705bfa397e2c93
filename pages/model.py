import streamlit as st

from mcf_core.ui import parts
from mcf_core.ui.chart import asset_text

parts.heading("The model")
st.container(width=820).markdown(asset_text("model.md"))
