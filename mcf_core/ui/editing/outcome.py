"""What the network delivers, shown on the Network page while it is edited."""

import numpy as np
import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from mcf_core.captions.digits import adding_up, amount
from mcf_core.captions.names import commodity_label
from mcf_core.errors import InputError
from mcf_core.formats.reach import refuse_unlimited_paths
from mcf_core.network import indexed
from mcf_core.quantities import TerminalAmount, terminal_amounts
from mcf_core.solution import Solution
from mcf_core.support.escaping import for_markdown
from mcf_core.support.phrases import shortened
from mcf_core.ui import parts, solving, state
from mcf_core.ui.editing import text_view

_MAX_LISTED_COMMODITIES, _MAX_LISTED_TERMINALS = 6, 8


def show(details: DeltaGenerator | None = None) -> None:
    """The total and a button to the result. `details` is a place for each commodity's value."""
    network = state.network()
    if not network.commodities:
        st.caption("No commodity yet: make one node a source and another a sink.", width="content")
        return
    try:
        refuse_unlimited_paths(network.name, network, state.unlimited_arcs())
        solved = solving.solved_at_once()
    except InputError as error:
        st.warning(for_markdown(str(error)))
        return
    if solved:
        solution = solved.solution
        when = "at a time" if solution.horizon is None else f"by step {solution.horizon:,}"
        label = "Total" if solution.proven else "Best so far"
        total = amount(solution.network, solution.value)
        scope = ", without the what-if" if state.changes() else ""
        st.markdown(f"**{label}: {total}** delivered {when}{scope}", width="content")
        if details is not None:
            with details:
                _show_values(solution)
    else:
        st.caption("Too large to solve as you edit.", width="content")
    way_on = "See the flow" if solved else "Go on to solve it"
    # The flow would be that of an earlier text, and not of the one on screen.
    is_faulty = details is not None and text_view.has_faults()
    way_on = "Correct the text first" if is_faulty else way_on
    if st.button(way_on, type="primary", key="way-on", disabled=is_faulty):
        st.switch_page(parts.page_path("overview"))


def _show_values(solution: Solution) -> None:
    network, options = state.network(), state.options()
    values = solution.values["value"].to_numpy()
    if 1 < len(values) <= _MAX_LISTED_COMMODITIES:
        terms, _ = adding_up(values.tolist())
        names = [for_markdown(commodity_label(network, at)) for at in range(len(values))]
        pairs = (f"**{term}** of {name}" for name, term in zip(names, terms, strict=True))
        st.markdown(f"{options.mode.title} delivers {', '.join(pairs)}.")
    limited = [each for each in terminal_amounts(solution) if np.isfinite(each.amount)]
    if 0 < len(limited) <= _MAX_LISTED_TERMINALS:
        st.caption(
            for_markdown("; ".join(_terminal_phrase(solution, each) for each in limited) + ".")
        )
    net = indexed(network)
    is_exceeded = (values > net.demand * (1 + 1e-9)).any()
    if not options.limit_to_demand and (is_exceeded or limited):
        with st.container(horizontal=True, vertical_alignment="center"):
            st.caption("Demands, supplies and needs do not limit this total.", width="content")
            switched_on = options.replace(limit_to_demand=True)
            st.button("Limit the flow to them", on_click=state.set_options, args=(switched_on,))


def _terminal_phrase(solution: Solution, terminal: TerminalAmount) -> str:
    network = solution.network
    verb, quantity = ("sends", "supply") if terminal.is_source else ("takes", "need")
    met, limit = amount(network, terminal.met), amount(network, terminal.amount)
    return f"{shortened(network.nodes[terminal.node].id)} {verb} {met} ({quantity} {limit})"
