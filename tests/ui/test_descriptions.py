"""Every figure on every page has a title, a summary and a table for screen readers."""

import pytest

from mcf_core.examples.gallery import FIRST, examples
from mcf_core.figures.description import table_for_browser
from mcf_core.ui import chart
from mcf_core.ui.cache import Store
from tests.ui.driving import go_to, open_app, panels

PAGES = ("overview", "layer_graph", "arc_shares", "compare", "tour", "step_by_step", "practise")


@pytest.fixture
def built_stages(monkeypatch):
    """Collects each stage that a page builds, starting from an empty cache."""
    stages, encode = [], chart._encode_and_cache

    def note(key, stage):
        stages.append(stage)
        return encode(key, stage)

    monkeypatch.setattr(chart, "_STAGES", Store(megabytes=64))
    monkeypatch.setattr(chart, "_encode_and_cache", note)
    return stages


@pytest.mark.parametrize("name", [FIRST, pytest.param("river-town", marks=pytest.mark.slow)])
def test_every_figure_has_a_title_of_its_own_a_summary_and_a_table(name, built_stages):
    example = examples()[name]
    app = open_app(network=example.network, options=example.options)
    for page in PAGES:
        shown = panels(go_to(app, page))
        assert shown, page
        missing = [key for key, each in shown.items() if not (each["title"] and each["summary"])]
        assert missing == [], page
        titles = [each["title"] for each in shown.values()]
        assert len(set(titles)) == len(titles), titles
    assert len(built_stages) >= len(PAGES)
    for stage in built_stages:
        for panel in stage.panels:
            assert table_for_browser(panel.figure, stage.opening)["rows"], panel.name
