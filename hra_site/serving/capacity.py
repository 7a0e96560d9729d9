"""How many requests one web process takes at a time."""

from typing import NamedTuple

_SPARE_THREADS = 8


class Capacity(NamedTuple):
    working: int
    waiting: int
    aside: int
    """These wait for a slow request's run, and cost next to nothing."""

    @property
    def threads(self) -> int:
        return sum(self) + _SPARE_THREADS


OF_GUNICORN = Capacity(working=4, waiting=28, aside=8)
OF_WAITRESS = Capacity(working=8, waiting=64, aside=16)
