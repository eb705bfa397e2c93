"""The changed network's result beside the unchanged one's, on the Overview and for export."""

from collections.abc import Callable
from typing import Any

import streamlit as st

from mcf_core.captions.changes import gains_table
from mcf_core.figures.difference import (
    deliveries_stage,
    difference_stage,
    has_room_for_charts,
    headline,
)
from mcf_core.figures.sketch import PHONE
from mcf_core.jobs.effort import Solved
from mcf_core.solution import Solution
from mcf_core.ui import parts, solving, state
from mcf_core.ui.chart import stage
from mcf_core.ui.device import is_phone
from mcf_core.ui.what_if import card


def before_and_after() -> tuple[Solved, Solved]:
    """The solutions without and with the changes; the same one twice if there are none."""
    problems = [state.options()]
    (before,) = solving.solved_for(state.network(), problems)
    if not state.changes():
        return before, before
    answers = solving.solved_for(state.changed_network(), problems, without_asking=True)
    return before, solving.close_to_unchanged(problems, answers)[0]


def show(before: Solution, after: Solution, arc: int, **listeners: Callable[[Any], None]) -> None:
    changes = state.changes_as_solved()
    st.html(f'<p role="status" class="mcf-outcome">{headline(before, after, changes)}</p>')
    box = PHONE if is_phone() else None
    arguments = before, after, changes, arc, box, card.open_arc()
    stage("network", difference_stage, *arguments, reserve=56, **listeners)


def show_deliveries(before: Solution, after: Solution) -> None:
    """Every commodity's gain as a table, under the charts if `show` had no room for them."""
    if not has_room_for_charts(after.network):
        arguments = before, after, state.changes_as_solved()
        stage(
            "deliveries", deliveries_stage, *arguments, on_commodity_click=card.open_for_commodity
        )
    parts.table("gains", gains_table(before, after))
