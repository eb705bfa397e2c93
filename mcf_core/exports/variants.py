"""The extra solutions that a handout holds: other modes, and other horizons."""

from mcf_core.analysis.closest_flow import closest_flow
from mcf_core.captions.names import is_small
from mcf_core.errors import LimitError
from mcf_core.jobs.effort import LIGHT, Solved, effort
from mcf_core.modes import Sharing, modes_for
from mcf_core.options import Options
from mcf_core.quantities import given_network
from mcf_core.solver import solve
from mcf_core.verification import verify

# A few seconds of solving, for each other mode and again for all other horizons together.
_MOST_EFFORT = 6 * LIGHT
_TIME_LIMIT = 10.0

Variants = dict[int | None, dict[Sharing, Solved]]


def variants(asked: Solved) -> Variants:
    """Solutions by horizon and mode. Every horizon has the same modes: those quick to solve."""
    network, options = given_network(asked.solution), asked.solution.options

    def problem(mode: Sharing, horizon: int | None) -> Options:
        return options.replace(sharing=mode, horizon=horizon, time_limit=_TIME_LIMIT)

    def solved(mode: Sharing, horizon: int | None) -> Solved:
        solution = solve(network, problem(mode, horizon))
        return Solved(solution, verify(solution))

    own: dict[Sharing, Solved] = {}
    for mode in (each.key for each in modes_for(options.static)):
        if mode == options.sharing:
            own[mode] = asked
        elif effort(network, problem(mode, options.horizon)) <= _MOST_EFFORT:
            try:
                own[mode] = solved(mode, options.horizon)
            except LimitError:
                continue
    found = {options.horizon: own}
    others = _other_horizons(options.horizon) if is_small(network) else []
    if sum(effort(network, problem(mode, each)) for each in others for mode in own) <= _MOST_EFFORT:
        for horizon in others:
            try:
                found[horizon] = {mode: solved(mode, horizon) for mode in own}
            except LimitError:
                break
    return dict(sorted(found.items(), key=lambda each: each[0] or 0))


def what_if_variants(changed: Variants, unchanged: Variants, asked: Solved) -> Variants:
    """The solutions in `changed` whose horizon and mode `unchanged` has too.

    On a map, each is routed close to its unchanged one, as `asked` already is.
    """

    def as_shown(before: Solved, after: Solved) -> Solved:
        if after is asked or is_small(after.solution.network):
            return after
        return Solved(closest_flow(before.solution, after.solution))

    return {
        horizon: {
            mode: as_shown(unchanged[horizon][mode], solved)
            for mode, solved in by_mode.items()
            if mode in unchanged[horizon]
        }
        for horizon, by_mode in changed.items()
        if horizon in unchanged
    }


def _other_horizons(horizon: int | None) -> list[int]:
    """Eight nearby horizons; above T = 16 only four, since each adds more to the file's size."""
    if horizon is None:
        return []
    if horizon <= 16:
        first = max(1, horizon - 4)
        near = range(first, first + 9)
    else:
        stride = horizon // 5
        near = range(horizon - 2 * stride, horizon + 2 * stride + 1, stride)
    return [each for each in near if each != horizon]
