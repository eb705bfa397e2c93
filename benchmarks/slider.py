"""From a move of the horizon slider to the new picture: python -m benchmarks.slider"""

import statistics

from playwright.sync_api import Page, sync_playwright

from benchmarks.local_app import launch_chromium, running_app, settle
from mcf_core.gallery import examples

# Timed in the page, from the key to the moment when the first chart has been drawn again.
# A 3D scene is drawn in the next frame, and reading a pixel waits until WebGL has finished it.
_WATCH = """() => {
    window.mcfTook = null;
    document.addEventListener("keydown", () => {
        const start = performance.now();
        new MutationObserver(async ([{ target }], observer) => {
            observer.disconnect();
            await new Promise((done) => requestAnimationFrame(() => setTimeout(done)));
            const gl = target._fullLayout.scene?._scene.glplot.gl;
            gl?.readPixels(0, 0, 1, 1, gl.RGBA, gl.UNSIGNED_BYTE, new Uint8Array(4));
            window.mcfTook = (performance.now() - start) / 1000;
        }).observe(document.querySelector(".mcf-chart"), { attributeFilter: ["data-drawn"] });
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
            page.goto(url + path)
            settle(page)
            times = []
            for example in examples().values():
                if not example.options.static:
                    picker = page.get_by_test_id("stSidebar").get_by_role("combobox")
                    picker.click()
                    picker.fill(example.title[:-1])
                    page.get_by_role("option", name=example.title).click()
                    settle(page)
                    times.append(seconds_for_a_move(page))
            print(f"{path}: median {statistics.median(times):.2f} s, slowest {max(times):.2f} s")


if __name__ == "__main__":
    main()
