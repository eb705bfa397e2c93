"""The time from pressing "Try it" in Chromium until the what-if's picture is drawn.

Every repetition closes the selected arc for other steps, so that no cached result is reused.
Anaheim is read from ../shared/data, and is left out if that folder is absent.
"""

import statistics
import time
from pathlib import Path

from playwright.sync_api import Page, sync_playwright

from benchmarks.local_app import ROOT, launch_chromium, running_app, settle
from mcf_core.examples.gallery import examples
from mcf_core.modes import RULES
from tests.browser.driving import go_to, pick_mode, set_horizon, upload

REPETITIONS = 3
ANAHEIM = [ROOT.parent / "shared/data/tntp" / f"Anaheim_{part}.tntp" for part in ("net", "trips")]
_DRAWN = """() => {
    const charts = [...document.querySelectorAll(".mcf-leads .mcf-chart")];
    return charts.some((chart) => chart.dataset.name === "deliveries")
        && charts.every((chart) => chart.dataset.drawn);
}"""


def seconds_to_picture(page: Page, first: int, last: int) -> float:
    page.get_by_role("button", name="What if…").click()
    page.get_by_label("From step").fill(str(first))
    page.get_by_label("To step").fill(str(last))
    settle(page)
    start = time.perf_counter()
    page.get_by_role("button", name="Try it").dispatch_event("click")
    page.wait_for_function(_DRAWN, timeout=120_000)
    seconds = time.perf_counter() - start
    page.get_by_role("button", name="Closing").click()
    settle(page)
    return seconds


def measure(page: Page, name: str, first: int, last: int) -> None:
    for rule in RULES:
        pick_mode(page, rule.name)
        run = page.get_by_role("button", name="Run", exact=False)
        if run.count():
            run.click()
        times = [seconds_to_picture(page, first, last + each) for each in range(REPETITIONS)]
        median, slowest = statistics.median(times), max(times)
        print(f"{name:34} {rule.name:15} {median:5.2f} s, at most {slowest:5.2f} s", flush=True)


def main() -> None:
    with running_app() as url, sync_playwright() as playwright:
        page = launch_chromium(playwright).new_page(viewport={"width": 1366, "height": 768})
        for name, example in examples().items():
            if example.options.horizon is not None:
                page.goto(f"{url}/?example={name}")
                settle(page)
                measure(page, name, 1, max(2, example.options.horizon // 3))
        if not all(map(Path.exists, ANAHEIM)):
            print(f"Anaheim is left out: {ANAHEIM[0]} is absent.")
            return
        upload(page, ANAHEIM)
        set_horizon(page, 60)
        go_to(page, "Overview")
        measure(page, "Anaheim, 20 trips, T = 60", 10, 20)


if __name__ == "__main__":
    main()
