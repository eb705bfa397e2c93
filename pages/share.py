import streamlit as st

from mcf_core.ui import parts, state
from mcf_core.ui.share import exporting, sharing_panel
from mcf_core.ui.what_if import result

parts.heading("Link and report", state.options())
sharing_panel.link()
parts.require_commodities()
_, solved = result.before_and_after()
with st.container(horizontal=True, vertical_alignment="center"):
    exporting.handout("Download the report", solved)
    st.caption(
        "A handout as an interactive page in one HTML file, with the pictures, the clock and a "
        "switch between the modes. It needs no server, and takes some seconds to make."
    )
