"""Small pieces that several pages use."""

from collections.abc import Callable, Iterable
from functools import partial
from typing import Any

import pandas as pd
import streamlit as st

from mcf_core.captions.digits import amount
from mcf_core.captions.names import problem_title
from mcf_core.captions.tables import csv_bytes
from mcf_core.formats.reach import refuse_unlimited_paths
from mcf_core.options import Options
from mcf_core.support.escaping import for_markdown
from mcf_core.support.locations import PAGES
from mcf_core.ui import state
from mcf_core.ui.what_if import change_list

_MOST_SHOWN_ROWS = 2_000


def extras(name: str, **layout: Any) -> Any:
    """A container for what the presentation switch hides. Its widgets keep their values."""
    return st.container(key=f"extra-{name}", **layout)


def heading(title: str, options: Options | None = None) -> Any:
    """The page's title, as plain text, and beside it the problem that the page shows.

    Under them stand the network's note and the what-if's changes, if there are any.
    Returns a container at the end of the title's line, for the page's few controls.
    """
    with st.container(horizontal=True, vertical_alignment="center", key="heading"):
        st.title(for_markdown(title), anchor=False, width="content")
        if options:
            st.caption(problem_title(options), width="content")
        controls = extras(
            "controls", horizontal=True, horizontal_alignment="right", vertical_alignment="center"
        )
    change_list.show(st.session_state["page"])
    return controls


def notices(messages: Iterable[str]) -> None:
    for message in messages:
        st.info(for_markdown(message), icon=":material/info:")


def table(name: str, rows: pd.DataFrame, **look: Any) -> None:
    """A table with its CSV download. `name` is unique on the page and names the file."""
    shown, digits = rows.head(_MOST_SHOWN_ROWS), partial(amount, state.network())
    amounts = list(shown.select_dtypes("float").columns)
    styled = shown.reset_index(drop=True).style.format(digits, subset=amounts, na_rep="–")  # type: ignore[arg-type]
    st.dataframe(styled, hide_index=True, placeholder="–", **look)
    with extras(f"table-{name}", horizontal=True, vertical_alignment="center"):
        note = state.changed_network().note
        download("Download CSV", f"{name}.csv", lambda: csv_bytes(rows, note))
        if len(rows) > _MOST_SHOWN_ROWS:
            st.caption(f"The first {_MOST_SHOWN_ROWS:,} of {len(rows):,} rows; the file has all.")


def download(label: str, file_name: str, make: Callable[[], bytes | str], **look: Any) -> None:
    """A download button. `make` runs on the click, in a thread without the session's state."""
    st.download_button(
        label,
        make,
        file_name,
        key=f"download-{file_name}",
        on_click="ignore",
        icon=":material/download:",
        **look,
    )


def source(file_name: str, text: str) -> None:
    """Source text to copy or download."""
    download(f"Download {file_name}", file_name, lambda: text)
    if len(text) <= 50_000:
        st.code(text, language="python" if file_name.endswith(".py") else "latex", height=340)


def limit_to_demand_button() -> None:
    meaning = "Send no more of a commodity than its demand, supplies and needs."
    limited = state.options().replace(limit_to_demand=True)
    st.button("Limit to demand", help=meaning, on_click=state.set_options, args=(limited,))


def require_commodities() -> None:
    """If the network has no commodity yet, ask for one and stop the page.

    Raises InputError if a commodity has a path of arcs that an uploaded file gave as inf.
    """
    refuse_unlimited_paths(state.network().name, state.network(), state.unlimited_arcs())
    if not state.network().commodities:
        st.info("This network has no commodity yet. Give it a source and a sink to send flow.")
        st.page_link(
            page_path("network"), label="Add one on the Network page", icon=":material/edit:"
        )
        st.stop()


def require_arcs() -> None:
    require_commodities()
    if not state.network().arcs:
        st.info("This network has no arc yet. Add one on the Network page.")
        st.stop()


def page_path(name: str) -> str:
    return str(PAGES / f"{name}.py")
