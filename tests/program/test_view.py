"""The linear program on Compare says what its typeset form leaves out."""

from mcf_core import Options
from tests.cases import network_of
from tests.ui.driving import open_app, text_of
from tests.ui.test_compare import on

TWO_WAY_ROAD = network_of([("s", "t", 2, 1), ("t", "s", 3, 1)], [("s", "t")])


def test_under_contraflow_the_lanes_are_fixed_and_the_page_says_so():
    app = on(open_app("compare", TWO_WAY_ROAD, Options(horizon=2, contraflow=True)), "program")
    assert "cannot show how contraflow chooses its lanes" in text_of(app)
    assert r"\;=\; 10 \;=\;" in app.latex[0].value


def test_under_the_fair_optimum_the_page_says_which_program_is_typeset():
    app = on(open_app("compare", TWO_WAY_ROAD, Options(sharing="fair", horizon=2)), "program")
    assert "the plain optimum, not of the fair one" in text_of(app)
    assert "the fair optimum with a variable" in text_of(app)
