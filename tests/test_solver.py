import pickle
from fractions import Fraction

import pytest

from mcf_core import InputError, LimitError, Node, Options, solve, verify
from tests.cases import case, network_of

FIGURE = case("after-figure-1")
RULES = ["proportional", "flow-dependent"]


def shares_of(solution, arc):
    return solution.shares.query("arc == @arc")["value"].tolist()


def test_tables_of_the_worked_example():
    solution = solve(FIGURE, Options(sharing="flow-dependent", horizon=6))
    assert solution.values["value"].tolist() == [8, 16]
    assert solution.inflows.query("node == 'x' and time == 2")["value"].tolist() == [4, 6]
    assert solution.arrivals.query("commodity == 'k1'")["cumulative"].tolist() == [2, 4, 8]
    assert solution.cuts.groupby("commodity")["capacity"].sum().tolist() == [8, 16]
    paths = solution.paths.query("commodity == 'k1'")
    assert set(paths["nodes"]) == {("s1", "x", "y", "t1")}
    columns = ["rate", "first_departure", "last_departure"]
    assert paths[columns].to_numpy().tolist() == [[2, 0, 1], [4, 2, 2]]


def test_the_networks_horizon_is_the_default():
    network = FIGURE.replace(horizon=6)
    assert solve(network).value == 18
    assert solve(network, Options(sharing="flow-dependent")).value == 24
    assert solve(network, Options(static=True)).value == solve(FIGURE).value == 5


@pytest.mark.parametrize(
    ("horizon", "default", "printed"), [(7, 2, 0), (8, 3, 2), (12, 10, 10), (0, 0, 0)]
)
def test_algorithm_2_as_printed(horizon, default, printed):
    network = case("maximum-static-flow-is-too-slow")
    assert solve(network, Options(horizon=horizon)).value == default
    solution = solve(network, Options(horizon=horizon, as_printed=True))
    assert solution.value == printed
    assert verify(solution)


def test_algorithm_2_does_not_expand_a_huge_horizon():
    solution = solve(FIGURE, Options(horizon=10**9))
    assert solution.value == 2 * (10**9 - 3) + 3 * (10**9 - 2)
    assert len(solution.raw.flows) == 6
    assert verify(solution)
    with pytest.raises(LimitError, match="paths"):
        _ = solution.flows


def test_a_demand_is_met_by_the_earliest_arrivals():
    network = network_of([("s", "t", 3, 1), ("s", "t", 2, 2)], [("s", "t", 12)])
    solution = solve(network, Options(horizon=10**6, limit_to_demand=True))
    assert solution.arrivals["value"].tolist() == [3, 5, 4]


@pytest.mark.parametrize(("sharing", "horizon"), [(RULES[0], None), *((rule, 0) for rule in RULES)])
def test_tiny_beside_huge(sharing, horizon):
    options = Options(sharing=sharing, horizon=horizon)
    neck = network_of([("s", "a", 1e12), ("a", "b", 1e-6), ("b", "t", 1e12)], [("s", "t")])
    assert solve(neck, options).value == 1e-6
    beside = solve(network_of([("s", "t", 1e12), ("s", "t", 0.001)], [("s", "t")]), options)
    assert beside.value == 1e12 + 0.001
    assert beside.flows["value"].tolist() == [1e12, 0.001]


def test_a_huge_route_that_is_too_slow_does_not_hide_a_tiny_one():
    network = network_of([("s", "t", 1e12, 50), ("s", "t", 1.234567e-6, 1)], [("s", "t")])
    assert solve(network, Options(horizon=1)).value == 1.234567e-6


def test_thirds_add_up_cleanly():
    network = network_of([("a", "x", 1), ("b", "x", 2), ("x", "t", 1)], [("a", "t"), ("b", "t")])
    assert solve(network, Options(horizon=23)).value == 24


def test_large_capacities_are_rounded_by_exact_fractions():
    arcs = [("a", "x", 1), ("b", "x", 4), ("c", "x", 7), ("x", "t", 10**12)]
    network = network_of(arcs, [("a", "t"), ("b", "t"), ("c", "t")])
    assert {Fraction(10**12 * weight, 12) % 1 for weight in (1, 4, 7)} == {Fraction(1, 3)}
    expected = [83333333333, 333333333333, 583333333334]
    assert shares_of(solve(network, Options(integral=True)), "e4") == expected


