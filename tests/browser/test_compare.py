"""The Compare page, as it is drawn."""

import re
from itertools import combinations, pairwise

import highspy
import numpy as np
import pytest
from playwright.sync_api import expect

from mcf_core import write_network
from tests.browser.driving import choose, go_to, settle, upload
from tests.browser.test_names import INTERPRETED, NETWORK
from tests.cases import network_of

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


def test_a_starved_commodity_is_marked_in_its_row_under_the_optimum(page, tmp_path):
    hops = list(pairwise("abcdef"))
    write_network(
        network_of([(*hop, 1, 0) for hop in hops], [*hops, ("a", "f")]), tmp_path / "line.json"
    )
    page.goto("/")
    settle(page)
    upload(page, [tmp_path / "line.json"])
    go_to(page, "Compare")
    plot = page.locator("[data-name=commodity-rows]")
    mark, row, before, own, after = (
        plot.locator("svg").get_by_text(text).bounding_box()
        for text in ("nothing", "k6", "Proportional", "Optimal", "Fair")
    )
    assert abs(mark["y"] - row["y"]) < row["height"] / 2
    assert before["x"] + before["width"] < mark["x"] < own["x"] < after["x"]


CLIPPED = """() => [...document.querySelectorAll(".mcf-chart text, [role=tab]")].filter((text) => {
    const box = text.getBoundingClientRect();
    const frame = (text.closest(".mcf-chart") ?? document.body).getBoundingClientRect();
    return box.width > 0 && (box.left < frame.left - 1 || box.right > frame.right + 1);
}).map((text) => text.textContent)"""


@pytest.mark.parametrize("example", ["after-figure-1", "river-town"])
def test_at_double_zoom_the_figures_are_stacked_and_no_text_is_clipped(new_page, example):
    page = new_page(viewport={"width": 683, "height": 384}, device_scale_factor=2)
    page.goto(f"/compare?example={example}")
    settle(page)
    upper, lower = (chart.bounding_box() for chart in page.locator(".mcf-chart").all())
    assert upper["y"] + upper["height"] <= lower["y"]
    assert page.evaluate(CLIPPED) == []


def luminance(colour):
    channels = np.array(re.findall(r"\d+", colour)[:3], dtype=float) / 255
    linear = np.where(channels <= 0.04045, channels / 12.92, ((channels + 0.055) / 1.055) ** 2.4)
    return linear @ (0.2126, 0.7152, 0.0722)


@pytest.mark.parametrize("scheme", ["light", "dark"])
def test_the_words_on_the_shaded_bands_have_enough_contrast(new_page, scheme):
    page = new_page(color_scheme=scheme)
    page.goto("/compare")
    settle(page)
    plot = page.locator("[data-name=total-and-fairness]")
    shapes = plot.get_by_text("no flow is fairer"), plot.locator(".shapelayer path").first
    darker, lighter = sorted(
        luminance(each.evaluate("(it) => getComputedStyle(it).fill")) for each in shapes
    )
    assert (lighter + 0.05) / (darker + 0.05) >= 4.5


def test_the_question_the_commodity_and_the_rule_outlast_a_reload(page):
    page.goto("/compare")
    settle(page)
    page.get_by_role("tab", name="Why can no more get through?").click()
    choose(page, "Commodity", "k2")
    page.get_by_role("tabpanel").get_by_text("Flow-dependent", exact=True).click()
    cut = page.locator("[data-name=cuts]")
    expect(cut).to_contain_text("minimum cut of 16")
    settle(page)
    page.reload()
    expect(cut).to_contain_text("minimum cut of 16")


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
    assert highs.getObjectiveValue() == -24  # the file minimises the negated total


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
        settle(page)
        assert page.evaluate(INTERPRETED) == []
