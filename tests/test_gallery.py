import pytest

from mcf_core import Options, solve
from mcf_core.gallery import examples
from mcf_core.generator import generate
from tests.cases import case

FLOW = {"sharing": "flow-dependent"}


@pytest.mark.parametrize(
    ("name", "changes", "values"),
    [
        ("after-figure-1", {}, [6, 12]),
        ("after-figure-1", FLOW, [8, 16]),
        ("evacuation", {}, [60, 28]),
        ("evacuation", {"sharing": "proportional"}, [48, 28]),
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
