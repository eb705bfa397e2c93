from playwright.sync_api import expect

from mcf_core import solve, verify
from mcf_core.exports.report import report
from mcf_core.gallery import FIRST, examples
from tests.browser.driving import settle

NODES = {"s1", "s2", "x", "y", "t1", "t2"}


def network_is_drawn(plot):
    texts = set(plot.locator(".scatterlayer text").all_text_contents())
    return texts >= NODES and plot.locator(".scatterlayer .js-line").count() >= 5


def plays_twice(page):
    plot = page.locator(".js-plotly-plot").first
    label = plot.locator(".slider-label").first
    assert network_is_drawn(plot)
    for _ in range(2):
        plot.get_by_text("▶ Play").click()
        for step in (3, 6):
            expect(label).to_have_text(f"time step θ = {step}")
            page.wait_for_timeout(300)
            assert network_is_drawn(plot), step


def test_the_network_stays_drawn_to_the_last_step(page):
    page.goto("/")
    settle(page)
    plays_twice(page)


def test_the_network_stays_drawn_in_the_report(page, tmp_path):
    solution = solve(examples()[FIRST].network)
    (tmp_path / "report.html").write_text(report(solution, verify(solution)), "utf-8")
    page.goto((tmp_path / "report.html").as_uri())
    plays_twice(page)
