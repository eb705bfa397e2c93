"""Files in and out: the Upload and Download parts of the Network page."""

import hashlib
import re
from collections.abc import Callable, Sequence
from functools import partial
from typing import Any, TypeVar

import streamlit as st

from mcf_core.errors import InputError
from mcf_core.formats import Reading, ReadOptions, export
from mcf_core.formats.options import Question
from mcf_core.formats.reader import parse_files
from mcf_core.formats.tables.assemble import assemble
from mcf_core.formats.tables.headers import spoken
from mcf_core.formats.tables.table import Contents
from mcf_core.formats.writers import file_name, templates
from mcf_core.network import Network
from mcf_core.support.escaping import for_markdown
from mcf_core.support.phrases import counted, listed
from mcf_core.ui import parts, state
from mcf_core.ui.editing import upload_questions as questions

T = TypeVar("T")

_EXPORTS = {
    "json": ("JSON", "Our own format."),
    "csv": ("CSV", "Arcs, commodities and nodes, one table below the other."),
    "xlsx": ("Excel", "A sheet each for arcs, commodities and nodes."),
    "graphml": ("GraphML", "For NetworkX, igraph and Gephi."),
}
# Questions whose controls need no unfolding.
_IN_PLAIN_SIGHT = ("", "default_capacity", "per_lane")
_MEMORY = "upload-memory"
# So much of a warning leaves the button under it on a laptop's screen.
_LINES_ABOVE_THE_BUTTON, _LETTERS_IN_A_LINE = 13, 70
# The readers' messages name command-line flags; here the controls stand beside them.
_FLAGS = re.compile(r" \(--(?:[^()]|\([^()]*\))*\)")
_IGNORED = re.compile(r" (is|are) ignored[:.]")


def upload_panel() -> None:
    """Read files or pasted text, show what was understood, and offer it as the network."""
    left, right = st.columns([2, 3], gap="medium")
    with left:
        uploads = st.file_uploader(
            "Network files, in any order", accept_multiple_files=True, key="upload-files"
        )
        with st.expander("Or paste an edge list", expanded=not uploads):
            pasted = st.text_area(
                "One arc a line: from, to, capacity, transit time",
                placeholder="s a 4 2\ns b 6 1\na t 5 1\nb t 3 2",
                key="upload-text",
            )
    if not uploads and not pasted.strip():
        st.session_state.pop(_MEMORY, None)
        with right:
            _introduction()
        return

    def files() -> list[tuple[str, bytes]]:
        typed = [("Pasted text", pasted.encode(errors="replace"))] if pasted.strip() else []
        return [(upload.name, upload.getvalue()) for upload in uploads] + typed

    given = repr(([upload.file_id for upload in uploads], pasted))
    outcome = _ask_and_read(hashlib.sha256(given.encode()).hexdigest()[:12], files, left, right)
    with right:
        if isinstance(outcome, InputError):
            st.error(_for_page(str(outcome)), icon=":material/error:")
            st.caption(
                f"The current network, {for_markdown(state.network().name)}, stays as it is."
            )
        else:
            _offer(outcome)
            _show_tables(outcome)


def download_panel(network: Network) -> None:
    """A button for each export. A file is made only when its button is clicked."""
    with st.container(horizontal=True):
        for kind, (label, about) in _EXPORTS.items():
            make = partial(_exported, network, kind)
            parts.download(label, file_name(network, kind), make, help=about)
    st.caption("Each of them opens again as the same network, with its horizon and positions.")


def _exported(network: Network, kind: str) -> bytes:
    return export(network, kind)[1]


def _introduction() -> None:
    st.markdown(
        "**Tables:** CSV, Excel or ODS with a row for each arc, or a capacity matrix. Add a table "
        "of commodities, and one of nodes, if you have them.\n\n"
        "**Road networks:** the files of TNTP or GMNS together, or a street map from OSMnx.\n\n"
        "**Graphs:** our JSON, GraphML, GML, NetworkX's JSON, DIMACS and SNDlib.\n\n"
        "You see what was read before it is opened. Templates to fill in:"
    )
    with st.container(horizontal=True):
        for name, data in templates().items():
            parts.download(name, name, partial(bytes, data))


