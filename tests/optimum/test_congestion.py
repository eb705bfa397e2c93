"""The arc formulation, which takes over on congested networks, and what a stopped search gives."""

from dataclasses import replace
from itertools import count, pairwise
from unittest.mock import Mock

import pytest

from mcf_core import LimitError, Options, quickest_horizon, solve, verify
from mcf_core.examples.generator import generate
from mcf_core.optimum import column_generation, highs, methods
from mcf_core.optimum.master import RestrictedMaster
from tests.cases import network_of, random_network
from tests.test_properties import WIDE

GRID = generate(1, 5, 5, 8, True)
both_optima = pytest.mark.parametrize("sharing", ["optimal", "fair"])


@pytest.fixture
def congested(monkeypatch):
    """Call it to make any network count as congested. It returns a list that says, for each
    arc formulation solved from then on, whether that alone closed the gap."""

    def begin():
        closed, solve_arc_formulation = [], methods.solve_arc_formulation

        def watched(search, layers):
            solve_arc_formulation(search, layers)
            closed.append(search.is_within(1e-7))

        monkeypatch.setattr(methods, "_LEAST_WORK", 0)
        monkeypatch.setattr(methods, "_WORK_PER_VARIABLE", -1)
        monkeypatch.setattr(methods, "_WORK_IN_WIDE_GAP", -1)
        monkeypatch.setattr(methods, "solve_arc_formulation", watched)
        return closed

    return begin


def stall_after(monkeypatch, pivots):
    """In any round but the first, which is allowed one more pivot for each of its columns."""
    monkeypatch.setattr(column_generation, "_MANY_PIVOTS", pivots)
    monkeypatch.setattr(column_generation, "_PIVOTS_PER_ROW", 0)


def assert_same(found, expected):
    assert found.proven
    assert verify(found), str(verify(found))
    assert found.value == pytest.approx(expected.value, rel=1e-6)
    assert (found.fraction or 0) == pytest.approx(expected.fraction or 0, rel=1e-6)


@both_optima
@pytest.mark.parametrize(
    "changes", [{}, {"storage": True}, {"limit_to_demand": True}, {"horizon": None, "static": True}]
)
def test_both_methods_agree_on_a_grid(congested, sharing, changes):
    commodities = [replace(each, demand=2 * each.demand) for each in GRID.commodities]
    network = GRID.replace(commodities=commodities)
    options = Options(**{"sharing": sharing, "horizon": 16} | changes)
    expected, closed = solve(network, options), congested()
    assert_same(solve(network, options), expected)
    assert closed and all(closed)


@both_optima
@pytest.mark.parametrize("capacities", [{}, {"capacities": WIDE}], ids=["usual", "wide"])
def test_both_methods_agree_on_awkward_networks(congested, sharing, capacities):
    problems = [
        (
            random_network(seed, **capacities),
            Options(sharing=sharing, horizon=seed % 7 or None, limit_to_demand=seed % 3 == 0),
        )
        for seed in range(30)
    ]
    answers, closed = [solve(*problem) for problem in problems], congested()
    for problem, expected in zip(problems, answers, strict=True):
        assert_same(solve(*problem), expected)
    assert any(closed) if capacities else closed and all(closed)


@both_optima
@pytest.mark.parametrize("changes", [{}, {"storage": True}, {"limit_to_demand": True}])
@pytest.mark.parametrize("fits", [True, False])
def test_a_round_that_stalls_is_cut_short_and_still_proved(monkeypatch, sharing, changes, fits):
    commodities = [replace(each, demand=2 * each.demand) for each in GRID.commodities]
    problem = GRID.replace(commodities=commodities), Options(sharing=sharing, horizon=16, **changes)
    expected, pivots, solve_master = solve(*problem), [], RestrictedMaster.solve
    arc_formulation = Mock(wraps=methods.solve_arc_formulation)

    def watched(master, *limit):
        answer = solve_master(master, *limit)
        pivots.append((answer.pivots, *limit))
        return answer

    monkeypatch.setattr(column_generation, "_NARROW_GAP", 0)
    monkeypatch.setattr(methods, "_WIDE_GAP", 0)
    stall_after(monkeypatch, 5)
    monkeypatch.setattr(RestrictedMaster, "solve", watched)
    monkeypatch.setattr(methods, "solve_arc_formulation", arc_formulation)
    monkeypatch.setattr(methods, "_MOST_VARIABLES", 10**6 if fits else 0)
    assert_same(solve(*problem), expected)
    assert [run for run in pivots if run[1:] == run[:1]] and arc_formulation.called == fits


