"""The tables and captions that people read name real nodes and arcs only."""

import pytest

from mcf_core import Commodity, Options, quantities, solve
from mcf_core.captions.answers import cut_by_arc, cut_sum
from mcf_core.captions.names import commodity_label, is_small
from mcf_core.captions.standings import by_commodity
from mcf_core.captions.tables import readable_table, table_caption, table_names
from mcf_core.captions.views import highlighted_paths, over_demand_remark, total_line
from mcf_core.examples.generator import generate
from mcf_core.network import real_nodes
from tests.captions.problems import compared
from tests.cases import network_of


@pytest.mark.parametrize("seed", range(1, 24, 2))
def test_no_super_node_is_ever_named(seed):
    solutions = compared(seed)
    texts = [by_commodity(solutions).to_csv()]
    for solution in solutions.values():
        for name in table_names(solution):
            texts += [readable_table(solution, name).to_csv(), table_caption(solution, name)]
        texts.append(over_demand_remark(solution) or "")
        for commodity in range(len(solution.network.commodities)):
            paths = [(path, path.first) for path in quantities.paths_of(solution, commodity)]
            texts += [
                highlighted_paths(solution, commodity, paths),
                *cut_sum(solution, cut_by_arc(solution, commodity))[0],
            ]
    network = solutions["fair"].network
    super_nodes = [node.id for node in network.nodes[len(real_nodes(network)) :]]
    # Sentences shorten a name, so its start is searched for.
    assert not [text for text in texts for name in super_nodes if name[:11] in text]


def test_the_terminals_table_says_how_much_is_met():
    network = network_of([("a", "t", 5, 0), ("b", "t", 1, 0)], [])
    network = network.replace(commodities=[Commodity("k1", {"a": 2, "b": 4}, "t")])
    solution = solve(network, Options(limit_to_demand=True))
    assert readable_table(solution, "terminals").to_numpy().tolist() == [
        ["k1", "a", "source", 2, 2, 100],
        ["k1", "b", "source", 4, 1, 25],
    ]
    assert sorted(readable_table(solution, "paths")["path"]) == ["a → t", "b → t"]
    assert readable_table(solution, "values")["source"].tolist() == ["a and b"]
    assert cut_sum(solution, cut_by_arc(solution, 0)) == (
        ["the supply at a: 2", "b → t: share 1"],
        "3",
    )
    assert "terminals" not in table_names(solve(network_of([("a", "t", 5, 0)], [("a", "t")])))


def test_helper_arcs_do_not_make_a_network_large():
    network = network_of([(f"n{place}", "t", 1, 0) for place in range(15)], [])
    sources = dict.fromkeys(node.id for node in network.nodes if node.id != "t")
    assert is_small(network.replace(commodities=[Commodity("k1", sources, "t")]))


def test_tables_name_a_commodity_as_the_charts_do():
    solution = solve(generate(1, 6, 5, 3, True))
    labels = [commodity_label(solution.network, each) for each in range(3)]
    for name in table_names(solution):
        rows = readable_table(solution, name)
        pairs = set(zip(rows["commodity"], rows["name in files"], strict=True))
        assert pairs == set(zip(labels, ["k1", "k2", "k3"], strict=True)), name


def test_a_large_networks_total_is_set_against_its_demand():
    network = generate(1, 6, 5, 3, True)
    demand = sum(each.demand for each in network.commodities)
    limited = solve(network, Options(limit_to_demand=True))
    assert total_line(limited).endswith(f", of a demand of {demand:g}")
    assert "demand" not in total_line(solve(network))
