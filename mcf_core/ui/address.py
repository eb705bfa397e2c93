"""Keeps the state in the URL's query, so that a reload, a bookmark or a link restores it."""

from collections.abc import Mapping

import streamlit as st

from mcf_core.changes import ArcChange
from mcf_core.errors import InputError
from mcf_core.examples import gallery
from mcf_core.formats import links
from mcf_core.formats.change_links import read_changes, write_changes
from mcf_core.network import Network
from mcf_core.options import Options
from mcf_core.ui import state
from mcf_core.ui.cache import cached_text
from mcf_core.ui.own import storage

# "n" is a packed network with its settings. Links of version 1 may hold a second one in "own".
# "mine" is an entry in this browser's list, for a network that is too large to pack.
_PROBLEM_PARAMETERS = ("example", "n", "own", "mine", "sharing", "T", "with", "change")
# A plan of reversed lanes can be long. The server accepts 64 kB, headers included.
_MOST_LOCAL_CHARACTERS = 25_000


def given(name: str) -> str | None:
    """A query parameter as it was when this session began. It has not been validated."""
    return st.session_state.get("address-given", {}).get(name)


def take_given(name: str) -> str | None:
    """Like `given`, but only until the parameter is first carried, so that it applies once."""
    return None if name in st.session_state.get("address-carried", {}) else given(name)


def carry(name: str, value: object | None) -> None:
    """Keep a query parameter on every page, without a history entry. None removes it."""
    text = None if value is None else str(value)
    st.session_state.setdefault("address-carried", {})[name] = text
    _write({name: text})


def carried(name: str) -> str | None:
    """The value last passed to `carry`, or else the one in the URL that began the session."""
    return st.session_state.get("address-carried", {}).get(name, given(name))


def restore() -> None:
    """At the start of a session, open the problem that the URL describes."""
    session = st.session_state
    # Until address.js has loaded, writing to the address would add a history entry.
    session["address-writable"] = "address-given" in session
    if "address-given" in session:
        return
    query = session["address-given"] = st.query_params.to_dict()
    session["presenting"] = query.get("present") == "1"
    for open_part in (_open_second_network, _open_problem):
        try:
            open_part(query)
        except InputError as error:
            state.tell(str(error))


def _open_second_network(query: Mapping[str, str]) -> None:
    if "own" in query:
        storage.add_later(*links.unpack(query["own"]))


def _open_problem(query: Mapping[str, str]) -> None:
    if "n" in query:
        network, options = links.unpack(query["n"])
        state.set_network(network, fresh=True, options=options)
    elif "mine" in query:
        linked = links.options_from_query(query, Options(static=True)) if "T" in query else None
        storage.open_entry(query["mine"], linked)
        st.session_state["address-awaited"] = query["mine"]
        return
    elif "example" in query:
        if query["example"] not in gallery.examples():
            raise InputError(
                f"This link asks for the example {query['example']!r:.60}, which is not in the "
                "gallery. Check its spelling, or update the app."
            )
        state.open_example(query["example"])
    try:
        state.set_options(links.options_from_query(query, state.options()))
    except InputError as error:
        raise InputError(f"The settings in this link were left out. {error}") from None
    finally:
        _open_changes()


def _open_changes() -> None:
    try:
        if linked := read_changes(given("change") or ""):
            state.set_changes(linked)
            if isinstance(linked[-1], ArcChange):
                # As after a click, the changed arc is selected, unless the link selects another.
                st.session_state["address-given"].setdefault("arc", linked[-1].arcs[0])
    except InputError as error:
        state.tell(f"The what-if in this link was left out. {error}")


def remember() -> None:
    """Bring the address up to date. Streamlit empties it on each change of page."""
    query: dict[str, str | None] = {}
    if not storage.opening():
        # The link's changes wait until the browser has sent the network that they belong to.
        awaited, own = st.session_state.pop("address-awaited", None), state.entry()
        if own and own.id == awaited:
            _open_changes()
        query = dict.fromkeys(_PROBLEM_PARAMETERS) | _local_query()
    query["present"] = "1" if state.presenting() else None
    _write(query | st.session_state.get("address-carried", {}))


def _local_query() -> dict[str, str]:
    """The parameters that reopen the current problem here, even if it is too large to share."""
    first = gallery.examples()[gallery.FIRST]
    is_first = (state.network(), state.options()) == (first.network, first.options)
    if is_first and not state.changes():
        return {}
    query = _network_query()
    if query is None and (own := state.entry()):
        query = {"mine": own.id} | links.options_to_query(state.options())
    return {} if query is None else query | (_changes_query(_MOST_LOCAL_CHARACTERS) or {})


def problem() -> dict[str, str] | None:
    """The parameters that open the current problem anywhere; None if it is too large for a link."""
    network, changes = _network_query(), _changes_query(links.MOST_CHARACTERS)
    return None if network is None or changes is None else network | changes


def _changes_query(most_characters: int) -> dict[str, str] | None:
    text = write_changes(state.changes())
    if len(text) > most_characters:
        return None
    return {"change": text} if text else {}


def _network_query() -> dict[str, str] | None:
    network, options = state.network(), state.options()
    if name := gallery.example_name(network):
        return {"example": name} | links.options_to_query(options, gallery.examples()[name].options)
    token = cached_text(_packed, network, options)
    return {"n": token} if token else None


def _packed(network: Network, options: Options) -> str:
    return links.pack(network, options) or ""


def _write(changes: Mapping[str, str | None]) -> None:
    now = st.query_params.to_dict()
    wanted = {name: value for name, value in {**now, **changes}.items() if value is not None}
    if wanted != now and st.session_state.get("address-writable"):
        st.query_params.from_dict(wanted)
