"""Readers who want the same result at the same time: one works it out, and the others wait."""

from collections.abc import Hashable, Iterator
from contextlib import contextmanager
from threading import Lock, Semaphore
from weakref import WeakValueDictionary

from django.db import connection

_LONGEST_WAIT = 30
_turns: WeakValueDictionary[Hashable, Semaphore] = WeakValueDictionary()
_lock = Lock()


@contextmanager
def one_at_a_time(key: Hashable) -> Iterator[None]:
    """Look in the cache inside this block. Whoever was first will have filled it."""
    with _lock:
        turn = _turns.setdefault(key, Semaphore())
    # A writer must not wait, since the reader who is first may be waiting for that very write.
    is_held = turn.acquire(timeout=0 if connection.in_atomic_block else _LONGEST_WAIT)
    try:
        yield
    finally:
        if is_held:
            turn.release()
