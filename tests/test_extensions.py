"""Supplies, needs, schedules, priorities and own weights: our extensions of the paper's rules."""

import dataclasses
import random

import networkx as nx
import numpy as np
import pandas as pd
import pytest

from mcf_core import (
    Arc,
    Commodity,
    InputError,
    LimitError,
    Network,
    Node,
    Options,
    Period,
    quantities,
    quickest_horizon,
    solve,
    verify,
)
from mcf_core.network import real_arcs
from mcf_core.support import limits
from tests.cases import PUBLISHED_PLANNING_CASES, case, random_extended_network, random_network
from tests.shared_data import needs_shared

FIGURE = case("after-figure-1")
RULES = ["proportional", "flow-dependent"]
TWO_ROOMS = Network(
    [Arc("wide", "a", "exit", 10, 1), Arc("narrow", "b", "exit", 1, 1)],
    [Commodity("people", {"a": 2, "b": 6}, "exit")],
)


def random_options(seed):
    rng = random.Random(seed)
    switches = ("integral", "storage", "limit_to_demand", "as_printed", "reclaim")
    static = seed % 5 == 0
    return Options(
        sharing="proportional" if static else rng.choice(RULES),
        horizon=None if static else rng.randint(0, 8),
        weight=rng.choice([None, None, lambda competitors: competitors.weight**0.5]),
        **{switch: rng.random() < 0.4 for switch in switches},
    )


@pytest.mark.parametrize("seed", range(120))
def test_every_mixture_is_proved_and_its_quantities_agree_with_its_tables(seed):
    solution = solve(random_extended_network(seed), random_options(seed))
    assert verify(solution), str(verify(solution))
    arcs, steps = len(solution.network.arcs), np.arange((solution.horizon or 0) + 1)
    uses = quantities.arc_uses(solution, range(arcs), steps).values()
    held = np.column_stack([use.shares.sum(axis=1) for use in uses])
    assert held == pytest.approx(quantities.held(solution))
    offered = [use.capacities @ use.enterable for use in uses]
    assert offered == pytest.approx(quantities.capacity_over_time(solution))
    for use in uses:
        assert np.abs(use.shares - use.exact).max() <= solution.options.integral + 1e-9
    if not (solution.options.reclaim or solution.options.as_printed):
        cuts = solution.cuts.groupby("commodity")["capacity"].sum()
        values = solution.values.set_index("commodity")["value"]
        assert cuts.to_numpy() == pytest.approx(values[cuts.index].to_numpy())


def maximum_flow_over_time(network, horizon):
    """NetworkX's answer for a lone commodity with supplies and needs, and no zone or storage."""
    graph, commodity = nx.DiGraph(), network.commodities[0]
    graph.add_nodes_from(["source", "sink"])
    supplies = dict(commodity.supplies) or {commodity.source: None}
    needs = dict(commodity.needs) or {commodity.sink: None}
    for node, amount in supplies.items():
        graph.add_edge("source", node, **({} if amount is None else {"capacity": 10 * amount}))
        graph.add_edges_from((node, (node, step)) for step in range(horizon + 1))
    for node, amount in needs.items():
        graph.add_edge(node, "sink", **({} if amount is None else {"capacity": 10 * amount}))
        graph.add_edges_from(((node, step), node) for step in range(horizon + 1))
    for arc in real_arcs(network):
        for step in range(horizon + 1 - arc.transit):
            capacity = round(10 * arc.capacity_at(step))
            graph.add_edge((arc.tail, step), (arc.id, step), capacity=capacity)
            graph.add_edge((arc.id, step), (arc.head, step + arc.transit))
    return nx.maximum_flow_value(graph, "source", "sink") / 10


@pytest.mark.parametrize("seed", range(30))
def test_alone_and_with_reclaim_a_commodity_gets_its_maximum_flow_over_time(seed):
    network = random_extended_network(seed)
    lone = dataclasses.replace(network.commodities[0], demand=None)
    network = Network(network.arcs, [lone], [Node(node.id) for node in random_network(seed).nodes])
    solution = solve(network, Options(horizon=6, limit_to_demand=True, reclaim=True))
    assert solution.value == pytest.approx(maximum_flow_over_time(network, 6))


