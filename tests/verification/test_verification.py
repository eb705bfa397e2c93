"""The verifier must catch each kind of wrong solution."""

from dataclasses import replace

import numpy as np
import pytest

from mcf_core import Node, Options, solve, verify
from mcf_core.results import Runs
from tests.cases import case

FIGURE = case("after-figure-1")
PROBLEMS = {
    "static": Options(),
    "repeated": Options(horizon=6),
    "printed": Options(horizon=6, as_printed=True),
    "layered": Options(sharing="flow-dependent", horizon=6),
}
every_problem = pytest.mark.parametrize("problem", PROBLEMS)


def solved(problem, **changes):
    return solve(FIGURE, PROBLEMS[problem].replace(**changes))


def failed(solution):
    return {check.name for check in verify(solution).checks if not check.ok}


def with_raw(solution, **changes):
    return replace(solution, raw=replace(solution.raw, **changes))


def with_routing(solution, **changes):
    first, *rest = solution.raw.routings
    return with_raw(solution, routings=[replace(first, **changes), *rest])


def with_flows(solution, **columns):
    return with_routing(solution, flows=replace(solution.raw.routings[0].flows, **columns))


def scaled(solution, factor):
    """The first commodity's flow times `factor`, consistent in itself."""
    routing = solution.raw.routings[0]
    paths = [replace(path, rate=path.rate * factor) for path in routing.trace_paths()]
    solution = with_flows(solution, value=routing.flows.value * factor)
    return with_routing(solution, value=routing.value * factor, trace_paths=lambda: paths)


@every_problem
def test_a_sound_solution_passes(problem):
    assert failed(solved(problem)) == set()


@every_problem
def test_too_much_flow(problem):
    assert {"within shares", "capacity"} <= failed(scaled(solved(problem), 1.00001))


@every_problem
def test_feasible_but_not_maximal(problem):
    assert failed(scaled(solved(problem), 0.99999)) == {"maximum"}


@every_problem
def test_a_smaller_cut_that_does_not_separate(problem):
    solution = scaled(solved(problem), 0)
    nothing = Runs.joined([])
    solution = with_routing(solution, flows=nothing, cut=nothing, trace_paths=list)
    assert failed(solution) == {"maximum"}


@every_problem
def test_a_wrong_value(problem):
    assert "values" in failed(with_routing(solved(problem), value=1.0))


@every_problem
def test_a_leak(problem):
    flows = solved(problem).raw.routings[0].flows
    leaking = with_flows(solved(problem), value=np.where(flows.arc == 2, 0.5, 1) * flows.value)
    assert "conservation" in failed(leaking)


@every_problem
@pytest.mark.parametrize("amount", [-1, np.nan])
def test_a_flow_that_is_no_amount(problem, amount):
    solution = solved(problem)
    values = solution.raw.routings[0].flows.value * amount
    assert "routes" in failed(with_flows(solution, value=values))


@pytest.mark.parametrize("problem", ["repeated", "layered"])
@pytest.mark.parametrize("shift", [-1, 1])
def test_flow_outside_the_horizon(problem, shift):
    flows = solved(problem).raw.routings[0].flows
    shifted = with_flows(solved(problem), first=flows.first + shift, last=flows.last + shift)
    assert "routes" in failed(shifted)


@pytest.mark.parametrize(
    ("storage", "shift", "fault"), [(False, 1, True), (True, 1, False), (True, -1, True)]
)
def test_waiting_needs_storage_and_goes_forward(storage, shift, fault):
    solution = solved("repeated", storage=storage)
    flows = solution.raw.routings[0].flows
    delay = shift * (flows.arc == 3)
    waiting = with_flows(solution, first=flows.first + delay, last=flows.last + delay)
    assert ("conservation" in failed(waiting)) == fault


def test_flow_left_in_storage():
    solution = solved("repeated", storage=True)
    flows = solution.raw.routings[0].flows
    stuck = with_flows(solution, last=flows.last + (flows.arc == 0))
    assert "left behind" in str(verify(stuck))


@every_problem
def test_flow_through_a_zone(problem):
    zoned = FIGURE.replace(nodes=[Node(n.id, through=n.id != "y") for n in FIGURE.nodes])
    assert {"routes", "claims"} <= failed(replace(solved(problem), network=zoned))


@every_problem
def test_shares_that_add_up_but_break_the_equation(problem):
    solution = solved(problem)
    shares = solution.raw.division.shares.copy()
    shares[:, :, 2] = shares[::-1, :, 2]
    division = replace(solution.raw.division, shares=shares)
    assert "shares" in failed(with_raw(solution, division=division))


def test_inflows_in_the_right_ratio_that_the_sweep_does_not_give():
    solution = solved("layered")
    division = replace(solution.raw.division, weights=solution.raw.division.weights * 2)
    assert failed(with_raw(solution, division=division)) == {"inflows"}


@pytest.mark.parametrize("problem", ["static", "layered"])
@pytest.mark.parametrize("name", ["tie-goes-to-larger-whole-part", "tie-goes-to-larger-demand"])
def test_shares_that_should_have_been_rounded(problem, name):
    solution = solve(case(name), PROBLEMS[problem])
    assert "shares" in failed(replace(solution, options=solution.options.replace(integral=True)))


def test_a_tie_broken_the_wrong_way():
    network, options = case("tie-goes-to-larger-demand"), Options(integral=True)
    inverted = [replace(each, demand=1 / (each.demand or 1e9)) for each in network.commodities]
    solution = solve(network.replace(commodities=inverted), options)
    assert failed(replace(solution, network=network)) == {"shares"}


@every_problem
def test_a_path_that_is_missing_or_broken(problem):
    solution = solved(problem)
    assert "paths" in failed(with_routing(solution, trace_paths=list))
    backwards = [replace(path, arcs=path.arcs[::-1]) for path in solution.raw.paths]
    assert "does not join" in str(verify(with_routing(solution, trace_paths=lambda: backwards)))


@every_problem
def test_more_than_the_demand(problem):
    solution = solved(problem, limit_to_demand=True)
    modest = FIGURE.replace(commodities=[replace(each, demand=1) for each in FIGURE.commodities])
    assert "values" in failed(replace(solution, network=modest))
