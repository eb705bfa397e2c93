"""Getting results onto a page: at once if they are light, else behind Run, with progress."""

import pickle
from collections.abc import Callable, Sequence
from typing import Any, TypeVar

import streamlit as st

from mcf_core import workers
from mcf_core.errors import LimitError
from mcf_core.network import Network
from mcf_core.options import Options, Sharing
from mcf_core.solution import Solution
from mcf_core.solver import require_solvable
from mcf_core.text import counted, for_markdown
from mcf_core.ui import state
from mcf_core.ui.cache import Store, key_of
from mcf_core.wording import MODE_NAMES
from mcf_core.workload import LIGHT, Solved, effort, solve_and_verify

Result = TypeVar("Result")
Keep = Callable[[Any, int], None]

_LIGHT_RESULTS, _HEAVY_RESULTS = Store(megabytes=64), Store(megabytes=768)
# As objects, a result takes a few times the room of its pickle.
_LIGHT_OVERHEAD = 4


def solved() -> Solved:
    """The current problem's answer. Until there is one, the page stops here."""
    return solved_for(state.network(), [state.options()])[0]


def solutions_by_mode(
    network: Network, options: Options, modes: Sequence[Sharing]
) -> dict[Sharing, Solution]:
    """The problem in several modes. Another mode than the chosen one is left out if too large."""
    problems = {}
    for mode in modes:
        try:
            require_solvable(network, options.replace(sharing=mode))
            problems[mode] = options.replace(sharing=mode)
        except LimitError as error:
            if mode == options.sharing:
                raise
            st.caption(for_markdown(f"{MODE_NAMES[mode]} is left out. {error}"))
    answers = solved_for(network, list(problems.values()))
    return {mode: answer.solution for mode, answer in zip(problems, answers, strict=True)}


def solved_for(network: Network, problems: Sequence[Options]) -> list[Solved]:
    """Answers to several problems, behind one Run button. Each is cached by itself."""
    problems = [within_time_limit(options) for options in problems]
    for options in problems:
        require_solvable(network, options)
    keys = {options: key_of(solve_and_verify, network, options) for options in problems}
    found = {options: _cached(key) for options, key in keys.items()}
    missing = [options for options, result in found.items() if result is None]
    if missing:
        work = sum(effort(network, options) for options in missing)

        def keep(results: list[Solved], size: int) -> None:
            for options, result in zip(missing, results, strict=True):
                found[options] = result
                # Entries of one answer must fit side by side, however large it is.
                _store(work).put(keys[options], result, min(size, 2**29) // len(problems))

        _run(solve_and_verify, (network, missing), work, keep, _size_of(network))
        found = {options: found[options] or _cached(keys[options]) for options in found}
    if None in found.values():
        st.rerun()
    return [found[options] for options in problems]  # type: ignore[misc]


def compute(function: Callable[..., Result], *arguments: Any, work: float, what: str) -> Result:
    """`function(*arguments, progress=…)`, cached. Until there is a result, the page stops here.

    `work` is in the units of `workload.effort`, and `what` is plain text on what Run will do.
    The function must be importable without Streamlit, and never return None.
    """
    key = key_of(function, *arguments)
    if (result := _cached(key)) is None:
        _run(
            function, arguments, work, lambda value, size: _store(work).put(key, value, size), what
        )
        if (result := _cached(key)) is None:
            st.rerun()
    return result


def within_time_limit(options: Options) -> Options:
    """The optimum gives its best flow so far, before its job would be stopped with nothing."""
    if options.by_rule:
        return options
    return options.replace(time_limit=0.6 * workers.time_limit())


def _size_of(network: Network) -> str:
    commodities = counted(len(network.commodities), "commodity", "commodities")
    return f"Solve for {counted(len(network.arcs), 'arc')} and {commodities}."


def _store(work: float) -> Store:
    return _LIGHT_RESULTS if work <= LIGHT else _HEAVY_RESULTS


def _cached(key: str) -> Any | None:
    result = _LIGHT_RESULTS.get(key)
    return _HEAVY_RESULTS.get(key) if result is None else result


def _run(
    function: Callable[..., Any], arguments: tuple[Any, ...], work: float, keep: Keep, what: str
) -> None:
    if work <= LIGHT:
        result = function(*arguments, progress=lambda done, stage: None)
        keep(result, _LIGHT_OVERHEAD * len(pickle.dumps(result)))
        return
    key, place = key_of(function, *arguments), st.empty()
    running_key, job = st.session_state.get("job", (None, None))
    if running_key != key:
        with place.container(border=True):
            st.markdown(f"**This is a large problem, so it waits for you.** {for_markdown(what)}")
            if not st.button("Run", type="primary", icon=":material/play_arrow:", key="run"):
                st.stop()
        _cancel()
        job = workers.Job(function, arguments, keep)
        st.session_state["job"] = key, job
    with place.container(border=True):
        bar = st.progress(0.0, "Starting")
        st.button("Cancel", on_click=_cancel, key="cancel")
    # Each update of the bar is also where Streamlit can interrupt this run for a click.
    while not job.wait(0.2):
        done, stage = job.progress
        bar.progress(min(max(done, 0.0), 1.0), for_markdown(stage))
    place.empty()
    del st.session_state["job"]
    if job.error:
        raise job.error


def _cancel() -> None:
    """A client has one job at a time."""
    _, job = st.session_state.pop("job", (None, None))
    if job:
        job.cancel()
