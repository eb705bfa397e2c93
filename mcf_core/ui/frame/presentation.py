"""Presentation: the figure fills the screen, and one small bar replaces sidebar and menu."""

import streamlit as st

from mcf_core.ui import state
from mcf_core.ui.chart import asset_text, component
from mcf_core.ui.frame import menu, sidebar
from mcf_core.ui.parts import page_path

# Past the end of one view's clock, a clicker leads on to the next of these.
_SEQUENCE = ("overview", "layer_graph", "arc_shares")


def show(page: str) -> None:
    # Always there, so that turning Presentation on or off does not rebuild the page under it.
    bar = st.container(horizontal=True, vertical_alignment="center", key="presenting-bar")
    if not state.presenting():
        return
    st.html(f"<style>{asset_text('presenting.css')}</style>")
    with bar:
        if page not in menu.SELF_CONTAINED:
            sidebar.rule_switch("presented-rule")
        previous, following = _neighbour(page, -1), _neighbour(page, 1)
        pressed = component("presenting")(
            key="presenting-buttons",
            data={
                "page": page,
                "choices": sidebar.choices(),
                "previous": previous and menu.TITLES[previous],
                "next": following and menu.TITLES[following],
            },
            on_left_change=_leave,
            on_switched_change=lambda: None,
            width="content",
        )
    if pressed.switched and (target := following if pressed.switched > 0 else previous):
        st.switch_page(page_path(target))


def _neighbour(page: str, offset: int) -> str | None:
    if page not in _SEQUENCE:
        return None
    place = _SEQUENCE.index(page) + offset
    return _SEQUENCE[place] if 0 <= place < len(_SEQUENCE) else None


def _leave() -> None:
    st.session_state["presenting"] = False
