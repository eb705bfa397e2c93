"""Exercises generated from a seed, with answers and worked solutions from the solver.

A seed must give the same exercise in every release: never change the random draws or their order.
"""

import hashlib
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import count

import numpy as np

from mcf_core.modes import FLOW_DEPENDENT
from mcf_core.network import Arc, Commodity, Network, Node
from mcf_core.options import Options
from mcf_core.quantities import arc_use, bundle_arcs, claimed
from mcf_core.solution import Solution
from mcf_core.solver import solve
from mcf_core.support.phrases import by_hand, listed
from mcf_core.teaching.steps import story
from mcf_core.teaching.working import (
    Section,
    claims_section,
    paths_section,
    shares_section,
    total_section,
)

LEVELS = (1, 2, 3)
# The arc x → y, which every commodity must cross, is listed first.
_SHARED = 0


@dataclass(frozen=True)
class Exercise:
    """A question on a network, with its answer, a hint and a worked solution.

    The answer is a list of numbers, one per field, or a set of arcs such as 'x→y'.
    """

    network: Network
    question: str
    fields: list[str]
    answer: list[float] | frozenset[str]
    # Typical wrong answers, each with what went wrong.
    mistakes: list[tuple[list[float] | frozenset[str], str]]
    hint: str
    # The solution as sentences from Step by step, and as the tables of its worked solution.
    solution: list[str]
    working: list[Section]

    @property
    def needs_numbers(self) -> bool:
        """Whether the figure must give capacities and transit times; not for a set of arcs."""
        return not isinstance(self.answer, frozenset)

    @property
    def written_answer(self) -> list[str]:
        if isinstance(self.answer, frozenset):
            return [", ".join(sorted(self.answer))]
        return [by_hand(value) for value in self.answer]


def exercise(kind: str, level: int, seed: int) -> Exercise:
    draws = count()

    def pick(choices: Sequence[int]) -> int:
        # A hash, since Python does not promise that its random numbers stay the same.
        digest = hashlib.sha256(f"{kind}/{level}/{seed}/{next(draws)}".encode()).digest()
        return choices[int.from_bytes(digest[:4]) % len(choices)]

    return KINDS[kind][1](_network(pick, level, tie=kind == "round" and level > 1))


def _network(pick: Callable[[Sequence[int]], int], level: int, tie: bool) -> Network:
    """A random network in which two commodities, or three at level 3, cross x → y.

    From level 2, k1 comes by way of a. With `tie`, two shares have equal fractional parts.
    """
    numbers = range(1, 4 if level == 3 else 3)
    widths = [pick(range(1, 7)) for _ in numbers]
    capacity = sum(widths) * pick((1, 2)) if level == 1 and pick((0, 1)) else pick(range(3, 9))
    if tie:
        widths = [pick((1, 3, 5)) for _ in numbers[:2]] + [2] * (level == 3)
        capacity = sum(widths) // 2 * pick((1, 3))
    arcs = [("x", "y", capacity, 1)]
    nodes = [Node("x", 2, 0), Node("y", 3.3, 0)]
    for i, width in zip(numbers, widths, strict=True):
        height = 1 - 2 * (i - 1) / (len(numbers) - 1)
        nodes += [Node(f"s{i}", 0, height), Node(f"t{i}", 4.8, height)]
        if i == 1 and level > 1:
            nodes.append(Node("a", 1.3, 1))
            arcs += [("s1", "a", width, 1), ("a", "x", width + pick((1, 2, 3)), pick((0, 1)))]
        else:
            arcs.append((f"s{i}", "x", width, pick((0, 1, 2))))
        arcs.append(("y", f"t{i}", pick(range(4, 10)), pick((1, 2))))
    return Network(
        [Arc(f"e{place}", *arc) for place, arc in enumerate(arcs, 1)],
        [Commodity(f"k{i}", f"s{i}", f"t{i}", pick(range(5, 40, 5)) + i) for i in numbers],
        nodes,
        horizon=pick((5, 6)) + (level == 3),
    )


def _sentences(solution: Solution, *lines: str) -> list[str]:
    """The sentences of Step by step that belong to these lines of the pseudocode."""
    return [step.sentence for step in story(solution).steps if step.line in lines]


def _shares(solution: Solution) -> np.ndarray:
    """The shares of x → y, as [commodity, step]."""
    return arc_use(solution, _SHARED, np.arange((solution.horizon or 0) + 1)).shares


def _bundle(network: Network) -> Exercise:
    # Add arcs at a new node b, chosen by the capacities already drawn. Some are dead ends.
    draw = int(sum(arc.capacity for arc in network.arcs))
    sides = [[("x", "b"), ("b", "x")], [("x", "b"), ("b", "y")], [("b", "x"), ("b", "y")]][draw % 3]
    sides += [("s2", "b")] * (draw % 2) + [("b", "t2")] * (len(network.nodes) > 6 and draw % 5 < 3)
    more = [Arc(f"f{place}", *ends, 2, 1) for place, ends in enumerate(sides, 1)]
    network = network.replace(
        arcs=[*network.arcs, *more], nodes=[*network.nodes, Node("b", 2.65, -1.2)]
    )
    solution = solve(network, Options(static=True))
    names = np.array([f"{arc.tail}→{arc.head}" for arc in network.arcs])
    right = frozenset(names[bundle_arcs(solution)].tolist())
    used = frozenset(names[claimed(solution).any(axis=0)].tolist())
    return Exercise(
        network,
        "Which are the bundle arcs, those that two or more commodities can use? Write them as "
        "p→q or p-q, with commas between.",
        ["bundle arcs"],
        right,
        [
            (used, "Those are all the claimed arcs. A bundle arc needs two claimants."),
            (right | {"x→b", "b→x"}, "A detour that passes through x twice is not claimed."),
        ],
        "Trace each commodity's paths from its source to its sink, never through a node twice.",
        _sentences(solution, "claims"),
        [claims_section(solution)],
    )


