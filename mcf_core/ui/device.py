"""What kind of device the user has, for the figures that are laid out differently on a phone."""

import streamlit as st


def is_phone() -> bool:
    """Whether the user agent has "Mobi", as that of a phone does but not that of a tablet."""
    return "Mobi" in st.context.headers.get("User-Agent", "")
