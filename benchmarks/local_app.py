"""The app on a free loopback port, and a browser to look at it: for benchmarks and tests."""

import os
import shutil
import socket
import subprocess
import sys
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

from playwright.sync_api import Browser, BrowserContext, Page, Playwright

ROOT = Path(__file__).resolve().parents[1]
_QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-quic"]


def free_port() -> int:
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return int(probe.getsockname()[1])


@contextmanager
def app_process(
    port: int,
    command: Sequence[str] = (sys.executable, "-m", "mcf_core"),
    folder: Path = ROOT,
    base_path: str = "",
) -> Iterator[subprocess.Popen[bytes]]:
    """Start a server, and wait until it listens. It has served no request yet."""
    arguments = [*command, "app", "--no-browser", "--port", str(port)]
    settings = os.environ | {"STREAMLIT_SERVER_BASE_URL_PATH": base_path}
    with subprocess.Popen(
        arguments, cwd=folder, env=settings, stdout=subprocess.DEVNULL
    ) as process:
        try:
            _wait_for(port, process)
            yield process
        finally:
            process.kill()


@contextmanager
def running_app(port: int | None = None) -> Iterator[str]:
    """Start a server, and give its URL."""
    port = port or free_port()
    with app_process(port):
        yield f"http://127.0.0.1:{port}"


def _wait_for(port: int, process: subprocess.Popen[bytes]) -> None:
    deadline = time.monotonic() + 120
    while process.poll() is None and time.monotonic() < deadline:
        with socket.socket() as probe:
            if probe.connect_ex(("127.0.0.1", port)) == 0:
                return
        time.sleep(0.1)
    raise RuntimeError("The app did not start.")


def launch_chromium(playwright: Playwright) -> Browser:
    """The browser named by MCF_CHROMIUM, or one on the PATH, or Playwright's own."""
    names = ("chromium", "chromium-browser", "google-chrome")
    path = os.environ.get("MCF_CHROMIUM") or next(filter(None, map(shutil.which, names)), None)
    return playwright.chromium.launch(executable_path=path, args=_QUIET)


def watch_requests(context: BrowserContext) -> None:
    """Let `settle` see requests that the server has not begun to answer.

    Streamlit's page reports a run only once it has started, which a busy server can delay.
    The wait is limited, because Streamlit never answers a request for a fragment that is gone.
    """
    context.add_init_script(
        """WebSocket.prototype.send = ((send) => function (request) {
            window.mcfAnswerDue = performance.now() + 20_000;
            this.addEventListener("message", () => (window.mcfAnswerDue = 0), {once: true});
            send.call(this, request);
        })(WebSocket.prototype.send);"""
    )


def settle(page: Page) -> None:
    """Wait until the run has ended, the charts are drawn and the list is saved, 12 polls in a row.

    Polls are counted instead of time, so that a stalled browser does not pass for an idle one.
    """
    page.evaluate("window.mcfIdlePolls = 0")
    page.wait_for_function(
        """() => {
            const state = document.querySelector('[data-testid="stApp"]')?.dataset.testScriptState;
            const charts = [...document.querySelectorAll(".mcf-chart")];
            const busy = state !== "notRunning" || performance.now() < window.mcfAnswerDue
                || !document.querySelector("h1")
                || document.querySelector('[data-testid="stSkeleton"]')
                || document.querySelector(".mcf-host[aria-busy=true]")
                || document.querySelector(".st-key-browser-storage [aria-busy=true]")
                || document.querySelector('[class*="st-key-chart-"]:not(:has(.mcf-host))')
                || charts.some((chart) => chart.checkVisibility() && !chart.dataset.drawn);
            window.mcfIdlePolls = busy ? 0 : (window.mcfIdlePolls ?? 0) + 1;
            return window.mcfIdlePolls > 12;
        }""",
        polling=50,
        timeout=120_000,
    )
