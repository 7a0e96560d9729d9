"""Geometry for components/plot.svg and components/shift_chart.html."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, Literal, NamedTuple

from django.utils.translation import gettext as _

from apps.common.axes import linear_axis, probability_axis
from hra_core.formats.sheets.writer import Rows
from hra_core.numbers import format_number

Point = tuple[float, float]
_MOST_DECADES = 16
# Written into the SVG, so that it keeps its colours outside the page. They match tokens.css.
_COLOURS = {"accent": "#3b4fd0", "ink": "#565e72", "bad": "#a8231a"}


@dataclass(frozen=True)
class Series:
    label: str
    points: Sequence[Point]
    shape: Literal["line", "dashed", "area", "dots", "marker"] = "line"
    colour: Literal["accent", "ink", "bad"] = "accent"


class Plot:
    """Lines and dots on two axes. `summary` is what a screen reader says in its place."""

    left, right, top, bottom = 62, 388, 8, 196

    def __init__(
        self, summary: str, x_label: str, y_label: str, series: Sequence[Series], log: bool = False
    ) -> None:
        self.summary, self.x_label, self.y_label = summary, x_label, y_label
        xs, ys = zip(*(point for one in series for point in one.points), strict=True)
        self.x = linear_axis(min(xs), max(xs), (self.left, self.right))
        if log:
            least = min((y for y in ys if y > 0), default=0.1)
            decades = min(_MOST_DECADES, max(1, -math.floor(math.log10(least))))
            self.y = probability_axis(decades, (self.bottom, self.top))
        else:
            self.y = linear_axis(min(ys), max(ys), (self.bottom, self.top))
        self.series = [self._drawn(one) for one in series]

    @property
    def table(self) -> Rows:
        given = [each["of"] for each in self.series]
        points = ((one.label, float(x), float(y)) for one in given for x, y in one.points)
        return [(_("Series"), self.x_label, self.y_label), *points]

    def _drawn(self, series: Series) -> dict[str, Any]:
        points = [(self.x.at(x), self.y.at(y)) for x, y in series.points]
        if series.shape == "area":
            points = [(points[0][0], self.y.at(0)), *points, (points[-1][0], self.y.at(0))]
        path = " ".join(f"{x},{y}" for x, y in points)
        return {"of": series, "points": points, "path": path, "colour": _COLOURS[series.colour]}


class Shift(NamedTuple):
    """One row of bars from a middle line: a tornado's two shifts, or one correlation."""

    label: str
    values: Sequence[float | None]
    figure: str
    note: str = ""
    muted: bool = False


class ShiftChart:
    """`measures` names each of a row's values."""

    def __init__(
        self,
        title: str,
        measures: Sequence[str],
        rows: Sequence[Shift],
        guide: float = 0,
        reach: float = 0,
    ) -> None:
        self.title, self.measures = title, measures
        self.table: Rows = [
            (_("Parameter"), *measures, _("Note")),
            *((row.label, *row.values, row.note) for row in rows),
        ]
        sizes = [abs(value) for row in rows for value in row.values if value]
        self._reach = reach or max([*sizes, guide]) or 1
        self.guides = [self._x(-guide), self._x(guide)] if guide else []
        self.ticks = [
            {"x": self._x(value), "label": format_number(value, 3)}
            for value in (-self._reach, 0, self._reach)
        ]
        self.rows: list[dict[str, Any]] = [{"row": r, "bars": self._bars(r.values)} for r in rows]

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


class Drawing(NamedTuple):
    """SVG that is complete in itself."""

    svg: str
    caption: str
    description: str


Chart = Plot | ShiftChart | Drawing
