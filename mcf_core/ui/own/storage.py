"""Synchronising Your networks with the browser, where assets/components/storage.js stores them."""

import secrets
from dataclasses import dataclass, field, replace
from typing import Any

import streamlit as st

from mcf_core.errors import InputError
from mcf_core.formats import export
from mcf_core.formats.writers import file_name
from mcf_core.network import Network
from mcf_core.options import Options
from mcf_core.support.escaping import for_markdown
from mcf_core.support.phrases import listed
from mcf_core.ui import state
from mcf_core.ui.chart import component
from mcf_core.ui.own import records
from mcf_core.ui.own.undo import Version

_STORAGE_ERRORS = {
    "full": "This browser's storage is full. Deleting networks that you no longer need makes room.",
    "refused": "This browser does not let the app save anything.",
}


@dataclass(frozen=True)
class _BodyRequest:
    """A request for an entry's network, to open it or (`following`) to get another tab's edit."""

    id: str
    options: Options | None = None
    following: bool = False
    request: str = field(default_factory=lambda: secrets.token_hex(4))


def open_entry(id: str, options: Options | None = None) -> None:
    """Open one of the user's networks, as soon as the browser has sent it."""
    state.network()  # a new session opens the first example, which would cancel the request
    st.session_state["wanted"] = _BodyRequest(id, options)


def opening() -> str | None:
    """The id of the entry that the browser has been asked to send. The page waits for it."""
    wanted = st.session_state.get("wanted")
    return wanted.id if wanted and not wanted.following else None


def add_later(network: Network, options: Options) -> None:
    """Put a network on the list, unopened, once the browser has reported its entries."""
    st.session_state["to-add"] = network, options


def listen() -> bool:
    """Apply the browser's latest report, and return whether it changes what is on screen.

    A click can interrupt this while a large network is unpacked. The next run then starts over.
    """
    report = st.session_state.get("browser-storage", {}).get("report")
    if not report or report["session"] != state.saved_networks().session:
        return False
    if report["serial"] == st.session_state.get("last-report-applied"):
        return False
    before = _on_screen()
    _apply_report(report)
    st.session_state["last-report-applied"] = report["serial"]
    return _on_screen() != before


# As a fragment, so that the browser's confirmations do not rerun the whole page. The timer makes
# Streamlit rerun the app after a reconnection, which rebuilds a dropped session before any click.
@st.fragment(run_every=24 * 3600)
def connect() -> None:
    if listen():
        st.rerun()
    saved_networks, wanted = state.saved_networks(), st.session_state.get("wanted")
    component("storage")(
        key="browser-storage",
        data={
            "session": saved_networks.session,
            "writes": saved_networks.writes(),
            "wanted": wanted and {"id": wanted.id, "request": wanted.request},
        },
        on_report_change=lambda: None,
    )


def _on_screen() -> tuple[Any, ...]:
    saved_networks = state.saved_networks()
    rows = [
        (each.id, each.name, each.size, each.deleted) for each in saved_networks.entries().values()
    ]
    return rows, saved_networks.unsaved, state.revision(), opening(), len(state.messages())


def _apply_report(report: dict[str, Any]) -> None:
    saved_networks, wanted = state.saved_networks(), st.session_state.get("wanted")
    saved_networks.apply_report(report)
    if "to-add" in st.session_state:
        network, options = st.session_state.pop("to-add")
        saved_networks.add(network, options, (), reuse=True)
    if wanted and wanted.request == report.get("request"):
        try:
            _open_body(wanted, report.get("body"))
        except InputError as error:
            state.tell(str(error))
        st.session_state["wanted"] = None
        return
    if not state.entry():
        state.add_to_list(reuse=True)
        # A link does not record which arcs are unlimited, so fetch the entry that it matched.
        if (own := state.entry()) and not saved_networks.is_writing(own.id) and not wanted:
            st.session_state["wanted"] = _BodyRequest(own.id, following=True)
    elif not wanted:
        _follow_other_tabs()


def _open_body(wanted: _BodyRequest, body: Any) -> None:
    saved_networks = state.saved_networks()
    entry = saved_networks.entries().get(wanted.id)
    if entry is None or not isinstance(body, str):
        raise InputError(
            "That network is not saved in this browser. It was deleted, or the address is from "
            "another browser and the network too large to travel in it: upload its file."
        )
    if wanted.following and saved_networks.is_writing(entry.id):
        return  # edited here meanwhile
    network, options, unlimited = records.unpack(entry, body)
    if not wanted.following:
        saved_networks.change(entry.id, deleted=None)
        state.open_version(Version(network, entry, unlimited), wanted.options or options)
    elif (own := state.entry()) and own.id == entry.id:
        state.adopt(Version(network, entry, unlimited))


def _follow_other_tabs() -> None:
    now, saved_networks = state.version(), state.saved_networks()
    stored = saved_networks.entries().get(now.entry.id) if now.entry else None
    if not (now.entry and stored) or saved_networks.is_writing(stored.id):
        return
    if stored.digest != now.entry.digest:
        st.session_state["wanted"] = _BodyRequest(stored.id, following=True)
    elif stored.name != now.network.name:
        state.adopt(replace(now, network=now.network.replace(name=stored.name), entry=stored))


def warn_if_unsaved() -> None:
    saved_networks, own = state.saved_networks(), state.entry()
    at_risk = [entry for entry in saved_networks.listed() if entry.id in saved_networks.unsaved]
    if not at_risk:
        return
    names = for_markdown(listed([f"“{entry.name}”" for entry in at_risk], 3))
    why = _STORAGE_ERRORS.get(saved_networks.storage_error or "", _STORAGE_ERRORS["refused"])
    with st.container(horizontal=True, vertical_alignment="center"):
        st.warning(f"**Not saved:** {names}. {why} Download your work before you close this tab.")
        if own and own.id in saved_networks.unsaved:
            network = state.network_with_horizon()
            st.download_button(
                "Download the file",
                lambda: export(network, "json")[1],
                file_name(network, "json"),
                on_click="ignore",
                icon=":material/download:",
            )
        else:
            st.button("Open it", on_click=open_entry, args=(at_risk[0].id,))
