"""The best flow and the best bound so far, and who may stop the search for better ones."""

import math
import time
from collections.abc import Callable
from dataclasses import replace
from functools import cached_property

import numpy as np

from mcf_core.network import Floats
from mcf_core.optimum.goals import Goal
from mcf_core.optimum.pricing import Pricer
from mcf_core.optimum.problem import Problem
from mcf_core.optimum.trips import TripFlow
from mcf_core.results import Certificate
from mcf_core.support.phrases import number

StopWhen = Callable[[float, float], bool]


class Watcher:
    """Tells the caller how the search stands. Once it has said to stop, it keeps saying so."""

    def __init__(
        self,
        time_limit: float | None,
        progress: Callable[[float, str], None],
        stop_when: StopWhen | None,
    ) -> None:
        self._deadline = time.monotonic() + (time_limit or math.inf)
        self.progress, self._stop_when = progress, stop_when
        self.stopped = False

    def says_stop(self, name: str, found: float, bound: float) -> bool:
        stage = f"Best {name} so far {number(found)}; at most {number(bound)}"
        self.progress(min(found / bound, 1) if bound else 1, stage)
        if time.monotonic() >= self._deadline:
            self.stopped = True
        if self._stop_when and self._stop_when(found, bound):
            self.stopped = True
        return self.stopped


class Search:
    """Every method offers what it finds, and the best of each kind is kept."""

    def __init__(self, problem: Problem, goal: Goal, watcher: Watcher) -> None:
        self.problem, self.goal, self.watcher = problem, goal, watcher
        self.found = 0.0
        self._flow: TripFlow | Callable[[], TripFlow] = TripFlow.joined([])
        self._proof = Certificate(np.zeros((0, 0)), math.inf)

    @cached_property
    def pricer(self) -> Pricer:
        return Pricer(self.problem)

    @property
    def is_proved(self) -> bool:
        return self.is_within(1e-10)

    @property
    def flow(self) -> TripFlow:
        if callable(self._flow):
            self._flow = self._flow()
        return self._flow

    @property
    def proof(self) -> Certificate:
        # Float noise must not put the bound below a flow that exists.
        return replace(self._proof, bound=max(self._proof.bound, self.found))

    def offer_flow(self, values: Floats, flow: TripFlow | Callable[[], TripFlow]) -> None:
        """A feasible flow with these values, or a way to trace it if it is ever needed."""
        if (reached := self.goal.reached(values)) > self.found:
            self.found, self._flow = reached, flow

    def offer_prices(self, prices: Floats, cheapest: Floats) -> None:
        """Any prices from 0 up, [step, arc], with the pricer's sweep of them."""
        proof = self.goal.certificate(self.problem, prices, cheapest)
        # Of two equal bounds the later has the better prices: those of the solved program.
        if proof.bound <= self._proof.bound * (1 + 1e-12):
            self._proof = proof

    def is_within(self, gap: float) -> bool:
        return self.found >= self._proof.bound * (1 - gap)

    def must_stop(self) -> bool:
        return self.watcher.says_stop(self.goal.name, self.found, self.proof.bound)
