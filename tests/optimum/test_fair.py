"""The fair optimum: its expected values, its proofs, and the command line."""

import json
from dataclasses import replace

import pytest
from hypothesis import given

from mcf_core import Options, solve, verify, write_network
from mcf_core.cli import main
from tests.cases import FAIR_CASES, ROAD_CASES, case, network_of, options_of, random_network
from tests.shared_data import needs_shared
from tests.test_properties import WIDE, any_options, seeds
from tests.verification.test_verification import failed, scaled, with_raw

FIGURE = case("after-figure-1")
FAIR = Options(sharing="fair", horizon=6)


@pytest.mark.parametrize(("network", "runs"), FAIR_CASES, ids=[each[0].name for each in FAIR_CASES])
def test_expected_values(network, runs):
    for run in runs:
        solution, expect = solve(network, options_of(run)), run["expect"]
        assert solution.value == pytest.approx(expect["value"], rel=1e-4, abs=1e-4), run
        if expect["fraction"] is None:
            assert solution.fraction is None, run
        else:
            assert solution.fraction == pytest.approx(expect["fraction"], rel=1e-6, abs=1e-6), run
        assert solution.proven
        assert verify(solution), str(verify(solution))


def test_the_worked_example():
    solution = solve(FIGURE, FAIR)
    assert (solution.fraction, solution.fraction_bound) == (0.75, 0.75)
    assert (solution.value, solution.bound) == (24, 24)
    assert solution.wishes.to_numpy().tolist() == [["k1", 12, 9, 0.75], ["k2", 20, 15, 0.75]]


def test_other_modes_have_no_fraction():
    solution = solve(FIGURE, FAIR.replace(sharing="optimal"))
    assert solution.fraction is None and solution.fraction_bound is None
    assert solution.wishes.empty


def test_if_nobody_counts_the_total_is_the_optimums():
    solution = solve(network_of([("s", "t", 3, 1)], [("s", "t", 0), ("t", "s", 5)]), FAIR)
    assert (solution.fraction, solution.value) == (None, 18)
    assert any("no fraction" in notice for notice in solution.notices)


def test_a_tiny_commodity_gets_its_fraction_beside_a_huge_one():
    arcs = [("a", "x", 1e-6), ("b", "x", 1e12), ("x", "t", 1e12)]
    solution = solve(network_of(arcs, [("a", "t", 4e-6), ("b", "t")]), Options(sharing="fair"))
    assert solution.fraction == pytest.approx(0.25)
    assert verify(solution), str(verify(solution))


@pytest.mark.parametrize("capacities", [{}, {"capacities": WIDE}], ids=["usual", "wide"])
@given(seed=seeds, options=any_options())
def test_no_mode_is_fairer_and_the_optimum_is_no_smaller(capacities, seed, options):
    network = random_network(seed, **capacities)
    fair = solve(network, options.replace(sharing="fair"))
    best = solve(network, options.replace(sharing="optimal"))
    assert verify(fair), str(verify(fair))
    assert fair.value <= best.value * (1 + 1e-8)
    for other in (solve(network, options), best):
        fraction = fair.raw.fairness.fraction_of(other.raw.values)
        assert (fraction or 0) <= (fair.fraction or 0) * (1 + 1e-6)


def with_fairness(solution, **changes):
    return with_raw(solution, fairness=replace(solution.raw.fairness, **changes))


def test_a_lesser_fraction_and_forged_dual_values_are_caught():
    lesser = scaled(solve(FIGURE, FAIR), 0.5)
    assert failed(lesser) == {"fraction", "maximum"}
    proof = lesser.raw.fairness.certificate
    for prices in (proof.prices, proof.prices / 2, proof.prices * 0, -proof.prices):
        forged = replace(proof, prices=prices, bound=lesser.fraction)
        assert "fraction" in failed(with_fairness(lesser, certificate=forged))


def test_wrong_wishes_are_caught():
    solution = solve(FIGURE, FAIR)
    fairness = solution.raw.fairness
    assert "wishes" in failed(with_fairness(solution, wishes=fairness.wishes * [0, 1]))
    for factor in (0.5, 2):
        alone = {
            i: replace(each, paths=[replace(path, rate=path.rate * factor) for path in each.paths])
            for i, each in fairness.alone.items()
        }
        forged = with_fairness(solution, wishes=fairness.wishes * factor, alone=alone)
        assert "wishes" in failed(forged)
    assert failed(with_fairness(solution, alone={})) == {"wishes"}


def test_the_right_fraction_with_too_small_a_total_is_caught():
    arcs = [("a", "t", 4), ("b", "t", 1)]
    solution = solve(network_of(arcs, [("a", "t", 2), ("b", "t", 2)]), Options(sharing="fair"))
    assert (solution.fraction, solution.value) == (0.5, 5)
    modest = scaled(solution, 0.5)
    assert (modest.fraction, modest.value) == (0.5, 3)
    assert failed(modest) == {"maximum"}


@needs_shared
@pytest.mark.parametrize("place", range(2), ids=["SiouxFalls", "Anaheim"])
@pytest.mark.parametrize("horizon", [None, 60])
def test_road_networks_are_proved(place, horizon):
    options = Options(sharing="fair", horizon=horizon, static=horizon is None)
    solution = solve(ROAD_CASES[place][0], options)
    assert solution.proven and solution.fraction > 0
    assert verify(solution), str(verify(solution))


def test_the_command_line(tmp_path, capsys):
    path = tmp_path / "figure.json"
    write_network(FIGURE, path)
    command = ["solve", str(path), "--sharing", "fair", "--horizon"]
    assert main([*command, "6", "--json", "--verify"]) == 0
    answer = json.loads(capsys.readouterr().out)
    assert (answer["value"], answer["fraction"], answer["shares"]) == (24, 0.75, [])
    assert main([*command, "0", "--json"]) == 0
    assert json.loads(capsys.readouterr().out)["fraction"] is None
    assert main([*command, "6"]) == 0
    assert "at least 0.75 of its demand" in capsys.readouterr().out
    assert main([*command, "6", "--time-limit", "1e-12"]) == 0
    assert "optimum" not in capsys.readouterr().out
