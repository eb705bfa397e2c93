"""Forty clients on one server of our own, on loopback: python -m benchmarks.classroom

Each speaks Streamlit's protocol as a browser does, and changes the example, mode or horizon.
Meanwhile one more client keeps a large solve running. Afterwards a few clients ask for new
pictures without a pause, to fill the caches and show that memory levels off.
"""

import asyncio
import random
import statistics
import sys
import time
from typing import Any

import psutil
from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg
from websockets.asyncio.client import ClientConnection, connect

from benchmarks.local_app import app_process, free_port
from mcf_core.gallery import examples
from mcf_core.text import for_markdown
from mcf_core.wording import MODE_NAMES

CLIENTS, MOVES, THINKING_SECONDS, MOST_SECONDS = 40, 15, (2, 6), 240
OTHER_PAGES = {
    "layer-graph": "Layer graph",
    "arc-shares": "Arc shares",
    "compare": "What does sharing cost?",
}
PAGES = ("", *OTHER_PAGES)
FILLERS, FILLING_SECONDS = 3, 300


class Client:
    def __init__(self, socket: ClientConnection, page: str = "") -> None:
        self._socket, self.page = socket, page
        self.widgets: dict[str, Any] = {}
        self.title = ""

    async def change(self, label: str | None = None, value: Any = None) -> float:
        """Set one widget, and return the seconds until the page is complete."""
        message, start = BackMsg(), time.perf_counter()
        message.rerun_script.page_name = self.page
        if label:
            state = message.rerun_script.widget_states.widgets.add(id=self.widgets[label].id)
            if isinstance(value, bool):
                state.trigger_value = value
            elif isinstance(value, str):
                state.string_value = value
            elif label == "Any horizon T":
                state.double_value = value
            else:
                state.double_array_value.data.append(value)
        await self._socket.send(message.SerializeToString())
        self.widgets = {}
        async for frame in self._socket:
            reply = ForwardMsg.FromString(frame)
            if reply.HasField("script_finished") and not reply.script_finished:
                break
            self._note(reply.delta.new_element)
        return time.perf_counter() - start

    def require_title(self, title: str) -> None:
        """The Overview is headed by the network's title, and any other page by its own."""
        if self.title != for_markdown(title):
            sys.exit(f"A client chose {title} and was shown {self.title}.")

    def _note(self, element: Any) -> None:
        kind = element.WhichOneof("type")
        if kind == "exception":
            sys.exit("A page failed.")
        if kind == "heading":
            self.title = element.heading.body
        if kind in ("selectbox", "radio", "slider", "button", "number_input"):
            widget = getattr(element, kind)
            self.widgets[widget.label.split(",")[0]] = widget


async def student(url: str, seed: int) -> list[float]:
    rng, titles = random.Random(seed), [example.title for example in examples().values()]
    await asyncio.sleep(rng.uniform(0, THINKING_SECONDS[1]))
    async with connect(url, max_size=None) as socket:
        client, own = Client(socket, PAGES[seed % len(PAGES)]), titles[0]
        times = [await client.change()]
        for _ in range(MOVES):
            await asyncio.sleep(rng.uniform(*THINKING_SECONDS))
            choices: dict[str, Any] = {
                "Network": titles,
                "Sharing": [*MODE_NAMES.values()],
                "Horizon T": range(21),
            }
            label = rng.choice([label for label in choices if label in client.widgets])
            value = rng.choice(list(choices[label]))
            times.append(await client.change(label, value))
            own = str(value) if label == "Network" else own
            client.require_title(OTHER_PAGES.get(client.page, own))
        client.page = ""
        await client.change()
        client.require_title(own)
        return times


async def heavy_user(url: str) -> None:
    """A flow-dependent solve over 400,000 steps, for as long as the class lasts."""
    async with connect(url, max_size=None) as socket:
        client = Client(socket)
        await client.change()
        await client.change("Sharing", MODE_NAMES["flow-dependent"])
        for extra in range(20):
            await client.change("Any horizon T", 400_000 + extra)
            await client.change("Run", True)


async def filler(url: str, seed: int, until: float) -> int:
    """Each request is for a horizon that nobody has asked for, so each is cached anew."""
    async with connect(url, max_size=None) as socket:
        client, asked = Client(socket), 0
        await client.change()
        while time.monotonic() < until:
            asked += 1
            await client.change("Any horizon T", 100 + FILLERS * asked + seed)
        return asked


async def filling(url: str, server: psutil.Process) -> None:
    until = time.monotonic() + FILLING_SECONDS
    everyone = asyncio.gather(*(filler(url, seed, until) for seed in range(FILLERS)))
    megabytes = []
    while not everyone.done():
        await asyncio.wait([everyone], timeout=30)
        megabytes.append(server.memory_info().rss // 2**20)
    print(f"{sum(everyone.result())} new problems; server MB, every 30 s: {megabytes}")


async def lesson(url: str, server: psutil.Process) -> None:
    heavy = asyncio.create_task(heavy_user(url))
    everyone = asyncio.gather(*(student(url, seed) for seed in range(CLIENTS)))
    megabytes, solving = [], []
    while not everyone.done():
        await asyncio.wait([everyone], timeout=10)
        megabytes.append(server.memory_info().rss // 2**20)
        solving.append(bool(server.children()))
    if heavy.done():
        heavy.result()
    heavy.cancel()
    times = [seconds for each in everyone.result() for seconds in each]
    print(f"{CLIENTS} clients, {len(times)} responses: median {statistics.median(times):.2f} s,")
    print(f"95% within {statistics.quantiles(times, n=20)[-1]:.2f} s, slowest {max(times):.2f} s")
    print(f"A large solve ran at {sum(solving)} of {len(solving)} looks; server MB: {megabytes}")


if __name__ == "__main__":
    port = free_port()
    with app_process(port) as process:
        address = f"ws://127.0.0.1:{port}/_stcore/stream"
        server = psutil.Process(process.pid)
        asyncio.run(asyncio.wait_for(lesson(address, server), MOST_SECONDS))
        asyncio.run(asyncio.wait_for(filling(address, server), FILLING_SECONDS + 60))
