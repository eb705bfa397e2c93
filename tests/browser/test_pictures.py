"""Road maps, simplified layers and labels, judged by what Chromium draws."""

from playwright.sync_api import expect

from tests.browser.driving import settle, shown_text
from tests.browser.pictures import all_texts, figure, go_to_step, lines, texts

_BAND_COUNTS = """(plot) => plot.data
    .filter((trace) => trace.name === "bands")
    .map((trace) => plot.querySelector(`.trace${trace.uid} .js-fill`)?.getAttribute("d") ?? "")
    .map((outline) => outline.split("Z").filter((band) => band.includes("L")).length)"""
_CROSSES = """(plot) => plot.data
    .filter((trace) => trace.name === "closed")
    .flatMap((trace) => [...plot.querySelectorAll(`.trace${trace.uid} .point`)]).length"""
_KEEPS_THE_ORDER_OF_TRACES = """(plot) => [...plot.querySelector(".scatterlayer").children]
    .map((group) => group.__data__[0].trace.index)
    .every((index, at, all) => !at || index > all[at - 1])"""
_ROW_BOXES = """(plot) => {
    const boxes = (shapes) => [...shapes].map((shape) => shape.getBoundingClientRect().toJSON());
    return [".y2tick text", ".x2y2 .js-fill", ".x2y2 .textpoint text"]
        .map((selector) => boxes(plot.querySelectorAll(selector)).filter((box) => box.width));
}"""


def open_page(page, path):
    page.goto(path)
    settle(page)


def test_the_bands_of_a_map_follow_the_clock(page):
    open_page(page, "/?example=river-town&sharing=flow-dependent")
    assert {"Heath", "Stadium", "Docks → Ferrythe optimum's bottleneck"} <= all_texts(
        page, "network-flow"
    )
    counts = {}
    for step in (0, 13, 20):
        go_to_step(page, step)
        counts[step] = figure(page, "network-flow").evaluate(_BAND_COUNTS)
    assert min(counts[13]) > 0
    assert sum(counts[13]) > 3 * sum(counts[0]) > 0
    # The last step shows every arc that was ever used.
    assert sum(counts[20]) > sum(counts[13])
    assert texts(page, "network-flow", "average") == ["Average overall steps"]


def test_a_closed_arc_is_marked_while_it_is_closed(page):
    open_page(page, "/?example=bridge-closes")
    marked = []
    for step in range(5):
        go_to_step(page, step)
        marked.append(figure(page, "network-flow").evaluate(_CROSSES))
    assert marked == [0, 1, 1, 0, 0]
    assert figure(page, "network-flow").evaluate(_KEEPS_THE_ORDER_OF_TRACES)


def test_the_keyboard_highlights_a_path(page):
    open_page(page, "/layer-graph?sharing=flow-dependent")
    page.get_by_role("button", name="Filters").press("Enter")
    settle(page)
    page.get_by_role("combobox", name="Highlight the paths of").focus()
    page.keyboard.press("ControlOrMeta+a")
    page.keyboard.type("k1 at step 4")
    expect(page.get_by_role("option").first).to_have_text("k1 at step 4")
    page.keyboard.press("ArrowDown")
    page.keyboard.press("Enter")
    expect(shown_text(page, "4 of k1 along s1 → x → y → t1")).to_be_attached()
    settle(page)
    assert lines(page, "layer-graph", "highlighted paths") == 3


def overlap(one, other):
    """Whether two boxes have more than a pixel in common in both directions."""
    return all(
        min(one[high], other[high]) - max(one[low], other[low]) > 1
        for low, high in (("left", "right"), ("top", "bottom"))
    )


def test_the_rows_of_arc_shares_follow_the_clock_and_their_labels_stand_beside_them(page):
    open_page(page, "/arc-shares?example=river-town")
    widths = {}
    for step in (3, 14):
        go_to_step(page, step)
        for name in ("proportional-shares", "flow-dependent-shares"):
            assert texts(page, name, "row heading") == [f"Step {step}: flow, out of the share"]
            names, bars, numbers = figure(page, name).evaluate(_ROW_BOXES)
            assert len(names) == 6
            assert not any(overlap(bar, label) for bar in bars for label in names + numbers)
            widths[name, step] = [round(bar["width"]) for bar in bars]
        assert any(text.startswith("commuters") for text in all_texts(page, name))
    assert len(set(widths["proportional-shares", 14])) == 1
    assert widths["flow-dependent-shares", 3] != widths["flow-dependent-shares", 14]
