"""Calculations written out for a reader to check. One whose numbers are rounded has ≈ for =."""

import math
from collections.abc import Sequence
from fractions import Fraction

from mcf_core.captions.digits import adding_up, worked_amount
from mcf_core.network import Network


def equals_sign(network: Network, *values: float) -> str:
    """'=' if all these values are written exactly, and otherwise '≈'."""

    def is_exact(value: float) -> bool:
        written = Fraction(worked_amount(network, value).replace(",", ""))
        return math.isclose(written, value, rel_tol=1e-9, abs_tol=1e-12)

    return "=" if all(map(is_exact, values)) else "≈"


def factor(network: Network, value: float) -> str:
    """A number as it stands in a quotient, where a fraction needs brackets."""
    written = worked_amount(network, value)
    return f"({written})" if "/" in written else written


def product(network: Network, rate: float, times: int) -> str:
    """A multiplication with its result, such as '2 × 3 = 6'."""
    sign = equals_sign(network, rate, rate * times)
    return (
        f"{worked_amount(network, rate)} × {times:,} {sign} {worked_amount(network, rate * times)}"
    )


def terms_and_total(network: Network, values: Sequence[float]) -> tuple[list[str], str]:
    """The written values and their total. If they must be rounded, they still add up."""
    total = math.fsum(values)
    if equals_sign(network, *values, total) == "=":
        return [worked_amount(network, value) for value in values], worked_amount(network, total)
    return adding_up(values)
