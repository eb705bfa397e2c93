"""Every figure on every page has a title and a summary for screen readers."""

import pytest

from mcf_core.examples.gallery import FIRST, examples
from tests.ui.driving import go_to, open_app, panels

PAGES = ("overview", "layer_graph", "arc_shares", "compare", "tour", "step_by_step", "practise")


@pytest.mark.parametrize("name", [FIRST, pytest.param("river-town", marks=pytest.mark.slow)])
def test_every_figure_has_a_title_of_its_own_and_a_summary(name):
    example = examples()[name]
    app = open_app(network=example.network, options=example.options)
    for page in PAGES:
        shown = panels(go_to(app, page))
        assert shown, page
        missing = [key for key, each in shown.items() if not (each["title"] and each["summary"])]
        assert missing == [], page
        titles = [each["title"] for each in shown.values()]
        assert len(set(titles)) == len(titles), titles
