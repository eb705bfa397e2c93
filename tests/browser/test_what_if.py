"""The what-if by mouse and by keyboard, judged by what is drawn."""

import io

from PIL import Image
from playwright.sync_api import expect

from mcf_core import write_network
from mcf_core.examples.generator import generate
from tests.browser.driving import go_to, settle, upload
from tests.browser.pictures import click_between, click_text, figure, go_to_step, texts
from tests.browser.test_downloads import download, open_export, pixels_of, words

TOWN = "?example=river-town&change=close:e113+e114:10-20"
LESS, MORE = (213, 94, 0), (0, 114, 178)


def card(page):
    return page.get_by_role("dialog", name="What if")


def gains(page):
    return sorted(each.strip() for each in texts(page, "deliveries", "gains"))


def test_an_arc_and_a_commodity_are_changed_on_the_picture_and_survive_a_reload(page):
    page.goto("/")
    settle(page)
    click_between(page, "network-flow", "x", "y")
    expect(card(page).get_by_role("combobox")).to_have_value("Arc x → y")
    card(page).get_by_label("From step").fill("1")
    card(page).get_by_label("To step").fill("2")
    card(page).get_by_role("button", name="Try it").click()
    expect(page.locator(".mcf-outcome").get_by_text("costs 8 of the 18 delivered")).to_be_visible()
    settle(page)
    go_to_step(page, 2)
    assert len(texts(page, "flow-before", "lane numbers")) > 0
    assert texts(page, "flow-after", "lane numbers") == []
    expect(figure(page, "flow-after").get_by_text("closed at steps 1–2")).to_be_visible()
    assert gains(page) == ["−2", "−6"]

    click_text(page, "flow-after", "s1")
    card(page).get_by_role("textbox", name="Priority").fill("6")
    page.keyboard.press("Enter")
    expect(page.locator(".mcf-outcome").get_by_text("These 2 changes cost 8 ")).to_be_visible()
    settle(page)
    page.reload()
    settle(page)
    assert gains(page) == ["+2", "−10"]
    page.get_by_role("button", name="Closing x → y").click()
    page.get_by_role("button", name="Keep as a new network").wait_for()
    expect(page.locator(".mcf-outcome").get_by_text("costs 2 of the 18 delivered")).to_be_visible()
    page.get_by_role("button", name="Keep as a new network").click()
    expect(page.get_by_role("combobox", name="Network")).to_have_value(
        "Yours: After Figure 1 (what if)"
    )
    expect(page.get_by_text("Total: 16 ")).to_be_visible()


def test_the_keyboard_is_enough_and_esc_closes_only_the_card_in_presentation(page):
    page.goto("/")
    settle(page)
    page.get_by_role("button", name="What if…").press("Enter")
    expect(card(page)).to_be_focused()
    settle(page)
    first_step = card(page).get_by_label("From step")
    for _ in range(12):
        if not first_step.evaluate("field => field === document.activeElement"):
            page.keyboard.press("Tab")
    expect(first_step).to_be_focused()
    page.keyboard.type("3\n")
    expect(
        page.locator(".mcf-outcome").get_by_text("Closing x → y from step 3 on costs 7 ")
    ).to_be_visible()
    expect(page.get_by_role("button", name="Add a change")).to_be_focused()

    page.goto("/?present=1")
    settle(page)
    expect(page.get_by_role("button", name="Menu")).to_be_visible()
    page.keyboard.press("m")
    page.get_by_role("button", name="What if…").press("Enter")
    expect(card(page)).to_be_focused()
    settle(page)
    page.keyboard.press("Escape")
    expect(card(page)).to_have_count(0)
    expect(page.get_by_role("button", name="Leave")).to_be_visible()


def test_the_map_grows_with_the_clock_and_leaves_as_svg_gif_and_handout(new_page, tmp_path):
    page = new_page()
    page.goto(f"/{TOWN}")
    settle(page)

    def lost(page, step):
        go_to_step(page, step)
        return pixels_of(Image.open(io.BytesIO(figure(page, "difference-map").screenshot())), LESS)

    assert lost(page, 20) > 3 * lost(page, 2)
    sentence = page.locator(".mcf-outcome b").inner_text()
    assert sentence.startswith("Closing Gate ↔ Toll at steps 10–20 costs")
    open_export(page, TOWN)
    said = " ".join(words(download(page, "Download SVG")))
    assert all(each in said for each in (sentence, "commuters", "closed at steps 10–20"))
    png = Image.open(io.BytesIO(download(page, "Download PNG")))
    assert min(pixels_of(png, LESS), pixels_of(png, MORE)) > 2_000
    gif = Image.open(io.BytesIO(download(page, "Download GIF")))
    at_first = pixels_of(gif, LESS)
    gif.seek(20)
    assert pixels_of(gif, LESS) > 2 * at_first

    (tmp_path / "handout.html").write_bytes(download(page, "Handout"))
    reader = new_page(offline=True)
    reader.goto((tmp_path / "handout.html").as_uri())
    expect(reader.locator("#headline b")).to_have_text(sentence)
    assert lost(reader, 20) > 3 * lost(reader, 2)


def test_changes_to_a_network_too_large_for_a_link_survive_a_reload(page, tmp_path):
    write_network(generate(5, 16, 16, 2, True).replace(horizon=None), tmp_path / "grid.json")
    page.goto("/model")
    settle(page)
    upload(page, [tmp_path / "grid.json"])
    go_to(page, "Overview")
    page.get_by_role("button", name="What if…").click()
    card(page).get_by_role("button", name="Try it").click()
    sentence = page.locator(".mcf-outcome").inner_text()
    settle(page)
    assert "mine=" in page.url
    page.reload()
    expect(page.locator(".mcf-outcome")).to_have_text(sentence)
    expect(figure(page, "difference-map").get_by_text("closed")).to_be_visible()


def test_a_row_of_the_ranking_opens_its_what_if(page):
    page.goto("/compare?question=wider&sharing=optimal")
    page.get_by_role("button", name="x → y, price").click()
    expect(
        page.locator(".mcf-outcome").get_by_text("Widening x → y to a capacity of 6 adds")
    ).to_be_visible()
    expect(figure(page, "flow-after").get_by_text("capacity 6")).to_have_count(2)
