"""What all four questions need: the modes that apply, and their solutions."""

from collections.abc import Sequence

from mcf_core.captions import standings
from mcf_core.network import Network
from mcf_core.options import SHARING_MODES, Sharing
from mcf_core.ui import jobs, parts, state


def applicable() -> list[Sharing]:
    static = state.options().static
    return [mode for mode in SHARING_MODES if mode != "flow-dependent" or not static]


def solved(network: Network, modes: Sequence[Sharing]) -> standings.ByMode:
    """With a notice for each optimum that was stopped early."""
    solutions = jobs.solutions_by_mode(network, state.options(), modes)
    parts.notices(standings.unfinished(solutions))
    return solutions
