"""What all four questions need: the modes that apply, and their solutions."""

from collections.abc import Sequence

from mcf_core.captions import standings
from mcf_core.network import Network
from mcf_core.options import SHARING_MODES, Sharing
from mcf_core.ui import parts, solving, state


def applicable() -> list[Sharing]:
    static = state.options().static
    return [mode for mode in SHARING_MODES if mode != "flow-dependent" or not static]


def solved(network: Network, modes: Sequence[Sharing]) -> standings.ByMode:
    """With a notice if an optimum was stopped early."""
    solutions = solving.solutions_by_mode(network, state.options(), modes)
    if stopped := standings.unfinished(solutions):
        parts.notices([" ".join(stopped)])
    return solutions
