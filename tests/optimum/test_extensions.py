"""Supplies, needs, schedules, zones and contraflow in both optima, and their proofs."""

import random
from dataclasses import replace
from itertools import count

import numpy as np
import pytest

from mcf_core import Arc, Commodity, Network, Options, Period, example_network, solve, verify
from mcf_core.contraflow import with_reversed_lanes
from mcf_core.examples.generator import generate
from mcf_core.network import real_arcs
from mcf_core.optimum import contraflow
from mcf_core.results import Plan
from tests.cases import network_of, random_extended_network, random_network
from tests.optimum.plain_program import plain_optimum
from tests.optimum.test_congestion import assert_same, both_optima, congested  # noqa: F401
from tests.optimum.test_fair import with_fairness
from tests.test_properties import WIDE
from tests.verification.test_verification import failed, with_raw

BEST = Options(sharing="optimal", horizon=4)
# The road out of town has 2 lanes, and the road into it has 3, of which the exit can take 2.
TOWN = network_of([("s", "v", 2, 1), ("v", "s", 3, 1), ("v", "t", 4, 1)], [("s", "t")])


def mixed_problem(seed, sharing):
    rng = random.Random(seed)
    horizon = rng.choice([None, 0, 2, 4, 6])
    return random_extended_network(seed), Options(
        sharing=sharing,
        horizon=horizon,
        static=horizon is None,
        storage=rng.random() < 0.2,
        limit_to_demand=rng.random() < 0.6,
        contraflow=rng.random() < 0.6,
    )


def reversed_capacity(solution):
    plan = solution.raw.plan
    return plan.parts @ [arc.peak for arc in real_arcs(plan.original)] if plan else 0


def assert_no_part_is_noise(parts):
    assert (np.isin(parts, [0, 1]) | (abs(parts - 0.5) < 0.5 - 1e-7)).all(), parts


def assert_agrees_with_the_plain_program(network, options):
    solution, (fraction, total, least) = solve(network, options), plain_optimum(network, options)
    assert solution.proven and verify(solution), str(verify(solution))
    assert solution.fraction == (fraction and pytest.approx(fraction, rel=1e-6))
    assert solution.value == pytest.approx(total, rel=1e-6, abs=1e-6)
    assert reversed_capacity(solution) == pytest.approx(least, abs=1e-4)
    if options.contraflow:
        assert_no_part_is_noise(solution.raw.plan.parts)


@both_optima
@pytest.mark.parametrize("seed", range(40))
def test_all_extensions_together_agree_with_the_plain_program(sharing, seed):
    assert_agrees_with_the_plain_program(*mixed_problem(seed, sharing))


@both_optima
def test_the_arc_formulation_knows_all_extensions(congested, sharing):  # noqa: F811
    problems = [mixed_problem(seed, sharing) for seed in range(40)]
    answers, closed = [solve(*problem) for problem in problems], congested()
    for problem, expected in zip(problems, answers, strict=True):
        found = solve(*problem)
        assert_same(found, expected)
        assert reversed_capacity(found) == pytest.approx(reversed_capacity(expected), abs=1e-4)
    assert len(closed) > 5 and all(closed)


@both_optima
def test_contraflow_is_proved_on_capacities_of_very_different_sizes(sharing):
    for seed in range(30):
        options = Options(sharing=sharing, horizon=seed % 7 or None, contraflow=True)
        solution = solve(random_network(seed, WIDE), options)
        assert solution.proven and verify(solution), (seed, str(verify(solution)))


@both_optima
def test_only_the_lanes_that_help_are_reversed(sharing):
    solution = solve(TOWN, BEST.replace(sharing=sharing, contraflow=True))
    assert solution.value == 12 and verify(solution)
    assert solution.raw.plan.parts == pytest.approx([0, 2 / 3, 0])


def test_a_wish_is_what_the_commodity_delivers_alone_with_its_own_plan():
    network = network_of([("a", "b", 3), ("b", "a", 1)], [("a", "b"), ("b", "a")])
    solution = solve(network, Options(sharing="fair", contraflow=True))
    assert solution.wishes["wish"].tolist() == [4, 4] and solution.fraction == 0.5
    assert solution.raw.plan.parts == pytest.approx([1 / 3, 0])


