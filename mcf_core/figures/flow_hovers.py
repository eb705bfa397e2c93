"""The lines that a solution adds to the hover of an arc."""

import numpy as np

from mcf_core.captions.digits import amount
from mcf_core.captions.names import rate_unit
from mcf_core.figures import style
from mcf_core.network import Ints
from mcf_core.quantities import sent
from mcf_core.solution import Solution


def flow_hovers(solution: Solution, arcs: Ints) -> dict[int, str]:
    """For each of the arcs that carries flow, its largest users, as Plotly markup."""
    network, carried, hovers = solution.network, sent(solution), {}
    unit = rate_unit(network, True) if solution.horizon is None else "in all"
    names = {
        each: f"{style.mark(each)} {style.commodity_label(network, each)}"
        for each in np.flatnonzero(carried.any(axis=1)).tolist()
    }
    for arc in arcs[carried[:, arcs].any(axis=0)].tolist():
        users = np.flatnonzero(carried[:, arc])
        largest = users[np.argsort(-carried[users, arc], kind="stable")][: style.MOST_NAMED]
        lines = [f"{names[each]}: {amount(network, carried[each, arc])} {unit}" for each in largest]
        if len(users) > len(largest):
            lines.append(f"and {len(users) - len(largest):,} more")
        hovers[arc] = "<br>".join(lines)
    return hovers
