import streamlit as st

from mcf_core.exports.report import report
from mcf_core.ui import jobs, parts, sharing_panel, state

parts.heading("Link and report", state.options())
sharing_panel.link()
parts.require_commodities()
solved = jobs.solved()
with st.container(horizontal=True, vertical_alignment="center"):
    parts.download(
        "Download the report", "report.html", lambda: report(solved.solution, solved.verdict)
    )
    st.caption("One HTML file with the interactive figures. It opens with no network.")
