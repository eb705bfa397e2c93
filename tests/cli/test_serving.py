"""The start of a real server, and the address that it gives out."""

import os
import re
import socket
import subprocess
import sys
import threading
from contextlib import ExitStack, contextmanager, suppress
from http.client import HTTPConnection
from types import SimpleNamespace
from urllib.parse import urlsplit

import pytest
from websockets.exceptions import InvalidStatus
from websockets.sync.client import connect

from benchmarks.local_app import ROOT, free_port
from mcf_core.ui import server
from mcf_core.ui.static_files import PLOTLY_PATH
from tests.cli.mocked_app import CLASS_ADDRESS


@contextmanager
def started(*command, **variables):
    """A server that has answered a request; `printed` is complete once it has stopped."""
    unset = ("BROWSER", "DISPLAY", "WAYLAND_DISPLAY")
    settings = {name: value for name, value in os.environ.items() if name not in unset} | variables
    arguments = [sys.executable, "-m", "tests.cli.mocked_app", *command]
    with subprocess.Popen(
        arguments, cwd=ROOT, env=settings, stdout=subprocess.PIPE, text=True
    ) as process:
        watchdog = threading.Timer(180, process.kill)
        watchdog.start()
        app = SimpleNamespace(printed="")

        def wait_for(pattern):
            while not (found := re.search(pattern, app.printed)):
                line = process.stdout.readline()
                assert line, app.printed
                app.printed += line
            return found[1]

        try:
            app.wait_for, app.url = wait_for, wait_for(r"The app is at (\S+)")
            assert fetch(app.url).startswith("text/html")
            yield app
        finally:
            watchdog.cancel()
            process.kill()
            app.printed += process.stdout.read()


def fetch(url):
    connection = HTTPConnection("127.0.0.1", urlsplit(url).port, timeout=120)
    try:
        connection.request("GET", urlsplit(url).path)
        return connection.getresponse().headers["Content-Type"]
    finally:
        connection.close()


def test_a_browser_opens_once_on_the_port_that_was_free():
    with ExitStack() as stack:
        with suppress(OSError):  # then something else has taken it
            stack.enter_context(socket.create_server(("127.0.0.1", 8501)))
        with started("mcf_core", "app", BROWSER="named-by-an-editor") as app:
            assert app.wait_for(r"BROWSER (\S+)") == app.url
    assert urlsplit(app.url).port > 8501
    assert app.printed.count("BROWSER") == 1
    assert "Students" not in app.printed


def test_streamlit_run_opens_a_browser_too_and_heeds_the_base_path():
    port = free_port()
    flags = f"--server.port={port}", "--server.baseUrlPath=course/flows"
    with started("streamlit", "run", "app.py", *flags, DISPLAY=":0") as app:
        assert app.wait_for(r"BROWSER (\S+)") == f"http://127.0.0.1:{port}/course/flows/"
        assert fetch(app.url + PLOTLY_PATH).startswith("text/javascript")


def test_serving_a_class_prints_its_address_and_contacts_no_outside_service():
    port = free_port()
    flags = "--host", "0.0.0.0", "--port", str(port), "--no-browser"
    with (
        started("mcf_core", "app", *flags, DISPLAY=":0", BROWSER="any") as app,
        socket.create_connection(("127.0.0.1", port)) as line,
        # What a proxy that drops the Host header sends. Streamlit then looks up its own address.
        pytest.raises(InvalidStatus),
    ):
        connect(f"ws://127.0.0.1:{port}/_stcore/stream", sock=line, origin="http://hub.test")
    assert f"Students open http://{CLASS_ADDRESS}:{port}/  (on wlan0)" in app.printed
    assert "OUTSIDE" not in app.printed
    assert "BROWSER" not in app.printed


def root_url(monkeypatch, seen, base="", address="127.0.0.1", adapters=None):
    options = {"server.baseUrlPath": base, "server.address": address, "server.port": 8501}
    context = SimpleNamespace(context_info=SimpleNamespace(url=seen))
    monkeypatch.setattr(server.st, "get_option", options.get)
    monkeypatch.setattr(server, "get_script_run_ctx", lambda: context)
    monkeypatch.setattr(server.machine, "network_addresses", lambda: adapters or {})
    return server.root_url()


@pytest.mark.parametrize(
    ("path", "base", "root"),
    [
        ("", "", "/"),
        ("/", "", "/"),
        ("/layer-graph", "", "/"),
        ("/user/a%20b/proxy/8501/share", "", "/user/a%20b/proxy/8501/"),
        ("/road-network/", "", "/road-network/"),
        ("/road-network", "", "/road-network/"),
        ("/network/", "", "/network/"),
        ("/network", "network", "/network/"),
        ("/network/network", "/network/", "/network/"),
        ("/outer/flows/share", "flows", "/outer/flows/"),
    ],
)
def test_a_link_keeps_the_prefix_and_drops_the_page(monkeypatch, path, base, root):
    assert root_url(monkeypatch, f"https://hub.test{path}", base) == f"https://hub.test{root}"


@pytest.mark.parametrize(
    ("seen", "address", "adapters", "root"),
    [
        ("localhost:8501", "0.0.0.0", {CLASS_ADDRESS: "wlan0"}, f"{CLASS_ADDRESS}:8501"),
        ("localhost:8501", "0.0.0.0", {}, "localhost:8501"),
        ("localhost:8501", "127.0.0.1", {CLASS_ADDRESS: "wlan0"}, "localhost:8501"),
        ("localhost:9000", "0.0.0.0", {CLASS_ADDRESS: "wlan0"}, "localhost:9000"),
        ("laptop.test:8501", "0.0.0.0", {CLASS_ADDRESS: "wlan0"}, "laptop.test:8501"),
    ],
)
def test_a_lecturers_link_carries_the_class_address(monkeypatch, seen, address, adapters, root):
    found = root_url(monkeypatch, f"http://{seen}/share", "", address, adapters)
    assert found == f"http://{root}/"


def test_a_started_server_leaves_its_modules_out_of_garbage_collection():
    program = """
import asyncio, gc, streamlit
from mcf_core.ui import server
streamlit.config.set_option("server.headless", True)
before = gc.get_threshold()
asyncio.run(server.lifespan(None).__aenter__())
assert gc.get_threshold() > before
assert not any(each is vars(server) for each in gc.get_objects())
"""
    subprocess.run([sys.executable, "-c", program], cwd=ROOT, check=True)
