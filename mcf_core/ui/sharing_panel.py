"""The link to the current problem, with its QR code."""

import io
from urllib.parse import urlsplit

import segno
import streamlit as st

from mcf_core.ui import address, state
from mcf_core.ui.upload import download_panel

_MOST_IN_A_QR_CODE = 2_900


def link() -> None:
    token = address.current_token()
    if token is None:
        st.info(
            "This network is too large for a link, and a reload would lose it. Share it as a file."
        )
        download_panel(state.network_with_horizon())
        return
    here = urlsplit(st.context.url or "http://localhost:8501")
    url = f"{here.scheme}://{here.netloc}/?{address.CURRENT}={token}"
    left, right = st.columns([0.42, 0.58])
    if len(url) <= _MOST_IN_A_QR_CODE:
        picture = io.BytesIO()
        segno.make_qr(url, error="l").save(picture, kind="png", scale=6)
        left.image(picture.getvalue(), width=400)
    else:
        left.info("This link is too long for a QR code. Copy it instead.")
    right.markdown(
        "The link carries the network and its settings; nothing is stored on the server."
    )
    right.code(url, language=None, wrap_lines=True, height=200)
    if here.hostname in ("localhost", "127.0.0.1"):
        right.caption(
            "This address works on this computer only. For a class, start with "
            "`mcf app --host 0.0.0.0` and open the app by this computer's network address."
        )
