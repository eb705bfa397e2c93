import numpy as np
import plotly.graph_objects as go
import pytest

from mcf_core import Options, example_network
from mcf_core.examples.gallery import examples
from mcf_core.examples.generator import generate
from mcf_core.figures.network import Mark, network_figure
from tests.cases import network_of
from tests.ui.driving import charts, open_app, text_of

WHO, TIME = "Who gets what?", "What does more time bring?"
WIDER, WHY = "Which arc should be wider?", "Why can no more get through?"
VIEWS = {
    "totals": {"comparison": WHO, "compared-numbers": True, "compared-idle": True},
    "curves": {"comparison": TIME, "time-view": "The total at each horizon"},
    "quickest": {"comparison": TIME, "time-view": "The quickest horizon"},
    "what if": {"comparison": WIDER},
    "cuts": {"comparison": WHY, "proof": "Under a rule: minimum cuts"},
    "program": {"comparison": WHY, "proof": "At the optimum: the linear program"},
}


def on(app, view):
    for key, value in VIEWS[view].items():
        app.session_state[key] = value
    app.run()
    assert not app.exception, app.exception[0].stack_trace
    assert not app.error, app.error[0].value
    for figure in charts(app).values():
        go.Figure(figure)  # raises on a property that Plotly does not know
    return app


def outcomes(app):
    titles = charts(on(app, "what if"))["what-if"]["layout"]["annotations"]
    return [each["text"] for each in titles]


def test_totals_and_the_share_that_lay_idle():
    app = on(open_app("compare"), "totals")
    assert [tab.label for tab in app.tabs] == [WHO, TIME, WIDER, WHY]
    totals, _, idle = (each.value for each in app.dataframe)
    assert totals["% of the optimum"].tolist() == [75, 100, 100, 100]
    assert idle.iloc[0].tolist() == ["x → y", 30, 12, 6, 6, 6]
    assert "proportional sharing gives away 6" in text_of(app)
    held = "Summed over all steps, under proportional sharing k1 holds 12 of the arc x → y"
    assert f"{held} and uses 6" in text_of(app)
    assert [each["text"][0] for each in charts(app)["totals"]["data"]] == ["6", "12"]
    places = {
        each["name"]: (*each["x"], *each["y"]) for each in charts(app)["total-and-fairness"]["data"]
    }
    assert (places["Proportional"], places["Fair optimum"]) == ((18, 50), (24, 75))


def plain(app):
    return text_of(app).replace("\\", "").replace("*", "")


def test_time_and_width_are_answered_in_words():
    app = open_app("compare")
    told = plain(on(app, "curves"))
    assert "Going from T = 8 to 9 adds 5 on every line." in told
    assert "Proportional is 6 short of the optimum." in told
    assert "The lines of Flow-dependent, Optimal and Fair optimum coincide." in told
    assert "Try x → y first" in plain(on(app, "what if"))


@pytest.mark.parametrize("reclaim", [False, True])
def test_a_cut_shows_its_sum(reclaim):
    app = on(open_app("compare", options=Options(horizon=6, reclaim=reclaim)), "cuts")
    assert "x → y: share 2 × 3 steps = 6" in plain(app)
    assert ("before reclaim" in plain(app)) == reclaim
    app.main.radio[0].set_value("flow-dependent")
    told = plain(on(app, "cuts"))
    assert "s1 → x: share 4 × 1 step = 4\n- x → y: share 2 × 2 steps = 4\n\nThat makes 8" in told


def test_what_if_shows_that_wider_can_deliver_less():
    app = on(open_app("compare"), "what if")
    assert app.main.selectbox[0].value == 2  # x → y, the busiest
    app.main.selectbox[0].set_value(0)
    on(app, "what if").main.number_input[0].set_value(6.0)
    assert "Proportional: 18 → <b>17.5</b>" in outcomes(app)
    assert app.session_state["network"].arcs[0].capacity == 4


def test_what_if_takes_a_static_capacity_as_written():
    network = network_of([("s", "t", 2, 1)], [("s", "t")], step_seconds=60, static_factor=60)
    app = on(open_app("compare", network, Options(static=True)), "what if")
    assert app.main.number_input[0].value == 120
    app.main.number_input[0].set_value(150.0)
    assert "Optimal: 120 → <b>150</b>" in outcomes(app)


@pytest.mark.parametrize("options", [Options(static=True), Options(horizon=7, reclaim=True)])
def test_every_view_shows_its_answer(options):
    app = open_app("compare", example_network("evacuation"), options)
    assert ("against-horizon" in charts(on(app, "curves"))) != options.static
    assert on(app, "quickest").metric[-1].value == "T = 10"
    assert "dear-arcs" in charts(on(app, "what if"))
    assert "cuts" in charts(on(app, "cuts"))
    assert len(on(app, "program").latex) == 3
    assert app.get("download_button")[-1].proto.label == "Download model.lp"


@pytest.mark.parametrize("name", examples())
def test_every_example_in_every_view(name):
    app = open_app("compare", examples()[name].network, examples()[name].options)
    for view in VIEWS:
        on(app, view)
        assert charts(app) or app.metric or app.latex or app.info or name == "river-town", view


@pytest.mark.parametrize("horizon", [0, 10**9])
def test_extreme_horizons_in_every_view(horizon):
    app = open_app("compare", options=Options(horizon=horizon))
    for view in VIEWS:
        on(app, view)
    assert ("No file can be written" if horizon else "the optimum is 0") in text_of(app)


def test_one_run_finds_the_quickest_horizon_of_every_mode():
    app = on(open_app("compare", generate(3, 8, 6, 8, True)), "quickest")
    app.button(key="run").click()
    assert text_of(on(app, "quickest")).count("None up to T = 30") == 2
    assert [each.value for each in app.metric] == ["None", "None", "T = 24"]


def test_marked_arcs_can_be_found_in_a_crowded_network():
    network = generate(1, 15, 10, 1, False)
    marks = [Mark("these", [0, 1], "red")]
    whole, near = (network_figure(network, marks, zoom=zoom).layout for zoom in (False, True))
    assert np.ptp(near["xaxis"]["range"]) < np.ptp(whole["xaxis"]["range"]) / 4
    assert "Zoomed in" in near["meta"]["hidden"]
    pointed = network_figure(network, marks, callouts={0: "<b>", 1: "b"}).layout["annotations"]
    assert sorted(each["text"] for each in pointed) == ["&lt;b&gt;", "b"]