def _remembered(slot: str, key: object, work: Callable[[], T]) -> T | InputError:
    """The outcome of `work`, kept for this session alone until `key` changes."""
    memory = st.session_state.setdefault(_MEMORY, {})
    if slot not in memory or memory[slot][0] != key:
        try:
            with st.spinner("Reading…"):
                memory[slot] = key, work()
        except InputError as error:
            memory[slot] = key, error.with_traceback(None)
    return memory[slot][1]


def _ask_and_read(
    token: str, files: Callable[[], Sequence[tuple[str, bytes]]], left: Any, right: Any
) -> Reading | InputError:
    """`token` stands for the files: with other files, the answers start afresh."""
    parsing = questions.parsing_answers(token)
    source = token, repr(parsing)

    def read(contents: list[Contents], options: ReadOptions) -> Reading | InputError:
        return _remembered("reading", (source, repr(options)), lambda: assemble(contents, options))

    with right:
        parsed = _remembered("parsed", source, lambda: parse_files(files(), parsing))
        found = [] if isinstance(parsed, InputError) else parsed

        def is_unclear() -> bool:
            first = read(found, questions.first_answers(found)) if found else parsed
            return isinstance(first, Question) and first.option not in _IN_PLAIN_SIGHT

        unclear = _remembered("unclear", token, is_unclear) is True
    try:
        with left:
            options = questions.ask(token, found, unfolded=unclear)
    except InputError as error:
        return error
    with right:
        return parsed if isinstance(parsed, InputError) else read(parsed, options)


def _for_page(message: str) -> str:
    return for_markdown(_FLAGS.sub("", message))


def _offer(reading: Reading) -> None:
    network = reading.network
    counts = [
        counted(len(network.nodes), "node"),
        counted(len(network.arcs), "arc"),
        counted(len(network.commodities), "commodity", "commodities"),
    ]
    st.success(f"Read **{for_markdown(network.name)}**: {listed(counts)}.", icon=":material/check:")
    warnings = _warnings(reading)
    fitting = _height_in_lines(warnings) <= _LINES_ABOVE_THE_BUTTON
    above, button, below = st.container(), st.container(), st.container()
    for warning in warnings:
        (above if fitting else below).warning(warning)
    if state.is_open(network):
        button.markdown(":material/check: This is now the current network.")
    elif button.button("Use this network", type="primary", key="upload-use"):
        state.open_upload(network, reading.unlimited)
        st.rerun()
    if assumed := [notice for notice in reading.notices if not _IGNORED.search(notice)]:
        below.info(_bullets("Assumed", assumed))


def _warnings(reading: Reading) -> list[str]:
    """What the file lacks, and what makes the result differ from the file's."""
    warnings = []
    if not reading.network.commodities:
        warnings.append(
            "There is no commodity yet. Add a file that lists the trips (a row for each, with its "
            "source and sink), or give a source and a sink once the network is open."
        )
    if ignored := [notice for notice in reading.notices if _IGNORED.search(notice)]:
        warnings.append(_bullets("Left out, though it may change the result", ignored))
    return warnings


def _height_in_lines(boxes: Sequence[str]) -> int:
    """A box's margins take two."""
    lines = [line for box in boxes for line in box.splitlines()]
    return 2 * len(boxes) + sum(len(line) // _LETTERS_IN_A_LINE + 1 for line in lines)


def _bullets(title: str, notices: Sequence[str]) -> str:
    return "\n".join([f"**{title}**", *(f"- {_for_page(notice)}" for notice in notices)])


def _show_tables(reading: Reading) -> None:
    lines = []
    for table in reading.tables:
        if table.kind != "skip" and table.rows:
            roles = [
                role if header.lower() == role else f"“{header}” as {spoken(role)}"
                for role, header in table.columns.items()
            ]
            about = f"{table.origin} ({table.format}), {counted(table.rows, 'row')}"
            text = for_markdown(f"{about}: {', '.join(roles)}.")
            lines.append(f"- **{table.kind.capitalize()}** from {text}")
    st.markdown("\n".join(lines))
