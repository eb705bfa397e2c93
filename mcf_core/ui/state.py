"""The session state that all pages share: the network, its edit history and the options."""

import time
from collections.abc import Sequence
from dataclasses import replace
from itertools import islice
from typing import Any

import numpy as np
import streamlit as st

from mcf_core.captions.changes import describe, what_if_note
from mcf_core.changes import (
    Change,
    added,
    as_plain_arc,
    fits,
    with_changes,
    with_written_capacities,
    without_reversals,
)
from mcf_core.errors import InputError
from mcf_core.examples import gallery
from mcf_core.exports.titles import title_of
from mcf_core.formats.links import settings_of
from mcf_core.network import Arc, Network, as_written, indexed, real_arcs
from mcf_core.options import Options
from mcf_core.sharing.reach import shortest_times
from mcf_core.support import limits
from mcf_core.ui.own.records import Entry
from mcf_core.ui.own.saved_networks import SavedNetworks
from mcf_core.ui.own.undo import History, Version


def network() -> Network:
    """The network as it was opened or edited, without the changes of a what-if."""
    return _problem_part("network")


def changed_network() -> Network:
    """The network that the views solve: `network()` with the changes of the what-if.

    Its note lists the changes, so that no export of it can pass for the original.
    """
    if not changes():
        return network()
    key, (known_key, known) = (revision(), options().static), st.session_state["changed-network"]
    if known_key != key:
        note = f"{network().note} {what_if_note(change_descriptions())}".strip()
        known = with_changes(network(), changes()).replace(name=title_of(network()), note=note)
        st.session_state["changed-network"] = key, known
    return known


def unreversed_network() -> Network:
    """The changed network with no lanes reversed, so that each arc has its whole capacity."""
    return with_changes(network(), without_reversals(changes()))


def changes() -> tuple[Change, ...]:
    return st.session_state.get("changes", ())


def changes_as_solved() -> tuple[Change, ...]:
    """The changes for captions and figures: a static problem has capacities in the file's unit."""
    return with_written_capacities(network(), changes()) if options().static else changes()


def change_descriptions() -> list[str]:
    solved = as_written(network()) if options().static else network()
    return [describe(solved, change) for change in changes_as_solved()]


def set_changes(new: Sequence[Change]) -> None:
    """Replace the what-if. Raises InputError, and keeps the old one, if a change does not fit."""
    with_changes(network(), new)
    st.session_state["changed-network"] = None, None
    st.session_state.update(revision=revision() + 1, changes=tuple(new))


def add_change(change: Change) -> None:
    new = added(changes(), change)
    if with_changes(network(), new) == with_changes(network(), changes()):
        raise InputError("The network is like that already. Give another value.")
    set_changes(new)


def keep_changes() -> None:
    """Open the changed network as a new one in the user's list."""
    changed = with_changes(network(), changes())
    arcs = list(map(as_plain_arc, real_arcs(changed)))
    kept = changed.replace(arcs=arcs, name=f"{title_of(network())} (what if)")
    open_version(Version(kept, None, unlimited_arcs()), options())


def options() -> Options:
    """The current options, in which either `static` or `horizon` is always set."""
    return _problem_part("options")


def _problem_part(part: str) -> Any:
    """Read the network or the options, opening the first example if the session is new."""
    if (known := st.session_state.get(part)) is not None:
        return known
    open_example(gallery.FIRST)
    return st.session_state[part]


def revision() -> int:
    """A count of changes to the network. A widget with it in its key is reset by each change."""
    return int(st.session_state.get("revision", 0))


def generation() -> int:
    """A count of the networks opened. Editing the current network does not increase it."""
    return int(st.session_state.get("generation", 0))


def presenting() -> bool:
    return bool(st.session_state.get("presenting"))


def tell(message: str) -> None:
    """Show a plain-text warning above the page until the user closes it."""
    messages().append(message)


def messages() -> list[str]:
    return st.session_state.setdefault("messages", [])


def network_with_horizon() -> Network:
    """The network with the current horizon, so that a saved file opens at that horizon."""
    return network().replace(horizon=options().horizon)


def set_network(new: Network, *, fresh: bool = False, options: Options | None = None) -> None:
    """Record an edit of the current network or, with `fresh`, open another network.

    The result is saved in the user's list of networks, unless it is an unchanged example.
    """
    if fresh:
        open_version(Version(new, None, ()), options)
        return
    before = version()
    example = None if before.entry else gallery.example_name(before.network)
    if example and new != before.network:
        new = new.replace(name=f"{gallery.examples()[example].title} (edited)")
    history().record(before)
    _save_and_show(replace(before, network=new))
    if options:
        set_options(options)


def set_options(new: Options) -> None:
    st.session_state["options"] = new
    if new.horizon is not None:
        st.session_state["last_horizon"] = new.horizon
    if own := entry():
        saved_networks().change(own.id, settings=settings_of(new))


def last_horizon() -> int:
    """The horizon to return to from a static problem."""
    return int(st.session_state["last_horizon"])


def opening_horizon() -> int:
    """The horizon that was suggested when the network was opened. It sets the slider's range."""
    return int(st.session_state["opening_horizon"])


