"""The sidebar's controls show the state, also when their widgets are built anew."""

from playwright.sync_api import expect

from benchmarks.local_app import settle
from mcf_core import Arc, Commodity, Network
from mcf_core.formats import export
from tests.browser.driving import choose, go_to, set_horizon, upload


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


def test_the_slider_keeps_the_horizon_when_only_its_range_changes(page, tmp_path):
    file = tmp_path / "minutes.json"
    network = Network([Arc("e1", "s", "t", 30, 1)], [Commodity("k1", "s", "t")], step_seconds=60)
    file.write_bytes(export(network, "json")[1])
    page.goto("/")
    settle(page)

    def slider_up_to(end):
        return page.get_by_test_id("stSidebar").locator(f'input[type=range][max="{end}"]')

    expect(slider_up_to(20)).to_have_value("6")
    upload(page, [file])
    expect(slider_up_to(120)).to_have_value("6")

    set_horizon(page, 200)
    slider_up_to(200).press("ArrowLeft")
    expect(slider_up_to(199)).to_have_value("199")
    settle(page)

    choose(page, "Network", "After Figure")
    expect(slider_up_to(20)).to_have_value("6")
