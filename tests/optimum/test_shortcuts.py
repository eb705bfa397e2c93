"""What saves the optimum work must not change its answer."""

import math
import pickle
import random
from dataclasses import replace
from unittest.mock import Mock

import numpy as np
import pytest

from benchmarks.peers import arc_flow_optimum
from mcf_core import Node, Options, solve, solver, verify
from mcf_core.examples.generator import generate
from mcf_core.flows.repeated import repeated_flow
from mcf_core.network import indexed
from mcf_core.optimum import joint, master, optima, pricing
from mcf_core.optimum.alone import each_alone
from mcf_core.optimum.crowding import Crowding
from mcf_core.optimum.problem import Problem
from mcf_core.optimum.travel import trip_times
from mcf_core.optimum.trips import TripFlow, Trips
from mcf_core.sharing.reach import open_arcs, shortest_times
from tests.cases import case, network_of, random_network
from tests.optimum.test_congestion import assert_same, both_optima
from tests.test_properties import WIDE

BEST = Options(sharing="optimal", horizon=6)


def trips_of(ways):
    return Trips.of([0] * len(ways), ways)


def newly_crowded(crowding, capacity, ways):
    trips = trips_of(ways)
    return crowding.newly_crowded(trips, trips.least(capacity)).tolist()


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


def test_of_the_first_examples_optima_the_first_commodity_gets_the_best():
    solution = solve(case("after-figure-1"), BEST)
    assert solution.raw.values.tolist() == [12, 12] and len(solution.raw.paths) == 3


def test_commodities_that_never_meet_need_no_program(monkeypatch):
    monkeypatch.setattr(optima, "_SMALL", 0)
    for module in (joint, master):
        monkeypatch.setattr(module, "LinearProgram", Mock(side_effect=AssertionError))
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


@pytest.mark.parametrize("horizon", [0, 1, 2, 5, 9, 99])
def test_the_search_from_both_ends_agrees_with_dijkstra(horizon):
    grids = [generate(seed, 5, 6, 4, seed % 2 == 0) for seed in range(6)]
    for net in map(indexed, [*map(random_network, range(80)), *grids]):
        # With storage even a dead end is worth passing.
        net = replace(net, storage=np.ones_like(net.storage))
        there, onward = (np.array(list(shortest_times(net, way))) for way in (False, True))
        found, in_time = trip_times(net, horizon), there + onward <= horizon
        assert found.from_source.tolist() == np.where(in_time, there, np.inf).tolist()
        assert found.to_sink.tolist() == np.where(in_time, onward, np.inf).tolist()
        quickest = there[np.arange(len(there)), net.sink]
        assert found.has_no_path.tolist() == np.isinf(quickest).tolist()


@pytest.mark.parametrize(("transit", "storage"), [(0, False), (0, True), (1, False)])
def test_a_dead_end_is_left_out_unless_one_can_pass_time_there(transit, storage):
    arcs = [("s", "v", 1, 0), ("v", "t", 1, 0), ("v", "end", 1, transit), ("end", "v", 1, 0)]
    network = network_of(arcs, [("s", "t")], nodes=[Node("end", storage=storage)])
    used = Problem(indexed(network), BEST).arcs.tolist()
    assert used == ([0, 1, 2, 3] if transit or storage else [0, 1])
    solution = solve(network, BEST)
    assert solution.value == 7 and verify(solution)


@pytest.mark.parametrize("horizon", [0, 3, 8])
def test_commodities_side_by_side_each_get_what_algorithm_2_gives(horizon):
    for net in map(indexed, map(random_network, range(60))):
        problem = Problem(net, BEST.replace(horizon=horizon))
        (flow, cuts), count = each_alone(problem, Mock()), problem.commodities
        own = [net.capacity * (open_arcs(net, k) & (net.tail != net.head)) for k in range(count)]
        expected = [repeated_flow(net, k, own[k], math.inf, horizon).value for k in range(count)]
        departures = horizon + 1 - flow.trips.sums(problem.net.transit)
        assert TripFlow(flow.trips, flow.rates * departures).values(count) == pytest.approx(
            expected
        )
        assert np.bincount(cuts.commodity, cuts.value * cuts.steps, count) == pytest.approx(
            expected
        )


