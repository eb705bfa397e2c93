import re

import plotly.graph_objects as go
import pytest

from mcf_core import Commodity, Node, Options
from mcf_core.examples.gallery import FIRST, examples
from mcf_core.modes import modes_for
from mcf_core.support.locations import PAGES
from mcf_core.ui import state
from tests.cases import network_of
from tests.ui.driving import charts, go_to, open_app, panels, text_of

ALL_PAGES = sorted(path.stem for path in PAGES.glob("*.py"))
MODES = [(mode.key, timed) for timed in (True, False) for mode in modes_for(static=not timed)]
# The quick run opens every page with the first example only.
EXAMPLES = [
    pytest.param(name, marks=() if name == FIRST else pytest.mark.slow) for name in examples()
]


def has_its_content(app, page):
    if page == "step_by_step" and not app.session_state["options"].by_rule:
        return "two rules" in text_of(app)
    if page in ("network", "export"):
        drawn = {each.proto.component_name for each in app.get("bidi_component")}
        return bool(drawn & {"mcf_canvas", "mcf_chart", "mcf_export"})
    if page == "share":
        return bool(app.code)
    return "Our reading" in text_of(app) if page == "model" else bool(charts(app))


def visit_every_page(app, validate=False):
    for page in ALL_PAGES:
        go_to(app, page)
        assert not app.error, app.error[0].value
        assert has_its_content(app, page), page
        for figure in charts(app).values() if validate else ():
            go.Figure(figure)  # raises on a property that Plotly does not know


@pytest.mark.parametrize(("mode", "timed"), MODES)
@pytest.mark.parametrize("name", EXAMPLES)
def test_every_page_example_and_mode(name, mode, timed):
    app = open_app()
    app.sidebar.selectbox[0].set_value(name).run()
    app.toggle(key="over_time").set_value(timed).run()
    app.radio(key="sharing").set_value(mode).run()
    assert (app.session_state["options"].sharing, app.session_state["network"].name) == (mode, name)
    visit_every_page(app, validate=name == "storage")


def test_it_opens_solved_and_the_problem_follows_the_user():
    app = open_app()
    assert "Total: 18 " in text_of(app)
    go_to(app, "layer_graph").radio(key="sharing").set_value("flow-dependent").run()
    assert "Total: 24 " in text_of(go_to(app, "overview"))
    app.toggle(key="over_time").set_value(False).run()
    assert "Total: 5 " in text_of(app)


def test_the_equations_show_the_arcs_numbers():
    app = open_app("arc_shares")
    first, second = (
        re.sub("<.*?>", " ", panels(app)[f"{rule}-shares"]["below"][1][4]).split()
        for rule in ("proportional", "flow-dependent")
    )
    assert "k1: 4 4 + 6 × 5 = 2" in " ".join(first)
    assert "k1: 4 4 × 5 = 5" in " ".join(second)


def test_a_lesson_shows_only_while_its_numbers_hold():
    assert "delivers 18" in text_of(open_app())
    for options in (Options(horizon=10), Options(horizon=6, reclaim=True)):
        assert "18" not in text_of(open_app(options=options))


def test_a_file_opens_with_time_to_reach_every_sink_and_with_its_needs_as_limits():
    plain = network_of([("s", "near", 4, 1), ("s", "far", 4, 9)], [("s", "near")])
    assert state.opening_options(plain) == Options(horizon=6)
    several = plain.replace(commodities=[Commodity("k", "s", {"near": 5, "far": None})])
    assert state.opening_options(several) == Options(horizon=18, limit_to_demand=True)


def test_a_demand_that_is_passed_is_remarked_on_and_can_be_made_a_limit():
    network = network_of([("s", "t", 4, 1)], [("s", "t", 3)])
    app = open_app(network=network, options=Options(horizon=2))
    assert "k1 delivers 8, past a demand of 3." in text_of(app)
    next(each for each in app.button if each.label == "Limit to demand").click().run()
    assert "Total: 3 " in text_of(app)
    assert "past a demand" not in text_of(app)


@pytest.mark.parametrize("horizon", [0, 10**9])
def test_extreme_horizons(horizon):
    visit_every_page(open_app(options=Options(horizon=horizon)))


def test_names_stay_text():
    tag, image = "<b>bold</b>", "![a](b)"
    arcs = [(tag, "$x$", 2, 1), (image, "$x$", 2, 1), ("$x$", "=1+1", 2, 1)]
    network = network_of(arcs, [(tag, "=1+1"), (image, "=1+1")], name=image)
    app = open_app(network=network)
    for page in ALL_PAGES:
        go_to(app, page)
        assert not any(bad in str(charts(app)) for bad in (tag, "$x$"))
        assert not any(image in each.value for each in [*app.markdown, *app.title, *app.caption])


@pytest.mark.parametrize("page", [page for page in ALL_PAGES if page != "practise"])
def test_a_network_without_commodities_asks_for_one(page):
    app = open_app(page, network_of([], [], nodes=[Node("a")]))
    assert not app.error
    assert "commodity" in text_of(app)


def test_presentation_outlasts_the_loss_of_its_switchs_value():
    app = open_app()
    app.toggle(key="presentation-switch").set_value(True).run()
    # A change of page for which the browser sends no widget's value.
    app.switch_page(str(PAGES / "layer_graph.py"))._run()
    assert app.session_state["presenting"]
    assert app.toggle(key="presentation-switch").value
