"""The typeset program is the whole problem, and its numbers prove the optimum."""

import highspy
import pytest

from mcf_core import Options, example_network, solve
from mcf_core.captions.program import typeset
from mcf_core.program.path_form import few_trips, path_form
from tests.cases import network_of, random_network


def form_of(network, **settings):
    best = solve(network, Options(sharing="optimal", **settings))
    trips = few_trips(network, best.options)
    return best, trips, path_form(best, trips) if trips else None


def greatest_total(form, trips):
    """Of the constraints that are shown, on the trips that were found without the solution."""
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    flows = [highs.addVariable(ub=highs.inf if trip in trips else 0) for trip in form.trips]
    for each in form.constraints:
        highs.addConstr(sum(flows[trip] for trip in each.trips) <= each.limit)
    highs.maximize(sum(flows))
    return highs.getObjectiveValue()


def test_flows_and_prices_prove_each_other():
    proved = 0
    for seed in range(150):
        horizon = [None, 2, 4, 5][seed % 4]
        best, trips, form = form_of(
            random_network(seed),
            horizon=horizon,
            static=horizon is None,
            storage=seed % 5 == 0,
            limit_to_demand=seed % 3 == 0,
        )
        if not form:
            assert trips is None or best.value == 0
            continue
        for each in form.constraints:
            assert each.price >= 0
            assert sum(form.flows[trip] for trip in each.trips) <= each.limit + 1e-9, seed
        for place in range(len(form.trips)):
            cost = sum(form.constraints[row].price for row in form.constraints_of(place))
            assert cost >= 1 - 1e-6, seed
        worth = sum(each.limit * each.price for each in form.constraints)
        totals = sum(form.flows), worth, greatest_total(form, trips)
        assert totals == pytest.approx([best.value] * 3, abs=1e-6), seed
        assert typeset(best, form).trips["flow"].sum() == pytest.approx(best.value)
        proved += 1
    assert proved > 75


def test_the_first_example_as_it_is_typeset():
    best, _, form = form_of(example_network("after-figure-1"))
    written = typeset(best, form)
    assert r"\quad f_{1} + \cdots + f_{7}" in written.primal
    assert r"f_{1} + f_{6} & \le 5" in written.primal
    assert written.dual.count(r"\ge 1") == 7
    assert r"\;=\; 24 \;=\;" in written.proof
    assert len(form.constraints) + form.implied == 19
    assert written.trips.iloc[6].tolist()[:5] == ["f7", "k2", "s2 → x → y → t2", "e2, e3, e5", 3]


def test_fractions_stay_fractions_and_names_stay_text():
    network = network_of([(r"\input{a}", "$x$", 5 / 3, 0)], [(r"\input{a}", "$x$")])
    best, _, form = form_of(network, static=True)
    primal = typeset(best, form).primal
    assert r"\le \tfrac{5}{3}" in primal
    assert r"\text{\textbackslash{}input\{a\}} \to \text{\$x\$}" in primal


def test_a_trip_may_circle_where_it_cannot_wait():
    arcs = [("s", "a", 1, 0), ("a", "a", 1, 1), ("a", "t", 1, 0)]
    _, trips, _ = form_of(network_of(arcs, [("s", "t")]), horizon=2)
    assert sorted(len(trip.copies) for trip in trips) == [2, 2, 2, 3, 3, 4]


def test_too_many_trips_or_dead_ends_end_the_search():
    assert few_trips(example_network(), Options(horizon=10**9)) is None
    maze = [(f"n{a}", f"n{b}", 1, 0) for a in range(14) for b in range(14) if a != b]
    network = network_of([("s", "n0", 1, 0), ("n0", "t", 1, 0), *maze], [("s", "t")])
    assert few_trips(network, Options(static=True)) is None
