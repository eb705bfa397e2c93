"""What happens on one arc, in plain sentences."""

import numpy as np

from mcf_core.captions.digits import adding_up, amount, difference, rounded
from mcf_core.captions.names import (
    arc_name,
    are_many,
    as_sentence,
    commodity_list,
    commodity_phrase,
    does,
    goes_by_its_ends,
    possessive,
    rate_unit,
)
from mcf_core.contraflow import ReversedArc
from mcf_core.network import Floats, Network
from mcf_core.quantities import ArcUse, capacity_over_time, held, load, sent
from mcf_core.solution import Solution
from mcf_core.support.phrases import listed

_MOST_NAMED = 3
# Below this part of an arc's capacity, a difference is the solver's rounding error.
_NOISE = 1e-9


def flow_of_share(
    solution: Solution, flow: float, share: float, capacity: float | None = None
) -> str:
    """A label with a flow and its share: '4 of 5', or '2 + 3' if 3 are reclaimed beyond it.

    Without shares it is the flow alone. Given the arc's `capacity`, it is rounded for a picture.
    """

    def written(value: float) -> str:
        return amount(solution.network, value) if capacity is None else rounded(value, capacity)

    if not solution.options.by_rule or share == flow == 0:
        return written(flow)
    if flow > share * (1 + _NOISE):
        return f"{written(share)} + {written(flow - share)}"
    return f"{written(flow)} of {written(share)}"


def step_sentence(solution: Solution, use: ArcUse, column: int) -> str:
    """A sentence on who gets the arc at one step, and why any of it goes unused.

    `column` is the step's position in `use.steps`.
    """
    if not use.capacities[column]:
        return why_closed(solution.network, use)
    if not use.enterable[column]:
        return f"Nothing that enters now would be across by step {solution.horizon:,}."
    text = as_sentence(_ArcAtStep(solution, use, column).sentence())
    now, usual = use.capacities[column], solution.network.arcs[use.arc].capacity
    if usual and now != usual:
        change = "narrowed" if now < usual else "widened"
        text = f"The arc is {change} from its usual {rounded(usual, use.capacity)}. {text}"
    if use.kept_exact[column]:
        text += " Rounding would block a commodity, so these shares stay exact."
    return text


def step_in_percent(solution: Solution, use: ArcUse, column: int) -> str:
    """A shorter `step_sentence`, for a figure that gives each commodity's numbers itself."""
    flow, idle = use.flows[:, column].sum(), use.idle[:, column].sum()
    if not flow + idle:
        return step_sentence(solution, use, column)
    return _in_percent(flow, idle, use.capacities[column])


def horizon_in_percent(solution: Solution, arc: int) -> str:
    """A sentence on how much of the arc's capacity is used and idle over all steps."""
    flow, shares = load(solution)[arc], held(solution)[:, arc].sum()
    if not flow + shares:
        return "Nobody uses the arc."
    return _in_percent(flow, max(shares - flow, 0), capacity_over_time(solution)[arc])


def _in_percent(flow: float, idle: float, capacity: float) -> str:
    parts = [100 * each / capacity for each in (flow, idle)]
    used, unused = adding_up(parts, 100)[0]
    text = f"Flow fills {'under 1' if flow and used == '0' else used}% of the arc"
    return text + ("." if unused == "0" else f", and idle shares {unused}%.")


def why_closed(network: Network, use: ArcUse) -> str:
    """A sentence for a step at which the arc has no capacity."""
    if use.capacity:
        return "The arc is closed, so nothing can enter it."
    name = network.arcs[use.arc].id
    if any(isinstance(arc, ReversedArc) and arc.original == name for arc in network.arcs):
        return "All lanes of this arc are reversed, so nothing can enter it."
    return "The arc has no capacity, so nothing can enter it."


