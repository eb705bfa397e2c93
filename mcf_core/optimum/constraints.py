"""The constraints that the path formulation and the arc formulation have in common.

With x(e, θ) the flow into an arc copy and v_i what commodity i delivers, each is one row:

    x(e, θ) + a r_e  ≤  u_e(θ)     capacity, where a = u_e(θ) / peak_e
    x(ē, θ) − a r_e  ≤  0          capacity of the opposite direction ē, under contraflow
    Σ_θ x(h, θ)      ≤  s_h        the supply or need of the helper arc h
    v_i              ≤  d_i        demand
    −v_i + b_i Λ     ≤  −m_i       the least amount for i: its target m_i, or its part b_i of Λ
    r_e ≤ peak_e,  Λ ≤ Λ_max       upper bounds of the side variables

The side variables are r_e, the capacity of e that is reversed, and, when the fraction λ is
maximised, Λ = λ Σ w with b_i = w_i / Σ w. Thus every variable is an amount of flow.
"""

import numpy as np

from mcf_core.network import Floats, Ints
from mcf_core.optimum.dual_values import DualValues
from mcf_core.optimum.highs import Entries
from mcf_core.optimum.objectives import Fraction, Objective
from mcf_core.optimum.problem import Problem

_NO_VARIABLE = -1


class Constraints:
    """All rows, numbered in the order above. A row whose `limit` is infinite is not needed.

    The objective is `flow_profit` for each unit delivered, plus `side_profits` · side variables.
    """

    def __init__(self, problem: Problem, objective: Objective) -> None:
        self._problem, net = problem, problem.net
        self._first_terminal = len(problem.capacity)
        self._first_demand = self._first_terminal + problem.arcs
        self._first_least = self._first_demand + problem.commodities
        first_bound = self._first_least + problem.commodities
        arcs, opposite = problem.lanes
        can_help = problem.usable[:, opposite].any(axis=0)
        arcs, opposite = arcs[can_help], opposite[can_help]
        targets, bounds = objective.targets, net.capacity[arcs]
        self.least_rows = self._first_least + np.flatnonzero(targets)
        if isinstance(objective, Fraction):
            self.flow_profit, self.side_profits = 0, np.append(np.zeros(len(arcs)), 1)
            bounds = np.append(bounds, targets.sum())
        else:
            self.flow_profit, self.side_profits = 1, np.full(len(arcs), -objective.lane_cost)
        self.bound_rows = first_bound + np.arange(len(bounds))
        # The rows that constrain the program even if no flow variable is in them.
        self.first_rows = np.append(self.least_rows, self.bound_rows)
        # Per row, the size of the amounts in it, which `scaling` needs, and its right-hand side.
        self.size = np.concatenate([problem.limits, np.where(targets, targets, np.inf), bounds])
        self.limit = self.size.copy()
        self.limit[self.least_rows] *= -1
        # A redundant row would hold every path of its commodity, and slow every pivot.
        self.limit[self._first_demand + np.flatnonzero(problem.demand_is_implied)] = np.inf
        # A row holds at most one side variable.
        self._variable = np.full(len(self.limit), _NO_VARIABLE)
        self._coefficient = np.zeros(len(self.limit))
        self._enter(self.bound_rows, np.arange(len(bounds)), 1)
        step = np.arange(problem.steps)[:, None] * problem.arcs
        per_peak = problem.capacity[step + arcs] / net.capacity[arcs]
        self._enter(step + arcs, np.arange(len(arcs)), per_peak)
        self._enter(step + opposite, np.arange(len(arcs)), -per_peak)
        self.limit[step + opposite] = 0
        if isinstance(objective, Fraction):
            self._enter(self.least_rows, len(arcs), targets[targets > 0] / targets.sum())
            self.limit[self.least_rows] = 0
            # Λ_max already keeps λ w_i within d_i, and more than that is of no use.
            self.limit[self._first_demand : self._first_least] = np.inf

    def _enter(self, rows: Ints, variable: Ints | int, coefficient: Floats | float) -> None:
        self._variable[rows], self._coefficient[rows] = variable, coefficient

    def reserve(self, usage: Floats) -> None:
        """Take a fixed flow's `usage` off the limits. It meets its commodities' targets."""
        rows = np.flatnonzero(usage)
        left, has_lanes = self.limit[rows] - usage[rows], self._coefficient[rows] != 0
        # A negative limit makes r_e large enough for the fixed flow in the opposite direction.
        self.limit[rows] = np.where(self._coefficient[rows] < 0, left, np.maximum(left, 0))
        self.first_rows = np.append(self.first_rows, rows[has_lanes])
        is_served = usage[self._first_demand :] > 0
        self.limit[self._first_least + np.flatnonzero(is_served)] = 0

    def flow_entries(
        self, entering: Ints, copies: Ints, delivering: Ints, commodities: Ints
    ) -> Entries:
        """The entries of flow variables in the rows that are needed.

        The variables `entering` enter these arc `copies`, and the variables `delivering` count
        towards the value of these `commodities`.
        """
        terminals = self._first_terminal + copies % max(self._problem.arcs, 1)
        demands, leasts = self._first_demand + commodities, self._first_least + commodities
        row = np.concatenate([copies, terminals, demands, leasts])
        column = np.concatenate([entering, entering, delivering, delivering])
        is_needed = np.isfinite(self.limit)[row]
        row, column = row[is_needed], column[is_needed]
        return Entries(row, column, np.where(row < self._first_least, 1.0, -1.0))

    def side_entries(self, rows: Ints) -> Entries:
        """The entries of the side variables in these rows, which are numbered from 0."""
        places = np.flatnonzero(self._coefficient[rows])
        return Entries(places, self._variable[rows[places]], self._coefficient[rows[places]])

    def dual_values(self, rows: Ints, values: Floats) -> tuple[DualValues, Floats]:
        """From the dual `values` of some `rows`: y, z, and what a unit of each commodity earns."""
        every = np.zeros(len(self.limit))
        every[rows] = values
        copies, terminals, demands = self._problem.split(every[: self._first_least])
        leasts = every[self._first_least :][: len(demands)]
        return DualValues(copies, terminals), self.flow_profit - demands + leasts
