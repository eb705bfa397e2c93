"""The Upload and Download tabs of the Network page."""

import hashlib
import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import TypeVar

import streamlit as st
from streamlit.runtime.uploaded_file_manager import UploadedFile

from mcf_core.errors import InputError
from mcf_core.formats import Reading, ReadOptions, export
from mcf_core.formats.options import Question
from mcf_core.formats.reader import grids, parse_files
from mcf_core.formats.tables.assemble import assemble
from mcf_core.formats.tables.table import Contents, Grid
from mcf_core.formats.writers import file_name, templates
from mcf_core.network import Network
from mcf_core.ui import parts
from mcf_core.ui.editing import upload_grid, upload_result
from mcf_core.ui.editing import upload_questions as questions

T = TypeVar("T")

_EXPORTS = {
    "json": ("JSON", "Our own format."),
    "csv": ("CSV", "Arcs, commodities and nodes, one table below the other."),
    "xlsx": ("Excel", "A sheet each for arcs, commodities and nodes."),
    "graphml": ("GraphML", "For NetworkX, igraph and Gephi."),
}
# By `Question.option`: the questions that the grid answers, and those whose control is in view
# without opening "Columns, units and more".
_ANSWERED_IN_THE_GRID = ("rows", "columns", "tables")
_ANSWERED_IN_VIEW = ("", "default_capacity", "per_lane", "rows", "columns", "schedule")
# TNTP files also start with <, but in capitals.
_JSON_OR_XML = re.compile(rb"(\xef\xbb\xbf)?\s*(\{|\[\s*[{\[]|<[?!a-z])")
_CACHE, _PASTED = "upload-cache", "upload-pasted"


@dataclass(frozen=True)
class _Files:
    """What the user has given. Each way of reading it is cached, for this session alone."""

    uploads: Sequence[UploadedFile]
    pasted: str

    @property
    def token(self) -> str:
        """Identifies the files in widget keys, so that other files start with fresh answers."""
        given = repr(([upload.file_id for upload in self.uploads], self.pasted))
        return hashlib.sha256(given.encode()).hexdigest()[:12]

    def named_bytes(self) -> list[tuple[str, bytes]]:
        pasted = [("Pasted table", self.pasted.encode(errors="replace"))] if self.pasted else []
        return [(upload.name, upload.getvalue()) for upload in self.uploads] + pasted

    def parsed(self, parsing: ReadOptions) -> list[Contents] | InputError:
        return self._cached("parsed", parsing, lambda: parse_files(self.named_bytes(), parsing))

    def reading(
        self, parsing: ReadOptions, answers: ReadOptions, slot: str = "reading"
    ) -> Reading | InputError:
        if isinstance(parsed := self.parsed(parsing), InputError):
            return parsed
        return self._cached(slot, (parsing, answers), lambda: assemble(parsed, answers))

    def grids(self, parsing: ReadOptions) -> list[Grid]:
        """The files and sheets that are made of lines, which JSON and XML are not."""

        def of_lines() -> list[Grid]:
            files = self.named_bytes()
            nested = {name for name, data in files if _JSON_OR_XML.match(data)}
            return [grid for grid in grids(files, parsing) if grid.rows and grid.name not in nested]

        found = self._cached("grids", parsing.encoding, of_lines)
        return [] if isinstance(found, InputError) else found

    def _cached(self, slot: str, key: object, work: Callable[[], T]) -> T | InputError:
        """The result of `work`, or its error. Each slot keeps only the result for its last key."""
        cache, key = st.session_state.setdefault(_CACHE, {}), (self.token, repr(key))
        if slot not in cache or cache[slot][0] != key:
            try:
                with st.spinner("Reading…"):
                    cache[slot] = key, work()
            except InputError as error:
                cache[slot] = key, error.with_traceback(None)
        return cache[slot][1]


