"""What follows a user across pages: the network, its history, the options and Presentation."""

import time
from dataclasses import replace
from itertools import islice
from typing import Any

import numpy as np
import streamlit as st

from mcf_core.examples import gallery
from mcf_core.formats.links import settings_of
from mcf_core.network import Arc, Network, indexed
from mcf_core.options import Options
from mcf_core.sharing.reach import travel_times
from mcf_core.support import limits
from mcf_core.ui.own.records import Entry
from mcf_core.ui.own.shelf import Shelf
from mcf_core.ui.own.undo import History, Version


def network() -> Network:
    return _of_the_problem("network")


def options() -> Options:
    """Always settled: either `static` is set or `horizon` is."""
    return _of_the_problem("options")


def _of_the_problem(part: str) -> Any:
    """A new session opens the first example."""
    if (known := st.session_state.get(part)) is not None:
        return known
    open_example(gallery.FIRST)
    return st.session_state[part]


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


def network_with_horizon() -> Network:
    """The network to save: it opens at the horizon that is set now."""
    return network().replace(horizon=options().horizon)


def set_network(new: Network, *, fresh: bool = False, options: Options | None = None) -> None:
    """Edit the network, or with `fresh` open another, by default at a horizon that suits it.

    Either way the user's list keeps it, unless it is an example as it stands.
    """
    if fresh:
        open_version(Version(new, None, ()), options)
        return
    before = version()
    example = None if before.entry else gallery.example_name(before.network)
    if example and new != before.network:
        new = new.replace(name=f"{gallery.examples()[example].title} (edited)")
    history().record(before)
    _edit_to(replace(before, network=new))
    if options:
        set_options(options)


def set_options(new: Options) -> None:
    st.session_state["options"] = new
    if new.horizon is not None:
        st.session_state["last_horizon"] = new.horizon
    if own := entry():
        shelf().change(own.id, settings=settings_of(new))


def last_horizon() -> int:
    """The horizon to return to from a static problem."""
    return int(st.session_state["last_horizon"])


def opening_horizon() -> int:
    return int(st.session_state["opening_horizon"])


def open_upload(uploaded: Network, unlimited: tuple[Arc, ...]) -> None:
    open_version(Version(uploaded, None, unlimited), None)


def is_open(candidate: Network) -> bool:
    """Whether this very network is the current one. The list may have numbered its name."""
    current = network()
    return current.arcs is candidate.arcs and current.commodities is candidate.commodities


def unlimited_arcs() -> tuple[Arc, ...]:
    """The arcs that the network's file gave as inf."""
    return st.session_state.get("unlimited", ())


def open_example(name: str) -> None:
    example = gallery.examples()[name]
    set_network(example.network, fresh=True, options=example.options)


def shelf() -> Shelf:
    if "shelf" not in st.session_state:
        st.session_state["shelf"] = Shelf()
    return st.session_state["shelf"]


def entry() -> Entry | None:
    """The current network's entry in the user's list, as this session last saw or wrote it."""
    return st.session_state.get("entry")


def version() -> Version:
    return Version(network(), entry(), unlimited_arcs())


def history() -> History:
    return st.session_state.setdefault("history", History())


def open_version(new: Version, options: Options | None) -> None:
    """Turn to another network, with a history of its own."""
    _show(new)
    horizon = suggested_horizon(new.network)
    st.session_state.update(
        generation=generation() + 1,
        history=History(),
        wanted=None,
        last_horizon=horizon,
        opening_horizon=horizon,
    )
    timed = new.network.horizon is not None or any(arc.transit for arc in new.network.arcs)
    set_options(options or (Options(horizon=horizon) if timed else Options(static=True)))
    add_to_list(reuse=True)


def adopt(changed: Version) -> None:
    """Show what the list already holds: a new name, or an edit that was made in another tab."""
    if changed.network.replace(name=network().name) != network():
        history().record(version())
    _show(changed)


def start_drawing() -> None:
    """An empty network. The last one stays in the list, and Undo returns to it."""
    history().record(version())
    _show(Version(Network(name="drawing"), None, ()))


def travel(*, back: bool) -> None:
    """Undo, or redo."""
    now = version()
    then = history().travel(now, back=back)
    if then is None:
        return
    if back and now.entry and not then.entry:
        shelf().change(now.entry.id, deleted=time.time())  # the undone edit had made this entry
    if then.entry:
        # The entry as this session last knew it, so that another tab's later edits are kept.
        known = now.entry if now.entry and now.entry.id == then.entry.id else then.entry
        name = shelf().entries().get(known.id, known).name
        then = replace(
            then, network=then.network.replace(name=name), entry=replace(known, name=name)
        )
    _edit_to(then)


def add_to_list(*, reuse: bool) -> None:
    """Give the current network its entry. That must wait until the browser has told its list."""
    now = version()
    if now.entry or not shelf().has_reported:
        return
    if now.network.nodes and not gallery.example_name(now.network):
        added = shelf().add(now.network, options(), now.unlimited, reuse=reuse)
        st.session_state["entry"] = added
        if added.name != now.network.name:
            st.session_state["network"] = now.network.replace(name=added.name)


def _show(new: Version) -> None:
    # A click can interrupt between two writes, and no entry may ever stand for another network.
    st.session_state["entry"] = None
    st.session_state.update(revision=revision() + 1, network=new.network, unlimited=new.unlimited)
    st.session_state["entry"] = new.entry


def _edit_to(new: Version) -> None:
    if new.entry:
        new = replace(new, entry=shelf().save(new.entry, new.network, new.unlimited))
    _show(new)
    add_to_list(reuse=False)
    set_options(options())


def suggested_horizon(network: Network) -> int:
    """The network's own, or twice the time that the slowest of its first commodities needs."""
    if network.horizon is not None:
        return network.horizon
    net = indexed(network)
    times = np.fromiter(islice(travel_times(net), 20 if len(net.tail) < 10_000 else 1), float)
    return int(np.clip(2 * times[np.isfinite(times)].max(initial=0), 6, limits.MAX_STEPS))
