"""The address bar says what is on screen, so that a reload, a bookmark or a link returns to it."""

from collections.abc import Mapping

import streamlit as st

from mcf_core.errors import InputError
from mcf_core.examples import gallery
from mcf_core.formats import links
from mcf_core.network import Network
from mcf_core.options import Options
from mcf_core.ui import state
from mcf_core.ui.cache import Store, key_of
from mcf_core.ui.own import storage

# "n" is a packed network with its settings. Links of version 1 may hold a second one in "own".
# "mine" is an entry in this browser's list, for a network that is too large to pack.
_PROBLEM = ("example", "n", "own", "mine", "sharing", "T", "with")
_TOKENS = Store(megabytes=2)


def given(name: str) -> str | None:
    """What the address held when this session began. Anyone may have typed it."""
    return st.session_state.get("address-given", {}).get(name)


def carry(name: str, value: object | None) -> None:
    """Keep a short value in the address on every page, with no history entry. None removes it."""
    text = None if value is None else str(value)
    st.session_state.setdefault("address-carried", {})[name] = text
    _write({name: text})


def carried(name: str) -> str | None:
    """The last value that was carried, or else the one that was given."""
    return st.session_state.get("address-carried", {}).get(name, given(name))


def restore() -> None:
    """At the start of a session, open what the address holds."""
    session = st.session_state
    # Until address.js has loaded, writing to the address would add a history entry.
    session["address-writable"] = "address-given" in session
    if "address-given" in session:
        return
    words = session["address-given"] = st.query_params.to_dict()
    session["presenting"] = words.get("present") == "1"
    for open_part in (_open_second_network, _open_problem):
        try:
            open_part(words)
        except InputError as error:
            state.tell(str(error))


def _open_second_network(words: Mapping[str, str]) -> None:
    if "own" in words:
        storage.add_later(*links.unpack(words["own"]))


def _open_problem(words: Mapping[str, str]) -> None:
    if "n" in words:
        network, options = links.unpack(words["n"])
        state.set_network(network, fresh=True, options=options)
    elif "mine" in words:
        spelled = links.read_spelled(words, Options(static=True)) if "T" in words else None
        storage.open_entry(words["mine"], spelled)
        return
    elif "example" in words:
        if words["example"] not in gallery.examples():
            raise InputError(
                f"This link asks for the example {words['example']!r:.60}, which is not in the "
                "gallery. Check its spelling, or update the app."
            )
        state.open_example(words["example"])
    try:
        state.set_options(links.read_spelled(words, state.options()))
    except InputError as error:
        raise InputError(f"The settings in this link were left out. {error}") from None


def remember() -> None:
    """Bring the address up to date. Streamlit empties it on each change of page."""
    words: dict[str, str | None] = {}
    if not storage.opening():
        words = dict.fromkeys(_PROBLEM) | _for_this_browser()
    words["present"] = "1" if state.presenting() else None
    _write(words | st.session_state.get("address-carried", {}))


def _for_this_browser() -> dict[str, str]:
    first = gallery.examples()[gallery.FIRST]
    if (state.network(), state.options()) == (first.network, first.options):
        return {}
    if words := problem():
        return words
    own = state.entry()
    return {"mine": own.id} | links.spelled(state.options()) if own else {}


def problem() -> dict[str, str] | None:
    """The parameters that open the current problem anywhere; None if it is too large for a link."""
    network, options = state.network(), state.options()
    if name := gallery.example_name(network):
        return {"example": name} | links.spelled(options, gallery.examples()[name].options)
    token = _packed(network, options)
    return {"n": token} if token else None


def _packed(network: Network, options: Options) -> str:
    key = key_of(links.pack, network, options)
    if (token := _TOKENS.get(key)) is None:
        token = links.pack(network, options) or ""
        _TOKENS.put(key, token, 200 + len(token))
    return token


def _write(changes: Mapping[str, str | None]) -> None:
    now = st.query_params.to_dict()
    wanted = {name: value for name, value in {**now, **changes}.items() if value is not None}
    if wanted != now and st.session_state.get("address-writable"):
        st.query_params.from_dict(wanted)
