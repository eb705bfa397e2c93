"""Heavy work in a process of its own, so that it holds up nobody and can be stopped at once.

Plain subprocesses, since `multiprocessing` would run Streamlit's script again in each child.
"""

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
from mcf_core.text import number

_SLOTS = threading.Semaphore(max(1, (os.cpu_count() or 2) - 1))
# Nobody has looked at a job for this long when its tab is closed.
_ABANDONED_SECONDS = 30


def time_limit() -> float:
    """The seconds that one job may run; `mcf app --time-limit` sets them."""
    return float(os.environ.get("MCF_TIME_LIMIT", 120))


class Job:
    """`function(*arguments, progress=…)`, an importable one, started when there is room.

    `keep` gets the result and its size in bytes. If there is none, `error` says why.
    """

    def __init__(
        self,
        function: Callable[..., Any],
        arguments: tuple[Any, ...],
        keep: Callable[[Any, int], None],
    ) -> None:
        self.progress = 0.0, "Waiting for other solves to finish"
        self.error: InputError | None = None
        self._keep, self._looked_at = keep, time.monotonic()
        self._cancelled, self._ended = threading.Event(), threading.Event()
        threading.Thread(target=self._run, args=(function, arguments), daemon=True).start()

    def wait(self, seconds: float) -> bool:
        """Whether the job has ended. Waiting also tells it that it is still wanted."""
        self._looked_at = time.monotonic()
        return self._ended.wait(seconds)

    def cancel(self) -> None:
        self._cancelled.set()

    def _wanted(self) -> bool:
        watched = time.monotonic() - self._looked_at < _ABANDONED_SECONDS
        return watched and not self._cancelled.is_set()

    def _run(self, function: Callable[..., Any], arguments: tuple[Any, ...]) -> None:
        try:
            while self._wanted():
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
            [sys.executable, "-m", __name__],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            cwd=Path(__file__).parents[1],
        ) as process:
            answered = threading.Event()
            talk = threading.Thread(target=self._talk, args=(process, task, answered), daemon=True)
            talk.start()
            while talk.is_alive() and self._wanted() and time.monotonic() < deadline:
                talk.join(0.05)
            crashed = not talk.is_alive()
            process.kill()
            talk.join()
        if not answered.is_set() and self._wanted():
            cause = "failed or ran out of memory" if crashed else f"took over {number(limit)} s"
            self.error = LimitError(
                f"The solve {cause} and was stopped. Shorten the horizon or keep fewer "
                "commodities; the command line has no time limit."
            )

    def _talk(self, process: Any, task: bytes, answered: threading.Event) -> None:
        with suppress(EOFError, OSError, pickle.UnpicklingError):
            with process.stdin:
                process.stdin.write(task)
            while (message := pickle.load(process.stdout))[0] == "progress":
                self.progress = message[1]
            if message[0] == "error":
                self.error = message[1]
            else:
                self._keep(pickle.loads(message[1]), len(message[1]))
            answered.set()


def _work(task: IO[bytes], replies: IO[bytes]) -> None:
    last_told = 0.0

    def send(kind: str, content: Any) -> None:
        pickle.dump((kind, content), replies)
        replies.flush()

    def progress(done: float, stage: str) -> None:
        nonlocal last_told
        if time.monotonic() - last_told > 0.1:
            last_told = time.monotonic()
            send("progress", (done, stage))

    function, arguments = pickle.load(task)
    try:
        send("result", pickle.dumps(function(*arguments, progress=progress)))
    except InputError as error:
        send("error", error)


if __name__ == "__main__":
    if hasattr(os, "nice"):
        os.nice(10)
    # A library's stray print must not land among the replies.
    channel = os.fdopen(os.dup(sys.stdout.fileno()), "wb")
    os.dup2(sys.stderr.fileno(), sys.stdout.fileno())
    with suppress(BrokenPipeError, KeyboardInterrupt), channel:  # the server has stopped
        _work(sys.stdin.buffer, channel)
