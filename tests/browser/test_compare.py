"""The Compare page, as it is drawn."""

from itertools import combinations

import highspy
from playwright.sync_api import expect

from mcf_core import write_network
from tests.browser.driving import choose, go_to, settle, upload
from tests.browser.test_names import INTERPRETED, NETWORK

BOXES = """(plot) => [...plot.querySelectorAll(".annotation-text")]
    .map((text) => text.getBoundingClientRect().toJSON())"""


def overlap(one, other):
    across = one["left"] < other["right"] and other["left"] < one["right"]
    return across and one["top"] < other["bottom"] and other["top"] < one["bottom"]


def test_every_mode_has_its_point_and_a_label_that_can_be_read(page):
    page.goto("/compare")
    settle(page)
    plot = page.locator("[data-name=total-and-fairness]")
    expect(plot).to_contain_text("Proportional 50%")
    for example in ("An evacuation", "Waiting in the yard", "No through traffic"):
        choose(page, "Network", example)
        expect(plot.locator(".scatterlayer .point")).to_have_count(4)
        for name in ("Proportional", "Flow-dependent", "Optimal", "Fair optimum"):
            expect(plot).to_contain_text(name)
        assert not any(overlap(*pair) for pair in combinations(plot.evaluate(BOXES), 2)), example


def test_the_program_is_typeset_and_its_file_solves_to_the_same_value(page, tmp_path):
    page.goto("/compare")
    settle(page)
    page.get_by_role("tab", name="Why can no more get through?").click()
    page.get_by_text("At the optimum: the linear program").click()
    expect(page.locator(".katex-display")).to_have_count(3)
    expect(page.locator(".katex-display").first).to_contain_text("=24=")
    expect(page.locator(".katex-error")).to_have_count(0)
    page.get_by_text("MPS", exact=True).click()
    with page.expect_download() as download:
        page.get_by_role("button", name="Download model.mps").click()
    download.value.save_as(tmp_path / "model.mps")
    highs = highspy.Highs()
    highs.readModel(str(tmp_path / "model.mps"))
    highs.run()
    assert highs.getObjectiveValue() == 24


def test_no_program_is_wider_than_its_column(page):
    page.goto("/compare")
    settle(page)
    page.get_by_role("tab", name="Why can no more get through?").click()
    page.get_by_text("At the optimum: the linear program").click()
    formulas = page.locator(".katex-display")
    for example in ("An evacuation", "A data network", "Waiting in the yard", "No through traffic"):
        choose(page, "Network", example)
        expect(formulas).to_have_count(3)
        hidden = formulas.evaluate_all("(all) => all.map((it) => it.scrollWidth - it.clientWidth)")
        assert max(hidden) <= 2, example


def test_names_stay_text_in_the_program_and_the_quickest_horizon(page, tmp_path):
    write_network(NETWORK, tmp_path / "names.json")
    page.goto("/")
    settle(page)
    upload(page, [tmp_path / "names.json"])
    go_to(page, "Compare")
    for tab, view, shown in [
        ("Why can no more get through?", "At the optimum", ".katex-display"),
        ("What does more time bring?", "The quickest horizon", "[data-testid=stMetric]"),
    ]:
        page.get_by_role("tab", name=tab).click()
        page.get_by_text(view).click()
        expect(page.locator(shown)).to_have_count(3)
        assert page.evaluate(INTERPRETED) == []
