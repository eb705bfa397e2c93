"""What happens on one arc, in plain sentences."""

import numpy as np

from mcf_core.captions.names import (
    amount,
    arc_name,
    are_many,
    commodity_phrase,
    does,
    rate_unit,
    rounded,
)
from mcf_core.network import Floats, Network
from mcf_core.quantities import ArcUse, sent
from mcf_core.solution import Solution
from mcf_core.support.phrases import listed

_MOST_NAMED = 3


def flow_of_share(
    solution: Solution, flow: float, share: float, capacity: float | None = None
) -> str:
    """'4 of 5' for a flow within its share, '2 + 3' for a share and what is reclaimed beyond it.

    Without shares it is the flow alone. Given the arc's `capacity`, it is rounded for a picture.
    """

    def written(value: float) -> str:
        return amount(solution.network, value) if capacity is None else rounded(value, capacity)

    if not solution.options.by_rule or share == flow == 0:
        return written(flow)
    if flow > share * (1 + 1e-9):
        return f"{written(share)} + {written(flow - share)}"
    return f"{written(flow)} of {written(share)}"


def step_sentence(solution: Solution, use: ArcUse, column: int) -> str:
    """Who gets the arc at one step, and why any of it goes unused."""
    if not use.enterable[column]:
        return f"Nothing that enters now would be across by step {solution.horizon:,}."
    said = _who_gets_it(solution, _Moment(solution, use, column))
    if use.kept_exact[column]:
        said += " Rounding would block a commodity, so these shares stay exact."
    return said


def _who_gets_it(solution: Solution, moment: "_Moment") -> str:
    if not moment.holders:
        return moment.nobody()
    if moment.reclaimed or not solution.options.by_rule or len(moment.holders) > _MOST_NAMED:
        return moment.in_use()
    if len(moment.holders) == 1 and solution.options.sharing == "flow-dependent":
        return moment.alone()
    return moment.unused() if moment.idle.any() else moment.in_use()


class _Moment:
    def __init__(self, solution: Solution, use: ArcUse, column: int) -> None:
        self.network = network = solution.network
        self.shares, self.flows = use.shares[:, column], use.flows[:, column]
        self.idle, self.early, self.late = (
            use.idle[:, column],
            use.early[:, column],
            use.late[:, column],
        )
        self.holders = np.flatnonzero(self.shares + self.flows).tolist()
        self.absent = np.flatnonzero((self.early | self.late) & (self.shares == 0)).tolist()
        extra = self.flows - self.shares
        self.reclaimed = extra[extra > 1e-9 * use.capacity].sum() if solution.options.reclaim else 0
        self.full = self.flows.sum() >= use.capacity * (1 - 1e-9)
        self.capacity = self.say(use.capacity)
        if network.step_seconds is not None:
            self.capacity += " " + rate_unit(network, solution.horizon is None)

    def say(self, value: float) -> str:
        return amount(self.network, value)

    def names(self, commodities: list[int]) -> str:
        return listed([commodity_phrase(self.network, each) for each in commodities], _MOST_NAMED)

    def why_absent(self, commodities: list[int]) -> str | None:
        """The reason that holds for all of them, if one does."""
        names = self.names(commodities)
        if commodities and self.early[commodities].all():
            return f"{names} {'are' if are_many(names) else 'is'} not here yet"
        if commodities and self.late[commodities].all():
            return f"{names} could no longer arrive in time"
        return None

    def nobody(self) -> str:
        reason = self.why_absent(self.absent)
        return f"{reason}, so the arc is empty." if reason else "Nobody uses the arc."

    def in_use(self) -> str:
        if self.full:
            said = f"All {self.capacity} in use"
        else:
            said = f"{self.say(self.flows.sum())} of the {self.capacity} in use"
        if self.flows.any() and np.count_nonzero(self.flows) <= _MOST_NAMED:
            said += f" ({_by_whom(self.network, self.flows)})"
        elif self.flows.any():
            said += f" by {np.count_nonzero(self.flows):,} commodities"
        if self.reclaimed:
            said += f"; {self.say(self.reclaimed)} reclaimed"
        if self.idle.any():
            said += f"; {self.say(self.idle.sum())} held and left idle"
        return said + "."

    def alone(self) -> str:
        (holder,) = self.holders
        name, reason = self.names([holder]), self.why_absent(self.absent)
        ending = "" if are_many(name) else "s"
        gets = f"{name} get{ending} all {self.capacity}"
        said = f"{reason}, so {gets}" if reason else f"With no rival, {gets}"
        if self.idle[holder]:
            said += f", and use{ending} {self.say(self.flows[holder])}"
        return said + "."

    def unused(self) -> str:
        idlers = np.flatnonzero(self.idle).tolist()
        idle = self.say(self.idle.sum())
        unused = f"{idle} of the {self.capacity} {'goes' if idle == '1' else 'go'} unused"
        reason = None if self.flows[idlers].any() else self.why_absent(idlers)
        if reason:
            return f"{reason}, so {'their' if are_many(self.names(idlers)) else 'its'} {unused}."
        return f"{listed([self._uses(each) for each in idlers])}, so {unused}."

    def _uses(self, commodity: int) -> str:
        name = self.names([commodity])
        flow, share = self.say(self.flows[commodity]), self.say(self.shares[commodity])
        return f"{does(name, 'use')} {flow} of {share}"


def _by_whom(network: Network, amounts: Floats) -> str:
    """'3 by k2 and 2 by k1', the largest first."""
    users = np.argsort(-amounts, kind="stable")[: np.count_nonzero(amounts)].tolist()
    if len(users) == 1:
        return f"all by {commodity_phrase(network, users[0])}"
    return listed(
        [f"{amount(network, amounts[each])} by {commodity_phrase(network, each)}" for each in users]
    )


def main_users(solution: Solution, arc: int) -> str:
    """Who sends the most over the arc, summed over time."""
    network, amounts = solution.network, sent(solution)[:, arc]
    name = arc_name(network, arc)
    if not amounts.any():
        return f"No flow crosses {name}."
    unit = rate_unit(network, True) if solution.horizon is None else "in all"
    total = f"{amount(network, amounts.sum())} {unit}".strip()
    if np.count_nonzero(amounts) <= _MOST_NAMED:
        return f"The arc {name} carries {total}: {_by_whom(network, amounts)}."
    largest = np.argsort(-amounts, kind="stable")[:_MOST_NAMED].tolist()
    users = [
        f"{commodity_phrase(network, each)} ({amount(network, amounts[each])})" for each in largest
    ]
    return f"The arc {name} carries {total}. Its main users are {listed(users)}."
