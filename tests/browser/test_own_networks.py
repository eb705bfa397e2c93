"""Work is never lost: the user's list of networks, in a real browser."""

import json
from pathlib import Path

import pytest
from playwright.sync_api import expect

from benchmarks.local_app import free_port
from mcf_core import Options, read_network, write_network
from mcf_core.examples.gallery import FIRST, examples
from mcf_core.examples.generator import generate
from mcf_core.formats import ReadOptions, links, read_files
from tests.browser.drawing import add_node, blank_canvas, expect_nodes, open_tab
from tests.browser.driving import choose, go_to, pick_mode, running_app, set_horizon, settle, upload

SAVED = json.loads((Path(__file__).parents[1] / "browser-list-version-1.json").read_text("utf-8"))
LARGE = generate(1, 30, 20, 2, True).replace(name="city")
REFUSE = """Object.defineProperty(window, "indexedDB", {
    get() { throw new DOMException("Not allowed", "SecurityError"); },
})"""


@pytest.fixture
def large_file(tmp_path):
    assert links.pack(LARGE, Options(horizon=5)) is None
    write_network(LARGE, tmp_path / "city.json")
    return tmp_path / "city.json"


def start(page, path="/network"):
    page.goto(path)
    settle(page)
    return page


def rows(page):
    return page.locator("[class*=st-key-own-] strong")


def expect_list(page, *names):
    open_tab(page, "Your networks")
    expect(rows(page)).to_have_text(list(names))


def row(page, name):
    return page.locator("[class*=st-key-own-]").filter(has=page.get_by_text(name, exact=True))


def more(page, name):
    row(page, name).get_by_role("button", name="More").click()
    settle(page)
    return page.get_by_test_id("stPopoverBody")


def press(place, name):
    place.get_by_role("button", name=name).click()
    settle(getattr(place, "page", place))


def expect_the_large_network(page):
    expect(page.get_by_role("heading", name="Network: city")).to_be_visible()
    expect(page.get_by_text(f"600 nodes, {len(LARGE.arcs):,} arcs").first).to_be_visible()


def downloaded(page, button, folder):
    with page.expect_download() as download:
        page.get_by_role("button", name=button).click()
    download.value.save_as(folder / "downloaded.json")
    return read_network(folder / "downloaded.json")


def test_a_drawing_outlives_an_edited_example_an_upload_and_a_new_visit(page, large_file):
    blank_canvas(start(page))
    add_node(page, 200, 200)
    choose(page, "Network", "After Figure")
    add_node(page, 290, 40)
    expect_nodes(page, 7)
    upload(page, [large_file])
    expect(page.get_by_role("button", name="See the flow")).to_be_in_viewport()
    expect(page.get_by_text("Total: ")).to_be_in_viewport()
    set_horizon(page, 77)
    page.reload()
    expect_the_large_network(page)
    assert "T=77" in page.url

    expect_list(start(page), "city", "After Figure 1 (edited)", "drawing")
    press(row(page, "drawing"), "Open")
    expect_nodes(page, 1)
    choose(page, "Network", "Yours: city")
    expect_the_large_network(page)
    assert "T=77" in page.url


def test_an_upload_takes_over_from_a_network_that_was_reloaded(page, large_file):
    add_node(start(page), 290, 40)
    page.reload()
    settle(page)
    upload(page, [large_file])
    expect_list(page, "city", "After Figure 1 (edited)")
    expect_the_large_network(page)


def test_rename_duplicate_and_a_delete_that_can_be_undone(page):
    add_node(start(page), 290, 40)
    open_tab(page, "Your networks")
    field = more(page, "After Figure 1 (edited)").get_by_label("Rename")
    field.fill("*week* <b>1")
    field.press("Enter")
    expect(page.get_by_role("heading", name="Network: *week* <b>1")).to_be_visible()
    settle(page)
    original = page.locator("[class*=st-key-own-]").last
    press(original, "More")
    press(page.get_by_test_id("stPopoverBody"), "Duplicate")
    expect(rows(page)).to_have_count(2)
    press(original, "More")
    press(page.get_by_test_id("stPopoverBody"), "Delete")
    expect(rows(page)).to_have_text(["*week* <b>1 (copy)"], use_inner_text=True)

    open_tab(start(page), "Your networks")
    press(page, "Undo")
    expect(rows(page)).to_have_count(2)
    press(page.locator("[class*=st-key-own-]").first, "Open")
    expect_nodes(page, 7)


