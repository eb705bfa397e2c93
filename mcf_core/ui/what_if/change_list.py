"""The line under a page's heading: the network's note, and the changes, each removable."""

import streamlit as st

from mcf_core.changes import Change
from mcf_core.support.escaping import for_markdown
from mcf_core.support.locations import PAGES
from mcf_core.ui import state

# The pages that solve the user's network with its changes.
SOLVING_PAGES = (
    "overview",
    "layer_graph",
    "arc_shares",
    "compare",
    "step_by_step",
    "share",
    "export",
)
_LOW_BUTTONS = ".st-key-what-if-strip button { min-height: 1.8rem; padding-block: 0; }"


def show(page: str) -> None:
    if page not in SOLVING_PAGES:
        return
    network = state.network()
    # The container is there even when empty, so that the figure below it is not built anew.
    with st.container(key="what-if-strip", horizontal=True, vertical_alignment="center"):
        if changes := state.changes():
            st.html(f"<style>{_LOW_BUTTONS}</style><b>What if:</b>", width="content")
        for change, description in zip(changes, state.change_descriptions(), strict=True):
            st.button(
                for_markdown(description),
                key=f"remove-{change!r}",
                help="Remove this change",
                icon=":material/close:",
                icon_position="right",
                on_click=_remove,
                args=(change,),
            )
        if changes and page != "overview":
            st.page_link(str(PAGES / "overview.py"), label="Before and after →")
        elif changes and not state.presenting():
            st.button("Keep as a new network", type="tertiary", on_click=state.keep_changes)
        if network.note:
            st.caption(for_markdown(network.note), width="content")


def _remove(removed: Change) -> None:
    state.set_changes([change for change in state.changes() if change != removed])
