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
from tests.figures.reading import named, texts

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
