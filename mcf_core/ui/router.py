"""The script that Streamlit runs: the menu, the sidebar, and then the chosen page."""

import streamlit as st

from mcf_core.errors import InputError
from mcf_core.support.escaping import for_markdown
from mcf_core.ui import address, running, state
from mcf_core.ui.chart import asset_text, component
from mcf_core.ui.frame import menu, presentation, sidebar
from mcf_core.ui.own import storage
from mcf_core.ui.share import sharing_panel
from mcf_core.ui.turns import in_turn

with in_turn():
    name, page = menu.show()
    st.set_page_config(
        page_title=f"{menu.TITLES[name]} – Multi-commodity flows",
        page_icon=asset_text("icon.svg"),
        layout="wide",
        initial_sidebar_state=260,
    )
    address.restore()
    storage.listen()
    address.remember()
    sharing_panel.note_visit(name)
    sidebar.show(name)
    styles = asset_text("app.css") + asset_text("frame.css") + menu.current_page_css(name)
    st.html(f"<style>{styles}</style>")
    presentation.show(name)
    component("frame")(
        key="frame",
        data={"wantsStep": name == "share", "choices": sidebar.choices()},
        on_step_change=lambda: None,
    )
    storage.connect()
    # The container is always there, since inserting an element would remount the page below it.
    with st.container(key="notices"):
        running.follow(name)
        storage.warn_if_unsaved()
        if state.messages():
            with st.container(horizontal=True, vertical_alignment="center"):
                st.warning("\n\n".join(map(for_markdown, state.messages())))
                st.button("Close", on_click=state.messages().clear, key="close-messages")
    if storage.opening():
        st.caption("Opening your network…")
        st.stop()
    try:
        page.run()
    except InputError as error:
        st.error(for_markdown(str(error)), icon=":material/error:")