@pytest.mark.parametrize("sharing", [*RULES, "optimal", "fair"])
def test_supplies_are_not_pooled(sharing):
    assert quickest_horizon(TWO_ROOMS, Options(sharing=sharing)).horizon == 6
    solution = solve(TWO_ROOMS, Options(sharing=sharing, horizon=3, limit_to_demand=True))
    assert solution.terminals.to_numpy().tolist() == [
        ["people", "a", "source", 2, 2],
        ["people", "b", "source", 6, 3],
    ]


@needs_shared
def test_everyone_has_left_the_published_building_at_step_16():
    building = PUBLISHED_PLANNING_CASES[1][0]
    assert quickest_horizon(building, Options(sharing="optimal")).horizon == 16


def test_a_used_up_supply_is_part_of_the_cut():
    cuts = solve(TWO_ROOMS, Options(horizon=3, limit_to_demand=True)).cuts
    supply = cuts[cuts["first"].isna()]
    assert supply[["arc", "capacity"]].to_numpy().tolist() == [["all sources of people to a", 2]]


def test_a_zone_that_is_a_source_takes_no_through_traffic():
    arcs = [Arc("in", "a", "zone", 5), Arc("out", "zone", "t", 5), Arc("other", "b", "zone", 5)]
    commodities = [Commodity("own", {"a": None, "zone": 1}, "t"), Commodity("foreign", "b", "t")]
    network = Network(arcs, commodities, [Node("zone", through=False)])
    for sharing in ("proportional", "optimal"):
        solution = solve(network, Options(sharing=sharing, limit_to_demand=True))
        assert solution.values["value"].tolist() == [1, 0]


def test_helper_arcs_follow_a_change_and_are_not_counted():
    assert repr(TWO_ROOMS) == "<Network 'network': 3 nodes, 2 arcs, 1 commodity>"
    people = TWO_ROOMS.commodities[0]
    assert people.source in [node.id for node in TWO_ROOMS.nodes]
    renamed = TWO_ROOMS.replace(commodities=[dataclasses.replace(people, name="guests")])
    assert [arc.tail for arc in renamed.arcs[2:]] == ["all sources of guests"] * 2
    single = TWO_ROOMS.replace(commodities=[dataclasses.replace(people, source="a")])
    assert (len(single.arcs), len(single.nodes)) == (2, 3)
    rebuilt = [Arc(arc.id, arc.tail, arc.head, arc.capacity, arc.transit) for arc in TWO_ROOMS.arcs]
    assert TWO_ROOMS.replace(arcs=rebuilt) == TWO_ROOMS


def test_a_schedule_is_ignored_with_a_notice_where_it_cannot_apply():
    bridge = case("bridge-closes")
    assert "ignores schedules" in solve(bridge, Options(static=True)).notices[0]
    printed = solve(bridge, Options(horizon=6, as_printed=True))
    assert "cannot follow a schedule" in printed.notices[0]
    with pytest.raises(LimitError, match="Shorten the horizon"):
        solve(bridge, Options(horizon=10**9))


def test_equal_weights_share_equally():
    assert solve(FIGURE, Options(horizon=6, weight=lambda competitors: 1)).value == 17.5


@pytest.mark.parametrize("sharing", RULES)
def test_the_weight_function_sees_all_competitors_of_an_arc_together(sharing):
    tables = []

    def unchanged(competitors):
        tables.append(competitors.copy())
        weights = competitors.pop("weight")
        return weights.sort_values() * 1e300

    options = Options(sharing=sharing, horizon=6)
    solution = solve(FIGURE, options.replace(weight=unchanged))
    pd.testing.assert_frame_equal(solution.shares, solve(FIGURE, options).shares)
    assert list(tables[0]) == ["commodity", "arc", "time", "weight", "demand"]
    calls = pd.concat(tables, keys=range(len(tables)), names=["call"]).reset_index("call")
    assert calls["time"].isna().all() == (sharing == "proportional")
    assert calls.groupby(["arc", "time"], dropna=False)["call"].nunique().max() == 1
    assert verify(solution)


