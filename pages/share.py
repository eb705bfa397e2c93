import streamlit as st

from mcf_core.ui import parts, solving, state
from mcf_core.ui.share import exporting, sharing_panel

parts.heading("Link and report", state.options())
sharing_panel.link()
parts.require_commodities()
solved = solving.solved()
with st.container(horizontal=True, vertical_alignment="center"):
    exporting.handout("Download the report", solved)
    st.caption(
        "A handout as an interactive page in one HTML file, with the pictures, the clock and a "
        "switch between the modes. It needs no server, and takes some seconds to make."
    )