def test_undoing_the_delete_of_the_open_network_opens_it_with_its_settings(page):
    add_node(start(page), 290, 40)
    pick_mode(page, "Flow-dependent")
    open_tab(page, "Your networks")
    press(more(page, "After Figure 1 (edited)"), "Delete")
    expect(page.get_by_role("radio", name="Proportional")).to_be_checked()
    press(page, "Undo")
    expect(page.get_by_role("heading", name="Network: After Figure 1 (edited)")).to_be_visible()
    expect(page.get_by_role("radio", name="Flow-dependent")).to_be_checked()
    expect(rows(page)).to_have_count(1)


def test_shared_links_are_still_shared_after_a_new_visit(page, tmp_path):
    table = b"from,to,capacity\na,b,4\n\nsource,sink,demand\nb,a,9\n"
    shared = read_files([("links.csv", table)], ReadOptions(shared_capacity=True))
    write_network(shared.network, tmp_path / "links.json")
    upload(start(page), tmp_path / "links.json")
    expect_list(page, "links")
    expect_list(start(page), "links")
    press(row(page, "links"), "Open")
    expect(page.get_by_text("Total: 4 ")).to_be_visible()


def test_undo_holds_across_pages(page):
    add_node(start(page), 290, 40)
    blank_canvas(page)
    go_to(page, "The model")
    go_to(page, "Network")
    expect_nodes(page, 0)
    for button, nodes in (("Undo", 7), ("Undo", 6), ("Redo", 7)):
        press(page, button)
        expect_nodes(page, nodes)
    expect_list(page, "After Figure 1 (edited)")


def test_make_source_twice_keeps_both(page):
    start(page)
    for node, role in (("s1", "source"), ("s2", "source"), ("x", "sink"), ("y", "sink")):
        page.locator(f"g[data-id={node}] text").first.click()
        press(page, f"Make {role}")
        if node == "s2":
            expect(page.get_by_text("the sink for s1; then one for s2")).to_be_visible()
            expect(page.get_by_text("new source", exact=True)).to_have_count(2)
    ends = {"s1": "k3: source", "x": "k3: sink", "s2": "k4: source", "y": "k4: sink"}
    for node, text in ends.items():
        expect(page.locator(f"g[data-id={node}]")).to_contain_text(text)
    expect(page.get_by_text("5 arcs, 4 commodities")).to_be_visible()


def test_two_tabs_follow_each_other(page):
    add_node(start(page), 290, 40)
    other = start(page.context.new_page(), page.url)
    add_node(other, 290, 340)
    expect_nodes(page, 8)
    blank_canvas(page)
    add_node(page, 200, 200)
    expect_list(other, "drawing", "After Figure 1 (edited)")


def test_two_tabs_that_edit_unaware_of_each_other_keep_both_edits(page):
    page.context.add_init_script("BroadcastChannel.prototype.postMessage = () => {}")
    add_node(start(page), 290, 40)
    other = start(page.context.new_page(), page.url)
    add_node(other, 290, 340)
    add_node(other, 350, 340)
    add_node(page, 350, 40)
    open_tab(page, "Your networks")
    expect(row(page, "After Figure 1 (edited)")).to_contain_text("8 nodes")
    press(row(page, "After Figure 1 (edited) (other tab)"), "Open")
    expect_nodes(page, 9)


