"""The handout, judged by what it draws with no server."""

import pytest
from playwright.sync_api import expect

from mcf_core import Commodity, Network, Node, Options, solve, verify
from mcf_core.examples.gallery import FIRST, examples
from mcf_core.exports.report import report
from tests.browser.pictures import all_texts, at_step, figure, go_to_step, lines, texts
from tests.browser.test_clock import NODES, assert_first_screen, press


def written(folder, network, options):
    solution = solve(network, options)
    (folder / "handout.html").write_text(report(solution, verify(solution)), "utf-8")
    return folder / "handout.html"


@pytest.fixture(scope="module")
def handout(tmp_path_factory):
    return written(tmp_path_factory.mktemp("handout"), examples()[FIRST].network, Options())


def opened(new_page, file, **settings):
    page = new_page(offline=True, **settings)
    page.goto(file.as_uri())
    return page


def switch(page, name):
    page.get_by_role("radio", name=name, exact=True).check()


def test_it_draws_each_step_and_plays_twice(new_page, handout):
    assert handout.stat().st_size < 3_500_000
    page = opened(new_page, handout)
    assert_first_screen(page, 0)
    for step in (3, 6):
        go_to_step(page, step)
        assert_first_screen(page, step)
    page.clock.install()
    page.clock.pause_at(page.evaluate("Date.now() / 1000 + 60"))
    for _ in range(2):
        press(page, "Play")
        for step, wait in ((0, 300), (3, 3 * 1300), (6, 3 * 1300)):
            page.clock.run_for(wait)
            assert_first_screen(page, step)


def test_the_arrow_keys_step_its_clock(new_page, handout):
    page = opened(new_page, handout)
    assert_first_screen(page, 0)
    for key in ["ArrowRight"] * 4 + ["ArrowLeft", "PageDown"]:
        page.keyboard.press(key)
    assert_first_screen(page, 3)


def test_the_mode_and_the_horizon_change_every_view(new_page, handout):
    page = opened(new_page, handout)
    go_to_step(page, 4)
    switch(page, "Layer graph")
    expect(figure(page, "layer-graph").get_by_text("3 of 3")).to_have_count(4)
    at_step(page, 4)
    switch(page, "Flow-dependent")
    expect(page.get_by_text("Total: 24 ")).to_be_visible()
    expect(figure(page, "layer-graph").get_by_text("5 of 5")).to_have_count(2)
    switch(page, "Proportional")
    page.get_by_role("slider", name="Horizon").fill("8")
    expect(page.get_by_text("Horizon T = 10")).to_be_visible()
    expect(page.get_by_text("Total: 38 delivered by step 10")).to_be_visible()
    switch(page, "Overview")
    go_to_step(page, 10)
    expect(page.locator(".mcf-count strong")).to_have_text(["38", "44"])
    switch(page, "Optimal")
    switch(page, "Arc shares")
    expect(page.locator(".js-plotly-plot")).to_have_count(3)
    expect(figure(page, "optimal-shares").locator(".bars .point").first).to_be_attached()


def test_it_works_in_a_sandboxed_frame_of_a_course_page(new_page, handout):
    page = new_page()
    course = '<iframe src="handout.html" sandbox="allow-scripts" width="900" height="700"></iframe>'
    page.route("**/course/", lambda route: route.fulfill(body=course, content_type="text/html"))
    page.route("**/course/handout.html", lambda route: route.fulfill(path=handout))
    page.goto("/course/")
    frame = page.frame_locator("iframe")
    assert_first_screen(frame, 0)
    expect(frame.get_by_role("button", name="Play")).to_be_in_viewport()
    go_to_step(frame, 4)
    assert_first_screen(frame, 4)


def test_it_fits_a_phone(new_page, handout):
    phone = {"viewport": {"width": 375, "height": 720}, "is_mobile": True, "has_touch": True}
    page = opened(new_page, handout, **phone)
    page.get_by_role("button", name="Step forward").tap()
    at_step(page, 1)
    assert all_texts(page, "network-flow") >= NODES
    page.get_by_role("radio", name="Layer graph").tap()
    number = figure(page, "layer-graph").get_by_text("3 of 3").first
    expect(number).to_be_in_viewport()
    assert number.evaluate("text => parseFloat(text.style.fontSize)") >= 11
    assert lines(page, "layer-graph", "flow") > 0
    expect(page.get_by_role("button", name="Play")).to_be_in_viewport()
    page.get_by_text("The paths", exact=True).tap()
    assert page.evaluate("document.documentElement.scrollWidth") <= 375


def test_a_static_town_has_modes_but_no_time(new_page, tmp_path):
    page = opened(
        new_page, written(tmp_path, examples()["river-town"].network, Options(static=True))
    )
    expect(figure(page, "network-flow")).to_contain_text("Hospital")
    expect(page.get_by_role("slider")).to_have_count(0)
    switch(page, "Optimal")
    expect(page.get_by_role("heading", name="The optimum")).to_be_visible()
    switch(page, "Layer graph")
    expect(page.locator(".js-plotly-plot")).to_have_count(2)
    assert texts(page, "layer-graph", "numbers")


def test_a_network_without_arcs_gives_its_tables(new_page, tmp_path):
    network = Network([], [Commodity("k", "a", "b")], nodes=[Node("a"), Node("b")], horizon=3)
    page = opened(new_page, written(tmp_path, network, Options()))
    expect(page.locator("#note")).to_be_empty()
    expect(page.get_by_text("Total: 0 ")).to_be_visible()
