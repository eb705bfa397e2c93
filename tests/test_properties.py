import random
from dataclasses import replace

import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from mcf_core import Network, Options, solve, verify
from tests.cases import random_network

seeds = st.integers(0, 10**9)
horizons = st.integers(0, 8)
rules = st.sampled_from(["proportional", "flow-dependent"])
WIDE = (1e-6, 3e-6, 0.001, 0.3, 1, 7, 2500000.5, 1e9, 1e12)


@st.composite
def any_options(draw):
    sharing = draw(rules)
    static = sharing == "proportional" and draw(st.booleans())
    switches = ("integral", "storage", "limit_to_demand", "as_printed")
    return Options(
        sharing=sharing,
        horizon=None if static else draw(horizons),
        **{switch: draw(st.booleans()) for switch in switches},
    )


@settings(max_examples=200)
@given(seeds, any_options(), st.booleans())
def test_every_solution_is_feasible_and_maximal(seed, options, wide):
    verdict = verify(solve(random_network(seed, WIDE) if wide else random_network(seed), options))
    assert verdict, str(verdict)


@given(seeds, any_options())
def test_shares_add_up_to_the_capacity(seed, options):
    network = random_network(seed, (*WIDE, 2, 5.3))
    shares = solve(network, options).shares
    totals = shares.groupby(["arc", "time"], dropna=False)["value"].sum()
    capacity = {arc.id: arc.capacity for arc in network.arcs}
    assert totals.tolist() == pytest.approx([capacity[arc] for arc, _ in totals.index], rel=1e-12)


def time_expanded_maximum(network, horizon):
    """In millionths, since NetworkX is exact only on integers."""
    (commodity,), graph = network.commodities, nx.DiGraph()
    zones = {node.id for node in network.nodes if not node.through} - {commodity.source}
    for step in range(horizon + 1):
        graph.add_edge("source", (commodity.source, step))
        graph.add_edge((commodity.sink, step), "sink")
        for node in network.nodes:
            if node.storage and step < horizon:
                graph.add_edge((node.id, step), (node.id, step + 1))
        for arc in network.arcs:
            if step + arc.transit <= horizon and arc.tail not in zones:
                copy = ("arc", arc.id, step)
                graph.add_edge((arc.tail, step), copy, capacity=round(arc.capacity * 10**6))
                graph.add_edge(copy, (arc.head, step + arc.transit))
    return nx.maximum_flow_value(graph, "source", "sink") / 10**6


@given(seeds, rules, horizons, st.booleans(), st.sampled_from([(0, 1, 2), (0, 0, 0, 1)]))
def test_a_lone_commodity_gets_the_maximum_flow_over_time(seed, sharing, horizon, wide, transits):
    network = random_network(seed, WIDE if wide else (0, 1, 2, 3.5, 8), transits)
    network = network.replace(commodities=network.commodities[:1])
    value = solve(network, Options(sharing=sharing, horizon=horizon)).value
    assert value == pytest.approx(time_expanded_maximum(network, horizon), rel=1e-10, abs=0)


@given(seeds, rules, horizons, st.booleans())
def test_names_and_order_do_not_matter(seed, sharing, horizon, integral):
    network, rng = random_network(seed, transits=(1, 2, 3)), random.Random(seed)

    def mixed(items):
        return rng.sample(items, len(items))

    names = dict(zip([node.id for node in network.nodes], mixed("ABCDEFG"), strict=False))
    commodities = [
        replace(each, source=names[each.source], sink=names[each.sink])
        for each in network.commodities
    ]
    other = Network(
        mixed([replace(arc, tail=names[arc.tail], head=names[arc.head]) for arc in network.arcs]),
        # The listed order breaks rounding ties, so there it is meant to matter.
        commodities if integral else mixed(commodities),
        mixed([replace(node, id=names[node.id]) for node in network.nodes]),
    )
    options = Options(sharing=sharing, horizon=horizon, integral=integral)
    first, second = (
        solve(each, options).values.set_index("commodity")["value"].to_dict()
        for each in (network, other)
    )
    assert first == pytest.approx(second, rel=1e-9, abs=1e-12)


@given(seeds, any_options())
def test_whole_shares_and_demands_give_whole_flows(seed, options):
    network = random_network(seed, capacities=(4, 7, 9, 20))
    solution = solve(network, options.replace(integral=True, limit_to_demand=False))
    if not solution.raw.division.kept_exact.any():
        assert np.all(solution.flows["value"] % 1 == 0)
