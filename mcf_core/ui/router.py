"""The script that Streamlit runs: the menu, the sidebar, and then the chosen page."""

import streamlit as st

from mcf_core.errors import InputError
from mcf_core.locations import ASSETS
from mcf_core.text import for_markdown
from mcf_core.ui import address, sidebar, state
from mcf_core.ui.chart import asset_text
from mcf_core.ui.parts import page_path

# A page's name is its file in pages/ and, with hyphens, its lasting URL.
MENU = {
    "": {"overview": "Overview", "network": "Network"},
    "Explore": {"layer_graph": "Layer graph", "arc_shares": "Arc shares", "compare": "Compare"},
    "Learn": {"step_by_step": "Step by step", "practise": "Practise", "model": "The model"},
    "Share": {"share": "Link and report", "export": "For papers and slides"},
}

st.set_page_config(
    page_title="Multi-commodity flows",
    page_icon=str(ASSETS / "icon.svg"),
    layout="wide",
    initial_sidebar_state=260,
)
page = st.navigation(
    {
        group: [
            st.Page(page_path(name), title=title, url_path=name.replace("_", "-"))
            for name, title in pages.items()
        ]
        for group, pages in MENU.items()
    },
    position="top",
)
address.restore()
address.remember()
sidebar.show()
styles = asset_text("app.css") + asset_text("presenting.css") * state.presenting()
st.html(f"<style>{styles}</style>")
try:
    page.run()
except InputError as error:
    st.error(for_markdown(str(error)), icon=":material/error:")
