"""The one browser test of the quick run: the app starts, and its first screen draws and moves."""

from playwright.sync_api import expect

from tests.browser.driving import settle
from tests.browser.pictures import figure, go_to_step


def test_the_first_screen_draws_both_rules_and_follows_the_clock(page):
    page.goto("/")
    settle(page)
    expect(figure(page, "rival-flow").get_by_text("s1", exact=True)).to_be_visible()
    flow_of_k1 = figure(page, "network-flow").get_by_text("k1 uses 2 of 2")
    go_to_step(page, 6)
    expect(flow_of_k1).to_have_count(0)
    go_to_step(page, 2)
    expect(flow_of_k1).to_be_visible()
