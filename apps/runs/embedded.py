"""The carrier without Redis: threads of the server watch the table, and start the children."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial

from apps.runs.chores import start_chores
from apps.runs.limits import limits
from apps.runs.recovery import keep_watch, repeat
from apps.runs.supervisor import carry_out_next

# Two, so that a short run need not wait for a long one.
_AT_ONCE = 2
_LOOK_EVERY = 0.4


@contextmanager
def carrying_runs() -> Iterator[None]:
    """On leaving, the children are stopped and their runs wait for the next start."""
    limits()  # A bad setting stops the server now, not each run later.
    stopping = threading.Event()
    take_next = partial(carry_out_next, stopping)
    threads = [threading.Thread(target=keep_watch, args=[stopping], daemon=True)]
    threads += [
        threading.Thread(target=repeat, args=[take_next, _LOOK_EVERY, stopping], daemon=True)
        for _ in range(_AT_ONCE)
    ]
    for thread in threads:
        thread.start()
    start_chores(stopping)
    try:
        yield
    finally:
        stopping.set()
        for thread in threads:
            thread.join()
