"""Cached results for the pages. Small problems are solved at once, and large ones after Run."""

import pickle
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, TypeVar

import streamlit as st

from mcf_core.analysis.closest_flow import can_find_closest_flow, closest_flow_size
from mcf_core.captions.names import is_small
from mcf_core.errors import LimitError
from mcf_core.jobs import background
from mcf_core.jobs.effort import LIGHT, Solved, effort, reroute, solve_each
from mcf_core.modes import MODES, Sharing, rules_for
from mcf_core.network import Network, real_arcs
from mcf_core.options import Options
from mcf_core.quantities import is_final
from mcf_core.solution import Solution
from mcf_core.solver import require_solvable
from mcf_core.support.escaping import for_markdown
from mcf_core.support.phrases import counted
from mcf_core.ui import running, state
from mcf_core.ui.cache import Store, key_of

Result = TypeVar("Result")

_LIGHT_RESULTS, _HEAVY_RESULTS = Store(megabytes=64), Store(megabytes=768)
# In memory, a result takes a few times the size of its pickle.
_LIGHT_OVERHEAD = 4
# Starting a job's process takes about as long as this much work.
_MOST_WORK_WITHOUT_A_JOB = 3 * LIGHT
_WORK_TO_REROUTE_A_COPY = 1.5


@dataclass(frozen=True)
class _Task:
    """A call, its `work` as in `jobs.effort`, and a function that splits its value into results."""

    function: Callable[..., Any]
    arguments: tuple[Any, ...]
    work: float
    split: Callable[[Any], list[Any]]


def solved() -> Solved:
    """The solution with the what-if's changes. Until there is one, the page stops here."""
    problems = [state.options()]
    return close_to_unchanged(problems, solved_for(state.changed_network(), problems))[0]


def close_to_unchanged(problems: Sequence[Options], answers: list[Solved]) -> list[Solved]:
    """A what-if's answers on a map, with their flows routed close to the unchanged network's."""
    if not state.changes() or is_small(state.changed_network()):
        return answers
    chosen = [place for place, each in enumerate(answers) if can_find_closest_flow(each.solution)]
    unchanged = solved_for(
        state.network(), [problems[each] for each in chosen], without_asking=True
    )
    answers = list(answers)
    for place, before in zip(chosen, unchanged, strict=True):
        answers[place] = _rerouted(before.solution, answers[place].solution)
    return answers


def _rerouted(before: Solution, after: Solution) -> Solved:
    work = _WORK_TO_REROUTE_A_COPY * closest_flow_size(after)
    verified = work > _MOST_WORK_WITHOUT_A_JOB
    task = _Task(reroute, (before, after, verified), work, lambda result: [result])
    what, key = "Route the flow close to the unchanged one.", key_of(reroute, before, after)
    return _cached_or_computed([key], lambda missing: task, what, without_asking=True)[0]


def solved_at_once() -> Solved | None:
    """The solution without the what-if's changes, if it is cached or takes about a second."""
    network, options = state.network(), state.options()
    require_solvable(network, options)
    most_work = 2 * LIGHT
    key, task = key_of(solve_each, network, options), _solve_task(network, [options], most_work)
    known = _cached(key) or running.stopped_results().get(key)
    if known is None and task.work <= most_work:
        return _compute_here(task, [key])[key]
    return known


def solutions_by_mode(
    network: Network, options: Options, modes: Sequence[Sharing]
) -> dict[Sharing, Solution]:
    """Solve in several modes. One over the size limit is left out, unless it is the chosen mode."""
    problems = {}
    for mode in modes:
        try:
            require_solvable(network, options.replace(sharing=mode))
            problems[mode] = options.replace(sharing=mode)
        except LimitError as error:
            if mode == options.sharing:
                raise
            st.caption(for_markdown(f"{MODES[mode].name} is left out. {error}"))
    listed = list(problems.values())
    answers = close_to_unchanged(listed, solved_for(network, listed))
    return {mode: answer.solution for mode, answer in zip(problems, answers, strict=True)}


def under_the_rules() -> dict[Sharing, Solution]:
    """Solve the current problem under each rule that applies, and in the chosen mode."""
    options = state.options()
    rules = [mode.key for mode in rules_for(options.static)]
    modes = list(dict.fromkeys([*rules, options.sharing]))
    return solutions_by_mode(state.changed_network(), options, modes)


