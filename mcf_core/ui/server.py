"""The server's start-up, and the addresses at which it can be reached."""

import gc
import threading
import webbrowser
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from urllib.parse import urlsplit

import streamlit as st
from streamlit import net_util
from streamlit.runtime.scriptrunner import get_script_run_ctx

from mcf_core.jobs import machine
from mcf_core.support.locations import PAGES

_LOOPBACK = ("127.0.0.1", "localhost", "::1")
_EVERY_ADAPTER = (None, "", "0.0.0.0", "::")
_NEW_OBJECTS_PER_COLLECTION = 5_000


@asynccontextmanager
async def lifespan(app: object) -> AsyncIterator[None]:
    """Once the port is open, say where the app is and open a browser: `st.App` opens none."""
    # Streamlit would ask an outside service for this whenever a request's origin is unknown to it.
    net_util.get_external_ip = lambda: None  # type: ignore[assignment]
    _collect_garbage_less_often()
    host = st.get_option("server.address")
    own_url = _url_at("127.0.0.1" if host in _EVERY_ADAPTER else host)
    print(
        f"The app is at {own_url}  (Ctrl+C stops it)", *_lines_for_a_class(), sep="\n", flush=True
    )
    if not st.get_option("server.headless"):
        # Some browsers' commands return only when the window is closed.
        threading.Thread(target=webbrowser.open, args=(own_url,), daemon=True).start()
    yield


def _collect_garbage_less_often() -> None:
    """A collection pauses every session, so exempt the loaded modules, which are never freed."""
    gc.freeze()
    gc.set_threshold(_NEW_OBJECTS_PER_COLLECTION)


def root_url() -> str:
    """The app's address for a link to others, with any path prefix and a closing slash."""
    # `st.context.url` would cut a prefix like /road-network, because it ends in a page's name.
    context = get_script_run_ctx()
    seen = context.context_info.url if context and context.context_info else ""
    here = urlsplit(seen or _url_at("localhost"))
    # A lecturer looks at the app by an address that would lead each student to their own device.
    direct = here.hostname in _LOOPBACK and here.port == st.get_option("server.port")
    if direct and (urls := _class_urls()):
        return next(iter(urls))
    parent, _, last = here.path.rpartition("/")
    pages = {page.stem.replace("_", "-") for page in PAGES.glob("*.py")}
    path = parent if last in pages and parent.endswith(_base_path()) else here.path
    return f"{here.scheme}://{here.netloc}{path.rstrip('/')}/"


def _base_path() -> str:
    return f"/{st.get_option('server.baseUrlPath').strip('/')}".rstrip("/")


def _url_at(host: str) -> str:
    scheme = "https" if st.get_option("server.sslCertFile") else "http"
    if ":" in host:
        host = f"[{host}]"
    return f"{scheme}://{host}:{st.get_option('server.port')}{_base_path()}/"


def _class_urls() -> dict[str, str]:
    """If the server listens on every adapter, its URL on each, with the adapter's name."""
    if st.get_option("server.address") not in _EVERY_ADAPTER:
        return {}
    return {_url_at(host): adapter for host, adapter in machine.network_addresses().items()}


def _lines_for_a_class() -> list[str]:
    if st.get_option("server.address") not in _EVERY_ADAPTER:
        return []
    urls = [f"{url}  (on {adapter})" for url, adapter in _class_urls().items()]
    if not urls:
        return ["This computer is on no network, so students cannot reach it yet."]
    return [f"Students open {urls[0]}", *(f"           or {url}" for url in urls[1:])]
