"""From "Try it" to the drawn what-if: python -m benchmarks.what_if [EXAMPLE ...]

Beside the waiting time it gives the processor time of the server and of Chromium, which depend
less on what else the machine is doing. Without names it takes every example that has a horizon.
Every repetition closes the selected arc for other steps, so that no cached result is reused.
Anaheim is read from ../shared/data, and is left out if that folder is absent.
"""

import statistics
import sys
import time
from contextlib import suppress
from pathlib import Path

import psutil
from playwright.sync_api import Page, sync_playwright

from benchmarks.local_app import ROOT, launch_chromium, running_app, settle
from mcf_core.examples.gallery import examples
from mcf_core.modes import RULES
from tests.browser.driving import go_to, pick_mode, set_horizon, upload

REPETITIONS = 3
ANAHEIM = [ROOT.parent / "shared/data/tntp" / f"Anaheim_{part}.tntp" for part in ("net", "trips")]
_DRAWN = """() => {
    const charts = [...document.querySelectorAll(".mcf-leads .mcf-chart")];
    return charts.some((chart) => ["flow-after", "deliveries"].includes(chart.dataset.name))
        && charts.every((chart) => chart.dataset.drawn);
}"""


def clocks() -> tuple[float, float, float]:
    """Seconds on the wall, and the processor seconds of the server and of the browser."""
    server = browser = 0.0
    for child in psutil.Process().children(recursive=True):
        with suppress(psutil.Error):
            if "mcf_core" in child.cmdline():
                server += sum(child.cpu_times()[:4])
            elif "chrom" in child.name():
                browser += sum(child.cpu_times()[:2])
    return time.perf_counter(), server, browser


def seconds_to_picture(page: Page, first: int, last: int) -> list[float]:
    page.get_by_role("button", name="What if…").click()
    page.get_by_label("From step").fill(str(first))
    page.get_by_label("To step").fill(str(last))
    settle(page)
    start = clocks()
    page.get_by_role("button", name="Try it").dispatch_event("click")
    page.wait_for_function(_DRAWN, timeout=120_000)
    seconds = [now - then for now, then in zip(clocks(), start, strict=True)]
    page.get_by_role("button", name="Closing").click()
    settle(page)
    return seconds


def measure(page: Page, name: str, first: int, last: int) -> None:
    for rule in RULES:
        pick_mode(page, rule.name)
        run = page.get_by_role("button", name="Run", exact=False)
        if run.count():
            run.click()
            settle(page)
        times = [seconds_to_picture(page, first, last + each) for each in range(REPETITIONS)]
        wall, server, browser = map(statistics.median, zip(*times, strict=True))
        costs = f"{wall:5.2f} s (server {server:.2f} s, browser {browser:.2f} s)"
        print(f"{name:34} {rule.name:15} {costs}", flush=True)


def main() -> None:
    with running_app() as url, sync_playwright() as playwright:
        page = launch_chromium(playwright).new_page(viewport={"width": 1366, "height": 768})
        for name, example in examples().items():
            if example.options.horizon is not None and name in (sys.argv[1:] or examples()):
                page.goto(f"{url}/?example={name}")
                settle(page)
                # One example's arc is closed at steps 1 and 2 already.
                measure(page, name, 1, max(3, example.options.horizon // 3))
        if not all(map(Path.exists, ANAHEIM)):
            print(f"Anaheim is left out: {ANAHEIM[0]} is absent.")
            return
        upload(page, ANAHEIM)
        set_horizon(page, 60)
        go_to(page, "Overview")
        measure(page, "Anaheim, 20 trips, T = 60", 10, 20)


if __name__ == "__main__":
    main()
