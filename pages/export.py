import streamlit as st

from mcf_core.exports import sheets
from mcf_core.ui import parts, selection, solving, state
from mcf_core.ui.share import exporting
from mcf_core.ui.views import overview
from mcf_core.ui.views.layer_filters import filters
from mcf_core.ui.what_if import result

WIDTHS = {"Slide or page": sheets.PAGE_WIDTH, "Column (8.5 cm)": sheets.COLUMN_WIDTH}

network, options = state.network(), state.options()
controls = parts.heading("For papers and slides")
parts.require_arcs()
unchanged, solved = result.before_and_after()
solution = solved.solution
size = controls.segmented_control(
    "Width",
    list(WIDTHS),
    default="Slide or page",
    required=True,
    key="export-width",
    persist_state="session",
    label_visibility="collapsed",
)
choices = st.container(horizontal=True, vertical_alignment="center")
with choices:
    view = st.segmented_control(
        "Figure",
        ["Overview", "Layer graph", "Arc shares"],
        default="Overview",
        required=True,
        key="export-view",
        persist_state="session",
        label_visibility="collapsed",
    )
    st.space("stretch")
    arc = selection.picker(solution)
if view == "Overview" and (changes := state.changes_as_solved()):
    exporting.sheet(
        sheets.difference_sheet, unchanged.solution, solution, changes, arc, WIDTHS[size]
    )
elif view == "Overview":
    with choices:
        commodity = overview.coloured_commodity(solution)
        rival = overview.rival()
    modes = [options.sharing, rival] if rival else [options.sharing]
    solutions = list(solving.solutions_by_mode(network, options, modes).values())
    exporting.sheet(sheets.network_sheet, solutions, arc, commodity, WIDTHS[size])
elif view == "Layer graph":
    with choices:
        shown = filters(solution, arc)
    exporting.sheet(sheets.layer_sheet, solution, arc, shown, WIDTHS[size])
else:
    with choices:
        start = selection.first_step(solution.horizon)
    solutions = list(solving.under_the_rules().values())
    exporting.sheet(sheets.shares_sheet, solutions, arc, start, WIDTHS[size])
exporting.other_files(solved)
