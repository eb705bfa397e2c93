"""Caches that all clients share, keyed by the content of a call and limited in bytes."""

import dataclasses
import hashlib
import threading
from collections.abc import Callable
from typing import Any
from weakref import WeakKeyDictionary

import numpy as np
from cachetools import LRUCache

from mcf_core.network import Network, fingerprint
from mcf_core.solution import Solution

_SOLUTION_KEYS: WeakKeyDictionary[Solution, str] = WeakKeyDictionary()


class Store:
    """A thread-safe LRU cache. An entry larger than the cache is kept until the next is put."""

    def __init__(self, megabytes: int) -> None:
        capacity = megabytes * 2**20
        self._entries: LRUCache[str, tuple[Any, int]] = LRUCache(
            capacity, getsizeof=lambda entry: min(entry[1], capacity)
        )
        self._lock = threading.Lock()

    def get(self, key: str) -> Any | None:
        with self._lock:
            return self._entries.get(key, (None, 0))[0]

    def put(self, key: str, value: Any, size: int) -> None:
        with self._lock:
            self._entries[key] = value, size


_TEXTS = Store(megabytes=4)
_BYTES_PER_ENTRY = 200


def cached_text(write: Callable[..., str], *arguments: Any) -> str:
    """`write(*arguments)`, cached. The text must depend on nothing but the arguments."""
    key = key_of(write, *arguments)
    if (text := _TEXTS.get(key)) is None:
        text = write(*arguments)
        _TEXTS.put(key, text, _BYTES_PER_ENTRY + len(text))
    return text


def key_of(function: Callable[..., Any], *arguments: Any) -> str:
    """A hash of the call. A client can therefore reach only entries whose input it already has."""
    call = f"{function.__module__}.{function.__qualname__}{_describe(arguments)}"
    return hashlib.sha256(call.encode()).hexdigest()


def _solution_key(solution: Solution) -> str:
    """A solution's part of a cache key. It is memoised, since all its figures need it."""
    if solution not in _SOLUTION_KEYS:
        facts = solution.network, solution.options, solution.value, solution.bound
        _SOLUTION_KEYS[solution] = _describe(facts)
    return _SOLUTION_KEYS[solution]


def _describe(value: Any) -> str:
    if isinstance(value, Network):
        return fingerprint(value)
    if isinstance(value, Solution):
        return _solution_key(value)
    if isinstance(value, (list, tuple)):
        return f"[{','.join(map(_describe, value))}]"
    if isinstance(value, dict):
        return _describe(list(value.items()))
    if isinstance(value, np.ndarray):
        return f"{value.shape}{hashlib.sha256(value.tobytes()).hexdigest()}"
    if dataclasses.is_dataclass(value):
        fields = [getattr(value, field.name) for field in dataclasses.fields(value)]
        return type(value).__name__ + _describe(fields)
    if value is None or isinstance(value, (str, int, float, range, np.generic)):
        return repr(value)
    raise TypeError(f"A {type(value).__name__} has no reliable cache key.")
