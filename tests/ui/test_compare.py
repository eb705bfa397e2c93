from itertools import pairwise

import numpy as np
import plotly.graph_objects as go
import pytest

from mcf_core import Options, example_network
from mcf_core.examples.gallery import examples
from mcf_core.examples.generator import generate
from mcf_core.figures.network import Mark, network_figure
from mcf_core.ui import solving
from tests.cases import network_of
from tests.ui.driving import charts, open_app, text_of

WHO, TIME = "Who gets what?", "What does more time bring?"
WIDER, WHY = "Which arc should be wider?", "Why can no more get through?"
VIEWS = {
    "totals": {"comparison": WHO, "compared-numbers": True, "compared-idle": True},
    "curves": {"comparison": TIME, "time-view": "The total at each horizon"},
    "quickest": {"comparison": TIME, "time-view": "The quickest horizon"},
    "wider": {"comparison": WIDER},
    "cuts": {"comparison": WHY, "proof": "Under a rule: minimum cuts"},
    "program": {"comparison": WHY, "proof": "At the optimum: the linear program"},
}
# Too much work to be done as the controls move.
BEHIND_RUN = {("river-town", "curves"), ("river-town", "quickest"), ("reversed-lanes", "quickest")}


def on(app, view):
    for key, value in VIEWS[view].items():
        app.session_state[key] = value
    app.run()
    assert not app.exception, app.exception[0].stack_trace
    assert not app.error, app.error[0].value
    for figure in charts(app).values():
        go.Figure(figure)  # raises on a property that Plotly does not know
    return app


def test_who_gets_what_gives_the_totals_and_the_cause_of_the_loss():
    app = on(open_app("compare"), "totals")
    assert [tab.label for tab in app.tabs] == [WHO, TIME, WIDER, WHY]
    totals, _, idle = (each.value for each in app.dataframe)
    assert totals["% of the optimum"].tolist() == [75, 100, 100, 100]
    assert idle.iloc[0].tolist() == ["x → y", 30, 12, 6, 6, 6]
    assert "The optimum is 24; proportional sharing falls 6 short of it" in text_of(app)
    assert "at steps 0–1 and 4 a share of x → y lies idle" in text_of(app)
    assert "In the optimum, the main bottleneck is x → y, which is full for" in text_of(app)
    assert "Under proportional sharing, the worst-served commodity is “k1”, with 50%" in text_of(
        app
    )
    assert "wish" not in text_of(app) + str(charts(app))
    assert [each["text"][0] for each in charts(app)["totals"]["data"]] == ["6", "12"]
    places = {
        each["name"]: (*each["x"], *each["y"]) for each in charts(app)["total-and-fairness"]["data"]
    }
    assert (places["Proportional"], places["Fair optimum"]) == ((18, 50), (24, 75))


def plain(app):
    return text_of(app).replace("\\", "").replace("*", "")


def test_more_time_is_answered_in_words():
    app = open_app("compare")
    told = plain(on(app, "curves"))
    assert "Extending the horizon from step 8 to step 9 adds 5 in every mode." in told
    assert "Proportional is 6 short of the optimum." in told
    assert "The lines of Flow-dependent, Optimal and Fair optimum coincide." in told


@pytest.mark.parametrize("reclaim", [False, True])
def test_a_cut_shows_its_sum(reclaim):
    app = on(open_app("compare", options=Options(horizon=6, reclaim=reclaim)), "cuts")
    assert "x → y: share 2 × 3 steps = 6" in plain(app)
    assert ("before reclaim" in plain(app)) == reclaim
    app.main.radio[0].set_value("flow-dependent")
    told = plain(on(app, "cuts"))
    assert "s1 → x: share 4 × 1 step = 4\n- x → y: share 2 × 2 steps = 4\n\nThat makes 8" in told


