import pytest
from playwright.sync_api import expect

from tests.browser.driving import go_to, settle, shown_text
from tests.browser.pictures import all_texts, at_step, go_to_step, texts
from tests.browser.presenting import press

RECORD_ANNOUNCEMENTS = """() => {
    const region = document.querySelector(".mcf-announcer");
    window.announced = [];
    const record = () => announced.push(region.textContent);
    new MutationObserver(record).observe(region, {childList: true});
}"""


def click(page, label):
    page.get_by_role("button", name=label, exact=True).click()
    settle(page)


def test_the_tour_from_the_first_screen_to_its_end(page):
    page.goto("/?T=9")
    settle(page)
    go_to_step(page, 3)
    page.get_by_role("link", name="New here?").click()
    settle(page)
    title, card = page.locator("h1"), page.locator(".st-key-tour-text")
    assert {"capacity 6", "capacity 10", "capacity 8"} <= all_texts(page, "tour-1")

    click(page, "Next →")
    at_step(page, 6)  # the clock runs by itself
    go_to_step(page, 2)
    assert texts(page, "tour-2", "lane numbers") == ["k1 uses 6 of 8"]
    press(page, "ArrowRight")  # the scrubber has the focus
    expect(title).to_have_text("Two commodities meet")

    press(page, "PageDown")
    expect(card).to_contain_text("How much of the 8 does k1 get?")
    assert texts(page, "tour-4", "lane numbers") == []
    click(page, "3")
    expect(card).to_contain_text("Right.")
    assert set(texts(page, "tour-5", "lane numbers")) == {"k1 uses 3 of 3", "k2 uses 5 of 5"}

    press(page, "PageDown")
    click(page, "8")
    expect(card).to_contain_text("Not 8. It is 5")
    expect(shown_text(page, "k1 is not here yet, so its 3 of the 8 go unused.")).to_be_visible()

    press(page, "PageDown")
    expect(card).to_contain_text("How much will it deliver?")
    press(page, "PageDown")
    expect(page.locator(".mcf-count strong")).to_have_text(["29", "38"])
    press(page, "PageDown")
    assert {"8 of 8", "6 of 8"} <= all_texts(page, "layer-graph")

    press(page, "PageDown")
    expect(title).to_have_text("Now change it")
    for key in ("ArrowUp", "ArrowRight") * 3:
        page.get_by_role("slider", name="Capacity").press(key)
    settle(page)
    expect(page.locator(".mcf-chart").first).to_contain_text("capacity 12")
    expect(card).to_contain_text("Does a wider arc always deliver more?")
    press(page, "PageDown", 3)
    expect(card).to_contain_text("falls from 29 to 28")
    expect(page.locator(".mcf-count").first).to_have_text("28 delivered in all")
    at_step(page, 2)
    assert set(texts(page, "network-flow", "lane numbers")) == {"k1 uses 4 of 4", "k2 uses 4 of 4"}
    press(page, "PageUp", 2)
    expect(title).to_have_text("The layer graph")

    go_to(page, "Overview")
    expect(page.get_by_text("Total: 33 delivered by step 9")).to_be_visible()
    at_step(page, 3)


def test_each_card_is_announced_and_the_keyboard_focus_stays_on_the_controls(page):
    page.goto("/tour")
    settle(page)
    forward = page.locator(".st-key-walk-next button:visible")
    forward.focus()
    for _ in range(3):
        press(page, "Enter")
        expect(forward).to_be_focused()
    expect(page.get_by_text("4 of 8", exact=True)).to_be_visible()
    expect(page.locator(".mcf-announcer")).to_contain_text("How much of the 8 does k1 get?")
    press(page, "Tab")
    press(page, "Enter")
    expect(page.locator(".st-key-tour-text")).to_contain_text("Right.")
    for _ in range(7):
        expect(forward).to_be_focused()
        page.evaluate(RECORD_ANNOUNCEMENTS)
        press(page, "Enter")
        text = page.locator(".st-key-tour-text").inner_text().strip()
        page.wait_for_function("(text) => announced.some((each) => each.endsWith(text))", arg=text)
    expect(page.get_by_role("button", name="← Back")).to_be_focused()
    expect(page.locator(".st-key-tour-text")).to_contain_text("falls from 29 to 28")
    expect(page.locator(".mcf-count").first).to_have_text("28 delivered in all")


def test_the_keys_move_the_tour_and_step_by_step_independently(page):
    page.goto("/tour")
    for place in (3, 5):
        settle(page)
        press(page, "ArrowRight", 2 if place == 3 else 3)
        expect(page.get_by_text(f"{place} of 8", exact=True)).to_be_visible()
        go_to(page, "Step by step")
        press(page, "ArrowRight", 2)
        expect(page.get_by_text(f"Part {place} of 14", exact=True)).to_be_visible()
        go_to(page, "Five-minute tour")
    page.reload()
    expect(page.locator(".st-key-tour-text")).to_contain_text("How much enters x → y at step 0?")


@pytest.mark.parametrize("card", ["0", "99", "x"])
def test_a_link_to_no_card_opens_the_first(page, card):
    page.goto(f"/tour?card={card}")
    expect(page.get_by_text("1 of 8", exact=True)).to_be_visible()
