"""The app at a sub-path, as JupyterHub and hosting services offer it."""

from pathlib import Path

import pytest
from playwright.sync_api import expect

from benchmarks.local_app import ROOT, app_process, free_port
from mcf_core.ui.static_files import PLOTLY_PATH
from tests.browser.driving import go_to, settle, upload
from tests.browser.proxy import proxy

# It ends in a page's name, which Streamlit's own idea of the URL would cut off.
PREFIX = "/user/ann/road-network"


def expect_a_picture(page):
    settle(page)
    expect(page.locator(".mcf-chart .main-svg text").first).to_be_attached()


@pytest.mark.parametrize("strips", [True, False], ids=["prefix stripped", "baseUrlPath"])
def test_pictures_files_and_links_work_behind_a_proxy(new_page, strips):
    port = free_port()
    with (
        app_process(port, base_path="" if strips else PREFIX),
        proxy(port, PREFIX, strips=strips) as (url, strays),
    ):
        page = new_page()
        page.goto(f"{url}arc-shares")
        expect_a_picture(page)
        mine = (ROOT / "tests/formats/version_1/saved.json").read_text(encoding="utf-8")
        upload(page, [{"name": "mine.json", "mimeType": "text/plain", "buffer": mine.encode()}])
        go_to(page, "Overview")
        expect_a_picture(page)
        names = page.locator(".mcf-chart .main-svg text").all_text_contents()

        go_to(page, "Link and report")
        with page.expect_download() as download:
            page.get_by_test_id("stDownloadButton").get_by_role("button").first.click()
        assert Path(download.value.path()).stat().st_size > 100
        link = page.locator("code", has_text="?n=").inner_text()
        assert link.startswith(f"{url}?n=")

        student = new_page()
        student.goto(link)
        expect_a_picture(student)
        assert student.locator(".mcf-chart .main-svg text").all_text_contents() == names
        # Streamlit finds its root by trying the last two levels of the address.
        assert [path for path in strays if "/_stcore/" not in path] == []


@pytest.mark.parametrize("status", [404, 200])
def test_a_chart_says_so_when_plotly_does_not_load_and_tries_again(page, status):
    page.route(f"**/{PLOTLY_PATH}", lambda route: route.fulfill(status=status, body=""))
    page.goto("/")
    expect(page.get_by_text("its script (Plotly) did not load").first).to_be_visible()
    page.unroute(f"**/{PLOTLY_PATH}")
    go_to(page, "Arc shares")
    expect_a_picture(page)
