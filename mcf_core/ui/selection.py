"""The selected arc: one for all views and pages."""

import streamlit as st

from mcf_core.quantities import busiest_arcs
from mcf_core.solution import Solution
from mcf_core.ui import state


def _key() -> str:
    return f"selected-arc-{state.generation()}"


def choose(position: int) -> None:
    """For a click on a figure. The id is kept, since an edit can move an arc in the list."""
    arcs = state.network().arcs
    if 0 <= int(position) < len(arcs):
        st.session_state[_key()] = arcs[int(position)].id


def arc(solution: Solution) -> int:
    """The selected arc's position. At first it is the busiest shared arc, and it stays so."""
    ids = [each.id for each in solution.network.arcs]
    if st.session_state.get(_key()) not in ids:
        st.session_state[_key()] = ids[busiest_arcs(solution)[0]]
    return ids.index(st.session_state[_key()])
