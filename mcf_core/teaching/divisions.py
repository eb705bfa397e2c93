"""How one arc is divided by Equation 1 or 2, with the calculation of each share written out."""

from dataclasses import dataclass

import numpy as np

from mcf_core.captions.arithmetic import equals_sign, factor
from mcf_core.captions.digits import worked_amount
from mcf_core.captions.names import commodity_phrase, does
from mcf_core.network import Floats, indexed
from mcf_core.quantities import ArcUse, arc_use, entry_steps
from mcf_core.sharing.rounding import queue_places, split_shares
from mcf_core.solution import Solution

# Flow-dependent shares, and those of an arc with a schedule, are explained up to this step.
LAST_EXPLAINED_STEP = 60


@dataclass(frozen=True)
class ArcDivision:
    """The division of an arc at one step. Arrays have an entry for each commodity."""

    solution: Solution
    arc: int
    use: ArcUse
    step: int

    @property
    def capacity(self) -> float:
        return float(self.use.capacities[self.step])

    @property
    def weights(self) -> Floats:
        """The bottlenecks or inflows, before priorities; 0 for one that does not compete."""
        return self.use.plain_weights[:, self.step]

    @property
    def weights_with_priority(self) -> Floats:
        return self.use.weights[:, self.step]

    @property
    def exact(self) -> Floats:
        return self.use.exact[:, self.step]

    @property
    def shares(self) -> Floats:
        return self.use.shares[:, self.step]

    @property
    def competitors(self) -> list[int]:
        return list(np.flatnonzero(self.weights).tolist())

    @property
    def is_kept_exact(self) -> bool:
        """Whether rounding was undone, because it would have blocked a commodity."""
        return bool(self.use.kept_exact[self.step])

    @property
    def is_rounded(self) -> bool:
        return not np.allclose(self.exact, self.shares, rtol=1e-12, atol=1e-9)

    def has_same_numbers(self, other: "ArcDivision") -> bool:
        return (
            self.capacity == other.capacity
            and np.array_equal(self.weights, other.weights)
            and np.array_equal(self.shares, other.shares)
        )

    def calculation(self, commodity: int) -> str:
        """A share's calculation: '5 × 4 ÷ 10 = 2'. A priority multiplies the weight, 4."""
        network, priority = self.solution.network, float(self.use.priorities[commodity])
        weight, total = self.weights[commodity], self.weights_with_priority.sum()
        numerator = factor(network, weight)
        if priority != 1:
            numerator = f"({worked_amount(network, priority)} × {worked_amount(network, weight)})"
        share = self.exact[commodity]
        return (
            f"{factor(network, self.capacity)} × {numerator} ÷ {factor(network, total)} "
            f"{equals_sign(network, self.capacity, priority, weight, total, share)} "
            f"{worked_amount(network, share)}"
        )

    def rounding_reason(self) -> str:
        """The rule that separates the last commodity to be rounded up from the next in line."""
        network, competitors = self.solution.network, np.array(self.competitors)
        weights = self.weights_with_priority[competitors, None]
        demand = indexed(network).demand[competitors]
        whole, fraction = split_shares(np.array([self.capacity]), weights)
        queue = np.argsort(queue_places(whole, fraction, weights, demand)[:, 0])
        served = int(np.clip(np.ceil(self.capacity - whole.sum() - 1e-9), 1, len(queue) - 1))
        last, following = queue[served - 1], queue[served]
        rules = {
            "the fractional part is larger": fraction[:, 0],
            "the fractions tie and the whole part is larger": whole[:, 0],
            "the shares tie and the demand is larger": demand,
        }
        deciding = (rule for rule, keys in rules.items() if keys[last] != keys[following])
        rule = next(deciding, "all else ties and the listed order decides")
        winner, loser = (commodity_phrase(network, competitors[at]) for at in (last, following))
        return f"{does(winner, 'come')} before {loser}, as {rule}"


def varies_over_time(solution: Solution, arc: int) -> bool:
    return solution.options.mode.shares_vary or arc in indexed(solution.network).scheduled_arcs


def divisions_by_step(solution: Solution, arc: int) -> list[ArcDivision]:
    """The arc's division at each step at which it can be entered; only one if it never varies."""
    most = LAST_EXPLAINED_STEP + 1 if varies_over_time(solution, arc) else 1
    count = int(min(entry_steps(solution)[arc], most))
    if not count:
        return []
    use = arc_use(solution, arc, np.arange(count))
    return [ArcDivision(solution, arc, use, step) for step in range(count)]


def distinct_divisions(solution: Solution, arc: int) -> list[tuple[ArcDivision, int]]:
    """Each division that differs from the one before it, with the last step at which it holds."""
    distinct: list[tuple[ArcDivision, int]] = []
    for division in divisions_by_step(solution, arc):
        if distinct and distinct[-1][0].has_same_numbers(division):
            distinct[-1] = distinct[-1][0], division.step
        else:
            distinct.append((division, division.step))
    return distinct
