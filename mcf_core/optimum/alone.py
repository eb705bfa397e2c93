"""What one commodity can deliver with the network to itself.

With constant capacities and no supplies or needs, a temporally repeated flow is a maximum flow over
time, storage adds nothing, and a minimum cut over time proves it (Ford–Fulkerson). That also holds
under contraflow, since the flow never uses both directions of an arc. Otherwise the repeated flow
on the peaks gives an upper bound.
"""

import math
from dataclasses import replace

import numpy as np

from mcf_core.flows.repeated import repeated_flow
from mcf_core.optimum.problem import Problem
from mcf_core.results import Routing, Runs


def best_repeated_flow(problem: Problem, commodity: int) -> Routing:
    """The commodity's best temporally repeated flow alone, on the arcs' peak capacities.

    It takes no account of schedules, supplies, needs or the demand.
    """
    net = problem.net
    capacity = net.capacity * (problem.usable[commodity] & (net.tail != net.head))
    return repeated_flow(net, commodity, capacity, math.inf, problem.horizon)


def repeated_flow_is_maximal(problem: Problem, commodity: int) -> bool:
    """Whether the commodity meets no schedule, supply or need."""
    is_special = problem.net.is_scheduled | np.isfinite(problem.terminal_limits)
    return not (is_special & problem.usable[commodity]).any()


def cut_as_dual_values(cut: Runs) -> Runs:
    """The dual value 1 on each arc copy of the cut, so that no path is shorter than 1."""
    return replace(cut, value=np.ones(len(cut)))