def test_a_stall_near_the_bound_narrows_the_gap_and_goes_on(monkeypatch):
    options, gaps, approximate = (
        Options(sharing="optimal", horizon=16),
        [],
        methods.approximate_arc_formulation,
    )

    def watched(search, layers, iterations):
        gaps.append(search.is_within(0.02))
        approximate(search, layers, iterations)
        gaps.append(search.is_within(0.02))

    expected = solve(GRID, options)
    stall_after(monkeypatch, 5)
    monkeypatch.setattr(methods, "_WIDE_GAP", 1)
    monkeypatch.setattr(methods, "approximate_arc_formulation", watched)
    assert_same(solve(GRID, options), expected)
    assert gaps == [False, True]


def stopped_at(call, options):
    calls = count()
    return solve(GRID, options, stop_when=lambda found, bound: next(calls) == call)


@both_optima
@pytest.mark.parametrize("arc_formulation", [False, True])
def test_stopping_at_any_moment_keeps_the_best(monkeypatch, congested, sharing, arc_formulation):
    options = Options(sharing=sharing, horizon=16, reclaim=True)
    finished = solve(GRID, options)
    best = finished.fraction or finished.value
    monkeypatch.setattr(highs, "_SECONDS_BETWEEN_ASKING", -1 if arc_formulation else float("inf"))
    if arc_formulation:
        congested()
    found = [stopped_at(call, options) for call in (0, 1, 2, 4, 8, 16, 32, 64)]
    rules = [solve(GRID, options.replace(sharing=m)) for m in ("proportional", "flow-dependent")]
    assert not found[2].proven and "stopped early" in found[2].notices[1]
    for solution in found:
        assert verify(solution), str(verify(solution))
    if sharing == "optimal":
        merits = [(each.value, each.bound) for each in found]
        floor = max(rule.value for rule in rules)
    else:
        merits = [(each.fraction, each.fraction_bound) for each in found]
        floor = max(found[0].raw.fairness.fraction_of(rule.raw.values) for rule in rules)
    for flow, bound in merits:
        assert floor * (1 - 1e-12) <= flow <= best + 1e-6 <= bound + 2e-6
    # A first-order method's iterates swing, so only the rounds of columns improve without fail.
    if not arc_formulation:
        for (flow, bound), (later_flow, later_bound) in pairwise(merits):
            assert flow <= later_flow + 1e-6 and later_bound <= bound + 1e-6


def test_the_caller_hears_flow_and_bound_closing_in():
    heard, stages = [], []
    solution = solve(
        GRID,
        Options(sharing="optimal", horizon=16),
        progress=lambda done, stage: stages.append(stage),
        stop_when=lambda found, bound: heard.append((found, bound)),
    )
    flows, bounds = map(list, zip(*heard, strict=True))
    assert flows == sorted(flows) and flows[0] < flows[-1] <= solution.value + 1e-9
    assert bounds[0] > bounds[-1] >= solution.value - 1e-9
    assert stages[-1].startswith("Best total so far")


def test_an_interrupt_during_a_run_reaches_the_caller(monkeypatch):
    monkeypatch.setattr(highs, "_SECONDS_BETWEEN_ASKING", -1)
    calls = count()

    def interrupt(found, bound):
        if next(calls) == 3:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        solve(GRID, Options(sharing="optimal", horizon=16), stop_when=interrupt)


def test_a_quickest_search_that_runs_out_of_time_says_what_it_knows(monkeypatch):
    seconds = count()
    monkeypatch.setattr("mcf_core.analysis.quickest.monotonic", lambda: next(seconds))
    network = network_of([("s", "t", 3, 2)], [("s", "t", 20)])
    with pytest.raises(LimitError, match=r"T = 5 is too short\. T = 9 is enough"):
        quickest_horizon(network, Options(time_limit=4.5))
