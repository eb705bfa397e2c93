"""A network and its parts."""

from mcf_core.network.arrays import Bools, Floats, Indexed, Ints
from mcf_core.network.fields import whole_steps
from mcf_core.network.helpers import HelperArc, HelperNode
from mcf_core.network.network import (
    Network,
    as_written,
    fingerprint,
    indexed,
    real_arcs,
    real_nodes,
    unlimited_capacity,
    uses_extensions,
)
from mcf_core.network.parts import Arc, Commodity, Node, Period, Terminals, effective_demand

__all__ = [
    "Arc",
    "Bools",
    "Commodity",
    "Floats",
    "HelperArc",
    "HelperNode",
    "Indexed",
    "Ints",
    "Network",
    "Node",
    "Period",
    "Terminals",
    "as_written",
    "effective_demand",
    "fingerprint",
    "indexed",
    "real_arcs",
    "real_nodes",
    "unlimited_capacity",
    "uses_extensions",
    "whole_steps",
]
