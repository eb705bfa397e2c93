import pytest

from mcf_core import Options
from mcf_core.examples.generator import generate
from mcf_core.jobs import effort
from mcf_core.modes import MODES
from mcf_core.verification import verify
from tests.ui.driving import charts, go_to, open_app, text_of


@pytest.mark.slow
def test_a_large_problem_waits_for_run_and_is_then_cached():
    network = generate(7, 12, 10, 12, True)
    app = open_app(network=network, options=Options(sharing="flow-dependent", horizon=110))
    assert "Total" not in text_of(app)
    assert "Total" in text_of(app.button(key="run").click().run())
    assert "layer-graph" in charts(go_to(app, "layer_graph"))


def test_a_solve_past_the_time_limit_is_stopped(monkeypatch):
    monkeypatch.setenv("MCF_TIME_LIMIT", "0.01")
    app = open_app(network=generate(8, 12, 10, 80, True))
    assert "was stopped" in text_of(app.button(key="run").click().run())


@pytest.fixture
def verified_here(monkeypatch):
    """The modes that the server itself has verified."""
    modes = []

    def noted(solution):
        modes.append(solution.options.sharing)
        return verify(solution)

    monkeypatch.setattr(effort, "verify", noted)
    return modes


def test_a_light_answer_is_verified_once_and_only_for_its_verdict(verified_here):
    app = open_app("compare", generate(9, 3, 3, 2, True), Options(sharing="fair", horizon=7))
    verified_here.clear()
    app.sidebar.slider[0].set_value(8).run()
    assert charts(app) and not verified_here
    assert "✓" in text_of(go_to(app, "overview").run())
    assert verified_here == ["fair"]


def test_a_large_answer_is_verified_in_its_job(verified_here):
    network = generate(10, 12, 10, 12, True)
    app = open_app(network=network, options=Options(sharing="flow-dependent", horizon=110))
    verified_here.clear()
    assert "✓" in text_of(app.button(key="run").click().run())
    assert not verified_here


def test_modes_that_are_each_light_need_no_run_side_by_side():
    network, options = generate(11, 3, 3, 2, True), Options(horizon=120)
    efforts = [effort.effort(network, options.replace(sharing=mode)) for mode in MODES]
    assert max(efforts) <= effort.LIGHT < sum(efforts)
    assert "totals" in charts(open_app("compare", network, options))