def test_a_long_route_does_not_underflow():
    # Every stage passes on only a millionth of the inflow; the rest turns off into a narrow lane.
    arcs = []
    for stage in range(70):
        arcs += [(f"v{stage}", f"v{stage + 1}", 1, 1), (f"v{stage}", f"w{stage}", 1e6, 1)]
        arcs += [(f"w{stage}", "t", 1e-12, 0)]
    network = network_of([*arcs, ("v70", "t", 1, 0)], [("v0", "t")])
    solution = solve(network, Options(sharing="flow-dependent", horizon=70))
    assert solution.value == pytest.approx(1)
    assert verify(solution)


def test_storage_shows_as_a_wait_in_the_paths():
    network = network_of(
        [("a", "x", 1, 0), ("x", "t", 2, 1), ("b", "x", 99, 0), ("t", "u", 9, 2)],
        [("a", "t"), ("b", "u")],
        nodes=[Node("x", storage=True)],
    )
    solution = solve(network, Options(sharing="flow-dependent", horizon=4))
    assert any(sum(waits) > 0 for waits in solution.paths["waits"])
    assert verify(solution)


def test_a_commodity_without_a_path_gets_a_notice():
    solution = solve(network_of([("s", "t", 1)], [("t", "s"), ("s", "t")]))
    assert solution.values["value"].tolist() == [0, 1]
    assert "'k1'" in solution.notices[0]


@pytest.mark.parametrize("options", [{}, *({"sharing": rule, "horizon": 3} for rule in RULES)])
def test_a_network_without_arcs_has_empty_tables(options):
    solution = solve(network_of([], [("s", "t")], nodes=[Node("s"), Node("t")]), Options(**options))
    assert solution.value == 0
    for table in ("shares", "flows", "paths", "arrivals", "cuts"):
        assert getattr(solution, table).empty
    assert verify(solution)


def test_a_static_problem_takes_the_capacities_as_written():
    network = network_of([("s", "t", 25900.20064 / 60, 1)], [("s", "t")], static_factor=60)
    assert solve(network).value == 25900.20064
    assert solve(network, Options(horizon=1)).value == pytest.approx(25900.20064 / 60)


def test_a_solution_can_be_pickled():
    solution = solve(FIGURE, Options(sharing="flow-dependent", horizon=6))
    assert pickle.loads(pickle.dumps(solution)).paths.equals(solution.paths)


@pytest.mark.parametrize(
    ("network", "options", "mend"),
    [
        (FIGURE, {"sharing": "flow-dependent"}, "Give a horizon"),
        (FIGURE, {"sharing": "flow-dependent", "horizon": 10**8}, "Shorten the horizon"),
        (FIGURE, {"sharing": "equal"}, "Choose from"),
        (FIGURE, {"horizon": -1}, "whole number"),
        (FIGURE, {"horizon": 2, "static": True}, "only one"),
        (FIGURE.replace(commodities=[]), {}, "no commodity"),
    ],
)
def test_bad_problems_name_the_mend(network, options, mend):
    with pytest.raises(InputError, match=mend):
        solve(network, Options(**options))


@pytest.mark.parametrize(
    ("arcs", "commodities", "message"),
    [
        ([("s", "t", -1)], [], "'e1': capacity is -1"),
        ([("s", "t", float("nan"))], [], "'e1': capacity is nan"),
        ([("s", "t", 10**400)], [], "'e1': capacity is too large"),
        ([("s", "t", True)], [], "'e1': capacity is True"),
        ([("s", "t", 1, 1.5)], [], "'e1': transit is 1.5"),
        ([("s", " ", 1)], [], "'e1': head"),
        ([("s", "t", 1)], [("s", "s")], "'k1': source and sink"),
        ([("s", "t", 1)], [("s", "u")], "'k1': sink 'u' is not a node"),
    ],
)
def test_bad_networks_name_the_item(arcs, commodities, message):
    with pytest.raises(InputError, match=message):
        network_of(arcs, commodities)


def test_nobody_claims_the_way_back_along_a_long_two_way_road():
    links = [(f"n{place}", f"n{place + 1}", 1) for place in range(2500)]
    road = network_of(links + [(head, tail, 1) for tail, head, _ in links], [("n0", "n2500")])
    assert solve(road).raw.claims[0].tolist() == [True] * 2500 + [False] * 2500
