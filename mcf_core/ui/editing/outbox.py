"""Receiving a component's edits in order, each once. assets/components/editor-outbox.js sends."""

from collections.abc import Iterator
from typing import Any

import streamlit as st

from mcf_core.ui import state

Edit = dict[str, Any]


def new_edits(key: str) -> Iterator[Edit]:
    """The edits of the component with this key. Each is acknowledged once it has been handled."""
    session = st.session_state
    if not state.saved_networks().has_reported:
        return  # a new session does not know yet which of the user's networks it shows
    sent = session[key].get("edits")
    for edit in sent["edits"] if sent and sent["generation"] == state.generation() else ():
        if edit["number"] > session.get(f"{key}-acknowledged", 0):
            yield edit
            session[f"{key}-acknowledged"] = edit["number"]


def receipt(key: str) -> dict[str, Any]:
    """The part of the component's data that tells it which edits need not be sent again."""
    return {
        "session": state.saved_networks().session,
        "generation": state.generation(),
        "acknowledged": st.session_state.get(f"{key}-acknowledged", 0),
    }