def upload_panel() -> None:
    """Read the files, ask what they leave open, and offer the result as the network."""
    left, right = st.columns([2, 3], gap="medium")
    with left:
        uploads = st.file_uploader(
            "Network files, in any order", accept_multiple_files=True, key="upload-files"
        )
        if pasted := st.session_state.get(_PASTED, ""):
            st.button("Remove the pasted table", on_click=set_pasted_table, args=("",))
        switch, verdict, terminals, controls = (st.container() for _ in range(4))
    main, waiting = right.container(), right.container()
    if not uploads and not pasted:
        st.session_state.pop(_CACHE, None)
        with main:
            _introduction()
        return
    files = _Files(uploads, pasted)
    token, parsing = files.token, questions.parsing_answers(files.token)
    if f"upload-first-look-{token}" not in st.session_state:
        with waiting:
            st.session_state[f"upload-first-look-{token}"] = _first_look(files, parsing)
    needs_grid, needs_more_controls = st.session_state[f"upload-first-look-{token}"]
    is_marking = switch.toggle(
        "Choose the lines and columns to read", needs_grid, key=f"upload-marking-{token}"
    )
    with waiting:
        shown_grids = files.grids(parsing) if is_marking else []
        parsing = replace(parsing, rows=upload_grid.marked_rows(token, shown_grids))
        parsed = files.parsed(parsing)
    outcome: Reading | InputError
    try:
        with controls:
            found = [] if isinstance(parsed, InputError) else parsed
            answers = questions.ask(token, found, expanded=needs_more_controls)
        if st.session_state.get(_without_closures_key(token)):
            answers = replace(answers, columns={**answers.columns, "schedule": None})
        with waiting:
            outcome = files.reading(parsing, answers)
        if isinstance(outcome, Reading) and not outcome.network.commodities:
            with terminals:
                pair = questions.ask_source_and_sink(token, outcome.network)
            if pair:
                with waiting:
                    answers = replace(answers, commodities=[pair])
                    outcome = files.reading(parsing, answers, slot="reading with a commodity")
    except InputError as error:
        outcome = error
    with main:
        if shown_grids:
            upload_grid.show(token, shown_grids)
        elif is_marking:
            switch.caption("These files are not made of lines that could be marked.")
    with verdict if shown_grids else main:
        if isinstance(outcome, InputError):
            upload_result.show_refusal(outcome)
            if isinstance(outcome, Question) and outcome.option == "schedule":
                st.button("Read it without them", on_click=_leave_closures_out, args=(token,))
            if len(shown_grids) == 1 and not parsing.rows:
                upload_grid.offer_suggestions(token, shown_grids[0], outcome)
        else:
            upload_result.show_reading(outcome, main if shown_grids else None)


def _without_closures_key(token: str) -> str:
    return f"upload-without-closures-{token}"


def _leave_closures_out(token: str) -> None:
    st.session_state[_without_closures_key(token)] = True


def _first_look(files: _Files, parsing: ReadOptions) -> tuple[bool, bool]:
    """Read the files as they are, to decide whether the grid and the further controls open."""
    parsed = files.parsed(parsing)
    found = [] if isinstance(parsed, InputError) else parsed
    outcome: Reading | InputError
    try:
        outcome = files.reading(parsing, questions.first_answers(found))
    except InputError as error:
        outcome = error
    if isinstance(outcome, Reading):
        is_doubtful, option = any("(--rows" in notice for notice in outcome.notices), ""
    elif isinstance(outcome, Question):
        is_doubtful, option = outcome.option in _ANSWERED_IN_THE_GRID, outcome.option
    else:
        is_doubtful, option = True, ""
    return is_doubtful and bool(files.grids(parsing)), option not in _ANSWERED_IN_VIEW


def set_pasted_table(text: str) -> None:
    """Have the Upload tab read this text as one more file."""
    st.session_state[_PASTED] = text


def _introduction() -> None:
    st.markdown(
        "**Tables:** CSV, Excel or ODS with a row for each arc, or a capacity matrix. Add a table "
        "of commodities, and one of nodes, if you have them.\n\n"
        "**Road networks:** the files of TNTP or GMNS together, or a street map from OSMnx.\n\n"
        "**Graphs:** our JSON, GraphML, GML, NetworkX's JSON, DIMACS and SNDlib.\n\n"
        "**Any other text or sheet:** you mark its lines and columns here. To type or paste a "
        "small network, use the text under Edit.\n\n"
        "You see what was read before it is opened. Templates to fill in:"
    )
    with st.container(horizontal=True):
        for name, data in templates().items():
            parts.download(name, name, partial(bytes, data))


def download_panel(network: Network) -> None:
    """A button for each export. A file is made only when its button is clicked."""
    with st.container(horizontal=True):
        for kind, (label, about) in _EXPORTS.items():
            make = partial(_exported, network, kind)
            parts.download(label, file_name(network, kind), make, help=about)
    st.caption("Each of them opens again as the same network, with its horizon and positions.")


def _exported(network: Network, kind: str) -> bytes:
    return export(network, kind)[1]