def _share(network: Network) -> Exercise:
    solution, capacity = solve(network, Options(static=True)), network.arcs[_SHARED].capacity
    last = [arc.capacity for arc in network.arcs if arc.head == "x"]
    return Exercise(
        network,
        "Under proportional sharing, what is k1's share of x → y?",
        ["share of k1"],
        [float(_shares(solution)[0, 0])],
        [
            (
                [capacity * last[0] / sum(last)],
                "That takes the last arc before x as the weight. The weight is the path "
                "bottleneck: the least capacity on the whole path to x.",
            ),
            (
                [capacity / len(last)],
                "That is an equal split. But whoever can bring more to x gets more: divide in "
                "proportion to the path bottlenecks before x.",
            ),
        ],
        "Find each commodity's path bottleneck before x, and divide in that proportion.",
        _sentences(solution, "widest", "divide"),
        [shares_section(solution)],
    )


def _round(network: Network) -> Exercise:
    solution, exact = (
        solve(network, Options(static=True, integral=each)) for each in (True, False)
    )
    shares, right = _shares(exact)[:, 0].round(9), _shares(solution)[:, 0]
    mistakes: list[tuple[list[float] | frozenset[str], str]] = []
    for winner in np.flatnonzero(right > shares):
        for loser in np.flatnonzero((right < shares) & np.isclose(shares % 1, shares[winner] % 1)):
            swapped = right.copy()
            swapped[[winner, loser]] += -1, 1
            mistakes.append(
                (
                    swapped.tolist(),
                    "That is the wrong tie-break: equal fractions go to the larger whole "
                    "part, then to the larger demand.",
                )
            )
    mistakes.append(
        (np.floor(shares).tolist(), "You rounded down, but the units left over are handed out too.")
    )
    demands = listed(
        [f"{by_hand(each.demand or 0)} for {each.name}" for each in network.commodities]
    )
    return Exercise(
        network,
        f"Round the proportional shares of x → y. The demands are {demands}. If rounding "
        "would block a commodity, give the exact shares.",
        [each.name for each in network.commodities],
        right.tolist(),
        mistakes,
        "Round down, then hand out the rest: larger fraction, larger whole part, larger demand.",
        _sentences(solution, "widest", "divide", "round"),
        [shares_section(solution)],
    )


def _value(network: Network) -> Exercise:
    solution, horizon = solve(network), network.horizon or 0
    return Exercise(
        network,
        f"Under proportional sharing, how much is delivered in all by the horizon T = {horizon}?",
        ["total"],
        [solution.value],
        [
            (
                [solve(network, Options(horizon=horizon - 1)).value],
                "You used T where T + 1 belongs: steps count from 0, so a path is used T "
                "+ 1 − τ times.",
            ),
            (
                [solve(network, Options(static=True)).value * (horizon + 1)],
                "You left out the transit times: late departures do not arrive.",
            ),
        ],
        "Each path carries its narrowest share, T + 1 − τ times, where τ is its transit time.",
        _sentences(solution, "widest", "divide", "send", "total"),
        [shares_section(solution), paths_section(solution), total_section(solution)],
    )


def _timeline(network: Network) -> Exercise:
    solution, horizon = solve(network, Options(sharing=FLOW_DEPENDENT.key)), network.horizon or 0
    unhurried = solve(network, Options(sharing=FLOW_DEPENDENT.key, horizon=horizon + 5))
    return Exercise(
        network,
        f"Under flow-dependent sharing with T = {horizon}, fill in k1's share of x → y at "
        "each step θ.",
        [f"θ = {step}" for step in range(horizon)],
        _shares(solution)[0, :horizon].tolist(),
        [
            (
                [float(_shares(solve(network))[0, 0])] * horizon,
                "Those are the proportional shares. Here only those at x at that step compete.",
            ),
            (
                _shares(unhurried)[0, :horizon].tolist(),
                "A commodity that can no longer arrive by T does not compete.",
            ),
        ],
        "At each step ask who has reached x and can still arrive by T. Divide by their inflows.",
        [*_sentences(solution, "divide"), "Wherever k1 gets nothing here, its share is 0."],
        [shares_section(solution)],
    )


KINDS: dict[str, tuple[str, Callable[[Network], Exercise]]] = {
    "bundle": ("Find the bundle arcs", _bundle),
    "share": ("Compute a share", _share),
    "round": ("Round shares", _round),
    "value": ("Give the value at a horizon", _value),
    "timeline": ("Fill in a flow-dependent timeline", _timeline),
}
