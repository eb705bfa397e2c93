"""Bytes that a first visit and a move of the horizon slider cost: python -m benchmarks.transfer

Both are counted in Chromium as they arrive from the server, after compression.
"""

import base64
import statistics
from typing import Any

from playwright.sync_api import Page, sync_playwright

from benchmarks.local_app import launch_chromium, running_app, settle
from mcf_core.examples.gallery import examples

FIRST_VISIT_AIM_MB, MOVE_AIM_KB = 2.5, 50


class Meter:
    """Counts the bytes that a page receives, over HTTP and over its WebSocket."""

    def __init__(self, page: Page) -> None:
        self._received = 0
        devtools = page.context.new_cdp_session(page)
        devtools.on("Network.loadingFinished", self._count_response)
        devtools.on("Network.webSocketFrameReceived", self._count_frame)
        devtools.send("Network.enable")

    def take(self) -> int:
        """The bytes since the last call."""
        received, self._received = self._received, 0
        return received

    def _count_response(self, event: dict[str, Any]) -> None:
        self._received += int(event["encodedDataLength"])

    def _count_frame(self, event: dict[str, Any]) -> None:
        self._received += len(base64.b64decode(event["response"]["payloadData"]))


def bytes_for_a_move(page: Page, meter: Meter) -> int:
    meter.take()
    page.get_by_role("slider", name="Horizon T").press("ArrowRight")
    settle(page)
    return meter.take()


def main() -> None:
    timed = [name for name, example in examples().items() if not example.options.static]
    with running_app() as url, sync_playwright() as playwright:
        page = launch_chromium(playwright).new_page(viewport={"width": 1366, "height": 768})
        meter = Meter(page)
        page.goto(url)
        settle(page)
        print(f"First visit: {meter.take() / 1e6:.2f} MB (aim: {FIRST_VISIT_AIM_MB} MB)")
        move = bytes_for_a_move(page, meter) / 1e3
        print(f"A move on the first screen: {move:.0f} kB (aim: {MOVE_AIM_KB} kB)", flush=True)
        for path in ("/", "/layer-graph", "/arc-shares", "/compare"):
            moves = []
            for name in timed:
                page.goto(f"{url}{path}?example={name}")
                settle(page)
                moves.append(bytes_for_a_move(page, meter) / 1e3)
            print(
                f"A move on {path}, over {len(moves)} examples: "
                f"median {statistics.median(moves):.0f} kB, largest {max(moves):.0f} kB"
            )


if __name__ == "__main__":
    main()
