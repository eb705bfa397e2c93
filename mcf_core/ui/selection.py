"""The selected arc: one for all views and pages, and carried in the address."""

from collections.abc import Sequence

import streamlit as st

from mcf_core.captions.names import arc_name
from mcf_core.figures.layers.copies import Copy
from mcf_core.figures.timing import MOST_STEPS
from mcf_core.quantities import busiest_arcs
from mcf_core.solution import Solution
from mcf_core.ui import address, state

_MOST_LISTED = 3_000


def _key() -> str:
    return f"selected-arc-{state.generation()}"


def choose(position: int) -> None:
    """For a click on a figure. The id is kept, since an edit can move an arc in the list."""
    arcs = state.network().arcs
    if 0 <= int(position) < len(arcs):
        st.session_state[_key()] = arcs[int(position)].id
        st.session_state.pop("lit-copy", None)
        address.carry("arc", arcs[int(position)].id)


def arc(solution: Solution) -> int:
    """The selected arc's position. At first it is the link's, or the busiest shared arc."""
    ids = [each.id for each in solution.network.arcs]
    if st.session_state.get(_key()) not in ids:
        linked = None if st.session_state.get("selected-before") else address.given("arc")
        linked = linked if linked in ids else None
        st.session_state[_key()] = linked or ids[busiest_arcs(solution)[0]]
        st.session_state["selected-before"] = True
        address.carry("arc", linked)
    return ids.index(st.session_state[_key()])


def choose_copy(clicked: Sequence[int]) -> None:
    """A copy in the layer graph selects its arc, and lights its trips until it is clicked again."""
    copy = Copy(*map(int, clicked))
    was_lit = copy == lit_copy()
    choose(copy.arc)
    if not was_lit:
        st.session_state["lit-copy"] = state.revision(), state.options(), copy


def lit_copy() -> Copy | None:
    revision, options, copy = st.session_state.get("lit-copy", (None, None, None))
    return copy if (revision, options) == (state.revision(), state.options()) else None


def picker(solution: Solution) -> int:
    """The selected arc, in a list with the busiest first."""
    network, selected = solution.network, arc(solution)
    listed = list(dict.fromkeys([*busiest_arcs(solution)[:_MOST_LISTED].tolist(), selected]))

    def label(each: int) -> str:
        return f"{'Busiest arc' if each == listed[0] else 'Arc'} {arc_name(network, each)}"

    # A selectbox remembers its label, so another busiest arc needs a new widget.
    key = f"arc-list-{listed[0]}-{state.revision()}"
    st.session_state[key] = selected
    st.selectbox(
        "Arc, the busiest first",
        listed,
        format_func=label,
        key=key,
        on_change=lambda: choose(st.session_state[key]),
        label_visibility="collapsed",
        width=250,
    )
    return selected


def first_step(horizon: int | None) -> int:
    """Where a figure over time starts, if the horizon is too long for it."""
    if horizon is None or horizon <= MOST_STEPS:
        return 0
    return st.number_input("From step", 0, horizon - MOST_STEPS, step=MOST_STEPS // 2, width=170)
