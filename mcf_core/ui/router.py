"""The script that Streamlit runs: the menu, the sidebar, and then the chosen page."""

import streamlit as st

from mcf_core.errors import InputError
from mcf_core.locations import ASSETS
from mcf_core.text import for_markdown
from mcf_core.ui import address, menu, sidebar, state
from mcf_core.ui.chart import asset_text

st.set_page_config(
    page_title="Multi-commodity flows",
    page_icon=str(ASSETS / "icon.svg"),
    layout="wide",
    initial_sidebar_state=260,
)
name, page = menu.show()
address.restore()
address.remember()
sidebar.show()
styles = asset_text("app.css") + menu.marking(name)
if state.presenting():
    styles += asset_text("presenting.css")
st.html(f"<style>{styles}</style>")
try:
    page.run()
except InputError as error:
    st.error(for_markdown(str(error)), icon=":material/error:")
