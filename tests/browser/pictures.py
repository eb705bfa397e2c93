"""What a figure has drawn, read from the page's SVG."""

from playwright.sync_api import expect

_TEXTS = """(plot, name) => plot.data
    .filter((trace) => trace.name === name)
    .flatMap((trace) => [...plot.querySelectorAll(`.trace${trace.uid} text`)])
    .filter((text) => text.getBoundingClientRect().width)
    .map((text) => [text.getBoundingClientRect(), text.textContent])
    .sort(([one], [other]) => one.x + one.width / 2 - other.x - other.width / 2)
    .map(([, text]) => text)"""
_LINES = """(plot, name) => plot.data
    .filter((trace) => trace.name === name)
    .flatMap((trace) => [...plot.querySelectorAll(`.trace${trace.uid} .js-line`)]).length"""


def figure(page, name):
    return page.locator(f".mcf-chart[data-name={name}]")


def texts(page, name, trace):
    """Of the traces of one name, from left to right."""
    return figure(page, name).evaluate(_TEXTS, trace)


def all_texts(page, name):
    return set(figure(page, name).locator(".main-svg text").all_text_contents())


def lines(page, name, trace):
    return figure(page, name).evaluate(_LINES, trace)


def at_step(page, step):
    """Wait until every figure on the page shows the step."""
    expect(page.locator(".mcf-clock output")).to_contain_text(f"θ = {step} of")
    expect(page.locator(f".mcf-chart:not([data-step='{step}']):visible")).to_have_count(0)


def go_to_step(page, step):
    page.get_by_role("slider", name="Time step").fill(str(step))
    at_step(page, step)


def click_text(page, name, text, nth=0):
    """Plotly takes clicks on a pane above its drawing, so they go by position."""
    box = figure(page, name).get_by_text(text, exact=True).nth(nth).bounding_box()
    click_at(page, box["x"] + box["width"] / 2, box["y"] + box["height"] / 2)


def click_between(page, name, tail, head):
    one, other = (
        figure(page, name).get_by_text(node, exact=True).first.bounding_box()
        for node in (tail, head)
    )
    x, y = (
        (one[start] + one[size] / 2 + other[start] + other[size] / 2) / 2
        for start, size in (("x", "width"), ("y", "height"))
    )
    click_at(page, x, y)


def click_at(page, x, y):
    page.mouse.move(x - 2, y)
    page.mouse.move(x, y)
    expect(page.locator(".hovertext").first).to_be_attached()
    page.mouse.click(x, y, delay=50)
