"""Equations 1 and 2 as HTML, with the numbers of one arc at one step."""

from collections.abc import Sequence
from html import escape

import numpy as np

from mcf_core.captions.names import amount, commodity_phrase
from mcf_core.quantities import ArcUse
from mcf_core.solution import Solution
from mcf_core.support.phrases import counted

_MOST_LINES = 3


def equation(solution: Solution, use: ArcUse, column: int, named: Sequence[int]) -> str:
    """Written out for the `named` commodities first, which are those that the figure shows."""
    if not solution.options.by_rule:
        return "<p>No equation: an optimum has no shares, only flows.</p>"
    timed = solution.options.sharing == "flow-dependent"
    if timed:
        head = "<b>Equation 2:</b> share = inflow ÷ all inflows × capacity"
    else:
        head = "<b>Equation 1:</b> share = bottleneck ÷ all bottlenecks × capacity"
        # These shares are the same at every step.
        column = 0
    rivals = np.flatnonzero(use.weights[:, column]).tolist()
    if not rivals:
        return f"<p>{head}</p><p>Nobody competes for the arc at this step.</p>"
    ranked = sorted(rivals, key=lambda each: (each not in named, -use.exact[each, column]))
    shown = sorted(ranked[:_MOST_LINES])
    lines = "".join(_line(solution, use, column, each, rivals) for each in shown)
    remarks = " ".join(_remarks(use, column, len(rivals) - len(shown)))
    return f'<p>{head}</p><div class="mcf-sums">{lines}</div><p class="mcf-aside">{remarks}</p>'


def _line(solution: Solution, use: ArcUse, column: int, commodity: int, rivals: list[int]) -> str:
    network, weights = solution.network, use.weights[:, column]
    terms = weights[rivals] if len(rivals) <= _MOST_LINES else [weights.sum()]
    total = " + ".join(amount(network, each) for each in terms)
    exact, share = use.exact[commodity, column], use.shares[commodity, column]
    result = f"<b>{amount(network, share)}</b>"
    if abs(share - exact) > 1e-9 * use.capacity:
        result = f"{amount(network, exact)}, rounded to {result}"
    return (
        f'<span class="mcf-sum">{escape(commodity_phrase(network, commodity))}: '
        f'<span class="mcf-fraction"><span>{amount(network, weights[commodity])}</span>'
        f"<span>{total}</span></span> × {amount(network, use.capacity)} = {result}</span>"
    )


def _remarks(use: ArcUse, column: int, left_out: int) -> list[str]:
    remarks = []
    if left_out:
        remarks.append(f"Not shown: {counted(left_out, 'more such sum')}.")
    if use.at_source[:, column].any():
        remarks.append(
            "A commodity that starts here counts as the capacity, or as the largest other if more."
        )
    return remarks
