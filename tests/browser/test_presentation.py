import pytest
from playwright.sync_api import expect

from tests.browser.drawing import add_node, blank_canvas
from tests.browser.driving import choose, settle, shown_text
from tests.browser.pictures import (
    all_texts,
    at_step,
    click_between,
    click_text,
    figure,
    lines,
    texts,
)
from tests.browser.presenting import (
    expect_a_full_screen,
    open_example,
    press,
    switch_rule,
    turn_to,
)


def present(page, path="/"):
    page.goto(path)
    settle(page)
    page.get_by_text("Presentation", exact=True).click()
    settle(page)


def main(page):
    """The page without the live region, which repeats its sentences."""
    return page.get_by_test_id("stMain")


def step_until(page, words):
    sentence = main(page).locator("h3")
    while words not in (told := sentence.text_content()):
        page.keyboard.press("PageDown")
        expect(sentence).not_to_have_text(told)
    settle(page)
    expect_a_full_screen(page)


def try_a_change(page, arc, kind, fields):
    click_between(page, "network-flow", *arc)
    card = page.locator(".st-key-what-if-card")
    card.get_by_role("radio", name=kind).click()
    settle(page)
    for label, value in fields.items():
        card.get_by_label(label).fill(value)
    card.get_by_role("button", name="Try it").click()
    settle(page)


def remove_the_change(page):
    page.locator(".st-key-what-if-strip").get_by_role("button").first.click()
    settle(page)


@pytest.mark.parametrize(("width", "height"), [(1366, 768), (1920, 1080)])
def test_the_lesson_of_the_manual(new_page, width, height):
    page = new_page(viewport={"width": width, "height": height})
    present(page, "/tour")
    for _ in range(12):
        expect_a_full_screen(page)
        press(page, "PageDown")
    expect(page.locator("h1")).to_have_text("Now change it")
    expect(main(page).get_by_text("A wider arc can deliver less.")).to_be_visible()

    turn_to(page, "Step by step")
    step_until(page, "k1 gets 5 × 4 ÷ 10 = 2")
    step_until(page, "6 + 12 = 18")

    turn_to(page, "Overview")
    press(page, "PageDown", 6)
    expect(page.locator(".mcf-count strong")).to_have_text(["18", "24"])
    expect_a_full_screen(page)

    turn_to(page, "Arc shares")
    press(page, "PageUp", 2)
    at_step(page, 4)
    expect_a_full_screen(page)

    turn_to(page, "Layer graph")
    expect(shown_text(page, "k2 could no longer arrive in time")).to_be_visible()
    expect(shown_text(page, "Who sends on x → y")).to_be_hidden()
    expect_a_full_screen(page)
    switch_rule(page, "Flow-dependent")
    click_text(page, "layer-graph", "4 of 5")
    expect(shown_text(page, "In yellow: 4 of k1")).to_be_visible()
    settle(page)
    expect_a_full_screen(page)

    turn_to(page, "Step by step")
    open_example(page, "A rounding tie")
    step_until(page, "flour gets 1 and milk gets 4")

    turn_to(page, "Practise")
    choose(page, "Exercise", "Give the value at a horizon")
    expect_a_full_screen(page, pictured=0.35)
    page.get_by_label("total").fill("17")
    page.get_by_role("button", name="Check").click()
    expect(main(page).get_by_text("The answer: 17.")).to_be_in_viewport()
    settle(page)
    expect_a_full_screen(page, pictured=0.2)

    turn_to(page, "Overview")
    open_example(page, "After Figure 1")
    try_a_change(page, ("x", "y"), "Close", {"From step": "1", "To step": "2"})
    expect(page.locator(".mcf-count strong")).to_have_text(["18", "10"])
    expect_a_full_screen(page, pictured=0.35)
    remove_the_change(page)
    try_a_change(page, ("s1", "x"), "Capacity", {"Capacity per step": "6"})
    expect(page.locator(".mcf-count strong")).to_have_text(["18", "17.5"])
    expect_a_full_screen(page, pictured=0.35)
    remove_the_change(page)

    open_example(page, "Surprise: a ring that jams")
    expect(page.locator(".mcf-count strong")).to_have_text(["28.12", "45"])
    expect_a_full_screen(page)

    turn_to(page, "Network")
    expect_a_full_screen(page)
    on_the_page = blank_canvas(page)
    add_node(page, 200, 120)
    node = page.locator(".mcf-canvas .node").bounding_box()
    centre = node["x"] + node["width"] / 2, node["y"] + node["height"] / 2
    assert centre == pytest.approx(on_the_page(200, 120), abs=5)
    page.get_by_role("button", name="Undo").click(click_count=2, delay=100)
    settle(page)

    turn_to(page, "Link and report")
    expect_a_full_screen(page, pictured=0.2)


