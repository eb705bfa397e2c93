"""A solution in words and tables: the total, the verifier's verdict, and the rows behind them."""

import streamlit as st

from mcf_core.captions.comparison import demands_passed
from mcf_core.captions.digits import amount
from mcf_core.captions.standings import ByMode
from mcf_core.captions.tables import readable_table, table_caption, table_names
from mcf_core.captions.views import total_line
from mcf_core.errors import LimitError
from mcf_core.figures.views import arrivals_stage
from mcf_core.jobs.effort import Solved
from mcf_core.quantities import is_final
from mcf_core.solution import Solution
from mcf_core.support.escaping import for_markdown
from mcf_core.support.phrases import counted
from mcf_core.ui import parts
from mcf_core.ui.chart import stage
from mcf_core.ui.what_if import result
from mcf_core.ui.what_if.card import open_for_commodity


def headline(solved: Solved) -> None:
    """The total and the verifier's verdict, laid out for a horizontal container."""
    solution, verdict = solved.solution, solved.verdict
    st.markdown(f"**{total_line(solution)}** ", width="content")
    failed = sum(not check.ok for check in verdict.checks)
    label = f":green[Verified: all {len(verdict.checks)} checks hold]"
    if not is_final(solution):
        label = f":orange[Stopped early: {_what_is_unproven(solution)}]"
    with st.popover(
        label if verdict else f":red[Not verified: {counted(failed, 'check')} failed]",
        type="tertiary",
        icon=":material/verified:" if verdict else ":material/error:",
    ):
        st.caption("Checked by separate code, which shares nothing with the algorithms.")
        st.markdown(
            "  \n".join(
                ("✓ " if check.ok else "✗ ")
                + for_markdown(" ".join([check.statement, *check.failures]))
                for check in verdict.checks
            )
        )


def _what_is_unproven(solution: Solution) -> str:
    if solution.bound is None:
        return "the reversed lanes are not final"
    if solution.options.mode.has_fraction:
        return "a fairer or larger flow may exist"
    return f"the optimum is at most {amount(solution.network, solution.bound)}"


def demand_warning(solutions: ByMode) -> None:
    """If any of the solutions passes a demand, say so, and offer to limit the flow."""
    if warning := demands_passed(solutions):
        with st.container(horizontal=True, vertical_alignment="center"):
            st.markdown(f":material/warning: {for_markdown(warning)}", width="content")
            parts.limit_to_demand_button()


def details(solution: Solution, unchanged: Solution | None) -> None:
    """Tabs for the arrivals and for each table. Only the open tab is computed.

    In a what-if, the first tab compares each commodity with the `unchanged` solution instead.
    """
    names = table_names(solution)
    with parts.extras("tables"):
        titles = ["Delivered", *(name.capitalize() for name in names)]
        delivered, *tabs = st.tabs(titles, key="table", on_change="rerun")
        if delivered.open:
            with delivered:
                if unchanged:
                    result.show_deliveries(unchanged, solution)
                else:
                    stage(
                        "arrivals", arrivals_stage, solution, on_commodity_click=open_for_commodity
                    )
        for name, tab in zip(names, tabs, strict=True):
            if tab.open:
                with tab:
                    _table(solution, name)


def _table(solution: Solution, name: str) -> None:
    try:
        rows = readable_table(solution, name)
    except LimitError as error:
        parts.notices([str(error)])
        return
    st.caption(table_caption(solution, name))
    parts.table(name, rows)