def test_the_joint_flow_takes_parallel_arcs_and_crosses_no_zone():
    arcs = [("s", "z", 9, 1), ("z", "t", 9, 1), ("s", "t", 1, 3), ("s", "t", 2, 4)]
    network = network_of(arcs, [("s", "t"), ("s", "z"), ("z", "t")])
    nodes = [replace(node, through=node.id != "z") for node in network.nodes]
    problem = Problem(indexed(network.replace(nodes=nodes)), BEST)
    search = Mock(problem=problem, must_stop=lambda: False, proof=Mock(bound=math.inf))
    flow, prices = joint.joint_flow(search, Trips.of([1], [[0]]))
    assert flow.loads(4).tolist() == [9, 9, 1, 2] and flow.values(3).tolist() == [3, 9, 9]
    assert (prices > 0).all()


def test_packing_fills_one_copy_for_each_trip_that_has_room():
    trips, room = trips_of([[0, 2], [1, 3], [2, 4], [3, 5], [5]]), np.array([9.0, 2, 3, 7, 1, 8])
    assert trips.packed(np.array([2, 2]), room).tolist() == [2, 1, -1, 3, -1]
    assert room.tolist() == [6, 0, 0, 0, 1, 3]


def test_a_packed_start_saves_pivots_and_changes_no_total(monkeypatch):
    network, options = generate(3, 5, 5, 3, True), BEST.replace(horizon=40)
    pivots, solve_master = [], master.Master.solve

    def counted(self, *limit):
        answer = solve_master(self, *limit)
        pivots.append(answer.pivots)
        return answer

    monkeypatch.setattr(master.Master, "solve", counted)
    packed, runs = solve(network, options), len(pivots)
    monkeypatch.setattr(master.Master, "pack", lambda self, repeats: 0)
    assert_same(packed, solve(network, options))
    assert pivots[0] < pivots[runs] / 2


def test_the_discount_on_likely_prices_leaves_no_trace_in_the_flow(monkeypatch):
    network, options = generate(3, 5, 5, 6, True), BEST.replace(horizon=18)
    exact_rates = Mock(wraps=master.LinearProgram.duals_at)
    monkeypatch.setattr(master.LinearProgram, "duals_at", lambda *args: exact_rates(*args))
    solution = solve(network, options)
    assert exact_rates.called and verify(solution)
    assert solution.value == pytest.approx(arc_flow_optimum(network, 18), rel=1e-12)


def test_a_discount_that_changes_more_than_ties_is_dropped(monkeypatch):
    problems = [(generate(seed, 5, 5, 6, True), BEST.replace(horizon=18)) for seed in range(5)]
    answers, sharpen = [solve(*problem) for problem in problems], Mock(wraps=master.Master.sharpen)
    monkeypatch.setattr(master, "_DISCOUNT", 0.3)
    monkeypatch.setattr(master.Master, "sharpen", lambda self: sharpen(self))
    for problem, expected in zip(problems, answers, strict=True):
        assert_same(solve(*problem), expected)
    assert sharpen.called


@pytest.mark.parametrize("steps", [1, 100])
def test_moves_listed_for_any_number_of_steps_give_the_same_optimum(monkeypatch, steps):
    networks = [generate(2, 4, 4, 5, True), *map(random_network, range(20))]
    options = BEST.replace(horizon=13)
    expected = [solve(network, options).value for network in networks]
    monkeypatch.setattr(pricing, "_STEPS_PER_LIST", steps)
    for network, value in zip(networks, expected, strict=True):
        solution = solve(network, options)
        assert solution.value == pytest.approx(value) and solution.proven and verify(solution)


def test_a_chain_of_copies_needs_one_price_until_another_trip_joins_it():
    crowding = Crowding(capacity := np.array([5.0, 5, 5, 9, 4]))
    assert newly_crowded(crowding, capacity, [[0, 1, 2, 3]]) == [0]
    assert newly_crowded(crowding, capacity, [[4, 1]]) == [1, 4]


@pytest.mark.parametrize("seed", range(40))
def test_a_flow_that_fits_the_crowded_copies_fits_them_all(seed):
    rng = random.Random(seed)
    capacity = np.array([rng.choice([1.0, 2, 2, 3, 7]) for _ in range(14)])
    crowding, ways, rows = Crowding(capacity), [], []
    for _ in range(4):
        new = [[*range(start := rng.randrange(11), start + rng.randint(1, 3))] for _ in range(2)]
        new.append(rng.sample(range(14), 3))
        ways += new
        rows += newly_crowded(crowding, capacity, new)
        for _ in range(20):
            rates = np.array([rng.random() ** 6 for _ in ways])
            fill = TripFlow(trips_of(ways), rates).loads(14) / capacity
            assert fill.max() <= fill[rows].max() * (1 + 1e-12)
