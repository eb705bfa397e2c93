"""One clock and one selected arc, judged by what is drawn."""

from playwright.sync_api import expect

from tests.browser.driving import choose, go_to, pick_mode, set_horizon, settle, shown_text
from tests.browser.pictures import (
    all_texts,
    at_step,
    click_between,
    click_text,
    figure,
    go_to_step,
    lines,
    texts,
)

NODES = {"s1", "s2", "x", "y", "t1", "t2"}
# By step, under proportional and flow-dependent sharing: the lanes of x → y, and the total so far.
SHOWN = {
    0: [({"k1 uses 0 of 2", "k2 uses 3 of 3"}, 0), ({"k2 uses 5 of 5"}, 0)],
    3: [({"k1 uses 2 of 2", "k2 uses 3 of 3"}, 3), ({"k1 uses 2 of 2", "k2 uses 3 of 3"}, 5)],
    4: [({"k1 uses 2 of 2", "k2 uses 0 of 3"}, 8), ({"k1 uses 4 of 5"}, 12)],
    6: [(set(), 18), (set(), 24)],
}


def open_page(page, path="/"):
    page.goto(path)
    settle(page)


def press(page, name):
    page.get_by_role("button", name=name, exact=True).click()


def assert_first_screen(page, step):
    at_step(page, step)
    for name, (lanes, _) in zip(("network-flow", "rival-flow"), SHOWN[step], strict=True):
        assert all_texts(page, name) >= NODES
        assert figure(page, name).locator(".scatterlayer .js-line").count() >= 5
        assert set(texts(page, name, "lane numbers")) == lanes
    expect(page.locator(".mcf-count strong")).to_have_text(["18", "24"])
    expect(page.locator(".mcf-so-far")).to_have_text(
        [f"({each} so far)" for _, each in SHOWN[step]]
    )


def test_each_step_is_drawn_with_no_round_trip(page):
    sent = []
    page.on("websocket", lambda socket: socket.on("framesent", lambda frame: sent.append(frame)))
    open_page(page)
    assert_first_screen(page, 0)
    expect(shown_text(page, "k1 is not here yet, so its 2 of the 5 go unused.")).to_be_visible()
    before = len(sent)
    for step in (6, 3, 4, 0):
        go_to_step(page, step)
        assert_first_screen(page, step)
    go_to_step(page, 3)
    assert texts(page, "rival-flow", "packets") == ["3", "4", "3", "2", "5"]
    assert len(sent) == before > 0


def test_play_runs_to_the_end_and_then_again(page):
    open_page(page)
    page.clock.install()
    for _ in range(2):
        press(page, "Play")
        expect(page.locator(".mcf-clock output")).not_to_contain_text("θ = 6")
        page.clock.run_for(20_000)
        assert_first_screen(page, 6)
    press(page, "Play")
    press(page, "Pause")
    paused_at = page.locator(".mcf-clock output").inner_text()
    page.clock.run_for(20_000)
    expect(page.locator(".mcf-clock output")).to_have_text(paused_at)
    assert "θ = 6" not in paused_at


def test_the_keyboard_drives_it(page):
    open_page(page)
    page.get_by_role("button", name="Step forward").focus()
    for key in ("Enter", "Space", "Tab", "ArrowRight", "ArrowRight"):
        page.keyboard.press(key)
    assert_first_screen(page, 4)
    page.get_by_role("button", name="Step back").press("Enter")
    assert_first_screen(page, 3)


def test_the_step_and_the_arc_follow_the_user(page):
    open_page(page)
    go_to_step(page, 3)
    click_between(page, "network-flow", "y", "t2")
    expect(shown_text(page, "y → t2 at step 3:").first).to_be_visible()
    go_to(page, "Layer graph")
    at_step(page, 3)
    assert texts(page, "layer-graph", "numbers") == ["0 of 5"] + ["3 of 5"] * 4
    go_to(page, "Arc shares")
    at_step(page, 3)
    expect(shown_text(page, "y → t2 at step 3:").first).to_be_visible()
    page.reload()
    expect(shown_text(page, "y → t2 at step 3:").first).to_be_visible()
    choose(page, "Network", "An evacuatio")
    assert "step=" not in page.url


