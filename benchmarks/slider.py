"""From a move of the horizon slider to the new picture: python -m benchmarks.slider"""

import statistics

from playwright.sync_api import Page, sync_playwright

from benchmarks.local_app import launch_chromium, running_app, settle
from mcf_core.examples.gallery import examples

# Timed in the page, from the key to the frame after every chart on screen has been drawn again.
_WATCH = """() => {
    window.mcfTook = null;
    const onScreen = [...document.querySelectorAll(".mcf-chart")]
        .filter((chart) => chart.getBoundingClientRect().top < window.innerHeight);
    const before = onScreen.map((chart) => chart.dataset.drawn);
    document.addEventListener("keydown", async () => {
        const start = performance.now();
        while (onScreen.some((chart, at) => chart.dataset.drawn === before[at])) {
            await new Promise((done) => setTimeout(done, 2));
        }
        await new Promise((done) => requestAnimationFrame(() => setTimeout(done)));
        window.mcfTook = (performance.now() - start) / 1000;
    }, { once: true, capture: true });
}"""


def seconds_for_a_move(page: Page) -> float:
    slider = page.get_by_test_id("stSidebar").get_by_role("slider")
    page.evaluate(_WATCH)
    slider.press("ArrowRight")
    took = page.wait_for_function("window.mcfTook").json_value()
    settle(page)
    return float(took)


def main() -> None:
    with running_app() as url, sync_playwright() as playwright:
        page = launch_chromium(playwright).new_page(viewport={"width": 1366, "height": 768})
        for path in ("/", "/layer-graph", "/arc-shares", "/compare"):
            times = []
            for name, example in examples().items():
                if not example.options.static:
                    page.goto(f"{url}{path}?example={name}")
                    settle(page)
                    times.append(seconds_for_a_move(page))
            print(f"{path}: median {statistics.median(times):.2f} s, slowest {max(times):.2f} s")


if __name__ == "__main__":
    main()
