"""Geometry for components/plot.html and components/shift_chart.html."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, Literal, NamedTuple

from hra_core.numbers import format_number

Point = tuple[float, float]
_MOST_DECADES = 16


@dataclass(frozen=True)
class Series:
    label: str
    points: Sequence[Point]
    shape: Literal["line", "dashed", "area", "dots", "marker"] = "line"
    colour: Literal["accent", "ink", "bad"] = "accent"


class Axis:
    """Round ticks that enclose the values. A logarithmic one is for probabilities."""

    def __init__(self, values: Sequence[float], start: float, end: float, log: bool) -> None:
        self._start, self._end, self._log = start, end, log
        low, high = min(values), max(values)
        if log:
            least = min((value for value in values if value > 0), default=0.1)
            decades = min(_MOST_DECADES, max(1, -math.floor(math.log10(least))))
            stride = math.ceil(decades / 6)
            self._low, self._high = float(-math.ceil(decades / stride) * stride), 0.0
            powers = range(int(self._low), 1, stride)
            marks = [(10.0**power, f"1E-{-power:02d}" if power else "1") for power in powers]
        else:
            rough = (high - low or abs(high) or 1) / 6
            unit = 10 ** math.floor(math.log10(rough))
            step = next(size * unit for size in (1, 2, 5, 10, 20) if size * unit >= rough)
            first = math.floor(low / step + 1e-9)
            last = max(first + 1, math.ceil(high / step - 1e-9))
            self._low, self._high = first * step, last * step
            marks = [(n * step, format_number(n * step, 8)) for n in range(first, last + 1)]
        self.ticks = [{"at": self.at(value), "label": label} for value, label in marks]

    def at(self, value: float) -> str:
        if self._log:
            value = max(self._low, math.log10(value)) if value > 0 else self._low
        share = (value - self._low) / (self._high - self._low)
        return f"{self._start + share * (self._end - self._start):.1f}"


class Plot:
    """Lines and dots on two axes. `summary` is what a screen reader says in its place."""

    left, right, top, bottom = 62, 388, 8, 196

    def __init__(
        self, summary: str, x_label: str, y_label: str, series: Sequence[Series], log: bool = False
    ) -> None:
        self.summary, self.x_label, self.y_label = summary, x_label, y_label
        xs, ys = zip(*(point for one in series for point in one.points), strict=True)
        self.x = Axis(xs, self.left, self.right, False)
        self.y = Axis(ys, self.bottom, self.top, log)
        self.series = [self._drawn(one) for one in series]

    def _drawn(self, series: Series) -> dict[str, Any]:
        points = [(self.x.at(x), self.y.at(y)) for x, y in series.points]
        if series.shape == "area":
            points = [(points[0][0], self.y.at(0)), *points, (points[-1][0], self.y.at(0))]
        return {"of": series, "points": points, "path": " ".join(map(",".join, points))}


class Shift(NamedTuple):
    """One row of bars from a middle line: a tornado's two shifts, or one correlation."""

    label: str
    values: Sequence[float | None]
    figure: str
    note: str = ""
    muted: bool = False


class ShiftChart:
    def __init__(self, rows: Sequence[Shift], guide: float = 0, reach: float = 0) -> None:
        sizes = [abs(value) for row in rows for value in row.values if value]
        self._reach = reach or max([*sizes, guide]) or 1
        self.guides = [self._x(-guide), self._x(guide)] if guide else []
        self.ticks = [
            {"x": self._x(value), "label": format_number(value, 3)}
            for value in (-self._reach, 0, self._reach)
        ]
        self.rows = [{"row": row, "bars": self._bars(row.values)} for row in rows]

    def _x(self, value: float) -> str:
        return f"{50 + 50 * value / self._reach:.2f}%"

    def _bars(self, values: Sequence[float | None]) -> list[dict[str, Any]]:
        height = 16 // len(values)
        return [
            {
                "x": self._x(min(0, value)),
                "width": f"{50 * abs(value) / self._reach:.2f}%",
                "y": 4 + index * height,
                "height": height,
                "colour": "accent" if index == len(values) - 1 else "ink",
            }
            for index, value in enumerate(values)
            if value
        ]
