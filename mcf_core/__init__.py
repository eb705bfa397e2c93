"""Maximum multi-commodity flow with proportional and flow-dependent capacity sharing.

The names listed here are the public interface; the modules behind them may change.
"""

from mcf_core import plot
from mcf_core.analysis.quickest import quickest_horizon
from mcf_core.errors import InputError, LimitError
from mcf_core.examples.by_name import example_network
from mcf_core.formats import read_network, write_network
from mcf_core.formats.interchange import from_frames, from_networkx, to_frames, to_networkx
from mcf_core.network import Arc, Commodity, Network, Node, Period
from mcf_core.options import Options
from mcf_core.solution import Solution
from mcf_core.solver import solve
from mcf_core.verification import Verdict, verify

__all__ = [
    "Arc",
    "Commodity",
    "InputError",
    "LimitError",
    "Network",
    "Node",
    "Options",
    "Period",
    "Solution",
    "Verdict",
    "example_network",
    "from_frames",
    "from_networkx",
    "plot",
    "quickest_horizon",
    "read_network",
    "solve",
    "to_frames",
    "to_networkx",
    "verify",
    "write_network",
]
