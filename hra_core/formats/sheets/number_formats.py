"""What a stored number stands for, going by its format: a date, a time or a percentage."""

import math
import re
from datetime import date, timedelta
from decimal import Decimal
from typing import Literal

from hra_core.formats.sheets.cells import Clock, Dated, Numeric

Shown = Literal[
    "number", "percent", "date", "h:mm", "m:ss", "h:mm:ss", "date or h:mm", "date or h:mm:ss"
]

# The formats that a workbook names only by their number. From 27 on they are those of Chinese,
# Japanese, Korean and Thai Excel, and six are a date in one language and a time in another.
_BUILT_IN: dict[int, Shown] = {
    **dict.fromkeys((9, 10, 67, 68), "percent"),
    **dict.fromkeys((*range(14, 18), 22, *range(27, 32), 36, 50, 51, 54, 57, 58), "date"),
    **dict.fromkeys((*range(71, 75), 77, 81), "date"),
    **dict.fromkeys((18, 20, 32, 75), "h:mm"),
    **dict.fromkeys((19, 21, 33, 46, 76, 79), "h:mm:ss"),
    **dict.fromkeys((45, 47, 78, 80), "m:ss"),
    **dict.fromkeys((34, 52, 55), "date or h:mm"),
    **dict.fromkeys((35, 53, 56), "date or h:mm:ss"),
}
_TIME_OF_DAY: dict[Shown, Shown] = {"date or h:mm": "h:mm", "date or h:mm:ss": "h:mm:ss"}
_LITERAL = re.compile(r'"[^"]*"|[\\_*].|\[(?![hms]+\])[^\]]*\]|general|am/pm|a/p')
_OVER_ROWS = re.compile(
    r"(?:SUM|SUBTOTAL|AVERAGE|MEDIAN|GEOMEAN|STDEV|VAR|MIN|MAX|COUNT|PERCENTILE)[A-Z.]{0,4}"
    r"\((?:\d+[,;])?\[?\.?\$?([A-Z]+)\$?\d+:\.?\$?\1\$?\d+"
)


def shown_as(number: int, code: str | None) -> Shown:
    if not code:
        return _BUILT_IN.get(number, "number")
    signs = set(_LITERAL.sub("", code[:255].lower()))
    if signs & {"d", "y"} or ("m" in signs and not signs & {"h", "s"} and "[" not in signs):
        return "date"
    if "h" in signs:
        return "h:mm:ss" if "s" in signs else "h:mm"
    if signs & {"m", "s"}:
        return "m:ss"
    return "percent" if "%" in signs else "number"


def stored_number(value: float, shown: Shown = "number", from_1904: bool = False) -> str:
    if not math.isfinite(value):
        return "#NUM!"
    if shown == "number":
        return Numeric(repr(value).removesuffix(".0"))
    if shown == "percent":
        return Numeric(f"{Decimal(repr(value)).scaleb(2):f}%")
    if not 0 <= value < 2_900_000:
        return "#####"
    if shown in _TIME_OF_DAY:
        shown = _TIME_OF_DAY[shown] if value < 1 else "date"  # Days are counted from 1.
    if shown == "date":
        return Dated((date(1904, 1, 1) if from_1904 else date(1899, 12, 30)) + timedelta(value))
    return clock(value * 86_400, shown)


def clock(seconds: float, shown: Shown) -> Clock:
    minutes, rest = divmod(round(seconds, 3), 60)
    last = f"{rest:06.3f}".rstrip("0").removesuffix(".")
    if shown == "m:ss":
        return Clock(f"{minutes:.0f}:{last}")
    start = f"{minutes // 60:.0f}:{minutes % 60:02.0f}"
    return Clock(start if shown == "h:mm" and not rest else f"{start}:{last}")


def sums_up(formula: str, letters: str) -> bool:
    """Whether a formula in this column summarises a stretch of the same column."""
    found = _OVER_ROWS.search(formula, 0, 500)
    return found is not None and found[1] == letters
