"""What slow work says of itself. Only a request that is carried out as a run has a listener."""

from collections.abc import Collection, Iterator
from typing import TypeVar

from django.dispatch import Signal

T = TypeVar("T")

progressed = Signal()
"""Sent with the `fraction` of the whole request that is done."""
moment_taken = Signal()
"""Sent with the `mark` of the state that a submission freezes."""


def reached(fraction: float) -> None:
    progressed.send(None, fraction=fraction)


def counted(items: Collection[T], start: float, end: float) -> Iterator[T]:
    """The items, whose work takes the request from one fraction to another."""
    for done, item in enumerate(items):
        reached(start + (end - start) * done / len(items))
        yield item
    reached(end)
