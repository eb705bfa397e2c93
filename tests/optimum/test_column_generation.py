"""The warm start, pricing and the restricted master problem."""

import pickle
from dataclasses import replace
from unittest.mock import Mock

import numpy as np
import pytest

from benchmarks.peers import arc_flow_optimum
from mcf_core import Commodity, Options, solve, solver, verify
from mcf_core.examples.generator import generate
from mcf_core.network import indexed
from mcf_core.optimum import methods
from mcf_core.optimum.constraints import Constraints
from mcf_core.optimum.master import RestrictedMaster
from mcf_core.optimum.objectives import Total
from mcf_core.optimum.paths import Paths
from mcf_core.optimum.pricing import Pricing
from mcf_core.optimum.problem import Problem
from mcf_core.verification.duals import AllDirections, Duals
from mcf_core.verification.subject import Subject
from tests.cases import case, network_of, random_extended_network, random_network
from tests.optimum.test_congestion import assert_same, both_optima
from tests.test_properties import WIDE

BEST = Options(sharing="optimal", horizon=6)


@both_optima
@pytest.mark.parametrize(
    "network_for",
    [random_network, lambda seed: random_network(seed, WIDE), random_extended_network],
    ids=["usual", "wide", "extended"],
)
def test_the_warm_start_leads_to_the_same_optimum(monkeypatch, sharing, network_for):
    problems = [
        (
            network_for(seed),
            Options(sharing=sharing, horizon=seed % 9, limit_to_demand=seed % 2 == 0),
        )
        for seed in range(60)
    ]
    answers, start = [solve(*problem) for problem in problems], Mock(wraps=methods.warm_start)
    monkeypatch.setattr(methods, "_SMALL", -1)
    monkeypatch.setattr(methods, "warm_start", start)
    for problem, expected in zip(problems, answers, strict=True):
        assert_same(solve(*problem), expected)
    assert start.call_count > 50


@pytest.mark.parametrize("limit_to_demand", [False, True])
def test_the_optimum_of_the_first_example_is_in_whole_numbers(limit_to_demand):
    for horizon in range(4, 13):
        options = BEST.replace(horizon=horizon, limit_to_demand=limit_to_demand)
        amounts = solve(case("after-figure-1"), options).raw.flows.value
        assert len(amounts) and amounts == pytest.approx(amounts.round())


def test_of_the_first_examples_optima_the_first_commodity_gets_the_best():
    solution = solve(case("after-figure-1"), BEST)
    assert solution.raw.values.tolist() == [12, 12] and len(solution.raw.paths) == 3


def test_the_warm_start_alone_solves_commodities_that_never_meet(monkeypatch):
    monkeypatch.setattr(methods, "_SMALL", 0)
    monkeypatch.setattr(methods, "close_gap", Mock(side_effect=AssertionError))
    arcs = [("a", "b", 2, 1), ("b", "c", 3, 2), ("c", "a", 5, 4), ("x", "y", 1, 9)]
    solution = solve(network_of(arcs, [("a", "c"), ("c", "a"), ("x", "y"), ("y", "x")]), BEST)
    assert solution.raw.values.tolist() == [8, 15, 0, 0]
    assert solution.bound == 23 and verify(solution)
    assert solution.notices == (
        "No path leads from source to sink for 'k4', so the value there is 0.",
    )


@both_optima
def test_an_arc_that_is_too_slow_gets_no_flow_and_no_dual_value(sharing):
    arcs = [("s", "far", 9, 7), ("far", "t", 9, 1), ("s", "v", 5, 1), ("v", "t", 2, 1)]
    solution = solve(network_of(arcs, [("s", "t"), ("v", "t")]), BEST.replace(sharing=sharing))
    assert solution.value == 12 and verify(solution)
    assert set(solution.prices["arc"]) == {"e4"}
    assert set(solution.raw.flows.arc.tolist()) == {2, 3}


def test_a_stop_after_the_warm_start_already_has_a_good_flow():
    network = generate(1, 5, 5, 8, True)
    early = solve(network, BEST.replace(horizon=30), stop_when=lambda found, bound: found > 0)
    assert verify(early) and not early.proven
    assert early.value > 0.9 * arc_flow_optimum(network, 30)