def test_the_keys_drive_the_clock_whatever_was_clicked_last(page):
    present(page)
    press(page, "ArrowRight")
    at_step(page, 1)
    switch_rule(page, "Flow-dependent")
    assert texts(page, "network-flow", "lane numbers") == ["k2 uses 5 of 5"]
    press(page, "ArrowLeft")
    at_step(page, 0)
    assert texts(page, "network-flow", "lane numbers") == ["k2 uses 5 of 5"]

    page.get_by_role("slider", name="Time step").focus()
    press(page, "PageDown", 2)
    at_step(page, 2)
    assert set(texts(page, "network-flow", "lane numbers")) == {"k1 uses 2 of 2", "k2 uses 3 of 3"}

    page.get_by_role("button", name="Menu M", exact=True).click()
    choose(page, "Compare with", "No comparison")
    press(page, "ArrowRight")
    at_step(page, 3)
    expect_a_full_screen(page)


def test_a_key_leaves_the_rule_alone_where_there_is_no_clock(page):
    present(page, "/?T=static&sharing=optimal")
    switch_rule(page, "Proportional")
    press(page, "ArrowLeft")
    expect(page.locator(".mcf-clock")).to_have_count(0)
    assert "k1 uses 2 of 2" in all_texts(page, "network-flow")
    press(page, "ArrowRight")
    expect(page.locator("h1")).to_have_text("Layer graph")
    expect(page.get_by_role("radio", name="Proportional")).to_be_checked()


def test_the_clock_ends_on_the_conclusion_and_a_clicker_leads_on(page):
    present(page)
    conclusion = page.locator(".mcf-leads .mcf-conclusion")
    press(page, "PageDown", 5)
    expect(conclusion).to_be_hidden()
    press(page, "PageDown")
    expect(conclusion).to_be_visible()
    expect(conclusion).to_contain_text("x → y")
    expect(page.locator(".mcf-count strong")).to_have_text(["18", "24"])
    expect_a_full_screen(page)

    for title, name, opening, result in (
        ("Layer graph", "layer-graph", 4, "k2 alone at steps 0–1"),
        ("Arc shares", "proportional-shares", 0, "sharing delivers 24"),
    ):
        press(page, "PageDown")
        expect(page.locator("h1")).to_have_text(title)
        expect(figure(page, name)).to_be_visible()
        at_step(page, opening)
        expect(page.locator(".mcf-sum").first).to_be_visible()
        expect_a_full_screen(page)
        press(page, "PageDown", 6 - opening)
        at_step(page, 6)
        expect(conclusion).to_be_visible()
        expect(conclusion).to_contain_text(result)
        expect_a_full_screen(page)
    press(page, "PageDown")
    at_step(page, 6)
    expect(page.get_by_role("button", name="Last view")).to_be_disabled()

    press(page, "PageUp", 7)
    expect(page.locator("h1")).to_have_text("Layer graph")
    at_step(page, 6)
    press(page, "PageUp", 4)
    page.get_by_role("button", name="Next: Arc shares").click()
    expect(page.locator("h1")).to_have_text("Arc shares")
    at_step(page, 2)
    expect(page.get_by_role("button", name="Next:")).to_have_count(0)


def test_play_on_a_road_map_ends_on_the_flow_of_all_steps(page):
    present(page, "/?example=river-town&step=18")
    page.get_by_role("button", name="Play").click()
    at_step(page, 20)
    expect(page.locator(".mcf-conclusion").first).to_be_visible()
    settle(page)
    assert lines(page, "network-flow", "bands") > 50
    expect_a_full_screen(page)


def test_escape_closes_a_list_then_the_menu_and_then_leaves(page):
    present(page)
    sidebar = page.get_by_test_id("stSidebar")
    press(page, "m")
    sidebar.get_by_role("combobox").click()
    expect(page.get_by_role("listbox")).to_be_visible()
    press(page, "Escape")
    expect(sidebar).to_be_visible()
    press(page, "Escape")
    expect_a_full_screen(page)
    press(page, "Escape")
    expect(sidebar).to_be_visible()
    expect(main(page).get_by_text("Total: 18 ")).to_be_in_viewport()
    assert "present" not in page.url

    press(page, "ArrowRight")
    at_step(page, 0)
    page.get_by_text("Presentation", exact=True).click()
    settle(page)
    expect_a_full_screen(page)
    page.get_by_role("button", name="Leave").click()
    expect(sidebar).to_be_visible()


def test_the_menu_is_closed_on_returning_after_leaving_through_it(page):
    present(page)
    press(page, "m")
    for _ in ("leave", "return"):
        page.get_by_text("Presentation", exact=True).click()
        settle(page)
    expect_a_full_screen(page)


def test_a_long_title_keeps_clear_of_the_switch(page):
    page.goto("/layer-graph?sharing=fair&with=storage+limit-to-demand&present=1")
    settle(page)
    expect(page.get_by_role("radio", name="Fair optimum")).to_be_checked()
    expect_a_full_screen(page)