class _ArcAtStep:
    """One column of an `ArcUse`, and the sentences that can describe it."""

    def __init__(self, solution: Solution, use: ArcUse, column: int) -> None:
        self.network, self.mode = solution.network, solution.options.mode
        self.peak = use.capacity
        self.shares, self.flows = use.shares[:, column], use.flows[:, column]
        self.idle, self.competitor_count = (
            use.idle[:, column],
            np.count_nonzero(use.weights[:, column]),
        )
        self.early, self.late = use.early[:, column], use.late[:, column]
        self.holders = np.flatnonzero(self.shares + self.flows).tolist()
        # Several names such as '1 to 2' among the amounts could not be told from them.
        numbered = any(goes_by_its_ends(self.network, each) for each in self.holders)
        self.most_named = 1 if numbered else _MOST_NAMED
        self.absent = np.flatnonzero((self.early | self.late) & (self.shares == 0)).tolist()
        extra = self.flows - self.shares
        self.reclaimed = extra[extra > _NOISE * self.peak].sum() if solution.options.reclaim else 0
        self.full = self.flows.sum() >= use.capacities[column] * (1 - _NOISE)
        self.capacity = self.written(use.capacities[column])
        if self.network.step_seconds is not None:
            self.capacity += " " + rate_unit(self.network, solution.horizon is None)

    def sentence(self) -> str:
        if not self.holders:
            reason = self.why_absent(self.absent)
            return f"Nobody uses the arc; {reason}." if reason else "Nobody uses the arc."
        if self.reclaimed or not self.mode.has_shares or len(self.holders) > self.most_named:
            return self.in_use()
        if self.mode.shares_vary and self.competitor_count == 1:
            return self.lone_competitor()
        return self.unused() if self.idle.any() else self.in_use()

    def written(self, value: float) -> str:
        return rounded(value, self.peak)

    def why_absent(self, commodities: list[int]) -> str | None:
        """The reason that holds for all of these commodities, if there is one."""
        names = commodity_list(self.network, commodities)
        if commodities and self.early[commodities].all():
            return f"{names} {'are' if are_many(names) else 'is'} not here yet"
        if commodities and self.late[commodities].all():
            return f"{names} could no longer arrive in time"
        return None

    def in_use(self) -> str:
        """A sentence on how much of the capacity is used, reclaimed and idle."""
        total, users = self.written(self.flows.sum()), np.count_nonzero(self.flows)
        text = (
            f"All {self.capacity} in use" if self.full else f"{total} of the {self.capacity} in use"
        )
        if users > self.most_named:
            text += f", by {users:,} commodities"
        elif users:
            text += f" ({self.by_whom()})"
        if self.reclaimed:
            text += f"; {self.written(self.reclaimed)} of that reclaimed from unused shares"
        if self.idle.any():
            text += f"; {self.written_idle()} reserved in shares that go unused"
        return text + "."

    def by_whom(self) -> str:
        """A phrase that names the users, with amounts if their rounded values add up."""
        users = np.flatnonzero(self.flows).tolist()
        flows = self.flows[users]
        if adding_up(flows, self.peak)[0] == list(map(self.written, flows)):
            return _by_whom(self.network, self.flows, self.peak)
        return f"by {commodity_list(self.network, users)}"

    def written_idle(self) -> str:
        """The idle total, rounded so that it and the printed flow add up to their sum."""
        used, idle = self.flows.sum(), self.idle.sum()
        return difference(used + idle, used, self.peak)

    def lone_competitor(self) -> str:
        """A sentence for a step at which only one commodity competes for the arc."""
        (holder,) = self.holders
        name, reason = commodity_phrase(self.network, holder), self.why_absent(self.absent)
        gets = f"{does(name, 'get')} all {self.capacity}"
        text = f"{reason}, so {gets}" if reason else f"With no rival, {gets}"
        if self.idle[holder]:
            text += (
                f", and {'use' if are_many(name) else 'uses'} {self.written(self.flows[holder])}"
            )
        return text + "."

    def unused(self) -> str:
        """A sentence on whose shares lie idle, and why."""
        idlers, idle = np.flatnonzero(self.idle).tolist(), self.written_idle()
        unused = f"{idle} of the {self.capacity} {'goes' if idle == '1' else 'go'} unused"
        reason = None if self.flows[idlers].any() else self.why_absent(idlers)
        if reason and not self.flows.any() and len(idlers) > 1:
            return f"{reason}, so the whole arc goes unused."
        if reason:
            return f"{reason}, so {possessive(commodity_list(self.network, idlers))} {unused}."
        return f"{listed([self.uses_of_share(each) for each in idlers])}, so {unused}."

    def uses_of_share(self, commodity: int) -> str:
        flow, share = self.written(self.flows[commodity]), self.written(self.shares[commodity])
        name = commodity_phrase(self.network, commodity)
        return f"{does(name, 'use')} {flow} of a share of {share}"


def _by_whom(network: Network, amounts: Floats, scale: float | None = None) -> str:
    """A phrase such as '3 by k2 and 2 by k1', rounded to add up to the printed total."""
    users = np.argsort(-amounts, kind="stable")[: np.count_nonzero(amounts)].tolist()
    names = [commodity_phrase(network, each) for each in users]
    if len(users) == 1:
        return f"all by {names[0]}"
    terms = ("a trace" if term == "0" else term for term in adding_up(amounts[users], scale)[0])
    return listed([f"{term} by {name}" for term, name in zip(terms, names, strict=True)])


def main_users(solution: Solution, arc: int) -> str:
    """A sentence on the arc's flow summed over time, and on who sends most of it."""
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
        f"{commodity_phrase(network, each)} ({rounded(amounts[each], amounts.sum())})"
        for each in largest
    ]
    return f"The arc {name} carries {total}. Its main users are {listed(users)}."
