"""How long a step of the clock takes to draw: python -m benchmarks.clock"""

import statistics

from playwright.sync_api import sync_playwright

from benchmarks.local_app import launch_chromium, running_app, settle
from mcf_core.examples.gallery import examples

# From the press of "Step forward" until every figure on the page has the step and is laid out.
_MILLISECONDS_FOR_EACH_STEP = """async () => {
    const clock = window.mcfClock, took = [];
    const pause = (milliseconds) => new Promise((done) => setTimeout(done, milliseconds));
    const behind = () => document.querySelector(`.mcf-chart:not([data-step="${clock.step}"])`);
    clock.stopAt(0);
    while (clock.place < clock.steps.length - 1) {
        await pause(150);
        const start = performance.now();
        document.querySelector('[aria-label="Step forward"]').click();
        while (behind()) await pause(0);
        document.body.getBoundingClientRect();
        took.push(performance.now() - start);
    }
    return took;
}"""


def main() -> None:
    timed = [name for name, example in examples().items() if not example.options.static]
    with running_app() as url, sync_playwright() as playwright:
        page = launch_chromium(playwright).new_page(viewport={"width": 1366, "height": 768})
        for path in ("/", "/arc-shares", "/layer-graph"):
            times = []
            for name in timed:
                page.goto(f"{url}{path}?example={name}")
                settle(page)
                times += page.evaluate(_MILLISECONDS_FOR_EACH_STEP)
            median, most = statistics.median(times), statistics.quantiles(times, n=20)[-1]
            print(
                f"{path}: {len(times)} steps, median {median:.0f} ms, 95% within {most:.0f} ms, "
                f"slowest {max(times):.0f} ms"
            )


if __name__ == "__main__":
    main()
