"""What a user does in the browser."""

from benchmarks.local_app import launch_chromium, running_app, settle

__all__ = [
    "choose",
    "go_to",
    "launch_chromium",
    "pick_mode",
    "running_app",
    "set_horizon",
    "settle",
    "shown_text",
    "smallest_label",
    "upload",
]

GROUPS = {
    "Learn": ("Five-minute tour", "Step by step", "Practise", "The model"),
    "Share": ("Link and report", "For papers and slides"),
}


def go_to(page, title):
    """Follow the menu, which keeps the session; `page.goto` starts a new one."""
    if group := next((name for name, titles in GROUPS.items() if title in titles), None):
        page.get_by_test_id("stTopNavSection").filter(has_text=group).last.click()
    page.locator("a:visible").filter(has=page.get_by_text(title, exact=True)).last.click()
    settle(page)


def choose(page, label, option):
    """Pick from a selectbox."""
    box = page.get_by_test_id("stSelectbox").filter(has=page.get_by_text(label, exact=True))
    box.get_by_role("combobox").click()
    box.get_by_role("combobox").fill(option)
    page.get_by_role("option", name=option).first.click()
    settle(page)


def pick_mode(page, name):
    page.get_by_test_id("stSidebar").get_by_text(name, exact=True).click()
    settle(page)


def set_horizon(page, horizon):
    field = page.get_by_label("Any horizon T")
    if not field.is_visible():
        page.get_by_test_id("stSidebar").get_by_text("Options", exact=True).click()
    field.fill(str(horizon))
    field.press("Enter")
    settle(page)


def shown_text(page, text):
    """A text above or below a figure. Hidden descriptions and the live region may repeat it."""
    return page.locator(".mcf-shown").get_by_text(text)


def smallest_label(chart):
    """The smallest font size among a chart's drawn texts, in CSS pixels."""
    return chart.locator(".main-svg text").evaluate_all(
        """(texts) => Math.min(...texts
            .filter((text) => text.getBoundingClientRect().width)
            .map((text) => parseFloat(getComputedStyle(text).fontSize)))"""
    )


def upload(page, files):
    go_to(page, "Network")
    page.get_by_role("tab", name="Upload").click()
    settle(page)
    page.locator("input[type=file]").set_input_files(files)
    page.get_by_role("button", name="Use this network").wait_for()
    settle(page)
    page.get_by_role("button", name="Use this network").click()
    settle(page)
