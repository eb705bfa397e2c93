import numpy as np
import pytest

from mcf_core import Options
from mcf_core.analysis.comparison import fairness
from mcf_core.figures.network import Mark, network_figure
from mcf_core.gallery import examples
from mcf_core.generator import generate
from tests.app.driving import charts, open_app, text_of


def on_tab(app, tab):
    app.session_state["comparison"] = tab
    app.run()
    assert not app.exception
    assert not app.error
    return app


def test_totals_and_the_share_that_lay_idle():
    app = open_app("compare")
    assert app.dataframe[0].value["% of the optimum"].tolist() == [75, 100, 100]
    assert "proportional sharing gives away 6" in text_of(app)
    assert "k1 holds 12 of x → y (e3) in all and uses 6" in text_of(app)
    assert on_tab(app, "Idle capacity").dataframe[0].value.iloc[0].tolist()[1:] == [30, 12, 6, 6]


def test_what_if_shows_that_wider_can_deliver_less():
    app = on_tab(open_app("compare"), "What if")
    app.main.number_input[0].set_value(6.0)
    assert "**Proportional:** 18 → 17.5." in text_of(on_tab(app, "What if"))
    assert app.session_state["network"].arcs[0].capacity == 4


@pytest.mark.parametrize("options", [Options(static=True), Options(horizon=7, reclaim=True)])
def test_every_tab_shows_its_answer(options):
    app = open_app("compare", examples()["evacuation"].network, options)
    assert ("against-horizon" in charts(on_tab(app, "Against the horizon"))) != options.static
    assert "**Optimal:** All demands are met" in text_of(on_tab(app, "Quickest horizon"))
    assert "dear-arcs" in charts(on_tab(app, "Worth widening"))
    assert "cuts" in charts(on_tab(app, "Minimum cuts"))


def test_fairness_runs_from_one_over_k_to_one():
    assert (fairness(np.array([3.0, 3.0])), fairness(np.array([0, 0, 0, 5.0]))) == (1, 0.25)


def test_one_run_finds_the_quickest_horizon_of_every_mode():
    app = on_tab(open_app("compare", generate(3, 8, 6, 8, True)), "Quickest horizon")
    app.button(key="run").click()
    told = text_of(on_tab(app, "Quickest horizon"))
    assert told.count("None up to T = 30") == 2
    assert "**Optimal:** All demands are met at T = 24" in told


def test_marked_arcs_can_be_found_in_a_crowded_network():
    network = generate(1, 15, 10, 1, False)
    marks = [Mark("these", [0, 1], "red")]
    whole, near = (network_figure(network, marks, zoom=zoom).layout for zoom in (False, True))
    assert np.ptp(near.xaxis.range) < np.ptp(whole.xaxis.range) / 4
    assert "Zoomed in" in near.meta["hidden"]
    pointed = network_figure(network, marks, callouts={0: "<b>", 1: "b"}).layout.annotations
    assert sorted(each.text for each in pointed) == ["&lt;b&gt;", "b"]
