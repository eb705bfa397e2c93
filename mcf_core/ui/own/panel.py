"""The list on the Network page: open, rename, duplicate, and a delete that can be undone."""

import time
from dataclasses import replace

import streamlit as st

from mcf_core.examples import gallery
from mcf_core.support.escaping import for_markdown
from mcf_core.support.phrases import shortened
from mcf_core.ui import state
from mcf_core.ui.own import storage
from mcf_core.ui.own.records import Entry


def show(tabs_key: str) -> None:
    """`tabs_key` is the key of the page's tabs, so that opening a network can switch to Edit."""

    def edit(entry: Entry | None) -> None:
        st.session_state[tabs_key] = "Edit"
        if entry is None:
            state.start_drawing()
        elif not _is_current(entry):
            storage.open_entry(entry.id)

    with st.container(width=820):
        with st.container(horizontal=True, vertical_alignment="center"):
            st.caption(
                "Whatever you draw, edit or upload is saved here, in this browser and on no "
                "server. Safari erases a site's storage after seven days without a visit. To keep "
                "a network for longer, or to take it to another computer, download its file.",
                width=640,
            )
            st.button("New drawing", icon=":material/add:", on_click=edit, args=(None,))
        _offer_undo_of_delete()
        for entry in state.saved_networks().listed():
            row = st.container(
                horizontal=True, vertical_alignment="center", border=True, key=f"own-{entry.id}"
            )
            about = f"{entry.size}; open now" if _is_current(entry) else entry.size
            name = for_markdown(shortened(entry.name, 60))
            row.markdown(f"**{name}** &ensp; :gray[{for_markdown(about)}]", width="stretch")
            row.button("Open", key=f"open-{entry.id}", on_click=edit, args=(entry,))
            with row.popover("More", type="tertiary", key=_menu_key(entry), on_change="rerun"):
                _actions(entry)


def _menu_key(entry: Entry) -> str:
    return f"more-{entry.id}"


def _is_current(entry: Entry) -> bool:
    current = state.entry()
    return current is not None and current.id == entry.id


def _actions(entry: Entry) -> None:
    key = f"name-{entry.id}-{entry.name}"
    st.text_input(
        "Rename",
        entry.name,
        max_chars=max(100, len(entry.name)),
        key=key,
        on_change=lambda: _rename(entry, st.session_state[key]),
    )
    with st.container(horizontal=True):
        st.button("Duplicate", key=f"copy-{entry.id}", on_click=_duplicate, args=(entry,))
        st.button("Delete", key=f"delete-{entry.id}", on_click=_delete, args=(entry,))


def _rename(entry: Entry, typed: str) -> None:
    st.session_state[_menu_key(entry)] = False
    name = " ".join(typed.split())
    if name in ("", entry.name):
        return
    renamed = replace(entry, name=state.saved_networks().unused_name(name))
    state.saved_networks().change(entry.id, name=renamed.name)
    if _is_current(entry):
        now = state.version()
        state.adopt(replace(now, network=now.network.replace(name=renamed.name), entry=renamed))


def _duplicate(entry: Entry) -> None:
    st.session_state[_menu_key(entry)] = False
    state.saved_networks().duplicate(entry)


def _delete(entry: Entry) -> None:
    st.session_state[_menu_key(entry)] = False
    state.saved_networks().change(entry.id, deleted=time.time())
    if _is_current(entry):
        _deleted_while_open().add(entry.id)
        state.open_example(gallery.FIRST)


def _deleted_while_open() -> set[str]:
    return st.session_state.setdefault("deleted-while-open", set())


def _restore(entry: Entry) -> None:
    state.saved_networks().change(
        entry.id, deleted=None, name=state.saved_networks().unused_name(entry.name)
    )
    if entry.id in _deleted_while_open():
        _deleted_while_open().remove(entry.id)
        storage.open_entry(entry.id)


def _offer_undo_of_delete() -> None:
    """Offer to restore the network deleted last. The browser purges deleted ones after a day."""
    deleted = [entry for entry in state.saved_networks().entries().values() if entry.deleted]
    if not deleted:
        return
    entry = max(deleted, key=lambda entry: entry.deleted or 0)
    with st.container(horizontal=True, vertical_alignment="center"):
        st.markdown(f"Deleted **{for_markdown(shortened(entry.name, 60))}**.", width="content")
        st.button(
            "Undo", icon=":material/undo:", key="undo-delete", on_click=_restore, args=(entry,)
        )
