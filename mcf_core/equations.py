"""Equations 1 and 2 in LaTeX, with the numbers of one arc at one step."""

from dataclasses import dataclass

import numpy as np

from mcf_core.network import indexed
from mcf_core.sharing.divide import divide, finite_weights
from mcf_core.sharing.reach import last_useful_steps
from mcf_core.solution import Solution
from mcf_core.text import counted, for_latex, number, shortened, simple_fraction

_MOST_LINES = 3


@dataclass(frozen=True)
class Worked:
    """`latex` is empty if nobody competes. `remarks` is plain text."""

    latex: str
    remarks: str


def worked_division(solution: Solution, arc: int, step: int) -> Worked:
    """For a solution under one of the two rules."""
    net, division = indexed(solution.network), solution.raw.division
    assert division is not None
    timed = solution.options.sharing == "flow-dependent"
    at, capacity = step * timed, net.capacity[[arc]]
    shares, pressing = division.shares[:, at, arc], division.weights[:, at, net.tail[arc]]
    competes = solution.raw.claims[:, arc] & (pressing > 0)
    present = competes.copy()
    if timed:
        competes &= (
            step <= last_useful_steps(net, solution.raw.claims, solution.horizon or 0)[:, arc]
        )
    late = int((present & ~competes).sum())
    remarks = [f"Too late to arrive by T: {counted(late, 'commodity', 'commodities')}."] * bool(
        late
    )
    if not competes.any():
        return Worked("", " ".join(["Nobody competes, so the arc is idle.", *remarks]))
    weights = finite_weights(capacity, np.where(competes, pressing, 0)[:, None])
    exact, weights = divide(capacity, weights)[:, 0], weights[:, 0]
    rivals = np.flatnonzero(competes).tolist()
    shown = sorted(sorted(rivals, key=lambda each: -exact[each])[:_MOST_LINES])
    total = " + ".join(map(_typeset, weights[rivals] if len(rivals) <= 3 else [weights.sum()]))
    lines = [
        rf"u_e^{{\text{{{for_latex(shortened(solution.network.commodities[each].name))}}}}}"
        + (f"({step})" if timed else "")
        + rf" &= \frac{{{_typeset(weights[each])}}}{{{total}}} \cdot {_typeset(capacity[0])}"
        + f" = {_typeset(exact[each])}"
        + (rf" \to {_typeset(shares[each])}" if abs(shares[each] - exact[each]) > 1e-9 else "")
        for each in shown
    ]
    if len(rivals) > len(shown):
        remarks.append(f"The {len(shown)} largest of {len(rivals)} competitors are written out.")
    if np.isinf(pressing[competes]).any():
        remarks.append(
            "At its own source a commodity weighs the larger of the capacity and the greatest "
            "other weight (our reading)."
        )
    if division.kept_exact[at, arc]:
        remarks.append("Rounding would block a commodity, so these shares stay exact.")
    elif solution.options.integral:
        remarks.append("An arrow leads to the share after rounding.")
    latex = r"\begin{aligned}" + r" \\[7pt] ".join(lines) + r"\end{aligned}"
    return Worked(latex, " ".join(remarks))


def _typeset(value: float) -> str:
    if fraction := simple_fraction(float(value)):
        return rf"\tfrac{{{fraction.numerator}}}{{{fraction.denominator}}}"
    digits, _, power = number(value).replace(",", r"\,").partition("e")
    return digits + (rf" \times 10^{{{int(power)}}}" if power else "")
