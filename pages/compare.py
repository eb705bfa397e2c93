import streamlit as st

from mcf_core.ui import comparison, parts

VIEWS = {
    "Totals": comparison.totals,
    "Against the horizon": comparison.against_horizon,
    "Quickest horizon": comparison.quickest,
    "Idle capacity": comparison.idle,
    "Worth widening": comparison.worth_widening,
    "Minimum cuts": comparison.cuts,
    "What if": comparison.what_if,
}

parts.heading("What does sharing cost?")
parts.require_commodities()
tabs = st.tabs(list(VIEWS), key="comparison", on_change="rerun")
for tab, show in zip(tabs, VIEWS.values(), strict=True):
    if tab.open:
        with tab:
            show()
