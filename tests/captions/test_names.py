"""Digits and names as pages print them."""

import doctest
import random

import pytest

from mcf_core import Commodity
from mcf_core.captions import digits, names
from mcf_core.captions.digits import adding_up, amount, difference, rounded, worked_amount
from mcf_core.captions.names import commodity_label, commodity_list, commodity_phrase
from mcf_core.examples.generator import generate
from tests.captions.problems import exactly
from tests.cases import network_of

SMALL, LARGE = network_of([("a", "b", 1, 0)], [("a", "b")]), generate(1, 6, 5, 2, True)


def test_the_docstring_examples_run():
    assert doctest.testmod(digits) == (0, 3)


def test_amounts_have_four_digits_and_no_rounding_error():
    values = (24, 17.5, 5 / 3, 33763.7861, 0.123456, 2e-15)
    assert [amount(SMALL, each) for each in values] == [
        "24",
        "17.5",
        "1.667",
        "33,764",
        "0.1235",
        "0",
    ]
    assert amount(network_of([("a", "b", 2e-15, 0)], []), 2e-15) == "2e-15"


def test_only_a_worked_solution_on_a_small_network_has_fractions():
    assert (worked_amount(SMALL, 5 / 3), worked_amount(LARGE, 5 / 3)) == ("5/3", "1.667")


@pytest.mark.parametrize(
    ("value", "scale", "text"),
    [
        (27 / 7, 9, "3.86"),
        (0.25, 3, "0.25"),
        (1202.4, 4900, "1,202"),
        (0.2, 4900, "<1"),
        (0, 0, "0"),
    ],
)
def test_a_picture_rounds_to_what_matters_beside_the_capacity(value, scale, text):
    assert rounded(value, scale) == text


@pytest.mark.parametrize("seed", range(5))
def test_printed_terms_add_up_to_the_printed_total(seed):
    rng = random.Random(seed)
    for _ in range(200):
        size = 10 ** rng.uniform(-6, 9)
        values = [size * rng.choice([0, 1 / 3, rng.random()]) for _ in range(rng.randint(1, 9))]
        terms, total = adding_up(values)
        assert sum(map(exactly, terms)) == exactly(total)
        assert float(exactly(total)) == pytest.approx(sum(values), rel=1e-3)
        assert [float(exactly(each)) for each in terms] == pytest.approx(
            values, abs=1e-3 * sum(values)
        )
        assert all(term == "0" for term, value in zip(terms, values, strict=True) if not value)
        signed = [each * rng.choice([-1, 1]) for each in values]
        terms, total = adding_up(signed, size)
        assert sum(map(exactly, terms)) == exactly(total)


def test_a_difference_is_that_of_the_printed_totals():
    assert difference(33763.6, 7631.4) == "26,133"
    assert difference(33763.6, 33763.61) == "0.01"


def test_an_unnamed_commodity_of_a_large_network_goes_by_its_ends():
    ends = f"{LARGE.commodities[0].source} to {LARGE.commodities[0].sink}"
    assert (commodity_label(SMALL, 0), commodity_phrase(SMALL, 0)) == ("k1", "k1")
    assert (commodity_label(LARGE, 0), commodity_phrase(LARGE, 0)) == (ends, f"commodity “{ends}”")


def test_a_commodity_is_not_named_like_the_arc_between_its_ends():
    arc = LARGE.arcs[0]
    network = LARGE.replace(commodities=[Commodity("k1", arc.tail, arc.head)])
    assert names.arc_name(network, 0) == f"{arc.tail} → {arc.head}"
    assert commodity_label(network, 0) == f"{arc.tail} to {arc.head}"
    assert network.commodities[0].name == "k1"


def test_names_that_would_be_misread_in_a_sentence_are_introduced():
    several = Commodity("k3", {"1": None, "2": None}, "9")
    network = LARGE.replace(
        commodities=[Commodity("from 1", "1", "9"), Commodity("7", "1", "9"), several]
    )
    assert [commodity_phrase(network, each) for each in range(3)] == [
        "commodity “from 1”",
        "commodity 7",
        "k3",
    ]
    assert commodity_list(network, [0, 1], most=1) == "the commodities “from 1” and 7"
