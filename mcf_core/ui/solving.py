"""Getting results onto a page: at once if they are light, else behind Run, with progress."""

import pickle
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, TypeVar

import streamlit as st

from mcf_core.captions.names import MODE_NAMES
from mcf_core.errors import LimitError
from mcf_core.jobs import background
from mcf_core.jobs.effort import LIGHT, Solved, effort, solve_each
from mcf_core.network import Network
from mcf_core.options import Options, Sharing
from mcf_core.solution import Solution
from mcf_core.solver import require_solvable
from mcf_core.support.escaping import for_markdown
from mcf_core.support.phrases import counted
from mcf_core.ui import running, state
from mcf_core.ui.cache import Store, key_of

Result = TypeVar("Result")

_LIGHT_RESULTS, _HEAVY_RESULTS = Store(megabytes=64), Store(megabytes=768)
# As objects, a result takes a few times the room of its pickle.
_LIGHT_OVERHEAD = 4


@dataclass(frozen=True)
class _Task:
    """A call, its `work` as in `jobs.effort`, and how its answer falls into single results."""

    function: Callable[..., Any]
    arguments: tuple[Any, ...]
    work: float
    split: Callable[[Any], list[Any]]


def solved() -> Solved:
    """The current problem's answer. Until there is one, the page stops here."""
    return solved_for(state.network(), [state.options()])[0]


def solved_at_once() -> Solved | None:
    """The current problem's answer, if it is known or takes no more than a second or so."""
    network, options = state.network(), state.options()
    require_solvable(network, options)
    key, task = key_of(solve_each, network, options), _solving(network, [options])
    known = _cached(key) or running.stopped_results().get(key)
    if known is None and task.work <= 4 * LIGHT:
        return _at_once(task, [key])[key]
    return known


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


def under_the_rules() -> dict[Sharing, Solution]:
    """The current problem under each rule that it has, and in its own mode if that is no rule."""
    options = state.options()
    rules: list[Sharing] = ["proportional"]
    if not options.static:
        rules.append("flow-dependent")
    modes = list(dict.fromkeys([*rules, options.sharing]))
    return solutions_by_mode(state.network(), options, modes)


def solved_for(network: Network, problems: Sequence[Options]) -> list[Solved]:
    """Answers to several problems, behind one Run button. Each is cached by itself."""
    for options in problems:
        require_solvable(network, options)
    keys = [key_of(solve_each, network, options) for options in problems]
    by_key = dict(zip(keys, problems, strict=True))
    commodities = counted(len(network.commodities), "commodity", "commodities")
    what = f"Solve for {counted(len(network.arcs), 'arc')} and {commodities}."
    return _obtain(keys, lambda missing: _solving(network, [by_key[key] for key in missing]), what)


def compute(function: Callable[..., Result], *arguments: Any, work: float, what: str) -> Result:
    """`function(*arguments, progress=…)`, cached. Until there is a result, the page stops here.

    `work` is in the units of `jobs.effort`, and `what` is plain text on what Run will do.
    The function must be importable without Streamlit, and never return None. If it takes
    `stop_when`, as `solve` does, the user is offered Stop.
    """
    task = _Task(function, arguments, work, lambda result: [result])
    return _obtain([key_of(function, *arguments)], lambda missing: task, what)[0]


def within_time_limit(options: Options, optima: int = 1) -> Options:
    """The optima of a job give their best flows so far, before it would be ended with nothing."""
    if options.by_rule:
        return options
    return options.replace(time_limit=0.6 * background.time_limit() / optima)


def _solving(network: Network, problems: list[Options]) -> _Task:
    optima = sum(not options.by_rule for options in problems)
    limited = [within_time_limit(options, optima) for options in problems]
    # Modes that each solve at once need no Run side by side either.
    work = max(effort(network, options) for options in problems)
    # A light answer is verified when a page shows its verdict; a large one, in its job.
    return _Task(solve_each, (network, limited, work > LIGHT), work, list)


def _cached(key: str) -> Any | None:
    result = _LIGHT_RESULTS.get(key)
    return _HEAVY_RESULTS.get(key) if result is None else result


def _obtain(keys: list[str], task_for: Callable[[list[str]], _Task], what: str) -> list[Any]:
    found = {key: _cached(key) for key in keys}
    missing = [key for key, result in found.items() if result is None]
    if not missing:
        return [found[key] for key in keys]
    task, stopped = task_for(missing), running.stopped_results()
    if task.work <= LIGHT:
        found |= _at_once(task, missing)
        return [found[key] for key in keys]
    if not any(map(running.is_under_way, missing)):
        if not all(key in stopped for key in missing):
            running.ask_to_run(what)
        elif not running.offer_another_run():
            return [stopped[key] if key in missing else found[key] for key in keys]
        running.start(set(missing), lambda cut_short: _job(task, missing, cut_short))
    running.wait()
    st.rerun()


def _at_once(task: _Task, keys: list[str]) -> dict[str, Any]:
    answer = task.function(*task.arguments, progress=lambda done, stage: None)
    results = dict(zip(keys, task.split(answer), strict=True))
    size = _LIGHT_OVERHEAD * len(pickle.dumps(answer))
    for key, result in results.items():
        _LIGHT_RESULTS.put(key, result, size // len(keys))
    return results


def _job(task: _Task, keys: list[str], cut_short: dict[str, Any]) -> background.Job:
    def keep(answer: Any, size: int, was_stopped: bool) -> None:
        for key, result in zip(keys, task.split(answer), strict=True):
            if was_stopped and not (isinstance(result, Solved) and result.solution.proven):
                cut_short[key] = result
            else:
                # Results of one answer must fit side by side, however large it is.
                _HEAVY_RESULTS.put(key, result, min(size, 2**29) // len(keys))

    return background.Job(task.function, task.arguments, keep)
