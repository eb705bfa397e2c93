"""What networks, solutions and verdicts look like in a notebook, and their docstrings' examples."""

import doctest
from dataclasses import fields, replace
from xml.etree import ElementTree

import pytest

import mcf_core
from mcf_core import Arc, Commodity, Network, Node, Options, solve, verify
from mcf_core.examples.generator import generate
from mcf_core.network import fingerprint
from tests.cases import case
from tests.verification.test_verification import scaled

FIGURE = case("after-figure-1")
MARKUP = "<img src=x> & {0} $x$"
NAMES = "Arc Commodity Node Period Network Options Solution Verdict InputError LimitError"


@pytest.mark.parametrize("name", [*NAMES.split(), "solve", "verify", "quickest_horizon"])
def test_each_public_name_has_an_example_that_runs(name):
    runner = doctest.DocTestRunner()
    for test in doctest.DocTestFinder().find(getattr(mcf_core, name)):
        runner.run(test)
    assert runner.tries and not runner.failures


def test_a_solution_shows_its_value():
    fair = Options(sharing="fair", horizon=6)
    shown = "<Solution of 'after-figure-1': fair, T = 6, value 24, fraction 0.75>"
    assert repr(solve(FIGURE, fair)) == shown
    assert "unfinished" in repr(solve(FIGURE, fair.replace(time_limit=1e-12)))


def test_a_large_network_stays_short():
    network = generate(1, 12, 12, 30, True)
    assert len(repr(network)) < 80
    page = ElementTree.fromstring(network._repr_html_())
    assert len(page.findall(".//tbody/tr")) == 24
    assert "… and 516 more" in page.itertext()


def test_names_stay_text():
    network = Network(
        [Arc(MARKUP, MARKUP, "t", 4)], [Commodity(MARKUP, MARKUP, "t")], name=MARKUP, horizon=2
    )
    solution = solve(network)
    for shown in (network, solution, verify(scaled(solution, 2))):
        page = ElementTree.fromstring(shown._repr_html_())
        assert page.find(".//img") is None
        assert any(MARKUP in cell.text for cell in page.iter("td") if cell.text)
        assert "tex2jax_ignore" in page.get("class")


def test_the_fingerprint_sees_what_the_short_form_leaves_out():
    changes = {
        "arcs": [replace(FIGURE.arcs[0], capacity=3), *FIGURE.arcs[1:]],
        "commodities": FIGURE.commodities[::-1],
        "nodes": [Node("s1", storage=True)],
        "name": "other",
        "horizon": 99,
        "step_seconds": 60,
        "static_factor": 2,
        "unlimited": 50,
        "note": "Some trips were left out.",
    }
    assert list(changes) == [field.name for field in fields(Network)]
    variants = [FIGURE.replace(**{field: value}) for field, value in changes.items()]
    assert len({fingerprint(each) for each in (FIGURE, FIGURE.replace(), *variants)}) == 10