def solved_for(
    network: Network, problems: Sequence[Options], *, without_asking: bool = False
) -> list[Solved]:
    """Solve with several sets of options, behind one Run button. Each result is cached alone.

    `without_asking` skips the button, for a solve that the user's last action has asked for.
    """
    for options in problems:
        require_solvable(network, options)
    keys = [key_of(solve_each, network, options) for options in problems]
    by_key = dict(zip(keys, problems, strict=True))
    commodities = counted(len(network.commodities), "commodity", "commodities")
    what = f"Solve for {counted(len(real_arcs(network)), 'arc')} and {commodities}."
    most_work = _most_work_here(without_asking)

    def task_for(missing: list[str]) -> _Task:
        return _solve_task(network, [by_key[key] for key in missing], most_work)

    return _cached_or_computed(keys, task_for, what, without_asking)


def compute(function: Callable[..., Result], *arguments: Any, work: float, what: str) -> Result:
    """`function(*arguments, progress=…)`, cached. Until there is a result, the page stops here.

    `work` is in the units of `jobs.effort`, and `what` is plain text on what Run will do.
    The function must be importable without Streamlit, and never return None. If it takes
    `stop_when`, as `solve` does, the user is offered Stop.
    """
    task = _Task(function, arguments, work, lambda result: [result])
    return _cached_or_computed([key_of(function, *arguments)], lambda missing: task, what)[0]


def search_seconds() -> float:
    """The time for all searches of one job, short enough that they end before it is killed."""
    return 0.6 * background.time_limit()


def within_time_limit(options: Options, optima: int = 1) -> Options:
    """Limit each optimum's time, so that it returns its incumbent before the job is killed."""
    if not _solves_an_optimum(options):
        return options
    return options.replace(time_limit=search_seconds() / optima)


def _solves_an_optimum(options: Options) -> bool:
    """Whether solving searches for an optimum, as a rule with contraflow also does."""
    return options.contraflow or not options.mode.has_shares


def _most_work_here(without_asking: bool) -> float:
    """More work than this runs in a job, and not in the server's own process."""
    return _MOST_WORK_WITHOUT_A_JOB if without_asking else LIGHT


def _solve_task(network: Network, problems: list[Options], most_work_here: float) -> _Task:
    optima = sum(map(_solves_an_optimum, problems))
    limited = [within_time_limit(options, optima) for options in problems]
    # The maximum and not the sum, so that comparing modes that are each light needs no Run.
    work = max(effort(network, options) for options in problems)
    # A job verifies its answers. Any other waits until its verdict is shown below the picture.
    return _Task(solve_each, (network, limited, work > most_work_here), work, list)


def _cached(key: str) -> Any | None:
    result = _LIGHT_RESULTS.get(key)
    return _HEAVY_RESULTS.get(key) if result is None else result


def _cached_or_computed(
    keys: list[str], task_for: Callable[[list[str]], _Task], what: str, without_asking: bool = False
) -> list[Any]:
    found = {key: _cached(key) for key in keys}
    missing = [key for key, result in found.items() if result is None]
    if not missing:
        return [found[key] for key in keys]
    task, stopped = task_for(missing), running.stopped_results()
    if task.work <= _most_work_here(without_asking):
        found |= _compute_here(task, missing)
        return [found[key] for key in keys]
    if not any(map(running.is_under_way, missing)):
        if not all(key in stopped for key in missing):
            # Only the first attempt is automatic, so that Cancel and the time limit end it.
            if not without_asking or st.session_state.get("last-started") == missing:
                running.ask_to_run(what)
        elif not running.offer_another_run():
            return [stopped[key] if key in missing else found[key] for key in keys]
        st.session_state["last-started"] = missing
        running.start(set(missing), lambda stopped_early: _job(task, missing, stopped_early))
    running.wait()
    st.rerun()


def _compute_here(task: _Task, keys: list[str]) -> dict[str, Any]:
    answer = task.function(*task.arguments, progress=lambda done, stage: None)
    results = dict(zip(keys, task.split(answer), strict=True))
    size = _LIGHT_OVERHEAD * len(pickle.dumps(answer))
    for key, result in results.items():
        _LIGHT_RESULTS.put(key, result, size // len(keys))
    return results


def _job(task: _Task, keys: list[str], stopped_early: dict[str, Any]) -> background.Job:
    def keep(answer: Any, size: int, was_stopped: bool) -> None:
        for key, result in zip(keys, task.split(answer), strict=True):
            if was_stopped and not (isinstance(result, Solved) and is_final(result.solution)):
                stopped_early[key] = result
            else:
                # The size is capped so that the results of one job never evict each other.
                _HEAVY_RESULTS.put(key, result, min(size, 2**29) // len(keys))

    return background.Job(task.function, task.arguments, keep)
