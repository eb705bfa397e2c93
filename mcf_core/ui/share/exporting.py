"""The parts of the export page: a sheet with its downloads, and the other files."""

import base64
import threading
from collections.abc import Callable
from typing import Any

import streamlit as st

from mcf_core.captions.tables import readable_table, table_names
from mcf_core.errors import InputError, LimitError
from mcf_core.exports import documents
from mcf_core.exports.animation import MOST_FRAMES, looping_gif
from mcf_core.exports.drawing import network_tikz
from mcf_core.exports.layer_tikz import layer_tikz
from mcf_core.exports.report import WhatIf, report
from mcf_core.exports.sheets import COLUMN_WIDTH, PIXELS_PER_CM, Sheet
from mcf_core.jobs.effort import Solved
from mcf_core.network import real_arcs
from mcf_core.solution import Solution
from mcf_core.support.escaping import for_markdown
from mcf_core.ui import parts, selection, state
from mcf_core.ui.cache import Store, key_of
from mcf_core.ui.chart import asset_text, component
from mcf_core.ui.static_files import PLOTLY_PATH
from mcf_core.ui.what_if import result

_EXPORTS, _HANDOUT_LOCK = Store(megabytes=64), threading.Lock()
_MOST_LATEX_ROWS = 1_000


def sheet(build: Callable[..., Sheet], *arguments: Any) -> None:
    """Show a sheet with its downloads.

    The browser makes SVG and PNG itself. For TikZ it sends the server its camera angle, and for a
    GIF its frames.
    """
    key = key_of(build, arguments)
    if (data := _EXPORTS.get(key)) is None:
        data = _for_the_browser(build(*arguments))
        _EXPORTS.put(key, data, 2 * len(data["stage"]))

    def store_request() -> None:
        st.session_state["export-request"] = st.session_state["export"].get("request")

    request = st.session_state.get("export-request")
    answer = request and _answer(request, data["sheet"]["name"], lambda: build(*arguments))
    component("export")(
        key="export",
        data=data
        | {
            "answer": answer,
            "network": state.generation(),
            "css": asset_text("components/stage.css") + asset_text("components/export.css"),
            "plotlyUrl": PLOTLY_PATH,
        },
        on_request_change=store_request,
    )
    # Cleared last, so that the request is answered again if this run is interrupted.
    st.session_state.pop("export-request", None)
    if answer and "received" not in answer:
        st.session_state.pop("gif-frames", None)


def _for_the_browser(built: Sheet) -> dict[str, Any]:
    layout = {
        "name": built.name,
        "heading": built.heading,
        "footnote": built.footnote,
        "width": built.width,
        "centimetres": round(built.width / PIXELS_PER_CM, 2),
        "stacked": built.width == COLUMN_WIDTH,
        "css": asset_text("components/sheet.css"),
    }
    return {"sheet": layout, "stage": built.stage.to_json()}


def _answer(request: dict[str, Any], name: str, build: Callable[[], Sheet]) -> dict[str, Any]:
    """Answer the browser's request. A GIF's frames come in batches, each of which is confirmed."""
    receipt = {"ticket": request["ticket"]}
    earlier = st.session_state.get("gif-frames", [])
    try:
        if "frames" in request:
            if len(earlier) < request["start"]:
                raise InputError("The connection was lost while the GIF was made. Try again.")
            frames = earlier[: request["start"]] + list(map(base64.b64decode, request["frames"]))
            if len(frames) < min(request["count"], MOST_FRAMES):
                st.session_state["gif-frames"] = frames
                return receipt | {"received": len(frames)}
            name, content = f"{name}.gif", looping_gif(frames, int(request["pace"]))
        elif "turn" in request:
            source = layer_tikz(build(), int(request["step"]), request["turn"], request["rise"])
            name, content = f"{name}.tex", source.encode()
        else:
            return receipt  # Cancel was pressed; the caller discards the frames.
    except InputError as error:
        return receipt | {"error": str(error)}
    return receipt | {"name": name, "base64": base64.b64encode(content).decode()}


def handout(label: str, solved: Solved) -> None:
    """The handout's download button. It is cached, since a whole class may ask for the same one."""
    solution = solved.solution
    arc = selection.arc(solution) if real_arcs(solution.network) else None
    what_if = None
    if changes := state.changes_as_solved():
        what_if = WhatIf(result.before_and_after()[0].solution, changes)

    def make() -> str:
        key = key_of(report, solution, arc, what_if)
        with _HANDOUT_LOCK:
            if (page := _EXPORTS.get(key)) is None:
                page = report(solution, solved.verdict, arc, what_if)
                _EXPORTS.put(key, page, 2 * len(page))
        return page

    parts.download(label, "report.html", make)


def other_files(solved: Solved) -> None:
    solution = solved.solution
    st.subheader("Handout, tables and code", anchor=False)
    with st.container(horizontal=True, vertical_alignment="center"):
        handout("Handout (interactive page)", solved)
        parts.download("All tables, for Excel", "tables.xlsx", lambda: documents.workbook(solution))
        with st.popover("A table in LaTeX"):
            _latex_table(solution)
        parts.download("Python program", "reproduce.py", lambda: documents.python_program(solution))
        try:
            drawing = network_tikz(solution.network, solution.options.static)
            parts.download("Network in TikZ", "network.tex", lambda: drawing)
        except LimitError as error:
            st.caption(for_markdown(str(error)))


def _latex_table(solution: Solution) -> None:
    name = st.selectbox("Table", table_names(solution), width=300)
    try:
        rows = readable_table(solution, name)
    except LimitError as error:
        parts.notices([str(error)])
        return
    if len(rows) > _MOST_LATEX_ROWS:
        st.caption(f"The first {_MOST_LATEX_ROWS:,} of {len(rows):,} rows.")
    parts.source(
        f"{name}.tex", documents.latex_table(rows.head(_MOST_LATEX_ROWS), solution.network.note)
    )
