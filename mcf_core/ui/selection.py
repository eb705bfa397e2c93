"""The selected arc, which all views share and the address carries, and the highlighted arc copy."""

from collections.abc import Sequence

import streamlit as st

from mcf_core.analysis.bottlenecks import bottlenecks, bottlenecks_of_the_optimum, opening_arc
from mcf_core.captions.names import arc_name
from mcf_core.figures.layers.copies import Copy
from mcf_core.figures.timing import MOST_STEPS
from mcf_core.network import fingerprint, real_arcs
from mcf_core.options import Options
from mcf_core.quantities import busiest_arcs
from mcf_core.solution import Solution
from mcf_core.ui import address, state

_MOST_LISTED = 3_000


def _chosen_key() -> str:
    """The session's key for the id of the arc that the user has chosen in this network."""
    return f"selected-arc-{state.generation()}"


def choose(position: int) -> None:
    """Select an arc by its position in the solution that was last passed to `arc`.

    The id is stored, since an edit or a contraflow plan can move an arc in the list.
    """
    shown = st.session_state.get("selectable-arcs") or real_arcs(state.changed_network())
    if 0 <= int(position) < len(shown):
        st.session_state[_chosen_key()] = shown[int(position)].id
        st.session_state.pop("lit-copy", None)
        address.carry("arc", shown[int(position)].id)


def arc(solution: Solution, shared: bool = False) -> int:
    """The position of the user's arc, or of the link's, or else of the main bottleneck.

    An optimum may give that bottleneck to one commodity. With `shared`, all views then move on to
    one that several commodities use.
    """
    st.session_state["selectable-arcs"] = arcs = real_arcs(solution.network)
    ids = [each.id for each in arcs]
    if _chosen_key() not in st.session_state:
        linked = None if st.session_state.get("selected-before") else address.given("arc")
        st.session_state[_chosen_key()] = linked if linked in ids else None
        st.session_state["selected-before"] = True
        address.carry("arc", st.session_state[_chosen_key()])
    if st.session_state[_chosen_key()] in ids:
        return ids.index(st.session_state[_chosen_key()])
    # The opening arc stays while the horizon moves, so that the pictures can be compared.
    is_rule = solution.options.mode.has_shares
    key, shared = f"opening-arc-{state.generation()}-{is_rule}", shared or is_rule
    opening, was_shared = st.session_state.get(key, (None, False))
    if opening not in ids or (shared and not was_shared):
        opening = ids[opening_arc(solution, shared)]
        st.session_state[key] = opening, shared
    return ids.index(opening)


def choose_copy(clicked: Sequence[int]) -> None:
    """Highlight the paths through a clicked arc copy, or end the highlight if it has it."""
    copy = Copy(*map(int, clicked))
    highlight(None if copy == lit_copy() else copy)


def highlight(copy: Copy | None) -> None:
    """Select the copy's arc and highlight the paths through the copy; None highlights nothing."""
    st.session_state.pop("lit-copy", None)
    if copy:
        choose(copy.arc)
        st.session_state["lit-copy"] = _problem(), copy


def lit_copy() -> Copy | None:
    """The arc copy whose paths are highlighted. Any change of the problem ends the highlight."""
    problem, copy = st.session_state.get("lit-copy", (None, None))
    return copy if problem == _problem() else None


def _problem() -> tuple[str, Options]:
    return fingerprint(state.changed_network()), state.options()


def picker(solution: Solution, shared: bool = False) -> int:
    """A list to select an arc from: the bottlenecks by their dual values, then the busiest."""
    network, selected, ranked = solution.network, arc(solution, shared), bottlenecks(solution)
    listed = [*ranked, *busiest_arcs(solution).tolist()][:_MOST_LISTED]
    # On Compare, a bottleneck is always the optimum's, so a stand-in has another name.
    kind = "Bottleneck" if bottlenecks_of_the_optimum(solution) else "Limits this flow:"
    labels = {
        each: f"{kind if each in ranked else 'Arc'} {arc_name(network, each)}"
        for each in [*listed, selected]
    }
    # A selectbox remembers its value by its label, so another label needs a new widget.
    key = f"arc-list-{state.revision()}-{hash((kind, *ranked, len(network.arcs)))}"
    st.session_state[key] = selected
    st.selectbox(
        "Selected arc",
        list(labels),
        format_func=labels.__getitem__,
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
