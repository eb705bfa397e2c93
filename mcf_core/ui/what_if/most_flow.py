"""The action that reverses lanes for the most flow: the optimum's contraflow plan as a change."""

from collections.abc import Callable

import streamlit as st

from mcf_core.changes import ReversedLanes, added, without_reversals
from mcf_core.modes import OPTIMAL
from mcf_core.quantities import reversed_parts
from mcf_core.ui import solving, state

_REQUEST = "most-flow-request"
# Enough to keep every printed digit of the total, and short enough for a link.
_DECIMALS = 8


def button(on_click: Callable[[], None]) -> None:
    def request() -> None:
        st.session_state[_REQUEST] = state.revision(), state.options()
        on_click()

    # With the option Contraflow, every solve chooses its lanes already.
    if not state.options().contraflow:
        st.button(
            "Or reverse lanes everywhere for the most flow",
            key="most-flow",
            type="tertiary",
            icon=":material/swap_horiz:",
            on_click=request,
        )


def apply_if_requested() -> None:
    """Solve for the plan, and let it replace any earlier reversals. The page waits meanwhile."""
    if st.session_state.get(_REQUEST) != (state.revision(), state.options()):
        return
    st.button("Leave the lanes as they are", on_click=st.session_state.pop, args=(_REQUEST, None))
    others, network = without_reversals(state.changes()), state.unreversed_network()
    options = state.options().replace(sharing=OPTIMAL.key, contraflow=True)
    best = solving.solved_for(network, [options], without_asking=True)[0].solution
    del st.session_state[_REQUEST]
    parts = reversed_parts(best).round(_DECIMALS).tolist()
    plan = {arc.id: part for arc, part in zip(network.arcs, parts, strict=False) if part > 0}
    if plan:
        state.set_changes(added(others, ReversedLanes(tuple(plan), tuple(plan.values()))))
    if not best.proven:
        state.tell("The search for the best lanes was stopped early. Better ones may exist.")
    elif not plan:
        state.tell("No lanes were reversed, since no reversal raises the optimum.")
    st.rerun()
