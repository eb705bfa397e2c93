from mcf_core import Options
from mcf_core.examples.generator import generate
from tests.ui.driving import charts, go_to, open_app, text_of


def test_a_large_problem_waits_for_run_and_is_then_cached():
    network = generate(7, 12, 10, 12, True)
    app = open_app(network=network, options=Options(sharing="flow-dependent", horizon=50))
    assert "Total" not in text_of(app)
    assert "Total" in text_of(app.button(key="run").click().run())
    assert "layer-graph" in charts(go_to(app, "layer_graph"))


def test_a_solve_past_the_time_limit_is_stopped(monkeypatch):
    monkeypatch.setenv("MCF_TIME_LIMIT", "0.01")
    app = open_app(network=generate(8, 12, 10, 40, True))
    assert "was stopped" in text_of(app.button(key="run").click().run())
