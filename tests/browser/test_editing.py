"""The text, the tables, the canvas and the grid of a file's lines, in a real browser."""

import re
from itertools import combinations
from math import dist

import pytest
from playwright.sync_api import expect

from mcf_core import Arc, Network, Node, write_network
from tests.browser.drawing import (
    arc_label,
    expect_nodes,
    fill,
    open_tab,
    paste_in_cell,
    text_area,
    type_in_cell,
    type_network,
)
from tests.browser.driving import go_to, set_horizon, settle, upload
from tests.formats.test_text import HOMEWORK

CAPACITY, TRANSIT = 3, 4
SHELTERS = """north -> bridge (4, 1), closed from 3 to 5
south -> bridge (2, 1), not reversible
bridge -> shelter (5, 1)
people: from north (supply 10), south (supply 3) to shelter, priority 2
T = 9
"""
AMPL = """set NODES := s a t;
param: ARCS: cost cap :=
  s a 9 5
  a t 9 3
  s t 9 4;
param: TRIPS: demand :=
  s t 6;
"""


def start(page):
    page.goto("/network")
    settle(page)
    return page


def expect_total(page, total):
    expect(page.get_by_text(f"Total: {total} ")).to_be_visible()


def node(page, name):
    return page.locator(f".mcf-canvas g[data-table=nodes][data-id={name}]")


def centre_of(locator):
    box = locator.bounding_box()
    return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2


def test_typed_homework_is_drawn_and_solved_and_a_faulty_line_loses_nothing(page):
    page.goto("/")  # the Overview's styles stay in the document, and must not reach the text
    settle(page)
    go_to(page, "Network")
    type_network(page, HOMEWORK)
    expect_total(page, 19)
    expect(arc_label(page, "e2")).to_have_text("u=5 τ=2")
    expect(text_area(page)).to_have_value(HOMEWORK)

    faulty = HOMEWORK.replace("(4, 1)", "(4, 1.5)")
    type_network(page, faulty)
    expect(page.locator(".mcf-text-view .faulty")).to_have_text(["c -> d (4, 1.5)"])
    message = page.get_by_text("Line 3: the transit time is '1.5'")
    expect(message).to_be_visible()
    expect(page.get_by_role("button", name="Correct the text first")).to_be_disabled()
    area = text_area(page).bounding_box()
    assert message.bounding_box()["y"] >= area["y"] + area["height"]
    go_to(page, "The model")
    go_to(page, "Network")
    expect(text_area(page)).to_have_value(faulty)
    expect_total(page, 19)


def test_the_text_follows_the_horizon_the_canvas_and_undo(page):
    type_network(start(page), HOMEWORK)
    set_horizon(page, 12)
    expect(text_area(page)).to_have_value(HOMEWORK.replace("T = 8", "T = 12"))
    arc_label(page, "e1").click()
    fill(page, "Capacity", 7)
    expect(text_area(page)).to_have_value(re.compile(r"^a -> c \(7, 1\)\n"))
    page.get_by_role("button", name="Undo").click()
    expect(text_area(page)).to_have_value(re.compile(r"^a -> c \(3, 1\)\n"))


def test_the_tables_read_numbers_as_files_do(new_page):
    page = start(new_page(permissions=["clipboard-read", "clipboard-write"]))
    open_tab(page, "Arcs")
    paste_in_cell(page, CAPACITY, 0, "2,5")
    expect(arc_label(page, "e1")).to_have_text("u=2.5 τ=2")
    type_in_cell(page, CAPACITY, 1, ".7")
    expect(arc_label(page, "e2")).to_have_text("u=0.7 τ=0")
    paste_in_cell(page, TRANSIT, 2, "3.9")
    expect(page.get_by_text("row 3: the transit time is '3.9'").first).to_be_visible()
    expect(arc_label(page, "e3")).to_have_text("u=5 τ=1")


