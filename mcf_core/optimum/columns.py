"""Column generation: trips are added to the program while one costs less than it is worth."""

import numpy as np

from mcf_core.network import Floats
from mcf_core.optimum.goals import LEAST_GAIN, Total
from mcf_core.optimum.master import Answer, Master
from mcf_core.optimum.pricing import NUDGE, nudged
from mcf_core.optimum.search import Search
from mcf_core.optimum.start import Start
from mcf_core.optimum.trips import TripFlow, Trips

# A good route is offered this many steps earlier and later too.
_NEARBY_STEPS = 5
# Trips are tangled so closely that the simplex method stalls if a round takes many pivots, in all
# and for each price. Near the bound that is of no account, since no other method would do better.
_MANY_PIVOTS, _PIVOTS_PER_PRICE, _NARROW_GAP = 1000, 0.2, 0.1


class ColumnGeneration:
    """`reserved` is sent in any case; the program gets the rest.

    `stalls` says that the last round was cut short, which happens once at most.
    `work` counts pivots × prices.
    """

    def __init__(self, search: Search, start: Start, reserved: TripFlow) -> None:
        problem, goal = search.problem, search.goal
        self._search, self._reserved = search, reserved
        kept = reserved.values(problem.commodities)
        self._capacity = np.maximum(problem.capacity - reserved.loads(len(problem.capacity)), 0)
        self._limits = np.maximum(problem.limits - kept, 0)
        if isinstance(goal, Total):
            goal, worth = Total(np.where(kept > 0, 0, goal.floors)), np.ones(len(kept))
        else:
            worth = np.sign(goal.wishes)
        self._master = Master(
            goal, self._capacity, self._limits, search.must_stop, start.likely_prices
        )
        self._loads = np.zeros(len(self._capacity))
        self._answer = Answer(TripFlow.joined([]), self._loads, worth)
        self._has_gained, self._has_stalled, self.stalls, self.work = False, False, False, 0
        if self._master.add(start.trips):
            packed = 0 if start.repeats is None else self._master.pack(start.repeats)
            # Nearly all of the first trips carry flow, which takes a pivot each in any case.
            self._solve(spare_pivots=len(start.trips) - packed)

    def improve(self) -> bool:
        """One round. False if there is nothing more to do, or the search must stop."""
        if self.stalls:
            return self._solve()
        search, answer, problem = self._search, self._answer, self._search.problem
        if search.is_proved:
            return False
        prices = nudged(answer.prices, self._loads / problem.capacity)
        cheapest = search.pricer.sweep(prices, wait=NUDGE)
        search.offer_prices(answer.prices.reshape(problem.steps, -1), cheapest)
        if search.must_stop() or search.is_proved:
            return False
        # Forgetting trips without gain could go round in circles.
        if self._has_gained:
            self._master.forget_hopeless_trips()
        if self._master.add(self._worth_adding(cheapest)):
            return self._solve()
        return not search.is_within(1e-9) and self._master.sharpen() and self._solve()

    def _worth_adding(self, cheapest: Floats) -> Trips:
        search, worth = self._search, self._answer.worth
        best = search.pricer.trips(*np.nonzero(cheapest < worth * (1 - LEAST_GAIN)))
        trips = best.shifted(search.problem, _NEARBY_STEPS)[1]
        # One that breaks even now is often the very one that gains after the next run.
        costs = trips.sums(self._answer.prices)
        return trips.where(costs < worth[trips.commodity] * (1 + LEAST_GAIN))

    def _solve(self, spare_pivots: int = 0) -> bool:
        search = self._search
        may_stall = not (self._has_stalled or search.is_within(_NARROW_GAP))
        many = max(int(_PIVOTS_PER_PRICE * self._master.size) + spare_pivots, _MANY_PIVOTS)
        most_pivots = many if may_stall else np.inf
        answer = self._master.solve(most_pivots)
        if answer is None:
            self.stalls = False
            return False
        self._answer, self.stalls = answer, answer.pivots >= most_pivots
        self._has_stalled |= self.stalls
        self.work += answer.pivots * self._master.size
        self._loads = answer.flow.loads(len(self._capacity))
        flow = answer.flow.within(self._capacity, self._limits, search.goal.needs, self._loads)
        flow, before = TripFlow.joined([flow, self._reserved]), search.found
        search.offer_flow(flow.values(len(self._limits)), flow)
        self._has_gained = search.found > before * (1 + 1e-9)
        return True
