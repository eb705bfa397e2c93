"""The address bar carries the user's work, so that a reload or a server restart loses nothing."""

import streamlit as st

from mcf_core import gallery, links
from mcf_core.errors import InputError
from mcf_core.network import Network
from mcf_core.options import Options
from mcf_core.text import for_markdown
from mcf_core.ui import state
from mcf_core.ui.cache import Store, key_of

# The current problem; and the user's own network, while an example is being looked at.
CURRENT, _OWN = "n", "own"
_TOKENS = Store(megabytes=2)


def restore() -> None:
    """At the start of a session, open what the address holds."""
    if "network" in st.session_state:
        return
    for name in (_OWN, CURRENT):
        if token := st.query_params.get(name):
            try:
                network, options = links.unpack(token)
                state.set_network(network, fresh=True, options=options)
            except InputError as error:
                st.error(for_markdown(str(error)))


def _packed(network: Network, options: Options) -> str | None:
    key = key_of(links.pack, network, options)
    if (token := _TOKENS.get(key)) is None:
        token = links.pack(network, options) or ""
        _TOKENS.put(key, token, 200 + len(token))
    return token or None


def remember() -> None:
    current, own = (state.network(), state.options()), state.own_network()
    first = gallery.examples()[gallery.FIRST]
    wanted = {
        CURRENT: _packed(*current) if current != (first.network, first.options) else None,
        _OWN: _packed(*own) if own and own[0] is not current[0] else None,
    }
    for name, token in wanted.items():
        if token is None and name in st.query_params:
            del st.query_params[name]
        elif token and st.query_params.get(name) != token:
            st.query_params[name] = token


def current_token() -> str | None:
    """The current problem as a link holds it; None if it is too large, and a reload loses it."""
    return _packed(state.network(), state.options())
