"""What follows a user across pages: the network, the options and the presentation switch."""

from itertools import islice

import numpy as np
import streamlit as st

from mcf_core import gallery, limits
from mcf_core.network import Arc, Network, indexed
from mcf_core.options import Options
from mcf_core.sharing.reach import travel_times


def network() -> Network:
    if "network" not in st.session_state:
        open_example(gallery.FIRST)
    return st.session_state["network"]


def options() -> Options:
    """Always settled: either `static` is set or `horizon` is."""
    network()
    return st.session_state["options"]


def revision() -> int:
    """Goes up with every change of the network. In a widget's key, it resets the widget."""
    return int(st.session_state.get("revision", 0))


def generation() -> int:
    """Goes up when another network is opened, and not when this one is edited."""
    return int(st.session_state.get("generation", 0))


def presenting() -> bool:
    return bool(st.session_state.get("presenting"))


def tell(message: str) -> None:
    """Have plain text shown above the page until the user closes it."""
    messages().append(message)


def messages() -> list[str]:
    return st.session_state.setdefault("messages", [])


def own_network() -> tuple[Network, Options] | None:
    """The user's last network that is no example; looking at an example does not lose it."""
    return st.session_state.get("own")


def network_with_horizon() -> Network:
    """The network to save: it opens at the horizon that is set now."""
    return network().replace(horizon=options().horizon)


def set_network(new: Network, *, fresh: bool = False, options: Options | None = None) -> None:
    """Edit the network, or with `fresh` open another, by default at a horizon that suits it."""
    st.session_state["network"] = new
    st.session_state["revision"] = revision() + 1
    if fresh:
        st.session_state["generation"] = generation() + 1
        timed = new.horizon is not None or any(arc.transit for arc in new.arcs)
        horizon = suggested_horizon(new)
        st.session_state["last_horizon"] = st.session_state["opening_horizon"] = horizon
        options = options or (Options(horizon=horizon) if timed else Options(static=True))
    set_options(options or st.session_state["options"])


def set_options(new: Options) -> None:
    st.session_state["options"] = new
    if new.horizon is not None:
        st.session_state["last_horizon"] = new.horizon
    if gallery.example_name(network()) is None:
        st.session_state["own"] = network(), new


def last_horizon() -> int:
    """The horizon to return to from a static problem."""
    return int(st.session_state["last_horizon"])


def opening_horizon() -> int:
    return int(st.session_state["opening_horizon"])


def open_upload(uploaded: Network, unlimited: tuple[Arc, ...]) -> None:
    set_network(uploaded, fresh=True)
    st.session_state["unlimited"] = unlimited


def unlimited_arcs() -> tuple[Arc, ...]:
    """The arcs that the last upload gave as inf."""
    return st.session_state.get("unlimited", ())


def open_example(name: str) -> None:
    example = gallery.examples()[name]
    set_network(example.network, fresh=True, options=example.options)


def suggested_horizon(network: Network) -> int:
    """The network's own, or twice the time that the slowest of its first commodities needs."""
    if network.horizon is not None:
        return network.horizon
    net = indexed(network)
    times = np.fromiter(islice(travel_times(net), 20 if len(net.tail) < 10_000 else 1), float)
    return int(np.clip(2 * times[np.isfinite(times)].max(initial=0), 6, limits.MAX_STEPS))
