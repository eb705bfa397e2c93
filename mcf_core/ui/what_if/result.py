"""The changed network's result beside the unchanged one's, on the Overview and for export."""

from collections.abc import Callable
from typing import Any

import streamlit as st

from mcf_core.figures.difference import difference_stage, headline
from mcf_core.jobs.effort import Solved
from mcf_core.solution import Solution
from mcf_core.ui import solving, state
from mcf_core.ui.chart import stage


def before_and_after() -> tuple[Solved, Solved]:
    """The same answer twice if there are no changes. A large problem needs only one Run."""
    problems = [state.options()]
    (before,) = solving.solved_for(state.network(), problems)
    if not state.changes():
        return before, before
    return before, solving.solved_for(state.changed_network(), problems, without_asking=True)[0]


def show(before: Solution, after: Solution, arc: int, **listeners: Callable[[Any], None]) -> None:
    changes = state.changes_as_solved()
    st.html(f'<p role="status" class="mcf-outcome">{headline(before, after, changes)}</p>')
    stage("network", difference_stage, before, after, changes, arc, reserve=56, **listeners)
