"""Step by step, Practise and The model, as a class uses them."""

import re

import pytest
from playwright.sync_api import expect

from mcf_core.teaching.exercises import LEVELS
from mcf_core.teaching.worksheet import worksheet
from tests.browser.driving import choose, go_to, pick_mode, settle

PHONE = {"viewport": {"width": 390, "height": 800}}


def opened(page, address):
    page.goto(address)
    settle(page)
    return page


def expect_step(page, place, count=r"\d+"):
    expect(page.get_by_text(re.compile(f"^Part {place} of {count}$"))).to_be_visible()


def test_the_keys_move_the_steps_whatever_was_clicked_last(page):
    opened(page, "/step-by-step")
    for _ in range(8):
        page.keyboard.press("ArrowRight")
    expect_step(page, 9, 14)
    expect(page.locator(".mcf-chart")).to_contain_text("2 × 3 steps = 6")
    page.keyboard.press("PageUp")
    page.keyboard.press("ArrowLeft")
    expect(page.locator(".mcf-chart")).to_contain_text("room 5 − 2 = 3")
    expect(page).to_have_url(re.compile("stage=7of14"))
    page.reload()
    expect_step(page, 7)
    settle(page)

    pick_mode(page, "Flow-dependent")
    page.keyboard.press("ArrowRight")
    expect_step(page, 2, 21)
    choose(page, "Network", "An evacuatio")
    page.keyboard.press("PageDown")
    expect_step(page, 2)
    expect(page.locator(".mcf-chart")).to_contain_text("claimed by hill folk")

    page.get_by_test_id("stSidebar").get_by_text("Options", exact=True).click()
    page.get_by_label("Any horizon T").click()  # unlike press, it waits for Options to open
    page.keyboard.press("ArrowLeft")
    settle(page)
    expect_step(page, 2)

    page.get_by_role("button", name="The exact rule").click()
    expect(page.get_by_role("dialog")).to_contain_text("forced through some node twice")


def test_the_slider_and_the_buttons_move_the_steps(page):
    opened(page, "/step-by-step")
    track = page.get_by_test_id("stMain").get_by_test_id("stSlider").bounding_box()
    page.mouse.click(track["x"] + track["width"] * 8 / 13, track["y"] + track["height"] / 2)
    expect_step(page, 9)
    page.get_by_role("button", name="Back").click()
    expect_step(page, 8)
    page.keyboard.press("ArrowRight")
    expect_step(page, 9)


@pytest.mark.parametrize(("width", "height"), [(1366, 768), (1920, 1080)])
def test_in_presentation_the_picture_fills_what_the_sentence_leaves(new_page, width, height):
    page = new_page(viewport={"width": width, "height": height})
    opened(page, "/step-by-step?present=1&stage=4of14")
    sentence = page.get_by_test_id("stMain").locator("h3").bounding_box()
    picture = page.locator(".mcf-chart").bounding_box()
    assert sentence["y"] < picture["y"] < 0.4 * height
    assert 0.9 * height < picture["y"] + picture["height"] <= height
    page.keyboard.press("PageDown")
    expect(page.locator(".mcf-chart")).to_contain_text("k1 gets 2")


def test_play_runs_to_the_end_and_stops(page):
    opened(page, "/step-by-step?stage=12of14")
    page.get_by_role("button", name="Play").click()
    expect_step(page, 14)
    expect(page.locator(".mcf-chart")).to_contain_text("k2 delivers 12")
    page.get_by_role("button", name="Play").click()
    expect_step(page, 2)


def test_an_exercise_from_near_miss_to_the_next_question(page):
    opened(page, "/practise")
    for answer, verdict in (("5.3", "Very close."), ("16/3", "k1 gets 8 × 6 ÷ 9 = 16/3")):
        page.get_by_label("share of k1").fill(answer)
        page.get_by_role("button", name="Check").click()
        expect(page.get_by_text(verdict).locator("visible=true")).to_be_visible()
    expect(page.get_by_text("1 of 1 question solved, 1 at the first try")).to_be_visible()
    first = page.locator(".mcf-chart").text_content()
    page.get_by_role("button", name="Next question").click()
    expect(page).to_have_url(re.compile("exercise=share-1-2"))
    settle(page)
    expect(page.get_by_label("share of k1")).to_have_value("")
    expect(page.locator(".mcf-chart")).not_to_have_text(first)

    choose(page, "Exercise", "Round share")
    go_to(page, "The model")
    expect(page.locator(".mcf-rule svg")).to_have_count(6)
    go_to(page, "Practise")
    expect(page.get_by_text("Round the proportional shares")).to_be_visible()
    page.reload()
    expect(page.get_by_text("Round the proportional shares")).to_be_visible()
    expect(page.get_by_role("spinbutton", name="Seed")).to_have_value("2")

    opened(page, "/practise?exercise=share-9-1")
    expect(page.get_by_text("names no exercise")).to_be_visible()


