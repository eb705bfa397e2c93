"""One line on the Network page: what the network delivers, and the way on to the result."""

import streamlit as st

from mcf_core.captions.names import amount
from mcf_core.errors import InputError
from mcf_core.formats.reach import refuse_unlimited_routes
from mcf_core.support.escaping import for_markdown
from mcf_core.ui import parts, solving, state


def show() -> None:
    network = state.network()
    if not network.commodities:
        st.caption("No commodity yet: make one node a source and another a sink.", width="content")
        return
    try:
        refuse_unlimited_routes(network.name, network, state.unlimited_arcs())
        solved = solving.solved_at_once()
    except InputError as error:
        st.warning(for_markdown(str(error)))
        return
    if solved:
        solution = solved.solution
        when = "at a time" if solution.horizon is None else f"by step {solution.horizon:,}"
        label = "Total" if solution.proven else "Best so far"
        total = amount(solution.network, solution.value)
        st.markdown(f"**{label}: {total}** delivered {when}", width="content")
    else:
        st.caption("Too large to solve as you edit.", width="content")
    if st.button("See the flow" if solved else "Go on to solve it", type="primary", key="way-on"):
        st.switch_page(parts.page_path("overview"))
