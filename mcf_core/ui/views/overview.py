"""The Overview's choices: the mode to compare with, and the commodity that colours a map."""

import streamlit as st

from mcf_core.captions.names import commodity_label, is_small
from mcf_core.figures.views import fits_in_half_a_page
from mcf_core.modes import MODES, Sharing, modes_for
from mcf_core.solution import Solution
from mcf_core.ui import address, state


def rival() -> Sharing | None:
    """The mode shown beside the chosen one. On a small network over time it is the other rule."""
    options = state.options()
    others = [mode.key for mode in modes_for(options.static) if mode != options.mode]
    beside = fits_in_half_a_page(state.network(), options.contraflow) and not options.static
    labels: dict[str, str] = {key: f"Beside {MODES[key].title.lower()}" for key in others}
    alone = {"none": "No comparison"}
    choice = _choice_in_address(
        "beside",
        "Compare with",
        labels | alone if beside else alone | labels,
        key=f"rival-{state.generation()}-{options.sharing}-{options.static}",
        width=270,
    )
    return next((mode for mode in others if mode == choice), None)


def coloured_commodity(solution: Solution) -> int | None:
    """The commodity whose flow a road map shows; None colours the arcs by how full they are."""
    network = solution.network
    if is_small(network):
        return None
    labels = {"": "Colour: how full arcs are"} | {
        each.name: f"Colour: {commodity_label(network, position)}"
        for position, each in enumerate(network.commodities)
    }
    key = f"coloured-{state.revision()}"
    choice = _choice_in_address("colour", "Colour arcs by", labels, key=key, width=230)
    return list(labels).index(choice) - 1 if choice else None


def _choice_in_address(
    parameter: str, title: str, labels: dict[str, str], *, key: str, width: int
) -> str:
    """A selectbox that starts at the link's choice, and keeps any but its first in the address."""
    choices = list(labels)
    if (linked := address.take_given(parameter)) in choices:
        st.session_state[key] = linked
    choice = st.selectbox(
        title,
        choices,
        format_func=labels.__getitem__,
        key=key,
        persist_state="session",
        label_visibility="collapsed",
        width=width,
    )
    address.carry(parameter, None if choice == choices[0] else choice)
    return choice