def test_a_tiny_flow_keeps_its_lane_against_a_huge_one():
    network = network_of([("a", "b", 1e12)], [("a", "b", 1e-6), ("b", "a")])
    solution = solve(network, Options(sharing="fair", contraflow=True))
    assert solution.fraction == pytest.approx(1) and verify(solution), str(verify(solution))


def test_a_lane_that_gains_little_is_still_reversed():
    """It carries a thousandth of its peak, so the first cost of reversing it is too high."""
    narrow = Arc("back", "t", "s", 1000, schedule=[Period(0, None, 1)])
    network = Network([Arc("out", "s", "t", 5000), narrow], [Commodity("k", "s", "t")])
    solution = solve(network, BEST.replace(horizon=0, contraflow=True))
    assert solution.value == 5001 and verify(solution), str(verify(solution))


@pytest.mark.slow
@both_optima
def test_the_river_town_gains_from_contraflow(sharing):
    solution = solve(example_network("river-town"), Options(sharing=sharing, contraflow=True))
    assert solution.value == pytest.approx(1680) and verify(solution)
    assert_no_part_is_noise(solution.raw.plan.parts)


def test_rounding_errors_reverse_no_lane():
    arcs = [(tail, head, 6, 1) for tail, head in ("ab", "ba", "bc", "cb")]
    options = Options(sharing="fair", horizon=8, limit_to_demand=True, contraflow=True)
    parts = solve(network_of(arcs, [("a", "c", 70), ("c", "a", 14)]), options).raw.plan.parts
    assert np.flatnonzero(parts).tolist() == [1, 3] and parts[[1, 3]] == pytest.approx(2 / 3)


@pytest.mark.parametrize(("seed", "sharing"), [(363, "optimal"), (400, "fair"), (1092, "fair")])
def test_a_small_flow_on_a_huge_reversible_arc_is_proved(seed, sharing):
    (network, options), rng = mixed_problem(seed, sharing), random.Random(seed)
    arcs = [replace(arc, capacity=rng.choice(WIDE)) for arc in real_arcs(network)]
    solution = solve(network.replace(arcs=arcs), options)
    assert reversed_capacity(solution) > 0
    assert solution.proven and verify(solution), str(verify(solution))


@both_optima
def test_a_stop_at_any_moment_leaves_a_plan_a_flow_and_a_bound(sharing):
    network = generate(2, 3, 3, 4, True)
    options = Options(sharing=sharing, horizon=9, contraflow=True)
    moments = []
    best = solve(network, options, stop_when=lambda *standing: moments.append(standing))
    assert reversed_capacity(best) > 0
    proven = set()
    for moment in np.linspace(0, len(moments) - 1, 8).astype(int):
        calls = count()
        stopped = solve(network, options, stop_when=lambda *_, n=moment, c=calls: next(c) == n)
        assert verify(stopped), str(verify(stopped))
        if sharing == "fair":
            assert stopped.fraction - 1e-9 <= best.fraction <= stopped.fraction_bound + 1e-9
        else:
            assert stopped.value - 1e-9 <= best.value <= stopped.bound + 1e-9
        proven.add(stopped.proven)
    assert proven == {False, True}


def forged(solution, **changes):
    return with_raw(solution, certificate=replace(solution.raw.certificate, **changes))


def posing_as(solution, network=None, **changes):
    """The answer to one problem, presented as the answer to another."""
    options = solution.options.replace(**changes)
    return replace(solution, network=network or solution.network, options=options)


def with_supplies(*amounts):
    sources = dict(zip("ab", amounts, strict=True))
    network = network_of([("a", "t", 2, 1), ("b", "t", 1, 1)], [])
    return network.replace(commodities=[Commodity("k", sources, "t")])


