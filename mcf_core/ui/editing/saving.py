"""Making an edit in the text or the tables the current network."""

import numpy as np
import streamlit as st

from mcf_core.network import Network, indexed
from mcf_core.ui import state


def save(edited: Network) -> None:
    """Make `edited` the current network. Its first supply or need turns on Limit to demand."""
    is_first = _has_supplies_or_needs(edited) and not _has_supplies_or_needs(state.network())
    state.set_network(edited)
    if is_first and not state.options().limit_to_demand:
        state.set_options(state.options().replace(limit_to_demand=True))
        st.toast("Limit to demand is now on, so that supplies and needs limit the flow.")


def _has_supplies_or_needs(network: Network) -> bool:
    return bool(np.isfinite(indexed(network).total_limit).any())