def test_the_claims_of_an_optimum_wait_until_they_are_read(monkeypatch):
    network = random_network(3)
    expected, claimed_arcs = solve(network).raw.claims, Mock(wraps=solver.claimed_arcs)
    monkeypatch.setattr(solver, "claimed_arcs", claimed_arcs)
    solution = pickle.loads(pickle.dumps(solve(network, BEST)))
    assert not claimed_arcs.called
    assert expected.any() and (solution.raw.claims == expected).all()
    assert (solution.raw.claimed.is_stranded == ~expected.any(axis=1)).all()
    assert claimed_arcs.call_count == 1


def test_pricing_agrees_with_the_verifiers_search_and_returns_those_paths():
    paths_seen = 0
    for seed in range(80):
        solution = solve(random_extended_network(seed), Options(horizon=seed % 7))
        problem = Problem(indexed(solution.network), solution.options)
        lengths = np.random.default_rng(seed).integers(0, 4, len(problem.capacity)).astype(float)
        pricing, directions = Pricing(problem), AllDirections(Subject(solution))
        duals = Duals(lengths.reshape(problem.steps, -1), np.zeros(problem.arcs))
        expected = [directions.shortest_path(i, duals) for i in range(problem.commodities)]
        shortest = pricing.sweep(lengths)
        assert shortest.per_commodity == pytest.approx(expected, abs=1e-9), seed
        found = np.nonzero(np.isfinite(shortest.lengths))
        paths = pricing.paths(*found)
        assert paths.sums(lengths) == pytest.approx(shortest.lengths[found], abs=1e-9), seed
        paths_seen += len(paths)
    assert paths_seen > 500


@pytest.mark.parametrize("many", ["sources", "sinks"])
def test_pricing_gives_each_terminal_its_own_paths(many):
    arcs = [("a", "hub", 1, 1), ("b", "hub", 1, 2), ("hub", "a", 1, 1), ("hub", "b", 1, 2)]
    ends = [{"a": 5, "b": 5}, "hub"][:: 1 if many == "sources" else -1]
    network = network_of(arcs, []).replace(commodities=[Commodity("k", *ends)])
    problem = Problem(indexed(network), BEST.replace(horizon=2))
    pricing = Pricing(problem)
    lengths = pricing.sweep(np.zeros(len(problem.capacity))).lengths
    step, arc = np.divmod(pricing.paths(*np.nonzero(np.isfinite(lengths))).copies, problem.arcs)
    a, b = (0, 1) if many == "sources" else (2, 3)
    assert sorted(zip(arc[arc < 4], step[arc < 4], strict=True)) == [(a, 0), (a, 1), (b, 0)]


def test_the_master_adds_each_column_once_and_again_after_a_purge():
    network = network_of([("s", "v", 5), ("v", "t", 2), ("v", "t", 4)], [("s", "t")])
    problem = Problem(indexed(network), Options(static=True))
    master = RestrictedMaster(problem, Constraints(problem, Total(np.zeros(1))), lambda: False)
    narrow, both = Paths.of([0], [[0, 1]]), Paths.of([0, 0], [[0, 1], [0, 2]])
    assert master.add_columns(narrow) and not master.add_columns(narrow)
    first = master.solve()
    assert first.flow.rates.tolist() == [2] and first.reduced_costs(both).tolist() == [0, 1]
    assert master.add_columns(both) and len(master.paths) == 2
    assert master.solve().duals.copies.tolist() == [1, 0, 0]
    master.purge_columns(np.array([True, False]))
    assert master.solve().flow.rates.tolist() == [4]
    assert master.add_columns(narrow) and master.solve().flow.rates.sum() == 5


def test_arcs_that_no_path_can_use_change_no_total():
    """They do change which start is taken, since that goes by the problem's size."""
    for seed in range(10):
        network = generate(seed, 3, 3, 3, True)
        apart = [replace(network.arcs[0], id=f"x{n}", tail="p", head="q") for n in range(200)]
        larger = network.replace(arcs=[*network.arcs, *apart])
        assert_same(
            solve(larger, BEST.replace(horizon=12)), solve(network, BEST.replace(horizon=12))
        )
