"""Presentation: the figure fills the screen, and one small bar stands in for sidebar and menu."""

import streamlit as st

from mcf_core.ui import state
from mcf_core.ui.chart import asset_text, component
from mcf_core.ui.frame import menu, sidebar


def show(page: str) -> None:
    # Always there, so that turning Presentation on or off does not rebuild the page under it.
    bar = st.container(horizontal=True, vertical_alignment="center", key="presenting-bar")
    if not state.presenting():
        return
    st.html(f"<style>{asset_text('presenting.css')}</style>")
    with bar:
        if page not in menu.SELF_CONTAINED:
            sidebar.rule_switch("presented-rule")
        component("presenting")(
            key="presenting-buttons",
            data={"page": page, "choices": sidebar.choices()},
            on_left_change=_leave,
            width="content",
        )


def _leave() -> None:
    st.session_state["presenting"] = False
