"""Refusing an archive."""

from collections.abc import Iterable
from itertools import islice

from hra_core.errors import InputError, Problem

_MOST_REPORTED = 20


def refuse_any(problems: Iterable[Problem]) -> None:
    """Stops looking after the first few, so that a file full of faults is refused quickly."""
    if found := list(islice(problems, _MOST_REPORTED)):
        raise InputError(found)
