"""Pages are worked out one at a time, in the order in which they were asked for.

Python runs one thread at a time in any case, and threads that alternate all finish late. And what
a class asks for at once is built by the first page, and is in the cache for all the others.
"""

import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

# Then the next page starts beside it, so that one client's huge figure cannot hold up a class.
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
    """For a page that only waits from here on."""
    if turn := _OWN.get(None):
        turn.ended.set()
