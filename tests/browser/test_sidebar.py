"""The sidebar's options, whose widgets exist only while they are open."""

from playwright.sync_api import expect

from benchmarks.local_app import settle
from tests.browser.driving import go_to


def test_options_keep_their_values_while_closed_and_stay_open_on_another_page(page):
    page.goto("/")
    settle(page)
    sidebar = page.get_by_test_id("stSidebar")
    options = sidebar.get_by_text("Options", exact=True)
    reclaim = sidebar.get_by_role("checkbox", name="Reclaim idle capacity", include_hidden=True)
    expect(reclaim).to_have_count(0)

    options.click()
    sidebar.get_by_text("Reclaim idle capacity", exact=True).click()
    expect(page.get_by_text("Total: 24 ")).to_be_visible()
    options.click()
    expect(reclaim).to_have_count(0)
    options.click()
    expect(reclaim).to_be_checked()

    go_to(page, "Arc shares")
    expect(sidebar.get_by_label("Any horizon T")).to_be_visible()
    expect(reclaim).to_be_checked()