def test_a_browser_that_refuses_storage_is_told_and_offered_the_file(page, large_file, tmp_path):
    page.add_init_script(REFUSE)
    start(page)
    expect(page.get_by_text("Not saved")).to_have_count(0)
    upload(page, [large_file])
    expect(page.get_by_text("does not let the app save")).to_be_visible()
    choose(page, "Network", "After Figure")
    press(page, "Open it")
    assert downloaded(page, "Download the file", tmp_path).arcs == LARGE.arcs


def test_a_full_browser_says_so_and_saves_once_there_is_room(page, server, large_file):
    limit = page.context.new_cdp_session(page)
    limit.send("Storage.overrideQuotaForOrigin", {"origin": server, "quotaSize": 20_000})
    upload(start(page), [large_file])
    expect(page.get_by_text("storage is full")).to_be_visible()
    limit.send("Storage.overrideQuotaForOrigin", {"origin": server})
    set_horizon(page, 9)
    expect(page.get_by_text("storage is full")).to_have_count(0)
    page.reload()
    expect_the_large_network(page)


def test_a_list_of_version_1_opens(page):
    add_node(start(page), 290, 40)
    expect_list(page, "After Figure 1 (edited)")  # so the app has created its database
    page.evaluate(
        """({entries, bodies}) => new Promise((done) => {
            indexedDB.open("mcf-networks").onsuccess = ({target}) => {
                const writing = target.result.transaction(["entries", "bodies"], "readwrite");
                for (const entry of entries) {
                    writing.objectStore("entries").put(entry);
                    writing.objectStore("bodies").put(bodies[entry.id], entry.id);
                }
                writing.oncomplete = done;
            };
        })""",
        SAVED,
    )
    choose(start(page), "Network", "Yours: Homework 3")
    expect(page.get_by_text("Total: 24 ")).to_be_visible()


def test_an_address_from_another_browser_is_explained(page):
    start(page, "/network?mine=0123456789ab&sharing=optimal&T=5")
    expect(page.get_by_text("not saved in this browser")).to_be_visible()


def test_both_networks_of_a_version_1_address_are_kept_once(page):
    first = examples()[FIRST]
    shown, own = (links.pack(first.network.replace(name=name), first.options) for name in "ab")
    for _ in range(2):
        expect_list(start(page, f"/network?n={shown}&own={own}"), "a", "b")


def test_a_dropped_session_returns_with_its_network_and_downloads(
    page, large_file, tmp_path, monkeypatch
):
    """As after two minutes with the laptop closed; here the server forgets at once."""
    monkeypatch.setenv("STREAMLIT_SERVER_DISCONNECTED_SESSION_TTL", "0")
    page.add_init_script(
        """window.WebSocket = class extends WebSocket {
            constructor(...given) { super(...given); window.socket = this; }
        }"""
    )
    with running_app() as url:
        upload(start(page, url), [large_file])
        open_tab(page, "Download")
        page.evaluate("(window.lost = socket).close()")
        page.wait_for_function("socket !== lost && socket.readyState === WebSocket.OPEN")
        # Only a new session has forgotten the uploaded file.
        expect(page.get_by_text("This is now the current network")).to_have_count(0)
        settle(page)
        expect_the_large_network(page)
        assert downloaded(page, "JSON", tmp_path).arcs == LARGE.arcs


def test_a_drawing_by_touch_outlives_the_server_and_goes_on_without_it(new_page):
    page, port = new_page(has_touch=True), free_port()
    with running_app(port) as url:
        at = blank_canvas(start(page, f"{url}/network"))
        page.touchscreen.tap(*at(200, 200))
        page.touchscreen.tap(*at(200, 200))
        expect(page.get_by_text("1 node, 0 arcs")).to_be_visible()
        settle(page)
    page.mouse.dblclick(*at(300, 200))
    expect_nodes(page, 2)
    with running_app(port):
        expect(page.get_by_text("2 nodes, 0 arcs")).to_be_visible(timeout=120_000)
        settle(page)
        expect_list(start(page, f"{url}/network"), "drawing")
        expect(row(page, "drawing")).to_contain_text("2 nodes")
