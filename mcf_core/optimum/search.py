"""The incumbent and the best bound: incumbent ≤ optimum ≤ bound holds at every moment.

Each method only submits feasible flows and dual values here, so a search can stop at any time.
"""

import math
import time
from collections.abc import Callable
from dataclasses import replace
from functools import cached_property

import numpy as np

from mcf_core.optimum.dual_values import DualValues
from mcf_core.optimum.objectives import Objective
from mcf_core.optimum.paths import Flow
from mcf_core.optimum.pricing import Pricing, ShortestPaths
from mcf_core.optimum.problem import Problem
from mcf_core.results import Certificate
from mcf_core.support.phrases import number

StopWhen = Callable[[float, float], bool]


class Watcher:
    """Reports progress, and decides when to stop. Once it has said so, it keeps saying so."""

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
    """The state of one maximisation: its incumbent and its least upper bound.

    `incumbent` is the best feasible flow so far, and `value` is its objective value.
    """

    def __init__(self, problem: Problem, objective: Objective, watcher: Watcher) -> None:
        self.problem, self.objective, self.watcher = problem, objective, watcher
        self.incumbent, self.value = Flow.joined([]), 0.0
        self._certificate = Certificate(np.zeros((0, 0)), math.inf)

    @cached_property
    def pricing(self) -> Pricing:
        return Pricing(self.problem)

    @property
    def certificate(self) -> Certificate:
        """The least upper bound so far, with its dual values."""
        # Float noise must not put the bound below a flow that exists.
        return replace(self._certificate, bound=max(self._certificate.bound, self.value))

    @property
    def is_optimal(self) -> bool:
        return self.is_within(1e-10)

    def is_within(self, gap: float) -> bool:
        """Whether the relative gap between the incumbent and the bound is at most `gap`."""
        return self.value >= self._certificate.bound * (1 - gap)

    def submit_flow(self, flow: Flow) -> None:
        """A feasible flow becomes the incumbent if it is better by more than float noise."""
        if (value := self.objective.value_of(self.problem, flow)) > self.value * (1 + 1e-14):
            self.incumbent, self.value = flow, value

    def submit_duals(self, duals: DualValues, shortest: ShortestPaths | None = None) -> None:
        """Keep the bound of these dual values if it is lower. `shortest` is their pricing."""
        shortest = shortest or self.pricing.sweep(duals.lengths)
        certificate = self.objective.certificate(self.problem, duals, shortest)
        # Of two equal bounds the later is kept, since it has the solved program's dual values.
        if certificate.bound <= self._certificate.bound * (1 + 1e-12):
            self._certificate = certificate

    def must_stop(self) -> bool:
        return self.watcher.says_stop(self.objective.name, self.value, self.certificate.bound)
