"""What an address opens, and what is written back to it."""

import itertools

import pytest
from streamlit.testing.v1 import AppTest

from mcf_core import Options
from mcf_core.examples.gallery import FIRST, examples
from mcf_core.formats import links
from mcf_core.modes import MODES
from mcf_core.options import SWITCHES
from mcf_core.support.locations import ROUTER
from tests.ui.driving import go_to, open_app, text_of


def opened(**query):
    app = AppTest.from_file(str(ROUTER), default_timeout=120)
    app.query_params.update(query)
    assert not app.run().exception
    return app


def test_options_in_a_query_do_not_depend_on_an_examples_defaults():
    defaults = Options(sharing="optimal", horizon=3, storage=True)
    switched_on = (), SWITCHES[::2], SWITCHES[1::2]
    for mode, horizon, on in itertools.product(MODES, (0, 9, None), switched_on):
        if (mode, horizon) != ("flow-dependent", None):
            switches = dict.fromkeys(on, True)
            options = Options(sharing=mode, horizon=horizon, static=horizon is None, **switches)
            assert (
                links.options_from_query(links.options_to_query(options, defaults), defaults)
                == options
            )


def test_a_readable_link_as_released():
    query = {"example": "evacuation", "sharing": "flow-dependent", "T": "10"}
    app = opened(**query, present="1", **{"with": "integral limit-to-demand"})
    assert app.session_state["network"] == examples()["evacuation"].network
    assert app.session_state["options"] == Options(
        sharing="flow-dependent", horizon=10, integral=True, limit_to_demand=True
    )
    assert app.session_state["presenting"]


@pytest.mark.parametrize("name", examples())
def test_an_example_alone_opens_with_its_own_settings(name):
    assert opened(example=name).session_state["options"] == examples()[name].options


@pytest.mark.parametrize(
    ("query", "complaint"),
    [
        ({"example": "nowhere"}, "not in the gallery"),
        ({"T": "-1"}, "whole number"),
        ({"T": "9999999999"}, "whole number"),
        ({"sharing": "equal"}, "Choose from"),
        ({"with": "magic"}, "no option 'magic'"),
        ({"sharing": "flow-dependent", "T": "static"}, "needs time"),
        ({"n": "1.cut"}, "cut short"),
    ],
)
def test_a_bad_link_is_explained(query, complaint):
    app = opened(**query)
    assert complaint in text_of(app)
    assert app.session_state["options"] == examples()[FIRST].options


@pytest.mark.parametrize("page", ["practise", "model"])
def test_the_problems_controls_are_left_out_where_they_do_nothing(page):
    app = open_app(options=Options(sharing="optimal", horizon=9))
    go_to(app, page)
    assert not (app.sidebar.radio or app.sidebar.selectbox or app.sidebar.slider)
    assert go_to(app, "network").sidebar.radio[0].value == "optimal"
