"""The card in which an arc or a commodity is changed. assets/components/what-if.js places it."""

from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass

import streamlit as st

from mcf_core.captions.names import arc_name, commodity_label
from mcf_core.errors import InputError
from mcf_core.figures.counterparts import counterpart
from mcf_core.network import Network, real_arcs
from mcf_core.quantities import busiest_arcs
from mcf_core.solution import Solution
from mcf_core.support.escaping import for_markdown
from mcf_core.ui import selection, state
from mcf_core.ui.chart import asset_text, component
from mcf_core.ui.what_if import forms, most_flow

_MOST_LISTED_ARCS = 3_000
_ARC, _COMMODITY = "arc", "commodity"
# A kind, and a position in the unchanged network.
Target = tuple[str, int]


@dataclass
class _Card:
    """The state of the open card.

    `serial` counts the openings: each one moves the card and resets its fields.
    """

    target: Target
    revision: int
    serial: int
    error: str = ""


def open_button(solution: Solution) -> None:
    """Show the button that opens the card on the selected arc, for use by keyboard."""
    st.button(
        "Add a change" if state.changes() else "What if…",
        key="open-what-if",
        help="Close, widen or reverse an arc, and see what it costs. Or click it in the picture.",
        on_click=lambda: open_for_arc(solution.network, selection.arc(solution)),
    )


def open_for_arc(shown: Network, arc: int) -> None:
    """Open the card for an arc.

    `arc` is a position in the `shown` network. Reversed lanes stand for their original arc.
    """
    if 0 <= arc < len(real_arcs(shown)):
        _open((_ARC, counterpart(shown, arc, state.network())))


def open_for_commodity(commodity: int) -> None:
    if 0 <= commodity < len(state.network().commodities):
        _open((_COMMODITY, commodity))


def open_for_node(node: int) -> None:
    """Open the card for a commodity with this terminal. Each click takes the next such one."""
    network, card = state.network(), _current()
    name = network.nodes[node].id if 0 <= node < len(network.nodes) else None
    there = [
        position
        for position, each in enumerate(network.commodities)
        if name in (*each.sources, *each.sinks)
    ]
    later = [
        each for each in there if card and card.target[0] == _COMMODITY and each > card.target[1]
    ]
    if there:
        open_for_commodity((later or there)[0])


def _open(target: Target) -> None:
    serial = st.session_state["what-if-serial"] = st.session_state.get("what-if-serial", 0) + 1
    st.session_state["what-if"] = _Card(target, state.revision(), serial)


def _close() -> None:
    st.session_state["what-if"] = None


def open_arc() -> int | None:
    """The position of the arc that the card is open for."""
    card = _current()
    return card.target[1] if card and card.target[0] == _ARC else None


def _current() -> _Card | None:
    """The open card. Any change of the network closes it, including the one that it makes."""
    card = st.session_state.get("what-if")
    return card if card and card.revision == state.revision() else None


def show(solution: Solution) -> None:
    card = _current()
    with st.container(key="what-if-layer"):
        component("what-if")(
            key="what-if-placement",
            data={"serial": card and card.serial, "css": asset_text("what-if.css")},
            on_closed_change=_close,
        )
        if card:
            with st.container(key="what-if-card", border=True, gap="xsmall"):
                _contents(card, solution)


def _contents(card: _Card, solution: Solution) -> None:
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        st.markdown("**What if this were different?**", width="stretch")
        st.button("Cancel", key="close-what-if", type="tertiary", on_click=_close)
    _target_picker(card, solution)
    kind, position = card.target
    form = forms.arc_form if kind == _ARC else forms.commodity_form
    form(position, f"{card.serial}-{kind}-{position}", _submitter(card))
    if card.error:
        st.error(for_markdown(card.error))
        card.error = ""
    most_flow.button(on_click=_close)


def _submitter(card: _Card) -> Callable[[forms.ReadChange], None]:
    def submit(read_change: forms.ReadChange) -> None:
        try:
            state.add_change(read_change())
        except InputError as error:
            card.error = str(error)

    return submit


def _target_picker(card: _Card, solution: Solution) -> None:
    network, count = state.network(), len(real_arcs(state.network()))
    arcs = [arc for arc in busiest_arcs(solution).tolist() if arc < count][:_MOST_LISTED_ARCS]
    targets = [(_COMMODITY, each) for each in range(len(network.commodities))]
    labels = {
        (kind, position): f"Arc {arc_name(network, position)}"
        if kind == _ARC
        else f"Commodity {commodity_label(network, position)}"
        for kind, position in [card.target, *targets, *((_ARC, arc) for arc in arcs)]
    }
    # Shortened names can coincide, and a selectbox needs unique labels.
    uses = Counter(labels.values())
    labels = {
        target: label if uses[label] == 1 else f"{label} (number {target[1] + 1})"
        for target, label in labels.items()
    }
    listed = sorted(labels, key=lambda target: target[0] == _ARC)
    key = f"what-if-target-{card.serial}"

    def choose() -> None:
        card.target = st.session_state[key]
        if card.target[0] == _ARC:
            selection.choose(card.target[1])

    st.session_state[key] = card.target
    st.selectbox(
        "Arc or commodity to change",
        listed,
        format_func=labels.__getitem__,
        key=key,
        on_change=choose,
        label_visibility="collapsed",
    )
