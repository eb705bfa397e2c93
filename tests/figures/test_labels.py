"""Labels keep clear of what is drawn, and of each other."""

import numpy as np
import pytest

from mcf_core import solve
from mcf_core.examples.gallery import FIRST, examples
from mcf_core.figures import views
from mcf_core.figures.labeller import Labeller, text_size
from mcf_core.figures.network import network_figure
from mcf_core.figures.sketch import overlaps, sketch
from tests.cases import network_of
from tests.figures.reading import from_tables, named, problem, texts

NETWORK = examples()[FIRST].network


def test_the_common_area_of_boxes():
    boxes = np.array([(0, 0, 4, 2), (9, 9, 10, 10)])
    others = np.array([(1, 1, 7, 5), (0, 0, 4, 2), (4, 0, 5, 2)])
    assert overlaps(boxes, others).tolist() == [[3, 8, 0], [0, 0, 0]]


def test_a_second_label_goes_elsewhere():
    labeller = Labeller(sketch(NETWORK))
    for _ in range(2):
        labeller.beside_arc(0, text_size(["u=4"]))
    first, second = np.reshape(labeller.placed, (2, 1, 4))
    assert not overlaps(first, second).any()


def test_one_pictures_labels_are_not_in_the_way_of_the_next():
    assert str(network_figure(NETWORK).data) == str(network_figure(NETWORK).data)


def test_a_label_points_at_its_arc_only_where_another_arc_is_nearer():
    three_lanes = network_of([("a", "b", capacity, 1) for capacity in (1, 2, 3)], [("a", "b")])
    labeller, size = Labeller(sketch(three_lanes)), text_size(["u=4"])
    middles = sketch(three_lanes).at(np.arange(3), 0.5)
    outside = middles[2] + (middles[2] - middles[1]) / 2
    assert labeller.pointer(2, outside, size) is None
    assert labeller.pointer(1, outside, size)[1] == pytest.approx(middles[1], abs=20)
    assert named(network_figure(NETWORK), "pointers") == []


def test_at_the_last_step_each_sink_says_what_it_has_received():
    figure = views.network_stage([solve(NETWORK)], 2).panels[0].figure
    assert {"● k1 ends", "■ k2 ends"} <= set(texts(figure, "labels", 5))
    assert {"● 6 delivered", "■ 12 delivered"} <= set(texts(figure, "labels", 6))


@pytest.mark.parametrize("seed", range(40))
def test_a_name_on_arc_shares_stands_on_or_beside_its_own_bars(seed):
    solution, arc = problem(seed)
    figure = views.shares_stage([solution], arc).panels[0].figure
    flows, shares = from_tables(solution, arc)
    bars = [each for each in figure.data if each["type"] == "bar" and "yaxis" not in each]
    tops = np.cumsum([bar["y"] for bar in bars], axis=0)
    labels = [each for each in figure.layout["annotations"] if each.get("name") == "commodity"]
    assert {each["text"].split()[-1] for each in labels} == {
        bar["name"] for bar in bars if bar["y"].any()
    }
    assert bool(labels) == (flows + shares).any()
    for label in labels:
        step = int(label["x"])
        own = [at for at, bar in enumerate(bars) if bar["name"] == label["text"].split()[-1]]
        low, high = tops[own[0], step] - bars[own[0]]["y"][step], tops[own[-1], step]
        assert low < high
        assert low <= label["y"]
        assert label["y"] <= high or label["xanchor"] == "left"


def test_a_diamond_with_a_cross_arc_is_not_drawn_on_one_line():
    arcs = [("s", "a"), ("s", "b"), ("a", "b"), ("a", "t"), ("b", "t")]
    drawing = sketch(network_of([(*arc, 1, 1) for arc in arcs], [("s", "t")]))
    s, a, b, t = drawing.xy[:, 1]
    assert a > s == t > b
    straight = np.linalg.norm(drawing.controls[:, 3] - drawing.controls[:, 0], axis=1)
    assert drawing.lengths == pytest.approx(straight)
