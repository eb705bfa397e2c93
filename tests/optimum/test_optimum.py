"""The optimum, reclaim and the quickest horizon."""

from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st

from benchmarks.peers import arc_flow_optimum
from mcf_core import Options, quickest_horizon, solve, verify
from mcf_core.modes import MODES
from tests.cases import case, network_of, random_network
from tests.test_properties import WIDE, any_options, seeds
from tests.verification.test_verification import failed, scaled, with_raw

FIGURE = case("after-figure-1")
BEST = Options(sharing="optimal", horizon=6)


@pytest.mark.slow
@given(seeds, any_options(), st.booleans())
def test_rule_then_reclaim_then_optimum(seed, options, wide):
    network = random_network(seed, WIDE) if wide else random_network(seed)
    variants = options, options.replace(reclaim=True), options.replace(sharing="optimal")
    rule, again, best = (solve(network, each) for each in variants)
    for solution in (again, best):
        assert verify(solution), str(verify(solution))
    assert rule.value <= again.value * (1 + 1e-9) <= best.value * (1 + 1e-8)


@given(seeds, st.integers(0, 6))
def test_the_optimum_agrees_with_the_arc_formulation(seed, horizon):
    network = random_network(seed)
    network = network.replace(nodes=[replace(node, storage=False) for node in network.nodes])
    value = solve(network, BEST.replace(horizon=horizon)).value
    assert value == pytest.approx(arc_flow_optimum(network, horizon), abs=1e-6)


def test_reclaim_takes_up_the_idle_share():
    solution = solve(FIGURE, Options(horizon=6, reclaim=True))
    assert solution.values["value"].tolist() == [8, 16]
    assert failed(scaled(solution, 0.5)) == {"no loss"}


def test_wrong_dual_values_and_lesser_flows_are_caught():
    solution = solve(FIGURE, BEST)
    assert (solution.value, solution.bound, solution.proven) == (24, 24, True)
    lesser = scaled(solution, 0.5)
    assert failed(lesser) == {"maximum"}
    proof, ratio = solution.raw.certificate, lesser.value / 24
    for prices in (proof.prices, proof.prices * ratio, -proof.prices):
        forged = replace(proof, prices=prices, bound=lesser.value)
        assert failed(with_raw(lesser, certificate=forged)) == {"maximum"}


def test_a_time_limit_gives_a_flow_and_its_bound():
    solution = solve(FIGURE, BEST.replace(time_limit=1e-12))
    assert solution.value <= 24 < solution.bound
    assert not solution.proven
    assert "at most" in solution.notices[0]
    assert verify(solution)
    assert "maximum" not in {check.name for check in verify(solution).checks}


def test_quickest_is_not_misled_by_a_value_that_falls():
    network = case("more-time-delivers-less")
    first, *rest = network.commodities
    network = network.replace(commodities=[replace(first, demand=3), *rest])
    assert quickest_horizon(network, Options(sharing="flow-dependent"), 8).horizon == 6


@pytest.mark.parametrize("sharing", MODES)
@pytest.mark.parametrize("demand", range(0, 40, 3))
def test_quickest_on_one_arc(sharing, demand):
    network = network_of([("s", "t", 3, 2)], [("s", "t", demand)])
    found = quickest_horizon(network, Options(sharing=sharing), 12)
    assert found.horizon == (0 if not demand else demand // 3 + 1 if demand <= 33 else None)
    assert found.horizon is not None or f"gets 33 of {demand}" in found.reason


def test_quickest_says_why_there_is_none():
    assert "No commodity has a demand" in quickest_horizon(FIGURE).reason
    assert "No path" in quickest_horizon(network_of([("s", "t", 1)], [("t", "s", 1)])).reason
