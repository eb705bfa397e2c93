"""A solution in words and tables: the total, the verifier's verdict, and the rows behind them."""

import numpy as np
import streamlit as st

from mcf_core.errors import LimitError
from mcf_core.solution import Solution
from mcf_core.tables import TABLES, readable_table, table_names
from mcf_core.text import counted, for_markdown, number
from mcf_core.ui import parts
from mcf_core.wording import arc_name
from mcf_core.workload import Solved


def headline(solved: Solved) -> None:
    solution, verdict = solved.solution, solved.verdict
    when = "at a time" if solution.horizon is None else f"by step {solution.horizon:,}"
    with st.container(horizontal=True, vertical_alignment="center", key="headline"):
        st.markdown(f"### Total: {number(solution.value, 7)} delivered {when}", width="content")
        failed = sum(not check.ok for check in verdict.checks)
        label = f":green[Verified: all {len(verdict.checks)} checks hold]"
        if not solution.proven:
            label = f":orange[Stopped early: the optimum is at most {number(solution.bound or 0)}]"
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


def what_to_notice(solution: Solution) -> str:
    """One sentence of Markdown under the picture."""
    flows, network = solution.raw.flows, solution.network
    if not len(flows):
        later = solution.horizon is not None and bool(solution.raw.claims.any())
        return "Nothing is delivered." + " Try a longer horizon." * later
    load = np.bincount(flows.arc, flows.value * flows.steps, len(network.arcs))
    key = "The wider a line, the more it carries"
    if not (load * solution.raw.bundle).any():
        return f"{key}; no flow crosses a bundle arc, an arc that several commodities claim."
    arc = int((load * solution.raw.bundle).argmax())
    users = counted(len(set(flows.commodity[flows.arc == arc])), "commodity", "commodities")
    name = for_markdown(arc_name(network, arc))
    return f"{key}: the busiest bundle arc is **{name}**, with {number(load[arc])} from {users}."


def tables(solution: Solution) -> None:
    names = table_names(solution)
    with parts.extras("tables"):
        tabs = st.tabs([name.capitalize() for name in names], key="table", on_change="rerun")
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
    static_paths = name == "paths" and solution.horizon is None
    st.caption("The routes that the flow takes." if static_paths else TABLES[name])
    parts.table(name, rows)
