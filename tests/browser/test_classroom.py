from playwright.sync_api import expect

from benchmarks.local_app import free_port
from tests.browser.driving import go_to, pick_mode, running_app, settle

NODES = {"s1": (60, 80), "s2": (60, 280), "x": (190, 180), "y": (340, 180)}
NODES |= {"t1": (480, 80), "t2": (480, 280)}
ARCS = [
    ("s1", "x", 4, 2),
    ("s2", "x", 6, 0),
    ("x", "y", 5, 1),
    ("y", "t1", 5, 1),
    ("y", "t2", 5, 2),
]


def fill(page, label, value):
    field = page.locator(".mcf-canvas").get_by_label(label)
    field.fill(str(value))
    field.press("Enter")


def blank_canvas(page):
    """Returns a function from a place on the canvas to a place on the page."""
    settle(page)
    page.locator(".mcf-canvas").get_by_role("button", name="Clear").click()
    settle(page)
    box = page.locator(".mcf-canvas svg").bounding_box()
    return lambda x, y: (box["x"] + x, box["y"] + y)


def draw_figure_1(page):
    at = blank_canvas(page)
    for name, place in NODES.items():
        page.mouse.dblclick(*at(*place))
        fill(page, "Name", name)
    for tail, head, capacity, transit in ARCS:
        page.locator(f"g[data-id={tail}] .handle").hover()
        page.mouse.down()
        page.mouse.move(*at(*NODES[head]), steps=3)
        page.mouse.up()
        fill(page, "Capacity", capacity)
        fill(page, "Transit time", transit)
    for name in ("s1", "t1", "s2", "t2"):
        page.mouse.click(*at(*NODES[name]))
        page.get_by_role("button", name="Make source" if "s" in name else "Make sink").click()
    page.mouse.click(*at(*NODES["x"]))
    page.keyboard.press("Delete")
    expect(page.locator("g[data-table=arcs]")).to_have_count(2)
    page.keyboard.press("Control+z")
    expect(page.get_by_text("6 nodes, 5 arcs, 2 commodities")).to_be_visible()
    settle(page)


def test_a_lesson(new_page, tmp_path):
    page = new_page()
    page.goto("/network")
    draw_figure_1(page)
    go_to(page, "Overview")
    expect(page.get_by_text("Total: 18 ")).to_be_visible()
    pick_mode(page, "Flow-dependent")
    expect(page.get_by_text("Total: 24 ")).to_be_visible()

    go_to(page, "Step by step")
    sentence, told = page.get_by_test_id("stMain").locator("h3"), []
    while not (told and told[-1].startswith("In all")):
        if told:
            page.keyboard.press("ArrowRight")
            expect(sentence).not_to_have_text(told[-1])
        told.append(sentence.text_content())
    assert any("θ = 2" in line and "k1 gets 5 × 4 ÷ 10 = 2" in line for line in told)
    assert "8 + 16 = 24" in told[-1]

    go_to(page, "Practise")
    for answer, verdict in (("99", "Not yet."), ("16/3", "Right.")):
        page.get_by_label("share of k1").fill(answer)
        page.get_by_role("button", name="Check").click()
        expect(page.get_by_text(verdict)).to_be_visible()

    go_to(page, "Link and report")
    student = new_page()
    student.goto(page.get_by_test_id("stCode").inner_text().strip())
    expect(student.get_by_text("Total: 24 ")).to_be_visible()
    expect(student.get_by_role("heading", name="drawing")).to_be_visible()

    with page.expect_download() as report:
        page.get_by_role("button", name="Download the report").click()
    report.value.save_as(tmp_path / "report.html")
    reader = new_page(offline=True)
    reader.goto((tmp_path / "report.html").as_uri())
    expect(reader.get_by_text("Total: 24")).to_be_visible()
    expect(reader.locator(".js-plotly-plot")).to_have_count(4)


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
