"""The words for modes, switches and arcs, the same on every page and in every export."""

from mcf_core.network import Network
from mcf_core.options import Options, Sharing
from mcf_core.text import number, shortened

MODE_NAMES: dict[Sharing, str] = {
    "proportional": "Proportional",
    "flow-dependent": "Flow-dependent",
    "optimal": "Optimal",
}
SWITCH_NAMES = {
    "integral": "Whole shares",
    "storage": "Storage at every node",
    "limit_to_demand": "Limit to demand",
    "as_printed": "Algorithm 2 as printed",
    "reclaim": "Reclaim idle capacity",
}


def problem_title(options: Options) -> str:
    """'Proportional sharing, T = 6, whole shares'"""
    optimal = options.sharing == "optimal"
    parts = [
        "The optimum" if optimal else f"{MODE_NAMES[options.sharing]} sharing",
        "static" if options.horizon is None else f"T = {options.horizon:,}",
    ]
    switched = [name for switch, name in SWITCH_NAMES.items() if getattr(options, switch)]
    return ", ".join(parts + [name[0].lower() + name[1:] for name in switched])


def arc_name(network: Network, arc: int) -> str:
    """'x → y (e3)', as plain text."""
    each = network.arcs[arc]
    return f"{shortened(each.tail)} → {shortened(each.head)} ({shortened(each.id)})"


def step_length(network: Network) -> str | None:
    """'1 min' or '30 s', if the network came in real units."""
    seconds = network.step_seconds
    if seconds is None:
        return None
    size, unit = next(
        ((size, unit) for size, unit in ((3600, "h"), (60, "min")) if seconds % size == 0), (1, "s")
    )
    return f"{number(seconds / size)} {unit}"
