"""How much time and memory a piece of work may take, and how it is watched and stopped."""

import copy
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Self

DEFAULT_SECONDS = 30.0
DEFAULT_MEGABYTES = 1024

_thread = threading.local()


class OverBudget(Exception):
    """The work does not fit the time or memory allowed."""


class OutOfTime(OverBudget):
    """Unlike other limits, this one may be met on a machine that is less busy."""


class Cancelled(Exception):
    """The budget's `cancelled` callback returned true."""


class Budget:
    """Limits that run from the moment this is made, for use in that thread.

    `progress` is given the stage and the share of the time that is used. It and `cancelled` are
    called often, and only from that thread.
    """

    def __init__(
        self,
        seconds: float = DEFAULT_SECONDS,
        megabytes: int = DEFAULT_MEGABYTES,
        *,
        progress: Callable[[str, float], None] | None = None,
        cancelled: Callable[[], bool] | None = None,
    ) -> None:
        self.seconds, self.megabytes = seconds, megabytes
        self._progress, self._cancelled = progress, cancelled
        self._start = clock()
        self._end = self._start + seconds

    @property
    def bytes(self) -> int:
        return self.megabytes << 20

    @property
    def seconds_left(self) -> float:
        return self._end - clock()

    def share(self, fraction: float) -> Self:
        """The same budget, ending when this fraction of the time left is used."""
        part = copy.copy(self)
        part._end -= (1 - fraction) * max(self.seconds_left, 0)
        return part

    def report(self, stage: str) -> None:
        if self._cancelled and self._cancelled():
            raise Cancelled
        if self._progress:
            self._progress(stage, min((clock() - self._start) / self.seconds, 1.0))

    def check(self, stage: str, needed_bytes: int = 0) -> None:
        self.report(stage)
        self.require(needed_bytes)
        if self.seconds_left <= 0:
            raise OutOfTime(f"the time limit of {self.seconds:g} s was reached")

    def require(self, needed_bytes: int) -> None:
        if needed_bytes > self.bytes:
            raise OverBudget(f"the memory limit of {self.megabytes} MB was reached")


def count_processor_time() -> None:
    """For a thread of low priority, whose waits must not cost it an answer that others get."""
    _thread.counts_processor_time = True


def _now() -> float:
    return time.thread_time() if hasattr(_thread, "counts_processor_time") else time.monotonic()


def clock() -> float:
    return _now() - getattr(_thread, "uncounted", 0.0)


@contextmanager
def off_the_clock() -> Iterator[None]:
    """For compiling kernels: a first run must not give a worse answer than later ones."""
    start = _now()
    try:
        yield
    finally:
        _thread.uncounted = getattr(_thread, "uncounted", 0.0) + _now() - start
