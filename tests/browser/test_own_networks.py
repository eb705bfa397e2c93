from playwright.sync_api import expect

from benchmarks.local_app import free_port
from tests.browser.drawing import blank_canvas
from tests.browser.driving import running_app, settle


def test_a_drawing_by_touch_outlives_the_server(new_page):
    page, port = new_page(has_touch=True), free_port()
    with running_app(port) as url:
        page.goto(f"{url}/network")
        at = blank_canvas(page)
        page.touchscreen.tap(*at(200, 200))
        page.touchscreen.tap(*at(200, 200))
        expect(page.get_by_text("1 node, 0 arcs")).to_be_visible()
        settle(page)
    with running_app(port):
        page.reload()
        expect(page.locator("g[data-id=v1]")).to_be_visible()
