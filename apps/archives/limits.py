"""How large an archive may be. docs/reference/archive.md states these."""

import os
from typing import NamedTuple

from hra_core.errors import InputError

MEGABYTE = 2**20
DEEPEST_TREE = 200


class Limits(NamedTuple):
    file_megabytes: int = 100
    unpacked_megabytes: int = 250
    members: int = 5000
    rows: int = 500_000
    # Parsed, a value takes up to thirty times the room of its text, so size alone is no bound.
    values: int = 8_000_000


def limits() -> Limits:
    """An operator with a larger study, and the memory for it, can multiply them all."""
    factor = os.environ.get("HRA_ARCHIVE_SCALE", "1")
    if factor not in map(str, range(1, 101)):
        raise InputError.at("HRA_ARCHIVE_SCALE", "Give a whole number from 1 to 100.")
    return Limits(*(limit * int(factor) for limit in Limits()))
