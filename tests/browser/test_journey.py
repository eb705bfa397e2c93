import re

import pytest
from playwright.sync_api import expect

from mcf_core import Options, read_network, solve
from mcf_core.examples.gallery import examples
from mcf_core.examples.generator import generate
from mcf_core.support.phrases import number
from tests.browser.driving import (
    choose,
    go_to,
    pick_mode,
    running_app,
    set_horizon,
    settle,
    shown_text,
    upload,
)
from tests.browser.pictures import at_step, figure, go_to_step, lines, texts
from tests.shared_data import DATA


def road_files(folder):
    """Sioux Falls if it is there, else a generated network; and its flow-dependent total."""
    if DATA.is_dir():
        parts = ("net", "trips", "node")
        return [DATA / "tntp" / f"SiouxFalls_{part}.tntp" for part in parts], "67,859"
    arcs = generate(1, 5, 3, 1, True).arcs
    head = f"<NUMBER OF NODES> 15\n<NUMBER OF LINKS> {len(arcs)}\n<END OF METADATA>\n"
    rows = [f"{a.tail} {a.head} {600 * a.capacity} 1 {a.transit} 0.15 4 0 0 1 ;\n" for a in arcs]
    net, trips = folder / "grid_net.tntp", folder / "grid_trips.tntp"
    net.write_text(head + "".join(rows), encoding="utf-8")
    wanted = "<NUMBER OF ZONES> 15\n<END OF METADATA>\nOrigin 1\n15 : 90;\nOrigin 2\n13 : 40;\n"
    trips.write_text(wanted, encoding="utf-8")
    total = solve(read_network(net, trips), Options(sharing="flow-dependent", horizon=60)).value
    return [net, trips], number(total, 4)


def test_from_upload_to_arc_shares(page, tmp_path):
    files, total = road_files(tmp_path)
    page.goto("/")
    expect(page.get_by_text("Total: 18 ")).to_be_visible()
    settle(page)
    upload(page, files)
    pick_mode(page, "Flow-dependent")
    set_horizon(page, 60)
    # The file has demands, so the option starts on. The expected total is without it.
    expect(page.get_by_role("checkbox", name="Limit to demand")).to_be_checked()
    page.get_by_text("Limit to demand", exact=True).click()
    settle(page)
    go_to(page, "Overview")
    expect(page.get_by_text(f"Total: {total} ")).to_be_visible()
    expect(page.get_by_text("Verified: all").first).to_be_visible()
    go_to_step(page, 0)
    at_first = lines(page, "network-flow", "bands")
    go_to_step(page, 20)
    assert lines(page, "network-flow", "bands") > at_first

    go_to(page, "Layer graph")
    at_step(page, 20)
    assert "20" in " ".join(texts(page, "layer-graph", "steps"))
    assert lines(page, "layer-graph", "flow") >= 8
    expect(page.get_by_text("Left out:")).to_be_visible()

    go_to(page, "Arc shares")
    calculation = re.compile(r"path bottleneck [\d,.]+ ÷ sum [\d,.]+ × capacity")
    expect(shown_text(page, calculation)).to_be_visible()
    picker = page.get_by_test_id("stMain").get_by_role("combobox")
    first = picker.input_value()
    page.get_by_text("How full the busiest arcs are").click()
    settle(page)
    figure(page, "heat-map").locator(".nsewdrag").click(position={"x": 300, "y": 150}, delay=100)
    expect(picker).not_to_have_value(first)
    settle(page)
    figure(page, "proportional-shares").hover()
    with page.expect_download() as image:
        figure(page, "proportional-shares").locator("[data-title='Download as SVG']").click()
    drawing = image.value.path().read_bytes()
    assert drawing.startswith(b"<svg") and b"The 20 largest of 528 trips were kept." in drawing


def test_a_deep_link_to_a_cold_server(page):
    with running_app() as url:
        page.goto(f"{url}/layer-graph")
        expect(figure(page, "layer-graph").get_by_text("2 of 2").first).to_be_visible()
        expect(page.get_by_role("link", name="Overview").last).to_be_visible()
        expect(page.get_by_text("Horizon T, the last step")).to_be_visible()


def test_play_and_reset_belong_to_the_figure_on_show(page):
    def chart(expression):
        return page.locator("[data-name=network-flow]").evaluate(f"plot => {expression}")

    page.goto("/")
    settle(page)
    choose(page, "Network", examples()["evacuation"].title[:-1])
    set_horizon(page, 3)
    expect(page.locator(".mcf-clock output")).to_contain_text("of 3")
    opening = chart("plot._fullLayout.xaxis.range")
    chart("Plotly.relayout(plot, {'xaxis.range': [0, 9], 'yaxis.range': [0, 9]})")
    page.locator("[data-name=network-flow]").hover()
    page.locator("[data-name=network-flow] [data-title='Reset the view']").click()
    settle(page)
    assert chart("plot._fullLayout.xaxis.range") == pytest.approx(opening)
    page.get_by_role("button", name="Play").click()
    at_step(page, 3)
    set_horizon(page, 2)
    at_step(page, 2)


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
