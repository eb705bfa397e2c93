"""Column generation: trips are added to the program while one costs less than it is worth."""

import numpy as np

from mcf_core.network import Floats
from mcf_core.optimum.goals import LEAST_GAIN, Total
from mcf_core.optimum.master import Answer, Master
from mcf_core.optimum.problem import Problem, TripFlow, Trips
from mcf_core.optimum.search import Search

# Added to every move, so that of equally priced trips a short one wins and none runs in circles.
_NUDGE = 1e-12
# A round with this many pivots is costly. What follows depends on its pivots for each new trip.
_MANY_PIVOTS = 1000
# From here on, trips are tangled so closely that the simplex method stalls.
_STALLING = 3.3
# From here on, the network is busy. A good route is then offered at nearby departures too, and a
# falling toll keeps detours from filling the arcs that others will need.
_BUSY = 2
_NEARBY_STEPS = 30
# What a trip of average length pays, round after round.
_TOLLS = (0.6, 0.5, 0.4, 0.3, 0.2, 0.1, 0.05, 0.02, 0)


class ColumnGeneration:
    """Starts from the search's flow. `reserved` is sent in any case; the program gets the rest."""

    def __init__(self, search: Search, reserved: TripFlow) -> None:
        problem, goal = search.problem, search.goal
        self._search, self._reserved = search, reserved
        kept = reserved.values(problem.commodities)
        self._capacity = np.maximum(problem.capacity - reserved.loads(len(problem.capacity)), 0)
        self._limits = np.maximum(problem.limits - kept, 0)
        if isinstance(goal, Total):
            goal, worth = Total(np.where(kept > 0, 0, goal.floors)), np.ones(len(kept))
        else:
            worth = np.sign(goal.wishes)
        self._master = Master(goal, self._capacity, self._limits, search.must_stop)
        self._answer = Answer(TripFlow.joined([]), np.zeros(len(self._capacity)), worth)
        self._tolls: list[float] = []
        self._is_busy, self.stalls, self.work = False, False, 0
        if self._master.add(search.flow.trips):
            self._solve()

    def improve(self) -> bool:
        """One round. False if there is nothing more to do, or the search must stop."""
        search, answer, problem = self._search, self._answer, self._search.problem
        prices = answer.prices.reshape(problem.steps, -1)
        nudged = prices + _nudges(problem, answer.flow)
        cheapest = search.pricer.sweep(nudged, wait=_NUDGE)
        search.offer_prices(prices, cheapest)
        if search.is_within(1e-10) or search.must_stop():
            return False
        toll, toll_changes = 0.0, bool(self._tolls)
        if toll_changes:
            toll = self._tolls.pop(0)
            self._master.charge(toll)
            cheapest = search.pricer.sweep(nudged + toll, wait=_NUDGE)
        worth = answer.worth * (1 - LEAST_GAIN)
        trips = search.pricer.trips(*np.nonzero(cheapest < worth))
        if self._is_busy:
            trips = _at_nearby_departures(problem, trips, answer.prices + toll, worth)
        added = self._master.add(trips)
        if not ((added or toll_changes) and self._solve()):
            return False
        self._judge(self._answer.pivots, added)
        return True

    def _solve(self) -> bool:
        answer = self._master.solve()
        if answer is None:
            return False
        self._answer, search = answer, self._search
        self.work += answer.pivots * self._master.rows
        flow = _within(answer.flow, self._capacity, self._limits, search.goal.needs)
        flow = TripFlow.joined([flow, self._reserved])
        search.offer_flow(flow.values(len(self._limits)), flow)
        return True

    def _judge(self, pivots: int, added: int) -> None:
        """`stalls` is set after one round at most: the first that is costly."""
        self.stalls = False
        if self._is_busy or pivots <= max(_MANY_PIVOTS, _BUSY * added):
            return
        self._is_busy, self.stalls = True, pivots > _STALLING * added
        if isinstance(self._search.goal, Total):
            self._tolls = (np.array(_TOLLS) / self._answer.flow.trips.lengths.mean()).tolist()


def _nudges(problem: Problem, flow: TripFlow) -> Floats:
    """Most prices are 0. Among free trips, those with room left end the search soonest."""
    loads = flow.loads(len(problem.capacity))
    loaded = np.flatnonzero(loads)
    loads[loaded] = 30 * np.minimum(loads[loaded] / problem.capacity[loaded], 1) ** 8
    return _NUDGE * (1 + loads.reshape(problem.steps, -1))


def _at_nearby_departures(problem: Problem, trips: Trips, prices: Floats, worth: Floats) -> Trips:
    """The trips, and the same routes earlier and later where they are worth adding too."""
    arcs, found = len(problem.net.tail), [trips]
    last_step, last_arc = np.divmod(trips.copies[trips.starts + trips.lengths - 1], arcs)
    departure, arrival = (
        trips.copies[trips.starts] // arcs,
        last_step + problem.net.transit[last_arc],
    )
    for shift in range(-_NEARBY_STEPS, _NEARBY_STEPS + 1):
        same = trips.where((departure + shift >= 0) & (arrival + shift <= problem.horizon))
        shifted = Trips(same.commodity, same.lengths, same.copies + shift * arcs)
        price = np.add.reduceat(prices[shifted.copies], shifted.starts)
        found.append(shifted.where(price < worth[shifted.commodity]))
    return Trips.joined(found)


def _within(flow: TripFlow, capacity: Floats, limits: Floats, needs: Floats) -> TripFlow:
    """Take back what the solver's tolerance let through, and drop what is only its noise."""
    trips, loads, values = flow.trips, flow.loads(len(capacity)), flow.values(len(limits))
    fits = np.divide(capacity, loads, out=np.ones(len(loads)), where=loads > capacity)
    allowed = np.divide(limits, values, out=np.ones(len(values)), where=values > limits)
    rates = flow.rates * np.minimum(trips.least(fits), allowed[trips.commodity])
    size = np.minimum(limits, np.where(needs > 0, needs, np.inf))[trips.commodity]
    return TripFlow(trips, rates).where(rates > 1e-12 * np.minimum(trips.least(capacity), size))
