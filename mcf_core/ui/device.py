"""What kind of device the user has, for the figures that are laid out differently on a phone."""

import streamlit as st


def is_phone() -> bool:
    """Browsers on phones, but not on tablets, have "Mobi" in their user agent."""
    return "Mobi" in st.context.headers.get("User-Agent", "")
