"""The numbers of a task hierarchy, and what spreadsheets do to them."""

import re
from collections.abc import Sequence
from decimal import Decimal

from hra_core.formats.sheets.cells import Clock, Dated, Numeric
from hra_core.formats.tables.wording import looks_like_date, quoted
from hra_core.numbers import plain_digits

Number = tuple[int, ...]
GOAL: Number = (0,)
DEEPEST = 2000

_PLAIN = re.compile(r"[1-9][0-9]{0,5}(?:\.[1-9][0-9]{0,2})?")
_WORD = re.compile(r"^(?:(?:sub-?)?(?:step|task)|no\.?|[st](?=[-. ]?\d)|[#'(])[-. ]?")
_NUMBER = re.compile(
    r"(?:\d{1,6}|[a-z](?=[-.\d)]|$))(?>[.,-] ?\d{1,6}|(?<=[a-z])\d{1,3})*+(?:\.?[a-z])?[.)]?"
)
_EXPONENT = re.compile(r"\d(?:\.\d+)?e[+-]?\d\d?")
_DATE_SERIALS = range(36_000, 60_000)


def read_step(cell: str) -> Number:
    """2.1, 2,1, 2-1, 2.1., Step 2.1, 2a or B.1. Raises ValueError."""
    if _PLAIN.fullmatch(cell):
        return tuple(map(int, cell.split(".")))
    text = cell.lower() if cell.isascii() else plain_digits(cell).lower()
    if isinstance(cell, Dated | Clock) or looks_like_date(text):
        raise ValueError(
            f"{quoted(cell)} is not a step number but a date. A spreadsheet makes one of 1.2 or "
            "1-2, unless the column is formatted as text. Format it so, and type the number again."
        )
    if text == "goal":
        return GOAL
    # Adding 0.1 to the cell above leaves 1.2000000000000002.
    if _EXPONENT.fullmatch(text) or (
        isinstance(cell, Numeric) and re.fullmatch(r"[\d.]{12,}", text)
    ):
        text = f"{Decimal(f'{float(text):.10g}'):f}"
    if not _NUMBER.fullmatch(text := _WORD.sub("", text)):
        raise ValueError(f"{quoted(cell)} is not a step number like 2 or 2.1.")
    parts = [int(p) if p.isdigit() else ord(p) - 96 for p in re.findall(r"\d+|[a-z]", text)]
    while len(parts) > 1 and not parts[-1]:  # 2.0 is the heading above 2.1.
        parts.pop()
    if len(parts) > DEEPEST:
        raise ValueError(f"Tasks are nested deeper than the limit of {DEEPEST:,}.")
    return tuple(parts[1:] if len(parts) > 1 and not parts[0] else parts)


def is_step(cell: str) -> bool:
    """Also true of one that has become a date, so that it is refused for what it is."""
    if isinstance(cell, Dated) or looks_like_date(cell):
        return True
    try:
        return bool(read_step(cell)) and not cell.isalpha()
    except ValueError:
        return False


def written(number: Number) -> str:
    return ".".join(map(str, number))


def lost_zeros(numbers: Sequence[Number]) -> dict[int, Number]:
    """Where 1.1 follows 1.9, or 1.2 follows 1.19: by place, the number that would count on.

    Steps may be missing before it, if no other row is out of order.
    """
    with_gaps = _counted_on(numbers, gaps=True)
    mended = [with_gaps.get(place, number) for place, number in enumerate(numbers)]
    is_in_order = all(map(tuple.__lt__, mended, mended[1:]))
    return with_gaps if is_in_order else _counted_on(numbers, gaps=False)


def _counted_on(numbers: Sequence[Number], gaps: bool) -> dict[int, Number]:
    present, found = set(numbers), dict[int, Number]()
    last: dict[int, int] = {}
    for place, number in enumerate(numbers):
        if len(number) == 2:
            task, step = number
            following = last.get(task, 0) + 1
            if gaps and step < following - 1:
                following = step * 10 if step * 10 >= following else step * 100
            if following in (step * 10, step * 100) and (task, following) not in present:
                found[place] = task, (step := following)
            last[task] = step
    return found


def date_serials(numbers: Sequence[Number]) -> list[int]:
    """The places of numbers like 45293, which is what a date shows once its format is cleared."""
    suspects = [at for at, n in enumerate(numbers) if len(n) == 1 and n[0] in _DATE_SERIALS]
    others = [n[0] for n in numbers if n[0] not in _DATE_SERIALS]
    return suspects if suspects and others and max(others) < 1000 else []


def counts_up(numbers: Sequence[Number]) -> bool:
    return all(map(_follows, numbers, numbers[1:]))


def _follows(before: Number, after: Number) -> bool:
    starts = [before, *((*before[:at], part + 1) for at, part in enumerate(before))]
    return after != before and any(
        after[: len(start)] == start and set(after[len(start) :]) <= {1} for start in starts
    )