def test_the_canvas_reads_numbers_as_files_do(page):
    arc_label(start(page), "e1").click()
    for typed, drawn in (("2,5", "u=2.5 τ=2"), (".7", "u=0.7 τ=2")):
        fill(page, "Capacity", typed)
        expect(arc_label(page, "e1")).to_have_text(drawn)
    fill(page, "Transit time", "3.9")
    expect(page.get_by_text("The transit time is '3.9'")).to_be_visible()
    expect(page.locator(".mcf-canvas").get_by_label("Transit time")).to_have_value("3.9")
    expect(arc_label(page, "e1")).to_have_text("u=0.7 τ=2")


def test_extensions_outlast_edits_on_the_canvas_and_in_the_tables_and_a_reload(page):
    type_network(start(page), SHELTERS)
    expect_nodes(page, 4)
    expect(page.get_by_test_id("stSidebar")).to_contain_text("4 nodes, 3 arcs, 1 commodity")
    expect(node(page, "north")).to_contain_text("people: supply 10")
    expect_total(page, 13)
    node(page, "north").locator("text").first.click()
    fill(page, "Name", "hill")
    settle(page)
    open_tab(page, "Nodes")
    type_in_cell(page, 0, 2, "harbour")
    expect(node(page, "harbour")).to_contain_text("people: supply 3")
    page.reload()
    expected = SHELTERS.replace("north", "hill").replace("south", "harbour")
    expect(text_area(page)).to_have_value(expected.replace("\npeople", "\n\npeople"))


def test_a_network_is_drawn_by_keyboard_alone(page):
    def tab_to(name):
        for _ in range(8):
            page.keyboard.press("Tab")
            if page.evaluate("document.activeElement.textContent") == name:
                return page.keyboard.press("Enter")
        pytest.fail(f"Tab does not reach {name}")

    start(page).get_by_role("button", name="Clear").press("Enter")
    settle(page)
    for key in ("Tab", "n", "n", "Shift+ArrowDown"):
        page.keyboard.press(key)
    tab_to("Make sink")
    page.keyboard.press("ArrowLeft")
    expect(page.locator(".mcf-canvas .hint")).to_contain_text("Node v1.")
    tab_to("Make source")
    tab_to("Add arc")
    for key in ("ArrowRight", "Enter", "Tab", "Tab", "3", "Enter"):
        page.keyboard.press(key)
    expect(text_area(page)).to_have_value("v1 -> v2 (3, 1)\n\nk1: from v1 to v2\nT = 6\n")
    settle(page)
    first, second = (centre_of(node(page, name).locator(".node")) for name in ("v1", "v2"))
    assert second[1] - first[1] == pytest.approx(20, abs=1)


def test_clicks_land_rightly_under_css_zoom_and_panning_selects_nothing(page):
    start(page).add_style_tag(
        content=".mcf-canvas { --enlarged: 1.3 } .mcf-canvas svg { zoom: 1.3 }"
    )
    settle(page)
    frame = page.locator(".mcf-canvas .frame").bounding_box()
    spot = frame["x"] + 290, frame["y"] + 40
    page.mouse.dblclick(*spot)
    settle(page)
    assert centre_of(node(page, "v1").locator(".node")) == pytest.approx(spot, abs=2)
    page.mouse.move(frame["x"] + 5, frame["y"] + 5)
    page.mouse.down()
    page.mouse.move(frame["x"] + 105, frame["y"] + 205, steps=5)
    page.mouse.up()
    moved = spot[0] + 100, spot[1] + 200
    assert centre_of(node(page, "v1").locator(".node")) == pytest.approx(moved, abs=2)
    assert page.evaluate("String(getSelection())") == ""


def test_a_right_click_does_not_pick_up_a_node(page):
    before = centre_of(node(start(page), "x").locator(".node"))
    page.mouse.move(*before)
    page.mouse.down(button="right")  # the context menu would swallow the release
    page.mouse.move(before[0] + 60, before[1] + 60, steps=3)
    assert centre_of(node(page, "x").locator(".node")) == pytest.approx(before, abs=1)


