"""The link to what the user last looked at, with its QR code."""

from urllib.parse import urlencode, urlsplit

import segno
import streamlit as st

from mcf_core.ui import address, state
from mcf_core.ui.copying import copy_button
from mcf_core.ui.editing.upload import download_panel
from mcf_core.ui.frame import menu
from mcf_core.ui.server import root_url

_MOST_IN_A_QR_CODE = 2_900
_LINKED_PAGES = [name for name in menu.TITLES if name not in menu.MENU["Share"]]
_PAGES_WITH_A_CLOCK = ("overview", "layer_graph", "arc_shares")
# The choices that each page keeps in the address.
_PAGE_PARAMETERS = {
    "overview": ("arc", "beside", "colour"),
    "layer_graph": ("arc",),
    "arc_shares": ("arc",),
    "compare": ("question", "rule", "commodity"),
    "step_by_step": ("stage",),
    "practise": ("exercise",),
}


def note_visit(page: str) -> None:
    if page in _LINKED_PAGES:
        st.session_state["last-page"] = page


def link() -> None:
    left, right = st.columns([0.42, 0.58])
    with right:
        page, query = _choices()
        problem = {} if page in menu.SELF_CONTAINED else address.problem()
        if problem is None:
            st.info(
                "This network is too large for a link. Share it as a file."
                + (
                    " To include the what-if, first keep it as a new network."
                    if state.changes()
                    else ""
                )
            )
            download_panel(state.network_with_horizon())
            return
        url = root_url() + menu.url_path(page)
        if problem or query:
            url += f"?{urlencode(problem | query, safe=':,')}"
        st.code(url, language=None, wrap_lines=True, height=160 if len(url) > 300 else "content")
        copy_button("Copy the link", url, key="copy-link")
        st.caption("Everything is in the link itself; nothing is stored on the server.")
        if urlsplit(url).hostname in ("localhost", "127.0.0.1"):
            st.caption(
                "This address works on this computer only. For a class, start with "
                "`mcf app --host 0.0.0.0`."
            )
    if len(url) <= _MOST_IN_A_QR_CODE:
        picture = segno.make_qr(url, error="l").png_data_uri(scale=12)
        left.container(key="qr-code").html(
            f'<img src="{picture}" alt="QR code of the link on this page" '
            'style="width: 100%; max-width: 400px">'
        )
    else:
        left.info("This link is too long for a QR code. Copy it instead.")


def _choices() -> tuple[str, dict[str, str]]:
    """The page that the link opens, and what it carries beside the problem."""
    query: dict[str, str | None] = {}
    with st.container(horizontal=True, vertical_alignment="bottom"):
        last = _LINKED_PAGES.index(st.session_state.get("last-page", "overview"))
        page = st.selectbox(
            "The link opens", _LINKED_PAGES, last, format_func=menu.TITLES.__getitem__, width=200
        )
        step = _last_step()
        if page in _PAGES_WITH_A_CLOCK and step and st.checkbox(f"at step {step}", True):
            query["step"] = step
        if st.checkbox("in Presentation"):
            query["present"] = "1"
    query |= {name: address.carried(name) for name in _PAGE_PARAMETERS.get(page, ())}
    return page, {name: value for name, value in query.items() if value is not None}


def _last_step() -> str | None:
    """The clock's step as address.js last reported it, or None if it is not a valid step."""
    step, horizon = str(st.session_state.get("frame", {}).get("step")), state.options().horizon
    if horizon is not None and step.isdecimal() and len(step) <= 10 and int(step) <= horizon:
        return step
    return None
