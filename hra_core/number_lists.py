"""Several numbers typed into one field."""

import math
import re

from hra_core.numbers import parse_number

# A comma with no space after it is a decimal comma.
_BETWEEN = re.compile(r"[;,]?\s+|;")
_RANGE = re.compile(r"(\S+)\s+to\s+(\S+)\s+by\s+(\S+)", re.IGNORECASE)
_LONGEST_RANGE = 1000


def _words(text: str) -> list[str]:
    return [word for word in _BETWEEN.split(re.sub(r">\s+", ">", text)) if word]


def parse_numbers(text: str) -> list[float]:
    """``10 15 20``, ``10; 15; 20`` or ``10 to 20 by 5``. Raises ValueError for the typist."""
    if not (match := _RANGE.fullmatch(text.strip())):
        return [parse_number(word) for word in _words(text)]
    first, last, step = map(parse_number, match.groups())
    if step <= 0 or last < first:
        raise ValueError("Write a rising range, like 10 to 60 by 5.")
    if (last - first) / step >= _LONGEST_RANGE:
        raise ValueError(f"This range has more than {_LONGEST_RANGE:,} values.")
    count = math.floor((last - first) / step + 1e-9) + 1
    return [float(f"{first + index * step:.12g}") for index in range(count)]


def parse_records(text: str) -> tuple[list[float], list[bool]]:
    """Times, and for each whether it is only a lower bound, which is written ``>20``."""
    words = _words(text)
    times = [parse_number(word.removeprefix(">")) for word in words]
    return times, [word.startswith(">") for word in words]
