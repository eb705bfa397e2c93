import streamlit as st

from mcf_core.ui import parts, solving, state
from mcf_core.ui.chart import asset_text
from mcf_core.ui.learning import stepper

st.html(f"<style>{asset_text('learning.css')}</style>")
options = state.options().replace(reclaim=False)
controls = parts.heading("Step by step", options)
parts.require_commodities()
if not options.by_rule:
    st.info(
        "The paper's algorithms are for its two rules, and an optimum uses neither. Choose one:"
    )
stepper.rule_switch()
if options.by_rule:
    with controls:
        shows_all = stepper.show_all_switch()
    stepper.show(solving.solved_for(state.changed_network(), [options])[0].solution, shows_all)
