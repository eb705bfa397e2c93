from xml.etree import ElementTree

import networkx as nx
import pytest

from mcf_core import Commodity, Options, solve
from mcf_core.captions.tables import readable_table
from mcf_core.examples.gallery import examples
from mcf_core.examples.generator import generate
from mcf_core.figures.thumbnail import thumbnail
from mcf_core.jobs.effort import LIGHT, effort
from mcf_core.network import real_arcs, real_nodes
from tests.cases import PLANNING_CASES, case

FLOW = {"sharing": "flow-dependent"}


@pytest.mark.parametrize(
    ("name", "changes", "values"),
    [
        ("after-figure-1", {}, [6, 12]),
        ("after-figure-1", FLOW, [8, 16]),
        ("evacuation", {}, [60, 28]),
        ("evacuation", {"sharing": "proportional"}, [48, 28]),
        ("bridge-closes", {}, [4, 6]),
        ("bridge-closes", FLOW, [6, 8]),
        ("shelters", {}, [54, 12]),
        ("reversed-lanes", {"contraflow": False}, [42, 14]),
        ("rounding-tie", {}, [1, 4]),
        ("rounding-tie", {"integral": False}, [1.5, 3.5]),
        ("blocked-commodity", {}, [0.25, 2.75]),
        ("storage", {}, [12, 12]),
        ("zones", {}, [6, 50]),
        ("maximum-static-flow-is-too-slow", {}, [2]),
        ("maximum-static-flow-is-too-slow", {"as_printed": True}, [0]),
        ("wider-delivers-less", {}, [7.5, 10]),
        ("more-time-delivers-less", {}, [3, 0, 0]),
        ("more-time-delivers-less", {"horizon": 7}, [2.2, 0.9, 0.9]),
        ("fractional-optimum", {}, [0.5, 1]),
    ],
)
def test_the_lessons_are_true(name, changes, values):
    example = examples()[name]
    solution = solve(example.network, example.options.replace(**changes))
    assert solution.values["value"].tolist() == values


def test_waiting_for_the_bridge_adds_one():
    network = examples()["bridge-closes"].network
    assert network.arcs == next(
        each.arcs for each, _ in PLANNING_CASES if each.name == network.name
    )
    assert solve(network, Options(**FLOW, storage=True)).value == pytest.approx(15)


def test_the_school_fills_up_and_a_larger_one_would_take_everyone():
    example = examples()["shelters"]
    residents, patients = example.network.commodities
    taken = solve(example.network, example.options).terminals.set_index("node")["value"]
    assert (taken["School"], taken["Arena"]) == (30, 24)
    roomy = Commodity(residents.name, dict(residents.supplies), {"School": 70, "Arena": 60})
    larger = example.network.replace(commodities=[roomy, patients])
    assert solve(larger, example.options).values["value"].tolist() == [70, 12]


def test_four_of_six_inbound_lanes_are_reversed():
    example = examples()["reversed-lanes"]
    solution = solve(example.network, example.options)
    assert solution.values["value"].tolist() == pytest.approx([70, 14])
    rows = readable_table(solution, "reversed")
    assert rows["original direction"].tolist() == ["Hills → Town"]
    assert rows["reversed capacity"].tolist() == pytest.approx([4])


def test_stone_needs_the_yard():
    network = examples()["storage"].network.replace(nodes=[])
    assert solve(network, Options(**FLOW)).values["value"][0] == 8


@pytest.mark.parametrize(
    "name", ["after-figure-1", "more-time-delivers-less", "fractional-optimum"]
)
def test_examples_are_the_cases_of_that_name(name):
    assert examples()[name].network.arcs == case(name).arcs


@pytest.mark.parametrize("seed", range(10))
def test_generated_networks_repeat_and_connect(seed):
    shape = 2 + seed % 3, 1 + seed % 4, 4, False
    assert generate(seed, *shape) == generate(seed, *shape)
    assert solve(generate(seed, *shape), Options(static=True)).values["value"].min() > 0


def test_detours_hold_up_the_mail():
    network = examples()["data-network"].network
    assert round(solve(network).values["value"][2], 1) == 7.3
    assert solve(network.replace(commodities=network.commodities[2:])).value == 12


@pytest.mark.parametrize(
    ("name", "digits", "totals"),
    [("one-way-ring", 2, [45, 28.12, 60]), ("river-town", 0, [490, 830, 1570])],
)
def test_the_totals_of_the_three_modes(name, digits, totals):
    example = examples()[name]
    for mode, total in zip(("proportional", "flow-dependent", "optimal"), totals, strict=True):
        options = example.options.replace(sharing=mode)
        assert round(solve(example.network, options).value, digits) == total
        assert f"{total:,}" in example.lesson
        assert effort(example.network, options) <= LIGHT


def test_a_share_about_halves_on_each_arc_of_the_ring():
    example = examples()["one-way-ring"]
    shares = solve(example.network, example.options).shares
    along = shares.query("commodity == 'k1' and time == 7").sort_values("arc")["value"].to_numpy()
    assert along[1:] / along[:-1] == pytest.approx([0.5] * 3, abs=0.04)


def test_three_bridges_join_the_banks_of_the_town():
    streets = nx.Graph((arc.tail, arc.head) for arc in examples()["river-town"].network.arcs)
    streets.remove_edges_from([("Mill", "Lock"), ("Gate", "Toll"), ("Docks", "Ferry")])
    west, east = nx.connected_components(streets)
    assert (len(west), len(east)) == (21, 19)
    for each in examples()["river-town"].network.commodities:
        assert (each.source in west) != (each.sink in west)


@pytest.mark.parametrize("name", examples())
def test_a_thumbnail_holds_the_whole_network(name):
    network = examples()[name].network
    picture = ElementTree.fromstring(thumbnail(network))
    circles = list(picture.iter("circle"))
    assert len(list(picture.iter("path"))) == len(real_arcs(network))
    terminals = sum(len(each.sources + each.sinks) for each in network.commodities)
    assert len(circles) == len(real_nodes(network)) + terminals
    _, _, width, height = map(float, picture.get("viewBox").split())
    for circle in circles:
        x, y, radius = (float(circle.get(key)) for key in ("cx", "cy", "r"))
        assert radius <= x <= width - radius and radius <= y <= height - radius
