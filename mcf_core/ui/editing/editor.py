"""The network as three editable tables."""

from typing import Any

import streamlit as st

from mcf_core.captions.names import rate_unit, step_length
from mcf_core.errors import InputError
from mcf_core.formats import native
from mcf_core.formats.interchange import from_frames, to_frames
from mcf_core.network import Network, as_written
from mcf_core.support.escaping import for_markdown
from mcf_core.support.phrases import number
from mcf_core.ui import state

_TABLES = ("arcs", "commodities", "nodes")


def _columns(network: Network) -> dict[str, Any]:
    """Headers with their units, and what a new row holds."""
    step = step_length(network)
    return {
        "tail": st.column_config.Column(help="The node where the arc starts."),
        "head": st.column_config.Column(help="The node where the arc ends."),
        "capacity": st.column_config.Column(
            f"capacity {rate_unit(network, False)}" if step else "capacity",
            help="u in the drawing: the most that can enter the arc at a time.",
        ),
        "transit": st.column_config.NumberColumn(
            f"transit, × {step}" if step else "transit",
            help="τ in the drawing: the steps that it takes to cross the arc.",
            default=0,
        ),
        "storage": st.column_config.CheckboxColumn(default=False),
        "through": st.column_config.CheckboxColumn(default=True),
    }


def _how_to(network: Network) -> str:
    text = (
        "An arc runs from its tail to its head; u is its capacity, and τ its transit time. "
        "Double-click a cell to edit it. The last row adds; a ticked row can be deleted."
    )
    if state.options().static and network.static_factor != 1:
        unit = rate_unit(as_written(network), True) or "as written"
        text += (
            f" The static problem uses capacities {unit}: these × {number(network.static_factor)}."
        )
    return text


def tables() -> None:
    """Valid edits change the network at once. Invalid ones stay in the tables, explained.

    The editors' input must not change under them, so it is renewed only when they were off the
    page or the network was changed elsewhere.
    """
    session, network = st.session_state, state.network()
    if session.get("draft_revision") != state.revision():
        session["draft"], session["draft_revision"] = list(to_frames(network)), state.revision()
        session["draft_number"] = session.get("draft_number", 0) + 1
    # After a lost connection the browser sends its tables' edits again, to a new session.
    keys = [f"edit-{name}-{state.shelf().session}-{session['draft_number']}" for name in _TABLES]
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
                column_config=_columns(network),
            )
        )
    session["draft"] = edited
    try:
        changed = from_frames(*edited, **native.settings_of(network))
    except InputError as error:
        kept = "Your edits stay in the table; the last valid network is in use meanwhile."
        verdict.warning(f"{for_markdown(str(error))} {kept}")
        return
    verdict.caption(_how_to(network))
    if changed != network:
        state.set_network(changed)
        session["draft_revision"] = state.revision()
        st.rerun()
