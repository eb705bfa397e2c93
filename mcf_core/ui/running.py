"""A client's one large solve: its Run button, and its progress on whichever page is open."""

import math
import secrets
import time
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any
from weakref import WeakValueDictionary

import streamlit as st

from mcf_core.jobs.background import Job
from mcf_core.support.escaping import for_markdown
from mcf_core.ui import address, parts, state, turns
from mcf_core.ui.frame import menu

_MOST_STOPPED_RESULTS = 4


@dataclass
class _Running:
    """A job, the cache keys of its results, and the results that Stop left unfinished."""

    job: Job
    keys: set[str]
    stopped: dict[str, Any]
    page: str


# By the token in the address, so that a reload finds its solve again.
_BY_TOKEN: WeakValueDictionary[str, _Running] = WeakValueDictionary()


def _current() -> _Running | None:
    if "job" not in st.session_state:
        st.session_state["job"] = _BY_TOKEN.get(address.given("job") or "")
    return st.session_state["job"]


def stopped_results() -> dict[str, Any]:
    """Unfinished results by key. They are not shared, since another client may wait longer."""
    return st.session_state.setdefault("stopped-results", {})


def is_under_way(key: str) -> bool:
    running = _current()
    return running is not None and key in running.keys and not running.job.wait(0)


def ask_to_run(what: str) -> None:
    """Show the Run button, and stop the page until it is pressed."""
    running, place = _current(), st.empty()
    with place.container(border=True):
        st.markdown(f"**This is a large problem, so it waits for you.** {for_markdown(what)}")
        if running and not running.job.wait(0):
            st.caption("One solve runs at a time, so Run cancels the one that is under way.")
        if not st.button("Run", type="primary", icon=":material/play_arrow:", key="run"):
            st.stop()
    place.empty()


def offer_another_run() -> bool:
    """Show Run again for an unfinished result, once on a page. True if it was pressed."""
    if st.session_state.get("run-again-offered"):
        return False
    st.session_state["run-again-offered"] = True
    with st.container(horizontal=True, vertical_alignment="center"):
        st.caption("You stopped this solve, so it shows the best found by then.", width="content")
        return st.button("Run again", icon=":material/play_arrow:", type="tertiary", key="again")


def start(keys: set[str], make_job: Callable[[dict[str, Any]], Job]) -> None:
    """Replace the running job. `make_job` gets the dictionary for unfinished results."""
    _cancel()
    state.messages().clear()
    stopped: dict[str, Any] = {}
    token, page = secrets.token_urlsafe(9), st.session_state["page"]
    st.session_state["job"] = _BY_TOKEN[token] = _Running(make_job(stopped), keys, stopped, page)
    address.carry("job", token)


def wait() -> None:
    """Show the progress in the page's place, until the solve ends or the user does something."""
    running = _current()
    if running is None:
        return
    job, running.page = running.job, st.session_state["page"]
    with st.container(border=True, key="solve-here"):
        bar, picture = st.progress(0.0, "Starting"), st.empty()
        with st.container(horizontal=True, vertical_alignment="center"):
            stop = st.empty()
            st.button("Cancel", on_click=_cancel, key="cancel")
            st.caption("It goes on while you look at other pages.")
    turns.step_aside()
    drawn_at = -math.inf
    # Each update of the bar is also where Streamlit can interrupt this run for a click.
    while not job.wait(0.2):
        _show_progress(bar, job)
        if job.bounds and time.monotonic() - drawn_at > 1:
            if drawn_at < 0:
                _stop_button(stop, job, "stop")
            drawn_at = time.monotonic()
            _show_bounds(picture, job.bounds)


def follow(page: str) -> None:
    """Show a card with the job's progress, or a link to its result. The router calls this."""
    st.session_state.update({"page": page, "run-again-offered": False})
    running = _current()
    if running and not running.job.wait(0):
        with st.container(border=True, key="solve-card"):
            _progress_card(running.job)
        return
    address.carry("job", None)
    if running is None:
        return
    latest = [*(stopped_results() | running.stopped).items()][-_MOST_STOPPED_RESULTS:]
    st.session_state["stopped-results"] = dict(latest)
    if running.job.error:
        state.tell(str(running.job.error))
    if running.page == page or not running.job.has_result:
        _cancel()
        return
    with st.container(border=True, key="solve-card", horizontal=True, vertical_alignment="center"):
        label = f"Solved. See it on {menu.TITLES[running.page]}"
        st.page_link(parts.page_path(running.page), label=label, icon=":material/check:")
        st.button("Close", on_click=_cancel, key="close-card", type="tertiary")


@st.fragment(run_every=2)
def _progress_card(job: Job) -> None:
    if job.wait(0):
        st.rerun()
    _show_progress(st.empty(), job)
    with st.container(horizontal=True):
        if job.bounds:
            _stop_button(st, job, "stop-in-card")
        if st.button("Cancel", key="cancel-in-card"):
            _cancel()
            st.rerun()


def _stop_button(place: Any, job: Job, key: str) -> None:
    about = "End the search, and keep the best flow found so far."
    place.button("Stop", on_click=job.stop, type="primary", help=about, key=key)


def _show_progress(place: Any, job: Job) -> None:
    done, stage = job.progress
    place.progress(min(max(done, 0.0), 1.0), for_markdown(stage))


def _show_bounds(place: Any, bounds: list[tuple[float, float, float]]) -> None:
    """Plot the incumbent and the upper bound over time. The optimum lies between them."""
    points = [
        {"seconds": seconds, "found": found, "bound": bound}
        for seconds, found, bound in bounds
        if math.isfinite(bound)
    ]
    if not points:
        return
    x = {"field": "seconds", "type": "quantitative", "title": "seconds", "axis": {"tickMinStep": 1}}
    y = {"type": "quantitative", "title": None, "scale": {"zero": False}}
    band = {"y": y | {"field": "found"}, "y2": {"field": "bound"}}
    layers: list[Any] = [{"mark": {"type": "area", "opacity": 0.15}, "encoding": band}]
    for field, name, shift in (("bound", "at most", -8), ("found", "best so far", 8)):
        line = {"type": "line", "strokeDash": [6, 4] if field == "bound" else [1, 0]}
        label = {"type": "text", "text": name, "align": "left", "dx": 6, "dy": shift}
        label |= {"color": "#808495", "fontSize": 14}
        encoding = {"y": y | {"field": field}}
        layers.append({"mark": line, "encoding": encoding})
        layers.append({"mark": label, "encoding": encoding, "data": {"values": points[-1:]}})
    place.vega_lite_chart(points, {"encoding": {"x": x}, "layer": layers}, height=260)


def _cancel() -> None:
    if running := _current():
        running.job.cancel()
    st.session_state["job"] = None
