"""The network as three editable tables."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

import pandas as pd
import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from mcf_core.captions.names import rate_unit, step_length
from mcf_core.errors import InputError
from mcf_core.network import Network, as_written, real_arcs
from mcf_core.support.escaping import for_markdown
from mcf_core.support.phrases import number
from mcf_core.ui import state
from mcf_core.ui.editing import saving, table_cells
from mcf_core.ui.editing.table_cells import COLUMNS, Frames

TITLES = [table.capitalize() for table in COLUMNS]
_HOW_TO_EDIT = "Double-click a cell to edit it. The last row adds; a ticked row can be deleted."
_HOW_TO = {
    "arcs": "An arc runs from its tail to its head. On the picture, u is its capacity and τ its "
    "transit time.",
    "commodities": "For several sources or sinks, write **a; b**, or **a: 10; b: 5** with their "
    "supplies or needs.",
    "nodes": "Renaming or deleting a node here also changes its arcs and commodities.",
}
_HOW_TO_SCHEDULE = (
    "The schedule and reversible columns are at the right end. Write a schedule as **closed from "
    "3 to 5, capacity 2 from 8**. The numbers after “from” and “to” are steps, both included."
)
# Columns that are hidden until the network uses them or the user asks, with the request's label.
_EXTENSIONS = {
    "arcs": (("schedule", "reversible"), "Show schedules and reversible lanes"),
    "commodities": (("priority",), "Show priorities"),
}


@dataclass
class _Draft:
    """The tables as the user has typed them, whether or not they make a valid network."""

    frames: Frames
    # The revision of the network that the tables were made from, or last changed it to.
    revision: int
    # Streamlit applies the user's edits to these frames, which must not change under it.
    editor_input: Frames = field(default_factory=dict)
    error: str = ""
    notices: tuple[str, ...] = ()


def show(tabs: Mapping[str, DeltaGenerator]) -> None:
    """Fill the tab of each table. A valid edit changes the network; an invalid one is explained."""
    session, network = st.session_state, state.network()
    draft = session.get("table-draft")
    if draft is None or draft.revision != state.revision():
        draft = session["table-draft"] = _Draft(table_cells.frames_of(network), state.revision())
        session["table-draft-number"] = session.get("table-draft-number", 0) + 1
    # After a lost connection the browser sends its tables' edits again, to a new session.
    suffix = f"{state.saved_networks().session}-{session['table-draft-number']}"
    keys = {table: f"edit-{table}-{suffix}" for table in COLUMNS}
    if keys["arcs"] not in session:
        draft.editor_input = draft.frames
    messages, columns, edited = {}, {}, {}
    for table, title in zip(COLUMNS, TITLES, strict=True):
        with tabs[title]:
            grid, messages[table] = st.container(), st.empty()
            columns[table] = _ask_for_columns(table, network)
            edited[table] = grid.data_editor(
                draft.editor_input[table],
                key=keys[table],
                num_rows="dynamic",
                hide_index=True,
                height=350,
                column_order=columns[table],
                column_config=_column_config(network),
            )
    if any(not edited[table].equals(draft.frames[table]) for table in COLUMNS):
        _apply(draft, edited, session[keys["nodes"]])
    for table, place in messages.items():
        if draft.error:
            kept = "Your edits stay in the table; the last valid network is in use meanwhile."
            place.warning(f"{for_markdown(draft.error)} {kept}")
        else:
            notices = for_markdown(" ".join(draft.notices))
            how_to = _HOW_TO_SCHEDULE if "schedule" in columns[table] else _HOW_TO[table]
            place.caption(f"{how_to} {_HOW_TO_EDIT} {_static_units(table)}{notices}")


def _apply(draft: _Draft, edited: Frames, node_edits: Mapping[str, Any]) -> None:
    network = state.network()
    renamed, removed = _renamed_and_removed(draft.editor_input["nodes"], node_edits)
    try:
        reading = table_cells.read_frames(edited, network, renamed, removed)
    except InputError as error:
        draft.frames, draft.error = edited, str(error)
        return
    is_changed = reading.network != network
    if is_changed:
        saving.save(reading.network)
    draft.frames, draft.error, draft.notices = edited, "", reading.notices
    # A renamed or removed node changes the other tables too, so all three are then made anew.
    if not renamed and not removed:
        draft.revision = state.revision()
    if is_changed:
        st.rerun()


def _renamed_and_removed(
    nodes: pd.DataFrame, edits: Mapping[str, Any]
) -> tuple[dict[str, str], set[str]]:
    """The nodes' new names, and the deleted nodes, from Streamlit's record of the edits."""
    names = nodes["id"].fillna("").tolist()
    typed = {names[int(row)]: cells.get("id") for row, cells in edits["edited_rows"].items()}
    renamed = {old: new.strip() for old, new in typed.items() if new and new != old}
    return renamed, {names[row] for row in edits["deleted_rows"]}


def _ask_for_columns(table: str, network: Network) -> list[str]:
    hidden, label = _EXTENSIONS.get(table, ((), ""))
    if table == "arcs":
        is_used = any(arc.schedule or not arc.reversible for arc in real_arcs(network))
    else:
        is_used = any(commodity.priority != 1 for commodity in network.commodities)
    if hidden and (is_used or st.checkbox(label, key=f"show-extensions-{table}")):
        hidden = ()
    return [column for column in COLUMNS[table] if column not in hidden]


def _column_config(network: Network) -> dict[str, Any]:
    """Headers with their units and explanations, and what a new row holds."""
    step = step_length(network)
    text, switch = st.column_config.TextColumn, st.column_config.CheckboxColumn
    return {
        "tail": text(help="The node where the arc starts."),
        "head": text(help="The node where the arc ends."),
        "capacity": text(
            f"capacity {rate_unit(network, False)}" if step else "capacity",
            help="u in the picture: the most that can enter the arc in one step.",
        ),
        "transit": text(
            f"transit, × {step}" if step else "transit",
            help="τ in the picture: the whole steps that it takes to cross the arc. Empty is 0.",
        ),
        "schedule": text(help="Other capacities for some steps, as in: closed from 3 to 5"),
        "reversible": switch(help="Whether contraflow may reverse its lanes.", default=True),
        "demand": text(help="How much the commodity should deliver. Optional."),
        "priority": text(
            help="It multiplies the commodity's weight under both rules. Empty is 1.",
        ),
        "storage": switch(help="Whether flow may wait at the node.", default=False),
        "through": switch(help="Whether flow may pass through. A zone forbids it.", default=True),
    }


def _static_units(table: str) -> str:
    network = state.network()
    if table != "arcs" or not state.options().static or network.static_factor == 1:
        return ""
    unit = rate_unit(as_written(network), True) or "as written"
    return f"The static problem uses capacities {unit}: these × {number(network.static_factor)}. "
