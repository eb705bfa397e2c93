import streamlit as st

from mcf_core.ui import jobs, parts, state, stepper

options = state.options().replace(reclaim=False)
parts.heading("Step by step", options)
parts.require_commodities()
if options.sharing == "optimal":
    st.info("The paper's algorithms are for its two rules. Choose one of them in the sidebar.")
    st.stop()
stepper.show(jobs.solved_for(state.network(), [options])[0].solution)
