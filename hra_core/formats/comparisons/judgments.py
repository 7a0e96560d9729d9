"""Pairwise judgments as people type them and read them.

AHP brings in SciPy, so it is imported on first use: other kinds of table should not wait for it.
"""

import re
from collections.abc import Callable

from hra_core.formats.tables.wording import quoted
from hra_core.numbers import format_number, parse_number

Triangle = tuple[float, float, float]
Value = float | Triangle

# 0.33 against 3, or 0.13 against 8, is only rounding.
_ROUNDING = 0.045
_LONGEST = 200


def parse_judgment(text: str, read: Callable[[str], float] = parse_number) -> Value:
    """Read ``3``, ``1/3``, ``0,33``, or a triangle: ``2 3 4``, ``(2,3,4)``, ``1/4; 1/3; 1/2``."""
    from hra_core.ahp.inputs import check_value

    if len(text) > _LONGEST:
        raise ValueError(f"{quoted(text)} is not a number or a triangle.")
    inner = re.sub(r"\s*/\s*", "/", text.strip().strip("()[]").strip())
    parts = re.split(r"\s*;\s*|\s*[,،]\s+|\s+", inner)
    if len(parts) == 1 and inner.count(",") == 2:
        parts = inner.split(",")
    numbers = [read(part) for part in parts]
    return check_value(numbers[0] if len(numbers) == 1 else numbers)


def reciprocal(value: Value) -> Value:
    return (
        1 / value if isinstance(value, int | float) else (1 / value[2], 1 / value[1], 1 / value[0])
    )


def middle(value: Value) -> float:
    return value if isinstance(value, int | float) else value[1]


def corners(value: Value) -> Triangle:
    return (value, value, value) if isinstance(value, int | float) else value


def agree(first: Value, second: Value, within: float = _ROUNDING) -> bool:
    pairs = zip(corners(first), corners(second), strict=True)
    return all(abs(one / other - 1) <= within for one, other in pairs)


def format_judgment(value: Value) -> str:
    if not isinstance(value, int | float):
        return " ".join(map(format_judgment, value))
    if value < 1 and abs(1 / value - round(1 / value)) < 1e-9:
        return f"1/{round(1 / value)}"
    return format_number(value)


def sentence(first: str, second: str, value: Value) -> str:
    """Weightier item first. Only words show a matrix that was entered the wrong way round."""
    from hra_core.ahp.tables import SCALE

    if middle(value) < 1:
        first, second, value = second, first, reciprocal(value)
    step = max(round(middle(value)), 1 if middle(value) == 1 else 2)
    return (
        f"{quoted(first, 500)} is {SCALE[step]} {quoted(second, 500)} ({format_judgment(value)})."
    )
