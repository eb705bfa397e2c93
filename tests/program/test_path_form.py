"""The typeset program is the whole problem, and its numbers prove the optimum."""

import highspy
import pytest

from mcf_core import Arc, Commodity, Network, Options, Period, example_network, solve
from mcf_core.captions.program import typeset
from mcf_core.program.path_form import all_paths, path_form
from tests.cases import network_of, random_extended_network, random_network


def form_of(network, **settings):
    best = solve(network, Options(sharing="optimal", **settings))
    paths = all_paths(network, best.options)
    return best, paths, path_form(best, paths) if paths else None


def greatest_total(form, paths):
    """The optimum of the constraints that are shown, on the paths that the search found."""
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    flows = [highs.addVariable(ub=highs.inf if path in paths else 0) for path in form.paths]
    for each in form.constraints:
        highs.addConstr(sum(flows[path] for path in each.paths) <= each.limit)
    highs.maximize(sum(flows))
    return highs.getObjectiveValue()


@pytest.mark.parametrize(
    "generate", [random_network, pytest.param(random_extended_network, marks=pytest.mark.slow)]
)
def test_the_flows_and_dual_values_prove_each_other(generate):
    proved = 0
    for seed in range(150):
        horizon = [None, 2, 4, 5][seed % 4]
        best, paths, form = form_of(
            generate(seed),
            horizon=horizon,
            static=horizon is None,
            storage=seed % 5 == 0,
            limit_to_demand=seed % 3 == 0,
        )
        if not form:
            assert paths is None or best.value == 0
            continue
        for each in form.constraints:
            assert each.dual_value >= 0
            assert sum(form.flows[path] for path in each.paths) <= each.limit + 1e-9, seed
        for place in range(len(form.paths)):
            cost = sum(form.constraints[row].dual_value for row in form.constraints_of(place))
            assert cost >= 1 - 1e-6, seed
        worth = sum(each.limit * each.dual_value for each in form.constraints)
        totals = sum(form.flows), worth, greatest_total(form, paths)
        assert totals == pytest.approx([best.value] * 3, abs=1e-6), seed
        written = typeset(best, form)
        assert written.paths["flow"].sum() == pytest.approx(best.value)
        assert "all s" not in written.primal + written.dual + written.paths.to_string()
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
    assert written.paths.iloc[6].tolist()[:5] == ["f7", "k2", "s2 → x → y → t2", "e2, e3, e5", 3]


def test_fractions_stay_fractions_and_names_stay_text():
    network = network_of([(r"\input{a}", "$x$", 5 / 3, 0)], [(r"\input{a}", "$x$")])
    best, _, form = form_of(network, static=True)
    primal = typeset(best, form).primal
    assert r"\le \tfrac{5}{3}" in primal
    assert r"\text{\textbackslash{}input\{a\}} \to \text{\$x\$}" in primal


def test_a_path_may_circle_where_it_cannot_wait():
    arcs = [("s", "a", 1, 0), ("a", "a", 1, 1), ("a", "t", 1, 0)]
    _, paths, _ = form_of(network_of(arcs, [("s", "t")]), horizon=2)
    assert sorted(len(path.copies) for path in paths) == [2, 2, 2, 3, 3, 4]


def test_too_many_paths_or_dead_ends_end_the_search():
    assert all_paths(example_network(), Options(horizon=10**9)) is None
    maze = [(f"n{a}", f"n{b}", 1, 0) for a in range(14) for b in range(14) if a != b]
    network = network_of([("s", "n0", 1, 0), ("n0", "t", 1, 0), *maze], [("s", "t")])
    assert all_paths(network, Options(static=True)) is None


def test_supplies_and_schedules_are_constraints_with_their_own_names():
    arcs = [
        Arc("e1", "a", "t", 5, 1),
        Arc("e2", "b", "t", 2, 1, [Period(0, 0, 0), Period(1, 1, 1)]),
    ]
    network = Network(arcs, [Commodity("k1", {"a": 3, "b": None}, "t")])
    best, paths, form = form_of(network, horizon=2, limit_to_demand=True)
    written = typeset(best, form)
    assert len(paths) == 3 and r"\;=\; 4 \;=\;" in written.proof
    assert r"\le 3 & \textcolor{gray}{\footnotesize \text{supply of k1 at a}}" in written.primal
    assert (
        r"\le 1 & \textcolor{gray}{\footnotesize \text{b} \to \text{t, step 1}}" in written.primal
    )
    assert set(written.paths["path"]) == {"a → t", "b → t"}
