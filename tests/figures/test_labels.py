"""Labels keep clear of what is drawn, and of each other."""

import numpy as np

from mcf_core.examples.gallery import FIRST, examples
from mcf_core.figures.network import network_figure
from mcf_core.figures.sketch import Labeller, overlaps, sketch, text_size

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
    assert str(network_figure(NETWORK)) == str(network_figure(NETWORK))
