import os
from urllib.parse import urlsplit

import pytest
from playwright.sync_api import Error, expect, sync_playwright

from benchmarks.local_app import watch_requests
from tests.browser.driving import launch_chromium, running_app

expect.set_options(timeout=30_000)


@pytest.fixture(scope="session")
def browser():
    with sync_playwright() as playwright:
        try:
            chromium = launch_chromium(playwright)
        except Error as error:
            if os.environ.get("CI"):
                raise
            reason = str(error).splitlines()[0]
            pytest.skip(f"No Chromium: put one on the PATH or in MCF_CHROMIUM. {reason}")
        yield chromium
        chromium.close()


@pytest.fixture(scope="session")
def server(browser):
    with running_app() as url:
        yield url


@pytest.fixture
def new_page(browser, server):
    """Opens a fresh browser profile. A script error or a request to the outside fails the test."""
    contexts, faults = [], []

    def refuse(route):
        faults.append(f"request to {route.request.url}")
        route.abort()

    def is_outside(url):
        return url.startswith("http") and urlsplit(url).hostname != "127.0.0.1"

    def open_page(**settings):
        defaults = {"base_url": server, "viewport": {"width": 1366, "height": 768}}
        contexts.append(browser.new_context(**defaults | settings))
        contexts[-1].route(is_outside, refuse)
        watch_requests(contexts[-1])
        page = contexts[-1].new_page()
        page.on("pageerror", lambda error: faults.append(str(error)))
        page.on("console", lambda line: "TypeError" in line.text and faults.append(line.text))
        return page

    yield open_page
    for context in contexts:
        context.close()
    assert faults == []


@pytest.fixture
def page(new_page):
    return new_page()
