"""WCAG 2.2 AA as far as a program can check it: axe-core, announcements, tables and zoom."""

import re

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from mcf_core.ui.frame import menu
from tests.browser.drawing import open_tab
from tests.browser.driving import go_to, settle, smallest_label
from tests.browser.pictures import at_step, figure
from tests.browser.test_editing import AMPL

AXE_OPTIONS = {
    "runOnly": ["wcag2a", "wcag2aa", "wcag21a", "wcag21aa", "wcag22aa"],
    # This rule belongs to level A, but axe leaves it off as experimental.
    "rules": {"label-content-name-mismatch": {"enabled": True}},
    "resultTypes": ["violations"],
}
both_themes = pytest.mark.parametrize("theme", ["light", "dark"])

_RECORD_ANNOUNCEMENTS = """() => {
    window.announced = [];
    const live = '[role=status], [role=alert], [aria-live]:not([aria-live=off]),'
        + ' output:not([aria-live=off])';
    new MutationObserver((changes) => {
        const regions = changes.map(({target}) => (target.closest ? target : target.parentElement));
        for (const region of new Set(regions.map((each) => each?.closest(live)))) {
            if (region?.textContent) window.announced.push(region.textContent);
        }
    }).observe(document.body, {subtree: true, childList: true, characterData: true});
}"""


# Axe cannot tell what lies behind SVG text. Black and white text lies on a coloured shape, and a
# commodity's marker is no text; all other text in a figure lies on the page or on a pale tint.
_FAINT_FIGURE_TEXTS = """() => {
    const channels = (colour) => colour.match(/[\\d.]+/g).slice(0, 3).map(Number);
    const linear = (value) => (value <= 10 ? value / 3294 : (value / 269 + 0.0521) ** 2.4);
    const luminance = (colour) => channels(colour)
        .reduce((sum, value, at) => sum + [0.2126, 0.7152, 0.0722][at] * linear(value), 0.05);
    const app = document.querySelector('[data-testid="stApp"]');
    const page = app && luminance(getComputedStyle(app).backgroundColor);
    return [...document.querySelectorAll(".mcf-chart .main-svg text")]
        .filter((text) => text.getBoundingClientRect().width)
        .filter((text) => /[\\p{L}\\d]/u.test(text.textContent))
        .map((text) => [text.textContent, getComputedStyle(text).fill])
        .filter(([, fill]) => !["rgb(0, 0, 0)", "rgb(254, 254, 254)"].includes(fill))
        .filter(([, fill]) => Math.max(page / luminance(fill), luminance(fill) / page) < 4.5)
        .map(([text, fill]) => `low contrast in a figure: ${text} in ${fill}`);
}"""


def violations(page):
    found = Axe().run(page, options=AXE_OPTIONS).response["violations"]
    return page.evaluate(_FAINT_FIGURE_TEXTS) + [
        f"{rule['id']}: {node['html'][:200]} {node['failureSummary']}"
        for rule in found
        for node in rule["nodes"]
    ]


def open_page(page, path):
    page.goto(path)
    settle(page)
    return page


def open_other_tabs(page):
    """Opens every other tab in turn, from the last, so that nested tabs are reached."""
    seen = set()
    while True:
        seen.update(page.get_by_role("tab", selected=True).all_inner_texts())
        unseen = [name for name in page.get_by_role("tab").all_inner_texts() if name not in seen]
        if not unseen:
            return
        seen.add(unseen[-1])
        page.get_by_role("tab", name=unseen[-1], exact=True).last.click()
        settle(page)
        yield unseen[-1]


def test_axe_notices_a_missing_text_alternative_and_a_low_contrast(page):
    page.set_content('<img src="data:," width="50" height="50"><p style="color: #bbb">Faint</p>')
    assert {"image-alt", "color-contrast"} <= {each.split(":")[0] for each in violations(page)}


def test_faint_text_in_a_figure_is_noticed(page):
    open_page(page, "/")
    label = figure(page, "network-flow").get_by_text("s1", exact=True)
    label.evaluate("(text) => (text.style.fill = '#777')")
    assert violations(page) == ["low contrast in a figure: s1 in rgb(119, 119, 119)"]


@both_themes
@pytest.mark.parametrize("name", menu.TITLES)
def test_every_page_and_tab_passes_axe_and_has_its_own_title(new_page, name, theme):
    page = open_page(new_page(color_scheme=theme), f"/{menu.url_path(name)}")
    expect(page).to_have_title(f"{menu.TITLES[name]} – Multi-commodity flows")
    found = violations(page)
    for tab in open_other_tabs(page):
        found += [f"In the tab {tab}, {each}" for each in violations(page)]
    assert not found, "\n".join(found)


