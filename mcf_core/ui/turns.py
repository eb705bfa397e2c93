"""A first-in, first-out queue that lets one session's page script run at a time.

Under the global interpreter lock, scripts that run concurrently all finish late. In a queue, the
first script also fills the cache for the rest of a class that asks for the same thing.
"""

import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

# After this time the next script starts anyway, so that one huge figure cannot hold up a class.
_LONGEST_TURN_SECONDS = 2


class _Turn:
    def __init__(self) -> None:
        self.begun, self.ended = threading.Event(), threading.Event()
        self.deadline = 0.0

    def begin_after(self, before: "_Turn | None") -> None:
        if before:
            before.begun.wait()
            before.ended.wait(before.deadline - time.monotonic())
        self.deadline = time.monotonic() + _LONGEST_TURN_SECONDS
        self.begun.set()


_JOINING = threading.Lock()
_OWN: ContextVar[_Turn] = ContextVar("turn")
_last: _Turn | None = None


@contextmanager
def in_turn() -> Iterator[None]:
    global _last
    turn = _Turn()
    with _JOINING:
        before, _last = _last, turn
    turn.begin_after(before)
    _OWN.set(turn)
    try:
        yield
    finally:
        turn.ended.set()


def step_aside() -> None:
    """Let the next script start. Call this before waiting for something, such as a solve."""
    if turn := _OWN.get(None):
        turn.ended.set()