def test_the_dual_value_of_a_supply_counts_with_the_true_supply():
    solution = solve(with_supplies(3, None), BEST.replace(limit_to_demand=True))
    assert solution.value == 7 and verify(solution)
    assert failed(posing_as(solution, with_supplies(5, None))) == {"maximum"}
    assert failed(posing_as(solution, limit_to_demand=False)) == {"maximum"}
    assert failed(forged(solution, terminal_prices=np.zeros(4))) == {"maximum"}
    assert failed(forged(solution, terminal_prices=np.zeros(0))) == {"maximum"}


def test_a_wish_that_ignores_a_larger_supply_is_caught():
    solution = solve(with_supplies(3, None), BEST.replace(sharing="fair", limit_to_demand=True))
    assert solution.wishes["wish"].tolist() == [7]
    assert "wishes" in failed(posing_as(solution, with_supplies(5, None)))
    assert "wishes" in failed(posing_as(solution, with_supplies(2, None)))


@both_optima
def test_an_answer_for_a_longer_closure_is_caught(sharing):
    def closed_until(last):
        arc = Arc("e", "s", "t", 3, 1, schedule=[Period(0, last, 0)])
        return Network([arc], [Commodity("k", "s", "t")])

    solution = solve(closed_until(1), BEST.replace(sharing=sharing))
    assert solution.value == 6 and verify(solution)
    expected = {"maximum"} if sharing == "optimal" else {"maximum", "fraction", "wishes"}
    assert failed(posing_as(solution, closed_until(0))) == expected


def test_a_commodity_that_could_deliver_must_count():
    network = network_of([("s", "t", 1)], [("s", "t", 5), ("s", "t", 5)])
    solution = solve(network, Options(sharing="optimal"))
    fair = solve(network, Options(sharing="fair"))
    starved = with_raw(fair, routings=solution.raw.routings)
    assert starved.raw.values.tolist() == [1, 0]
    assert "wishes" in failed(with_fairness(starved, wishes=np.array([5.0, 0])))


@both_optima
def test_the_best_flow_without_reversed_lanes_is_no_optimum_with_them(sharing):
    plain = solve(TOWN, BEST.replace(sharing=sharing))
    solution = with_raw(posing_as(plain, contraflow=True), plan=Plan(TOWN, np.zeros(3)))
    expected = {"maximum"} if sharing == "optimal" else {"maximum", "fraction", "wishes"}
    assert failed(solution) == expected


def test_a_wish_that_uses_an_arc_fully_in_both_directions_is_caught():
    arcs = [("s", "v", 2), ("v", "w", 1, 1), ("v", "t", 2)]
    solution = solve(network_of(arcs, [("s", "t")]), BEST.replace(sharing="fair", contraflow=True))
    alone = solution.raw.fairness.alone[0]
    (direct,) = alone.paths
    detour = replace(direct, arcs=(0, 1, 4, 2), entries=(0, 0, 1, 2), duration=2, last=0)
    for rate, caught in ((0.5, False), (1, True)):
        paths = [replace(direct, rate=1), replace(detour, rate=rate)]
        wrong = with_fairness(solution, alone={0: replace(alone, paths=paths)})
        assert ("exceeds a capacity" in str(verify(wrong))) == caught


def test_a_plan_that_reverses_more_than_it_needs_is_caught(monkeypatch):
    options = BEST.replace(contraflow=True)
    monkeypatch.setattr(contraflow, "_parts", lambda problem, flow: np.array([0, 1.0, 0]))
    wasteful = solve(TOWN, options)
    assert wasteful.network == with_reversed_lanes(TOWN, [0, 1, 0]) and wasteful.value == 12
    (name,) = failed(wasteful)
    assert "only that 2 is needed" in str(verify(wasteful))
    plan, of_total = wasteful.raw.plan, wasteful.raw.certificate
    for changes in (
        {"certificate": None},
        {"certificate": of_total},
        {"certificate": of_total, "lane_cost": 0.0},
        {"certificate": of_total, "lane_cost": 1e-12},
    ):
        assert failed(with_raw(wasteful, plan=replace(plan, **changes))) == {name}
