"""What a lecturer does in Presentation, and what the room must see."""

from playwright.sync_api import expect

from tests.browser.driving import choose, go_to, settle

# Lists the page's texts and figures that are cut off by the screen or overlap each other.
_FAULTS = """() => {
    const main = document.querySelector('[data-testid="stMain"]');
    const seen = "h1, h2, h3, p, button, input:not([type=radio], [type=checkbox], [type=range]),"
        + " output, img, .mcf-frame, .mcf-sum, .mcf-count, .mcf-canvas svg";
    const shown = {visibilityProperty: true, opacityProperty: true};
    const boxOf = (element) => {
        const words = document.createRange();
        words.selectNodeContents(element);
        return (element.matches("h1, h2, h3, p") ? words : element).getBoundingClientRect();
    };
    const items = [...main.querySelectorAll(seen)]
        .filter((each) => each.checkVisibility(shown) && !each.parentElement.closest(seen))
        .filter((each) => !each.closest('[data-testid="stDataFrame"]'))
        .map((each) => [each.textContent.slice(0, 30) || each.className, boxOf(each)])
        .filter(([, box]) => box.width > 2 && box.height > 2);
    const faults = main.scrollHeight > main.clientHeight + 1 ? ["the page scrolls"] : [];
    for (const [at, [name, box]] of items.entries()) {
        if (box.top < 0 || box.left < 0 || box.bottom > innerHeight || box.right > innerWidth) {
            faults.push(`${name} is cut off`);
        }
        for (const [other, its] of items.slice(at + 1)) {
            const wide = Math.min(box.right, its.right) - Math.max(box.left, its.left);
            const high = Math.min(box.bottom, its.bottom) - Math.max(box.top, its.top);
            if (wide > 3 && high > 3) faults.push(`${name} lies on ${other}`);
        }
    }
    return faults;
}"""
_PICTURED = """() =>
    [...document.querySelectorAll(".mcf-frame, .mcf-canvas svg, .st-key-qr-code img")]
    .map((each) => each.getBoundingClientRect())
    .reduce((sum, box) => sum + box.width * box.height, 0) / (innerWidth * innerHeight)"""


def expect_a_full_screen(page, pictured=0.45):
    """`pictured` is the smallest fraction of the screen that the figures must cover."""
    expect(page.get_by_test_id("stSidebar")).to_be_hidden()
    expect(page.get_by_test_id("stHeader")).to_be_hidden()
    faults, part = page.evaluate(_FAULTS), page.evaluate(_PICTURED)
    assert not faults, faults
    assert part >= pictured, part


def press(page, key, times=1):
    for _ in range(times):
        page.keyboard.press(key)
    settle(page)


def turn_to(page, title):
    page.keyboard.press("m")
    go_to(page, title)
    _wait_for_the_menu_to_close(page)


def open_example(page, title):
    page.keyboard.press("m")
    choose(page, "Network", title)
    _wait_for_the_menu_to_close(page)


def _wait_for_the_menu_to_close(page):
    """The menu closes only when the server has answered."""
    expect(page.get_by_test_id("stSidebar")).to_be_hidden()
    settle(page)


def switch_rule(page, name):
    page.locator(".st-key-presenting-bar").get_by_text(name).click()
    settle(page)
