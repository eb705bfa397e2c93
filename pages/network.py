import streamlit as st

from mcf_core.figures.network import network_figure
from mcf_core.text import shortened
from mcf_core.ui import canvas, editor, parts, sources, state
from mcf_core.ui.chart import chart
from mcf_core.ui.upload import download_panel, upload_panel

parts.heading(f"Network: {shortened(state.network().name, 60)}")
edit, gallery, generate, upload, download = st.tabs(
    ["Edit", "Gallery", "Generate", "Upload", "Download"], key="network-tab", on_change="rerun"
)
if edit.open:
    left, right = edit.columns([0.44, 0.56])
    with left:
        editor.tables()
    with right:
        if canvas.wanted(state.network()):
            canvas.show()
        else:
            chart("network", network_figure, state.network())
        if not state.network().commodities:
            st.caption("No commodity yet: make one node a source and another a sink.")
if gallery.open:
    with gallery:
        sources.gallery_cards()
if generate.open:
    with generate:
        sources.generator_panel()
# Always drawn, so that a look at another tab does not drop the uploaded files.
with upload:
    upload_panel()
if download.open:
    with download:
        download_panel(state.network_with_horizon())
