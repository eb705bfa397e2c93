"""The network as three editable tables."""

import streamlit as st

from mcf_core.errors import InputError
from mcf_core.formats import native
from mcf_core.formats.interchange import from_frames, to_frames
from mcf_core.text import for_markdown
from mcf_core.ui import state

_TABLES = ("arcs", "commodities", "nodes")
_NEW_ROWS = {
    "transit": st.column_config.NumberColumn(default=0),
    "storage": st.column_config.CheckboxColumn(default=False),
    "through": st.column_config.CheckboxColumn(default=True),
}


def tables() -> None:
    """Valid edits change the network at once. Invalid ones stay in the tables, explained.

    The editors' input must not change under them, so it is renewed only when they were off the
    page or the network was changed elsewhere.
    """
    session, network = st.session_state, state.network()
    if session.get("draft_revision") != state.revision():
        session["draft"], session["draft_revision"] = list(to_frames(network)), state.revision()
        session["draft_number"] = session.get("draft_number", 0) + 1
    keys = [f"edit-{name}-{session['draft_number']}" for name in _TABLES]
    if keys[0] not in session:
        session["editor_input"] = session["draft"]
    tabs, verdict, edited = st.tabs([name.capitalize() for name in _TABLES]), st.empty(), []
    for tab, key, rows in zip(tabs, keys, session["editor_input"], strict=True):
        edited.append(
            tab.data_editor(
                rows,
                key=key,
                num_rows="dynamic",
                hide_index=True,
                height=350,
                column_config=_NEW_ROWS,
            )
        )
    session["draft"] = edited
    try:
        changed = from_frames(*edited, **native.settings_of(network))
    except InputError as error:
        kept = "Your edits stay in the table; the last valid network is in use meanwhile."
        verdict.warning(f"{for_markdown(str(error))} {kept}")
        return
    verdict.caption(
        "Double-click a cell to edit it. The last row adds; a ticked row can be deleted."
    )
    if changed != network:
        state.set_network(changed)
        session["draft_revision"] = state.revision()
        st.rerun()
