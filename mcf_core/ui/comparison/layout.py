"""Columns that are stacked where they would be too narrow, as on a phone or a zoomed page."""

from collections.abc import Sequence
from typing import Any

import streamlit as st


def side_by_side(name: str, widths: Sequence[float]) -> list[Any]:
    """Like `st.columns`. assets/compare.css stacks them by this container's key."""
    return list(st.container(key=f"side-by-side-{name}").columns(widths, gap="medium"))