def test_a_town_keeps_its_shape_and_no_node_covers_another(page, tmp_path):
    """At 60° north a degree of longitude is half as long, so these blocks are square."""
    nodes = [
        Node(f"n{column}-{row}", 10.0001 + 0.002 * column, 60.0001 + 0.001 * row)
        for column in range(4)
        for row in range(20)
    ]
    arcs = [Arc(f"e{at}", nodes[at].id, nodes[at + 1].id, 1) for at in range(len(nodes) - 1)]
    write_network(Network(arcs, nodes=nodes), tmp_path / "town.json")
    upload(start(page), [tmp_path / "town.json"])
    open_tab(page, "Edit")
    page.get_by_text("Draw on it").click()
    expect_nodes(page, 80)
    boxes = page.locator(".mcf-canvas .node").evaluate_all(
        "(all) => all.map((each) => each.getBBox()).map((b) => [b.x, b.y, b.width])"
    )
    corner, above, beside = boxes[0][:2], boxes[1][:2], boxes[20][:2]
    assert dist(corner, beside) == pytest.approx(dist(corner, above), rel=0.02)
    assert all(dist(one[:2], other[:2]) > one[2] for one, other in combinations(boxes, 2))


def test_a_refused_file_opens_by_marking_its_lines(page, tmp_path):
    (tmp_path / "model.dat").write_text(AMPL)
    open_tab(start(page), "Upload")
    page.locator("input[type=file]").set_input_files(tmp_path / "model.dat")
    page.get_by_label("Arc in line 3").click()
    page.get_by_label("Arc in line 5").click(modifiers=["Shift"])
    expect(page.get_by_label("Arcs in lines")).to_have_value("3-5")
    page.get_by_label("Column 4 of the arcs").select_option("Capacity")
    expect(page.get_by_text("s → a: capacity 5, transit time 0")).to_be_visible()
    page.get_by_label("Commodity in line 7").click()
    expect(page.get_by_text("from s to t, demand 6")).to_be_visible()
    settle(page)
    page.get_by_role("button", name="Use this network").click()
    expect_total(page, 6)


def test_suggested_marks_come_into_view_and_name_the_source_and_the_sink(page, tmp_path):
    model = "var x;\n" * 30 + f"{AMPL}param source := s;\nparam sink := t;\n"
    (tmp_path / "model.dat").write_text(model)
    open_tab(start(page), "Upload")
    page.locator("input[type=file]").set_input_files(tmp_path / "model.dat")
    page.get_by_role("button", name="Try lines 33-35 as arcs and 38-39 as commodities").click()
    expect(page.get_by_label("Arc in line 33")).to_be_checked()
    expect(page.get_by_label("Arc in line 33")).to_be_in_viewport()
    settle(page)
    page.get_by_role("button", name="Use this network").click()
    expect_total(page, 7)


def test_a_tick_counts_although_the_answer_to_the_last_one_arrives_during_it(page, tmp_path):
    (tmp_path / "model.dat").write_text(AMPL)
    open_tab(start(page), "Upload")
    page.locator("input[type=file]").set_input_files(tmp_path / "model.dat")
    page.get_by_label("Arc in line 4").wait_for()
    settle(page)
    page.get_by_label("Arc in line 4").hover()
    page.mouse.down()
    page.get_by_label("Arc in line 3").dispatch_event("click")
    settle(page)
    page.mouse.up()
    expect(page.get_by_label("Arcs in lines")).to_have_value("3-4")


def test_a_pasted_table_is_handed_to_the_upload_tab(page):
    start(page)
    type_network(page, "from\tto\tcapacity\n1\t2\t4\n2\t3\t5\n")
    page.get_by_role("button", name="Read it as a table").click()
    expect(page.get_by_text("3 nodes, 2 arcs and 0 commodities")).to_be_visible()
