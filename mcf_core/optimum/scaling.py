"""Units for the restricted master problem, so that capacities of 10⁻⁶ and 10¹² can stand together.

HiGHS has absolute tolerances, so the amounts that matter should be near 1,000 units. With row r in
the unit ρ_r, column j in the unit γ_j and the objective in the unit ω, HiGHS sees

    a_rj γ_j / ρ_r,     b_r / (ρ_r σ),     c_j γ_j / ω,

where σ is one more factor on all amounts. All units are powers of two, which divide without error.

Large amounts decide the total, so there ρ = γ = ω = 1, and σ follows the widest path. The smallest
commodity can decide the fraction, so there σ = 1, and each row has a unit of its own size.
"""

import numpy as np

from mcf_core.network import Floats, Ints
from mcf_core.optimum.constraints import Constraints
from mcf_core.optimum.highs import Entries
from mcf_core.optimum.paths import Paths
from mcf_core.optimum.problem import Problem

_TYPICAL_AMOUNT = 1024
_GREATEST_ENTRY = 2**20
_REFINEMENT = 2**12


class Scaling:
    def __init__(self, problem: Problem, constraints: Constraints) -> None:
        self._problem, self._constraints = problem, constraints
        self._widest, self._factor = 0.0, 1.0
        self._follows_paths = bool(constraints.flow_profit)
        self.of_rows, self._of_objective = np.ones(len(constraints.limit)), 1.0
        if not self._follows_paths:
            targets = constraints.size[constraints.least_rows]
            self.of_rows = _unit_for(np.clip(constraints.size, targets.min(), targets.max()))
            self._of_objective = float(_unit_for(targets.sum()))

    def of_paths(self, entries: Entries) -> Floats:
        """Each new column's unit γ: that of its target, unless it crosses a far narrower arc."""
        is_target = entries.value < 0
        allowed = self.of_rows[entries.row] * np.where(is_target, 1, _GREATEST_ENTRY)
        units = np.full(entries.column.max() + 1, self.of_rows.max())
        np.minimum.at(units, entries.column, allowed)
        return units

    def adapt_to(self, paths: Paths) -> bool:
        """Let σ follow these paths, if one is the widest so far. Returns whether σ was set."""
        if not self._follows_paths:
            return False
        widest = paths.tightest(self._problem, self._problem.limits).max()
        if widest <= self._widest:
            return False
        self._widest, self._factor = widest, float(_unit_for(widest))
        return True

    def refine(self) -> bool:
        """Make σ as small as floats allow, so that small amounts count. This works only once."""
        if not self._follows_paths:
            return False
        self._follows_paths, self._factor = False, self._factor / _REFINEMENT
        return True

    def limits(self, rows: Ints) -> Floats:
        return self._constraints.limit[rows] / (self.of_rows[rows] * self._factor)

    def profits(self, profits: Floats | int, units: Floats) -> Floats:
        return profits * units / self._of_objective

    def amounts(self, values: Floats, units: Floats) -> Floats:
        return values * units * self._factor

    def dual_values(self, scaled: Floats, rows: Ints) -> Floats:
        """HiGHS's dual values in the problem's own units, with noise set to 0.

        A value is noise only if it is tiny both before and after the conversion.
        """
        values = scaled * self._of_objective / self.of_rows[rows]
        return np.where(np.maximum(values, scaled) < 1e-11, 0, values)


def _unit_for(amounts: Floats) -> Floats:
    return 2.0 ** np.frexp(amounts)[1] / _TYPICAL_AMOUNT
