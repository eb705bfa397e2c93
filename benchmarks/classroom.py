"""A class of 100 clients, then one of 300, on loopback: python -m benchmarks.classroom

Each speaks Streamlit's protocol as a browser does, and changes the example, mode or horizon.
Meanwhile one more client keeps a large solve running. Afterwards a few clients ask for new
pictures without a pause, to fill the caches and show that memory levels off. Each of these
runs starts its own server.
"""

import argparse
import asyncio
import random
import statistics
import sys
import time
from collections.abc import Awaitable, Callable
from typing import Any, NamedTuple

import psutil
from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg
from websockets.asyncio.client import ClientConnection, connect

from benchmarks.local_app import app_process, free_port
from mcf_core.examples.gallery import examples
from mcf_core.modes import FLOW_DEPENDENT
from mcf_core.support.escaping import for_markdown

THINKING_SECONDS, MOST_SECONDS = (2, 6), 1800
TITLES = {
    "": "Multi-commodity flows",
    "layer-graph": "Layer graph",
    "arc-shares": "Arc shares",
    "compare": "What does sharing cost?",
}
FILLERS = 3


class Response(NamedTuple):
    seconds: float
    # For a large problem, the page shows a Run button in place of its picture.
    offers_run: bool


def connected(url: str) -> connect:
    """Connect without timeouts, so that a crowded server is measured as slow and not dropped."""
    return connect(url, max_size=None, open_timeout=None, ping_interval=None)


class Client:
    def __init__(self, socket: ClientConnection, page: str = "") -> None:
        self._socket, self.page = socket, page
        self.widgets: dict[str, Any] = {}
        self.texts: list[str] = []
        self.title, self.has_picture = "", False

    async def change(self, label: str | None = None, value: Any = None) -> Response:
        """Set one widget, and wait until the page is complete."""
        message, start = BackMsg(), time.perf_counter()
        message.rerun_script.page_name = self.page
        if label:
            state = message.rerun_script.widget_states.widgets.add(id=self.widgets[label].id)
            if label == "Options":
                state.bool_value = value
            elif isinstance(value, bool):
                state.trigger_value = value
            elif isinstance(value, str):
                state.string_value = value
            elif label == "Any horizon T":
                state.double_value = value
            else:
                state.double_array_value.data.append(value)
        await self._socket.send(message.SerializeToString())
        self.widgets, self.texts, self.has_picture = {}, [], False
        async for frame in self._socket:
            reply = ForwardMsg.FromString(frame)
            if reply.HasField("script_finished") and not reply.script_finished:
                break
            self._note(reply.delta.new_element)
            if reply.delta.add_block.HasField("expandable"):
                expander = reply.delta.add_block.expandable
                self.widgets[expander.label] = expander
        return Response(time.perf_counter() - start, "Run" in self.widgets)

    def require_page(self, example: str) -> None:
        """Exit unless the client got its own page with a picture, and its own example's story."""
        if self.title != for_markdown(TITLES[self.page]):
            sys.exit(f"A client chose {TITLES[self.page]} and was shown {self.title}.")
        if "Run" in self.widgets:
            return
        if not self.has_picture:
            sys.exit(f"{self.title} came without a picture for {example}.")
        if not self.page and not any(text.startswith(f"**{example}.**") for text in self.texts):
            sys.exit(f"A client chose {example} and was shown another network.")

    def _note(self, element: Any) -> None:
        kind = element.WhichOneof("type")
        if kind == "exception":
            sys.exit("A page failed.")
        if kind == "heading":
            self.title = element.heading.body
        if kind == "markdown":
            self.texts.append(element.markdown.body)
        if kind == "bidi_component" and element.bidi_component.component_name == "mcf_chart":
            self.has_picture = True
        if kind in ("selectbox", "radio", "slider", "button", "number_input"):
            widget = getattr(element, kind)
            self.widgets[widget.label.split(",")[0]] = widget


