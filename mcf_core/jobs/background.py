"""Heavy work in a process of its own, so that it holds up nobody and can be stopped at once.

Plain subprocesses, since `multiprocessing` would run Streamlit's script again in each child.
"""

import inspect
import os
import pickle
import subprocess
import sys
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import IO, Any

from mcf_core.errors import InputError, LimitError
from mcf_core.jobs import machine
from mcf_core.support.phrases import number

_SLOTS = threading.Semaphore(max(1, machine.usable_cores() - 1))
# Even a hidden tab polls its job once a minute, so a longer silence means that it was closed.
_ABANDONED_SECONDS = 180
_MOST_BOUNDS = 400


def time_limit() -> float:
    """The seconds that one job may run; `mcf app --time-limit` sets them."""
    return float(os.environ.get("MCF_TIME_LIMIT", 120))


class Job:
    """Runs `function(*arguments, progress=…)` in a child process, once a core is free.

    The function must be importable. `on_result` gets the result, its size in bytes and whether
    `stop` cut it short. If there is no result, `error` says why. While a function that takes
    `stop_when` searches for an optimum, `bounds` grows by rows of the seconds so far, the
    incumbent's value and the upper bound.
    """

    def __init__(
        self,
        function: Callable[..., Any],
        arguments: tuple[Any, ...],
        on_result: Callable[[Any, int, bool], None],
    ) -> None:
        self.progress = 0.0, "Waiting for other solves to finish"
        self.error: InputError | None = None
        self.bounds: list[tuple[float, float, float]] = []
        self.has_result = self._stopping = False
        self._on_result, self._last_polled = on_result, time.monotonic()
        self._cancelled, self._ended = threading.Event(), threading.Event()
        threading.Thread(target=self._run, args=(function, arguments), daemon=True).start()

    def wait(self, seconds: float) -> bool:
        """Whether the job has ended. Polling also keeps it from being abandoned."""
        self._last_polled = time.monotonic()
        return self._ended.wait(seconds)

    def cancel(self) -> None:
        self._cancelled.set()

    def stop(self) -> None:
        """Ask for the best result so far."""
        self._stopping = True

    def _is_wanted(self) -> bool:
        polled = time.monotonic() - self._last_polled < _ABANDONED_SECONDS
        return polled and not self._cancelled.is_set()

    def _run(self, function: Callable[..., Any], arguments: tuple[Any, ...]) -> None:
        try:
            while self._is_wanted():
                if _SLOTS.acquire(timeout=0.1):
                    try:
                        return self._supervise(pickle.dumps((function, arguments)))
                    finally:
                        _SLOTS.release()
        finally:
            self._ended.set()

    def _supervise(self, task: bytes) -> None:
        self.progress, limit = (0.0, "Starting"), time_limit()
        deadline = time.monotonic() + limit
        with subprocess.Popen(
            [sys.executable, "-m", __name__, str(os.getpid())],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            cwd=Path(__file__).parents[2],
        ) as process:
            answered = threading.Event()
            exchange = threading.Thread(
                target=self._exchange_messages, args=(process, task, answered), daemon=True
            )
            exchange.start()
            while exchange.is_alive() and self._is_wanted() and time.monotonic() < deadline:
                exchange.join(0.05)
            crashed = not exchange.is_alive()
            process.kill()
            exchange.join()
        if not answered.is_set() and self._is_wanted():
            cause = "failed or ran out of memory" if crashed else f"took over {number(limit)} s"
            self.error = LimitError(
                f"The solve {cause} and was stopped. Shorten the horizon or keep fewer "
                "commodities; the command line has no time limit."
            )

    def _exchange_messages(self, process: Any, task: bytes, answered: threading.Event) -> None:
        started = time.monotonic()
        with suppress(EOFError, OSError, pickle.UnpicklingError), process.stdin:
            process.stdin.write(task)
            process.stdin.flush()
            while not answered.is_set():
                kind, content = pickle.load(process.stdout)
                if kind == "progress":
                    self.progress = content
                elif kind == "bounds":
                    self._record_bounds(time.monotonic() - started, *content)
                    _send(process.stdin, self._stopping)
                elif kind == "error":
                    self.error = content
                    answered.set()
                else:
                    self._on_result(pickle.loads(content), len(content), self._stopping)
                    self.has_result = True
                    answered.set()

    def _record_bounds(self, seconds: float, found: float, bound: float) -> None:
        rows = self.bounds
        if rows and (found < rows[-1][1] * (1 - 1e-6) or bound > rows[-1][2] * (1 + 1e-6)):
            rows = []  # The gap of one search never widens, so a new search has begun.
        if len(rows) >= _MOST_BOUNDS:
            rows = rows[::2]
        self.bounds = [*rows, (seconds, found, bound)]


def _send(channel: IO[bytes], message: Any) -> None:
    pickle.dump(message, channel)
    channel.flush()


def _run_in_child(requests: IO[bytes], replies: IO[bytes]) -> None:
    last_report = last_query = 0.0
    stopping = False

    def progress(done: float, stage: str) -> None:
        nonlocal last_report
        if time.monotonic() - last_report > 0.1:
            last_report = time.monotonic()
            _send(replies, ("progress", (done, stage)))

    def stop_when(found: float, bound: float) -> bool:
        nonlocal last_query, stopping
        if not stopping and time.monotonic() - last_query > 0.1:
            last_query = time.monotonic()
            _send(replies, ("bounds", (float(found), float(bound))))
            stopping = pickle.load(requests)
        return stopping

    function, arguments = pickle.load(requests)
    hooks: dict[str, Any] = {"progress": progress}
    if "stop_when" in inspect.signature(function).parameters:
        hooks["stop_when"] = stop_when
    try:
        _send(replies, ("result", pickle.dumps(function(*arguments, **hooks))))
    except InputError as error:
        _send(replies, ("error", error))


if __name__ == "__main__":
    machine.lower_priority()
    # Only the server keeps the time limit, so a solve that outlived it might never end.
    machine.end_with(int(sys.argv[1]))
    # A library's stray print must not land among the replies.
    channel = os.fdopen(os.dup(sys.stdout.fileno()), "wb")
    os.dup2(sys.stderr.fileno(), sys.stdout.fileno())
    with suppress(BrokenPipeError, EOFError, KeyboardInterrupt), channel:  # the server has stopped
        _run_in_child(sys.stdin.buffer, channel)
