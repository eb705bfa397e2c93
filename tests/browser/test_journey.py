import pytest
from playwright.sync_api import expect

from mcf_core import Options, read_network, solve
from mcf_core.gallery import examples
from mcf_core.generator import generate
from mcf_core.text import number
from tests.browser.driving import choose, go_to, pick_mode, running_app, set_horizon, settle, upload
from tests.shared_data import DATA

CAMERA = "document.querySelector('.mcf-chart')._fullLayout.scene._scene.getCamera().eye"


def road_files(folder):
    """Sioux Falls if it is there, else a generated network; and its flow-dependent total."""
    if DATA.is_dir():
        parts = ("net", "trips", "node")
        return [DATA / "tntp" / f"SiouxFalls_{part}.tntp" for part in parts], "67,858.64"
    arcs = generate(1, 5, 3, 1, True).arcs
    head = f"<NUMBER OF NODES> 15\n<NUMBER OF LINKS> {len(arcs)}\n<END OF METADATA>\n"
    rows = [f"{a.tail} {a.head} {600 * a.capacity} 1 {a.transit} 0.15 4 0 0 1 ;\n" for a in arcs]
    net, trips = folder / "grid_net.tntp", folder / "grid_trips.tntp"
    net.write_text(head + "".join(rows), encoding="utf-8")
    wanted = "<NUMBER OF ZONES> 15\n<END OF METADATA>\nOrigin 1\n15 : 90;\nOrigin 2\n13 : 40;\n"
    trips.write_text(wanted, encoding="utf-8")
    total = solve(read_network(net, trips), Options(sharing="flow-dependent", horizon=60)).value
    return [net, trips], number(total, 7)


def test_from_upload_to_arc_shares(page, tmp_path):
    files, total = road_files(tmp_path)
    page.goto("/")
    expect(page.get_by_text("Total: 18 ")).to_be_visible()
    upload(page, files)
    pick_mode(page, "Flow-dependent")
    set_horizon(page, 60)
    go_to(page, "Overview")
    expect(page.get_by_text(f"Total: {total} ")).to_be_visible()
    expect(page.get_by_text("Verified: all").first).to_be_visible()
    page.get_by_text("▶ Play").click()
    expect(page.locator(".slider-label").first).not_to_have_text("time step θ = 0")

    go_to(page, "Layer graph")
    opening = page.evaluate(CAMERA)
    page.mouse.move(800, 450)
    page.mouse.down()
    page.mouse.move(900, 480, steps=4)
    page.mouse.up()
    settle(page)
    turned = page.evaluate(CAMERA)
    assert turned != pytest.approx(opening, abs=0.1)
    pick_mode(page, "Proportional")
    expect(page.locator(".mcf-chart")).not_to_have_attribute("data-drawn", "1")
    assert page.evaluate(CAMERA) == pytest.approx(turned, abs=0.05)

    go_to(page, "Arc shares")
    expect(page.locator(".katex").first).to_be_visible()
    picker = page.get_by_test_id("stMain").get_by_role("combobox")
    first = picker.input_value()
    box = page.locator("[data-name=heat-map] .nsewdrag").bounding_box()
    page.mouse.click(box["x"] + box["width"] / 2, box["y"] + box["height"] * 0.6, delay=100)
    expect(picker).not_to_have_value(first)
    page.locator("[data-name=arc-shares]").hover()
    with page.expect_download() as image:
        page.locator("[data-name=arc-shares] [data-title='Download as SVG']").click()
    assert image.value.path().read_bytes().startswith(b"<svg")


def test_a_deep_link_to_a_cold_server(page):
    with running_app() as url:
        page.goto(f"{url}/layer-graph")
        expect(page.locator("[data-name=layer-graph] canvas").first).to_be_visible()
        expect(page.get_by_role("link", name="Overview").last).to_be_visible()
        expect(page.get_by_text("Horizon T, the last step")).to_be_visible()


def test_a_new_horizon_redraws_the_scene_without_building_it_again(page):
    page.goto("/layer-graph")
    settle(page)
    canvas = page.locator("[data-name=layer-graph] .gl-container canvas").element_handle()
    set_horizon(page, 9)
    expect(page.locator(".mcf-chart")).to_have_attribute("data-drawn", "2")
    assert canvas.evaluate("canvas => canvas.isConnected")


def test_play_and_reset_belong_to_the_figure_on_show(page):
    def chart(expression):
        return page.locator("[data-name=network-flow]").evaluate(f"plot => {expression}")

    page.goto("/")
    settle(page)
    choose(page, "Network", examples()["evacuation"].title[:-1])
    set_horizon(page, 3)
    assert chart("plot._transitionData._frames.at(-1).name") == "3"
    opening = chart("plot._fullLayout.xaxis.range")
    chart("Plotly.relayout(plot, {'xaxis.range': [0, 9], 'yaxis.range': [0, 9]})")
    page.locator("[data-name=network-flow]").hover()
    page.locator("[data-name=network-flow] [data-title='Reset the view']").click()
    settle(page)
    assert chart("plot._fullLayout.xaxis.range") == pytest.approx(opening)
    page.get_by_text("▶ Play").click()
    expect(page.locator(".slider-label").first).to_have_text("time step θ = 3")
    set_horizon(page, 5)
    expect(page.locator(".slider-label").first).to_have_text("time step θ = 0")


@pytest.mark.parametrize("path", ["/", "/arc-shares"])
def test_a_chart_drawn_over_another_shows_what_a_fresh_one_does(page, path):
    def shown():
        return page.evaluate(
            """[...document.querySelectorAll(".mcf-chart .main-svg :is(text, path, image)")]
                .filter((each) => each.getBoundingClientRect().width)
                .map((each) => each.textContent || each.tagName).sort()"""
        )

    page.goto(path)
    settle(page)
    for name in ("evacuation", "rounding-tie"):
        choose(page, "Network", examples()[name].title[:-1])
    pick_mode(page, "Optimal")
    drawn_over = shown()
    page.reload()
    settle(page)
    assert drawn_over == shown()
