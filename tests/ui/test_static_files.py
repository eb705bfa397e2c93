"""What the server answers for scripts and stylesheets."""

import asyncio
import gzip
from concurrent.futures import ThreadPoolExecutor
from importlib.resources import files
from pathlib import Path

import pytest
from starlette.applications import Starlette

from mcf_core.support.component_scripts import joined_script
from mcf_core.ui import static_files
from mcf_core.ui.static_files import ROUTES, component_path

STREAMLIT = Path(str(files("streamlit"))) / "static"


def get(path, encodings="gzip, deflate"):
    """The status, headers and body of the answer."""
    headers, sent = [(b"accept-encoding", encodings.encode())], []

    async def send(message):
        sent.append(message)

    request = {"type": "http", "method": "GET", "path": path, "headers": headers}
    answering = Starlette(routes=ROUTES)(request | {"query_string": b""}, None, send)
    # After a browser test, Playwright's event loop is still running in this thread.
    with ThreadPoolExecutor() as thread:
        thread.submit(asyncio.run, answering).result()
    return sent[0]["status"], dict(sent[0]["headers"]), sent[1]["body"]


@pytest.mark.parametrize("prefix", ["", "/course/flows"])
@pytest.mark.parametrize("kind", ["js", "css"])
def test_streamlits_files_are_compressed_for_a_browser_that_accepts_it(prefix, kind):
    file = next(STREAMLIT.glob(f"static/{kind}/index.*.{kind}"))
    path = f"{prefix}/static/{kind}/{file.name}"
    _, headers, body = get(path)
    assert headers[b"content-encoding"] == b"gzip"
    assert gzip.decompress(body) == file.read_bytes()
    _, headers, body = get(path, encodings="identity")
    assert b"content-encoding" not in headers
    assert body == file.read_bytes()


def test_a_component_comes_joined_with_its_imports_and_may_be_cached():
    _, headers, body = get(f"/{component_path('chart.js')}")
    assert gzip.decompress(body).decode() == joined_script("chart")
    assert b"immutable" in headers[b"cache-control"]


def test_a_components_url_changes_with_its_script(monkeypatch):
    before = component_path("chart.js")
    monkeypatch.setattr(static_files, "joined_script", lambda name: "// a later release")
    assert component_path.__wrapped__("chart.js") != before


@pytest.mark.parametrize(
    "path", ["/static/js/missing.js", "/vendor/mcf-0/globals.d.ts", "/vendor/mcf-0/.."]
)
def test_no_other_file_is_served(path):
    assert get(path)[0] == 404
