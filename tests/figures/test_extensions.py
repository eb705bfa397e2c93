"""Figures of networks with several terminals, schedules, priorities and reversed lanes."""

import re
from dataclasses import replace

import numpy as np
import pytest

from mcf_core import Commodity, Options, Period, plot, solve
from mcf_core.contraflow import with_reversed_lanes
from mcf_core.examples.gallery import FIRST, examples
from mcf_core.figures import views
from mcf_core.figures.counterparts import counterpart
from mcf_core.figures.network import network_figure
from mcf_core.figures.thumbnail import thumbnail
from mcf_core.network import real_arcs, real_nodes
from tests.cases import network_of
from tests.figures.reading import named, plain, problem, texts

EXAMPLE, TOWN = examples()[FIRST].network, examples()["river-town"].network
VILLAGES = network_of([("a", "m", 2, 1), ("b", "m", 3, 1), ("m", "t", 4, 1)], []).replace(
    commodities=[Commodity("people", {"a": 3, "b": 20}, {"t": 30})], horizon=4
)
EXTENDED_SEEDS = [seed for seed in range(32) if seed // 4 % 2]


def with_schedule(network, arc, *periods):
    arcs = list(network.arcs)
    arcs[arc] = replace(arcs[arc], schedule=periods)
    return network.replace(arcs=arcs)


def all_stages(solution, arc):
    return [
        views.network_stage([solution], arc),
        views.layer_stage(solution, arc, views.LayerFilters()),
        views.shares_stage([solution], arc),
        views.heat_stage(solution),
        views.arc_map_stage(solution, arc),
    ]


def assert_no_helpers(solution, arc):
    network = solution.network
    arcs, nodes = len(real_arcs(network)), len(real_nodes(network))
    for stage in all_stages(solution, arc):
        for figure in (panel.figure for panel in stage.panels):
            for trace in (trace for trace in figure.data if trace.get("customdata") is not None):
                kind, data = trace.get("meta", {}).get("click", "arc"), trace["customdata"]
                if kind == "node":
                    assert max(data) < nodes
                elif kind == "copy":
                    assert all(copy[1] < arcs for copy in data if copy)
                elif trace.get("name") == "arcs" or trace["type"] == "heatmap":
                    assert np.max(data) < arcs
            for node in network.nodes[nodes:]:
                assert node.id[:10] not in str(figure)


@pytest.mark.parametrize("seed", EXTENDED_SEEDS)
def test_helper_arcs_and_super_nodes_are_never_drawn(seed):
    assert_no_helpers(*problem(seed))


@pytest.mark.parametrize("static", [False, True])
def test_a_map_has_no_helper_arcs_and_gives_supplies_and_needs(static):
    leavers = Commodity("leavers", {"Heath": 40, "Oaks": 900}, {"Airport": 25, "Stadium": None})
    network = TOWN.replace(commodities=[leavers, *TOWN.commodities[:2]])
    solution = solve(network, Options(limit_to_demand=True, static=static))
    assert_no_helpers(solution, 0)
    notes = views.network_stage([solution], 0).panels[0].figure.layout["annotations"]
    said = {plain(note["text"]).split()[0]: plain(note["text"]) for note in notes}
    met = solution.terminals.set_index("node")["value"]
    assert said["Heath"].startswith("Heath supply 40, sends ")
    assert said["Airport"].startswith("Airport need 25, receives ")
    for node in ("Heath", "Oaks", "Airport"):
        assert float(said[node].split()[-1]) == pytest.approx(met[node], abs=0.5)


@pytest.mark.parametrize("seed", EXTENDED_SEEDS[::3])
def test_plotly_accepts_the_figures(seed):
    solution, _ = problem(seed)
    for draw in (plot.network, plot.layers, plot.shares):
        assert draw(solution).data


def test_a_terminal_shows_its_amount_and_how_much_is_met():
    assert texts(network_figure(VILLAGES), "labels")[:3] == [
        "● people starts supply 3",
        "● people starts supply 20",
        "● people ends need 30",
    ]
    only_b = VILLAGES.replace(commodities=[Commodity("k1", {"a": 0, "b": 20}, {"t": 30})])
    solution = solve(only_b, Options(limit_to_demand=True))
    assert texts(views.network_stage([solution], 2).panels[0].figure, "labels")[:3] == [
        "● k1 starts supply 0, sends 0",
        "● k1 starts supply 20, sends 9",
        "● k1 ends need 30, receives 9",
    ]


def test_a_thumbnail_counts_and_draws_only_real_arcs():
    drawn = thumbnail(VILLAGES)
    assert 'aria-label="4 nodes and 3 arcs"' in drawn
    assert drawn.count("<path") == 3
    assert len(re.findall(r'<circle[^>]*fill="#', drawn)) == 2


@pytest.mark.parametrize("network", [EXAMPLE, TOWN], ids=["diagram", "map"])
def test_an_arc_looks_closed_or_narrowed_at_those_steps_only(network):
    solution = solve(with_schedule(network, 2, Period(1, 2, 0), Period(4, 4, 1.5)))
    figure = views.network_stage([solution], 2).panels[0].figure
    marks = [
        [
            name
            for name in ("closed", "narrowed")
            for each in named(figure, name, step)
            if each["x"][0]
        ]
        for step in range(6)
    ]
    assert marks == [[], ["closed"], ["closed"], [], ["narrowed"], []]
    if network is TOWN:
        words = [texts(figure, "restrictions", step) for step in (0, 1, 4)]
        assert words == [[], ["closed"], ["narrowed to 1.5"]]
    else:
        label = "capacity 5 takes 1 step closed at steps 1–2 capacity 1.5 at step 4"
        assert label in texts(figure, "labels")


def test_an_arc_that_widens_for_a_while_is_never_marked_as_narrowed():
    solution = solve(with_schedule(EXAMPLE, 2, Period(1, 1, 9), Period(3, 3, 0)))
    figure = views.network_stage([solution], 2).panels[0].figure
    names = {trace.get("name") for trace in figure.data}
    assert names & {"closed", "narrowed"} == {"closed"}


def test_a_static_picture_ignores_the_schedule():
    solution = solve(with_schedule(EXAMPLE, 2, Period(0, 2, 0)), Options(static=True))
    assert "closed" not in str(views.network_stage([solution], 2))


def test_the_layers_and_the_bars_follow_the_schedule():
    solution = solve(with_schedule(EXAMPLE, 2, Period(1, 2, 0), Period(4, 4, 1.5)))
    selected, other = (
        views.layer_stage(solution, arc, views.LayerFilters([0])).panels[1].figure for arc in (2, 0)
    )
    assert sorted(texts(selected, "restrictions")) == ["closed", "closed", "u=1.5"]
    assert sorted(texts(other, "restrictions")) == ["u=1.5", "×", "×"]
    notes = views.shares_stage([solution], 2).panels[0].figure.layout["annotations"]
    assert [(each["x"], each["y"]) for each in notes if each["text"] == "closed"] == [(1.5, 0)]


def test_the_weights_name_the_priority():
    first, second = EXAMPLE.commodities
    solution = solve(EXAMPLE.replace(commodities=[replace(first, priority=3), second]))
    figure = views.shares_stage([solution], 2).panels[0].figure
    assert plain(figure.layout["yaxis2"]["title"]["text"]) == "path bottleneck × priority"
    assert [bar["y"][0] for bar in figure.data if bar.get("yaxis") == "y2"] == [12, 6]


@pytest.mark.parametrize("network", [EXAMPLE, TOWN], ids=["diagram", "map"])
def test_reversed_lanes_are_marked_and_do_not_look_closed(network):
    parts = np.zeros(len(network.arcs))
    parts[[1, 3]] = 1, 0.5
    figure = views.network_stage([solve(with_reversed_lanes(network, parts))], 0).panels[0].figure
    marks, key = named(figure, "reversed lanes")
    assert (len(marks["x"]), key["x"]) == (2, [None])
    assert named(figure, "closed") == []


def test_two_plans_show_the_same_reversed_lanes_or_else_their_original_arc():
    one = with_reversed_lanes(EXAMPLE, [0.5, 0, 0.5, 0, 0])
    other = with_reversed_lanes(EXAMPLE, [0, 0, 0.2, 0, 0])
    assert [counterpart(one, arc, other) for arc in (2, 5, 6)] == [2, 0, 5]
    both = [solve(one), solve(other, Options(sharing="optimal"))]
    for stage in (views.network_stage(both, 6), views.shares_stage(both, 5)):
        assert [plain(panel.below[0][0])[:5] for panel in stage.panels] == ["y → x"] * 2
