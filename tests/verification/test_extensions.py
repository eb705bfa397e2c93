"""The verifier must reject a flow that breaks any of the extensions' constraints."""

from dataclasses import replace

import pytest

from mcf_core import Arc, Commodity, Network, Node, Options, Period, solve
from tests.cases import case
from tests.verification.test_verification import failed, scaled, with_routing

MODES = ["proportional", "flow-dependent", "optimal", "fair"]
ARCS = [Arc("at", "a", "t", 4, 1), Arc("bt", "b", "t", 4, 1), Arc("tu", "t", "u", 9, 1)]


def network(supply=5, need=4, arcs=ARCS, **more):
    return Network(arcs, [Commodity("k", {"a": supply, "b": None}, {"t": need, "u": None})], **more)


def solved(network, sharing, **switches):
    solution = solve(network, Options(sharing=sharing, horizon=6, **switches))
    assert failed(solution) == set()
    return solution


@pytest.mark.parametrize("sharing", MODES)
@pytest.mark.parametrize("smaller", [{"supply": 4.9}, {"need": 3.9}])
def test_more_than_a_supply_or_need(sharing, smaller):
    arcs = [*ARCS[:2], replace(ARCS[2], capacity=1)] if "need" in smaller else ARCS
    solution = solved(network(arcs=arcs), sharing, limit_to_demand=True)
    assert "terminals" in failed(replace(solution, network=network(arcs=arcs, **smaller)))


@pytest.mark.parametrize("sharing", MODES)
def test_flow_into_a_closed_arc(sharing):
    closed = [replace(ARCS[0], schedule=[Period(1, 1, 0)]), *ARCS[1:]]
    assert "capacity" in failed(replace(solved(network(), sharing), network=network(arcs=closed)))


@pytest.mark.parametrize("sharing", MODES)
def test_less_than_a_larger_supply_allows(sharing):
    solution = solved(network(), sharing, limit_to_demand=True)
    assert "maximum" in failed(replace(solution, network=network(supply=6)))


def test_a_supply_is_no_cut_unless_it_limits_the_flow():
    solution = solved(network(), "proportional", limit_to_demand=True)
    assert solution.raw.routings[0].cut_terminals
    assert "maximum" in failed(with_routing(solution, cut_terminals=()))
    unlimited = solution.options.replace(limit_to_demand=False)
    assert "maximum" in failed(replace(solution, options=unlimited))


@pytest.mark.parametrize("sharing", MODES[:2])
def test_shares_that_do_not_follow_the_schedule(sharing):
    def narrowed(capacity):
        return network(arcs=[replace(ARCS[0], schedule=[Period(1, 2, capacity)]), *ARCS[1:]])

    solution = solved(narrowed(2), sharing)
    assert "shares" in failed(replace(solution, network=narrowed(3)))
    assert "within shares" in failed(scaled(solution, 1.001))


@pytest.mark.parametrize("sharing", MODES[:2])
def test_shares_that_ignore_a_priority_or_the_weight_function(sharing):
    plain = case("after-figure-1")
    solution, (first, second) = solved(plain, sharing), plain.commodities
    urgent = plain.replace(commodities=[replace(first, priority=2), second])
    assert failed(replace(solution, network=urgent)) == {"shares"}
    equal = solution.options.replace(weight=lambda competitors: 1)
    assert failed(replace(solution, options=equal)) == {"shares"}


@pytest.mark.parametrize("sharing", MODES)
def test_flow_through_a_zone_that_is_its_own_source(sharing):
    arcs = [Arc("ba", "b", "a", 4), Arc("at", "a", "t", 9), Arc("tu", "t", "u", 9)]
    solution = solved(network(supply=0, arcs=arcs), sharing, limit_to_demand=True)
    nodes = [Node(name, through=name != "a") for name in "batu"]
    assert "routes" in failed(replace(solution, network=network(0, arcs=arcs, nodes=nodes)))


@pytest.mark.parametrize("sharing", MODES)
def test_lanes_that_the_plan_does_not_give(sharing):
    road = [Arc("out", "s", "t", 2, 1), Arc("back", "t", "s", 3, 1)]
    town = Network(road, [Commodity("k", "s", "t")])
    solution = solved(town, sharing, contraflow=True)
    assert solution.reversed.to_numpy().tolist() == [["back", 1]]
    both_ways = solution.network.replace(arcs=[*road, solution.network.arcs[2]])
    assert "lanes" in failed(replace(solution, network=both_ways))
    one_way = town.replace(arcs=[road[0], replace(road[1], reversible=False)])
    forbidden = replace(solution.raw, plan=replace(solution.raw.plan, original=one_way))
    assert "lanes" in failed(replace(solution, raw=forbidden))
