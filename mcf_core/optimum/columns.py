"""Column generation: trips are added to the program while one costs less than it is worth."""

from collections.abc import Generator

import numpy as np

from mcf_core.network import Floats
from mcf_core.optimum.goals import LEAST_GAIN, Fraction
from mcf_core.optimum.master import Answer, FractionMaster, Master, TotalMaster
from mcf_core.optimum.problem import Problem, TripFlow
from mcf_core.optimum.search import Search

# Added to every move, so that of equally priced trips a short one wins and none runs in circles.
_NUDGE = 1e-12


def rounds_of_columns(search: Search, reserved: TripFlow) -> Generator[int, None, None]:
    """Improve the search's flow, round by round, to the end. Each round yields its work.

    `reserved` is sent in any case, and the program gets what it leaves.
    """
    problem, goal = search.problem, search.goal
    capacity = np.maximum(problem.capacity - reserved.loads(problem), 0)
    limits = np.maximum(problem.limits - reserved.values(problem), 0)
    master: Master
    if isinstance(goal, Fraction):
        master, worth = FractionMaster(capacity, goal, search.must_stop), 1.0 * (goal.wishes > 0)
    else:
        floors = np.where(reserved.values(problem) > 0, 0, goal.floors)
        master, worth = (
            TotalMaster(capacity, floors, limits, search.must_stop),
            np.ones(len(limits)),
        )
    answer: Answer | None = Answer(TripFlow.joined([]), np.zeros(len(capacity)), worth)
    if master.add(search.flow.trips):
        answer = master.solve()
    while answer is not None:
        flow = _within(problem, answer.flow, capacity, limits, goal.needs)
        flow = TripFlow.joined([flow, reserved])
        search.offer_flow(flow.values(problem), flow)
        prices = answer.prices.reshape(problem.steps, -1)
        cheapest = search.pricer.sweep(prices + _nudges(problem, flow), wait=_NUDGE)
        search.offer_prices(prices, cheapest)
        if search.is_within(1e-10) or search.must_stop():
            return
        gaining = np.nonzero(cheapest < answer.worth * (1 - LEAST_GAIN))
        if not master.add(search.pricer.trips(*gaining)):
            return
        yield master.program.last_pivots * master.program.rows
        answer = master.solve()


def _nudges(problem: Problem, flow: TripFlow) -> Floats:
    """Most prices are 0. Among free trips, those with room left end the search soonest."""
    loads = flow.loads(problem)
    loaded = np.flatnonzero(loads)
    loads[loaded] = 30 * np.minimum(loads[loaded] / problem.capacity[loaded], 1) ** 8
    return _NUDGE * (1 + loads.reshape(problem.steps, -1))


def _within(
    problem: Problem, flow: TripFlow, capacity: Floats, limits: Floats, needs: Floats
) -> TripFlow:
    """Take back what the solver's tolerance let through, and drop what is only its noise."""
    trips, loads, values = flow.trips, flow.loads(problem), flow.values(problem)
    fits = np.divide(capacity, loads, out=np.ones(len(loads)), where=loads > capacity)
    allowed = np.divide(limits, values, out=np.ones(len(values)), where=values > limits)
    rates = flow.rates * np.minimum(trips.least(fits), allowed[trips.commodity])
    size = np.minimum(limits, np.where(needs > 0, needs, np.inf))[trips.commodity]
    return TripFlow(trips, rates).where(rates > 1e-12 * np.minimum(trips.least(capacity), size))
