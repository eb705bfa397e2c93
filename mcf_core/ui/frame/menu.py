"""The top menu, which always shows where the user is."""

from copy import copy
from functools import cache

import streamlit as st
from streamlit.navigation.page import StreamlitPage

from mcf_core.ui.parts import page_path

# A page's name is its file in pages/ and, with hyphens, its permanent URL.
MENU = {
    "": {
        "overview": "Overview",
        "layer_graph": "Layer graph",
        "arc_shares": "Arc shares",
        "compare": "Compare",
        "network": "Network",
    },
    "Learn": {
        "tour": "Five-minute tour",
        "step_by_step": "Step by step",
        "practise": "Practise",
        "model": "The model",
    },
    "Share": {"share": "Link and report", "export": "For papers and slides"},
}
# These pages use networks of their own, so the sidebar shows no problem settings there.
SELF_CONTAINED = ("tour", "practise", "model")
TITLES = {name: title for pages in MENU.values() for name, title in pages.items()}


def url_path(name: str) -> str:
    return "" if name == "overview" else name.replace("_", "-")


@cache
def _page(name: str) -> StreamlitPage:
    return st.Page(page_path(name), title=TITLES[name], url_path=name.replace("_", "-"))


def show() -> tuple[str, StreamlitPage]:
    """Show the menu, and return the chosen page's name and the page."""
    # Copies, because Streamlit notes on a page whether this run may show it.
    groups = {group: [copy(_page(name)) for name in pages] for group, pages in MENU.items()}
    page = st.navigation(groups, position="top")
    return page.url_path.replace("-", "_") or "overview", page


def current_page_css(name: str) -> str:
    """CSS that appends the page's title to the closed menu that holds it: its group or "3 more"."""
    entries = [[each] for each in MENU[""]] + [list(MENU[group]) for group in MENU if group]
    place = next(place for place, names in enumerate(entries, 1) if name in names)
    bar, button = '[data-testid="stTopNav"]', '[data-testid="stTopNavSection"]'
    own = f"{bar} > :nth-child({place}) {button}"
    more = f"{bar}:has(> [inert]:nth-child({place})) > :last-child {button}"
    return (
        f"{own}, {more} {{ background: #97a6c340; font-weight: 600; }}"
        f'{own} p::after, {more} p::after {{ content: ": {TITLES[name]}"; }}'
    )
