"""Start with `streamlit run app.py`. The pages are routed in mcf_core/ui/router.py."""

import streamlit as st

from mcf_core.support.locations import ROUTER
from mcf_core.ui.server import lifespan
from mcf_core.ui.static_files import ROUTES

app = st.App(ROUTER, routes=ROUTES, lifespan=lifespan)
