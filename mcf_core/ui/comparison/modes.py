"""What all four questions need: the modes that apply, and their solutions."""

from collections.abc import Sequence

from mcf_core.captions import standings
from mcf_core.jobs.effort import LIGHT, effort
from mcf_core.network import Network
from mcf_core.options import SHARING_MODES, Sharing
from mcf_core.solution import Solution
from mcf_core.ui import parts, solving, state


def applicable() -> list[Sharing]:
    static = state.options().static
    return [mode for mode in SHARING_MODES if mode != "flow-dependent" or not static]


def solved(network: Network, modes: Sequence[Sharing]) -> standings.ByMode:
    """With a notice if an optimum was stopped early."""
    options = state.options()
    # Modes that each solve at once on the other pages need no Run here either.
    each_light = all(effort(network, options.replace(sharing=mode)) <= LIGHT for mode in modes)
    solutions: dict[Sharing, Solution] = {}
    for together in [[mode] for mode in modes] if each_light else [list(modes)]:
        solutions |= solving.solutions_by_mode(network, options, together)
    if stopped := standings.unfinished(solutions):
        parts.notices([" ".join(stopped)])
    return solutions
