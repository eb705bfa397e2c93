"""The three algorithms as a sequence of pictures and sentences, read off a solution."""

from collections.abc import Iterator
from dataclasses import dataclass, field

import numpy as np

from mcf_core.network import indexed
from mcf_core.sharing.divide import divide, finite_weights
from mcf_core.sharing.reach import WidestPaths, last_useful_steps
from mcf_core.sharing.rounding import queue_places, split_shares
from mcf_core.solution import Solution
from mcf_core.text import by_hand, listed, shortened
from mcf_core.wording import arc_name

_MOST_COMMODITIES, _MOST_ARCS, _MOST_PATHS, _MOST_SWEPT = 6, 8, 6, 60


@dataclass(frozen=True)
class Step:
    """`line` is a key of the pseudocode. Texts are plain; arcs and nodes go by position."""

    line: str
    sentence: str
    # What to pick out: a legend, arcs, and the commodity whose colour they take, if any.
    marks: list[tuple[str, list[int], int | None]] = field(default_factory=list)
    arc_labels: dict[int, str] | None = None
    node_notes: dict[int, str] = field(default_factory=dict)


def pseudocode(solution: Solution) -> tuple[str, dict[str, str]]:
    """The algorithm's name, and its lines in our words."""
    lines = {"claims": "Find who claims each arc"}
    rounding = {"round": "Round the shares"} if solution.options.integral else {}
    if solution.options.sharing == "flow-dependent":
        name, route = "Algorithm 3", "Send a maximum flow in each layer, path by path"
        lines |= {"sweep": "For θ = 0 … T: collect the inflows"}
        lines |= {"divide": "Divide each arc by Equation 2, and push"} | rounding
    else:
        name, route = "Algorithm 2", "Repeat each path's flow T + 1 − τ times"
        if solution.horizon is None:
            name, route = "Algorithm 1", "Send a maximum flow within the shares"
        lines |= {"widest": "Find the widest paths to its tail"}
        lines |= {"divide": "Divide the arc by Equation 1"} | rounding
    return name, lines | {"route": route, "cut": "Prove it by a cut", "total": "Add up the values"}


def steps(solution: Solution) -> list[Step]:
    """For a solution under one of the two rules, without reclaim."""
    return list(_Story(solution).steps())