def test_arc_shares_opens_where_the_rules_differ_and_a_bar_sets_the_step(page):
    def marked_bar():
        return figure(page, "flow-dependent-shares").evaluate(
            """(plot) => {
                const now = plot.data.find((trace) => trace.name === "now");
                const box = plot.querySelector(`.trace${now.uid} path`).getBoundingClientRect();
                const x = box.x + box.width / 2 - plot.getBoundingClientRect().x;
                return Math.round(plot._fullLayout.xaxis.p2d(x - plot._fullLayout.xaxis._offset));
            }"""
        )

    open_page(page, "/arc-shares")
    expect(page.locator(".mcf-sum b")).to_have_text(["2", "3", "5"])
    assert marked_bar() == 0
    figure(page, "flow-dependent-shares").locator(".barlayer").get_by_text(
        "1", exact=True
    ).wait_for()
    box = figure(page, "flow-dependent-shares").locator(".barlayer").get_by_text("1", exact=True)
    box.hover(force=True)
    box.click(force=True, delay=100)
    at_step(page, 4)
    assert marked_bar() == 4
    expect(page.locator(".mcf-sum").last).to_have_text("k1: 44 × 5 = 5")


def test_the_layers_fill_with_the_clock(page):
    open_page(page, "/layer-graph")
    pick_mode(page, "Flow-dependent")
    for step, copies in ((0, 3), (2, 12), (6, 21)):
        go_to_step(page, step)
        assert lines(page, "layer-graph", "flow") == copies
        numbers = texts(page, "layer-graph", "numbers")
        by_step = [set(numbers[at : at + 2]) for at in range(0, 12, 2)]
        assert by_step[::2] == [{"0", "5 of 5"}, {"2 of 2", "3 of 3"}, {"4 of 5", "0"}]
        assert lines(page, "layer-graph", "ties") == 6
    assert sorted(texts(page, "layer-graph", "nodes")) == ["s1", "s2", "t1", "t2", *"xxyy"]


def test_a_click_on_a_copy_highlights_its_paths_and_shows_its_equation(page):
    open_page(page, "/layer-graph?sharing=flow-dependent")
    go_to_step(page, 0)
    click_text(page, "layer-graph", "4 of 5")
    expect(shown_text(page, "4 of k1 along s1 → x → y → t1, leaving at step 2")).to_be_visible()
    settle(page)
    at_step(page, 4)
    assert lines(page, "layer-graph", "highlighted paths") == 3
    expect(page.locator(".mcf-sum")).to_have_text(["k1: 44 × 5 = 5"])
    click_text(page, "layer-graph", "4 of 5")
    expect(shown_text(page, "Who sends on x → y")).to_be_visible()
    settle(page)
    assert lines(page, "layer-graph", "highlighted paths") == 0


def drag_the_layers(page):
    page.mouse.move(900, 400)
    page.mouse.down()
    page.mouse.move(750, 430, steps=3)
    page.mouse.up()


def test_a_flat_layer_takes_clicks_after_the_layers_were_dragged(page):
    open_page(page, "/layer-graph?sharing=flow-dependent")
    drag_the_layers(page)
    page.get_by_role("radio", name="Flat").click()
    expect(figure(page, "flat-layer")).to_be_visible()
    settle(page)
    click_text(page, "flat-layer", "4 of 5")
    expect(shown_text(page, "In yellow: 4 of k1")).to_be_visible()


def test_the_layers_turn_and_stay_turned(page):
    def slope():
        one, other = (
            figure(page, "layer-graph").get_by_text(text, exact=True).last.bounding_box()
            for text in ("1", "5")
        )
        return (other["y"] - one["y"]) / (other["x"] - one["x"])

    open_page(page, "/layer-graph")
    opening = slope()
    drag_the_layers(page)
    settle(page)
    turned = slope()
    assert turned > opening + 0.2
    pick_mode(page, "Flow-dependent")
    set_horizon(page, 7)
    go_to_step(page, 2)
    assert abs(slope() - turned) < 0.1
    page.get_by_role("combobox", name="Turn the layers").select_option("Front")
    settle(page)
    assert abs(slope()) < 0.01
    drag_the_layers(page)
    expect(page.get_by_role("combobox", name="Turn the layers")).to_have_value("Drag to turn")