def open_upload(uploaded: Network, unlimited: tuple[Arc, ...], *, contraflow: bool = False) -> None:
    options = opening_options(uploaded).replace(contraflow=contraflow)
    open_version(Version(uploaded, None, unlimited), options)


def opening_options(uploaded: Network) -> Options:
    """The options that a file opens with. Any demands, supplies and needs limit the flow."""
    net = indexed(uploaded)
    has_demands = bool(np.isfinite(net.demand).any() or np.isfinite(net.total_limit).any())
    options = _default_options(uploaded, suggested_horizon(uploaded))
    return options.replace(limit_to_demand=has_demands)


def _default_options(network: Network, horizon: int) -> Options:
    timed = network.horizon is not None or any(arc.transit for arc in network.arcs)
    return Options(horizon=horizon) if timed else Options(static=True)


def is_open(candidate: Network) -> bool:
    """Whether `candidate` is the current network, whose name may have been given a number."""
    current = network()
    return current.commodities is candidate.commodities and current.arcs == candidate.arcs


def unlimited_arcs() -> tuple[Arc, ...]:
    """The arcs that the network's file gave as inf."""
    return st.session_state.get("unlimited", ())


def open_example(name: str) -> None:
    example = gallery.examples()[name]
    set_network(example.network, fresh=True, options=example.options)


def saved_networks() -> SavedNetworks:
    if "saved_networks" not in st.session_state:
        st.session_state["saved_networks"] = SavedNetworks()
    return st.session_state["saved_networks"]


def entry() -> Entry | None:
    """The current network's entry in the user's list, as this session last saw or wrote it."""
    return st.session_state.get("entry")


def version() -> Version:
    return Version(network(), entry(), unlimited_arcs())


def history() -> History:
    return st.session_state.setdefault("history", History())


def open_version(new: Version, options: Options | None) -> None:
    """Open another network, and start a new edit history for it."""
    st.session_state["changes"] = ()
    _show(new)
    horizon = suggested_horizon(new.network)
    st.session_state.update(
        generation=generation() + 1,
        history=History(),
        wanted=None,
        last_horizon=horizon,
        opening_horizon=horizon,
    )
    set_options(options or _default_options(new.network, horizon))
    add_to_list(reuse=True)


def adopt(changed: Version) -> None:
    """Show a version that is already saved: after a rename, or an edit in another tab."""
    if changed.network.replace(name=network().name) != network():
        history().record(version())
    _show(changed)


def start_drawing() -> None:
    """Open an empty network. The previous one stays in the list, and Undo returns to it."""
    history().record(version())
    st.session_state["changes"] = ()
    _show(Version(Network(name="drawing"), None, ()))


def undo() -> None:
    current = version()
    if (previous := history().undo(current)) is None:
        return
    if current.entry and not previous.entry:
        # The edit that is being undone had created this entry.
        saved_networks().change(current.entry.id, deleted=time.time())
    _restore(previous)


def redo() -> None:
    if (following := history().redo(version())) is not None:
        _restore(following)


def _restore(target: Version) -> None:
    """Return to a version from the edit history, under the name that its entry has now."""
    if target.entry:
        # Saving against the entry as this session last saw it keeps another tab's later edits.
        current = entry()
        known = current if current and current.id == target.entry.id else target.entry
        name = saved_networks().entries().get(known.id, known).name
        renamed = target.network.replace(name=name)
        target = replace(target, network=renamed, entry=replace(known, name=name))
    _save_and_show(target)


def add_to_list(*, reuse: bool) -> None:
    """Add the current network to the user's list, once the browser has reported that list."""
    now = version()
    if now.entry or not saved_networks().has_reported:
        return
    if now.network.nodes and not gallery.example_name(now.network):
        new_entry = saved_networks().add(now.network, options(), now.unlimited, reuse=reuse)
        st.session_state["entry"] = new_entry
        if new_entry.name != now.network.name:
            st.session_state["network"] = now.network.replace(name=new_entry.name)


def _show(new: Version) -> None:
    # A rerun can interrupt these writes. Clearing the entry first ensures that it is never paired
    # with a different network.
    st.session_state["entry"] = None
    fitting = tuple(change for change in changes() if fits(new.network, change))
    if fitting != changes():
        tell("A what-if change was removed, since it no longer fits the edited network.")
        st.session_state["changes"] = fitting
    st.session_state.update(revision=revision() + 1, network=new.network, unlimited=new.unlimited)
    st.session_state["entry"] = new.entry


def _save_and_show(new: Version) -> None:
    if new.entry:
        new = replace(new, entry=saved_networks().save(new.entry, new.network, new.unlimited))
    _show(new)
    add_to_list(reuse=False)
    set_options(options())


def suggested_horizon(network: Network) -> int:
    """The network's horizon, or twice the time to the farthest sink of its first commodities."""
    if network.horizon is not None:
        return network.horizon
    net = indexed(network)
    place = {node.id: position for position, node in enumerate(network.nodes)}
    from_sources = islice(shortest_times(net, to_sink=False), 20 if len(net.tail) < 10_000 else 1)
    times = np.array(
        [
            from_source[place[sink]]
            for commodity, from_source in zip(network.commodities, from_sources, strict=False)
            for sink in commodity.sinks
        ]
    )
    return int(np.clip(2 * times[np.isfinite(times)].max(initial=0), 6, limits.MAX_STEPS))