async def student(url: str, seed: int, moves: int) -> list[Response]:
    rng, titles = random.Random(seed), [example.title for example in examples().values()]
    await asyncio.sleep(rng.uniform(0, THINKING_SECONDS[1]))
    async with connected(url) as socket:
        client, own = Client(socket, list(TITLES)[seed % len(TITLES)]), titles[0]
        responses = [await client.change()]
        for _ in range(moves):
            await asyncio.sleep(rng.uniform(*THINKING_SECONDS))
            choices: dict[str, Any] = {
                "Network": titles,
                "Sharing": client.widgets["Sharing"].options,
                "Horizon T": range(21),
            }
            label = rng.choice([label for label in choices if label in client.widgets])
            value = rng.choice(list(choices[label]))
            responses.append(await client.change(label, value))
            own = str(value) if label == "Network" else own
            client.require_page(own)
        client.page = ""
        await client.change()
        client.require_page(own)
        return responses


async def heavy_user(url: str) -> None:
    """A flow-dependent solve over 400,000 steps, for as long as the class lasts."""
    async with connected(url) as socket:
        client = Client(socket)
        await client.change()
        await client.change("Sharing", FLOW_DEPENDENT.name)
        await client.change("Options", True)
        for extra in range(20):
            await client.change("Any horizon T", 400_000 + extra)
            await client.change("Run", True)


async def filler(url: str, seed: int, until: float) -> int:
    """Each request is for a horizon that nobody has asked for, so each is cached anew."""
    async with connected(url) as socket:
        client, asked = Client(socket), 0
        await client.change()
        await client.change("Options", True)
        while time.monotonic() < until:
            asked += 1
            await client.change("Any horizon T", 100 + FILLERS * asked + seed)
        return asked


async def filling(url: str, server: psutil.Process, seconds: int) -> None:
    until = time.monotonic() + seconds
    everyone = asyncio.gather(*(filler(url, seed, until) for seed in range(FILLERS)))
    megabytes = []
    while not everyone.done():
        await asyncio.wait([everyone], timeout=30)
        megabytes.append(server.memory_info().rss // 2**20)
    print(f"{sum(everyone.result())} new problems; server MB, every 30 s: {megabytes}")


async def lesson(url: str, server: psutil.Process, clients: int, moves: int) -> None:
    heavy = asyncio.create_task(heavy_user(url))
    everyone = asyncio.gather(*(student(url, seed, moves) for seed in range(clients)))
    megabytes, solving, idle = [], [], server.cpu_times()
    while not everyone.done():
        await asyncio.wait([everyone], timeout=10)
        megabytes.append(server.memory_info().rss // 2**20)
        solving.append(bool(server.children()))
    if heavy.done():
        heavy.result()
    heavy.cancel()
    responses = [response for each in everyone.result() for response in each]
    times = [response.seconds for response in responses]
    busy = server.cpu_times()
    cost = (busy.user + busy.system - idle.user - idle.system) / len(times)
    openings = [each[0].seconds for each in everyone.result()]
    print(
        f"{clients} clients, {len(times)} responses: median {statistics.median(times):.2f} s, "
        f"95% within {statistics.quantiles(times, n=20, method='inclusive')[-1]:.2f} s, "
        f"slowest {max(times):.2f} s\n"
        f"  First pages: median {statistics.median(openings):.2f} s. "
        f"Responses with Run in place of a picture: {sum(each.offers_run for each in responses)}\n"
        f"  The server's processor time for a response: {1000 * cost:.0f} ms\n"
        f"  A large solve ran at {sum(solving)} of {len(solving)} samples; server MB: {megabytes}",
        flush=True,
    )


def on_a_new_server(run: Callable[..., Awaitable[None]], *arguments: int) -> None:
    port = free_port()
    with app_process(port) as process:
        url, server = f"ws://127.0.0.1:{port}/_stcore/stream", psutil.Process(process.pid)
        asyncio.run(asyncio.wait_for(run(url, server, *arguments), MOST_SECONDS))


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--clients", type=int, nargs="+", default=[100, 300], help="class sizes")
    parser.add_argument("--moves", type=int, default=15, help="changes that each client makes")
    parser.add_argument("--filling", type=int, default=300, help="seconds; 0 leaves it out")
    asked = parser.parse_args()
    for size in asked.clients:
        on_a_new_server(lesson, size, asked.moves)
    if asked.filling:
        on_a_new_server(filling, asked.filling)
