"""Names that look like markup stay text in a real browser."""

import re

from playwright.sync_api import expect

from mcf_core import Arc, Commodity, Network, write_network
from tests.browser.driving import GROUPS, go_to, pick_mode, settle, upload
from tests.browser.pictures import figure, go_to_step
from tests.browser.test_downloads import download, pick, words
from tests.latex import compiled

IMAGE, LINK, MATHS, FORMULA, INPUT = NAMES = (
    "<img src=zz onerror=window.ran=1>",
    "![a](zz)",
    "$x$",
    "=1+1",
    r"\input{a}",
)
BOLD = "<b>zz</b>"
NETWORK = Network(
    [
        Arc(IMAGE, IMAGE, MATHS, 4, 1),
        Arc(LINK, LINK, MATHS, 6, 0),
        Arc(MATHS, MATHS, FORMULA, 5, 1),
        Arc(BOLD, FORMULA, INPUT, 5, 1),
        Arc(INPUT, FORMULA, BOLD, 5, 1),
    ],
    [
        Commodity(IMAGE, IMAGE, INPUT, 3),
        Commodity(LINK, LINK, BOLD, 3),
        Commodity(MATHS, MATHS, BOLD, 99),
        Commodity(BOLD, IMAGE, LINK),
    ],
    name=LINK + IMAGE,
    horizon=5,
)
HANDOUT_VIEWS = {
    "Overview": "network-flow",
    "Layer graph": "layer-graph",
    "Arc shares": "proportional-shares",
}
# What the names would become if a page, Plotly or KaTeX read them as markup.
INTERPRETED = """() => [
    window.ran,
    ...document.querySelectorAll('[src="zz"], [href="zz"], [onerror], .katex-error'),
    ...[...document.querySelectorAll("b, tspan")].filter((each) => each.textContent === "zz"),
    ...[...document.querySelectorAll("annotation")].filter((each) => each.textContent === "x"),
].filter(Boolean).map((each) => each.outerHTML ?? "a script ran")"""
HOVER_EVERYWHERE = """() => [...document.querySelectorAll(".js-plotly-plot")]
    .filter((plot) => plot._fullLayout.xaxis)
    .map((plot) => {
        const points = plot._fullData
            .filter((trace) => trace.type !== "heatmap" && trace.hoverinfo !== "skip")
            .filter((trace) => trace.visible === true && trace.xaxis + trace.yaxis === "xy")
            .flatMap(({ index, _length: length }) =>
                Array.from({ length }, (_, pointNumber) => ({ curveNumber: index, pointNumber })));
        Plotly.Fx.hover(plot, points.slice(0, 200));
        return plot.querySelector(".hoverlayer").textContent;
    }).join()"""


def test_names_stay_text_on_every_page_and_in_the_report(new_page, tmp_path):
    page, hovered = new_page(), []

    def look(page):
        hovered.append(page.evaluate(HOVER_EVERYWHERE))
        assert page.evaluate(INTERPRETED) == []
        expect(page.get_by_test_id("stException")).to_have_count(0)

    write_network(NETWORK, tmp_path / "names.json")
    page.goto("/")
    settle(page)
    upload(page, [tmp_path / "names.json"])
    pick_mode(page, "Flow-dependent")
    look(page)
    page.get_by_role("tab", name="Edit").click()
    settle(page)
    page.locator("g[data-table=nodes]").first.click()
    expect(page.locator(".mcf-canvas").get_by_label("Name")).to_have_value(IMAGE)
    expect(page.locator(".mcf-canvas svg").first).to_contain_text(BOLD)
    look(page)
    pictures = "Overview", "Layer graph", "Arc shares", "Compare", "Step by step"
    for title in (*pictures, *GROUPS["Share"][::-1]):
        go_to(page, title)
        look(page)
        for tab in page.get_by_role("tab").all()[1:]:
            tab.click()
            settle(page)
            look(page)
    assert all(name in "".join(hovered) for name in (LINK, MATHS, FORMULA, BOLD))

    (tmp_path / "report.html").write_bytes(download(page, "Download the report"))
    reader = new_page(offline=True)
    reader.goto((tmp_path / "report.html").as_uri())
    for mode in ("Flow-dependent", "Optimal"):
        reader.get_by_role("radio", name=mode, exact=True).check()
        for view, plot in HANDOUT_VIEWS.items():
            reader.get_by_role("radio", name=view).check()
            expect(figure(reader, plot)).to_have_attribute("data-drawn", re.compile(r"\d"))
            for step in (0, 2, 5):
                go_to_step(reader, step)
                look(reader)
        for name in NAMES:
            expect(reader.locator("#facts")).to_contain_text(name)


def test_names_stay_text_in_images_and_tikz(page, tmp_path):
    write_network(NETWORK, tmp_path / "names.json")
    page.goto("/")
    settle(page)
    upload(page, [tmp_path / "names.json"])
    go_to(page, "For papers and slides")
    for view in ("Arc shares", "Overview", "Layer graph"):
        pick(page, view)
        said = " ".join(words(download(page, "Download SVG")))
        assert all(name in said for name in (NETWORK.name, LINK, MATHS, FORMULA))
        assert page.evaluate(INTERPRETED) == []
    assert BOLD in said
    tikz = download(page, "Download TikZ").decode()
    assert r"\textless{}b\textgreater{}zz" in tikz
    assert compiled([tikz], tmp_path)
