"""An arc's data as text: the label beside it, and its hover."""

from mcf_core.captions.digits import amount
from mcf_core.captions.names import arc_name, duration, rate_unit
from mcf_core.contraflow import ReversedArc
from mcf_core.network import Arc, Network
from mcf_core.support.escaping import for_plotly
from mcf_core.support.phrases import at_steps, counted

_MOST_PERIODS_IN_A_LABEL, _MOST_PERIODS_IN_A_HOVER = 2, 6


def arc_label(network: Network, arc: Arc, *, static: bool, in_words: bool) -> str:
    """Plain text of one or more lines, in words or in the paper's symbols u and τ."""
    capacity = amount(network, arc.capacity)
    if in_words:
        text = f"capacity {capacity}"
        time = f"\ntakes {counted(arc.transit, 'step')}" if arc.transit else "\nno delay"
    else:
        text, time = f"u={capacity}", f" τ={arc.transit}"
    lines = ["reversed"] if isinstance(arc, ReversedArc) else []
    if static:
        return "\n".join([*lines, text])
    periods = _schedule(network, arc, _MOST_PERIODS_IN_A_LABEL, "capacity " if in_words else "u=")
    return "\n".join([*lines, text + time, *periods])


def arc_hover(network: Network, place: int, static: bool) -> str:
    """An arc's name, capacity, transit time and schedule, as Plotly markup."""
    arc = network.arcs[place]
    facts = [f"capacity {amount(network, arc.capacity)} {rate_unit(network, static)}"]
    if not static:
        facts[0] += f", takes {duration(network, arc.transit)}"
        facts += _schedule(network, arc, _MOST_PERIODS_IN_A_HOVER, "capacity ")
    return "<br>".join([f"<b>{for_plotly(arc_name(network, place))}</b>", *facts])


def _schedule(network: Network, arc: Arc, most: int, prefix: str) -> list[str]:
    """A line for each period, such as 'closed at steps 3–5'."""
    shown = arc.schedule if len(arc.schedule) <= most else arc.schedule[: most - 1]
    lines = [
        f"{prefix + amount(network, each.capacity) if each.capacity else 'closed'} "
        f"{at_steps(each.first, each.last)}"
        for each in shown
    ]
    if more := len(arc.schedule) - len(shown):
        lines.append(f"and {counted(more, 'more period')}")
    return lines