@pytest.mark.parametrize("options", [Options(static=True), Options(horizon=7, reclaim=True)])
def test_every_view_shows_its_answer(options):
    app = open_app("compare", example_network("evacuation"), options)
    assert ("against-horizon" in charts(on(app, "curves"))) != options.static
    assert on(app, "quickest").metric[-1].value == "T = 10"
    assert "dear-arcs" in charts(on(app, "wider"))
    assert "cuts" in charts(on(app, "cuts"))
    assert len(on(app, "program").latex) == 3
    assert app.get("download_button")[-1].proto.label == "Download model.lp"


@pytest.mark.slow
@pytest.mark.parametrize("name", examples())
def test_every_example_in_every_view(name):
    app = open_app("compare", examples()[name].network, examples()[name].options)
    for view in VIEWS:
        on(app, view)
        if any(button.key == "run" for button in app.button):
            assert (name, view) in BEHIND_RUN
        elif view == "wider":
            assert ("dear-arcs" in charts(app)) != ("None: widening one arc" in plain(app))
        else:
            assert charts(app) or app.metric or app.latex or app.info, view


@pytest.mark.parametrize("horizon", [0, 10**9])
def test_extreme_horizons_in_every_view(horizon):
    app = open_app("compare", options=Options(horizon=horizon))
    for view in VIEWS:
        on(app, view)
    assert ("No file can be written" if horizon else "the optimum is 0") in text_of(app)


@pytest.mark.slow
def test_one_run_finds_the_quickest_horizon_of_every_mode(monkeypatch):
    monkeypatch.setattr(solving, "LIGHT", 0)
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


def test_many_commodities_get_a_row_each_beside_a_map_of_the_bottlenecks():
    hops = list(pairwise("abcdef"))
    network = network_of([(*hop, 1, 0) for hop in hops], [*hops, ("a", "f")])
    app = on(open_app("compare", network, Options(static=True)), "totals")
    assert list(charts(app)) == ["bottlenecks", "commodity-rows"]
    rows = charts(app)["commodity-rows"]["layout"]["yaxis"]["ticktext"]
    assert sorted(rows) == ["k1", "k2", "k3", "k4", "k5", "k6"]
    assert "The optimum gives nothing to k6." in plain(app)


def test_a_passed_demand_is_said_until_it_is_made_a_limit():
    network = network_of([("s", "t", 5, 0)], [("s", "t", 2)])
    app = on(open_app("compare", network, Options(static=True)), "totals")
    assert "k1 delivers 5, past a demand of 2." in plain(app)
    next(button for button in app.main.button if button.label == "Limit to demand").click()
    assert "past a demand" not in plain(on(app, "totals"))
    assert app.session_state["options"].limit_to_demand


def test_a_cut_says_that_it_holds_a_need():
    example = examples()["shelters"]
    told = plain(on(open_app("compare", example.network, example.options), "cuts"))
    assert "the need at School: 30\n- Cross → Arena: share 4 × 6 steps = 24" in told
    assert "shares, supplies or needs" in told


def test_a_road_network_the_size_of_sioux_falls_needs_no_run():
    network = generate(5, 5, 4, 20, True)
    assert (len(network.arcs), len(network.commodities)) >= (60, 20)
    assert "commodity-rows" in charts(open_app("compare", network, Options(horizon=22)))


def test_the_networks_note_is_shown():
    network = example_network().replace(note="The 2 largest of 9 trips were kept.")
    assert network.note in plain(on(open_app("compare", network), "totals"))


def test_compare_says_how_the_modes_treat_the_extensions():
    lanes, shelters = examples()["reversed-lanes"], examples()["shelters"]
    told = plain(on(open_app("compare", lanes.network, lanes.options), "totals"))
    assert "Lanes are reversed on 1 arc in the optimum and 1 arc in the fair optimum." in told
    assert "optima ignore" in plain(
        on(open_app("compare", shelters.network, shelters.options), "totals")
    )
    static = open_app("compare", example_network("bridge-closes"), Options(static=True))
    assert "schedule" in plain(on(static, "totals"))
