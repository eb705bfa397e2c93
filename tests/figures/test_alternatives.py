"""The titles, summaries and tables that stand in for the figures."""

import pytest

from mcf_core import Options, solve
from mcf_core.examples.gallery import FIRST, examples
from mcf_core.figures import views
from mcf_core.figures.roads import load_map
from tests.figures.reading import from_tables, problem

SOLUTION = solve(examples()[FIRST].network, Options(sharing="flow-dependent"))


def test_the_first_example():
    flow = views.network_stage([SOLUTION], 2).panels[0].figure
    assert flow.title == "Flow on the network under flow-dependent sharing"
    assert "The total delivered is 24 by step 6." in flow.summary
    assert flow.table(0).to_numpy().tolist() == [
        ["x → y", 5, 5, 100],
        ["s2 → x", 5, 6, 83.3],
        ["s1 → x", 2, 4, 50],
    ]
    shares = views.shares_stage([SOLUTION], 2).panels[0].figure
    assert shares.title == "Shares of x → y under flow-dependent sharing"
    assert shares.table(0).iloc[-1].to_dict() == {
        **{"commodity": "k1", "step": 4, "capacity": 5},
        **{"inflow": 4, "share": 5, "idle share": 1, "flow": 4},
    }
    arrivals = views.arrivals_stage(SOLUTION).panels[0].figure
    assert arrivals.table(4).to_numpy().tolist() == [["k2", 10, 16], ["k1", 2, 8]]


@pytest.mark.parametrize("seed", range(16))
def test_the_tables_add_up_to_the_solution(seed):
    solution, arc = problem(seed)
    flows, _ = from_tables(solution, arc)
    layers = views.layer_stage(solution, arc, views.LayerFilters(range(len(flows)))).panels[1]
    for panel in (layers, *views.shares_stage([solution], arc).panels):
        assert panel.figure.table(0)["flow"].sum() == pytest.approx(flows.sum(), abs=1e-7)
    arrivals = views.arrivals_stage(solution).panels[0].figure
    assert arrivals.table(0)["delivered"].sum() == pytest.approx(solution.value)
    heat = views.heat_stage(solution).panels[0].figure
    assert len(heat.table(0)) == flows.shape[1]


def test_the_map_without_a_clock_lists_the_fullest_arc_first():
    solution = solve(examples()["river-town"].network, Options(sharing="optimal"))
    table = load_map(solution).table(0)
    assert table["flow over all steps"].sum() == pytest.approx(solution.flows["value"].sum())
    assert table["% full"].is_monotonic_decreasing
