"""The Edit tab: the text and the tables beside the canvas, or under the map of a large network."""

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from mcf_core.support.escaping import for_markdown
from mcf_core.ui import state
from mcf_core.ui.editing import canvas, map_editor, tables, text_view, upload


def show(tabs_key: str) -> DeltaGenerator | None:
    """Show the tab, and return the place under the text for the values, if the text is shown.

    `tabs_key` is the key of the page's tabs, so that a pasted table can be sent to Upload.
    """
    network = state.network()
    with (bar := st.container(horizontal=True, vertical_alignment="center")):
        is_drawn = canvas.ask_whether_to_draw(network)
        if network.note:
            st.caption(for_markdown(network.note), width="content")
    if is_drawn:
        editors, picture = st.columns([0.44, 0.56])
        with picture:
            canvas.show()
    else:
        with st.container():
            map_editor.show(bar)
        editors = st.container()
    titles = ["Text", *tables.TITLES] if canvas.can_draw(network) else tables.TITLES
    # Capacities that were converted from real units have many digits, and suit a table better.
    first = titles[0] if is_drawn and network.step_seconds is None else tables.TITLES[0]
    places = editors.tabs(titles, default=first, key=f"editor-tab-{state.generation()}")
    tabs = dict(zip(titles, places, strict=True))
    values_by_commodity = None
    if "Text" in tabs:
        with tabs["Text"]:
            text_view.show()
            values_by_commodity = st.container()
            _offer_to_read_as_table(tabs_key)
            text_view.show_syntax()
    tables.show(tabs)
    return values_by_commodity


def _offer_to_read_as_table(tabs_key: str) -> None:
    def send_to_upload(pasted: str) -> None:
        upload.set_pasted_table(pasted)
        st.session_state[tabs_key] = "Upload"

    if pasted := text_view.pasted_table():
        st.button("Read it as a table", on_click=send_to_upload, args=(pasted,), type="primary")
