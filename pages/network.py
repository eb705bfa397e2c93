import streamlit as st

from mcf_core.examples.gallery import example_name, examples
from mcf_core.support.escaping import for_markdown
from mcf_core.support.phrases import shortened
from mcf_core.ui import state
from mcf_core.ui.editing import edit_tab, outcome, sources
from mcf_core.ui.editing.upload import download_panel, upload_panel
from mcf_core.ui.own import panel

TABS = "network-tab"

example = examples().get(example_name(state.network()) or "")
name = example.title if example else shortened(state.network().name, 40)
heading = st.container(horizontal=True, vertical_alignment="center", key="network-heading")
heading.title(for_markdown(f"Network: {name}"), anchor=False)
edit, own, gallery, generate, upload, download = st.tabs(
    ["Edit", "Your networks", "Gallery", "Generate", "Upload", "Download"],
    key=TABS,
    on_change="rerun",
)
values_by_commodity = None
if edit.open:
    with edit:
        values_by_commodity = edit_tab.show(TABS)
if own.open:
    with own:
        panel.show(TABS)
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
# Last, so that the editors never wait for a solve.
with heading:
    outcome.show(values_by_commodity)