def test_priorities_apply_after_the_weight_function():
    first, second = FIGURE.commodities
    network = FIGURE.replace(commodities=[dataclasses.replace(first, priority=4), second])
    shares = solve(network, Options(weight=lambda competitors: 1)).shares
    assert shares[shares["arc"] == "e3"]["value"].tolist() == [4, 1]


@pytest.mark.parametrize(
    ("returned", "message"),
    [
        (0, "returned 0 for commodity 'k1' on arc 'e1'"),
        (-1, "returned -1 for commodity"),
        (np.nan, "returned nan for commodity"),
        (np.inf, "returned inf for commodity"),
        ([1, 2], "length 2 for a table of length 6"),
        (None, "returned None"),
        ("equal", "returned 'equal'"),
    ],
)
def test_a_bad_weight_is_named(returned, message):
    with pytest.raises(InputError, match=f"{message}.*Return a finite number above 0"):
        solve(FIGURE, Options(weight=lambda competitors: returned))


@pytest.mark.parametrize(
    ("build", "message"),
    [
        (
            lambda: Arc("e", "s", "t", 1, 0, [Period(4, None, 0), Period(2, 4, 1)]),
            "Arc 'e': the periods from step 2 to 4 and from step 4 on overlap. Shorten one",
        ),
        (lambda: Period(5, 3, 0), "from step 5: last is 3, which is before it begins"),
        (lambda: Arc("e", "s", "t", 1, 0, [(1, 2, 0)]), r"schedule\[0\] .* is no Period"),
        (lambda: Arc("e", "s", "t", 1, reversible="no"), "reversible is 'no'. Give true or false"),
        (lambda: Commodity("k", {"a": -1}, "t"), "'k': the supply of 'a' is -1. Give a number"),
        (lambda: Commodity("k", {"a": 1}, "a"), "'k': node 'a' is both a source and a sink"),
        (lambda: Commodity("k", {}, "t"), "'k': it has no source"),
        (lambda: Commodity("k", ["a", "b"], "t"), "map each node to its supply"),
        (lambda: Commodity("k", "s", "t", priority=0), "priority is 0. Give a number above 0"),
        (lambda: FIGURE.replace(commodities=[Commodity("k", "x", {"q": 1})]), "sink 'q' is not a"),
        (lambda: Options(weight=2), "weight is 2. Give a function"),
        (lambda: Network([("e", "s", "t", 4)]), r"arcs\[0\] is \('e', .* Write it as Arc\("),
        (lambda: Network([], [("k", "s", "t")]), r"commodities\[0\] .* is no Commodity"),
        (lambda: Network([], [], ["s"]), r"nodes\[0\] is 's', which is no Node"),
        (lambda: Network(Arc("e", "s", "t", 4)), "arcs must be a list"),
        (lambda: solve("roads.csv"), "read_network"),
        (lambda: solve(FIGURE, "optimal"), r"Options\(sharing="),
    ],
)
def test_bad_input_names_the_item_and_what_to_change(build, message):
    with pytest.raises(InputError, match=message):
        build()


def test_schedules_and_terminals_have_a_size_limit(monkeypatch):
    monkeypatch.setattr(limits, "MAX_PERIODS", 1)
    monkeypatch.setattr(limits, "MAX_TERMINALS", 1)
    with pytest.raises(LimitError, match="2 periods in its schedules; the limit is 1"):
        Network([Arc("e", "s", "t", 1, 0, [Period(0, 0, 2), Period(1, 1, 3)])])
    with pytest.raises(LimitError, match=r"2 sources and sinks .* the limit is 1"):
        TWO_ROOMS.replace(name="copy")
