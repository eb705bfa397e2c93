"""The address, the history and shared links."""

from pathlib import Path
from urllib.parse import parse_qsl, urlsplit

from playwright.sync_api import expect

from tests.browser.driving import choose, go_to, pick_mode, set_horizon, settle

VERSION_1 = (Path(__file__).parents[1] / "link-version-1.txt").read_text("utf-8").strip()


def words_in(url):
    return dict(parse_qsl(urlsplit(url).query))


def test_back_returns_to_the_previous_page_however_many_settings_changed(page):
    page.goto("/model")
    settle(page)
    go_to(page, "Compare")
    entries = page.evaluate("history.length")
    pick_mode(page, "Flow-dependent")
    for horizon in (8, 9):
        set_horizon(page, horizon)
    assert page.evaluate("history.length") == entries
    page.go_back()
    expect(page.get_by_role("heading", name="The model")).to_be_visible()
    settle(page)
    page.go_forward()
    settle(page)
    assert urlsplit(page.url).path == "/compare"
    assert words_in(page.url).items() >= {"sharing": "flow-dependent", "T": "9"}.items()


def test_a_short_link_carries_the_page_step_arc_and_presentation(new_page, server):
    page = new_page()
    page.goto("/arc-shares?step=3&arc=e3")
    settle(page)
    page.get_by_role("button", name="Step forward").click()
    page.wait_for_url(lambda url: words_in(url).get("step") == "4")
    pick_mode(page, "Flow-dependent")
    assert words_in(page.url)["step"] == "4"
    go_to(page, "Link and report")
    expect(page.get_by_text("at step 4", exact=True)).to_be_visible()
    page.get_by_text("in Presentation").click()
    settle(page)
    link = page.get_by_test_id("stCode").inner_text().strip()
    problem = "example=after-figure-1&sharing=flow-dependent&T=6"
    assert link == f"{server}/arc-shares?{problem}&step=4&present=1&arc=e3"

    student = new_page()
    student.goto(link)
    settle(student)
    expect(student.get_by_label("Presentation", exact=True)).to_be_checked()
    assert words_in(student.url) == words_in(link)


def test_a_link_to_an_exercise_holds_nothing_else(page, server):
    page.goto("/practise?exercise=share-1-7&sharing=optimal")
    settle(page)
    go_to(page, "Link and report")
    expect(page.get_by_test_id("stCode")).to_have_text(f"{server}/practise?exercise=share-1-7")


def test_a_link_of_version_1_opens(page):
    page.goto(f"/network?n={VERSION_1}")
    expect(page.locator("g[data-table=arcs]")).to_have_count(5)
    expect(page.get_by_role("radio", name="Flow-dependent")).to_be_checked()


def test_on_a_phone_the_drawer_closes_after_a_choice(new_page):
    page = new_page(viewport={"width": 390, "height": 800})
    page.goto("/")
    settle(page)
    drawer = page.get_by_test_id("stSidebar")
    for pick in (lambda: pick_mode(page, "Optimal"), lambda: choose(page, "Network", "Evac")):
        page.get_by_test_id("stExpandSidebarButton").click()
        expect(drawer).to_have_attribute("data-collapsed", "false")
        pick()
        expect(drawer).to_have_attribute("data-collapsed", "true")


def test_the_menu_names_a_page_inside_a_group(page):
    page.goto("/model")
    settle(page)
    learn = page.get_by_test_id("stTopNavSection").filter(has_text="Learn").locator("p")
    assert "The model" in learn.evaluate("label => getComputedStyle(label, '::after').content")


def test_a_link_keeps_the_comparison_on_screen(new_page):
    page, student = new_page(), new_page()
    page.goto("/")
    settle(page)
    choose(page, "Compare with", "Beside the optimum")
    go_to(page, "Link and report")
    expect(page.get_by_role("img", name="QR code")).to_be_visible()
    student.goto(page.get_by_test_id("stCode").inner_text().strip())
    expect(student.get_by_role("heading", name="The optimum")).to_be_visible()


def test_a_link_is_copied_without_a_secure_context_or_the_page_says_that_it_was_not(page):
    page.add_init_script("delete Navigator.prototype.clipboard")  # as over plain HTTP
    page.goto("/share?example=storage")
    settle(page)
    link = page.get_by_test_id("stCode").inner_text().strip()
    page.get_by_role("button", name="Copy the link").click()
    expect(page.get_by_text("Copied.")).to_be_visible()
    page.evaluate("document.body.appendChild(document.createElement('textarea')).focus()")
    page.keyboard.press("Control+V")
    expect(page.locator("body > textarea")).to_have_value(link)

    page.evaluate("() => { document.execCommand = () => false }")
    page.get_by_role("button", name="Copy the link").click()
    expect(page.get_by_text("Not copied")).to_be_visible()
    expect(page.get_by_label("Text to copy")).to_have_value(link)