def test_on_a_phone_the_words_come_first_and_the_rule_is_on_the_page(new_page):
    page = opened(new_page(**PHONE), "/practise")
    main = page.get_by_test_id("stMain")

    def top(locator):
        return locator.bounding_box()["y"]

    assert top(main.locator("h3")) < top(page.locator(".mcf-chart")) < top(page.get_by_text("Seed"))
    opened(page, "/step-by-step?sharing=optimal")
    main.get_by_text("Flow-dependent", exact=True).click()
    expect_step(page, 1, 21)
    settle(page)
    pseudocode = page.get_by_text("Algorithm 3")
    assert top(main.locator("h3")) < top(page.locator(".mcf-chart")) < top(pseudocode)
    main.get_by_text("Proportional", exact=True).click()
    expect_step(page, 1, 14)


def test_show_all_gives_the_working_to_read_copy_and_print(new_page):
    page = opened(
        new_page(permissions=["clipboard-read", "clipboard-write"]), "/step-by-step?stage=5of14"
    )
    page.get_by_text("Show all").click()
    working = page.locator(".mcf-working")
    expect(working.get_by_role("row", name="x → y k1 4 5 × 4 ÷ 10 = 2")).to_be_visible()
    expect(page.locator(".mcf-chart")).to_contain_text("capacity 4")
    for label, line in (("LaTeX", r"2 $\times$ 3 = 6 \\"), ("Markdown", "| 2 × 3 = 6 |")):
        settle(page)
        page.get_by_role("button", name=f"Copy as {label}").click()
        expect(page.locator(f".st-key-copy-{label.lower()}")).to_contain_text("Copied.")
        assert line in page.evaluate("navigator.clipboard.readText()")
    page.get_by_text("Show all").click()
    expect_step(page, 5, 14)

    opened(page, "/step-by-step?stage=all&sharing=flow-dependent")
    expect(working).to_contain_text("8 + 16 = 24 is delivered")
    with page.expect_download() as download:
        page.get_by_role("button", name="Download to print").click()
    page.set_content(download.value.path().read_text("utf-8"))
    expect(page.locator("svg")).to_contain_text("u=4 τ=2")
    assert printed_pages(page, "A4") == 1


def printed_pages(page, paper):
    return len(re.findall(rb"/Type /Page\b", page.pdf(format=paper)))


@pytest.mark.parametrize("level", LEVELS)
def test_a_worksheet_takes_one_page_a_student_and_one_for_each_key(browser, level):
    page = browser.new_page()
    page.set_content(worksheet(level, 1, 6))
    assert printed_pages(page, "A4") == printed_pages(page, "Letter") == 2 * 6
    page.close()


def test_after_a_second_wrong_answer_the_solution_is_offered(page):
    opened(page, "/practise")
    offer = page.get_by_text("Stuck? Show the worked solution")
    for wrong in ("1", "2"):
        expect(offer).to_have_count(0)
        page.get_by_label("share of k1").fill(wrong)
        page.get_by_role("button", name="Check").click()
        settle(page)
    calculation = page.get_by_text("k1 gets 8 × 6 ÷ 9 = 16/3")
    expect(calculation).to_be_hidden()
    offer.click()
    expect(calculation).to_be_visible()
    page.get_by_role("button", name="Next question").click()
    expect(page).to_have_url(re.compile("exercise=share-1-2"))
    expect(offer).to_have_count(0)


def test_each_step_is_announced_except_during_play_and_its_figure_has_a_table(page):
    opened(page, "/step-by-step?stage=3of14")
    announced = page.locator(".mcf-announcer")
    page.keyboard.press("ArrowRight")
    expect(announced).to_contain_text("Part 4 of 14. To divide x → y, ask how much")
    settle(page)
    page.get_by_role("button", name="table").click()
    expect(page.get_by_role("row", name="s2 → x k2 can bring 6 6")).to_be_visible()
    page.keyboard.press("Escape")

    page.get_by_role("button", name="Play").click()
    expect_step(page, 5)
    settle(page)
    assert announced.text_content().startswith("Part 4 of 14.")
    page.get_by_role("button", name="Pause").click()
    expect(announced).to_contain_text(re.compile("Part [5-9] of 14"))