class _Story:
    def __init__(self, solution: Solution) -> None:
        assert solution.raw.division is not None
        self.solution, self.raw, self.division = solution, solution.raw, solution.raw.division
        self.network, self.net = solution.network, indexed(solution.network)
        self.names = [shortened(each.name) for each in self.network.commodities]
        self.bundle = np.flatnonzero(self.raw.bundle).tolist()

    def steps(self) -> Iterator[Step]:
        told = range(min(len(self.names), _MOST_COMMODITIES))
        for who in told:
            arcs = np.flatnonzero(self.raw.claims[who]).tolist()
            said = f"{self.names[who]} claims {len(arcs):,} of the {len(self.net.tail):,} arcs"
            why = "those on a trip that forces it through no node twice (our reading)"
            yield Step("claims", f"{said}: {why}.", [(f"claimed by {self.names[who]}", arcs, who)])
        shared = listed([arc_name(self.network, arc) for arc in self.bundle], 4) or "none"
        said = f"Bundle arcs have two or more claimants. Here: {shared}."
        yield Step("claims", said, [("bundle arc", self.bundle, None)])
        timed = self.solution.options.sharing == "flow-dependent"
        yield from self.sweep() if timed else self.fixed_shares()
        for who in told:
            yield from self.routes(who)
            yield self.cut(who)
        parts = " + ".join(map(by_hand, self.raw.values)) + " = " if len(self.names) <= 6 else ""
        yield Step("total", f"In all, {parts}{by_hand(self.solution.value)} is delivered.")

    def fixed_shares(self) -> Iterator[Step]:
        reach = WidestPaths(self.net)
        for arc in self.bundle[:_MOST_ARCS]:
            tail, rivals = self.net.tail[arc], np.flatnonzero(self.raw.claims[:, arc]).tolist()
            widths = [
                f"{by_hand(self.division.weights[i, 0, tail])} for {self.names[i]}" for i in rivals
            ]
            marks = [
                (f"path of {self.names[i]}", reach.widest_path(i, tail), i) for i in rivals[:6]
            ]
            said = (
                f"The widest bottleneck before {arc_name(self.network, arc)} is {listed(widths)}."
            )
            yield Step("widest", said, [("this arc", [arc], None), *marks])
            yield from self.divided(arc, 0, np.array(rivals), "")

    def sweep(self) -> Iterator[Step]:
        competing = last_useful_steps(self.net, self.raw.claims, self.solution.horizon or 0)
        for step in range(min(self.solution.horizon or 0, _MOST_SWEPT) + 1):
            inflow, shares = self.division.weights[:, step], self.division.shares[:, step]
            notes: dict[int, list[str]] = {}
            for who, node in np.argwhere((inflow > 0) & np.isfinite(inflow))[:40].tolist():
                notes.setdefault(node, []).append(
                    f"{self.names[who]}: {by_hand(inflow[who, node])}"
                )
            found = [
                f"at {self.network.nodes[node].id}, {listed(notes[node], 3)}" for node in notes
            ]
            inflows = "; ".join(found[:3]) + "; …" * (len(found) > 3) or "none but the sources'"
            said = f"The inflows when θ = {step} are: {inflows}."
            marks: list[tuple[str, list[int], int | None]] = [
                (f"{name} has a share", np.flatnonzero(shares[who]).tolist(), who)
                for who, name in enumerate(self.names[:_MOST_COMMODITIES])
            ]
            texts = {node: "\n".join(lines[:3]) for node, lines in notes.items()}
            yield Step("sweep", said, marks, None, texts)
            competes = (step <= competing) & (inflow[:, self.net.tail] > 0)
            for arc in [arc for arc in self.bundle if competes[:, arc].any()][:2]:
                yield from self.divided(
                    arc, step, np.flatnonzero(competes[:, arc]), f"At θ = {step}, "
                )

    def divided(self, arc: int, step: int, rivals: np.ndarray, when: str) -> Iterator[Step]:
        capacity, names = self.net.capacity[[arc]], [self.names[who] for who in rivals]
        pressing = self.division.weights[rivals, step, self.net.tail[arc]]
        weights = finite_weights(capacity, pressing[:, None])
        exact, final = divide(capacity, weights)[:, 0], self.division.shares[rivals, step, arc]
        sums = [
            f"{name} gets {by_hand(capacity[0])} × {by_hand(weight)} ÷ "
            f"{by_hand(weights.sum())} = {by_hand(share)}"
            for name, weight, share in zip(names, weights[:, 0], exact, strict=True)
        ]
        said = f"{when}{'on' if when else 'On'} {arc_name(self.network, arc)}, {listed(sums, 3)}."
        if np.isinf(pressing).any():
            said += " At its source, a weight is the larger of u and the others' (our reading)."

        def shown(line: str, sentence: str, shares: np.ndarray) -> Step:
            label = " : ".join(map(by_hand, shares[:4])) + " : …" * (len(shares) > 4)
            return Step(line, sentence, [("this arc, with its shares", [arc], None)], {arc: label})

        yield shown("divide", said, exact)
        if self.division.kept_exact[step, arc]:
            yield shown("round", "Rounding would block a commodity: the shares stay exact.", final)
        elif self.solution.options.integral and not np.allclose(exact, final, rtol=0, atol=1e-9):
            whole = listed(
                [f"{name} gets {by_hand(share)}" for name, share in zip(names, final, strict=True)]
            )
            yield shown("round", f"Rounded, {whole}: {self.tie(capacity, weights, rivals)}.", final)

    def tie(self, capacity: np.ndarray, weights: np.ndarray, rivals: np.ndarray) -> str:
        """The rule that parts the last who gets a piece from the first who gets none."""
        whole, fraction = split_shares(capacity, weights)
        demand = self.net.demand[rivals]
        queue = np.argsort(queue_places(whole, fraction, weights, demand)[:, 0])
        served = int(np.clip(np.ceil(capacity[0] - whole.sum() - 1e-9), 1, len(queue) - 1))
        last, first = queue[served - 1], queue[served]
        rules = {
            "its fractional part is larger": fraction[:, 0],
            "the fractions tie and its whole part is larger": whole[:, 0],
            "the shares tie and its demand is larger": demand,
        }
        deciding = (rule for rule, keys in rules.items() if keys[last] != keys[first])
        rule = next(deciding, "all else ties and it is listed earlier")
        return f"{self.names[rivals[last]]} goes before {self.names[rivals[first]]}, as {rule}"

    def routes(self, who: int) -> Iterator[Step]:
        paths, arcs = self.raw.routings[who].trace_paths(), self.network.arcs
        for place, path in enumerate(paths[:_MOST_PATHS], 1):
            nodes = [arcs[path.arcs[0]].tail, *(arcs[arc].head for arc in path.arcs)]
            said = (
                f"Path {place} of {len(paths)}: {self.names[who]} sends {by_hand(path.rate)} along "
            )
            said += " → ".join(map(shortened, nodes))
            if self.solution.horizon is not None:
                when = f"{path.first}" + f" … {path.last}" * (path.last > path.first)
                said += f" at θ = {when}; it takes {path.duration} steps and brings "
                said += (
                    f"{path.last - path.first + 1} × {by_hand(path.rate)} = {by_hand(path.amount)}"
                )
            yield Step("route", f"{said}.", [(f"path of {self.names[who]}", list(path.arcs), who)])

    def cut(self, who: int) -> Step:
        cut, name, value = (
            self.raw.routings[who].cut,
            self.names[who],
            by_hand(self.raw.values[who]),
        )
        amounts = np.bincount(cut.arc, cut.value * cut.steps)
        arcs = np.unique(cut.arc).tolist()
        if not arcs:
            held = self.solution.options.limit_to_demand and self.raw.values[
                who
            ] >= self.net.demand[who] * (1 - 1e-9)
            return Step(
                "cut",
                f"{name} gets {value}: " + ("its demand." if held else "no trip is possible."),
            )
        said = f"Every trip of {name} crosses this cut, where its shares add up to "
        said += by_hand(amounts.sum())
        if self.solution.options.as_printed:
            said += f" per step. That proves the static flow only; repeated, it brings {value}."
        else:
            said += f". It delivers {value}, so no more is possible."
        return Step(
            "cut",
            said,
            [(f"cut of {name}", arcs, who)],
            {arc: by_hand(amounts[arc]) for arc in arcs},
        )
