"""What saves the optimum work must not change its answer."""

import pickle
import random
from unittest.mock import Mock

import numpy as np
import pytest

from benchmarks.peers import arc_flow_optimum
from mcf_core import Options, solve, solver, verify
from mcf_core.examples.generator import generate
from mcf_core.network import indexed
from mcf_core.optimum import master, optima, pricing
from mcf_core.optimum.crowding import Crowding
from mcf_core.optimum.trips import TripFlow, Trips
from mcf_core.sharing.reach import open_arcs, shortest_times, times_over
from tests.cases import case, network_of, random_network
from tests.optimum.test_congestion import assert_same, both_optima
from tests.test_properties import WIDE

BEST = Options(sharing="optimal", horizon=6)


def trips_of(ways):
    lengths = np.array([len(way) for way in ways])
    return Trips(np.zeros(len(ways), dtype=np.int64), lengths, np.concatenate(ways))


@both_optima
@pytest.mark.parametrize("capacities", [{}, {"capacities": WIDE}], ids=["usual", "wide"])
def test_the_start_leads_to_the_same_optimum(monkeypatch, sharing, capacities):
    problems = [
        (
            random_network(seed, **capacities),
            Options(sharing=sharing, horizon=seed % 9, limit_to_demand=seed % 2 == 0),
        )
        for seed in range(60)
    ]
    answers, start = [solve(*problem) for problem in problems], Mock(wraps=optima.offer_start)
    monkeypatch.setattr(optima, "_SMALL", -1)
    monkeypatch.setattr(optima, "offer_start", start)
    for problem, expected in zip(problems, answers, strict=True):
        assert_same(solve(*problem), expected)
    assert start.call_count > 50


@pytest.mark.parametrize("limit_to_demand", [False, True])
def test_the_optimum_of_the_first_example_is_in_whole_numbers(limit_to_demand):
    for horizon in range(4, 13):
        options = BEST.replace(horizon=horizon, limit_to_demand=limit_to_demand)
        amounts = solve(case("after-figure-1"), options).raw.flows.value
        assert len(amounts) and amounts == pytest.approx(amounts.round())


def test_commodities_that_never_meet_need_no_program(monkeypatch):
    monkeypatch.setattr(optima, "_SMALL", 0)
    monkeypatch.setattr(master, "LinearProgram", Mock(side_effect=AssertionError))
    arcs = [("a", "b", 2, 1), ("b", "c", 3, 2), ("c", "a", 5, 4), ("x", "y", 1, 9)]
    solution = solve(network_of(arcs, [("a", "c"), ("c", "a"), ("x", "y"), ("y", "x")]), BEST)
    assert solution.raw.values.tolist() == [8, 15, 0, 0]
    assert solution.bound == 23 and verify(solution)
    assert solution.notices == (
        "No path leads from source to sink for 'k4', so the value there is 0.",
    )


@both_optima
def test_flows_and_prices_name_the_arcs_of_the_whole_network(sharing):
    arcs = [("s", "far", 9, 7), ("far", "t", 9, 1), ("s", "v", 5, 1), ("v", "t", 2, 1)]
    solution = solve(network_of(arcs, [("s", "t"), ("v", "t")]), BEST.replace(sharing=sharing))
    assert solution.value == 12 and verify(solution)
    assert set(solution.prices["arc"]) == {"e4"}
    assert set(solution.raw.flows.arc.tolist()) <= {2, 3}


def test_a_stop_at_once_already_has_a_good_flow():
    network, options, calls = generate(1, 5, 5, 8, True), BEST.replace(horizon=30), iter(range(99))
    early = solve(network, options, stop_when=lambda found, bound: next(calls) == 3)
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


@pytest.mark.parametrize("to_sink", [False, True])
def test_the_search_for_all_commodities_agrees_with_dijkstra(to_sink):
    for seed in range(50):
        net = indexed(random_network(seed))
        usable = np.array([open_arcs(net, each) for each in range(len(net.source))])
        expected = np.array(list(shortest_times(net, to_sink)))
        assert times_over(net, usable, to_sink).tolist() == expected.tolist()
        near = times_over(net, usable, to_sink, most=2)
        assert np.minimum(near, 3).tolist() == np.minimum(expected, 3).tolist()
        goals = np.arange(len(near)), net.source if to_sink else net.sink
        assert np.isinf(near[goals]).tolist() == np.isinf(expected[goals]).tolist()


def test_moves_listed_a_few_steps_at_a_time_give_the_same_optimum(monkeypatch):
    networks = [generate(2, 4, 4, 5, True), *map(random_network, range(20))]
    options = BEST.replace(horizon=13)
    expected = [solve(network, options).value for network in networks]
    monkeypatch.setattr(pricing, "_MOST_LISTED", 40)
    for network, value in zip(networks, expected, strict=True):
        solution = solve(network, options)
        assert solution.value == pytest.approx(value) and solution.proven and verify(solution)


def test_a_chain_of_copies_needs_one_row_until_another_trip_joins_it():
    crowding = Crowding(np.array([5.0, 5, 5, 9, 4]))
    assert crowding.newly_crowded(trips_of([[0, 1, 2, 3]])).tolist() == [0]
    assert crowding.newly_crowded(trips_of([[4, 1]])).tolist() == [1, 4]


@pytest.mark.parametrize("seed", range(40))
def test_a_flow_that_fits_the_crowded_copies_fits_them_all(seed):
    rng = random.Random(seed)
    capacity = np.array([rng.choice([1.0, 2, 2, 3, 7]) for _ in range(14)])
    crowding, ways, rows = Crowding(capacity), [], []
    for _ in range(4):
        new = [[*range(start := rng.randrange(11), start + rng.randint(1, 3))] for _ in range(2)]
        new.append(rng.sample(range(14), 3))
        ways += new
        rows += crowding.newly_crowded(trips_of(new)).tolist()
        for _ in range(20):
            rates = np.array([rng.random() ** 6 for _ in ways])
            fill = TripFlow(trips_of(ways), rates).loads(14) / capacity
            assert fill.max() <= fill[rows].max() * (1 + 1e-12)
