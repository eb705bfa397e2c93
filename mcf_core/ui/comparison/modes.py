"""What all four questions need: the modes that apply, and their solutions."""

from collections.abc import Sequence

from mcf_core.captions.comparison import unfinished
from mcf_core.captions.standings import ByMode
from mcf_core.modes import Sharing, modes_for
from mcf_core.network import Network
from mcf_core.ui import parts, solving, state


def applicable() -> list[Sharing]:
    return [mode.key for mode in modes_for(state.options().static)]


def solved(network: Network, modes: Sequence[Sharing]) -> ByMode:
    """The solutions in these modes. A notice on the page says if an optimum was stopped early."""
    solutions = solving.solutions_by_mode(network, state.options(), modes)
    if stopped := unfinished(solutions):
        parts.notices([" ".join(stopped)])
    return solutions
