"""The report's figures, as SVG that needs no style sheet."""

import math
import re
from collections.abc import Sequence
from typing import Any
from xml.etree import ElementTree

from django.template.loader import render_to_string

from apps.common.charts import LogChart, LogRow
from apps.common.plots import Chart, Plot, ShiftChart
from apps.common.templatetags.components import probability
from apps.common.text import wrapped
from apps.task_analyses.photographs import read_photograph
from hra_core.reports.model import Figure
from hra_core.reports.text import cleaned, is_right_to_left, isolated

_LABEL_LETTERS, _LINE, _GAP = 42, 14, 10
_AXIS_START, _SHIFTS_A_FIGURE = 280, 24


def drawn(template: str, caption: str, description: str, **context: Any) -> Figure:
    svg = render_to_string(f"reports/figures/{template}.svg", context)
    return Figure(caption=caption, description=description, svg=" ".join(svg.split()))


def size_of(svg: str) -> tuple[int, int]:
    root = ElementTree.fromstring(cleaned(svg))
    return math.ceil(float(root.attrib["width"])), math.ceil(float(root.attrib["height"]))


def adopted(svg: str, caption: str, description: str) -> Figure:
    """A drawing that was made for a page, in whole pixels."""
    sized = 'width="{}" height="{}"'.format(*size_of(svg))
    svg = re.sub(r'width="[\d.]+" height="[\d.]+"', sized, " ".join(svg.split()), count=1)
    return Figure(caption=caption, description=description, svg=svg)


def _lines(label: str, letters: int, most: int = 2) -> list[str]:
    lines = wrapped(label, letters, most) or [""]
    return [isolated(line, is_right_to_left(label)) for line in lines]


def rows_of(chart: LogChart) -> list[LogRow]:
    """Of a chart that was made for a page."""
    return [row for row, *_places in chart.rows]


def log_chart(caption: str, rows: Sequence[LogRow]) -> Figure:
    chart, top = LogChart(rows), 0
    placed, said = [], []
    numbers = [wrapped(row.number, 12, 1) for row in rows]
    indent = max((len(number[0]) + 1 for number in numbers if number), default=0)
    for number, (row, *places) in zip(numbers, chart.rows, strict=True):
        lines = _lines(row.label, _LABEL_LETTERS - indent)
        ends = (row.low, row.high) if row.value is None else (row.value,)
        figure = " – ".join(probability(end or 0) for end in ends)
        height = _LINE * len(lines) + _GAP
        placed.append(
            {
                "row": row,
                "number": "".join(number),
                "lines": [(line, top + _LINE * n + 2) for n, line in enumerate(lines, 1)],
                "y": top + height / 2,
                "figure": figure,
                "places": places,
                "top": top,
                "height": height,
            }
        )
        said.append(f"{row.number} {row.label}: {figure}".strip())
        top += height
    return drawn(
        "log_chart",
        caption,
        "; ".join(said),
        rows=placed,
        chart=chart,
        indent=6 * indent,
        bottom=top,
        height=top + 22,
    )


def bar_chart(caption: str, bars: Sequence[tuple[str, float, str]]) -> Figure:
    """Each bar is a label, a size, and the size in print."""
    longest, top = max(size for _label, size, _figure in bars) or 1, 0
    placed = []
    for label, size, figure in bars:
        lines = _lines(label, _LABEL_LETTERS)
        height, width = _LINE * len(lines) + _GAP, round(320 * size / longest, 1)
        placed.append(
            {
                "lines": [(line, top + _LINE * n + 2) for n, line in enumerate(lines, 1)],
                "y": top + height / 2 - 6,
                "width": width,
                "end": _AXIS_START + width + 6,
                "figure": figure,
            }
        )
        top += height
    said = "; ".join(f"{label}: {figure}" for label, _size, figure in bars)
    return drawn("bar_chart", caption, said, rows=placed, height=top)


def _shift_charts(chart: ShiftChart) -> list[Figure]:
    """On one scale, and each short enough for a page."""
    found = []
    for start in range(0, len(chart.rows), _SHIFTS_A_FIGURE):
        rows: list[dict[str, Any]] = [
            item | {"top": 24 * at, "label": _lines(item["row"].label, 30, 1)[0]}
            for at, item in enumerate(chart.rows[start : start + _SHIFTS_A_FIGURE])
        ]
        said = "; ".join(f"{item['row'].label}: {item['row'].figure}" for item in rows)
        sizes = {"bottom": 24 * len(rows), "height": 24 * len(rows) + 42}
        found.append(drawn("shift_chart", chart.title, said, chart=chart, rows=rows, **sizes))
    return found


def of_chart(chart: Chart) -> list[Figure]:
    if isinstance(chart, Plot):
        return [drawn("plot", chart.summary.rstrip("."), chart.summary, plot=chart)]
    return _shift_charts(chart) if isinstance(chart, ShiftChart) else [adopted(*chart)]


def photograph(content: str, caption: str, description: str, room: tuple[int, int]) -> Figure:
    """As large as fits the `room`, in pixels."""
    picture = read_photograph(content)
    scale = min(room[0] / picture.width, room[1] / picture.height)
    width, height = (max(1, round(side * scale)) for side in (picture.width, picture.height))
    source = f"data:{picture.media_type};base64,{content}"
    return drawn("photograph", caption, description, source=source, width=width, height=height)
