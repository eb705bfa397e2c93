"""The fields of each kind of change, and how what was typed into them becomes a change."""

from collections.abc import Callable

import streamlit as st

from mcf_core.captions.names import rate_unit, step_length
from mcf_core.changes import (
    Change,
    NewCapacity,
    NewDemand,
    NewPriority,
    NewTransit,
    ReversedLanes,
    opposite_arcs,
)
from mcf_core.errors import InputError
from mcf_core.formats.tables.cells import parse_number
from mcf_core.network import Arc, Commodity, as_written, whole_steps
from mcf_core.ui import state

# Reads the submitted fields. It raises InputError if they hold no valid change.
ReadChange = Callable[[], Change]
Submit = Callable[[ReadChange], None]


def arc_form(position: int, key: str, submit: Submit) -> None:
    kinds = {
        "Close": _closure_fields,
        "Capacity": _capacity_fields,
        "Transit time": _transit_fields,
        "Reverse": _reversal_fields,
    }
    if state.options().static:
        del kinds["Transit time"]
    kind = _kind(list(kinds), key)
    with st.form(f"what-if-{key}-{kind}", border=False):
        _submit_button(submit, kinds[kind](state.unreversed_network().arcs[position]))


def commodity_form(position: int, key: str, submit: Submit) -> None:
    kinds = {"Priority": _priority_fields, "Demand": _demand_fields}
    kind = _kind(list(kinds), key)
    with st.form(f"what-if-{key}-{kind}", border=False):
        _submit_button(submit, kinds[kind](state.changed_network().commodities[position]))


def _kind(kinds: list[str], key: str) -> str:
    return st.segmented_control(
        "Kind of change",
        kinds,
        default=kinds[0],
        required=True,
        key=f"what-if-kind-{key}",
        label_visibility="collapsed",
        width="stretch",
    )


def _submit_button(submit: Submit, read_change: ReadChange) -> None:
    st.form_submit_button("Try it", type="primary", on_click=submit, args=(read_change,))


def _closure_fields(arc: Arc) -> ReadChange:
    with st.container(horizontal=True, gap="xsmall"):
        period = _period_fields()
    arcs = _direction_field(arc)
    return lambda: NewCapacity(arcs(), 0.0, *period())


def _capacity_fields(arc: Arc) -> ReadChange:
    network, static = state.network(), state.options().static
    # A static problem shows capacities in the file's own unit.
    shown, factor = (as_written(network), network.static_factor) if static else (network, 1.0)
    label = f"Capacity {rate_unit(shown, static)}".strip()
    capacity = _NumberField(label, arc.capacity * factor)
    with st.container(horizontal=True, gap="xsmall"):
        period = _period_fields()
    arcs = _direction_field(arc)
    return lambda: NewCapacity(arcs(), capacity.required() / factor, *period())


def _transit_fields(arc: Arc) -> ReadChange:
    length = step_length(state.network())
    transit = _NumberField(
        f"Transit time, in steps{f' of {length}' if length else ''}", arc.transit
    )
    arcs = _direction_field(arc)
    return lambda: NewTransit(arcs(), whole_steps(transit.required(), "The transit time"))


def _reversal_fields(arc: Arc) -> ReadChange:
    st.caption("All of this arc's capacity serves the opposite direction, at every step.")
    return lambda: ReversedLanes((arc.id,), (1.0,))


def _priority_fields(commodity: Commodity) -> ReadChange:
    priority = _NumberField("Priority", commodity.priority)
    st.caption("Under either rule, it multiplies the commodity's weight when an arc is divided.")
    return lambda: NewPriority(commodity.name, priority.required())


def _demand_fields(commodity: Commodity) -> ReadChange:
    demand = _NumberField("Demand", commodity.demand, placeholder="no demand")
    return lambda: NewDemand(commodity.name, demand.optional())


def _period_fields() -> Callable[[], tuple[int, int | None]]:
    if state.options().static:
        return lambda: (0, None)
    first = _NumberField("From step", None, placeholder="the start")
    last = _NumberField("To step", None, placeholder="the end")

    def read() -> tuple[int, int | None]:
        start, end = whole_steps(first.optional() or 0, "From step"), last.optional()
        return start, None if end is None else whole_steps(end, "To step")

    return read


def _direction_field(arc: Arc) -> Callable[[], tuple[str, ...]]:
    """Returns a function that gives the ids of the arcs to change."""
    opposite = opposite_arcs(state.network(), arc)
    if not opposite:
        return lambda: (arc.id,)
    key = f"what-if-both-{arc.id}"
    st.checkbox("In both directions", True, key=key)
    return lambda: (arc.id, *opposite) if st.session_state[key] else (arc.id,)


class _NumberField:
    """A text field that is read like a cell of a file. A number field would read 2,5 as 25."""

    def __init__(self, label: str, value: float | None, placeholder: str | None = None) -> None:
        self._label, self._value = label, value
        self._shown = "" if value is None else f"{value:.6g}"
        self._key = f"what-if-{label}-{self._shown}"
        st.text_input(
            label, self._shown, key=self._key, placeholder=placeholder, autocomplete="off"
        )

    def optional(self) -> float | None:
        typed = st.session_state[self._key]
        if typed == self._shown:
            return self._value  # with the digits that the field does not show
        try:
            return parse_number(typed)
        except InputError as error:
            raise InputError(f"{self._label}: {error}") from None

    def required(self) -> float:
        if (value := self.optional()) is None:
            raise InputError(f"{self._label} is empty. Give a number.")
        return value
