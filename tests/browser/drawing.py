"""What a user does on the Network page: on the canvas, in the text and in the tables."""

from playwright.sync_api import expect

from tests.browser.driving import settle

NODES = {"s1": (60, 80), "s2": (60, 280), "x": (190, 180), "y": (340, 180)}
NODES |= {"t1": (480, 80), "t2": (480, 280)}
ARCS = [
    ("s1", "x", 4, 2),
    ("s2", "x", 6, 0),
    ("x", "y", 5, 1),
    ("y", "t1", 5, 1),
    ("y", "t2", 5, 2),
]


def fill(page, label, value):
    field = page.locator(".mcf-canvas").get_by_label(label)
    field.fill(str(value))
    field.press("Enter")


def blank_canvas(page):
    """Returns a function from a place on the canvas to a place on the page."""
    settle(page)
    page.locator(".mcf-canvas").get_by_role("button", name="Clear").click()
    settle(page)
    box = page.locator(".mcf-canvas svg").bounding_box()
    return lambda x, y: (box["x"] + x, box["y"] + y)


def add_node(page, x, y):
    page.locator(".mcf-canvas svg").dblclick(position={"x": x, "y": y})
    settle(page)


def expect_nodes(page, count):
    expect(page.locator(".mcf-canvas g[data-table=nodes]")).to_have_count(count)


def open_tab(page, name):
    page.get_by_role("tab", name=name, exact=True).click()
    settle(page)


def draw_figure_1(page):
    at = blank_canvas(page)
    for name, place in NODES.items():
        page.mouse.dblclick(*at(*place))
        fill(page, "Name", name)
    for tail, head, capacity, transit in ARCS:
        page.locator(f"g[data-id={tail}] .handle").hover()
        page.mouse.down()
        page.mouse.move(*at(*NODES[head]), steps=3)
        page.mouse.up()
        fill(page, "Capacity", capacity)
        fill(page, "Transit time", transit)
    for name in ("s1", "t1", "s2", "t2"):
        page.mouse.click(*at(*NODES[name]))
        page.get_by_role("button", name="Make source" if "s" in name else "Make sink").click()
    page.mouse.click(*at(*NODES["x"]))
    page.keyboard.press("Delete")
    expect(page.locator("g[data-table=arcs]")).to_have_count(2)
    page.keyboard.press("Control+z")
    expect(page.get_by_text("6 nodes, 5 arcs, 2 commodities")).to_be_visible()
    settle(page)


def text_area(page):
    return page.get_by_label("The network as text")


def type_network(page, text):
    text_area(page).fill(text)
    text_area(page).blur()
    settle(page)


def arc_label(page, arc):
    return page.locator(f".mcf-canvas g[data-table=arcs][data-id={arc}] text").first


def table_cell(page, column, row):
    """Select a cell of the open table by keyboard, since it is drawn on a canvas."""
    table = page.locator("[data-testid=stDataFrame]:visible")
    table.click(position={"x": 60, "y": 52})
    expect(table.locator("td[aria-selected=true]")).to_be_focused()
    moves = [("Control+Home", 0, 0)]
    moves += [("ArrowRight", each + 1, 0) for each in range(column)]
    moves += [("ArrowDown", column, each + 1) for each in range(row)]
    for key, across, down in moves:
        page.keyboard.press(key)
        # The grid's cells for screen readers count its column of row markers too.
        expect(table.locator(f"#glide-cell-{across + 1}-{down}")).to_be_focused()


def type_in_cell(page, column, row, text):
    table_cell(page, column, row)
    page.keyboard.press("Enter")
    editor = page.locator("#portal textarea")
    editor.fill("")
    editor.press_sequentially(text)
    # The grid starts a timer for each key, and discards the edit if Enter overtakes one of them.
    # Timers of equal delay run in order, so this one ends after all of those.
    page.evaluate("() => new Promise((resolve) => setTimeout(resolve))")
    editor.press("Enter")
    settle(page)


def paste_in_cell(page, column, row, text):
    table_cell(page, column, row)
    page.evaluate("(text) => navigator.clipboard.writeText(text)", text)
    page.keyboard.press("Control+v")
    settle(page)