@both_themes
@pytest.mark.parametrize("path", ["/?present=1&step=6", "/step-by-step?stage=all"])
def test_presentation_and_the_worked_solution_pass_axe(new_page, path, theme):
    page = open_page(new_page(color_scheme=theme), path)
    assert violations(page) == []


@both_themes
def test_a_road_map_the_what_if_card_and_its_result_pass_axe(new_page, theme):
    page = open_page(new_page(color_scheme=theme), "/?example=river-town")
    page.get_by_role("button", name="What if…").press("Enter")
    expect(page.get_by_role("button", name="Try it")).to_be_visible()
    settle(page)
    assert violations(page) == []
    page.get_by_role("button", name="Try it").click()
    expect(figure(page, "difference-map")).to_be_visible()
    settle(page)
    assert violations(page) == []


@both_themes
def test_a_what_if_on_a_small_network_and_the_upload_grid_pass_axe(new_page, theme):
    page = open_page(new_page(color_scheme=theme), "/?change=close:e3:1-2")
    assert violations(page) == []
    go_to(page, "Network")
    open_tab(page, "Upload")
    file = {"name": "model.dat", "mimeType": "text/plain", "buffer": AMPL.encode()}
    page.locator("input[type=file]").set_input_files([file])
    page.get_by_label("Arc in line 3").click()
    expect(page.get_by_label("Arcs in lines")).to_have_value("3")
    settle(page)
    assert violations(page) == []


@both_themes
def test_a_figure_has_a_name_a_description_and_a_table_by_keyboard(new_page, theme):
    page = open_page(new_page(color_scheme=theme), "/?step=2")
    picture = figure(page, "rival-flow")
    expect(picture).to_have_accessible_name(re.compile("flow-dependent sharing", re.IGNORECASE))
    expect(picture).to_have_accessible_description(re.compile(r"\b24\b"))

    title = picture.get_attribute("aria-label")
    button = page.get_by_role("button", name=f"Show the numbers as a table: {title}")
    button.press("Enter")
    dialog = page.get_by_role("dialog", name=title)
    expect(dialog.get_by_role("rowheader", name="x → y").first).to_be_visible()
    assert violations(page) == []
    page.keyboard.press("Escape")
    expect(dialog).to_have_count(0)
    expect(button).to_be_focused()
    at_step(page, 2)


def test_a_step_is_announced_but_of_play_only_the_last(page):
    open_page(page, "/")
    page.evaluate(_RECORD_ANNOUNCEMENTS)
    page.get_by_role("button", name="Step forward").click()
    sentence = page.locator(".mcf-shown .mcf-says").first.text_content()
    expect(page.locator(".mcf-announcer")).to_contain_text(sentence)
    page.get_by_role("button", name="Play").click()
    expect(page.locator(".mcf-announcer")).to_contain_text("Step 6.")
    assert [text[:7] for text in page.evaluate("announced")] == ["Step 1.", "Step 6."]


@pytest.mark.parametrize(("width", "height"), [(1366, 768), (1920, 1080)])
def test_at_double_zoom_the_panels_stack_and_their_labels_double(new_page, width, height):
    """Zooming to 200% halves the window in CSS pixels, and doubles the size of each."""
    plain = open_page(new_page(viewport={"width": width, "height": height}), "/")
    zoomed = open_page(new_page(viewport={"width": width // 2, "height": height // 2}), "/")
    first, second = (figure(zoomed, name).bounding_box() for name in ("network-flow", "rival-flow"))
    assert second["y"] >= first["y"] + first["height"]
    before, after = (smallest_label(figure(page, "network-flow")) for page in (plain, zoomed))
    assert after >= before


def test_at_double_zoom_compare_clips_no_text(new_page):
    page = open_page(new_page(viewport={"width": 683, "height": 384}), "/compare")
    overhangs = page.locator(".mcf-chart:visible .main-svg text").evaluate_all(
        """(texts) => texts.map((text) => {
            const chart = text.closest(".mcf-chart");
            const plot = text.closest(".plot") && chart.querySelector(".nsewdrag");
            const [own, frame] = [text, plot ?? chart].map((each) => each.getBoundingClientRect());
            const overhang = own.width && Math.max(own.right - frame.right, frame.left - own.left);
            return [text.textContent, overhang];
        })"""
    )
    assert len(overhangs) > 10
    assert [text for text, pixels in overhangs if pixels > 1] == []
