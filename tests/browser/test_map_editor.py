from playwright.sync_api import expect

from mcf_core import write_network
from mcf_core.examples.generator import generate
from tests.browser.drawing import open_tab
from tests.browser.driving import settle, upload
from tests.browser.pictures import figure


def click_node(page, name):
    """Plotly clicks on what it has last hovered over, so the pointer rests there first."""
    box = figure(page, "network").get_by_text(name, exact=True).bounding_box()
    page.mouse.move(box["x"] + box["width"] / 2, box["y"] + box["height"] / 2)
    expect(page.locator(".hovertext")).to_contain_text(name)
    settle(page)
    page.mouse.down()
    page.mouse.up()


def test_two_clicks_on_the_map_add_a_commodity_and_undo_removes_it(page, tmp_path):
    network = generate(1, 6, 4, 1, True)
    source, sink = network.nodes[5].id, network.nodes[18].id
    write_network(network, tmp_path / "grid.json")
    page.goto("/model")
    settle(page)
    upload(page, [tmp_path / "grid.json"])
    open_tab(page, "Edit")
    click_node(page, source)
    expect(page.get_by_text(f"From {source}: now click its sink")).to_be_visible()
    settle(page)
    click_node(page, sink)
    expect(page.get_by_text(f"Added commodity “{source} to {sink}”")).to_be_visible()
    expect(page.get_by_test_id("stSidebar")).to_contain_text("2 commodities")
    page.get_by_role("button", name="Undo").click()
    expect(page.get_by_test_id("stSidebar")).to_contain_text("1 commodity")
